import gzip

import pymarc
import pytest
from hypothesis import given
from hypothesis import strategies as st

HEADINGS = {
    "Magdeburg (Germany)": "Magdeburg city in Germany",
    "Mobile (Ala.)": "Mobile city in Alabama",
    "Mobile, Ala.": "Mobile city in Alabama",
    "Paris (Tex.)": "Paris city in Texas",
    "London (England).": "London city in England",
    "London (Ont.)": "London city in Canada",
    "St. Louis (Mo.)": "St. Louis city in Missouri",
    "Saint Louis (Mo.)": "St. Louis city in Missouri",
    "LaGrange (Ill.)": "La Grange city in Illinois",
    "Erie County (N.Y.)": "Erie County division",
    "Harlem (New York, N.Y.)": "Harlem city in New York",
    "New York (N.Y.)": "New York City city in New York",
    "New York (State)": "New York division",
    "Washington (D.C.)": "Washington city in District of Columbia",
    "Washington (State)": "Washington division",
    "Rome": "Ancient Rome historical",
    "Rome (Italy)": "Rome city in Italy",
    "Rome (Italy : Province)": "Province of Rome division",
    "Italy--Rome": "Rome city in Italy",
    "Georgia": "Georgia division",
    "Georgia (Republic)": "Georgia country",
    "Tbilisi (Georgia)": "Tbilisi city in Georgia",
    "Savannah (Georgia)": "Savannah city in Georgia",
    "Great Britain": "United Kingdom country",
    "Korea": "Korea region",
    "Korea (South)": "South Korea country",
    "Germany (East)": "East Germany historical",
    "Prussia (Germany)": "Prussia historical",
    "Bengal (India)": "Bengal region",
    "Punjab (India)": "Punjab division",
    "Africa, North": "North Africa region",
    "Erie, Lake": "Lake Erie feature",
    "Epirus (Greece and Albania)": "Epirus division",
    "Hiroshima-shi (Japan)": "Hiroshima city in Japan",
    "Sichuan Sheng (China)": "Sichuan division",
    "Guadeloupe (France)": "Guadeloupe country",
    "Amur River (China and Russia)": "Amur River feature",
    "Troy (Extinct city)": "Troy feature",
    "Troy (N.Y.)": "Troy city in New York",
    "Va.": "Virginia division",
    "Pennsylvania--Erie County--Erie.": "Erie city in Pennsylvania",
    "Nowhereville (Ala.)": "somewhere in Alabama division",
    "Montana--Lolo National Forest": "somewhere in Montana division",
    "Nowhere Creek (Vt. and N.H.)": "somewhere in New England region",
    "Chicago Metropolitan Area (Ill.)": "somewhere in Chicago city in Illinois",
    "Pennsylvania--Reading Region": "somewhere in Reading city in Pennsylvania",
    "Texas, East": "somewhere in Texas division",
    "Industry": "unknown",
    "Civilization, Western": "unknown",
    "Mars (Planet)": "unknown",
    "Foreign countries": "unknown",
}


@pytest.mark.parametrize(("heading", "expected"), HEADINGS.items())
def test_a_heading_names_its_place(gazetteer, describe, heading, expected):
    assert describe(gazetteer.heading(heading.split("--"))) == expected


def test_a_chain_is_labelled_as_the_heading_for_the_same_place(gazetteer):
    assert gazetteer.heading(["Germany", "Kleinstdorf."]) == gazetteer.heading(["Kleinstdorf (Germany)"])


def test_an_unknown_place_keeps_its_label(gazetteer):
    ref = gazetteer.heading(["Middle-earth (Imaginary place)"])
    assert (ref.id, ref.label) == (None, "Middle-earth (Imaginary place)")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("e-uk-en", ["England"]),
        ("e-uk---", ["United Kingdom"]),
        ("pogu", ["Guam"]),
        ("n-us- pa", ["Pennsylvania"]),
        ("N-US-PA.", ["Pennsylvania"]),
        ("n-us-pa ; n-us-ny", ["Pennsylvania", "New York"]),
        ("e-fr---e-gx---", ["France", "Germany"]),
        ("n-us-ma n-us-ma", ["Massachusetts"]),
        ("e-ur---", ["Soviet Union"]),
        ("e-ur-ru", ["Russia"]),
        ("aw-----", ["Middle East"]),
        ("429-H-", []),
        ("zz-----", []),
    ],
)
def test_area_codes_are_read_however_they_are_typed(gazetteer, text, expected):
    assert [ref.label for ref in gazetteer.area_codes(text)] == expected


def test_an_unknown_state_code_leaves_the_country(gazetteer, describe):
    assert [describe(ref) for ref in gazetteer.area_codes("n-us-qq")] == ["somewhere in United States country"]


@pytest.mark.parametrize(("code", "name"), [("pau", "Pennsylvania"), ("gw ", "Germany"), ("enk", "England")])
def test_a_country_code_is_the_place_of_publication(gazetteer, code, name):
    assert gazetteer.country_code(code).label == name


@pytest.mark.parametrize("code", ["xx ", "vp ", "   ", "|||"])
def test_a_code_for_no_place_gives_none(gazetteer, code):
    assert gazetteer.country_code(code) is None


@pytest.mark.parametrize(
    ("uri", "label", "expected"),
    [
        ("http://www.wikidata.org/entity/Q230", "Georgia", "Georgia country"),
        ("http://www.wikidata.org/entity/Q1428", "Georgia", "Georgia division"),
        ("http://www.wikidata.org/entity/Q999999999", "Crete", "Crete division"),
        ("http://dbpedia.org/resource/Georgia_(U.S._state)", "", "Georgia division"),
        ("http://dbpedia.org/resource/Rome", "Rome", "Rome city in Italy"),
        ("http://dbpedia.org/resource/C%C3%B4te_d'Ivoire", "", "Côte d'Ivoire country"),
        ("https://sws.geonames.org/2874545/", "", "Magdeburg city in Germany"),
        ("http://id.loc.gov/vocabulary/geographicAreas/n-us-pa", "", "Pennsylvania division"),
        ("https://example.org/places/1", "", "unknown"),
    ],
)
def test_a_uri_settles_which_place_is_meant(gazetteer, describe, uri, label, expected):
    ref = gazetteer.by_uri(uri, label)
    assert (describe(ref), ref.uri) == (expected, uri)


@given(st.lists(st.text("Erie Pa.(),:-&and", max_size=30) | st.text(max_size=20), max_size=3))
def test_any_heading_gives_a_known_id_or_none(gazetteer, parts):
    ref = gazetteer.heading(parts)
    assert ref.id is None or gazetteer.get(ref.id)


def test_nearly_every_area_code_in_the_official_list_is_known(gazetteer, corpus):
    codes = {line.split("\t")[0] for line in (corpus / "geo" / "gacs.tsv").read_text().splitlines()[1:]}
    earthly = {code for code in codes if not code.startswith("z")}
    known = {code for code in earthly if any(ref.exact for ref in gazetteer.area_codes(code))}
    assert len(known) > 0.97 * len(earthly)


@pytest.mark.filterwarnings("ignore:The subfield contained")
def test_nearly_every_geographic_heading_in_real_records_is_placed(gazetteer, corpus):
    names = []
    for path in sorted((corpus / "marc").rglob("*.mrc.gz")):
        for raw in gzip.decompress(path.read_bytes()).split(b"\x1d")[:-1:10]:
            try:
                record = pymarc.Record(raw + b"\x1d", hide_utf8_warnings=True, utf8_handling="replace")
            except Exception:  # Damaged records are the loader's concern.
                continue
            names += [
                field.get("a") for field in record.get_fields("651") if field.indicator2 == "0" and field.get("a")
            ]
    assert len(names) > 500
    assert sum(gazetteer.heading([name]).id is not None for name in names) > 0.96 * len(names)
