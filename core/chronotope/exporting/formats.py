"""The formats of an export, and the parameters that ask for one."""

from collections.abc import Iterable

from msgspec import Struct
from msgspec.structs import replace

from chronotope.errors import ParameterError
from chronotope.formats.periodo.writing import Layout
from chronotope.search.parameters import (
    FILTERS,
    PAGING,
    Parameter,
    Search,
    choice,
    read_parameters,
    read_search,
    switch,
    whole_number,
)


class Format(Struct, frozen=True):
    name: str
    media_type: str
    extension: str
    periods_only: bool = False


FORMATS = {
    each.name: each
    for each in (
        Format("periodo", "application/ld+json", "jsonld", periods_only=True),
        Format("turtle", "text/turtle", "ttl", periods_only=True),
        Format("tpd", "application/xml", "xml", periods_only=True),
        Format("geojson", "application/geo+json", "geojson", periods_only=True),
        Format("csv", "text/csv", "csv"),
        Format("jsonl", "application/x-ndjson", "jsonl"),
        Format("marcxml", "application/marcxml+xml", "xml"),
    )
}
_OTHER_NAMES = {"jsonld": "periodo", "json-ld": "periodo", "ttl": "turtle", "ndjson": "jsonl"}


class Export(Struct, frozen=True):
    search: Search
    format: Format
    most: int | None = None
    bundled: bool = True
    layout: Layout | None = None

    @property
    def of_periods(self) -> bool:
        return self.search.kinds == ("period",)


def format_named(text: str) -> Format:
    name = text.lower()
    if (found := FORMATS.get(_OTHER_NAMES.get(name, name))) is None:
        raise ValueError(f"{text!r} is not one of {', '.join(FORMATS)}")
    return found


_OWN = {
    "format": Parameter(
        "format", "The first four are of periods; the rest of any kind.", format_named, {"enum": list(FORMATS)}
    ),
    "limit": whole_number("most", "How many to give at most; all by default.", 10**12),
    "bundled": switch("bundled", "False leaves out the periods that ship with Chronotope."),
    "layout": choice("layout", "PeriodO's layout; by default the one that the periods came in.", ("current", "old")),
}
_SEARCH = {**FILTERS, "sort": PAGING["sort"]}
PARAMETERS = _OWN | _SEARCH


def read_export(pairs: Iterable[tuple[str, str]]) -> Export:
    """Raises `ParameterError`."""
    pairs = list(pairs)
    own, search = read_parameters(pairs, _OWN), read_search(pair for pair in pairs if pair[0] in _SEARCH)
    if "format" not in own:
        raise ParameterError("format", f"give one of {', '.join(FORMATS)}")
    if own["format"].periods_only:
        if "period" not in search.kinds and any(name == "kind" and value.strip() for name, value in pairs):
            raise ParameterError("format", f"{own['format'].name} holds only periods; use csv, jsonl or marcxml")
        search = replace(search, kinds=("period",))
    return Export(search, **own)
