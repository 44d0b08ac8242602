import csv
import io
import json

import pymarc
import pytest
import rdflib
import shapely
from lxml import etree
from msgspec.structs import replace
from rdflib.compare import isomorphic
from rdflib.namespace import RDF, SKOS

from chronotope import Store
from chronotope.errors import ParameterError
from chronotope.formats import tpd
from chronotope.periods.bundle import bundled_periods
from chronotope.search import results
from chronotope.search.documents import item_document
from chronotope_indexer import delete
from tests.support.periods import dataset, exported, load_as
from tests.support.stores import leave_out_bundle, put, record

TIME = rdflib.Namespace("http://www.w3.org/2006/time#")
KILN = rdflib.URIRef("http://n2t.net/ark:/99152/p0zz2bbk7n2")
SAMPLE = bundled_periods()[::80]


@pytest.fixture
def directory(embedded, tmp_path):
    """Three loaded periods and a sample of the bundled ones."""
    document = dataset()
    del document["@context"]
    load_as(embedded, tmp_path / "survey.json", document)
    with embedded.changing() as changes:
        changes.put([item_document(each, None, embedded.gazetteer(), bundled=True) for each in SAMPLE])
    return embedded


def rows(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"), newline="")))


@pytest.mark.filterwarnings("ignore:ConjunctiveGraph")
def test_turtle_says_what_the_json_ld_says_in_skos_and_owl_time(directory):
    turtle = rdflib.Graph().parse(data=exported(directory, "turtle", bundled=False), format="turtle")
    assert (KILN, SKOS.altLabel, rdflib.Literal("Époque des fours", lang="fr")) in turtle
    assert set(turtle.objects(KILN, RDF.type)) == {SKOS.Concept, TIME.ProperInterval}
    stop = turtle.value(turtle.value(KILN, TIME.intervalFinishedBy), TIME.hasDateTimeDescription)
    assert str(turtle.value(stop, TIME.year)) == "-1099"
    turtle.remove((None, RDF.type, TIME.ProperInterval))
    assert isomorphic(
        turtle, rdflib.Graph().parse(data=exported(directory, "periodo", bundled=False), format="json-ld")
    )


def test_text_stays_text_in_turtle(embedded, tmp_path):
    label = 'A "quoted" \\ label" .\n<a> <b> <c>'
    node = {
        "id": "p0zz9zz",
        "label": label,
        "url": "http://example.org/a b>",
        "localizedLabels": {"not a tag": [label]},
    }
    load_as(embedded, tmp_path / "odd.json", node)
    graph = rdflib.Graph().parse(data=exported(embedded, "turtle"), format="turtle")
    assert [str(each) for each in graph.objects(None, SKOS.prefLabel | SKOS.altLabel)] == [label, label]


@pytest.mark.parametrize("format", ["periodo", "tpd", "csv"])
def test_an_export_loads_elsewhere_as_the_same_periods_and_not_as_twins(directory, tmp_path, format):
    with Store(tmp_path / "other") as other:
        leave_out_bundle(other)
        summary, _ = load_as(other, tmp_path / "copy", exported(directory, format, kind="period"))
        copies = other.directory()
        assert (summary.loaded, len(copies)) == (len(SAMPLE) + 3, len(directory.directory()))
        assert copies.get("periodo:p0zz2bbk7n2").span == directory.directory().get("periodo:p0zz2bbk7n2").span
        assert [replace(copies.get(each.id), source=each.source) for each in SAMPLE] == list(SAMPLE)
        delete(other, source="copy")
        assert tuple(map(other.directory().get, (each.id for each in SAMPLE))) == SAMPLE
        assert other.periods()["total"] == len(SAMPLE)


@pytest.mark.parametrize(
    ("format", "mark"),
    [
        ("periodo", b'"modelLabelled": true'),
        ("turtle", b"chronotope:modelLabelled true"),
        ("tpd", b'modelLabelled="true"'),
        ("geojson", b'"model_labelled":true'),
        ("jsonl", b'"model_labelled":true'),
        ("csv", b",all\r\n"),
        ("marcxml", b'<subfield code="a">model-labelled'),
    ],
)
def test_a_model_labelled_period_is_marked_in_every_format(directory, format, mark):
    marked = next(each for each in SAMPLE if each.model_labelled)
    assert mark in exported(directory, format, kind="period", period=marked.id)
    assert mark not in exported(directory, format, kind="period", bundled=False)


def test_tpd_is_one_valid_document(directory):
    document = etree.fromstring(exported(directory, "tpd"))
    etree.XMLSchema(etree.fromstring(tpd.schema())).assertValid(document)
    assert len(document) == len(SAMPLE) + 3


def test_geojson_has_valid_shapes_where_the_periods_were(directory):
    features = {each["id"]: each for each in json.loads(exported(directory, "geojson"))["features"]}
    shapes = {key: shapely.geometry.shape(each["geometry"]) for key, each in features.items() if each["geometry"]}
    assert all(shape.is_valid and not shape.is_empty for shape in shapes.values())
    assert shapes["periodo:p0zz2bbq4r5"].contains(shapely.Point(22, 39.5))
    assert features["periodo:p0zz2bbk7n2"]["when"]["timespans"] == [
        {"start": {"earliest": "-1649", "latest": "-1599"}, "end": {"in": "-1099"}}
    ]


def test_periods_are_filtered_as_in_browsing(directory):
    def labels(**filters):
        return sorted(row["label"] for row in rows(exported(directory, "csv", kind="period", **filters)))

    assert labels(source="survey") == ["Kiln Phase", "Loom Age", "Loom Age"]
    assert labels(authority="p0zz3cc") == labels(bundled=False, from_=-950) == ["Loom Age"]
    assert labels(q="Kiln Phase", bundled=False) == labels(place="Crete", source="survey") == ["Kiln Phase"]
    assert list(json.loads(exported(directory, "periodo", authority="p0zz3cc"))["authorities"]) == ["p0zz3cc"]


def test_every_hit_is_exported_in_the_order_of_the_search(store, monkeypatch):
    monkeypatch.setattr(results, "_EXPORT_PAGE", 4)
    plays = [record(f"p{n}", f"Play {n}", about=[f"{1560 + n}-1600"], places=["England"]) for n in range(12)]
    put(store, *plays, record("far", "Play from afar", about=["1900"], places=["Peru"]))
    for sort in ("relevance", "-title"):
        hits = store.search("Elizabethan play", sort=sort)["hits"]
        lines = map(json.loads, exported(store, "jsonl", q="Elizabethan play", sort=sort).splitlines())
        assert [(each["id"], each["why"]) for each in lines] == [(hit["id"], hit["why"]) for hit in hits]
    assert (
        len(hits) == len(pymarc.parse_xml_to_array(io.BytesIO(exported(store, "marcxml", q="Elizabethan play")))) == 12
    )
    assert [len(rows(exported(store, "csv", limit=limit))) for limit in (0, 5, 99)] == [0, 5, 13]


def test_csv_cells_cannot_run_as_formulas(embedded):
    put(embedded, record("a", '=HYPERLINK("http://example.org")', about=["250 B.C."], subjects=["@risk"]))
    [row] = rows(exported(embedded, "csv"))
    assert (row["title"][:3], row["subject"], row["about_start_year"]) == ("'=H", "'@risk", "-249")


def test_an_export_of_nothing_is_still_a_document(embedded):
    assert json.loads(exported(embedded, "geojson"))["features"] == []
    assert json.loads(exported(embedded, "periodo"))["authorities"] == {}
    assert len(etree.fromstring(exported(embedded, "marcxml"))) == 0


def test_a_format_for_periods_is_refused_for_records(embedded):
    with pytest.raises(ParameterError, match="only periods"):
        exported(embedded, "turtle", kind="record")
