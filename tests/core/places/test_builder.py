import json

import pytest

from builders.gazetteer import boundaries, tables
from builders.gazetteer.draft import Draft, Entry
from builders.gazetteer.writing import write
from chronotope.places.database import Database
from chronotope.places.gazetteer import Gazetteer
from chronotope.text import words


@pytest.fixture
def draft():
    draft = Draft()
    country = draft.labels["AA"] = draft.add(Entry("gn:1", "Avalon", "country", weight=1000))
    state = draft.labels["AA-N"] = draft.add(Entry("gn:2", "Northmark", "division", [country], weight=600))
    draft.add(Entry("gn:3", "Ashby", "city", [state], population=900, lat=1.5, lon=1.5, kept=False))
    return draft


def test_tables_refer_to_places_by_code_or_by_name(draft):
    assert [entry.id for entry in draft.resolve("AA; AA: N; Ashby@AA; AA-X")] == ["gn:1", "gn:2", "gn:3"]
    assert draft.unknown == ["AA-X"]


def test_a_topojson_feature_becomes_polygons(tmp_path):
    topology = {
        "transform": {"scale": [0.5, 0.5], "translate": [1, 1]},
        "arcs": [[[0, 0], [4, 0], [0, 4]], [[0, 0], [0, 4], [4, 0]]],
        "objects": {"land": {"geometries": [{"type": "Polygon", "arcs": [[0, -2]]}]}},
    }
    (tmp_path / "land.json").write_text(json.dumps(topology))
    [(_, [square])] = boundaries.features(tmp_path / "land.json")
    assert (square.bounds, square.area) == ((1, 1, 3, 3), 4)


def test_a_draft_is_written_the_same_each_time_and_reads_back(draft, tmp_path):
    draft.resolve("Ashby@AA")
    for name in ("one", "two"):
        write(draft, {"ashby"}, tmp_path / name)
    assert (tmp_path / "one").read_bytes() == (tmp_path / "two").read_bytes()
    written = Gazetteer(Database(tmp_path / "one"))
    assert written.within(written.heading(["Ashby (Avalon)"]).id) == ("Northmark", "Avalon")


@pytest.mark.parametrize("table", ["regions.txt", "polities.txt", "features.txt"])
def test_the_bundled_file_has_every_row_of_the_tables(gazetteer, table):
    ids = [tables.ID_PREFIX + "-".join(words(row[0].split(";")[0])) for row in tables.rows(table, 1)]
    assert [each for each in ids if gazetteer.get(each) is None] == []
