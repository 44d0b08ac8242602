import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.records import dublin_core, interpreter, records, sites, years


def covering(*values, element="dc:coverage", options=None):
    return records(dublin_core(("dc:title", "A view"), *((element, value) for value in values)), options=options)[0]


@pytest.mark.parametrize(
    ("text", "spans", "places"),
    [
        ("1860-69", [(1860, 1869)], []),
        ("1540/1620", [(1540, 1620)], []),
        ("1920 - 1935", [(1920, 1935)], []),
        ("May 1920 - June 1935", [(1920, 1935)], []),
        ("19--", [(1900, 1999)], []),
        ("circa=1986", [(1986, 1986)], []),
        ("1990-1999; 2000-2009", [(1990, 1999), (2000, 2009)], []),
        ("500 B.C. - 300 B.C.", [(-499, -299)], []),
        ("England - London - 1974", [(1974, 1974)], ["London, Greater London"]),
        ("Portugal - 1961, 1964 and undated", [(1961, 1961), (1964, 1964)], ["Portugal"]),
        ("Ohio; 1900-1910", [(1900, 1910)], ["Ohio"]),
        ("United States--History--Civil War, 1861-1865", [(1861, 1865)], ["in United States"]),
        ("name=The Thaw; start=1953; end=1964-10-14;", [(1953, 1964)], []),
        ("start=1989; scheme=W3C-DTF", [(1989, None)], []),
        ("Victorian", [(1837, 1901)], []),
        ("Elizabethan England", [(1558, 1603)], ["England"]),
        ("Victoria, British Columbia", [], ["Victoria, British Columbia"]),
        ("1600 Market Street, Philadelphia, Pa.", [], ["Philadelphia, Pennsylvania"]),
        ("58 x 75 cm", [], []),
        ("1200 x 1800 pixels", [], []),
        ("1:24000", [], []),
        ("ark:/12345/ab1972cd", [], []),
        ("Box 24", [], []),
        ("n.d.", [], []),
    ],
)
def test_coverage_is_sorted_into_times_places_and_neither(text, spans, places):
    record = covering(text)
    assert (years(record.about), sites(record.places)) == (spans, places)


def test_what_is_neither_stays_searchable_and_is_reported():
    assert covering("58 x 75 cm", "n.d.").notes == ("58 x 75 cm", "n.d.")
    assert interpreter().remarks == [("coverage", "58 x 75 cm")]


@pytest.mark.parametrize("values", [["Bronze Age", "Greece"], ["Greece -- Bronze Age"], ["Bronze Age; Greece"]])
def test_a_period_name_takes_its_dates_from_the_place_beside_it(values):
    greek, british = covering(*values), covering(*(value.replace("Greece", "England") for value in values))
    assert (sites(greek.places), [each.text for each in greek.subjects]) == (["Greece"], ["Bronze Age"])
    assert greek.about[0].start_year < british.about[0].start_year < -2000


def test_a_period_name_is_kept_as_a_subject():
    assert [(each.text, each.kind) for each in covering("Victorian", "1850").subjects] == [("Victorian", "time")]


def test_day_first_holds_in_coverage():
    assert covering("12/01/1992", options={"day_first": "true"}).about[0].begin == "1992-01-12"


@pytest.mark.parametrize("element", ["dc:coverage", "dcterms:spatial"])
@pytest.mark.parametrize(
    ("values", "expected"),
    [
        (["Erie, Pennsylvania, United States of America"], ["Erie, Pennsylvania"]),
        (["United States; Pennsylvania; Erie"], ["Erie, Pennsylvania"]),
        (["United States, Pennsylvania, Erie, 42.1292, -80.0851"], ["Erie, Pennsylvania"]),
        (["United States, Pennsylvania, Erie", "42.1292N, 80.0851W"], ["Erie, Pennsylvania"]),
        (["http://www.geonames.org/5188843/erie.html"], ["Erie, Pennsylvania"]),
        (["Erie, Illinois"], ["Erie, Illinois"]),
        (["Nowhereton, Illinois"], ["in Illinois"]),
        (["Erie", "Illinois", "United States"], ["Erie, Illinois", "Illinois", "United States"]),
        (["Erie", "Pennsylvania", "Illinois"], ["Erie, Pennsylvania", "Pennsylvania", "Illinois"]),
        (["Erie", "Nevada"], ["in Nevada", "Nevada"]),
        (["Paris", "Texas"], ["Paris, Texas", "Texas"]),
        (["Paris", "France", "Texas"], ["Paris, Paris", "France", "Texas"]),
        (["London", "United States"], ["London, Greater London", "United States"]),
        (["Delaware", "Ohio"], ["Delaware", "Ohio"]),
        (["Erie", "41.656, -90.079"], ["Erie, Illinois"]),
        (["33.66, -95.55", "Paris"], ["Paris, Texas"]),
        (["Erie", "42.1292, 80.0851"], ["Erie, Pennsylvania"]),
        (["Paris", "Memphis", "35.149, -90.049"], ["Paris, Paris", "Memphis, Tennessee"]),
    ],
)
def test_the_places_of_one_record_inform_each_other(element, values, expected):
    assert sites(covering(*values, element=element).places) == expected


def test_coordinates_rule_out_a_false_match_and_the_label_is_kept():
    record = covering("Murray", "47.627, -115.858", element="dcterms:spatial")
    assert sites(record.places) == ["in Shoshone County, Idaho"]
    assert record.places[0].label == "Murray"
    assert record.shapes == ("POINT (-115.858 47.627)",)


def test_a_name_with_its_state_stays_beside_coordinates_that_disagree_and_warns():
    assert sites(covering("Erie, Pennsylvania", "41.656, -90.079").places)[0] == "Erie, Pennsylvania"
    assert ("warning", "the coordinates lie outside the place that is named") in interpreter().remarks


def test_a_place_that_is_unknown_keeps_its_label_and_is_reported():
    assert sites(covering("Xyzzyville", element="dcterms:spatial").places) == ["?Xyzzyville"]
    assert interpreter().remarks == [("place", "Xyzzyville")]


def test_dcmi_points_and_boxes_give_shapes():
    point = covering("name=Perth; east=115.857; north=-31.953")
    box = covering("northlimit=-16; southlimit=-19; westlimit=177; eastlimit=-178")
    assert (point.shapes, sites(point.places)) == (("POINT (115.857 -31.953)",), ["Perth, Western Australia"])
    assert box.shapes[0].startswith("MULTIPOLYGON")
    assert not point.about + box.about


_FRAGMENTS = [
    "Erie",
    "Ohio",
    "1900",
    "-",
    " - ",
    "--",
    ";",
    ",",
    "(",
    ")",
    " ",
    "42.1",
    "-80.2",
    "N",
    "start=",
    "Tudor",
]


@given(st.lists(st.lists(st.sampled_from(_FRAGMENTS), min_size=1, max_size=8).map("".join), max_size=4))
def test_every_value_gets_one_answer_whose_spans_run_forward(values):
    found = interpreter().record_coverage(values[:1], values[1:])
    assert len(found) == len(values)
    assert all(span.first_day <= span.last_day for each in found for span in each.spans)
