"""The explorer's two-sided bars: for each subject, the feet inside the selection and those outside it."""

from collections.abc import Sequence
from statistics import median_high

from msgspec import Struct

from chronotope.collections.overview import Tag

_MOST_TIMES_THE_MEDIAN = 5
"""A longer bar is drawn broken, so that one very large subject does not flatten the others."""
_MOST_APART = 3
"""The two sides share a scale unless their ceilings differ by more than this factor."""
_THINNEST = 0.7


class Side(Struct, frozen=True):
    width: float
    broken: bool


class SubjectBar(Struct, frozen=True):
    tag: Tag
    overlap: Side
    rest: Side
    sparkline: str
    """The points of a polygon in a box of 100 by 20."""


class SubjectBars(Struct, frozen=True):
    bars: list[SubjectBar]
    one_scale: bool

    @property
    def any_broken(self) -> bool:
        return any(bar.overlap.broken or bar.rest.broken for bar in self.bars)


def subject_bars(tags: Sequence[Tag], decades: range) -> SubjectBars:
    left = _ceiling([tag.overlap.millifeet for tag in tags])
    right = _ceiling([tag.rest.millifeet for tag in tags])
    one_scale = not (left and right) or max(left, right) <= _MOST_APART * min(left, right)
    if one_scale:
        left = right = max(left, right)
    bars = [
        SubjectBar(tag, _side(tag.overlap.millifeet, left), _side(tag.rest.millifeet, right), _sparkline(tag, decades))
        for tag in tags
    ]
    return SubjectBars(bars, one_scale)


def _ceiling(amounts: Sequence[int]) -> float:
    sized = sorted(amount for amount in amounts if amount)
    if len(sized) < 2:
        return sum(sized)
    limit = _MOST_TIMES_THE_MEDIAN * median_high(sized[:-1])
    whole = max(amount for amount in sized if amount <= limit)
    return whole if whole == sized[-1] else whole * 1.2


def _side(amount: int, ceiling: float) -> Side:
    return Side(round(min(max(amount / ceiling * 100, _THINNEST), 100), 1) if amount else 0, amount > ceiling)


def _sparkline(tag: Tag, decades: range) -> str:
    amounts = {bar.start_year: bar.amount for bar in tag.decades or () if bar.start_year in decades}
    if not (most := max(amounts.values(), default=0)):
        return ""
    points, level = ["0,20"], 20.0
    for index, decade in enumerate((*decades, None)):
        height = 20.0 if decade is None else round(20 - 19 * amounts.get(decade, 0) / most, 1)
        if height != level:
            x = round(index / len(decades) * 100, 1)
            points += [f"{x},{level}", f"{x},{height}"]
            level = height
    return " ".join(points)
