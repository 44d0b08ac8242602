"""The period directory: look periods up by id, and resolve names and queries to readings."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import TYPE_CHECKING

from msgspec.structs import replace

from chronotope.periods.period import Period
from chronotope.periods.reading import Expansion, Reading, reading_of
from chronotope.places.place import PlaceRef
from chronotope.text import fold

if TYPE_CHECKING:
    from chronotope.places.gazetteer import Gazetteer


class Directory:
    """A fixed set of periods. It is safe to share between threads."""

    def __init__(self, periods: Iterable[Period], gazetteer: "Gazetteer") -> None:
        self._periods = {period.id: period for period in periods}
        self._gazetteer = gazetteer
        self._by_name: dict[str, list[Period]] = {}
        for period in self._periods.values():
            for name in {fold(period.label), *(fold(name.text) for name in period.names)}:
                self._by_name.setdefault(name, []).append(period)

    def __iter__(self) -> Iterator[Period]:
        return iter(self._periods.values())

    def __len__(self) -> int:
        return len(self._periods)

    def get(self, period_id: str) -> Period | None:
        return self._periods.get(period_id)

    def with_periods(self, extra: Iterable[Period], gazetteer: "Gazetteer | None" = None) -> "Directory":
        return Directory([*self, *extra], gazetteer or self._gazetteer)

    def expand(self, query: str, *, authority: str | None = None, limit: int = 10) -> Expansion:
        typed = query.split()[:32]
        for size in range(len(typed), 0, -1):
            for start in range(len(typed) - size + 1):
                if found := self.candidates(" ".join(typed[start : start + size]), limit=limit):
                    rest = (*typed[:start], *typed[start + size :])
                    return Expansion(query, rest, tuple(replace(r, keywords=rest) for r in found), len(found) == 1)
        return Expansion(query, tuple(query.split()))

    def resolve(self, text: str, places: Sequence[PlaceRef] = ()) -> Period | None:
        found = self.candidates(text, limit=2)
        return found[0].period if len(found) == 1 else None

    def suggest(self, prefix: str, limit: int = 10) -> list[Period]:
        start = fold(prefix)
        return [period for name, found in self._by_name.items() if name.startswith(start) for period in found][:limit]

    def candidates(self, name: str, *, limit: int = 10) -> list[Reading]:
        return [reading_of(period) for period in self._by_name.get(fold(name), [])[:limit]]


@cache
def bundled() -> Directory:
    """The directory that ships with the package."""
    from chronotope.periods.bundle import bundled_periods
    from chronotope.places import gazetteer

    return Directory(bundled_periods(), gazetteer.bundled())
