"""Seeded requests, made from /openapi.json and the parameters of the other front ends, never get a 500."""

import base64
import json
import logging
import os
import random
from urllib.parse import quote

import msgspec
import pytest
from jsonschema import Draft202012Validator
from yarl import URL

from chronotope.settings import Curation

REQUESTS_AN_OPERATION = int(os.environ.get("CHRONOTOPE_TEST_REQUESTS", 15))

AWKWARD = [
    *(
        "",
        " ",
        "\x00",
        "\n",
        "%",
        "..",
        "*",
        "?",
        '"',
        "'",
        "\\",
        "(",
        "<b>&",
        "{{7}}",
        "-",
        "--",
        ",",
        "'s",
        "a" * 1000,
    ),
    *("0", "-1", "1e999", "nan", "1.5", "²", "٣", "9" * 30, "9" * 999, "-9" * 20, "true", "null", "[]", "{}"),
    *(
        "\udc80",
        "\ufffe",
        "\u202e",
        "e\u0301" * 400,
        "ﷺ" * 300,
        "İß",
        "東京",
        "😀",
        "a " * 200,
        b"\xff\xfe",
        b"\xed\xa0\x80",
    ),
]
DATES = [
    "1558",
    "-300",
    "-20000000000",
    "2100",
    "2101",
    "1600-02-30",
    "Y170000002",
    "../1900",
    "1945-",
    "4.5 Ga",
    "19XX",
]
WORDS = ["Elizabethan drama", "Bronze Age Crete", "Hadean", "Holocene", "Cold War in Berlin 1961", "plays", '"a b" c-d']
IDS = ["main:1", "sample:household-crafts", "sample:bronze-age-high", "ct:ancient-rome", "note store bundle", "1"]
LIKELY = {
    **dict.fromkeys(("from", "to", "t", "v", "years", "until"), (*DATES, "Victorian", "1800-1900", "2020-01-01")),
    **dict.fromkeys(("id", "period", "within", "identifier"), IDS),
    "place": ["England", "ct:ancient-rome", "Atlantis", "gn:0", "label:x", "51.5, -0.1"],
    "bbox": ["170,-20,-170,10", "0,0,0,0", "-180,89,180,90", "180,-90,-180,-89", "1,2,3", "-1e-320,0,1e-320,0"],
    "interval": ["1", "100", "1000000000"],
    "tag": ["Women", "Shipping"],
    "as": ["cql", "solr", "pqf", "elasticsearch"],
    "callback": ["f"],
}
JSON_WORDS = [
    *("query", "type", "limit", "properties", "pid", "v", "id", "ids", "name", "location", "start", "stop", "settings"),
    *("op", "path", "value", "from", "add", "remove", "replace", "move", "copy", "test", "/authorities", "/@context/a"),
]
PAGES = ("/", "/periods", "/countries", "/states", "/cities", "/types", "/map", "/timeline", "/archives", "/outside")
PROTOCOLS = {
    "/oai": {
        "verb": ["Identify", "ListSets", "ListRecords", "ListIdentifiers", "GetRecord", "ListMetadataFormats"],
        "metadataPrefix": ["oai_dc", "marcxml", "ead", "tpd"],
        "set": ["collections", "periods:type:war"],
        **{name: [] for name in ("from", "until", "identifier", "resumptionToken")},
    },
    "/sru": {
        "query": ["plays", "dc.date within 1500/1600", "dc.title=pl* sortBy dc.date"],
        "version": ["1.1", "1.2", "2.0"],
        "operation": ["searchRetrieve", "scan", "explain"],
        "scanClause": ["dc.subject=d"],
        "recordSchema": ["dc", "mods", "ead"],
        **dict.fromkeys(
            ("startRecord", "maximumRecords", "maximumTerms", "responsePosition", "facetLimit"), ("1", "7")
        ),
        **{name: [] for name in ("sortKeys", "stylesheet", "recordPacking", "httpAccept", "x-pquery", "queryType")},
    },
}
HEADERS = ("Accept", "Accept-Encoding", "Accept-Language", "Content-Type", "Content-Encoding", "Host", "If-None-Match")
HEADER_VALUES = ("*/*;q=x", "text/turtle", "gzip", ";;=", "[::1", "é", "multipart/form-data", "text/plain; charset=x")


class Generator:
    def __init__(self, seed):
        self.chance = random.Random(seed)

    def value(self, name, schema):
        """Mostly one that the schema allows, so that a request gets past its first check."""
        choose = self.chance.choice
        if self.chance.random() < 0.2:
            return choose(AWKWARD)
        if schema.get("contentMediaType") == "application/json":
            return json.dumps(choose([self.json(), {"q0": self.json(), "q1": {"query": "Tudor", **self.object(2)}}]))
        if schema.get("type") == "integer":
            return choose([schema["minimum"], 1, 3, schema["maximum"], schema["maximum"] + 1])
        if schema.get("type") == "boolean":
            return choose(["true", "false"])
        return choose(schema.get("enum") or LIKELY.get(name) or WORDS)

    def object(self, depth):
        return {self.chance.choice(JSON_WORDS): self.json(depth + 1) for _ in range(self.chance.randrange(4))}

    def json(self, depth=0):
        kind = self.chance.randrange(5 if depth < 4 else 3) if depth else self.chance.choice((3, 4))
        if kind < 3:
            texts = [each for each in AWKWARD if isinstance(each, str)]
            return self.chance.choice([JSON_WORDS + IDS, texts, [None, True, -1, 1.5, 10**30, float("inf")]][kind])
        return self.object(depth) if kind == 3 else [self.json(depth + 1) for _ in range(self.chance.randrange(3))]

    def query(self, parameters):
        names = self.chance.sample(sorted(parameters), min(len(parameters), self.chance.randrange(5)))
        names += [name for name in ("q", "verb", "query") if name in parameters and self.chance.random() < 0.6]
        schemas = [(name, parameters[name].get("items", parameters[name])) for name in dict.fromkeys(names)]
        repeated = schemas + schemas[: self.chance.random() < 0.1]
        return "&".join(f"{name}={escaped(self.value(name, schema))}" for name, schema in repeated)

    def request(self, method, path, parameters):
        path = path.replace("{id}", escaped(self.value("id", {})).replace(".", "%2E"))
        headers = {"Authorization": "Bearer secret"}
        if self.chance.random() < 0.2:
            # A body that cannot be decoded ends its connection, perhaps after its answer.
            headers |= {self.chance.choice(HEADERS): self.chance.choice(HEADER_VALUES), "Connection": "close"}
        body = self.chance.choice([json.dumps(self.json()), self.query(parameters)]) if method == "post" else None
        return URL(f"{path}?{self.query(parameters)}", encoded=True), {"headers": headers, "data": body}


def escaped(value):
    return quote(value if isinstance(value, bytes) else str(value).encode(errors="surrogatepass"), safe=":")


def operations(document):
    """(method, path, each parameter's schema, the schema of a JSON answer)."""
    found = {}
    for path, methods in document["paths"].items():
        for method, operation in methods.items():
            parameters = {each["name"]: each["schema"] for each in operation["parameters"] if each["in"] == "query"}
            answer = operation["responses"]["2XX"]["content"].get("application/json", {}).get("schema", {})
            found[method, path] = parameters, answer
    found["post", "/reconcile"] = found["get", "/reconcile"]
    on_pages = {"years": {}, "v": {}, **found["get", "/api/search"][0], **found["get", "/api/collections/overview"][0]}
    found |= {("get", path): (on_pages, {}) for path in (*PAGES, "/periods/{id}", "/items/{id}")}
    for path, values in PROTOCOLS.items():
        for method in ("get", "post"):
            found[method, path] = {name: {"enum": each} for name, each in values.items()}, {}
    return [(*key, *value) for key, value in found.items()]


@pytest.mark.parametrize("stocked", ["embedded", "elasticsearch"], indirect=True)
async def test_no_generated_request_fails_and_every_json_answer_fits_its_schema(stocked, gateway, caplog):
    client = await gateway(stocked, curation=Curation(curator_tokens=("secret",)))
    document = await (await client.get("/openapi.json")).json()
    failures, statuses = [], []
    for method, path, parameters, answer in operations(document):
        generator = Generator(f"{stocked.engine.name} {method} {path}")
        validator = Draft202012Validator({**answer, "components": document["components"]})
        for _ in range(REQUESTS_AN_OPERATION if parameters or "{id}" in path else 2):
            url, options = generator.request(method, path, parameters)
            response = await client.request(method, url, allow_redirects=False, **options)
            body = await response.read()
            statuses.append(response.status)
            if response.status >= 500:
                failures.append((method, str(url)[:300], options, response.status))
            elif response.content_type == "application/json" and len(body) < 50_000:
                failures += [(str(url)[:300], error.message[:200]) for error in validator.iter_errors(json.loads(body))]
    assert failures == []
    ours = [each for each in caplog.records if each.name.startswith("chronotope")]
    assert [each.getMessage() for each in ours if each.levelno >= logging.ERROR] == []
    assert statuses.count(200) > len(statuses) / 3


@pytest.mark.parametrize("stocked", ["embedded", "elasticsearch"], indirect=True)
async def test_a_cursor_with_any_part_changed_gives_a_page_or_a_refusal(stocked, gateway):
    client, chance, statuses = await gateway(stocked), random.Random(1), set()
    parts = [None, -1, 0, 2**63 - 1, 2**64 - 1, 1.5, "", "zz", "a" * 600, "é", b"", [], [0], [1, 1], [99], [-1, 2**40]]
    for sort in ("relevance", "title", "-date"):
        search = {"q": "Elizabethan drama", "sort": sort, "limit": 2}
        cursor = (await (await client.get("/api/search", params=search)).json())["cursor"]
        for _ in range(40):
            fingerprint, position = msgspec.msgpack.decode(base64.urlsafe_b64decode(cursor + "=="))
            position[chance.choice(list(position) if isinstance(position, dict) else range(len(position)))] = (
                chance.choice(parts)
            )
            changed = base64.urlsafe_b64encode(msgspec.msgpack.encode((fingerprint, position))).decode()
            changed = changed[: chance.choice([None, None, chance.randrange(1, len(changed))])]
            statuses.add((await client.get("/api/search", params={**search, "cursor": changed})).status)
    assert statuses == {200, 400}
