"""A period as a row of a spreadsheet, both ways."""

import re
from collections.abc import Iterable, Iterator, Sequence

from chronotope.errors import InputError
from chronotope.formats.period_dates import between, in_order, iso_limits, read_iso, says_present
from chronotope.formats.period_links import PERIOD_ID, ark_of, global_id, linked_id, period_uri
from chronotope.formats.period_places import is_everywhere, listed_place, with_description
from chronotope.formats.periodo.reading import Reader
from chronotope.periods.period import Authority, Period, PeriodName, PeriodType, Relation, RelationKind
from chronotope.periods.types import CLASS_OF, typed
from chronotope.places.place import PlaceRef
from chronotope.text import fold
from chronotope.time.dates import outer, read_dates
from chronotope.time.span import Bound, Span

Cells = dict[str, str]

COLUMNS = (
    "id", "label", "other_names", "dates", "start", "start_latest", "stop_earliest", "stop", "start_label",
    "stop_label", "places", "place_ids", "place_description", "types", "broader", "narrower", "authority_id",
    "authority_title", "source", "uri", "notes", "model_labelled",
)  # fmt: skip

_LINKS: dict[str, RelationKind] = {"broader": "part_of", "narrower": "has_part"}
_TAGGED = re.compile(r"(.+)@([a-z]{2,3})(?:-([A-Z][a-z]{3}))?", re.DOTALL)
_WHOLE_NUMBER = re.compile(r"([-−]?)(\d{1,3}(?:[,. \u00a0\u202f]\d{3})+|\d+)(?:[.,]00?)?")
_SAYS_OPEN = frozenset({"", "unknown", "open", "n a", "na", "none", "null"})


def cells_of(period: Period) -> Cells:
    span, authority = period.span or Span("", None, None), period.authority
    start, start_latest = _limits(span.start)
    stop_earliest, stop = _limits(span.stop)
    marked = ["names"] if any(name.model_labelled for name in period.names) else []
    return {
        "id": period.id,
        "label": period.label,
        "other_names": _joined(_tagged(name) for name in period.names),
        "dates": span.label,
        "start": start,
        "start_latest": start_latest if start_latest != start else "",
        "stop_earliest": stop_earliest if stop_earliest != stop else "",
        "stop": stop or ("present" if period.ongoing else ""),
        "start_label": period.start_label,
        "stop_label": period.stop_label,
        "places": _joined(place.label for place in period.places),
        "place_ids": _joined(place.id if place.id and place.exact else "?" for place in period.places),
        "place_description": period.place_description,
        "types": _joined(each.term for each in period.types),
        **{key: _joined(each.target for each in period.relations if each.kind == kind) for key, kind in _LINKS.items()},
        "authority_id": authority.id if authority else "",
        "authority_title": authority.title if authority else "",
        "source": period.source,
        "uri": period.uri,
        "notes": _joined(period.notes),
        "model_labelled": "all" if period.model_labelled else _joined([*period.model_labelled_facts, *marked]),
    }


def _limits(bound: Bound | None) -> tuple[str, str]:
    first, last = iso_limits(bound) if bound else ("", "")
    return _unpadded(first), _unpadded(last)


def _unpadded(value: str) -> str:
    return str(int(value)) if value.lstrip("-").isdecimal() else value


def _tagged(name: PeriodName) -> str:
    return f"{name.text}@{'-'.join(filter(None, (name.language, name.script)))}" if name.language else name.text


def _joined(values: Iterable[str]) -> str:
    return " | ".join(values)


def _parts(cell: str) -> list[str]:
    """A cell's values, between bars if it has any, or else between semicolons or line breaks."""
    return list(filter(None, map(str.strip, re.split(r"\|" if "|" in cell else r"[;\n]", cell))))


def period_of(cells: Cells, reader: Reader, *, day_first: bool = False) -> Period:
    def cell(name: str) -> str:
        return cells.get(name, "")

    if not cell("label"):
        raise InputError("the row has no name for the period")
    # Our export has both the id that a period has in any store and the name of its source.
    exported = bool(
        PERIOD_ID.fullmatch(cell("id")) and (cell("authority_id") or cell("id").startswith(cell("source") + ":"))
    )
    own_id = global_id(cell("id")) or (cell("id") if exported else "")
    span = _span(cells, reader, day_first, required=not exported)
    title = cell("authority_title") or ("" if exported else cell("source"))
    marks = _parts(cell("model_labelled").lower())
    wholly = bool({"all", "true", "yes", "1"}.intersection(marks))
    return Period(
        id=own_id,
        label=cell("label"),
        span=span,
        source="",
        source_id=own_id.rpartition(":")[2] or cell("id"),
        names=tuple(_name(each, "names" in marks) for each in _parts(cell("other_names"))),
        places=_places(cells, reader),
        place_description=cell("place_description"),
        types=tuple(dict.fromkeys(each for word in _parts(cell("types")) for each in _types(word))),
        relations=tuple(_relations(cells, reader)),
        authority=Authority(cell("authority_id") or title, title) if title or cell("authority_id") else None,
        citations=tuple(_parts(cell("source"))) if cell("authority_title") and not exported else (),
        notes=tuple(filter(None, cell("notes").split(" | "))),
        uri=cell("uri") or (period_uri(own_id) if ark_of(own_id) else ""),
        start_label=cell("start_label") or ("" if exported else cell("start")),
        stop_label=cell("stop_label") or ("" if exported else cell("stop")),
        ongoing=says_present(cell("stop")),
        model_labelled=wholly,
        model_labelled_facts=tuple(each for each in marks if each in ("places", "dates")),
    )


def link(rows: Sequence[Cells]) -> None:
    """Give each row an id, and turn the names under `broader` and `narrower` into the ids of the rows meant."""
    ids = {cells["id"] for cells in rows if "id" in cells}
    named: dict[tuple[str, str | None], str] = {}
    for cells in rows:
        if "id" not in cells:
            # The dates stay out of the id unless they must, so that correcting them updates the period.
            key = _key(cells, "label", "places", "authority_title", "source")
            cells["id"] = f"{key}.{_key(cells, 'dates', 'start', 'stop')}" if key in ids else key
            ids.add(key)
        for place in (cells.get("places", ""), None):
            named.setdefault((fold(cells.get("label", "")), place), cells["id"])

    def meant(name: str, place: str) -> str:
        return name if name in ids else named.get((fold(name), place)) or named.get((fold(name), None), name)

    for cells in rows:
        for column in _LINKS.keys() & cells.keys():
            cells[column] = _joined(meant(name, cells.get("places", "")) for name in _parts(cells[column]))


def _key(cells: Cells, *columns: str) -> str:
    return ".".join(filter(None, (fold(cells.get(column, "")).replace(" ", "-") for column in columns)))


def _name(cell: str, model_labelled: bool) -> PeriodName:
    text, language, script = found.groups("") if (found := _TAGGED.fullmatch(cell)) else (cell, "", "")
    return PeriodName(text, language, script, model_labelled=model_labelled)


def _types(word: str) -> tuple[PeriodType, ...]:
    term = fold(word).replace(" ", "-")
    if term in CLASS_OF:
        return typed(term)
    return (PeriodType(term),) if term in CLASS_OF.values() else (PeriodType(word, "local"),)


def _relations(cells: Cells, reader: Reader) -> Iterator[Relation]:
    for column, kind in _LINKS.items():
        yield from (Relation(kind, linked_id(target, reader.id_of)) for target in _parts(cells.get(column, "")))


def _places(cells: Cells, reader: Reader) -> tuple[PlaceRef, ...]:
    labels, ids = _parts(cells.get("places", "")), _parts(cells.get("place_ids", ""))
    if len(ids) != len(labels):
        labels, ids = (labels, [""] * len(labels)) if labels else ([""] * len(ids), ids)
    given = [
        (label, "") if "://" in label else (each.strip("?"), label) for each, label in zip(ids, labels, strict=True)
    ]
    places = [listed_place(reader.gazetteer, uri, label, alone=len(given) == 1) for uri, label in given]
    found = with_description(reader.gazetteer, places, cells.get("place_description", ""))
    for place in places or found:
        reader.count("place", place.label, place.id is not None or is_everywhere(place.label))
    return found


def _span(cells: Cells, reader: Reader, day_first: bool, *, required: bool) -> Span | None:
    ends = {name: _read(name, cells.get(name, ""), reader, day_first) for name in COLUMNS[4:8]}
    whole = outer(read_dates(cells.get("dates", ""), day_first=day_first))
    given = [each for each in ends.values() if each]
    if not given:
        if not required:
            return None
        if cells.get("dates"):
            reader.count("date", cells["dates"], whole is not None)
        if whole is None:
            raise InputError(f"{cells['dates'][:80]!r} is not a date" if cells.get("dates") else "the row has no dates")
        return whole
    first, latest, earliest, last = ends.values()
    start = between(_as_one_end(first, is_stop=False), _as_one_end(latest, is_stop=False))
    stop = between(_as_one_end(last, is_stop=True), _as_one_end(earliest, is_stop=True))
    label = cells.get("dates") or f"{cells.get('start', '')} – {cells.get('stop', '')}".strip()
    doubts = [*given, *filter(None, [whole])]
    span = Span(label, start, stop, any(each.approximate for each in doubts), any(each.uncertain for each in doubts))
    return in_order(span)


def _as_one_end(span: Span | None, *, is_stop: bool) -> Bound | None:
    """A start of "4th century BC" falls anywhere in that century, and one of "before 500" is open."""
    if span is None:
        return None
    near, far = (span.stop, span.start) if is_stop else (span.start, span.stop)
    return between(near, far) if near else None


def _read(column: str, cell: str, reader: Reader, day_first: bool) -> Span | None:
    if fold(cell) in _SAYS_OPEN or says_present(cell):
        return None
    number = _WHOLE_NUMBER.fullmatch(cell)
    is_packed_day = len(cell) == 8 and cell.isdecimal() and bool(read_dates(cell))
    bound = None if is_packed_day else read_iso(number[1] + re.sub(r"\D", "", number[2]) if number else cell)
    span = Span(cell, bound, bound) if bound else outer(read_dates(cell, day_first=day_first))
    reader.count("date", cell, span is not None)
    if span is None:
        raise InputError(f"its {column}, {cell[:80]!r}, is not a year or a date")
    return span
