"""A period as a MARC 21 authority record, in MARCXML."""

import re
from collections.abc import Iterator

from chronotope.formats.marc import slim
from chronotope.formats.marc.fields import DataField, compose
from chronotope.periods.bundle import bundled_period
from chronotope.periods.period import Period
from chronotope.text import fold
from chronotope.time.wording import span_text

_LEADER = "00000nz  a2200000o  4500"
_FIXED = "|| anznnbabn" + " " * 10 + " a ana" + " " * 5 + "d"
"""008/06-39: an established heading, for use as a subject, from other cataloguing rules."""
_TRACING_CODES = {"part_of": "g", "has_part": "h", "predecessor": "a", "successor": "b"}
_ISO_DATE = re.compile(r"\d\d(\d\d)-(\d\d)-(\d\d)")


def write_authority(period: Period) -> bytes:
    """One `record`. The heading is a chronological term (148), with its dates in 046 and its places in 370."""
    entered = _ISO_DATE.match(period.entered)
    controls = [("001", period.id), ("008", ("".join(entered.groups()) if entered else "000101") + _FIXED)]
    return slim.write(compose(_LEADER, controls, _data_fields(period)))


def _data_fields(period: Period) -> Iterator[DataField]:
    if period.uri:
        yield "024", "7 ", [("a", period.uri), ("2", "uri")]
    if period.span and (period.span.start or period.span.stop):
        yield "046", "  ", [("s", period.span.begin or ""), ("t", period.span.end or ""), ("2", "edtf")]
    yield "148", "  ", [("a", _dated(period.label, period))]
    yield from (("368", "  ", [("c", each.term)]) for each in period.types)
    yield from (("370", "  ", [("f", place.label), ("1", place.uri or "")]) for place in period.places)
    others = {fold(name.text): name.text for name in period.names if fold(name.text) != fold(period.label)}
    yield from (("448", "  ", [("a", _dated(name, period))]) for name in others.values())
    for relation in period.relations:
        code = _TRACING_CODES.get(relation.kind, "r")
        wording = relation.kind.replace("_", " ").capitalize() + ":" if code == "r" else ""
        target = bundled_period(relation.target)
        term = _dated(target.label, target) if target else relation.target
        yield "548", "  ", [("w", code), ("i", wording), ("a", term), ("0", relation.target)]
    yield from (("667", "  ", [("a", note)]) for note in period.editorial_notes)
    if by := period.authority:
        cited = ", ".join(filter(None, ["; ".join(by.creators), by.title, by.year])) or by.id
        wording = " – ".join(filter(None, [period.start_label, period.stop_label]))
        yield "670", "  ", [("a", cited), ("b", ": ".join(filter(None, [by.locator, wording]))), ("u", by.url)]
    yield from (("670", "  ", [("a", citation)]) for citation in period.citations)
    yield from (("680", "  ", [("i", note)]) for note in (*period.notes, *period.date_notes, period.place_description))
    for heading in period.headings:
        main, *subdivisions = heading.text.split("--")
        parts = [("y" if any(map(str.isdigit, part)) else "x", part) for part in subdivisions]
        is_place = bool(parts) and any(fold(main) == fold(place.label) for place in period.places)
        thesaurus = "0" if heading.id.startswith("sh") else "4"
        yield "751" if is_place else "750", f" {thesaurus}", [("a", main), *parts, ("0", heading.id)]
    if period.model_labelled or period.model_labelled_facts:
        yield "883", "0 ", [("a", "model-labelled" + "".join(f", {fact}" for fact in period.model_labelled_facts))]


def _dated(name: str, period: Period) -> str:
    """A name with its years, as chronological terms are written: "Civil War, 1861-1865"."""
    span = period.span
    if span is None or not (span.start or span.stop) or name[-1:].isdigit():
        return name
    years = span_text(span).replace(" – ", "-").replace("–", "-").replace("BCE", "B.C.").replace(" CE", " A.D.")
    return f"{name}, {years.removeprefix('since ')}-" if span.stop is None else f"{name}, {years}"
