"""The geologic time scale, from `geologic.txt`, with the LCSH headings that are subdivided by its units."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from chronotope.periods.period import Authority, Period, PeriodName, Relation, SourceHeading
from chronotope.periods.types import typed
from chronotope.text import words
from chronotope.time.span import Bound, Span

TABLE = Path(__file__).with_name("geologic.txt")
AUTHORITY = Authority(
    "ics", "International Chronostratigraphic Chart, v2024/12", ("International Commission on Stratigraphy",), "2024"
)
PRESENT = 1950
_TERMS = {"supereon": "eon", "subperiod": "period"}
# Where the chart counts from A.D. 2000, not from 1950.
_COUNTED_FROM_2000 = Decimal("0.0117")


class Unit(NamedTuple):
    name: str
    rank: str
    base: Decimal
    top: Decimal
    parent: str | None = None
    other_names: tuple[str, ...] = ()


# Units that the chart no longer has, but catalogs do.
_INFORMAL = (Unit("Tertiary", "period", Decimal(66), Decimal("2.58"), "Cenozoic"),)


def periods(headings: Iterable[tuple[str, str]]) -> list[Period]:
    filed: dict[str, list[SourceHeading]] = defaultdict(list)
    for identifier, text in headings:
        if "--" in text:
            filed[text.rpartition("--")[2]].append(SourceHeading(text, identifier))
    chart = list(units())
    return [_period(unit, chart, filed) for unit in (*chart, *_INFORMAL)]


def units() -> Iterator[Unit]:
    """The units of the chart, each before its parts."""
    above: list[Unit] = []
    for depth, name, rank, base, other_names in _rows():
        parent = above[depth - 1] if depth else None
        younger = above[depth] if depth < len(above) else None
        top = younger.base if younger else parent.top if parent else Decimal(0)
        above[depth:] = [Unit(name, rank, Decimal(base), top, parent.name if parent else None, other_names)]
        yield above[depth]


def _rows() -> Iterator[tuple[int, str, str, str, tuple[str, ...]]]:
    for line in TABLE.read_text("utf-8").splitlines():
        text = line.lstrip()
        depth = (len(line) - len(text)) // 2
        if text.startswith("ages: "):
            for age in text.removeprefix("ages: ").split(", "):
                name, _, base = age.rpartition(" ")
                yield depth, name, "age", base, ()
        elif not text.startswith("#"):
            name, rank, base, *others = text.split(" | ")
            yield depth, name, rank, base, tuple(others[0].split("; ")) if others else ()


def _id(name: str) -> str:
    return "geologic:" + "-".join(words(name))


def _bound(age: Decimal) -> Bound:
    present = 2000 if age <= _COUNTED_FROM_2000 else PRESENT
    return Bound.of_years(present - int(age * 1_000_000), precision="geologic")


def _period(unit: Unit, chart: list[Unit], filed: dict[str, list[SourceHeading]]) -> Period:
    start, stop = f"{unit.base} Ma", f"{unit.top} Ma" if unit.top else "present"
    headings = [each for name in (unit.name, *unit.other_names) for each in filed[name]]
    headings.sort(key=lambda each: (not each.text.startswith("Geology, Stratigraphic--"), each.text))
    relations = [Relation("part_of", _id(unit.parent))] if unit.parent else []
    for other in chart if unit in chart else ():
        if other.rank == unit.rank and other.top == unit.base:
            relations.append(Relation("predecessor", _id(other.name)))
        if other.rank == unit.rank and other.base == unit.top:
            relations.append(Relation("successor", _id(other.name)))
    return Period(
        id=_id(unit.name),
        label=unit.name,
        span=Span(f"{start} to {stop}", _bound(unit.base), _bound(unit.top) if unit.top else None),
        source="geologic",
        source_id=_id(unit.name).partition(":")[2],
        names=tuple(map(PeriodName, unit.other_names)),
        types=typed(f"geologic-{_TERMS.get(unit.rank, unit.rank)}"),
        relations=tuple(relations),
        headings=tuple(headings),
        authority=AUTHORITY,
        notes=() if unit in chart else ("No longer a unit of the chart.",),
        start_label=start,
        stop_label=stop,
        calendar="million years ago",
        ongoing=not unit.top,
        warrant=len(headings),
    )
