"""What a store looks like from outside: its indices or files, its mappings and its format version."""

import json
from pathlib import Path

import pytest

from chronotope.engines.elasticsearch.mapping import control_mapping, entries_mapping
from chronotope.engines.entry import STORE_FORMAT
from chronotope.errors import StoreError
from chronotope.places import gazetteer
from chronotope.time.days import FIRST_DAY, LAST_DAY, day_number
from tests.core.engines.oracle import write
from tests.support.elasticsearch import ask, indices_of

MAPPINGS = Path(__file__).parents[3] / "mappings"


def assert_refused(engine, message):
    for attempt in (
        engine.state,
        engine.ids,
        lambda: engine.get("a"),
        engine.commit,
        lambda: engine.commit(rebuild=True),
    ):
        with pytest.raises(StoreError, match=message):
            attempt()


def found_by(store_url, query):
    return {hit["_id"] for hit in ask("POST", f"{store_url}/_search", {"query": query})["hits"]["hits"]}


@pytest.mark.parametrize(("name", "mapping"), [("entries", entries_mapping), ("control", control_mapping)])
def test_the_published_mappings_are_current(name, mapping):
    assert json.loads((MAPPINGS / f"{name}.json").read_text()) == mapping(), "run scripts/build-mappings"


def test_an_index_has_strict_mappings_and_the_shards_that_were_set(elasticsearch_store, opened):
    opened(elasticsearch_store, shards=2, replicas=3).commit()
    [index] = ask("GET", elasticsearch_store).values()
    settings, properties = index["settings"]["index"], index["mappings"]["properties"]
    assert (settings["number_of_shards"], settings["number_of_replicas"]) == ("2", "3")
    assert index["mappings"]["dynamic"] == "strict"
    assert (properties["about"]["type"], properties["shape"]["type"]) == ("long_range", "geo_shape")


def test_other_tools_can_search_by_date_and_by_the_points_of_places(elasticsearch_store, opened):
    spans = {
        "tudor": (day_number(1485), day_number(1603, 3, 24)),
        "minoan": (day_number(-2999), day_number(-1100)),
        "jurassic": (day_number(-201_000_000), day_number(-145_000_000)),
        "eve": (-1, -1),
        "ongoing": (day_number(1945), LAST_DAY),
        "cambrian": (day_number(-538_000_000), day_number(-485_000_000)),
        "always": (FIRST_DAY, LAST_DAY),
    }
    london = gazetteer.bundled().heading(["London (England)"]).id
    writes = [write(name, n, about=[span]) for n, (name, span) in enumerate(spans.items())]
    opened(elasticsearch_store).commit([*writes, write("london", 9, own_place=[london, "label:atlantis"])])
    for moment, expected in [
        ("1603-03-24T23:00:00Z", {"tudor"}),
        ("1603-03-25", set()),
        ("-2000-01-01", {"minoan"}),
        ("-150000000-01-01T00:00:00.000Z", {"jurassic"}),
        ("1969-12-31T12:00:00Z", {"eve", "ongoing"}),
        ("2500-01-01", {"ongoing"}),
    ]:
        assert found_by(elasticsearch_store, {"range": {"about_dates": {"gte": moment, "lte": moment}}}) == expected
    england = {"shape": {"type": "envelope", "coordinates": [[-1, 52], [1, 51]]}}
    assert found_by(elasticsearch_store, {"geo_shape": {"place_points": england}}) == {"london"}


def test_a_rebuild_leaves_one_index_behind_the_alias_and_spares_its_neighbours(elasticsearch_store, opened):
    engine, neighbour = opened(elasticsearch_store), opened(f"{elasticsearch_store}-v1")
    neighbour.commit([write("theirs", 1)])
    engine.commit([write("a", 1)])
    [old], before = ask("GET", elasticsearch_store), set(indices_of(elasticsearch_store))
    with pytest.raises(KeyError), engine.writer(rebuild=True):
        raise KeyError
    assert set(indices_of(elasticsearch_store)) == before
    engine.commit([write("a", 1)], rebuild=True)
    [new] = ask("GET", elasticsearch_store)
    assert set(indices_of(elasticsearch_store)) ^ before == {old, new}
    assert neighbour.ids() == ["theirs"]


def test_entries_restored_without_their_control_index_are_a_store(elasticsearch_store, opened):
    opened(elasticsearch_store).commit([write("a", 1)])
    ask("DELETE", f"{elasticsearch_store}-control")
    engine = opened(elasticsearch_store)
    assert engine.ids() == ["a"]
    engine.commit([write("b", 2)])
    assert engine.ids() == ["a", "b"]


def test_someone_elses_index_is_left_alone(elasticsearch_store, opened):
    ask("PUT", elasticsearch_store)
    assert_refused(opened(elasticsearch_store), "not a Chronotope store")
    assert len(indices_of(elasticsearch_store)) == 1


def test_a_later_format_on_a_cluster_is_refused_untouched(elasticsearch_store, opened):
    opened(elasticsearch_store).commit([write("a", 1)])
    control = f"{elasticsearch_store}-control/_doc/control"
    assert ask("GET", control)["_source"]["format"] == STORE_FORMAT
    ask("PUT", control, {"format": STORE_FORMAT + 1})
    before = ask("GET", control), indices_of(elasticsearch_store)
    assert_refused(opened(elasticsearch_store), "upgrade Chronotope")
    assert (ask("GET", control), indices_of(elasticsearch_store)) == before


def test_a_later_format_in_a_folder_is_refused_untouched(tmp_path, opened):
    opened(tmp_path).commit([write("a", 1)])
    (tmp_path / "store.json").write_text(json.dumps({"format": STORE_FORMAT + 1}))
    before = {path: path.stat().st_mtime_ns for path in tmp_path.rglob("*")}
    assert_refused(opened(tmp_path), "upgrade Chronotope")
    assert {path: path.stat().st_mtime_ns for path in tmp_path.rglob("*")} == before


def test_someone_elses_folder_is_left_alone(tmp_path, opened):
    (tmp_path / "thesis.txt").write_text("mine")
    assert_refused(opened(tmp_path), "holds other files")
    assert [path.name for path in tmp_path.iterdir()] == ["thesis.txt"]
