"""A collection as it is described in one world, as JSON, YAML or RDF."""

from collections.abc import Iterable

from chronotope.collections.collection import Collection
from chronotope.collections.reduction import conflicts, dimensions
from chronotope.collections.summary import profile_of
from chronotope.collections.worlds import in_world, read_world
from chronotope.errors import ParameterError
from chronotope.item import Item
from chronotope.periods.directory import Directory
from chronotope.places.gazetteer import Gazetteer
from chronotope.presenting.items import item_json
from chronotope.presenting.values import Json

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
_ALIASES = {"rdf": "turtle", "ttl": "turtle", "xml": "rdfxml", "json-ld": "jsonld", "nt": "ntriples", "yml": "yaml"}

Pairs = Iterable[tuple[str, str]]


def read_format(text: str) -> str:
    if (name := _ALIASES.get(text.lower(), text.lower())) not in MEDIA_TYPES:
        raise ParameterError("format", f"{text[:50]!r} is not one of {', '.join(MEDIA_TYPES)}")
    return name


def snapshot_json(item: Item, pairs: Pairs, directory: Directory, gazetteer: Gazetteer) -> Json:
    """All that is known of an item. A collection is reduced to the world that the pairs name, and gains its profile."""
    if not isinstance(item, Collection):
        return item_json(item, directory, gazetteer)
    world = read_world(pairs, item, directory)
    collection = in_world(item, world)
    shown = item_json(collection, directory, gazetteer)
    if collection.profile is None and not world:
        return shown
    from chronotope.formats.profile.document import write_document

    profile = profile_of(collection)
    return shown | {
        "world": {name: value.text for name, value in world.items()},
        "dimensions": dimensions(profile),
        "profile": write_document(profile),
        "conflicts": [
            {"collection": c.collection, "element": c.element, "values": [*c.values], "contexts": [*c.contexts]}
            for c in conflicts(profile)
        ],
    }


def snapshot_text(item: Item, pairs: Pairs, directory: Directory, format_name: str, uri: str = "") -> str:
    """A collection's profile in that world, as YAML or RDF. `uri` names one that has no URI of its own."""
    if not isinstance(item, Collection):
        raise ParameterError("format", f"only a collection can be written as {format_name}")
    profile = profile_of(in_world(item, read_world(pairs, item, directory)))
    if format_name == "yaml":
        from chronotope.formats.profile.document import write_yaml

        return write_yaml(profile)
    from chronotope.formats.profile.rdf import write_rdf

    return write_rdf(profile, _RDFLIB_NAMES[format_name], uri)
