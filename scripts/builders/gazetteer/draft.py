"""The gazetteer while it is being put together."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from shapely import Geometry

from chronotope.places.database import OTHER_NAME, OWN_NAME, RARE_NAME, Scheme
from chronotope.places.names import name_key
from chronotope.places.place import Box, PlaceKind

_ISO_CODES = re.compile(r"[A-Z]{2}(-[A-Z0-9]+)?( [A-Z]{2}(-[A-Z0-9]+)?)*")
_DIVISIONS_OF = re.compile(r"([A-Z]{2}): (.+)")


def weight_of(population: int) -> int:
    return round(100 * math.log10(max(population, 100)))


@dataclass(eq=False)
class Entry:
    id: str
    name: str
    kind: PlaceKind
    parents: list["Entry"] = field(default_factory=list)
    grades: dict[str, int] = field(default_factory=dict)
    """Each of its names, with how usual that is."""
    population: int = 0
    weight: int = 0
    lat: float | None = None
    lon: float | None = None
    box: Box | None = None
    outline: Geometry | None = None
    country: str = ""
    wikidata: str | None = None
    years: tuple[int, int] | None = None
    approximated_by: list["Entry"] = field(default_factory=list)
    model_labelled: bool = False
    kept: bool = True

    def lineage(self) -> list["Entry"]:
        found = [self]
        for entry in found:
            found.extend(parent for parent in entry.parents if parent not in found)
        return found

    def chain(self) -> list["Entry"]:
        """Itself, its first parent, that one's first parent, and so on."""
        return [self, *self.parents[0].chain()] if self.parents else [self]


class Draft:
    def __init__(self) -> None:
        self.entries: dict[str, Entry] = {}
        self.labels: dict[str, Entry] = {}
        """What the tables call a place: an ISO 3166 code, or the first name of a row."""
        self.codes: defaultdict[tuple[Scheme, str], list[Entry]] = defaultdict(list)
        self.named: defaultdict[str, list[Entry]] = defaultdict(list)
        self.well_known: set[str] = set()
        """Keys that are place names before all else, though LCSH has them with no qualifier."""
        self.unknown: list[str] = []

    def add(self, entry: Entry) -> Entry:
        if entry.id in self.entries:
            raise ValueError(f"two places have the id {entry.id}")
        self.entries[entry.id] = entry
        self.name(entry, [entry.name], OWN_NAME)
        return entry

    def name(self, entry: Entry, names: Iterable[str], grade: int = OTHER_NAME) -> None:
        for name in filter(None, names):
            entry.grades[name] = min(grade, entry.grades.get(name, RARE_NAME))
            self.named[name_key(name)].append(entry)

    def code(self, scheme: Scheme, code: str, entry: Entry) -> None:
        entry.kept = True
        if entry not in self.codes[scheme, code]:
            self.codes[scheme, code].append(entry)

    def of_kind(self, *kinds: PlaceKind) -> list[Entry]:
        return [entry for entry in self.entries.values() if entry.kind in kinds]

    def resolve(self, cell: str) -> list[Entry]:
        """The places in a cell of a table. Those that it cannot find are noted in `unknown`."""
        found = []
        for reference in _references(cell):
            if entry := self._one(reference):
                entry.kept = True
                found.append(entry)
            else:
                self.unknown.append(reference)
        return found

    def _one(self, reference: str) -> Entry | None:
        name, at, code = reference.partition("@")
        if not at:
            return self.labels.get(reference) or self.entries.get(reference)
        inside = [entry for entry in self.named[name_key(name)] if self.labels[code] in entry.chain()[1:]]
        return min(inside, key=lambda entry: (entry.kind != "city", -entry.population), default=None)


def _references(cell: str) -> Iterable[str]:
    for piece in filter(None, map(str.strip, cell.split(";"))):
        if divisions := _DIVISIONS_OF.fullmatch(piece):
            yield from (f"{divisions[1]}-{code}" for code in divisions[2].split())
        elif _ISO_CODES.fullmatch(piece):
            yield from piece.split()
        else:
            yield piece
