"""The clients that library systems are built on."""

import pytest
import sruthi

from tests.support.protocols import tool

BINDINGS = [("soap", "1.2"), ("soap", "2.0"), ("get", "1.1"), ("get", "1.2"), ("get", "2.0"), ("post", "1.2")]


def zoom(sru, binding, version, *commands):
    return tool("zoomsh", f"set sru {binding}", f"set sru_version {version}", f"connect {sru.url}", *commands, "quit")


def test_yaz_client_searches_shows_scans_and_explains_as_it_comes(sru):
    commands = ["querytype cql", "find dc.title=tudor", "show 1+2", "scan dc.subject=g", "explain", "find dc.none=a"]
    output = tool("yaz-client", stdin="\n".join([f"open {sru.url}", *commands, "quit\n"]))
    for expected in ("Number of hits: 2", "Gardens of the Tudor court", "gardens: 2", "<indexInfo>", "diagnostic/1/16"):
        assert expected in output


@pytest.mark.parametrize(("binding", "version"), BINDINGS)
def test_zoom_works_by_every_binding(sru, binding, version):
    output = zoom(sru, binding, version, "search cql:dc.author=marlowe", "show 0 1", "scan @attr 1=21 g")
    assert "1 hits" in output
    assert '<subfield code="a">Tudor houses' in output
    assert "gardens 2" in output


@pytest.mark.parametrize(("binding", "version"), BINDINGS)
def test_copy_cataloguing_sends_prefix_queries(sru, binding, version):
    queries = ["@attr 1=7 0140449132", "@attr 1=7 @attr 5=1 0-14-044913-2", "@and @attr 1=4 tudor @attr 1=1003 bronte"]
    assert zoom(sru, binding, version, *(f"search {query}" for query in queries)).count(": 1 hits") == 3


def test_zoom_reads_facets(sru):
    output = zoom(sru, "get", "2.0", "set facets @attr 1=dc.subject @attr 3=5", "search cql:dc.title=tudor", "facets")
    assert "Gardens(2)" in output.replace(" ", "")


def test_sruthi_pages_to_the_end_and_reads_explain(sru):
    records = sruthi.searchretrieve(sru.url, query="cql.allRecords=1", maximum_records=3, session=sru.http)
    assert len(list(records)) == records.count == 8
    assert {"period", "about", "created", "place", "bbox"} <= sruthi.explain(sru.url, session=sru.http)["index"][
        "tpd"
    ].keys()
