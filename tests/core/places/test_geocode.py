import pytest
from hypothesis import given
from hypothesis import strategies as st

from chronotope.places.geocode import MAX_LENGTH, geocode

ERIE = "Erie city in Pennsylvania"
TEXTS = {
    "Erie, Pennsylvania, United States of America": [ERIE],
    "United States, Pennsylvania, Erie": [ERIE],
    "United States; Pennsylvania; Erie": [ERIE],
    "Erie; Erie County; Pennsylvania": [ERIE],
    "United States -- Pennsylvania -- Erie": [ERIE],
    "U.S.A. - Pennsylvania - Erie - 1974 and undated": [ERIE],
    "North America > United States > Pennsylvania > Erie": [ERIE],
    "United States (nation), Pennsylvania (state), Erie (county), Erie (inhabited place)": [ERIE],
    "Erie (Pa.)": [ERIE],
    "erie, pa": [ERIE],
    "Erie PA 16501": [ERIE],
    "[Erie, Penna.?]": [ERIE],
    "Erie": [ERIE],
    "Erie, Illinois": ["Erie city in Illinois"],
    "Nowhereville, Illinois": ["somewhere in Illinois division"],
    "Nowhereville, Erie County, Pennsylvania": ["somewhere in Erie County division"],
    "Magdeburg, Illinois": ["somewhere in Illinois division"],
    "England - London - Trafalgar Square - 1974": ["somewhere in London city in England"],
    "Italy - Rome - 1963": ["Rome city in Italy"],
    "Athens, Georgia": ["Athens city in Georgia"],
    "Lebanon, Tennessee": ["Lebanon city in Tennessee"],
    "Lebanon, Nevada": ["somewhere in Nevada division"],
    "France, England": ["France country", "England division"],
    "Berlin, DE": ["Berlin city in Germany"],
    "Co. Mayo": ["Mayo division"],
    "http://www.geonames.org/5188867/city-of-erie.html": [ERIE],
    "San Marino, CA": ["San Marino city in California"],
    "New York, New York": ["New York City city in New York"],
    "Washington, D.C.": ["Washington city in District of Columbia"],
    "Korea, South": ["South Korea country"],
    "Trinidad and Tobago": ["Trinidad and Tobago country"],
    "Germany, Ratisbon": ["Regensburg city in Germany"],
    "England, southern?": ["somewhere in England division"],
    "Bruges": ["Bruges city in Belgium"],
    "Shelby County": ["somewhere in United States country"],
    "Springfield": ["somewhere in United States country"],
    "Delaware; Ohio": ["Delaware division", "Ohio division"],
    "Delaware, Ohio": ["Delaware city in Ohio"],
    "France, Germany, Italy": ["France country", "Germany country", "Italy country"],
    "Italy, Pisa or Florence": ["Pisa city in Italy", "Florence city in Italy"],
    "Paris, France; Paris, Texas": ["Paris city in France", "Paris city in Texas"],
    "Petersburg (Va.) ; Richmond (Va.)": ["Petersburg city in Virginia", "Richmond city in Virginia"],
    "e-uk-en": ["England division"],
    "http://www.geonames.org/5188843/erie.html": [ERIE],
    "Springfield, http://sws.geonames.org/4250542/": ["Springfield city in Illinois"],
}


@pytest.mark.parametrize(("text", "expected"), TEXTS.items())
def test_free_text_names_its_places(gazetteer, describe, text, expected):
    assert [describe(ref) for ref in geocode(text, gazetteer).places] == expected


@pytest.mark.parametrize(
    "text",
    [
        "", "58 x 75 cm", "69.5 x 76.2 cm", "12.5, 30.5 cm", "n.d.", "N.D.", "B.C.", "Unknown", "Various", "1860-69",
        "1914, 1918", "March 1985", "Industry", "Northern", "Box 12, Folder 3", "Brown, Saul", "Roman",
        "People - Unidentified Men - undated", "20th century", "Bronze Age", "Victorian", "N/A",
        "ark:/13030/kt9q2nc82v", "https://example.org/paris/1.jpg",
    ],
)  # fmt: skip
def test_what_is_no_place_gives_nothing(gazetteer, text):
    found = geocode(text, gazetteer)
    assert (found.places, found.shapes) == ((), ())


@pytest.mark.parametrize(
    "text",
    [
        "42.125, -80.075",
        "42.125 -80.075",
        "42.125N, 80.075W",
        "42.125 N 80.075 W",
        "80.075 W, 42.125 N",
        "N 42.125, W 80.075",
        "42°07′30″N 80°04′30″W",
        "42,125; −80,075",
        "Latitude: 42.125, Longitude: -80.075",
        "east=-80.075; north=42.125",
        "POINT(-80.075 42.125)",
    ],
)
def test_a_point_is_read_in_any_usual_spelling(gazetteer, describe, text):
    found = geocode(text, gazetteer)
    assert found.shapes == ("POINT (-80.075 42.125)",)
    assert [describe(ref) for ref in found.places] == ["somewhere in Erie County division"]


@pytest.mark.parametrize(
    "text",
    [
        "(W 80°30'--W 79°00'/N 42°30'--N 41°00')",
        "northlimit=42.5; southlimit=41; westlimit=-80.5; eastlimit=-79; units=signed decimal degrees",
        "ENVELOPE(-80.5, -79, 42.5, 41)",
        "-80.5, 41, -79, 42.5",
    ],
)
def test_so_is_a_box(gazetteer, text):
    assert geocode(text, gazetteer).shapes == ("POLYGON ((-80.5 41, -79 41, -79 42.5, -80.5 42.5, -80.5 41))",)


@pytest.mark.parametrize(
    "text", ["Erie, 41.656, -90.079", "41.656, -90.079, Erie", "United States, Erie, 41.656N, 90.079W"]
)
def test_coordinates_choose_among_namesakes(gazetteer, describe, text):
    assert [describe(ref) for ref in geocode(text, gazetteer).places] == ["Erie city in Illinois"]


def test_coordinates_rule_out_a_false_match(gazetteer):
    [ref] = geocode("Magdeburg, 41.656, -90.079", gazetteer).places
    assert ("Illinois" in gazetteer.within(ref.id), ref.exact) == (True, False)


def test_a_missing_minus_sign_is_put_back_when_the_names_bear_it_out(gazetteer, describe):
    found = geocode("Erie, Pennsylvania, 42.125, 80.075", gazetteer)
    assert ([describe(ref) for ref in found.places], found.shapes) == ([ERIE], ("POINT (-80.075 42.125)",))
    assert "minus sign" in found.warnings[0]


def test_names_coordinates_and_a_uri_make_one_place_that_keeps_its_wording(gazetteer, describe):
    uri = "http://www.geonames.org/5188867/city-of-erie.html"
    text = f"United States, Pennsylvania, Erie, 42.1292, -80.0851, {uri}"
    found = geocode(text, gazetteer)
    assert [(describe(ref), ref.label, ref.uri) for ref in found.places] == [(ERIE, text, uri)]
    assert found.shapes == ("POINT (-80.0851 42.1292)",)


@pytest.mark.parametrize("unit", ["(", "a (b, ", "Erie (a and "])
def test_brackets_that_never_close_are_no_place(gazetteer, unit):
    assert geocode(unit * (MAX_LENGTH // len(unit)), gazetteer).places == ()


def test_text_past_the_limit_is_not_read(gazetteer):
    found = geocode("Erie, " * MAX_LENGTH, gazetteer)
    assert not found.places
    assert "longer than" in found.warnings[0]


PIECES = [
    "Erie",
    "Pa.",
    "Rome",
    "North",
    "42.1",
    "-80.0",
    "N",
    "°",
    ",",
    ";",
    "--",
    "(",
    ")",
    " or ",
    " ",
    "?",
    "gn:1",
    ":",
]


@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | st.text(max_size=40))
def test_any_text_gives_only_known_places(gazetteer, text):
    assert all(gazetteer.get(ref.id) for ref in geocode(text, gazetteer).places)


@pytest.mark.parametrize(
    "text", ["Georgia (Republic)", "Macedonia (Republic)", "Yemen (Republic)", "Vietnam (Republic)"]
)
def test_a_qualified_heading_means_in_free_text_what_it_means_in_marc(gazetteer, text):
    assert [place.id for place in geocode(text, gazetteer).places] == [gazetteer.heading([text]).id]
