"""Spreadsheets of records: CSV, TSV and xlsx, with one record a row."""

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import BinaryIO

import msgspec

from chronotope.errors import InputError
from chronotope.formats import period_table
from chronotope.formats.describing import describe
from chronotope.formats.reader import Chunk, Damage, Interpreter, Notice, Parsed, Piece
from chronotope.formats.rows import Row, head_columns, is_spreadsheet, read_rows
from chronotope.formats.statements import Statements, chosen_fields
from chronotope.formats.table_columns import usual_field
from chronotope.item import Original
from chronotope.text import fold

FORMAT = "table"

_Cells = list[tuple[str, str]]
_Options = tuple[tuple[str, str], ...]
_MOST_NAMED = 30
_TOTALS = ("total", "totals", "grand total", "sum", "summe")
_DATE_FIELDS = ("date", "date_start", "date_end")
_SPOILT_DATES = {
    re.compile(r"\d\d?[-/.](?:\d\d?|[A-Za-z]{3})[-/.]\d\d|[A-Za-z]{3}-\d\d"): "does not say its century",
    re.compile(r"[1-5]\d{4}(?:\.\d+)?"): "looks like a spreadsheet's count of days",
}
"""What spreadsheet programs make of dates. Neither can be read back without a guess."""


def sniff(head: bytes, name: str) -> bool:
    return is_spreadsheet(head, name) or sum(map(_is_usual, head_columns(head, _is_usual))) > 1


def split(stream: BinaryIO, options: Mapping[str, str]) -> Iterator[Piece]:
    mapped = {fold(key.removeprefix("map:")) for key in options if key.startswith("map:")}
    kept, header = dict(options), None
    unmet = dict(_SPOILT_DATES)

    def known(column: str) -> bool:
        return _is_usual(column) or fold(column) in mapped or period_table.known(column)

    for piece in period_table.set_aside(read_rows(stream, known), options):
        if not isinstance(piece, Row):
            yield piece
        else:
            fields = _fields(piece.columns, tuple(kept.items()))
            if piece.columns != header:
                header = piece.columns
                yield from _remarks(header, fields, options)
            cells = [(column, value) for column, value in piece.filled() if fields[column] != "ignore"]
            yield from _spoilt_dates(piece, fields, unmet)
            if _is_aside(piece, fields):
                yield Damage(piece.position, "it has no title, and looks like a total, units or a remark", foreign=True)
            else:
                yield Chunk(Original(FORMAT, msgspec.json.encode(cells), kept), piece.position)


def parse(original: Original, interpreter: Interpreter) -> Parsed:
    cells = msgspec.json.decode(original.data, type=_Cells)
    fields = _fields(tuple(column for column, _ in cells), tuple(original.options.items()))
    said = Statements()
    for column, value in cells:
        said.add(fields[column] or "note", value if fields[column] else f"{column}: {value}")
    return Parsed(describe(said, interpreter))


def _spoilt_dates(row: Row, fields: Mapping[str, str], unmet: dict[re.Pattern[str], str]) -> Iterator[Notice]:
    """One warning a file for each way in which dates were spoilt. It is then taken out of `unmet`."""
    for column, value in row.filled():
        if fields[column] in _DATE_FIELDS and (shape := next((each for each in unmet if each.fullmatch(value)), None)):
            yield Notice(
                f"dates like {value!r} in {row.position} are not read: it {unmet.pop(shape)}; "
                f"format the column {column!r} as YYYY-MM-DD and save the sheet again"
            )


def _is_aside(row: Row, fields: Mapping[str, str]) -> bool:
    filled = row.filled()
    if "title" not in fields.values() or any(fields[column] == "title" for column, _ in filled):
        return False
    is_remark = len(filled) == 1 and len(fields) > 2 and bool(row.values[0])
    is_units = all(value[0] + value[-1] in ("()", "[]", "--") for _, value in filled)
    return is_remark or is_units or fold(filled[0][1]) in _TOTALS


def _is_usual(column: str) -> bool:
    return bool(usual_field(column))


@lru_cache(256)
def _fields(columns: tuple[str, ...], options: _Options) -> dict[str, str]:
    """Each column's field, or "" if it has none. A column mapped to the title or id displaces the usual one."""
    chosen = {fold(column): field for column, field in chosen_fields(dict(options)).items()}
    fields = {column: chosen.get(fold(column)) or usual_field(column) for column in columns}
    for field, lesser in (("id", "identifier"), ("title", "alternative")):
        rivals = [column for column in fields if fields[column] == field]
        best = max(rivals, key=lambda column: (fold(column) in chosen, field in fold(column)), default=None)
        fields |= {column: lesser for column in rivals if column != best}
    return fields


def _remarks(columns: tuple[str, ...], fields: Mapping[str, str], options: Mapping[str, str]) -> Iterator[Notice]:
    unknown = [column for column, field in fields.items() if not field]
    names = ", ".join(unknown[:_MOST_NAMED]) + (", ..." if len(unknown) > _MOST_NAMED else "")
    if len(unknown) == len(fields):
        raise InputError(f"none of its columns is known ({names}); name them with `--map COLUMN=FIELD`")
    for column in chosen_fields(options):
        if fold(column) not in map(fold, columns):
            yield Notice(f"--map names the column {column!r}, which is not in the header")
    if "title" not in fields.values():
        yield Notice("no column holds titles; name one with `--map COLUMN=title`")
    if unknown:
        yield Notice(f"these columns are kept as notes, unless `--map COLUMN=FIELD` says what they hold: {names}")
