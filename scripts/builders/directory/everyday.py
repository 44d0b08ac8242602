"""The model-labelled table of everyday names, laid over the periods of LCSH.

The table is the text files in `everyday/`. A line in brackets gives the places, and perhaps the type, of the rows
below it; with no type, each row is typed by its first name. A row has up to five columns:

    [Japan: era]
    prominence, 1 to 4 | names | years | places, if not those above | LCSH headings that catalogs file it under

Lists are parted by semicolons. `@ja` after a name gives its language, and the place `world` means no place.
A row that agrees with an LCSH period in name, place and years adds its names to that period, which keeps its own
dates. Any other row becomes a period, and borrows the headings of an LCSH period that dates the same thing otherwise.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from msgspec.structs import replace

from builders.directory.lcsh import heading_id
from chronotope.errors import InputError
from chronotope.periods.period import Authority, Period, PeriodName, Relation, SourceHeading
from chronotope.periods.types import CLASS_OF, classify, typed
from chronotope.periods.vocabulary import is_year, key_of, name_words, without_elisions
from chronotope.places.gazetteer import Gazetteer
from chronotope.places.place import PlaceRef
from chronotope.text import words
from chronotope.time.dates import read_dates
from chronotope.time.span import Span

SOURCE = "everyday"
TABLE = Path(__file__).with_suffix("")
AUTHORITY = Authority(SOURCE, "Chronotope's table of everyday period names (model-labelled)")

_YEARS_OF_SLACK = 2
_LEAST_OVERLAP = 0.5
_DATED_ASPECTS = ("History", "Politics and government", "Foreign relations")


class Row(NamedTuple):
    prominence: int
    names: tuple[PeriodName, ...]
    span: Span
    places: tuple[PlaceRef, ...]
    term: str
    headings: tuple[str, ...]


def apply(periods: list[Period], gazetteer: Gazetteer, table: Path = TABLE) -> list[Period]:
    """The periods with the table's names added, followed by the table's own periods."""
    rows = [row for path in sorted(table.glob("*.txt")) for row in read_rows(path, gazetteer)]
    dated = [(period, period.span, _key(period.label)) for period in periods if period.span and period.source == "lcsh"]
    by_id = {period.id: period for period in periods}
    claims: dict[str, tuple[float, int]] = {}
    relatives: list[list[Period]] = []
    for number, row in enumerate(rows):
        keys = [_key(name.text) for name in row.names]
        near = [(period, span, key) for period, span, key in dated if span.overlaps(row.span)]
        alike = [
            (period, span)
            for period, span, key in near
            if key and any(key <= each for each in keys) and _same_place(row, period, gazetteer)
        ]
        filed = [(period, span) for period, span, _ in near if any(h.text in row.headings for h in period.headings)]
        relatives.append([period for period, span in alike if _overlap(span, row.span) >= _LEAST_OVERLAP])
        # Two years are much to a war of four.
        close = [
            (period, span)
            for period, span in alike
            if _apart(span, row.span) < _YEARS_OF_SLACK or _overlap(span, row.span) > _LEAST_OVERLAP
        ]
        same = [(_apart(span, row.span), period) for period, span in close]
        same += [(0.5, period) for period, span in filed if _apart(span, row.span) == 0]
        same += [(0, period) for period, _ in alike if _only_names_its_start(period, row)]
        if same:
            apart, period = min(same, key=lambda each: (each[0], -each[1].warrant, each[1].id))
            if apart <= _YEARS_OF_SLACK:
                claims[period.id] = min(claims.get(period.id, (apart, number)), (apart, number))
        relatives[-1] += [period for period, _ in filed if period not in relatives[-1]]
    for period_id, (_, number) in claims.items():
        by_id[period_id] = _named(by_id[period_id], rows[number], gazetteer)
    merged = {number for _, number in claims.values()}
    own = [(row, relatives[number]) for number, row in enumerate(rows) if number not in merged]
    ids = _ids([row for row, _ in own])
    return [*by_id.values(), *(_period(each, *pair) for each, pair in zip(ids, own, strict=True))]


def read_rows(path: Path, gazetteer: Gazetteer) -> Iterator[Row]:
    section = term = ""
    for number, line in enumerate(path.read_text("utf-8").splitlines(), 1):
        if line.startswith("["):
            section, _, term = line.strip("[]").partition(": ")
        elif line.strip() and not line.startswith("#"):
            try:
                yield _row(line, section, term, gazetteer)
            except (ValueError, KeyError) as error:
                raise InputError(f"{path.name}, line {number}: {error}") from error


def _row(line: str, section: str, term: str, gazetteer: Gazetteer) -> Row:
    columns = [column.strip() for column in line.split("|")]
    prominence, named, years, places, headings = columns + [""] * (5 - len(columns))
    spans = read_dates(years)
    if len(spans) != 1:
        raise ValueError(f"{years!r} is not one span of years")
    pairs = (each.partition("@") for each in _listed(named))
    names = tuple(PeriodName(text, language, source=SOURCE, model_labelled=True) for text, _, language in pairs)
    found = tuple(gazetteer.heading([name]) for name in _listed(places or section) if name != "world")
    return Row(int(prominence), names, spans[0], found, term or _term(names[0].text), _listed(headings))


def _listed(text: str) -> tuple[str, ...]:
    return tuple(each.strip() for each in text.split(";") if each.strip())


def _term(name: str) -> str:
    term = classify(name)
    if term == "event":
        term = classify(name.removesuffix("s"))
    # In this table "decade", "year" and "game" name eras, not commemorations or contests.
    return "era" if term in ("event", "commemoration", "contest") else term


def _only_names_its_start(period: Period, row: Row) -> bool:
    """LCSH gives the `War of 1812` no dates, and the year in its name is only its first."""
    year, span = row.span.start_year, period.span
    named = period.label == row.names[0].text and period.label.endswith(f" of {year}")
    return named and span is not None and span.end_year == year != row.span.end_year


def _key(name: str) -> frozenset[str]:
    return frozenset(key_of(name_words(name)))


def _apart(one: Span, other: Span) -> float:
    """The years between the ends that differ most."""
    return round(max(abs(one.first_day - other.first_day), abs(one.last_day - other.last_day)) / 365.25)


def _overlap(one: Span, other: Span) -> float:
    shared = min(one.last_day, other.last_day) - max(one.first_day, other.first_day) + 1
    return shared / (max(one.last_day, other.last_day) - min(one.first_day, other.first_day) + 1)


def _same_place(row: Row, period: Period, gazetteer: Gazetteer) -> bool:
    if not row.places or not period.places:
        # With no place to go by, the whole name has to agree.
        keys = {_key(name.text) for name in row.names}
        return _key(period.label) in keys or not (row.places or period.places)
    if any(ours.id == theirs.id for ours in row.places for theirs in period.places[:1]):
        return True
    key, theirs = _key(period.label), period.places[0]
    # A year makes no name distinctive: many countries had a Revolution of 1848.
    distinctive = sum(not is_year(word) for word in key) > 1 and key == _key(row.names[0].text)
    return distinctive and any(
        _holds(ours, theirs, gazetteer) or _holds(theirs, ours, gazetteer) for ours in row.places
    )


def _holds(outer: PlaceRef, inner: PlaceRef, gazetteer: Gazetteer) -> bool:
    return bool(outer.id and inner.id and outer.id in gazetteer.lineage(inner.id))


def _named(period: Period, row: Row, gazetteer: Gazetteer) -> Period:
    """An LCSH period with a row's names, and with its places and headings where LCSH has none such."""
    kept = period.places
    if row.places and "places" in period.model_labelled_facts:
        kept = ()  # Both lists are a model's, and the row's is the one meant for searching.
    elif row.places and any(had.id == row.places[0].id for had in kept):
        # "Indians of North America--History--Civil War" does not make it a war of the whole continent.
        wider = set(gazetteer.lineage(row.places[0].id or "")[1:]) - {place.id for place in row.places}
        kept = tuple(sorted((had for had in kept if had.id not in wider), key=lambda had: had.id != row.places[0].id))
    added = tuple(
        place
        for place in row.places
        if not any(_holds(place, had, gazetteer) or _holds(had, place, gazetteer) for had in kept)
    )
    if len(kept) == 1 and CLASS_OF[row.term] == "disaster" and row.places and not added:
        # LCSH puts the San Francisco earthquake in California.
        inner = [place for place in row.places[:1] if place.id != kept[0].id and _holds(kept[0], place, gazetteer)]
        kept = (*inner, *kept)
    texts = {name.text for name in row.names}
    facts = (*period.model_labelled_facts, *(["places"] if set(kept + added) - set(period.places) else []))
    if _only_names_its_start(period, row):
        period, facts = replace(period, span=row.span), (*facts, "dates")
    return replace(
        period,
        names=(*row.names, *(name for name in period.names if name.text not in texts)),
        places=kept + added,
        headings=_headings(row, period.headings),
        prominence=row.prominence,
        model_labelled_facts=tuple(dict.fromkeys(facts)),
    )


def _headings(row: Row, known: Sequence[SourceHeading]) -> tuple[SourceHeading, ...]:
    """Those already known, those that the row lists, and LCSH's headings for just its years at its place."""
    years = f"{row.span.start_year}-{row.span.end_year or ''}"
    dated = (f"{place.label}--{aspect}--{years}" for place in row.places[:1] for aspect in _DATED_ASPECTS)
    found = {heading.text: heading for heading in known}
    for text in (*row.headings, *filter(heading_id, dated)):
        found.setdefault(text, SourceHeading(text, heading_id(text)))
    return tuple(found.values())


def _ids(rows: Sequence[Row]) -> list[str]:
    """Each row's first name as a slug; where rows share one, with the first place after it."""
    slugs = ["-".join(words(without_elisions(row.names[0].text))) for row in rows]
    shared = {slug for slug, count in Counter(slugs).items() if count > 1}
    ids = [
        "-".join([f"{SOURCE}:{slug}", *(name_words(row.places[0].label) if slug in shared and row.places else [])])
        for slug, row in zip(slugs, rows, strict=True)
    ]
    if repeated := [each for each, count in Counter(ids).items() if count > 1]:
        raise InputError(f"the everyday table has two rows for {', '.join(repeated)}")
    return ids


def _period(period_id: str, row: Row, relatives: Sequence[Period]) -> Period:
    first, *others = row.names
    borrowed = [heading for relative in relatives for heading in relative.headings]
    return Period(
        period_id,
        first.text,
        row.span,
        SOURCE,
        source_id=period_id.partition(":")[2],
        names=row.names if first.language else tuple(others),
        places=row.places,
        types=typed(row.term),
        relations=tuple(Relation("related", relative.id) for relative in relatives),
        headings=_headings(row, borrowed),
        authority=AUTHORITY,
        ongoing=row.span.stop is None,
        model_labelled=True,
        prominence=row.prominence,
    )
