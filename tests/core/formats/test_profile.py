import json

import pytest
import yaml
from rdflib import Graph
from rdflib.compare import isomorphic

from chronotope.collections.profile import ELEMENTS
from chronotope.collections.reduction import conflicts
from chronotope.errors import InputError, LimitError
from chronotope.formats.profile.document import write_document, write_yaml
from chronotope.formats.profile.rdf import PREFIXES, to_graph, write_rdf
from chronotope_indexer import delete, reindex
from tests.support.finding_aids import FOLKLORE, load_texts, parse_all, read, titles, years

FOLKLORE_TEXT = FOLKLORE.read_text(encoding="utf-8")
TURTLE_PREFIXES = "".join(
    f"@prefix {name}: <{uri}> .\n"
    for name, uri in {**PREFIXES, "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#"}.items()
)
MOVING = """
collection:
  identifier: moving
  title: Moving papers
  size:
    - {value: 2 linear feet, context: "t in {start..1999}"}
    - {value: 7 linear feet, context: "t in {2000..now}"}
  subject:
    - value: Whaling
      context: [t in {start..1999}, v in {1700..1750}]
    - value: Weaving
      context: [t in {2000..now}, v = Victorian era]
  spatial_coverage:
    - value: Norway
      context: [t in {start..1999}]
    - value: England
      context: [t in {2000..now}]
"""


def snapshot_graph(location, schemas, size, parts):
    """The folklore collection as plain RDF, with what differs between its snapshots filled in."""
    return Graph().parse(
        format="turtle",
        data=f"""{TURTLE_PREFIXES}
        [] a dcmitype:Collection; dc:identifier "folklore"; dc:title "Folklore collection of University of Athens";
            dc:creator "G. K. Spyridakis"; rslp:accumulationDateRange "1960 - today"; cld:isLocatedAt "{location}";
            profile:metadataSchema [a rdf:Bag; rdf:_1 "DC"; rdf:_2 "MARC"; rdf:_3 "NISO"; {schemas}];
            dcterms:hasPart [a rdf:Bag;
                rdf:_1 [a dcmitype:Collection; dc:title "Subcollection of photographs"];
                rdf:_2 [a dcmitype:Collection; dc:title "Subcollection of essays"];
                rdf:_3 [a dcmitype:Collection; dc:title "Subcollection of music records"];
                rdf:_4 [a dcmitype:Collection; dc:title "Subcollection of cultural objects"; dcterms:extent "{size}";
                    dcterms:hasPart [a rdf:Bag;
                        rdf:_1 [a dcmitype:Collection; dc:title "Subcollection of Dressings"]; {parts}]]] .""",
    )


IN_1970 = snapshot_graph("Museum of University", "", "1000 objects", "")
IN_2002_ABOUT_1700 = snapshot_graph(
    "Library of Folklore Department",
    'rdf:_4 "CIMI"',
    "1050 objects",
    'rdf:_2 [a dcmitype:Collection; dc:title "Subcollection of Spoons"; dcterms:medium [a rdf:Bag; rdf:_1 "Wood"]]',
)


@pytest.fixture
async def folklore(embedded, tmp_path, gateway):
    load_texts(embedded, tmp_path, {"folklore.yaml": FOLKLORE_TEXT})
    client = await gateway(embedded)
    return lambda query, **options: client.get(f"/api/items/test:folklore?{query}", **options)


@pytest.mark.parametrize(("world", "expected"), [("t=1970", IN_1970), ("t=2002&v=1700", IN_2002_ABOUT_1700)])
async def test_a_full_reduction_is_the_plain_graph_of_that_world(folklore, world, expected):
    response = await folklore(world, headers={"Accept": "text/turtle"})
    text = (await response.text()).replace(f"<{response.url.with_query(None)}>", "[]")
    assert response.content_type == "text/turtle"
    assert isomorphic(Graph().parse(data=text, format="turtle"), expected)


async def test_a_partial_reduction_keeps_the_contexts_of_the_other_dimension(folklore):
    shown = await (await folklore("t=2003")).json()
    spoons = shown["profile"]["sub_collection"][3]["sub_collection"][1]
    assert (shown["dimensions"], shown["repository"]) == (["v"], "Library of Folklore Department")
    assert [each["context"] for each in spoons["medium"]] == ["[v in {1650..1880}]", "[v in {1790..now}]"]


@pytest.mark.parametrize(("query", "parameter"), [("t=someday", "t"), ("v=xqzzy", "v"), ("format=pdf", "format")])
async def test_a_faulty_world_names_its_parameter(folklore, query, parameter):
    response = await folklore(query)
    assert (response.status, (await response.json())["parameter"]) == (400, parameter)


@pytest.mark.parametrize("syntax", ["turtle", "xml", "json-ld", "nt"])
def test_a_profile_comes_back_from_rdf_with_its_contexts(syntax):
    profile = read(FOLKLORE_TEXT).profile
    assert isomorphic(to_graph(read(write_rdf(profile, syntax)).profile), to_graph(profile))


def test_every_element_comes_back_from_yaml_json_and_rdf():
    document = {name: [{"value": f'<"{name}">: no', "context": "[region != Crete]", "lang": "el"}] for name in ELEMENTS}
    profile = read(json.dumps({"collection": document})).profile
    assert [value.element for value in profile.values] == list(ELEMENTS)
    for text in (
        write_yaml(profile),
        json.dumps({"collections": [write_document(profile)]}),
        write_rdf(profile, "turtle"),
    ):
        assert read(text).profile == profile


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_profile_reads_alike_in_any_encoding(encoding):
    text = "collection:\r\n  Title: Café\r\n  Subjects: [no, 1960]\r\n  Accumulation date range: 1960\r\n"
    collection = read(text.encode(encoding))
    assert (collection.title, collection.tags, years(collection.created)) == ("Café", ("No", "1960"), [(1960, 1960)])


def test_a_profile_is_known_behind_a_long_comment():
    assert read("# A line of comment.\r\n" * 500 + "---\r\ncollection:\r\n  title: A\r\n").title == "A"


def test_a_file_may_hold_several_collections():
    text = "collections:\n- title: One\n- title: Two\n---\ncollection:\n  title: Three\n"
    assert [each.item.title for each in parse_all(text)] == ["One", "Two", "Three"]


def test_a_collection_with_no_size_of_its_own_adds_up_its_parts():
    parts = [{"title": "A", "size": "4 boxes"}, {"title": "B", "size": "3 linear feet"}, {"title": "C"}]
    assert read(json.dumps({"collection": {"title": "All", "sub_collection": parts}})).linear_feet == 5


def nested(depth):
    return {"title": "A", "sub_collection": [nested(depth - 1)]} if depth else {"title": "A"}


@pytest.mark.parametrize(
    ("text", "error", "cause"),
    [
        ("collection:\n  titel: A", InputError, "did you mean 'title'"),
        ("collection:\n  size: 1 box", InputError, "no title"),
        ("collection:\n  title: A\n  title: B", InputError, "line 3: 'title' is given twice"),
        ("collection:\n  title: A\nsize: 1 box", InputError, "indent it"),
        ("collection:\n  title: [A", InputError, r"line \d: not valid YAML"),
        ("collection:\n  title: &a A\n  note: *a", InputError, "aliases"),
        ("collection:\n  title: {value: A, context: t in 1950}", InputError, r"title: context \[t in 1950\]"),
        (yaml.dump({"collection": nested(17)}), LimitError, "nested deeper"),
        (json.dumps({"collection": {"title": "A", "note": ["x"] * 10_001}}), LimitError, "10,000 values"),
        (f"{TURTLE_PREFIXES}<a> a dcmitype:Collection; dcterms:hasPart <a> .", InputError, "circle"),
        (f"{TURTLE_PREFIXES}<a> a dcmitype:Collection; oops", InputError, "not valid RDF"),
        (
            json.dumps({"@context": "terms.json", "@type": f"{PREFIXES['dcmitype']}Collection"}),
            InputError,
            "never fetched",
        ),
    ],
    ids=lambda value: str(value)[-30:],
)
def test_a_faulty_profile_is_refused_with_its_cause(text, error, cause):
    with pytest.raises(error, match=cause):
        parse_all(text)


def test_overlapping_contexts_are_named_only_where_a_value_must_be_single(embedded, tmp_path):
    assert conflicts(read(FOLKLORE_TEXT).profile) == []
    summary, (problem,) = load_texts(embedded, tmp_path, {"f.yaml": FOLKLORE_TEXT.replace("{1999..", "{1998..")})
    assert summary.loaded == 1
    for named in ("location", "'Museum of University' [t in {start..1998}]", "[t in {1998..now}]"):
        assert named in problem.cause


def test_a_search_at_a_time_matches_only_what_held_then(store, tmp_path):
    load_texts(store, tmp_path, {"m.yaml": MOVING, "s.yaml": "collection:\n  title: Still papers"})
    asked = {
        "word": {"q": "whaling"},
        "place": {"place": "Norway"},
        "span": {"from_": 1720, "to": 1720, "time": "about"},
        "tag": {"tag": "whaling"},
        "period": {"q": "Victorian era", "sort": "title"},
    }
    found = {t: {name for name, each in asked.items() if titles(store, t=t, **each)} for t in (1999, 2000, None)}
    assert found == {1999: {"word", "place", "span", "tag"}, 2000: {"period"}, None: set(asked)}
    results = store.search(t=1999, sort="title")
    assert [(hit["title"], hit["linear_feet"]) for hit in results["hits"]] == [
        ("Moving papers", 2),
        ("Still papers", None),
    ]
    assert [(each["value"], each["count"]) for each in results["facets"]["kind"]] == [("collection", 2)]
    assert [store.overview(t=t)["linear_feet"] for t in (1999, 2000, None)] == [2, 7, 7]
    assert store.status()["collections"] == 2


def test_earlier_states_go_when_a_profile_is_changed_or_deleted(store, tmp_path):
    load_texts(store, tmp_path, {"m.yaml": MOVING})
    load_texts(store, tmp_path, {"m.yaml": "collection:\n  identifier: moving\n  title: Settled papers"})
    assert titles(store, t=1999) == titles(store, t=2000) == ["Settled papers"]
    load_texts(store, tmp_path, {"m.yaml": MOVING})
    assert titles(store, t=1999) == ["Moving papers"]
    delete(store, ["test:moving"])
    assert titles(store, t=1999) == titles(store, t=2000) == []
    assert store.status()["deleted"] == 1


async def test_states_survive_a_reindex_and_are_never_harvested(store, tmp_path, gateway):
    load_texts(store, tmp_path, {"m.yaml": MOVING})
    assert reindex(store).items == 1
    assert [titles(store, "whaling", t=t) for t in (1999, 2000, None)] == [["Moving papers"], [], ["Moving papers"]]
    client = await gateway(store)
    listed = await (await client.get("/oai?verb=ListIdentifiers&metadataPrefix=oai_dc")).text()
    assert listed.count("<header") == 1
    assert "<earliestDatestamp>2" in await (await client.get("/oai?verb=Identify")).text()


@pytest.mark.parametrize(
    ("accept", "expected"),
    [
        ("text/turtle;q=0.5, application/rdf+xml", "application/rdf+xml"),
        ("text/turtle;q=0, */*", "application/json"),
        ("text/html,application/xml;q=0.9,*/*;q=0.8", "application/json"),
        ("image/png", "application/json"),
    ],
)
async def test_a_profile_comes_in_the_format_that_the_client_weighs_highest(folklore, accept, expected):
    assert (await folklore("t=1970", headers={"Accept": accept})).content_type == expected
