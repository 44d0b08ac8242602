"""Amounts over time, as columns of equal width."""

from collections.abc import Sequence

from msgspec import Struct

from chronotope.search.parameters import Search
from chronotope.time.days import year_of
from chronotope_gateway.web import wording
from chronotope_gateway.web.charts.axis import Tick, round_step, tick_text

_MOST_TICKS = 7


class Column(Struct, frozen=True):
    """A missing year is an open end."""

    first: int | None
    last: int | None
    amount: float
    says: str
    """The amount in words."""
    href: str

    @property
    def label(self) -> str:
        return wording.years(self.first, self.last)

    def touches(self, first: int | None, last: int | None) -> bool:
        early = first is not None and self.last is not None and self.last < first
        late = last is not None and self.first is not None and self.first > last
        return not (early or late)


class Columns(Struct, frozen=True):
    columns: Sequence[Column]
    ticks: Sequence[Tick]
    chosen: tuple[int | None, int | None]

    @property
    def most(self) -> float:
        return max((column.amount for column in self.columns), default=0)

    def height(self, column: Column) -> float:
        """A column that is not empty is always tall enough to see."""
        return round(max(column.amount / self.most * 100, 2), 1) if column.amount else 0


def even_columns(columns: Sequence[Column], width: int, search: Search) -> Columns:
    """A chart of columns that each hold `width` years."""
    step = width * round_step(len(columns) / _MOST_TICKS)
    ticks = (
        Tick(round(index / len(columns) * 100, 2), tick_text(column.first, width))
        for index, column in enumerate(columns)
        if column.first is not None and column.first % step == 0
    )
    return Columns(columns, [tick for tick in ticks if tick.at < 92], chosen_years(search))


def chosen_years(search: Search) -> tuple[int | None, int | None]:
    return (
        year_of(search.start.earliest) if search.start else None,
        year_of(search.stop.latest) if search.stop else None,
    )
