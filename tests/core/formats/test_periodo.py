import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from chronotope.errors import InputError
from chronotope.formats.periodo.definition import Definition
from chronotope.formats.periodo.reading import Quiet, read_period
from chronotope.places import gazetteer
from chronotope.time.wording import span_text
from chronotope_indexer import load, reindex
from tests.support.periods import dataset, end, exported, in_old_layout, load_as

KILN = "periodo:p0zz2bbk7n2"
ARK = "http://n2t.net/ark:/99152/"
CSV = (
    "period,label,spatial_coverage,start,stop,authority,source,publication_year,broader_periods,narrower_periods\n"
    f"{ARK}p0zz2bbk7n2,Kiln Phase,Crete | Greece,-1649,-1049,{ARK}p0zz2bb,Island Survey | Survey Office | ,1999,"
    f"{ARK}p0zz2bbq4r5,\n,,,,,,,,,\n"
    f"{ARK}p0zz2bbx9x9,Époque récente,the south coast | Greece,-49,0330,{ARK}p0zz2bb,Island Survey,1999,,\n"
)


def read(**node):
    return read_period(Definition("key", node, "", {}), Quiet(gazetteer.bundled()))


def years(shown):
    return shown["start_year"], shown["end_year"]


@pytest.mark.parametrize("document", [dataset(), in_old_layout(dataset())], ids=["current", "old"])
def test_either_layout_gives_the_whole_period(embedded, tmp_path, document):
    summary, _ = load_as(embedded, tmp_path / "data.json", document)
    kiln = embedded.period(KILN)
    assert (summary.loaded, kiln["label"], kiln["uri"]) == (3, "Kiln Phase", f"{ARK}p0zz2bbk7n2")
    assert kiln["start"] == {"label": "c. 1650/1600 BC", "earliest_year": -1649, "latest_year": -1599}
    assert kiln["span"]["approximate"]
    assert {"text": "Φάση κλιβάνου", "language": "el", "script": "Grek"} in kiln["names"]
    assert [place["name"] for place in kiln["places"]] == ["Crete", "Greece"]
    assert kiln["relations"] == [{"kind": "part_of", "id": "periodo:p0zz2bbq4r5", "name": "Loom Age"}]
    assert (kiln["notes"], kiln["editorial_notes"]) == (["From the chart."], ["Checked twice."])
    assert kiln["authority"] == {
        "id": f"{ARK}p0zz2bb",
        "title": "Island Survey",
        "creators": ["Survey Office"],
        "year": "1999",
        "locator": "page 12",
    }


@pytest.mark.parametrize("document", [dataset(), in_old_layout(dataset())], ids=["current", "old"])
def test_a_load_and_export_keeps_every_statement_even_after_a_reindex(store, tmp_path, document):
    load_as(store, tmp_path / "data.json", document)
    before = store.period(KILN)
    assert json.loads(exported(store, "periodo")) == document
    assert reindex(store).kept == 0
    assert (json.loads(exported(store, "periodo")), store.period(KILN)) == (document, before)


def test_an_export_can_change_the_layout(embedded, tmp_path):
    load_as(embedded, tmp_path / "data.json", in_old_layout(dataset()))
    assert json.loads(exported(embedded, "periodo", layout="current")) == dataset()


def test_loaded_periods_take_part_in_expansion_with_their_agreement(embedded, tmp_path):
    load_as(embedded, tmp_path / "data.json", dataset())
    assert embedded.expand("Époque des fours")["periods"][0]["id"] == KILN
    agreement = embedded.expand("Loom Age in Greece")["periods"][0]["agreement"]
    assert (years(agreement["core"]), years(agreement["outer"])) == ((-2799, -999), (-2999, -899))
    for authority in ("p0zz3cc", f"{ARK}p0zz3cc", "Mainland Survey"):
        assert years(embedded.expand("Loom Age in Greece", authority=authority)["periods"][0]) == (-2799, -899)
        assert embedded.periods(authority=authority)["total"] == 1


def test_one_ark_from_two_files_is_one_period(embedded, tmp_path):
    load_as(embedded, tmp_path / "first.json", dataset())
    load_as(embedded, tmp_path / "second.jsonld", in_old_layout(dataset()["authorities"]["p0zz2bb"]))
    assert [(each["id"], each["source"]) for each in embedded.periods("Kiln Phase")["periods"]] == [(KILN, "second")]


@pytest.mark.parametrize(
    "data",
    [CSV.encode(), CSV.encode("utf-16"), CSV.replace(",", ";").encode("cp1252"), f"My copy\r\n\r\n{CSV}".encode()],
    ids=["plain", "utf-16", "semicolons", "title"],
)
def test_the_csv_export_loads(embedded, tmp_path, data):
    summary, _ = load_as(embedded, tmp_path / "data.csv", data)
    recent = embedded.period("periodo:p0zz2bbx9x9")
    assert (summary.loaded, summary.skipped, recent["label"], years(recent)) == (2, 0, "Époque récente", (-49, 330))
    assert (recent["place_description"], recent["places"][-1]["name"]) == ("the south coast", "Greece")
    assert embedded.period(KILN)["relations"][0]["id"] == "periodo:p0zz2bbq4r5"


def test_the_csv_updates_a_period_from_the_json_and_loses_nothing(embedded, tmp_path):
    load_as(embedded, tmp_path / "data.json", dataset())
    load_as(embedded, tmp_path / "newer.csv", CSV)
    expected = dataset()["authorities"]["p0zz2bb"]["periods"]["p0zz2bbk7n2"] | {"stop": end("-1049", "1050 BCE")}
    assert json.loads(exported(embedded, "periodo"))["authorities"]["p0zz2bb"]["periods"]["p0zz2bbk7n2"] == expected
    assert load_as(embedded, tmp_path / "newer.csv", CSV)[0].unchanged == 2


def test_the_number_is_trusted_and_the_wording_is_shown():
    assert span_text(read(label="Year", start=end("-0043"), stop=end("-0043")).span) == "44 BCE"
    for year in ("-1050", "-1000"):
        period = read(label="Old", start=end(year, "3000 BP"), stop=end("0000"))
        assert (period.span.start_year, period.start_label) == (int(year), "3000 BP")


def test_a_period_that_lasts_to_the_present_is_open_ended(embedded, tmp_path):
    load_as(embedded, tmp_path / "open.json", {"start": {"in": {"year": "1950"}}, "stop": {"label": "present"}})
    [found] = embedded.periods(from_=2020, to=2020)["periods"]
    assert years(found) == (1950, None)
    assert embedded.period(found["id"])["ongoing"]


@pytest.mark.parametrize(
    "place", [{"spatialCoverage": [{"label": "Wales"}]}, {"spatialCoverageDescription": "Wales"}], ids=["list", "words"]
)
def test_either_statement_of_place_is_enough(embedded, tmp_path, place):
    load_as(embedded, tmp_path / "iron.json", {"label": "Iron Age", "localizedLabels": {}, **place})
    assert embedded.search("Wales", kind="period")["total"] == embedded.periods(place="Wales")["total"] == 1


def test_deep_time_loads_and_matches(store, tmp_path):
    load_as(store, tmp_path / "deep.json", {"label": "Deep", "start": end("-4000000000"), "stop": end("-2500000000")})
    assert [years(each) for each in store.periods(to=-12000)["periods"]] == [(-4000000000, -2500000000)]


@pytest.mark.parametrize(
    ("node", "names"),
    [
        ({"spatialCoverage": [{"id": "http://dbpedia.org/resource/Galicia_(Spain)"}]}, ["Galicia"]),
        ({"spatialCoverage": [{"@id": "https://www.wikidata.org/wiki/Q29", "label": "España"}]}, ["Spain"]),
        ({"spatialCoverageDescription": "Tuscany, Umbria"}, ["Tuscany", "Umbria"]),
        ({"spatialCoverageDescription": "Persia, Iraq and Syria"}, ["Iran", "Iraq", "Syria"]),
        ({"spatialCoverageDescription": "Preston, England"}, ["Preston"]),
        ({"spatialCoverageDescription": "Trinidad and Tobago"}, ["Trinidad and Tobago"]),
        ({"spatialCoverageDescription": "Greece except Crete"}, ["Greece"]),
        ({"spatialCoverageDescription": "Europe", "spatialCoverage": [{"label": "France"}]}, ["France"]),
        ({"spatialCoverageDescription": "the world"}, []),
    ],
)
def test_places_are_found_in_the_gazetteer(node, names):
    assert [gazetteer.bundled().get(place.id).name for place in read(label="Any", **node).places] == names


def test_an_end_with_no_number_is_read_from_its_wording():
    period = read(label="Any", start={"label": "tenth century BC"}, stop={"label": "565 A.D."})
    assert (period.span.start_year, period.span.end_year) == (-999, 565)


def test_one_bad_period_does_not_stop_the_load(embedded, tmp_path):
    document = dataset()
    periods = document["authorities"]["p0zz2bb"]["periods"]
    periods["p0zz2bbq4r5"]["stop"] = end("-5000")
    periods["p0zz2bbzzzz"] = "not a period"
    summary, messages = load_as(embedded, tmp_path / "data.json", document)
    assert (summary.loaded, summary.skipped) == (3, 1)
    assert "p0zz2bbzzzz" in messages and "ends before it starts" in messages
    assert embedded.period("periodo:p0zz2bbq4r5")["span"] is None


def test_a_patch_given_to_load_is_refused_with_what_to_do(embedded, tmp_path):
    summary, messages = load_as(embedded, tmp_path / "fix.json", [{"op": "remove", "path": "/authorities/p0zz2bb"}])
    assert summary.failures and "chronotope patch propose" in messages


WORDS = "id label start stop in year earliestYear localizedLabels spatialCoverage broader source partOf url note"
KEYS = st.sampled_from(WORDS.split())
LEAVES = (
    st.none() | st.booleans() | st.integers() | st.sampled_from(["", "-0043", "present", "Wales", "p0zz2bb", "9" * 30])
)
VALUES = st.recursive(LEAVES, lambda inner: st.lists(inner, max_size=2) | st.dictionaries(KEYS, inner, max_size=4))


@given(st.dictionaries(KEYS, VALUES), st.dictionaries(KEYS, VALUES, max_size=3))
def test_any_json_is_a_period_or_an_input_error(node, head):
    try:
        period = read_period(Definition("key", node, "", head), Quiet(gazetteer.bundled()))
    except InputError:
        return
    assert period.label
    assert period.span is None or period.span.first_day <= period.span.last_day


def test_the_real_authorities_come_back_as_they_were_stated(embedded, corpus):
    paths = sorted((corpus / "periodo" / "authorities").glob("*.json"))
    summary = load(embedded, paths)
    assert (summary.loaded, summary.skipped) == (378, 0)
    written = json.loads(exported(embedded, "periodo"))["authorities"]
    for stated in (json.loads(path.read_bytes()) for path in paths):
        del stated["@context"]
        assert written[stated["id"]] == stated
