import csv
import datetime
import io
import zipfile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from chronotope.errors import InputError, LimitError
from chronotope.formats.reader import Damage, Notice
from chronotope.formats.rows import MAX_CELL_CHARACTERS, Row, csv_line, head_columns, read_rows

TABLE = [["Title", "Date", "Place"], ["Café, “Zürich”", "1901", "Bern; Basel"], ["Two\nlines", "", "Genève"]]
EXPECTED = [
    [("Title", "Café, “Zürich”"), ("Date", "1901"), ("Place", "Bern; Basel")],
    [("Title", "Two\nlines"), ("Place", "Genève")],
]


def known(column):
    return column.lower() in ("title", "date", "place")


def written(rows, separator=",", ending="\n"):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows(rows)
    return text.getvalue().replace("\n", ending)


def read(data):
    return [each.filled() if isinstance(each, Row) else each for each in read_rows(io.BytesIO(data), known)]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize(("separator", "ending"), [(",", "\n"), (";", "\r\n"), ("\t", "\r"), ("|", "\n")])
def test_encodings_separators_and_line_ends_give_the_same_rows(encoding, separator, ending):
    data = written(TABLE, separator, ending).encode(encoding)
    assert read(data) == EXPECTED
    assert head_columns(data, known) == ("Title", "Date", "Place")


@pytest.mark.parametrize(
    "above", ["Photographs, 1900-1910\n\n", "Title;;\n;;\n", "sep=;\n", "\n" * 100, '"Odd title\n']
)
def test_what_stands_above_the_header_is_passed_over(above):
    assert read((above + written([*TABLE[:2], [], ["", " ", ""], TABLE[0], TABLE[2]], ";")).encode()) == EXPECTED


def test_a_quotation_mark_that_is_never_closed_costs_one_row():
    first, *rest = read(b'Title,Date\n"Open,1900\nNext,1901\n"Last, quoted",1902\n')
    assert first == Damage("row 2", "a quotation mark opens a cell and nothing closes it")
    assert rest == [[("Title", "Next"), ("Date", "1901")], [("Title", "Last, quoted"), ("Date", "1902")]]


def test_a_row_with_too_many_cells_is_reported_and_a_short_one_is_kept():
    long, short = read(b"Title,Date\nBern, Basel,1900\nAlone\n")
    assert "3 cells and the header has 2" in long.cause
    assert short == [("Title", "Alone")]


def test_text_in_another_code_page_is_loaded_with_a_warning():
    notice, *rows = read("Title,Date\nБронзовый век,1\nЖелезный век,2\n".encode("cp1251"))
    assert "row 2" in notice.message and "--encoding" in notice.message
    assert len(rows) == 2


def test_a_cell_past_the_limit_is_reported():
    damage, row = read(b"Title,Date\n" + b"x" * (MAX_CELL_CHARACTERS + 1) + b",1\nNext,2\n")
    assert "limit" in damage.cause
    assert row == [("Title", "Next"), ("Date", "2")]


def test_a_workbook_gives_text_from_each_sheet_with_known_columns():
    rows = [["My list"], [], ["Title", "Date"], ["Map", 1901.0], ["Plan", datetime.datetime(1902, 3, 4)]]
    assert read(workbook(Notes=[["Read", "me"], ["a", "b"]], Items=rows)) == [
        [("Title", "Map"), ("Date", "1901")],
        [("Title", "Plan"), ("Date", "1902-03-04")],
        Notice("the sheet 'Notes' was passed over: none of its columns is known"),
    ]


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b"", "no rows"), (b"\xd0\xcf\x11\xe0" + bytes(50), "97-2003"), (b"PK\x03\x04broken", "cannot be read")],
)
def test_a_file_that_is_no_table_is_refused_with_its_cause(data, cause):
    with pytest.raises(InputError, match=cause):
        read(data)


def test_a_workbook_that_expands_too_far_is_refused():
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(40 * 2**20))
    with pytest.raises(LimitError):
        read(data.getvalue())


@pytest.mark.parametrize("cell", ["=1+1", "+1", "-1+A1", "@SUM(A1)", "\t=1", " =1", "'=1"])
def test_a_cell_that_a_spreadsheet_would_run_is_marked_as_text(cell):
    assert next(csv.reader([csv_line([cell])])) == [f"'{cell}"]


def test_a_negative_year_stays_a_number():
    assert csv_line([-499, "-0499", None]) == "-499,-0499,\r\n"


@given(st.lists(st.text("ab=-+@',;\"\n\t 1é", max_size=8).map(str.strip), min_size=3, max_size=3))
def test_a_written_row_reads_back(cells):
    data = csv_line(TABLE[0]) + csv_line(["x", *cells[1:]])
    [row] = read_rows(io.BytesIO(data.encode()), known)
    assert row.values == ("x", *cells[1:])


@given(st.binary(max_size=200) | st.text('Title,;"\r\n\t a', max_size=80).map(str.encode))
def test_any_bytes_give_rows_or_an_input_error(data):
    try:
        pieces = list(read_rows(io.BytesIO(data), known))
    except InputError:
        return
    assert all(len(each.values) == len(each.columns) for each in pieces if isinstance(each, Row))
