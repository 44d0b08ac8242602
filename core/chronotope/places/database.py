"""The bundled gazetteer's file: read-only SQLite, so that opening it costs nothing."""

import os
import sqlite3
import threading
import zlib
from collections.abc import Sequence
from itertools import accumulate
from pathlib import Path
from typing import Any, Literal, NamedTuple

import msgspec

from chronotope.errors import ChronotopeError
from chronotope.places.place import Box, Place

BUNDLED = Path(__file__).parent.parent / "data" / "gazetteer.sqlite"
GEONAMES_PREFIX = "gn:"
UNITS_A_DEGREE = 10_000
OUTLINE_UNITS_A_DEGREE = 1_000

# A plain town is one short row. Any other place is whole, as JSON, in `details`.
SCHEMA = """
CREATE TABLE places (number INTEGER PRIMARY KEY, name, parent, lat, lon, weight, details);
CREATE TABLE names (key, number, grade, PRIMARY KEY (key, number)) WITHOUT ROWID;
CREATE TABLE children (parent, number, PRIMARY KEY (parent, number)) WITHOUT ROWID;
CREATE TABLE codes (scheme, code, rank, number, PRIMARY KEY (scheme, code, rank)) WITHOUT ROWID;
CREATE TABLE outlines (number INTEGER PRIMARY KEY, coarse, fine);
CREATE TABLE words (key PRIMARY KEY) WITHOUT ROWID;
"""

Scheme = Literal[
    "area", "country", "iso", "heading", "abbreviation", "postal", "adjective", "wikidata", "in", "holds", "kind"
]
"""`in` leads from a present-day place to the polities that it approximates, `holds` from a polity to lesser ones."""

OWN_NAME, OTHER_NAME, RARE_NAME = 0, 1, 2
Polygons = list[list[list[tuple[float, float]]]]

_COLUMNS = "p.number, p.name, p.parent, p.lat, p.lon, p.details"
_decode_place = msgspec.json.Decoder(Place).decode


class Candidate(NamedTuple):
    """A place that bears some name."""

    place: Place
    grade: int
    weight: int
    """About 100 times the logarithm of its population."""


def number_of(place_id: str) -> int:
    """A place's row: its GeoNames id, or a negative checksum of any other id."""
    digits = place_id.removeprefix(GEONAMES_PREFIX)
    if digits.isascii() and digits.isdigit() and len(digits) < 12:
        return int(digits)
    return -zlib.crc32(place_id.encode(errors="replace"))


def pack_polygons(polygons: Polygons) -> bytes:
    """Each ring becomes the steps between its points, which compress well."""

    def steps(ring: list[tuple[float, float]]) -> list[int]:
        flat = [round(value * OUTLINE_UNITS_A_DEGREE) for point in ring for value in point]
        return [value - before for value, before in zip(flat, [0, 0, *flat], strict=False)]

    return zlib.compress(msgspec.msgpack.encode([[steps(ring) for ring in rings] for rings in polygons]), 9)


def _unpack_polygons(packed: bytes) -> Polygons:
    def ring(steps: list[int]) -> list[tuple[float, float]]:
        points = zip(accumulate(steps[::2]), accumulate(steps[1::2]), strict=True)
        return [(lon / OUTLINE_UNITS_A_DEGREE, lat / OUTLINE_UNITS_A_DEGREE) for lon, lat in points]

    return [[ring(steps) for steps in rings] for rings in msgspec.msgpack.decode(zlib.decompress(packed))]


def _place(row: Sequence[Any]) -> Place:
    number, name, parent, lat, lon, details = row[:6]
    if details is not None:
        return _decode_place(details)
    return Place(
        id=f"{GEONAMES_PREFIX}{number}",
        name=name,
        kind="city",
        parents=(f"{GEONAMES_PREFIX}{parent}",),
        lat=lat / UNITS_A_DEGREE,
        lon=lon / UNITS_A_DEGREE,
        geonames=number,
    )


class Database:
    """Queries on the file. Each thread of each process has its own connection."""

    def __init__(self, path: Path = BUNDLED) -> None:
        self._path = path
        self._local = threading.local()

    def _rows(self, sql: str, *values: object) -> list[Any]:
        local = self._local
        try:
            if getattr(local, "pid", None) != os.getpid():
                local.connection = sqlite3.connect(f"{self._path.resolve().as_uri()}?mode=ro&immutable=1", uri=True)
                local.pid = os.getpid()
            return list(local.connection.execute(sql, values))
        except sqlite3.DatabaseError as error:
            raise ChronotopeError(f"{self._path}: the gazetteer cannot be read ({error}); reinstall it") from error

    def get(self, place_id: str) -> Place | None:
        rows = self._rows(f"SELECT {_COLUMNS} FROM places p WHERE number = ?", number_of(place_id))
        return next((place for place in map(_place, rows) if place.id == place_id), None)

    def named(self, key: str) -> list[Candidate]:
        sql = f"SELECT {_COLUMNS}, grade, weight FROM names JOIN places p USING (number) WHERE key = ?"
        return [Candidate(_place(row), *row[6:]) for row in self._rows(sql, key)]

    def starting(self, prefix: str, limit: int) -> list[Candidate]:
        sql = f"""SELECT {_COLUMNS}, min(grade) AS best, weight FROM names JOIN places p USING (number)
            WHERE key >= ? AND key < ? AND grade < {RARE_NAME}
            GROUP BY number ORDER BY weight - 300 * best DESC, number LIMIT ?"""
        return [Candidate(_place(row), *row[6:]) for row in self._rows(sql, prefix, prefix + "\U0010ffff", limit)]

    def coded(self, scheme: Scheme, code: str) -> list[Place]:
        sql = f"SELECT {_COLUMNS} FROM codes JOIN places p USING (number) WHERE scheme = ? AND code = ? ORDER BY rank"
        return [_place(row) for row in self._rows(sql, scheme, code)]

    def children(self, place_id: str) -> list[Place]:
        sql = f"""SELECT {_COLUMNS} FROM children c JOIN places p USING (number)
            WHERE c.parent = ? ORDER BY weight DESC, number"""
        return [_place(row) for row in self._rows(sql, number_of(place_id))]

    def children_near(self, place_id: str, box: Box) -> list[Place]:
        """The children that are towns in a box which does not cross 180°, and all that are not plain towns."""
        sql = f"""SELECT {_COLUMNS} FROM children c JOIN places p USING (number)
            WHERE c.parent = ? AND (details IS NOT NULL OR lon BETWEEN ? AND ? AND lat BETWEEN ? AND ?)"""
        edges = (round(edge * UNITS_A_DEGREE) for edge in (box.west, box.east, box.south, box.north))
        return [_place(row) for row in self._rows(sql, number_of(place_id), *edges)]

    def polygons(self, place_id: str, detail: Literal["coarse", "fine"]) -> Polygons | None:
        rows = self._rows(f"SELECT {detail} FROM outlines WHERE number = ?", number_of(place_id))
        return _unpack_polygons(rows[0][0]) if rows else None

    def is_word(self, key: str) -> bool:
        return bool(self._rows("SELECT 1 FROM words WHERE key = ?", key))
