"""A span: a closed interval of days, with the wording that it was read from."""

from collections.abc import Iterable
from typing import Literal, Self

from msgspec import Struct

from chronotope.time.days import FIRST_DAY, LAST_DAY, calendar_day, day_number, iso_year, last_day_of_year, year_of

Precision = Literal["day", "month", "year", "decade", "century", "millennium", "geologic"]
YEAR_PRECISIONS: tuple[Precision, ...] = ("year", "decade", "century", "millennium")
"""By how many of a year's last digits are unknown."""
Interval = tuple[int, int]


class Bound(Struct, frozen=True, array_like=True):
    """One end of a span: it falls on some day from `earliest` to `latest`."""

    earliest: int
    latest: int
    precision: Precision = "year"

    @classmethod
    def of_years(cls, earliest: int, latest: int | None = None, precision: Precision = "year") -> Self:
        return cls(day_number(earliest), last_day_of_year(earliest if latest is None else latest), precision)


class Span(Struct, frozen=True, array_like=True):
    """The days from `start.earliest` to `stop.latest`. A missing bound is open or unknown."""

    label: str
    start: Bound | None
    stop: Bound | None
    approximate: bool = False
    uncertain: bool = False

    @classmethod
    def of_years(cls, start: int | None, end: int | None, label: str = "", *, approximate: bool = False) -> Self:
        """A span of whole astronomical years."""
        first, last = (None if year is None else Bound.of_years(year) for year in (start, end))
        return cls(label, first, last, approximate)

    @property
    def first_day(self) -> int:
        return FIRST_DAY if self.start is None else self.start.earliest

    @property
    def last_day(self) -> int:
        return LAST_DAY if self.stop is None else self.stop.latest

    @property
    def start_year(self) -> int | None:
        return None if self.start is None else year_of(self.start.earliest)

    @property
    def end_year(self) -> int | None:
        return None if self.stop is None else year_of(self.stop.latest)

    @property
    def begin(self) -> str | None:
        """The start in EDTF, at the source's precision."""
        return None if self.start is None else _edtf(self.start.earliest, self.start.precision)

    @property
    def end(self) -> str | None:
        """The end in EDTF, at the source's precision."""
        return None if self.stop is None else _edtf(self.stop.latest, self.stop.precision)

    def overlaps(self, other: "Span") -> bool:
        return self.first_day <= other.last_day and other.first_day <= self.last_day


def _edtf(number: int, precision: Precision) -> str:
    year, month, day = calendar_day(number)
    if abs(year) > 9999:
        return f"Y{year}"
    text = iso_year(year)
    if precision == "day":
        return f"{text}-{month:02d}-{day:02d}"
    return f"{text}-{month:02d}" if precision == "month" else text


def merge(intervals: Iterable[Interval]) -> list[Interval]:
    """Sort closed intervals and join those that overlap or touch. Gaps are kept."""
    merged: list[Interval] = []
    for first, last in sorted(intervals):
        if merged and first <= merged[-1][1] + 1:
            merged[-1] = (merged[-1][0], max(last, merged[-1][1]))
        else:
            merged.append((first, last))
    return merged
