"""Requests past each limit, sent to a real gateway whose memory and processor time are capped."""

import gzip
import json
import re
import urllib.request
from urllib.parse import urlencode

import pytest

from tests.support.faults import capped, fetch
from tests.support.stores import serving

DEEP = "[" * 100_000 + "]" * 100_000
EXPANDING = gzip.compress(b"a" * 2**25)
GZIP = {"Content-Encoding": "gzip"}
XML = {"Content-Type": "text/xml"}
SOAP = '<Envelope xmlns="http://schemas.xmlsoap.org/soap/envelope/"><Body>{}</Body></Envelope>'
ENTITIES = (
    '<!DOCTYPE x [<!ENTITY e0 "ha">' + "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10)) + "]>"
)


@pytest.fixture(scope="module")
def address(stocked):
    with serving(stocked.engine.location, **capped(CHRONOTOPE_CURATION_CURATOR_TOKENS="secret")) as (address, process):
        yield address
        assert fetch(f"{address}/healthz")[0] == 200
    assert [line for line in process.log if json.loads(line)["level"] == "error"] == []


@pytest.mark.parametrize(
    ("path", "parameters", "parameter", "figure"),
    [
        ("/api/search", {"q": "a" * 1001}, "q", "1,000"),
        ("/api/search", {"q": " ".join(f"w{n}" for n in range(65))}, "q", "64"),
        ("/api/search", {"place": ["Kent"] * 51}, "place", "50"),
        ("/api/search", {"limit": 1001}, "limit", "1,000"),
        ("/api/search", {"offset": 100_001}, "offset", "100,000"),
        ("/api/search", {"q": "Hadean", "kind": "period", "from": -4 * 10**9, "interval": 1}, "interval", "5,000"),
        ("/api/collections/overview", {"tag_limit": 1001}, "tag_limit", "1,000"),
        ("/reconcile", {"queries": json.dumps({n: {"query": "a"} for n in range(501)})}, "queries", "500"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_parameter_past_its_limit_is_named_with_that_limit(address, path, parameters, parameter, figure):
    status, body = fetch(f"{address}{path}?{urlencode(parameters, doseq=True)}")
    problem = json.loads(body)
    assert (status, problem["parameter"]) == (400, parameter)
    assert figure in problem["detail"]


@pytest.mark.parametrize(
    ("parameters", "diagnostic"),
    [
        ({"query": "a" * 60_000}, 12),
        ({"query": "(" * 2000 + "a" + ")" * 2000}, 13),
        ({"x-pquery": "@and " * 500 + "a " * 501}, 38),
        ({"query": 'dc.title="plays *"'}, 29),
        ({"query": "dc.title=" + "a*" * 17}, 30),
        ({"query": " or ".join("a" * 102)}, 38),
        ({"query": "plays", "maximumRecords": 1001}, 6),
    ],
    ids=lambda value: str(value)[:20],
)
def test_an_sru_query_past_a_limit_gets_its_diagnostic(address, parameters, diagnostic):
    _, body = fetch(f"{address}/sru?{urlencode(parameters)}")
    assert re.findall(rb"info:srw/diagnostic/1/(\d+)", body) == [b"%d" % diagnostic]


def test_masks_that_match_most_words_are_run_within_the_caps(address):
    query = " or ".join(f"cql.anywhere=*{letter}*" for letter in "aeiostnr")
    _, body = fetch(f"{address}/sru?{urlencode({'query': query})}")
    assert int(re.search(rb"numberOfRecords>(\d+)", body)[1]) > 1000


@pytest.mark.parametrize(
    ("path", "body", "headers", "status", "said"),
    [
        ("/reconcile", EXPANDING, GZIP, 413, "8388608"),
        ("/reconcile", urlencode({"queries": DEEP}), {}, 400, "queries"),
        ("/api/patches", EXPANDING, GZIP, 413, "4 MB"),
        ("/api/patches", DEEP, {}, 400, "100"),
        ("/oai", EXPANDING, GZIP, 200, "badArgument"),
        ("/sru", EXPANDING, GZIP, 200, "diagnostic/1/12"),
        ("/sru", SOAP.format("<a>" * 5000 + "</a>" * 5000), XML, 200, "256 levels"),
        ("/sru", ENTITIES + SOAP.format("&e10;"), XML, 200, "1 MB"),
        ("/api/patches", "not gzip", GZIP, 400, "cannot be read"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "",
)
def test_a_body_past_a_limit_is_refused(address, path, body, headers, status, said):
    data = body.encode() if isinstance(body, str) else body
    answer = fetch(urllib.request.Request(address + path, data, {"Authorization": "Bearer secret", **headers}))
    assert (answer[0], said in answer[1].decode()) == (status, True), answer
