"""Spans and boxes as single terms, and range searches over them as regular expressions.

Tantivy has no range field. A term here is a row of fixed-width hexadecimal numbers (first day and last day; west,
east, south and north). A condition on each number is a pattern, the patterns join into one, and Tantivy runs that
automaton over its term dictionary. The answer is exact however many terms a document has.
"""

from chronotope.places.place import Box
from chronotope.search.query import SpanRelation
from chronotope.time.days import FIRST_DAY, LAST_DAY

_DIGITS = "0123456789abcdef"
_DAY_WIDTH = 11
_DEGREE_WIDTH = 8
_STEPS_A_DEGREE = 10**7


def span_term(first: int, last: int) -> str:
    return _day(first) + _day(last)


def span_pattern(relation: SpanRelation, first: int, last: int) -> str:
    """Matches the terms of the spans that stand in this relation to the days from `first` to `last`."""
    low, start, end, high = map(_day, (FIRST_DAY, first, last, LAST_DAY))
    if relation == "overlaps":
        return _between(low, end) + _between(start, high)
    if relation == "within":
        # Bounding the start on both sides lets the automaton skip most of the dictionary.
        return _between(start, end) + _between(low, end)
    return _between(low, start) + _between(end, high)


def box_term(box: Box) -> str:
    return "".join(map(_degrees, (box.west, box.east, box.south, box.north)))


def touching_pattern(box: Box) -> str:
    """Matches the terms of the boxes that touch this one, which does not cross 180°."""
    low, high = "0" * _DEGREE_WIDTH, "f" * _DEGREE_WIDTH
    west, south, east, north = map(_degrees, (box.west, box.south, box.east, box.north))
    return _between(low, east) + _between(west, high) + _between(low, north) + _between(south, high)


def inside_pattern(box: Box) -> str:
    """Matches the terms of the boxes that lie inside this one."""
    west, south, east, north = map(_degrees, (box.west, box.south, box.east, box.north))
    return _between(west, east) * 2 + _between(south, north) * 2


def _day(number: int) -> str:
    return f"{min(max(number, FIRST_DAY), LAST_DAY) - FIRST_DAY:0{_DAY_WIDTH}x}"


def _degrees(value: float) -> str:
    return f"{round((value + 180) * _STEPS_A_DEGREE):0{_DEGREE_WIDTH}x}"


def _between(low: str, high: str) -> str:
    """A pattern for the numbers from `low` to `high`, which have the same width."""
    if low == high:
        return low
    rest = len(low) - 1
    zeros, fs = "0" * rest, "f" * rest
    if low[0] == high[0]:
        return low[0] + _between(low[1:], high[1:])
    first, last = _DIGITS.index(low[0]), _DIGITS.index(high[0])
    choices = []
    if low[1:] != zeros:
        choices.append(low[0] + _between(low[1:], fs))
        first += 1
    if high[1:] != fs:
        choices.append(high[0] + _between(zeros, high[1:]))
        last -= 1
    if first <= last:
        choices.append(f"[{_DIGITS[first : last + 1]}]" + "[0-9a-f]" * rest)
    return f"({'|'.join(choices)})"
