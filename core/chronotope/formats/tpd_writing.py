"""Writing a period as an entry of a Time Period Directory. Every field of the model is written."""

from chronotope.formats.markup import attribute, element, escape, wrap
from chronotope.formats.period_dates import iso_limits
from chronotope.periods.period import Authority, Period, PeriodName
from chronotope.places.place import PlaceRef
from chronotope.time.span import Bound, Span

NAMESPACE = "urn:chronotope:tpd:1"


def write_tpd(period: Period) -> bytes:
    """One `timePeriodEntry` that declares its namespace."""
    parts = [
        _always("periodID", escape(period.id), source=period.source, sourceID=period.source_id, uri=period.uri),
        _always("periodName", escape(period.label)),
        *map(_name, period.names),
        *(element("descriptiveNotes", note) for note in period.notes),
        _dates(period),
        *(element("periodClassification", each.term, scheme=each.scheme) for each in period.types),
        element("locationDescription", period.place_description),
        *map(_location, period.places),
        *(element("relatedPeriod", each.target, type=each.kind, scheme=each.scheme) for each in period.relations),
        _sources(period),
        _metadata(period),
    ]
    marks = {"modelLabelled": _flag(period.model_labelled), "modelLabelledFacts": " ".join(period.model_labelled_facts)}
    # A parser would turn a bare carriage return into a line feed.
    return _always("timePeriodEntry", "".join(parts), xmlns=NAMESPACE, **marks).replace("\r", "&#13;").encode()


def _always(tag: str, markup: str, /, **attributes: str) -> str:
    written = "".join(attribute(name, value) for name, value in attributes.items() if value)
    return f"<{tag}{written}>{markup}</{tag}>"


def _flag(value: bool) -> str:
    return "true" if value else ""


def _name(name: PeriodName) -> str:
    return element(
        "periodName",
        name.text,
        language=name.language,
        script=name.script,
        transliteration=name.transliteration,
        source=name.source,
        modelLabelled=_flag(name.model_labelled),
    )


def _dates(period: Period) -> str:
    markup = _range(period.span, period.start_label, period.stop_label)
    markup += wrap("mostLikely", _range(period.likely), **_doubts(period.likely))
    markup += "".join(element("note", note) for note in period.date_notes)
    return _always("dates", markup, calendar=period.calendar, ongoing=_flag(period.ongoing), **_doubts(period.span))


def _doubts(span: Span | None) -> dict[str, str]:
    return {"approximate": _flag(span.approximate), "uncertain": _flag(span.uncertain)} if span else {}


def _range(span: Span | None, start_label: str = "", stop_label: str = "") -> str:
    span = span or Span("", None, None)
    return element("label", span.label) + _end("begin", span.start, start_label) + _end("end", span.stop, stop_label)


def _end(tag: str, bound: Bound | None, wording: str) -> str:
    advocated = element("advocatedBySource", wording)
    if bound is None:
        return wrap(tag, advocated)
    earliest, latest = iso_limits(bound)
    limits = element("earliest", earliest) + element("latest", latest)
    return wrap(
        tag, (element("exact", earliest) if earliest == latest else limits) + advocated, precision=bound.precision
    )


def _location(place: PlaceRef) -> str:
    entry = element("gazetteerEntry", place.id, scheme="chronotope", exact="" if place.exact else "false")
    return wrap(
        "location", element("placeName", place.label) + entry + element("gazetteerEntry", place.uri, scheme="uri")
    )


def _sources(period: Period) -> str:
    headings = "".join(element("heading", each.text, id=each.id) for each in period.headings)
    citations = "".join(element("citation", each) for each in period.citations)
    return wrap("sources", (_authority(period.authority) if period.authority else "") + headings + citations)


def _authority(authority: Authority) -> str:
    parts = [
        element("title", authority.title),
        *(element("creator", each) for each in authority.creators),
        element("year", authority.year),
        element("url", authority.url),
        element("locator", authority.locator),
    ]
    return _always("authority", "".join(parts), id=authority.id)


def _metadata(period: Period) -> str:
    parts = [
        element("creator", period.entered_by),
        element("entryDate", period.entered),
        element("modificationDate", period.modified),
        *(element("note", note) for note in period.editorial_notes),
    ]
    counts = {"warrant": str(period.warrant or ""), "prominence": str(period.prominence or "")}
    return _always("entryMetadata", "".join(parts), **counts) if any([*parts, *counts.values()]) else ""
