"""The written tables: regions, polities, features, added names, abbreviations and codes."""

from collections.abc import Iterator
from pathlib import Path

from builders.gazetteer.draft import Draft, Entry
from chronotope.places.database import OWN_NAME, Scheme
from chronotope.places.names import code_key, name_key
from chronotope.places.place import PlaceKind
from chronotope.text import words

TABLES = Path(__file__).parent / "tables"
ID_PREFIX = "ct:"
WEIGHTS: dict[PlaceKind, int] = {"region": 690, "historical": 640, "feature": 560}


def rows(name: str, width: int) -> Iterator[list[str]]:
    for line in (TABLES / name).read_text("utf-8").splitlines():
        if line.strip() and not line.startswith("#"):
            cells = [cell.strip() for cell in line.split("|")]
            yield cells + [""] * (width - len(cells))


def _items(cell: str) -> list[str]:
    return [item.strip() for item in cell.split(";") if item.strip()]


def read(draft: Draft) -> None:
    regions = [(_add(draft, "region", row[0]), row) for row in rows("regions.txt", 4)]
    polities = [(_add(draft, "historical", row[0]), row) for row in rows("polities.txt", 5)]
    features = [(_add(draft, "feature", row[0]), row) for row in rows("features.txt", 4)]
    _gather_london(draft)
    # First, since the first place given for an adjective is its likeliest.
    later = _amend(draft)
    members: dict[Entry, list[Entry]] = {}
    for entry, (_, parts, adjectives, within) in regions:
        members[entry] = draft.resolve(parts.removeprefix("~"))
        if parts.startswith("~"):
            entry.approximated_by = members[entry]
        else:
            for member in members[entry]:
                member.parents.append(entry)
        entry.parents[:0] = draft.resolve(within)
        _adjectives(draft, entry, adjectives)
    for entry, (_, years, parts, adjectives, within) in polities:
        start, end = years.split("..")
        entry.years = int(start), int(end)
        members[entry] = entry.approximated_by = draft.resolve(parts)
        entry.parents[:0] = draft.resolve(within)
        _adjectives(draft, entry, adjectives)
    for entry, (_, within, point, adjectives) in features:
        entry.parents = draft.resolve(within)
        entry.lat, entry.lon = map(float, point.split())
        _adjectives(draft, entry, adjectives)
    for entry, adjectives in later:
        _adjectives(draft, entry, adjectives)
    _find_parents(members)
    _link_approximations(draft)
    _codes(draft)


def _add(draft: Draft, kind: PlaceKind, cell: str) -> Entry:
    names = _items(cell)
    first = names[0].removeprefix("=")
    entry = Entry(ID_PREFIX + "-".join(words(first)), first.partition(" (")[0], kind, weight=WEIGHTS[kind])
    entry.model_labelled = True
    draft.labels[first] = draft.add(entry)
    if kind == "feature" and " " in first:
        entry.weight += 100  # The Red Sea before the province that is called after it.
    if "(" in first:
        # A name that needs its qualifier should not outweigh the living place that has it: Petra, Baden, Cumberland.
        entry.weight = 450
    _names(draft, entry, names)
    return entry


def _names(draft: Draft, entry: Entry, names: list[str]) -> None:
    for name in names:
        if name.startswith("=") or "(" in name:
            draft.code("heading", name_key(name), entry)
        draft.name(entry, [name.removeprefix("=")])


def _adjectives(draft: Draft, entry: Entry, cell: str) -> None:
    for adjective in _items(cell):
        draft.code("adjective", name_key(adjective), entry)


def _amend(draft: Draft) -> list[tuple[Entry, str]]:
    """Apply names.txt. The adjectives of cities are left for later: "Roman" is first of all the empire's."""
    later = []
    for reference, shown, names, adjectives, within in rows("names.txt", 5):
        for entry in draft.resolve(reference):
            draft.well_known.update(map(name_key, [shown or entry.name, *_items(names)]))
            if shown:
                entry.name = shown
                draft.name(entry, [shown], OWN_NAME)
            _names(draft, entry, _items(names))
            for outer in draft.resolve(within):
                entry.parents.insert(len(entry.parents) if outer.kind == "continent" else 0, outer)
            if entry.kind == "city":
                later.append((entry, adjectives))
            else:
                _adjectives(draft, entry, adjectives)
    return later


def _gather_london(draft: Draft) -> None:
    """GeoNames sets London beside its boroughs and their districts. Catalogs put them in it."""
    [london] = draft.resolve("London@GB-ENG")
    greater = london.parents[0]
    for entry in draft.entries.values():
        if entry is not london and entry.parents[:1] == [greater]:
            entry.parents[0] = london


def _find_parents(members: dict[Entry, list[Entry]]) -> None:
    """A region or polity lies in whatever holds all of its parts."""
    for _ in range(2):  # The second round sees the links between regions that the first made.
        for entry, parts in members.items():
            shared = [outer for outer in parts[0].lineage() if all(outer in part.lineage() for part in parts[1:])]
            for outer in shared:
                if entry not in outer.lineage() and outer not in entry.lineage():
                    entry.parents.append(outer)
    for entry in members:
        # The first parent is the one shown: a division or country if there is one, or else a continent.
        shown = [outer for outer in entry.lineage()[1:] if outer.kind != "region"]
        if shown:
            first = max(shown, key=lambda outer: sum(each.kind != "region" for each in outer.lineage()))
            entry.parents = [first, *(parent for parent in entry.parents if parent is not first)]


def _link_approximations(draft: Draft) -> None:
    approximate = [entry for entry in draft.entries.values() if entry.approximated_by]
    lineages = {part: set(part.lineage()) for entry in approximate for part in entry.approximated_by}
    for entry in approximate:
        parts = set(entry.approximated_by)
        for part in entry.approximated_by:
            draft.code("in", part.id, entry)
        for lesser in approximate:
            inside = all(lineages[part] & parts for part in lesser.approximated_by)
            same = parts == set(lesser.approximated_by)
            if inside and not same and _coexist(entry, lesser) and entry not in draft.codes["holds", lesser.id]:
                draft.code("holds", entry.id, lesser)
                draft.code("in", lesser.id, entry)


def _coexist(one: Entry, other: Entry) -> bool:
    return not (one.years and other.years) or (one.years[0] <= other.years[1] and other.years[0] <= one.years[1])


def _codes(draft: Draft) -> None:
    for reference, abbreviations in rows("abbreviations.txt", 2):
        for entry in draft.resolve(reference):
            for abbreviation in _items(abbreviations):
                draft.code("abbreviation", code_key(abbreviation), entry)
    schemes: tuple[Scheme, ...] = ("area", "country", "wikidata")
    for reference, *cells in rows("codes.txt", 4):
        for entry in draft.resolve(reference):
            for scheme, cell in zip(schemes, cells, strict=True):
                for code in cell.split():
                    draft.code(scheme, code, entry)
            entry.wikidata = entry.wikidata or next(iter(cells[2].split()), None)
