"""Spreadsheets of periods: a local list, our own CSV export, and PeriodO's."""

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import BinaryIO

import msgspec

from chronotope.errors import InputError
from chronotope.formats.period_links import bundled_period, revised
from chronotope.formats.period_rows import COLUMNS, Cells, cells_of, period_of
from chronotope.formats.periodo import summary
from chronotope.formats.periodo.reading import Quiet
from chronotope.formats.reader import Chunk, Interpreter, Parsed, Piece
from chronotope.formats.rows import Row, head_columns, read_rows
from chronotope.item import Original
from chronotope.text import fold

FORMAT = "periods"

_PERIOD_WORDS = "period, period name, period label, name of period, era, epoch, phase, periode, periodo, epoche, epoque"
_USUAL_NAMES = {
    "id": "identifier, period id, code, key",
    "label": f"name, term, preferred name, preferred label, preflabel, nom, nombre, bezeichnung, {_PERIOD_WORDS}",
    "other_names": "names, other name, alternative names, alternative name, alternate names, alternate name, "
    "alt names, alt labels, altlabel, alternative labels, also known as, aka, aliases, synonyms, variants, "
    "variant names, use for",
    "dates": "date, years, date range, range, span, time span, timespan, datierung",
    "start": "begin, begins, beginning, from, start year, begin year, from year, year from, start date, begin date, "
    "from date, date from, first year, earliest, earliest year, earliest start, min year, debut, beginn, von, inicio",
    "start_latest": "latest start",
    "stop_earliest": "earliest stop, earliest end, end earliest",
    "stop": "end, ends, to, until, end year, stop year, to year, year to, end date, stop date, to date, date to, "
    "last year, latest, latest year, latest end, latest stop, max year, fin, ende, bis",
    "places": "place, location, locations, region, regions, country, countries, area, where, spatial coverage, "
    "spatial, coverage, geography, lieu, ort, lugar",
    "types": "type, period type, category, classification",
    "broader": "part of, parent, parent period, broader period, broader periods, broader term",
    "narrower": "parts, narrower period, narrower periods, narrower term",
    "authority_title": "citation, reference, references, bibliography, defined by",
    "source": "sources",
    "uri": "url, link",
    "notes": "note, description, scope note, comment, comments, definition",
}
_FIELD_OF = {
    fold(name): field for field in COLUMNS for name in (field, *_USUAL_NAMES.get(field, "").split(", ")) if name
}
_NAMES_A_PERIOD = frozenset(_PERIOD_WORDS.split(", "))
_OF_RECORDS = re.compile(
    r"\b(?:title|titel|titre|titulo|unittitle|creator|author|artist|publisher|object ?id|filename)\b"
)
_HINT = re.compile(r"\s*[(\[].*")
_WORD_START = re.compile(r"(?<=[a-z])(?=[A-Z])")
_BEFORE_PRESENT = re.compile(r"\b(?:bp|bc|bce)$")


def known(column: str) -> bool:
    return _plain(column) in _FIELD_OF or _plain(column) in summary.COLUMNS


def sniff(head: bytes, name: str) -> bool:
    """A workbook's columns cannot be seen in its first bytes, so the reader of records asks `chunk_of` for those."""
    columns = head_columns(head, lambda column: known(column) or bool(_OF_RECORDS.search(_plain(column))))
    return _is_of_periods(columns, ())


def split(stream: BinaryIO, options: Mapping[str, str]) -> Iterator[Piece]:
    mapping = _mapping(options)
    if unknown := [field for _, field in mapping if field not in COLUMNS and field != "ignore"]:
        raise InputError(f"it lists periods, which have no field {unknown[0]!r}: give one of {', '.join(COLUMNS)}, "
                         "or `--format table` if it lists records")  # fmt: skip
    for piece in read_rows(stream, lambda column: known(column) or _plain(column) in dict(mapping)):
        yield _chunk(piece, options) if isinstance(piece, Row) else piece


def chunk_of(row: Row, options: Mapping[str, str]) -> Chunk | None:
    """The row as a period, if its columns are those of periods."""
    return _chunk(row, options) if _is_of_periods(row.columns, _mapping(options)) else None


def parse(original: Original, interpreter: Interpreter) -> Parsed:
    cells = msgspec.json.decode(original.data, type=Cells)
    period = period_of(cells, interpreter, day_first="day_first" in original.options)
    if base := bundled_period(period.id):
        gazetteer = interpreter.gazetteer
        period = revised(base, period_of(cells_of(base), Quiet(gazetteer, base.source)), period)
    return Parsed(period)


@lru_cache(4096)
def _plain(column: str) -> str:
    """The same for `StartYear` as for `Start year (CE)`."""
    return fold(_WORD_START.sub(" ", _HINT.sub("", column) or column))


def _mapping(options: Mapping[str, str]) -> tuple[tuple[str, str], ...]:
    chosen = ((key.removeprefix("map:"), field) for key, field in options.items() if key.startswith("map:"))
    return tuple((_plain(column), _FIELD_OF.get(fold(field), field)) for column, field in chosen)


@lru_cache(64)
def _fields(columns: tuple[str, ...], mapping: tuple[tuple[str, str], ...]) -> list[str]:
    """The field of each column; empty for one that is not known."""
    fields = _FIELD_OF | dict(mapping)
    bare = (_BEFORE_PRESENT.sub("", _plain(column)).strip() for column in columns)
    return [fields.get(_plain(column)) or fields.get(name, "") for column, name in zip(columns, bare, strict=True)]


@lru_cache(64)
def _is_of_periods(columns: tuple[str, ...], mapping: tuple[tuple[str, str], ...]) -> bool:
    fields, names = _fields(columns, mapping), [dict(mapping).get(_plain(each), _plain(each)) for each in columns]
    if any(_OF_RECORDS.search(name) and not field for name, field in zip(names, fields, strict=True)):
        return False
    if "label" not in fields or any(field not in COLUMNS and field != "ignore" for _, field in mapping):
        return False
    # A list of objects may have a name, a period and a date. It is no list of periods.
    says_period = fields.count("label") == 1 and not _NAMES_A_PERIOD.isdisjoint(names)
    return {"start", "stop"}.issubset(fields) or (says_period and not {"start", "dates"}.isdisjoint(fields))


def _chunk(row: Row, options: Mapping[str, str]) -> Chunk:
    if summary.is_summary([_plain(column) for column in row.columns]):
        cells = {_plain(column): value for column, value in row.filled()}
        others = {column: value for column, value in row.filled() if _plain(column) not in summary.COLUMNS}
        return Chunk(summary.definition_of_row(cells, others).original(), row.position)
    fields = _fields(row.columns, _mapping(options))
    if "label" not in fields:
        found = ", ".join(row.columns[:20])
        raise InputError(f"no column holds the periods' names (there are: {found}); name it with `--map COLUMN=label`")
    named: Cells = {}
    for column, field, value in zip(row.columns, fields, row.values, strict=True):
        if value and field != "ignore":
            _add(named, column, field, value)
    kept = {key: value for key, value in options.items() if key == "day_first"}
    return Chunk(Original(FORMAT, msgspec.json.encode(named), kept), row.position)


def _add(cells: Cells, column: str, field: str, value: str) -> None:
    era = _BEFORE_PRESENT.search(fold(column))
    if era and not re.search(r"\b(?:ad|ce)\b", fold(column)) and value.replace(",", "").isdecimal():
        value = f"{value} {era[0].upper()}"  # the header has the unit, as in "Start (BP)"
    if not field:
        field, value = "notes", f"{column}: {value}"
    elif field == "label" and field in cells:
        field = "other_names"
    cells[field] = f"{cells[field]} | {value}" if field in cells else value
