"""The formats that list items one after another, and so can be written as the hits arrive."""

from collections.abc import Callable, Iterable
from typing import cast

import msgspec
from msgspec import Struct

from chronotope.catalog import Snapshot
from chronotope.collections.collection import Collection
from chronotope.formats import period_rows
from chronotope.formats.marc import NAMESPACE as MARC_NAMESPACE
from chronotope.formats.markup import DECLARATION
from chronotope.formats.period_features import feature_of
from chronotope.formats.rows import csv_line
from chronotope.formats.serialising import serialise
from chronotope.formats.tpd import NAMESPACE as TPD_NAMESPACE
from chronotope.item import kind_of
from chronotope.periods.period import Period
from chronotope.periods.reading import display_name
from chronotope.presenting.items import item_json
from chronotope.record import Record
from chronotope.search.reasons import spans_of
from chronotope.search.results import Hit
from chronotope.time.dates import outer
from chronotope.time.span import Span
from chronotope.time.wording import span_text

HIT_COLUMNS = (
    "id", "source", "source_id", "kind", "title", "creator", "date", "created_start_year", "created_end_year",
    "temporal", "about_start_year", "about_end_year", "spatial", "place_ids", "subject", "type", "language",
    "publisher", "repository", "linear_feet", "description", "url", "model_labelled", "why",
)  # fmt: skip

# Without this mark Excel reads UTF-8 as the local code page.
_MARK = "\ufeff"


class Listing(Struct, frozen=True):
    write: Callable[[Hit, Snapshot], bytes]
    opening: str = ""
    between: bytes = b""
    closing: bytes = b""
    gives_reasons: bool = False


def listing_for(format_name: str, *, of_periods: bool) -> Listing:
    return _PERIOD_CSV if format_name == "csv" and of_periods else _LISTINGS[format_name]


def _xml(schema: str, root: str, namespace: str) -> Listing:
    def write(hit: Hit, _: Snapshot) -> bytes:
        return (serialise(schema, hit.entry) or b"") + b"\n"

    return Listing(write, f'{DECLARATION}<{root} xmlns="{namespace}">\n', closing=f"</{root}>\n".encode())


def _json_line(hit: Hit, snapshot: Snapshot) -> bytes:
    shown = item_json(hit.entry.item, snapshot.directory, snapshot.gazetteer)
    return msgspec.json.encode({**shown, "why": hit.why, "tier": hit.tier}) + b"\n"


def _feature(hit: Hit, snapshot: Snapshot) -> bytes:
    return msgspec.json.encode(feature_of(cast(Period, hit.entry.item), snapshot.gazetteer))


def _period_row(hit: Hit, _: Snapshot) -> bytes:
    cells = period_rows.cells_of(cast(Period, hit.entry.item))
    return csv_line(cells[column] for column in period_rows.COLUMNS).encode()


def _hit_row(hit: Hit, _: Snapshot) -> bytes:
    item = hit.entry.item
    about, created = spans_of(item)
    cells: dict[str, object] = {
        "id": item.id,
        "source": item.source,
        "source_id": item.source_id,
        "kind": kind_of(item),
        "date": _joined(map(span_text, created)),
        "temporal": _joined(map(span_text, about)),
        **_years("created", outer(created)),
        **_years("about", outer(about)),
        "spatial": _joined(place.label for place in item.places),
        "place_ids": _joined(place.id for place in item.places if place.id),
        "why": hit.why,
    }
    if isinstance(item, Period):
        cells["title"], cells["url"] = display_name(item), item.uri
        cells["type"] = _joined(each.term for each in item.types)
        cells["model_labelled"] = period_rows.cells_of(item)["model_labelled"]
    else:
        cells["title"], cells["description"], cells["url"] = item.title, item.abstract, _joined(item.links)
        cells["creator"] = _joined(name.text for name in item.names)
        cells["subject"] = _joined(heading.text for heading in item.subjects)
        cells["language"] = _joined(item.languages)
    if isinstance(item, Record):
        cells["type"], cells["publisher"] = item.type, item.publisher
    elif isinstance(item, Collection):
        cells["repository"], cells["linear_feet"] = item.repository, item.linear_feet
    return csv_line(map(cells.get, HIT_COLUMNS)).encode()


def _years(role: str, span: Span | None) -> dict[str, object]:
    return {f"{role}_start_year": span.start_year, f"{role}_end_year": span.end_year} if span else {}


def _joined(values: Iterable[str]) -> str:
    return "; ".join(dict.fromkeys(values))


_PERIOD_CSV = Listing(_period_row, _MARK + csv_line(period_rows.COLUMNS))
_LISTINGS = {
    "csv": Listing(_hit_row, _MARK + csv_line(HIT_COLUMNS), gives_reasons=True),
    "jsonl": Listing(_json_line, gives_reasons=True),
    "marcxml": _xml("marcxml", "collection", MARC_NAMESPACE),
    "tpd": _xml("tpd", "timePeriodDirectory", TPD_NAMESPACE),
    "geojson": Listing(_feature, '{"type":"FeatureCollection","features":[\n', b",\n", b"\n]}\n"),
}
