"""The rows of a spreadsheet, saved as CSV, TSV or xlsx, however it was encoded, separated or titled."""

import csv
import io
import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import BinaryIO

from msgspec import Struct

from chronotope.errors import InputError
from chronotope.formats.decoding import head_text, rejoined, text_lines
from chronotope.formats.limits import MEGABYTE, megabytes
from chronotope.formats.reader import Damage, Notice

SEPARATORS = ",;\t|"
MAX_CELL_CHARACTERS = MEGABYTE
MAX_COLUMNS = 2000
ROWS_BEFORE_HEADER = 30
"""How far down a header is looked for."""

Known = Callable[[str], bool]
"""Whether the caller recognises a column's name. The header is the row with most such cells."""

_ZIP = b"PK\x03\x04"
_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"
_EXTENSIONS = (".csv", ".tsv", ".tab", ".xlsx", ".xlsm", ".xls", ".ods")
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)
_FORMULA = re.compile(r"'*(?:\s*[=+\-@＝＋－＠]|[\t\r\n])")
# What Cyrillic, Greek or Chinese in a legacy code page becomes when it is read as Windows-1252.
_GARBLED = re.compile("[\xa1-\xff]{6,}")
_NUMBER = re.compile(r"-\d+(?:\.\d+)?", re.ASCII)


class Row(Struct, frozen=True):
    position: str
    columns: tuple[str, ...]
    """The header's cells. A name may repeat; a column with none is called "column 7"."""
    values: tuple[str, ...]
    """One for each column, trimmed."""

    def filled(self) -> list[tuple[str, str]]:
        return [(column, value) for column, value in zip(self.columns, self.values, strict=True) if value]


def is_spreadsheet(head: bytes, name: str) -> bool:
    """Whether a file's name or its first bytes say that it is one."""
    return name.lower().endswith(_EXTENSIONS) or (head.startswith(_ZIP) and b"xl/" in head)


def head_columns(head: bytes, known: Known) -> tuple[str, ...]:
    """The header in the start of a text file, for telling its format. Empty for a workbook."""
    text = "" if head.startswith((_ZIP, _OLD_WORKBOOK)) else head_text(head)
    lines = list(islice(filter(str.strip, io.StringIO(text, newline="")), ROWS_BEFORE_HEADER))
    rows = _sample(lines, _separator(lines, known))
    return _columns(rows[_header_index(rows, known)]) if rows and not text.startswith(("<", "{", "[")) else ()


def read_rows(stream: BinaryIO, known: Known) -> Iterator[Row | Damage | Notice]:
    """The rows under the header, less the empty ones. A workbook gives those of each sheet with a known column."""
    start = stream.read(len(_ZIP))
    if start == _OLD_WORKBOOK:
        raise InputError("this is an Excel 97-2003 or password-protected workbook; save it as plain .xlsx or as CSV")
    stream = rejoined(start, stream)
    if start == _ZIP:
        yield from _workbook_rows(stream, known)
        return
    lines = text_lines(stream)
    first = _opening(lines)
    if any("\x00" in line for line in first):
        raise InputError("this is not text, so it is no CSV file")
    warned = False
    for piece in _under_header(_records(chain(first, lines), _separator(first, known)), known, ""):
        if not warned and isinstance(piece, Row) and (garbled := _GARBLED.search("\t".join(piece.values))):
            warned = True
            yield Notice(
                f"{piece.position}: {garbled[0][:20]!r} looks like text in another code page; name it with --encoding"
            )
        yield piece


def as_text(cell: str) -> str:
    """A cell that no spreadsheet will run as a formula. `read_rows` takes the added apostrophe off again."""
    return f"'{cell}" if _FORMULA.match(cell) and not _NUMBER.fullmatch(cell) else cell


def csv_line(cells: Iterable[object]) -> str:
    """One row of RFC 4180 CSV, safe to open in a spreadsheet. None is an empty cell."""
    return ",".join([_quoted(as_text("" if cell is None else str(cell))) for cell in cells]) + "\r\n"


def _quoted(cell: str) -> str:
    # Where semicolons or tabs separate cells, a formula after one would start a cell of its own unless quoted.
    return '"' + cell.replace('"', '""') + '"' if any(mark in cell for mark in '",;\t\r\n') else cell


def _opening(lines: Iterator[str]) -> list[str]:
    taken, filled = [], 0
    while filled < ROWS_BEFORE_HEADER and (line := next(lines, None)) is not None:
        taken.append(line)
        filled += not line.isspace()
    return taken


def _sample(lines: Sequence[str], separator: str) -> list[list[str]]:
    return [cells for _, cells in _records(lines, separator) if isinstance(cells, list) and any(map(str.strip, cells))]


def _separator(lines: Sequence[str], known: Known) -> str:
    """The one that Excel's `sep=` line names; or else that gives the best header, then the most rows as wide."""
    if lines and (named := _SEPARATOR_LINE.fullmatch(lines[0])) and named[1] not in '"\r\n':
        return named[1]

    def merit(separator: str) -> tuple[int, int, int]:
        rows = _sample(lines, separator)
        header = rows[_header_index(rows, known)] if rows else []
        as_wide = sum(len(row) == len(header) > 1 for row in rows)
        return _recognised(header, known), as_wide, len(header)

    return max(SEPARATORS, key=merit)


def _recognised(cells: Sequence[str], known: Known) -> int:
    return sum(known(name) for name in {_tidy(cell) for cell in cells[:MAX_COLUMNS]} if 0 < len(name) < 200)


def _header_index(rows: Sequence[Sequence[str]], known: Known) -> int:
    widths = [sum(bool(cell.strip()) for cell in row) for row in rows]
    scores = [_recognised(row, known) for row in rows]
    # A title has fewer cells than the table under it, even when it happens to be the name of a column.
    wide = [number for number, width in enumerate(widths) if width * 2 > max(widths) or scores[number] > 1]
    best = max(wide, key=scores.__getitem__)
    return best if scores[best] > 1 else wide[0]


def _columns(header: Sequence[str]) -> tuple[str, ...]:
    return tuple(" ".join(_tidy(cell).split()) or f"column {number}" for number, cell in enumerate(header, 1))


def _tidy(cell: str) -> str:
    cell = cell.replace("\r\n", "\n").replace("\r", "\n").replace("\xa0", " ").strip().strip("\ufeff\u200b\x1a")
    return cell[1:].strip() if cell.startswith("'") and _FORMULA.match(cell, 1) else cell


def _records(lines: Iterable[str], separator: str) -> Iterator[tuple[int, list[str] | str]]:
    """Each row's number with its cells, or with the reason why it has none. A stray quote costs one row at most."""
    csv.field_size_limit(max(csv.field_size_limit(), MAX_CELL_CHARACTERS))
    source, again, taken = iter(lines), deque[str](), list[str]()

    def feed() -> Iterator[str]:
        while (line := again.popleft() if again else next(source, None)) is not None:
            taken.append(line)
            yield line

    def read(some: Iterable[str], *, strict: bool) -> Iterator[list[str]]:
        return csv.reader(some, delimiter=separator, skipinitialspace=separator != "\t", strict=strict)

    reader, number, width = read(feed(), strict=True), 0, 0
    while True:
        number += 1
        taken.clear()
        try:
            cells: list[str] | str | None = next(reader, None)
        except csv.Error as error:
            reader = read(feed(), strict=True)
            too_long, unclosed = "limit" in str(error), "end of data" in str(error)
            if too_long or unclosed or (len(taken) > 1 and taken[1].count(separator) + 1 >= max(width, 2)):
                again.extendleft(reversed(taken[1:]))
                cells = "a quotation mark opens a cell and nothing closes it"
                if too_long and len(taken) == 1:
                    cells = f"a cell is larger than the limit of {megabytes(MAX_CELL_CHARACTERS)}"
            else:
                # Text after a closing quotation mark, as in `"Old" Kingdom`, is part of its cell.
                cells = _leniently(read(chain(list(taken), feed()), strict=False))
        if cells is None:
            return
        width = max(width, len(cells)) if isinstance(cells, list) and number <= ROWS_BEFORE_HEADER else width
        yield number, cells


def _leniently(reader: Iterator[list[str]]) -> list[str] | str:
    try:
        return next(reader)
    except csv.Error as error:
        return f"it is not valid CSV: {error}"


def _under_header(
    records: Iterable[tuple[int, list[str] | str]], known: Known, sheet: str
) -> Iterator[Row | Damage | Notice]:
    filled = ((number, cells) for number, cells in records if any(map(str.strip, cells)))
    first = list(islice(filled, ROWS_BEFORE_HEADER))
    rows = [cells if isinstance(cells, list) else [] for _, cells in first]
    if not any(rows):
        if not sheet:
            raise InputError(f"row {first[0][0]}: {first[0][1]}" if first else "the file has no rows")
        return
    at = _header_index(rows, known)
    if len(rows[at]) > MAX_COLUMNS and any(rows[at][MAX_COLUMNS:]):
        raise InputError(f"the table has more than the limit of {MAX_COLUMNS:,} columns")
    # A workbook's header row ends at its last name, though a column beyond it may hold values.
    width = min(max(map(len, rows)) if sheet else len(rows[at]), MAX_COLUMNS)
    columns = _columns([*rows[at], *[""] * width][:width])
    for number, cells in chain(first[at + 1 :], filled):
        position = f"{sheet}row {number}"
        if isinstance(cells, str):
            yield Damage(position, cells)
        elif not sheet and any(map(str.strip, cells[len(columns) :])):
            cause = f"it has {len(cells)} cells and the header has {len(columns)}; a cell may lack its quotation marks"
            yield Damage(position, cause)
        elif cells != rows[at] and any(values := tuple(map(_tidy, cells[: len(columns)]))):
            yield Row(position, columns, values + ("",) * (len(columns) - len(values)))


def _workbook_rows(stream: BinaryIO, known: Known) -> Iterator[Row | Damage | Notice]:
    from chronotope.formats.workbook import read_sheets

    unknown, found = [], False
    for name, records in read_sheets(stream):
        pieces = _under_header(records, known, f"sheet {name!r}, ")
        first = next(pieces, None)
        if isinstance(first, Row) and not any(map(known, first.columns)):
            unknown.append((name, chain([first], pieces)))
        elif first is not None:
            found = True
            yield from chain([first], pieces)
    if not found and not unknown:
        raise InputError("the workbook has no rows under a header")
    if not found:
        # The caller can then say which columns it met.
        yield from unknown.pop(0)[1]
    yield from (Notice(f"the sheet {name!r} was passed over: none of its columns is known") for name, _ in unknown)
