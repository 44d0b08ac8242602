"""A database's description of itself, in ZeeRex."""

from yarl import URL

from chronotope.formats.markup import element, wrap
from chronotope.formats.serialising import SCHEMAS
from chronotope.settings import Repository
from chronotope_gateway.sru import parameters, syntax
from chronotope_gateway.sru.contexts import CONTEXT_SETS
from chronotope_gateway.sru.database import Listing, Profile
from chronotope_gateway.sru.responses import ZEEREX
from chronotope_gateway.sru.schemas import RECORD_SCHEMAS

_CONFIGURATION = (
    ("default", "numberOfRecords", parameters.DEFAULT_RECORDS),
    ("default", "numberOfTerms", parameters.DEFAULT_TERMS),
    ("default", "contextSet", "dc"),
    ("default", "index", syntax.SERVER_CHOICE),
    ("default", "relation", "="),
    ("setting", "maximumRecords", parameters.MAX_RECORDS),
    ("setting", "maximumTerms", parameters.MAX_TERMS),
    ("setting", "maximumQueryLength", syntax.MAX_QUERY_LENGTH),
    ("setting", "maximumNesting", syntax.MAX_NESTING),
    ("setting", "maximumBooleans", syntax.MAX_BOOLEANS),
    ("supports", "maskingCharacter", "*"),
    ("supports", "maskingCharacter", "?"),
    ("supports", "anchoring", "^"),
    ("supports", "extension", "x-pquery"),
)


def explain_record(profile: Profile, repository: Repository, base_url: str, version: str) -> str:
    """`base_url` is the gateway's, as its clients see it."""
    try:
        url = URL(f"{base_url}/sru/{profile.name}".rstrip("/"))
    except ValueError:  # a Host header that is no address
        return explain_record(profile, repository, "http://localhost", version)
    server = element("host", url.host) + element("port", url.port) + element("database", url.path.lstrip("/"))
    about = [
        element("title", f"{repository.name}: {profile.title}", lang="en", primary="true"),
        element("description", profile.description, lang="en", primary="true"),
        element("contact", repository.admin_email),
    ]
    sets = [f'<set name="{name}" identifier="{uris[0]}"/>' for name, uris in CONTEXT_SETS.items()]
    configuration = (("default", "retrieveSchema", profile.schemas[0]), *_CONFIGURATION)
    parts = [
        wrap("serverInfo", server, protocol="SRU", version=version, transport=url.scheme),
        wrap("databaseInfo", "".join(about)),
        wrap("indexInfo", "".join([*sets, *map(_index, profile.indexes)])),
        wrap("schemaInfo", "".join(_schema(name, base_url) for name in profile.schemas)),
        wrap("configInfo", "".join(element(tag, value, type=kind) for tag, kind, value in configuration)),
    ]
    return wrap("explain", "".join(parts), xmlns=ZEEREX, authoritative="true")


def _index(index: Listing) -> str:
    names = [name.partition(".") for name in index.names]
    maps = "".join(wrap("map", element("name", base, set=prefix)) for prefix, _, base in names)
    relations = wrap("configInfo", "".join(element("supports", each, type="relation") for each in index.relations))
    scan, sort = str(index.scan).lower(), str(index.sort).lower()
    return wrap("index", element("title", index.title) + maps + relations, search="true", scan=scan, sort=sort)


def _schema(name: str, base_url: str) -> str:
    schema = SCHEMAS[RECORD_SCHEMAS[name].writer]
    title, uri = element("title", schema.title), RECORD_SCHEMAS[name].uri
    return wrap("schema", title, identifier=uri, name=name, location=schema.address(base_url), retrieve="true")
