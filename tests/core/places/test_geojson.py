import io
import json

import msgspec
import pytest

from chronotope.formats import geojson, registry
from chronotope.formats.reader import Damage, Note, Notice
from chronotope.places.place import Place


def feature(name, geometry=None, **members):
    return {"type": "Feature", "properties": {"name": name}, "geometry": geometry, **members}


def point(lon, lat):
    return {"type": "Point", "coordinates": [lon, lat]}


def collection(*features):
    return json.dumps({"type": "FeatureCollection", "features": features}, ensure_ascii=False)


def split(text, encoding="utf-8"):
    return list(geojson.split(io.BytesIO(text.encode(encoding)), {}))


def places(pieces):
    return [msgspec.json.decode(piece.data, type=Place) for piece in pieces if isinstance(piece, Note)]


def test_a_new_place_is_put_where_its_shape_lies(gazetteer):
    [mill] = places(split(collection(feature("Tallow Mill", point(-80.07, 42.05)))))
    extended = gazetteer.with_places([mill])
    assert extended.within(mill.id)[:2] == ("Erie County", "Pennsylvania")
    assert extended.heading(["Tallow Mill (Pa.)"]).id == mill.id


def test_a_place_that_is_known_gains_the_names_and_the_uri(gazetteer):
    uri = "https://example.org/places/7"
    [known] = places(
        split(collection(feature("Magdeburg", point(11.62, 52.12), id=uri, names=[{"toponym": "Parthenopolis"}])))
    )
    extended = gazetteer.with_places([known])
    assert known.id == extended.by_uri(uri).id == extended.find("Parthenopolis")[0].id == "gn:2874545"
    assert "Germany" in extended.within(known.id)


def test_two_features_for_one_known_place_are_joined():
    wikidata = "http://www.wikidata.org/entity/"
    [rome] = places(
        split(collection(feature("Res publica", id=wikidata + "Q17167"), feature("Principate", id=wikidata + "Q2277")))
    )
    assert {"Res publica", "Principate"} <= set(rome.names)


def test_a_namesake_elsewhere_is_a_new_place():
    [other] = places(split(collection(feature("Magdeburg", point(-90, 41.6)))))
    assert other.id.startswith("local:")


def test_linked_places_gives_years_and_parents_in_any_order(gazetteer):
    relation = {"relationType": "gvp:broaderPartitive", "relationTo": "https://example.org/shire"}
    when = {"timespans": [{"start": {"in": "-0043"}, "end": {"latest": "1066-10"}}]}
    manor = {
        "@id": "https://example.org/manor",
        "properties": {"title": "Ash Manor"},
        "relations": [relation],
        "when": when,
    }
    shire = {"@id": "https://example.org/shire", "properties": {"title": "Ashshire", "ccodes": ["GB"]}}
    loaded = places(split(collection(manor, shire)))
    assert loaded[0].years == (-43, 1066)
    assert gazetteer.with_places(loaded).within(loaded[0].id) == ("Ashshire", "United Kingdom", "Europe")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_the_encoding_makes_no_difference(encoding):
    text = collection(feature("Pré du Château", point(2.3, 47.1)))
    assert registry.detect(text.encode(encoding), "places.json") == "geojson"
    assert split(text, encoding) == split(text)


def test_one_feature_a_line_is_the_same_as_a_collection():
    features = [feature("Tallow Mill", point(-80.07, 42.05)), feature("Ash Manor")]
    assert split("\n".join(map(json.dumps, features))) == split(collection(*features))


def test_a_bad_feature_is_reported_and_the_rest_load():
    pieces = split(collection({"properties": {}}, 7, feature("Far Field", point(5e5, 4e6)), feature("Ash Manor")))
    assert [piece.position for piece in pieces if isinstance(piece, Damage)] == ["feature 1", "feature 2"]
    assert ["not on the globe" in piece.message for piece in pieces if isinstance(piece, Notice)] == [True]
    assert [place.name for place in places(pieces)] == ["Far Field", "Ash Manor"]


def test_periodos_gazetteers_load_and_mostly_are_known_places(corpus):
    loaded = []
    for name in ("countries", "us-states", "historical", "english-counties"):
        with (corpus / "geo" / "periodo-places" / f"{name}.json").open("rb") as stream:
            pieces = list(geojson.split(stream, {}))
        assert all(isinstance(piece, Note) for piece in pieces)
        loaded += places(pieces)
    assert sum(place.id.startswith("local:") for place in loaded) < 0.05 * len(loaded)
