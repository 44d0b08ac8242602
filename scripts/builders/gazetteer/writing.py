"""Writing the draft as the file that `chronotope.places.database` reads. The same draft gives the same rows."""

import math
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path

import msgspec
import shapely
from shapely import Geometry

from builders.gazetteer.draft import Draft, Entry
from chronotope.places.database import GEONAMES_PREFIX, RARE_NAME, SCHEMA, UNITS_A_DEGREE, number_of, pack_polygons
from chronotope.places.names import name_key
from chronotope.places.place import Place

MAX_NAMES_SHOWN = {"division": 6, "city": 6}
FINE_TOLERANCE = 0.015
"""Degrees: about a mile."""


def write(draft: Draft, topics: set[str], path: Path) -> None:
    kept = {holder for entry in draft.entries.values() if entry.kept for holder in entry.lineage()}
    entries = sorted(kept, key=lambda entry: number_of(entry.id))
    for entry in entries:
        if entry.kind not in ("city", "division"):
            draft.code("kind", entry.kind if entry.kind in ("country", "continent") else "other", entry)
        if entry.kind == "continent":
            draft.code("kind", "other", entry)
    names = sorted(row for entry in entries for row in _names(entry))
    tables: dict[str, Sequence[tuple[object, ...]]] = {
        "places": [_row(entry) for entry in entries],
        "names": names,
        "children": sorted({(number_of(p.id), number_of(entry.id)) for entry in entries for p in entry.parents}),
        "codes": sorted(
            (*key, rank, number_of(e.id)) for key, each in draft.codes.items() for rank, e in enumerate(each)
        ),
        "outlines": [_outlines(entry, entry.outline) for entry in entries if entry.outline is not None],
        "words": [
            (key,) for key in sorted(topics & ({key for key, _, _ in names} | {code for _, code in draft.codes}))
        ],
    }
    scratch = path.with_suffix(".new")
    scratch.unlink(missing_ok=True)
    with closing(sqlite3.connect(scratch, isolation_level=None)) as database:
        database.executescript(f"PRAGMA journal_mode = OFF; {SCHEMA} BEGIN;")
        for table, rows in tables.items():
            if rows:
                database.executemany(f"INSERT INTO {table} VALUES ({', '.join('?' * len(rows[0]))})", rows)
        database.commit()
        database.execute("VACUUM")
    scratch.replace(path)


def _names(entry: Entry) -> Iterator[tuple[str, int, int]]:
    grades: dict[str, int] = {}
    for name, grade in entry.grades.items():
        if key := name_key(name):
            grades[key] = min(grade, grades.get(key, grade))
    return ((key, number_of(entry.id), grade) for key, grade in grades.items())


def _row(entry: Entry) -> tuple[object, ...]:
    number = number_of(entry.id)
    usual = (name for name, grade in entry.grades.items() if grade != RARE_NAME and not name.islower())
    names = tuple(name for name in usual if name != entry.name)[: MAX_NAMES_SHOWN.get(entry.kind)]
    plain = entry.kind == "city" and len(entry.parents) == 1 and not (names or entry.box or entry.wikidata)
    if plain and entry.lat is not None and entry.lon is not None:
        point = round(entry.lat * UNITS_A_DEGREE), round(entry.lon * UNITS_A_DEGREE)
        return number, entry.name, number_of(entry.parents[0].id), *point, entry.weight, None
    place = Place(
        id=entry.id,
        name=entry.name,
        kind=entry.kind,
        parents=tuple(dict.fromkeys(parent.id for parent in entry.parents)),
        names=names,
        lat=None if entry.lat is None else round(entry.lat, 4),
        lon=None if entry.lon is None else round(entry.lon, 4),
        box=entry.box,
        geonames=number if entry.id.startswith(GEONAMES_PREFIX) else None,
        wikidata=entry.wikidata,
        years=entry.years,
        approximated_by=tuple(part.id for part in entry.approximated_by),
        model_labelled=entry.model_labelled,
    )
    return number, None, None, None, None, entry.weight, msgspec.json.encode(place)


def _outlines(entry: Entry, outline: Geometry) -> tuple[int, bytes, bytes]:
    size = math.sqrt(shapely.area(outline))
    coarse = _packed(outline, min(0.25, size / 25), smallest=min(0.3, size**2 / 50))
    return number_of(entry.id), coarse, _packed(outline, min(FINE_TOLERANCE, size / 30), smallest=0)


def _packed(outline: Geometry, tolerance: float, smallest: float) -> bytes:
    polygons = [each for each in shapely.get_parts(outline).tolist() if each.geom_type == "Polygon"]
    largest = max(each.area for each in polygons)
    wanted = shapely.MultiPolygon([each for each in polygons if each.area >= min(smallest, largest)])
    simple = shapely.get_parts(shapely.orient_polygons(shapely.simplify(wanted, tolerance))).tolist()
    return pack_polygons([[list(ring.coords) for ring in (each.exterior, *each.interiors)] for each in simple])
