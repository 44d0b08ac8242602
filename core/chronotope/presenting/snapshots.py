"""A collection as it was described in one world, as JSON, YAML or RDF."""

from collections.abc import Iterable, Sequence

from chronotope.collections.collection import Collection
from chronotope.collections.context import CONTENT, HISTORY, World, read_value
from chronotope.collections.profile import Profile
from chronotope.collections.reduction import conflicts, dimensions, reduce
from chronotope.collections.summary import profile_of, redescribe
from chronotope.errors import InputError, ParameterError
from chronotope.formats.profile_document import write_document, write_yaml
from chronotope.periods.directory import Directory
from chronotope.presenting.values import Json
from chronotope.search.parameters import MAX_TEXT
from chronotope.time.dates import read_dates
from chronotope.time.span import Span

MEDIA_TYPES = {
    "json": "application/json",
    "yaml": "application/yaml",
    "turtle": "text/turtle",
    "rdfxml": "application/rdf+xml",
    "jsonld": "application/ld+json",
    "ntriples": "application/n-triples",
}
"""The formats in which a profile can be written."""

_RDFLIB_NAMES = {"turtle": "turtle", "rdfxml": "xml", "jsonld": "json-ld", "ntriples": "nt"}
_FORMAT_ALIASES = {
    "rdf": "turtle",
    "ttl": "turtle",
    "xml": "rdfxml",
    "json-ld": "jsonld",
    "nt": "ntriples",
    "yml": "yaml",
}


def read_format(text: str) -> str:
    if (name := _FORMAT_ALIASES.get(text.lower(), text.lower())) not in MEDIA_TYPES:
        raise ParameterError("format", f"{text[:50]!r} is not one of {', '.join(MEDIA_TYPES)}")
    return name


def read_world(pairs: Iterable[tuple[str, str]], collection: Collection, directory: Directory) -> World:
    """The values of `t`, `v` and the collection's own dimensions. Other names are passed over."""

    def read_time(text: str) -> Sequence[Span]:
        if spans := read_dates(text):
            return spans
        period = directory.resolve(text, collection.places)
        return (period.span,) if period and period.span else ()

    known = {HISTORY, CONTENT, *(dimensions(collection.profile) if collection.profile else ())}
    world = {}
    for name, text in pairs:
        if name.lower() in known and text.strip():
            if len(text) > MAX_TEXT:
                raise ParameterError(name, f"longer than {MAX_TEXT:,} characters")
            try:
                world[name.lower()] = read_value(name.lower(), text, read_time)
            except InputError as error:
                raise ParameterError(name, str(error)) from None
    return world


def in_world(collection: Collection, world: World) -> Collection:
    """A finding aid is the same in every world."""
    return redescribe(collection, reduce(collection.profile, world)) if collection.profile and world else collection


def snapshot_json(collection: Collection, world: World) -> Json:
    """What an item's JSON gains from its profile. `collection` is already reduced to the world."""
    profile = profile_of(collection)
    return {
        "world": {name: value.text for name, value in world.items()},
        "dimensions": dimensions(profile),
        "profile": write_document(profile),
        "conflicts": conflicts_json(profile),
    }


def conflicts_json(profile: Profile) -> list[Json]:
    return [
        {"collection": each.collection, "element": each.element, "values": [*each.values], "contexts": [*each.contexts]}
        for each in conflicts(profile)
    ]


def write_profile(collection: Collection, format_name: str, uri: str = "") -> str:
    """The profile in YAML or one of the RDF syntaxes. `uri` names a collection that has none of its own."""
    if format_name == "yaml":
        return write_yaml(profile_of(collection))
    from chronotope.formats.profile_rdf import write_rdf

    return write_rdf(profile_of(collection), _RDFLIB_NAMES[format_name], uri)
