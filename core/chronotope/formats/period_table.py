"""Spreadsheets of periods: a local list, our own CSV export, and PeriodO's."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import BinaryIO

import msgspec

from chronotope.errors import InputError
from chronotope.formats.period_links import revised
from chronotope.formats.period_rows import COLUMNS, Cells, cells_of, link, period_of
from chronotope.formats.periodo import summary
from chronotope.formats.periodo.reading import Quiet
from chronotope.formats.reader import Chunk, Damage, Interpreter, Notice, Parsed, Piece
from chronotope.formats.rows import Row, head_columns, read_rows
from chronotope.item import Original
from chronotope.periods.bundle import bundled_period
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
    "authority_title": "authority, citation, reference, references, bibliography, defined by",
    "source": "sources",
    "uri": "url, link",
    "notes": "note, description, scope note, comment, comments, definition",
}
_FIELD_OF = {
    fold(name): field for field in COLUMNS for name in (field, *_USUAL_NAMES.get(field, "").split(", ")) if name
}
_NAMES_A_PERIOD = frozenset(_PERIOD_WORDS.split(", "))
_TITLE = re.compile(r"\b(?:title|titel|titre|titulo|unittitle)\b")
_OF_RECORDS = re.compile(rf"{_TITLE.pattern}|\b(?:creator|author|artist|publisher|object ?id|filename)\b")
_HINT = re.compile(r"\s*[(\[].*")
_WORD_START = re.compile(r"(?<=[a-z])(?=[A-Z])")
_UNITS = {"bp": "BP", "bc": "BC", "bce": "BCE", "ka": "ka", "ma": "Ma", "mya": "Ma"}
_UNIT = re.compile(rf"\b(?:{'|'.join(_UNITS)})$")
_NUMBER = re.compile(r"\d[\d,.]*")


def known(column: str) -> bool:
    return _plain(column) in _FIELD_OF or _plain(column) in summary.COLUMNS


def sniff(head: bytes, name: str) -> bool:
    """A workbook's columns cannot be seen in its first bytes, so the reader of records uses `set_aside` for those."""
    columns = head_columns(head, lambda column: known(column) or bool(_OF_RECORDS.search(_plain(column))))
    return _is_of_periods(columns, ())


def split(stream: BinaryIO, options: Mapping[str, str]) -> Iterator[Piece]:
    mapping = _mapping(options)
    if unknown := [field for _, field in mapping if field not in COLUMNS and field != "ignore"]:
        raise InputError(f"it lists periods, which have no field {unknown[0]!r}: give one of {', '.join(COLUMNS)}, "
                         "or `--format table` if it lists records")  # fmt: skip
    pieces = read_rows(stream, lambda column: known(column) or _plain(column) in dict(mapping))
    rows = []
    for piece in pieces:
        if isinstance(piece, Row):
            rows.append(piece)
        else:
            yield piece
    yield from _chunks(rows, options)


def set_aside(pieces: Iterable[Row | Damage | Notice], options: Mapping[str, str]) -> Iterator[Row | Piece]:
    """Pass on all but the rows whose columns are those of periods. They refer to each other, so they come last."""
    rows, mapping = [], _mapping(options)
    for piece in pieces:
        if isinstance(piece, Row) and _is_of_periods(piece.columns, mapping):
            rows.append(piece)
        else:
            yield piece
    yield from _chunks(rows, options)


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
    bare = (_UNIT.sub("", _plain(column)).strip() for column in columns)
    return [fields.get(_plain(column)) or fields.get(name, "") for column, name in zip(columns, bare, strict=True)]


@lru_cache(64)
def _is_of_periods(columns: tuple[str, ...], mapping: tuple[tuple[str, str], ...]) -> bool:
    fields, names = _fields(columns, mapping), [dict(mapping).get(_plain(each), _plain(each)) for each in columns]
    # A list of objects may have a name, a period and a date. It is no list of periods.
    says_period = fields.count("label") == 1 and not _NAMES_A_PERIOD.isdisjoint(names)
    telling = _TITLE if says_period else _OF_RECORDS
    if any(telling.search(name) and not field for name, field in zip(names, fields, strict=True)):
        return False
    if "label" not in fields or any(field not in COLUMNS and field != "ignore" for _, field in mapping):
        return False
    return {"start", "stop"}.issubset(fields) or (says_period and not {"start", "dates"}.isdisjoint(fields))


def _chunks(rows: Sequence[Row], options: Mapping[str, str]) -> Iterator[Chunk]:
    mapping, local = _mapping(options), []
    for row in rows:
        if summary.is_summary([_plain(column) for column in row.columns]):
            cells = {_plain(column): value for column, value in row.filled()}
            others = {column: value for column, value in row.filled() if _plain(column) not in summary.COLUMNS}
            yield Chunk(summary.definition_of_row(cells, others).original(), row.position)
        else:
            local.append((row.position, _cells(row, mapping)))
    link([cells for _, cells in local])
    kept = {key: value for key, value in options.items() if key == "day_first"}
    yield from (Chunk(Original(FORMAT, msgspec.json.encode(cells), kept), position) for position, cells in local)


def _cells(row: Row, mapping: tuple[tuple[str, str], ...]) -> Cells:
    fields = _fields(row.columns, mapping)
    if "label" not in fields:
        fields = _fields(row.columns, (("title", "label"), *mapping))
    if "label" not in fields:
        found = ", ".join(row.columns[:20])
        raise InputError(f"no column holds the periods' names (there are: {found}); name it with `--map COLUMN=label`")
    cells: Cells = {}
    for column, field, value in zip(row.columns, fields, row.values, strict=True):
        if not value or field == "ignore":
            continue
        if _NUMBER.fullmatch(value) and (unit := _unit(column)):
            value = f"{value} {unit}"
        if not field:
            field, value = "notes", f"{column}: {value}"
        elif field == "label" and field in cells:
            field = "other_names"
        cells[field] = f"{cells[field]} | {value}" if field in cells else value
    return cells


@lru_cache(4096)
def _unit(column: str) -> str:
    """That of a header such as "Start (BP)". One that names both eras, as "AD/BC" does, has none."""
    found = _UNIT.search(fold(column))
    return _UNITS[found[0]] if found and {"ad", "ce"}.isdisjoint(fold(column).split()) else ""
