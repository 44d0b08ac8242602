"""The parts of a response, joined from strings and the records' own bytes."""

from chronotope.engines.entry import Entry
from chronotope.formats.markup import DECLARATION, XSI, attribute, element, escape, wrap
from chronotope.formats.serialising import SCHEMAS
from chronotope.settings import Repository
from chronotope_gateway.exchange import serialised
from chronotope_gateway.oai.arguments import oai_identifier
from chronotope_gateway.oai.datestamps import GRANULARITY, datestamp
from chronotope_gateway.oai.errors import ProtocolError

_OAI = "http://www.openarchives.org/OAI/2.0/"
_ROOT = f'<OAI-PMH xmlns="{_OAI}" xmlns:xsi="{XSI}" xsi:schemaLocation="{_OAI} {_OAI}OAI-PMH.xsd">'


def document(horizon: int, address: str, arguments: dict[str, str], content: bytes) -> bytes:
    echo = "".join(attribute(name, value) for name, value in arguments.items())
    head = f"<responseDate>{datestamp(horizon)}</responseDate><request{echo}>{escape(address)}</request>"
    return b"".join([f"{DECLARATION}{_ROOT}{head}".encode(), content, b"</OAI-PMH>"])


def error_element(error: ProtocolError) -> bytes:
    return element("error", str(error), code=error.code).encode()


def identity(repository: Repository, address: str, earliest: int, sample_id: str) -> str:
    scheme = [
        element("scheme", "oai"),
        element("repositoryIdentifier", repository.namespace),
        element("delimiter", ":"),
        element("sampleIdentifier", oai_identifier(repository.namespace, sample_id)),
    ]
    declared = {
        "xmlns": f"{_OAI}oai-identifier",
        "xsi:schemaLocation": f"{_OAI}oai-identifier {_OAI}oai-identifier.xsd",
    }
    parts = [
        f"<repositoryName>{escape(repository.name)}</repositoryName>",
        element("baseURL", address),
        element("protocolVersion", "2.0"),
        element("adminEmail", repository.admin_email),
        element("earliestDatestamp", datestamp(earliest)),
        element("deletedRecord", "persistent"),
        element("granularity", GRANULARITY),
        element("compression", "gzip"),
        wrap("description", wrap("oai-identifier", "".join(scheme), **declared)),
    ]
    return "".join(parts)


def metadata_format(prefix: str, base_url: str) -> str:
    schema = SCHEMAS[prefix]
    parts = element("schema", schema.address(base_url)) + element("metadataNamespace", schema.namespace)
    return wrap("metadataFormat", element("metadataPrefix", prefix) + parts)


def header(entry: Entry, namespace: str) -> bytes:
    status = ' status="deleted"' if entry.deleted else ""
    sets = "".join([f"<setSpec>{spec}</setSpec>" for spec in dict.fromkeys(entry.sets)])
    return (
        f"<header{status}><identifier>{escape(oai_identifier(namespace, entry.id))}</identifier>"
        f"<datestamp>{datestamp(entry.stamp)}</datestamp>{sets}</header>"
    ).encode()


def record(entry: Entry, namespace: str, prefix: str) -> bytes | None:
    """None where a live item cannot be written in the format."""
    if entry.deleted:
        return b"<record>%b</record>" % header(entry, namespace)
    if (metadata := serialised(prefix, entry)) is None:
        return None
    return b"<record>%b<metadata>%b</metadata></record>" % (header(entry, namespace), metadata)


def resumption(token: str, cursor: int, size: int) -> str:
    return f'<resumptionToken completeListSize="{size}" cursor="{cursor}">{token}</resumptionToken>'
