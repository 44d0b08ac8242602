"""Why a hit matched, in words that a patron understands."""

from collections.abc import Sequence

from chronotope.collections.collection import Collection
from chronotope.item import Item
from chronotope.periods.period import Period
from chronotope.periods.reading import Reading, display_name
from chronotope.places.gazetteer import Gazetteer
from chronotope.places.place import PlaceRef
from chronotope.search.headings import heading_keys
from chronotope.search.indexing import label_key
from chronotope.search.keywords import Keyword
from chronotope.search.parameters import Search
from chronotope.search.tiers import Ground, Match
from chronotope.text import BOUNDARY, fold
from chronotope.time.days import FIRST_DAY, LAST_DAY
from chronotope.time.span import Span
from chronotope.time.wording import span_text


def period_reason(item: Item, ground: Ground, reading: Reading, match: Match, gazetteer: Gazetteer) -> str:
    """For a hit of a period search."""
    if item.id == reading.period.id:
        return "This is the period that you asked for."
    period = f"{display_name(reading.period)} ({span_text(reading.span)})"
    about, created = spans_of(item)
    if ground == "heading" and (heading := _filed_under(item, match)):
        return f"Filed under “{heading}”."
    if ground in ("heading", "name"):
        where = "title" if any(_holds(text, name) for text in _titles(item) for name in match.names) else "subject"
        return f"Its {where} names the period: {period}."
    place = _place_among(item.places, match, gazetteer)
    if ground == "created":
        made = _closest(created, reading.span)
        origin = None if isinstance(item, Period) else _place_among(item.origins, match, gazetteer)
        made_in = "held in" if isinstance(item, Collection) else "in"
        at = f", {made_in} {origin}" if origin else f", about {place}" if place else ""
        return f"Dated {_when(made)}{at}: a source from the time of {period}."
    span = _closest(about, reading.span)
    inside = span is not None and reading.span.first_day <= span.first_day and span.last_day <= reading.span.last_day
    stands = f"{_when(span)}, {'within' if inside else 'which overlaps'} {period}"
    if ground == "about":
        return f"About {place}, {stands}." if place else f"About {stands}."
    if item.places:
        return f"About {stands}; its place, {_name(item.places[0], gazetteer)}, is a wider one."
    return f"About {stands}; no place is recorded."


def plain_reason(item: Item, keywords: Sequence[Keyword], search: Search) -> str:
    """For a hit of a search that names no period."""
    sentences = [keyword_reason(item, keywords)] if keywords else []
    if search.start or search.stop:
        asked = Span("", search.start, search.stop)
        about, created = spans_of(item)
        if search.time != "created" and (span := _closest(about, asked)):
            sentences.append(f"About {span_text(span)}.")
        elif span := _closest(created, asked):
            sentences.append(f"Dated {span_text(span)}.")
    if search.places or search.bbox:
        sentences.append("It is at the place that you chose.")
    return " ".join(sentences) or "It matches your filters."


def keyword_reason(item: Item, keywords: Sequence[Keyword]) -> str:
    parts = {"title": _titles(item)}
    if not isinstance(item, Period):
        parts |= {"subjects": [each.text for each in item.subjects], "names": [each.text for each in item.names]}
    quoted = f"“{' '.join(word for keyword in keywords for word in keyword)}”"
    for part, texts in parts.items():
        text = fold(" ".join(texts))
        if all(f" {' '.join(keyword).removesuffix('s')}" in f" {text}" for keyword in keywords):
            return f"Has {quoted} in its {part}."
    return f"Has {quoted} in its description."


def spans_of(item: Item) -> tuple[Sequence[Span], Sequence[Span]]:
    """What it is about, and when it was made."""
    if isinstance(item, Period):
        return (item.span,) if item.span else (), ()
    return item.about, item.created


def _titles(item: Item) -> list[str]:
    if isinstance(item, Period):
        return [item.label, *(name.text for name in item.names)]
    return [item.title, *item.other_titles]


def _holds(text: str, phrase: Sequence[str]) -> bool:
    return f" {' '.join(phrase)} " in f" {BOUNDARY} {fold(text)} "


def _filed_under(item: Item, match: Match) -> str | None:
    for heading in () if isinstance(item, Period) else item.subjects:
        keys = heading_keys(heading.parts, geographic=heading.kind == "place") if heading.parts else []
        if not match.heading_keys.isdisjoint(keys) or any(_holds(heading.text, each) for each in match.heading_phrases):
            return heading.text
    return None


def _closest(spans: Sequence[Span], wanted: Span) -> Span | None:
    """Of the spans that overlap, the one that reaches least outside."""

    def outside(span: Span) -> int:
        before = 0 if wanted.first_day == FIRST_DAY else max(wanted.first_day - span.first_day, 0)
        return before + (0 if wanted.last_day == LAST_DAY else max(span.last_day - wanted.last_day, 0))

    return min((span for span in spans if span.overlaps(wanted)), key=outside, default=None)


def _when(span: Span | None) -> str:
    return span_text(span) if span else "that time"


def _place_among(places: Sequence[PlaceRef], match: Match, gazetteer: Gazetteer) -> str | None:
    for place in places:
        keys = {label_key(place.label), *(gazetteer.lineage(place.id) if place.id else ())}
        if not keys.isdisjoint(match.place_keys):
            return _name(place, gazetteer)
    return None


def _name(place: PlaceRef, gazetteer: Gazetteer) -> str:
    known = gazetteer.get(place.id) if place.id and place.exact else None
    return known.name if known else place.label
