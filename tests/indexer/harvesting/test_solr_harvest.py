import pytest

from chronotope_indexer import harvest
from chronotope_indexer.harvesting import solr
from tests.support.elasticsearch import ask
from tests.support.records import sites, years

DOCUMENTS = {
    "blacklight": {"title_tsim": ["Mill"], "pub_date_ssim": ["1890"], "subject_geo_ssim": ["Ohio"]},
    "geoblacklight": {"dct_title_s": "Mill", "dct_issued_s": "1890", "locn_geometry": "ENVELOPE(-84,-82,41,39.5)"},
    "vufind": {"title": "Mill", "publishDate": ["1890"], "geographic_facet": ["Ohio"]},
}


@pytest.fixture(autouse=True)
def small_pages(monkeypatch):
    monkeypatch.setattr(solr, "PAGE_SIZE", 2)


def books(count, **fields):
    return [{"id": f"b{number}", "title_tsim": [f"Book {number}"], **fields} for number in range(count)]


@pytest.mark.parametrize("application", DOCUMENTS)
@pytest.mark.parametrize("named", [True, False])
def test_each_application_is_harvested_by_cursor(solr_core, embedded, application, named):
    url = solr_core(application, [{"id": f"d{number}", **DOCUMENTS[application]} for number in range(5)])
    summary = harvest(embedded, url, source="far", preset=application if named else "")
    assert (summary.loaded, summary.failures) == (5, [])
    with embedded.changing() as changes:
        record = changes.get("far:d4").item
    assert (record.title, years(record.created), len(record.places)) == ("Mill", [(1890, 1890)], 1)
    assert sites(record.places)[0].endswith("Ohio")


def test_a_stopped_harvest_goes_on_from_its_cursor(solr_core, embedded):
    url = solr_core("blacklight", books(5))
    assert [harvest(embedded, url, limit=limit).read for limit in (2, None)] == [2, 3]


def test_a_later_run_asks_only_for_what_was_indexed_since(solr_core, embedded):
    newest = {"id": "n", "title_tsim": ["New"], "timestamp": "2024-03-05T15:00:00Z"}
    url = solr_core("blacklight", [*books(3, timestamp="2020-01-01T00:00:00Z"), newest])
    harvest(embedded, url)
    ask(
        "POST",
        f"{url}/update?commit=true",
        [{"id": "b0", "title_tsim": ["Revised"], "timestamp": "2024-04-01T00:00:00Z"}],
    )
    summary = harvest(embedded, url)
    assert (summary.read, summary.loaded, summary.unchanged) == (2, 1, 1)


def test_replace_finds_what_was_deleted(solr_core, embedded):
    url = solr_core("blacklight", books(3))
    harvest(embedded, url)
    ask("POST", f"{url}/update?commit=true", {"delete": "b1"})
    summary = harvest(embedded, f"{url}/select?q=*:*&rows=1", source=None, replace=True)
    assert (summary.unchanged, summary.deleted) == (2, 1)


def test_a_query_selects_and_a_bad_one_gives_solrs_cause(solr_core, embedded, solr_url):
    url = solr_core("blacklight", [*books(3), {"id": "m", "title_tsim": ["Plan"], "format": ["Map"]}])
    assert harvest(embedded, url, query="format:Map").loaded == 1
    assert "undefined field shelf" in harvest(embedded, url, query="shelf:4").failures[0]
    assert "no Solr core" in harvest(embedded, f"{solr_url}/missing").failures[0]
