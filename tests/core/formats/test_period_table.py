import io

import openpyxl
import pytest

from chronotope.formats import period_table
from tests.support.periods import load_as

SHEET = (
    "Period,Also known as,Start year,End year,Region,Type,Part of,Source,Excavator\n"
    "Mill Years,Années du moulin; Milltime,1820,ca. 1890,Lancashire,era,,Town history,\n"
    "Great Lockout,,1853-10-15,May 1854,England,strike,Mill Years,Town history,\n"
    "Hillfort Phase,,8th century BC,43 AD,Wales; Cornwall,,,,Unit 4\n"
    "Ring Road Era,,1971,present,,,,,\n"
)


def periods(store):
    return {each["label"]: store.period(each["id"]) for each in store.periods()["periods"]}


def dates(period):
    return period["span"]["begin"], period["span"]["end"]


def test_a_local_list_gives_names_dates_places_and_links(embedded, tmp_path):
    summary, _ = load_as(embedded, tmp_path / "local.csv", SHEET)
    mill, lockout, hillfort, road = map(periods(embedded).get, [row.split(",")[0] for row in SHEET.splitlines()[1:]])
    assert summary.loaded == 4
    assert [dates(each) for each in (mill, lockout, hillfort, road)] == [
        ("1820", "1890"),
        ("1853-10-15", "1854-05"),
        ("-0799", "0043"),
        ("1971", None),
    ]
    assert mill["span"]["approximate"] and road["ongoing"]
    assert (lockout["types"], lockout["relations"][0]["name"]) == (["strike", "society"], "Mill Years")
    assert ([each["name"] for each in hillfort["places"]], hillfort["notes"]) == (
        ["Wales", "Cornwall"],
        ["Excavator: Unit 4"],
    )
    assert mill["relations"] == [{"kind": "has_part", "id": lockout["id"], "name": "Great Lockout"}]
    assert embedded.expand("Milltime", authority="Town history")["periods"][0]["id"] == mill["id"]


def workbook(text):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for line in ["Our periods", "", *text.splitlines()]:
        book.active.append([int(cell) if cell.isdigit() else cell for cell in line.split(",")])
    book.save(data)
    return data.getvalue()


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("local.txt", SHEET.replace(",", "\t").encode("utf-16")),
        ("local.csv", f"Local periods, 2024\r\r{SHEET}".replace("\n", "\r").encode("cp1252")),
        ("local.xlsx", workbook(SHEET)),
    ],
    ids=["utf-16", "title", "xlsx"],
)
def test_the_same_list_saved_another_way_changes_nothing(embedded, tmp_path, name, data):
    load_as(embedded, tmp_path / "clean.csv", SHEET, source="local")
    assert load_as(embedded, tmp_path / name, data)[0].unchanged == 4


def test_corrected_dates_update_a_period_in_place(embedded, tmp_path):
    load_as(embedded, tmp_path / "local.csv", SHEET)
    summary, _ = load_as(embedded, tmp_path / "local.csv", SHEET.replace("1820", "1825"))
    assert (summary.loaded, summary.unchanged, len(periods(embedded))) == (1, 3, 4)


@pytest.mark.parametrize(
    ("sheet", "expected"),
    [
        ("Name,From,To\nAny,-500,-300", ("-0500", "-0300")),
        ('Name,Start (BP),End (BP)\nAny,"12,000",3000', ("Y-10050", "-1050")),
        ("Name,Start BC,End BC\nAny,500,300", ("-0499", "-0299")),
        ("Name,StartYear,EndYear\nAny,900.0,950.0", ("0900", "0950")),
        ("Name;Start;End\nAny;-12.000;-9 000", ("Y-12000", "-9000")),
        ("Name,Start (Ma),End (Ma)\nAny,2.5,1", ("Y-2500000", "Y-1000000")),
        ("Era,Dates\nAny,1840s-1860s", ("1840", "1869")),
    ],
)
def test_dates_are_read_in_the_units_of_their_columns(embedded, tmp_path, sheet, expected):
    load_as(embedded, tmp_path / "local.csv", sheet)
    assert dates(periods(embedded)["Any"]) == expected


def test_two_definitions_of_one_name_both_stay(embedded, tmp_path):
    assert load_as(embedded, tmp_path / "local.csv", "Period,Start,End,Author\nAny,1,2,A\nAny,1,3,B\n")[0].loaded == 2


def test_a_bad_row_is_skipped_with_its_number_and_cause(embedded, tmp_path):
    sheet = "Name,Start,End\nGood,1,2\nBackwards,1900,1800\nVague,long ago,1800\n,1,2\nUndated,,\n"
    summary, messages = load_as(embedded, tmp_path / "local.csv", sheet)
    assert (summary.loaded, summary.skipped) == (1, 4)
    assert all(cause in messages for cause in ("row 3", "before it starts", "long ago", "no name", "no dates"))


def test_columns_with_unusual_names_can_be_mapped(embedded, tmp_path):
    columns = {"Tidsalder": "label", "Fra": "start", "Til": "stop"}
    load_as(embedded, tmp_path / "local.csv", "Tidsalder;Fra;Til\nAny;800;1050\n", format="periods", columns=columns)
    assert dates(periods(embedded)["Any"]) == ("0800", "1050")


@pytest.mark.parametrize("header", ["Title,Period,Start date,End date", "Name,Period,Date", "Name,Creator,From,To"])
def test_a_list_of_records_is_not_taken_for_periods(header):
    assert not period_table.sniff(f"{header}\n".encode(), "list.csv")
