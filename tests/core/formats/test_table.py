import datetime
import io

import openpyxl
import pytest

from chronotope.errors import InputError
from chronotope.formats.reader import Notice
from chronotope.formats.table_columns import usual_field
from chronotope.periods.period import Period
from tests.support.records import interpreter, pieces, records, sites, years

CLEAN = (
    "ID,Title,Date Created,Subjects,Location,Latitude,Longitude,Shelf\n"
    "a1,Café by the mill,1911-05-02,Mills|Cafés,Erie,41.656,-90.079,B 4\n"
    "a2,The weir,ca. 1890,,Dayton (Ohio),,,\n"
)


def test_usual_headers_need_no_mapping():
    first, second = records(CLEAN, "photos.csv")
    assert (first.source_id, first.title, first.created[0].begin) == ("a1", "Café by the mill", "1911-05-02")
    assert ([each.text for each in first.subjects], first.notes) == (["Mills", "Cafés"], ("Shelf: B 4",))
    assert (sites(first.places), first.shapes) == (["Erie, Illinois"], ("POINT (-90.079 41.656)",))
    assert (sites(second.places), second.created[0].approximate) == (["Dayton, Ohio"], True)


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("cp1252"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", ";").replace("41.656;-90.079", "41,656;-90,079"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\r\n,,,\r\n\r\n"),
        f"Photographs of the valley\n\n{CLEAN}",
    ],
)
def test_however_it_was_saved_the_records_are_the_same(content):
    assert records(content, "export.txt") == records(CLEAN, "photos.csv")


def workbook(*rows):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(stream)
    return stream.getvalue()


def test_a_workbook_with_typed_cells_gives_the_same_records():
    header, _, second = (line.split(",") for line in CLEAN.splitlines())
    first = ["a1", "Café by the mill", datetime.date(1911, 5, 2), "Mills|Cafés", "Erie", 41.656, -90.079, "B 4"]
    assert records(workbook(header, first, second), "photos.xlsx") == records(CLEAN, "photos.csv")


def test_a_workbook_of_periods_gives_periods():
    (item,) = records(workbook(["Period", "Start", "End"], ["Mill years", 1820, 1880]), "periods.xlsx")
    assert isinstance(item, Period)


@pytest.mark.parametrize("column", ["Date Created", "dateCreated", "dc.date.created[en]", "Dublin Core:Date", "Year 2"])
def test_a_column_is_known_in_any_spelling(column):
    assert usual_field(column) == "date"


def test_map_names_the_rest_and_overrules_the_usual():
    options = {"map:Motiv": "title", "map:wann": "temporal", "map:Location": "ignore"}
    content = "Name,Motiv,Wann,Location\nscan 1,The weir,Victorian,Reading room\n"
    (record,) = records(content, "a.csv", options)
    assert (record.title, record.other_titles, years(record.about)) == ("The weir", ("scan 1",), [(1837, 1901)])
    assert b"Reading" not in pieces(content, "a.csv", options)[0].original.data


def test_columns_that_were_not_understood_are_named():
    notices = [each.message for each in pieces(CLEAN, "a.csv", {"map:Wann": "date"}) if isinstance(each, Notice)]
    assert "'Wann', which is not in the header" in notices[0]
    assert notices[1].endswith(": Shelf")


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        ("Foo,Bar\n1,2\n", {}, r"none of its columns is known \(Foo, Bar\).*--map"),
        (CLEAN, {"map:Shelf": "rack"}, "'rack'"),
    ],
)
def test_a_table_that_cannot_be_read_says_why(content, options, cause):
    with pytest.raises(InputError, match=cause):
        pieces(content, "a.csv", options)


def test_values_in_several_columns_are_joined():
    (record,) = records("Title,Start year,End year,Circa,City,State\nA,1850,1860,yes,Paris,Texas\n", "a.csv")
    assert (years(record.created), record.created[0].approximate) == ([(1850, 1860)], True)
    assert sites(record.places) == ["Paris, Texas"]


def test_bad_coordinates_are_reported_and_zeros_mean_none():
    found = records("Title,Lat,Lon\nA,0,0\nB,95.5,10.1\nC,41.5,\nD,41.5 N,90.25 W\n", "a.csv")
    assert [each.shapes for each in found] == [(), (), (), ("POINT (-90.25 41.5)",)]
    assert [text for _, text in interpreter().remarks if text] == ["north=95.5; east=10.1", "north=41.5; east="]


@pytest.mark.parametrize("longitude", ["-9.025E+01", "(90.25)", "90.25-", "−９０.２５"])
def test_a_longitude_is_read_as_spreadsheets_show_it(longitude):
    assert records(f"Title,Lat,Lon\nA,41.5,{longitude}\n", "a.csv")[0].shapes == ("POINT (-90.25 41.5)",)


@pytest.mark.parametrize("row", ["Total,,,,,81.4,,", ",,,,,(deg),(deg),", "Checked in May"])
def test_a_row_that_is_no_record_is_skipped(row):
    assert records(f"{CLEAN}{row}\n", "a.csv") == records(CLEAN, "a.csv")
    assert pieces(f"{CLEAN}{row}\n", "a.csv")[-1].position == "row 4"


def test_a_date_that_can_only_be_day_first_warns_about_the_others():
    content = "Title,Date\nA,02/05/1911\nB,23/11/1890\n"
    assert [each.created[0].begin for each in records(content, "a.csv")] == ["1911-02-05", "1890-11-23"]
    assert any("--day-first" in (text or "") for _, text in interpreter().remarks)
    assert records(content, "a.csv", {"day_first": "true"})[0].created[0].begin == "1911-05-02"
