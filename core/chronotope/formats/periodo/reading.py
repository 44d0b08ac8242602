"""From a PeriodO definition to a period. Nothing here is strict: what is not understood stays in the original."""

import re
from collections.abc import Iterator
from typing import Protocol

from chronotope.errors import InputError
from chronotope.formats.period_dates import between, read_iso, read_worded, says_present
from chronotope.formats.period_links import (
    ark_of,
    bundled_with_heading,
    global_id,
    linked_id,
    period_uri,
    short_name,
)
from chronotope.formats.period_places import is_area, is_everywhere, listed_place, with_description
from chronotope.formats.periodo.context import Json
from chronotope.formats.periodo.definition import Definition, identifier, listed, table, text, texts
from chronotope.formats.reader import ValueKind
from chronotope.periods.period import Authority, Period, PeriodName, PeriodType, Relation, RelationKind, SourceHeading
from chronotope.places.gazetteer import Gazetteer
from chronotope.places.place import PlaceRef
from chronotope.time.dates import split_label
from chronotope.time.span import Bound, Span

LINKS: dict[str, RelationKind] = {
    "broader": "part_of",
    "narrower": "has_part",
    "derivedFrom": "derived_from",
    "sameAs": "same_as",
    "predecessor": "predecessor",
    "successor": "successor",
    "related": "related",
}
YEAR_KEYS = ("year", "earliestYear", "latestYear")

# ISO 639-3 codes of the old layout, and the shorter ones that BCP 47 and the current layout use.
_SHORT_CODES = {
    "als": "sq", "ara": "ar", "bul": "bg", "cat": "ca", "ces": "cs", "cmn": "zh", "dan": "da", "deu": "de", "ell": "el",
    "eng": "en", "est": "et", "fas": "fa", "fin": "fi", "fra": "fr", "heb": "he", "hrv": "hr", "hun": "hu", "isl": "is",
    "ita": "it", "jpn": "ja", "kor": "ko", "lat": "la", "mkd": "mk", "mri": "mi", "nld": "nl", "nob": "nb", "nor": "no",
    "pol": "pl", "por": "pt", "ron": "ro", "rus": "ru", "slk": "sk", "slv": "sl", "spa": "es", "srp": "sr", "swe": "sv",
    "tur": "tr", "ukr": "uk", "vie": "vi", "zho": "zh", "und": "", "@none": "",
}  # fmt: skip
_ABOUT = re.compile(r"(?:c|ca|circa|approx\w*|about|around|vers|um|~)(?:\b|(?=\d))", re.IGNORECASE)
_DATES_AFTER_A_NAME = re.compile(r"[,(][^,(]*\d")
_WORD = re.compile(r"[^\W\d]{3}(?<!BCE)")
_MOST_NESTED_SOURCES = 10


class Reader(Protocol):
    """The part of an `Interpreter` that is needed here, which curation can supply too."""

    @property
    def gazetteer(self) -> Gazetteer: ...

    def id_of(self, identifier: str) -> str: ...

    def count(self, kind: ValueKind, text: str, understood: bool) -> None: ...

    def warn(self, message: str) -> None: ...


class Quiet:
    """A `Reader` that reports nothing."""

    def __init__(self, gazetteer: Gazetteer, source: str = "") -> None:
        self.gazetteer, self._source = gazetteer, source

    def id_of(self, identifier: str) -> str:
        return f"{self._source}:{identifier}"

    def count(self, kind: str, text: str, understood: bool) -> None:
        pass

    def warn(self, message: str) -> None:
        pass


def read_period(definition: Definition, reader: Reader) -> Period:
    """Its `id` is empty unless it has one that holds in every store."""
    node = definition.period
    own = identifier(node) or definition.key
    names = list(_names(node))
    start_label, stop_label = (text(table(node.get(end)).get("label")) for end in ("start", "stop"))
    span = _span(node, reader)
    label = next(iter(texts(node.get("label"))), "") or (names[0].text if names else span.label if span else "")
    if not label:
        raise InputError("the period has neither a label nor dates")
    if _DATES_AFTER_A_NAME.search(label) and (bare := split_label(label)[0]) not in ("", label):
        names.append(PeriodName(bare))
    description, places = _places(definition, reader)
    return Period(
        id=global_id(own),
        label=label,
        span=span,
        source="",
        source_id=short_name(own),
        names=tuple(dict.fromkeys(names)),
        places=places,
        place_description=description,
        types=tuple(map(PeriodType, texts(node.get("periodTypes")))),
        relations=tuple(dict.fromkeys(_relations(node, reader))),
        headings=tuple(map(SourceHeading, texts(node.get("headings")))),
        authority=_authority(definition),
        citations=(*_citations(definition), *texts(node.get("citations"))),
        notes=texts(node.get("note")),
        editorial_notes=texts(node.get("editorialNote")),
        uri=period_uri(own) if ark_of(own) else own if own.startswith("http") else "",
        start_label=start_label,
        stop_label=stop_label,
        ongoing=says_present(stop_label) and span is not None and span.stop is None,
        model_labelled=node.get("modelLabelled") is True,
        model_labelled_facts=texts(node.get("modelLabelledFacts")),
        entered_by=definition.entered_by,
        entered=definition.entered,
        modified=definition.modified,
    )


def _names(node: Json) -> Iterator[PeriodName]:
    marked = texts(node.get("modelLabelledNames"))
    for tag, labels in table(node.get("localizedLabels")).items():
        code, *subtags = tag.lower().split("-")
        script = next((each.title() for each in subtags if len(each) == 4 and each.isalpha()), "")
        for label in texts(labels):
            yield PeriodName(label, _SHORT_CODES.get(code, code), script, model_labelled=label in marked)


def stated_years(end: object) -> list[str]:
    """The numbers that a start or stop gives, as written."""
    return [year for key in YEAR_KEYS if (year := text(table(table(end).get("in")).get(key)))]


def read_end(end: object, *, is_stop: bool) -> Bound | None:
    """By its numbers, which outrank its wording; by the wording where it has none."""
    bound = None
    for year in stated_years(end):
        bound = between(bound, read_iso(year))
    wording = text(table(end).get("label") if isinstance(end, dict) else end)
    if bound is None:
        return None if says_present(wording) else read_worded(wording, end=is_stop)
    # The numbers hold only years, so the wording may name a month, and a day of it, within them.
    worded = read_worded(wording, end=is_stop) if _WORD.search(wording) else None
    finer = worded is not None and worded.precision in ("day", "month") and bound.latest - bound.earliest < 366
    return worded if worded and finer and bound.earliest <= worded.earliest <= worded.latest <= bound.latest else bound


def _span(node: Json, reader: Reader) -> Span | None:
    bounds, wordings = [], []
    for key in ("start", "stop"):
        end = node.get(key)
        bound = read_end(end, is_stop=key == "stop")
        wording = text(table(end).get("label")) or text(end) or "/".join(stated_years(end))
        if wording:
            reader.count("date", wording, bound is not None or says_present(wording) or wording.startswith("before"))
        for year in stated_years(end):
            if read_iso(year) is None:
                reader.warn(f"its {key} has {year[:40]!r} where a year should be")
        bounds.append(bound)
        wordings.append(wording)
    start, stop = bounds
    if start is None and stop is None:
        reader.warn("it has no dates that can be read")
        return None
    label = " – ".join(dict.fromkeys(wordings)).strip()
    span = Span(label, start, stop, any(map(_ABOUT.match, wordings)), "?" in label)
    if span.first_day > span.last_day:
        reader.warn(f"it ends before it starts ({label}), so it is loaded without dates")
        return None
    return span


def _places(definition: Definition, reader: Reader) -> tuple[str, tuple[PlaceRef, ...]]:
    node, gazetteer = definition.period, reader.gazetteer
    description = "; ".join(texts(node.get("spatialCoverageDescription")))
    given = [
        (identifier(each), text(each.get("label"))) if isinstance(each, dict) else _bare_place(text(each))
        for each in listed(node.get("spatialCoverage"))
    ]
    places = [listed_place(gazetteer, uri, label, alone=len(given) == 1) for uri, label in given if uri or label]
    # The CSV export writes the description, if there is one, as the first of the places.
    if definition.summary and places and not description and not given[0][0] and _is_worded(places[0], gazetteer):
        description = places.pop(0).label
    found = with_description(gazetteer, places, description)
    for place in places or found:
        reader.count("place", place.label, place.id is not None or is_everywhere(place.label))
    return description, found


def _is_worded(place: PlaceRef, gazetteer: Gazetteer) -> bool:
    return not is_area(gazetteer, place) or any(mark in place.label for mark in (",", ";", " and "))


def _bare_place(value: str) -> tuple[str, str]:
    return (value, "") if "://" in value else ("", value)


def _relations(node: Json, reader: Reader) -> Iterator[Relation]:
    own = global_id(identifier(node))
    for key, kind in LINKS.items():
        for target in filter(None, map(identifier, listed(node.get(key)))):
            is_local = "/.well-known/genid/" in target and not global_id(target)
            if (found := reader.id_of(target) if is_local else linked_id(target, reader.id_of)) != own:
                yield Relation(kind, found)
    if twin := bundled_with_heading(identifier(node.get("url"))):
        yield Relation("same_as", twin)


def _sources(source: object) -> list[Json]:
    """A source and those that it is part of."""
    chain: list[Json] = []
    while source and len(chain) < _MOST_NESTED_SOURCES:
        chain.append(source if isinstance(source, dict) else {"id" if "://" in text(source) else "citation": source})
        source = chain[-1].get("partOf")
    return chain


def _first(sources: list[Json], *keys: str) -> str:
    return next((value for source in sources for key in keys if (value := text(source.get(key)))), "")


def _authority(definition: Definition) -> Authority | None:
    own = identifier(definition.authority) or definition.authority_key
    sources = _sources(definition.authority.get("source"))
    title = _first(sources, "title") or _first(sources, "citation")
    if not own and not title:
        return None
    people = (listed(source.get(key)) for key in ("creators", "contributors") for source in sources)
    creators = tuple(
        filter(None, (text(table(each).get("name")) or text(each) for each in next(filter(None, people), [])))
    )
    return Authority(
        period_uri(own) if ark_of(own) else short_name(own) or title,
        title or short_name(own),
        creators,
        _first(sources, "yearPublished"),
        _first(sources, "url", "id", "@id"),
        _first([*_sources(definition.period.get("source")), *sources], "locator"),
    )


def _citations(definition: Definition) -> Iterator[str]:
    sources = (*_sources(definition.authority.get("source")), *_sources(definition.period.get("source")))
    yield from dict.fromkeys(citation for source in sources for citation in texts(source.get("citation")))
    yield from filter(None, map(identifier, listed(definition.period.get("url"))))
