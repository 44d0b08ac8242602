"""The sheets of an xlsx workbook, as text."""

import datetime
import io
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any, BinaryIO

from chronotope.errors import InputError, LimitError
from chronotope.formats.decoding import read_bytes
from chronotope.formats.limits import FREE_EXPANSION_BYTES, MAX_EXPANSION

_MOST_ROWS = 2**20
"""Excel's own limit."""


def read_sheets(stream: BinaryIO) -> Iterator[tuple[str, Iterator[tuple[int, list[str]]]]]:
    """Each visible sheet's name and numbered rows. A formula gives the value that was saved with it."""
    import openpyxl

    data = read_bytes(stream)
    try:
        _check(zipfile.ZipFile(io.BytesIO(data)), len(data))
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        raise InputError(f"the workbook cannot be read ({error!s:.200}); save it again as .xlsx or as CSV") from None
    for sheet in book.worksheets:
        if sheet.sheet_state == "visible":
            yield sheet.title, _rows(sheet)


def _check(archive: zipfile.ZipFile, size: int) -> None:
    if "mimetype" in archive.namelist():
        raise InputError("this is an OpenDocument file; save it as .xlsx or as CSV")
    if sum(part.file_size for part in archive.infolist()) > max(FREE_EXPANSION_BYTES, size * MAX_EXPANSION):
        raise LimitError(f"the workbook expands past the limit of {MAX_EXPANSION} times its size; save it as CSV")


def _rows(sheet: Any) -> Iterator[tuple[int, list[str]]]:
    # Some programs state a sheet's size wrongly, and openpyxl would trust them.
    sheet.reset_dimensions()
    rows = sheet.iter_rows(values_only=True)
    for number in range(1, _MOST_ROWS + 1):
        try:
            with warnings.catch_warnings(action="ignore"):
                values = next(rows, None)
        except Exception as error:
            raise InputError(f"sheet {sheet.title!r}, row {number}: the workbook is damaged ({error!s:.200})") from None
        if values is None:
            return
        if values:
            yield number, [_text(value) for value in values]


def _text(value: object) -> str:
    if isinstance(value, datetime.datetime):
        return value.isoformat().removesuffix("T00:00:00")
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else f"{value:.15g}"
    return "" if value is None else str(value)
