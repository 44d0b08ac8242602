"""A search as people ask for it. The API, the pages, the command and Python all take these parameters."""

import math
from collections.abc import Callable, Iterable
from typing import Any, Literal, get_args

from msgspec import Struct

from chronotope.errors import ParameterError
from chronotope.item import ITEM_KINDS, ItemKind
from chronotope.places.place import Box
from chronotope.search.histogram import WIDTHS
from chronotope.search.query import SpanRelation
from chronotope.time.dates import read_bound
from chronotope.time.span import Bound

MAX_TEXT = 1000
MAX_VALUES = 50
MAX_LIMIT = 1000
MAX_OFFSET = 100_000

PARTS = {
    "title": "title",
    "creator": "name",
    "subject": "subject",
    "repository": "publisher",
    "abstract": "abstract",
    "scope": "scope",
    "biography": "biography",
    "components": "components",
    "notes": "notes",
}
"""The parts of a description that can be searched alone, and their fields."""

Role = Literal["about", "created", "any"]
Sort = Literal["relevance", "date", "-date", "title", "-title", "name", "-name"]


class Search(Struct, frozen=True):
    q: str = ""
    kinds: tuple[ItemKind, ...] = ("record", "collection")
    period: str = ""
    authority: str = ""
    expand: bool = True
    start: Bound | None = None
    stop: Bound | None = None
    time: Role = "any"
    relation: SpanRelation = "overlaps"
    places: tuple[str, ...] = ()
    bbox: Box | None = None
    sources: tuple[str, ...] = ()
    subjects: tuple[str, ...] = ()
    tags: tuple[str, ...] = ()
    types: tuple[str, ...] = ()
    languages: tuple[str, ...] = ()
    repositories: tuple[str, ...] = ()
    sort: Sort = "relevance"
    limit: int = 20
    offset: int = 0
    cursor: str = ""
    facets: bool = True
    interval: int | None = None
    parts: tuple[str, ...] = ()
    t: str = ""


class Parameter(Struct, frozen=True):
    """`read` turns the text into the value of the attribute, or raises ValueError with the cause."""

    attribute: str
    description: str
    read: Callable[[str], Any] = str
    schema: dict[str, Any] = {}
    repeats: bool = False


def choice(attribute: str, description: str, choices: tuple[str, ...], *, repeats: bool = False) -> Parameter:
    def read(text: str) -> str:
        if text.lower() not in choices:
            raise ValueError(f"{text!r} is not one of {', '.join(choices)}")
        return text.lower()

    return Parameter(attribute, description, read, {"enum": list(choices)}, repeats)


def whole_number(attribute: str, description: str, most: int) -> Parameter:
    def read(text: str) -> int:
        if not (text.isascii() and text.isdigit() and int(text) <= most):
            raise ValueError(f"{text!r} is not a whole number from 0 to {most:,}")
        return int(text)

    return Parameter(attribute, description, read, {"type": "integer", "minimum": 0, "maximum": most})


def switch(attribute: str, description: str) -> Parameter:
    def read(text: str) -> bool:
        if text.lower() not in ("true", "1", "yes", "on", "false", "0", "no", "off"):
            raise ValueError(f"{text!r} is neither true nor false")
        return text.lower() in ("true", "1", "yes", "on")

    return Parameter(attribute, description, read, {"type": "boolean"})


def read_box(text: str) -> Box:
    try:
        west, south, east, north = map(float, text.replace(",", " ").split())
    except ValueError:
        raise ValueError("give four numbers: west,south,east,north") from None
    if not all(map(math.isfinite, (west, south, east, north))) or max(abs(west), abs(east)) > 180:
        raise ValueError("west and east must be from -180 to 180")
    if not -90 <= south <= north <= 90:
        raise ValueError("south and north must be from -90 to 90, with south first")
    return Box(west, south, east, north)


def _read_interval(text: str) -> int:
    if text not in map(str, WIDTHS):
        raise ValueError(f"{text!r} is not 1, 10, 100 or a higher power of ten")
    return int(text)


FILTERS: dict[str, Parameter] = {
    "q": Parameter("q", "Words to find. A period's name becomes a search by its dates and places."),
    "kind": choice("kinds", "What to find; by default records and collections.", ITEM_KINDS, repeats=True),
    "period": Parameter("period", "The id of the period to search, in place of the best reading."),
    "authority": Parameter("authority", "Read a period's name as this authority defines it."),
    "expand": switch("expand", "False searches the plain words."),
    "from": Parameter("start", "The first year or date.", lambda text: read_bound(text, end=False)),
    "to": Parameter("stop", "The last year or date.", lambda text: read_bound(text, end=True)),
    "time": choice("time", "Which dates count: those an item is about, or those of its making.", get_args(Role)),
    "relation": choice("relation", "How an item's dates stand to those asked for.", get_args(SpanRelation)),
    "place": Parameter("places", "A place's id or name. Places inside it count.", repeats=True),
    "bbox": Parameter("bbox", "A box: west,south,east,north.", read_box),
    "source": Parameter("sources", "The name of a load. With several, any of them.", repeats=True),
    "subject": Parameter("subjects", "A value of the subject facet.", repeats=True),
    "tag": Parameter("tags", "A collection's subject tag.", repeats=True),
    "type": Parameter("types", "A material or period type. With several, any of them.", repeats=True),
    "language": Parameter("languages", "A language code. With several, any of them.", repeats=True),
    "repository": Parameter("repositories", "A collection's repository. With several, any of them.", repeats=True),
    "part": choice("parts", "Find the plain words of `q` only in these parts.", tuple(PARTS), repeats=True),
    "t": Parameter("t", "Search collections as they were described at this date of their own history."),
}

PAGING: dict[str, Parameter] = {
    "sort": choice("sort", "The order of hits; a leading minus reverses it.", get_args(Sort)),
    "limit": whole_number("limit", "How many hits to give; 20 by default.", MAX_LIMIT),
    "offset": whole_number("offset", "How many hits to pass over.", MAX_OFFSET),
    "cursor": Parameter("cursor", "The `cursor` of the page before, to go on from there."),
    "facets": switch("facets", "False leaves the facets out."),
    "interval": Parameter("interval", "Years in a bar of the time facet: a power of ten.", _read_interval),
}

PARAMETERS = FILTERS | PAGING


def read_parameters(pairs: Iterable[tuple[str, str]], parameters: dict[str, Parameter]) -> dict[str, Any]:
    """Values by attribute. Empty values and unknown names are passed over, as forms and links send them."""
    values: dict[str, Any] = {}
    for name, text in pairs:
        parameter = parameters.get(name)
        if parameter is None or not text.strip():
            continue
        if len(text) > MAX_TEXT:
            raise ParameterError(name, f"longer than {MAX_TEXT:,} characters")
        text = text.encode(errors="replace").decode()  # a lone surrogate can be neither searched nor sent back
        listed = text.split(",") if parameter.repeats and "enum" in parameter.schema else [text]
        try:
            read = [parameter.read(each.strip()) for each in listed]
        except ValueError as error:
            raise ParameterError(name, str(error)) from None
        if not parameter.repeats:
            values[parameter.attribute] = read[0]
            continue
        values[parameter.attribute] = (*values.get(parameter.attribute, ()), *read)
        if len(values[parameter.attribute]) > MAX_VALUES:
            raise ParameterError(name, f"given more than {MAX_VALUES} times")
    return values


def read_search(pairs: Iterable[tuple[str, str]]) -> Search:
    """Raises `ParameterError`."""
    search = Search(**read_parameters(pairs, PARAMETERS))
    if search.start and search.stop and search.start.earliest > search.stop.latest:
        raise ParameterError("from", "it is later than `to`")
    return search


def as_pairs(values: dict[str, Any]) -> list[tuple[str, str]]:
    """Python values as the pairs that a URL would hold. `from_` stands for `from`."""
    pairs = []
    for key, value in values.items():
        name = key.removesuffix("_")
        if isinstance(value, list | tuple):
            pairs += [(name, ",".join(map(str, value)))] if name == "bbox" else [(name, str(each)) for each in value]
        elif value is not None:
            pairs.append((name, str(value)))
    return pairs
