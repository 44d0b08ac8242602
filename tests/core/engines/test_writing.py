"""The contract for writing: commits, the one writer, rebuilds and what a killed writer leaves."""

import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from chronotope.changes import changing, now
from chronotope.engines.entry import TOMBSTONE_DIGEST
from chronotope.engines.interface import Facet
from chronotope.errors import StoreBusyError, StoreError
from chronotope.places.place import Box
from chronotope.search.query import EVERYTHING, Intersects, term
from tests.core.engines.oracle import FIRST_STAMP, write

A_WRITER_THAT_WAITS = """
import sys
from chronotope.changes import changing
from chronotope.engines.location import open_engine
from chronotope.settings import Settings

with changing(open_engine(Settings(sys.argv[1]))) as changes:
    changes.put_note("test", "kept", b"")
    changes.commit()
    changes.put_note("test", "lost", b"")
    print("writing", flush=True)
    sys.stdin.read()
"""


def numbered(count, start=0, **fields):
    return [write(f"e{n}", n, **fields) for n in range(start, start + count)]


def test_there_is_no_store_until_a_writer_makes_one(engine):
    assert engine.state() is None
    with pytest.raises(StoreError, match="there is no store at"):
        engine.search()
    assert engine.state() is None
    engine.commit()
    assert engine.state().writing_since is None
    page = engine.search(facets=(Facet("tag"),))
    assert (page.total, page.hits, page.facets) == (0, [], [[]])


def test_a_reader_sees_each_commit_at_once_with_a_new_revision(engine, opened, location):
    reader, revisions = opened(location), set()
    with engine.writer() as writer:
        for n in range(3):
            writer.put([write(f"e{n}", n)])
            writer.commit()
            revisions.add(reader.state().revision)
            assert reader.search().total == n + 1
    assert len(revisions) == 3
    assert reader.state() == engine.state()
    assert engine.run(engine.engine.size()) > 0


def test_an_entry_comes_back_whole_whatever_its_id(engine):
    ids = ["a/b?c#d %2F", "..", "_search", "Ünï 東京", "x" * 2000, "x" * 2001, "𐌰" * 129]
    data = bytes(range(256))
    engine.commit([write(each, n, digest=2**63 - 1 - n, data=data) for n, each in enumerate(ids)])
    for n, each in enumerate(ids):
        entry = engine.get(each)
        assert (entry.id, entry.stamp, entry.original.data) == (each, FIRST_STAMP + n, data)
    assert engine.get("absent") is None
    assert engine.get("") is None
    with engine.writer() as writer:
        assert writer.digests([*ids, "absent"]) == {each: 2**63 - 1 - n for n, each in enumerate(ids)}
        assert writer.digests([]) == {}


def test_the_later_write_of_an_id_wins(engine):
    engine.commit(
        [write("a", 1, tag=["first"]), write("a", 2, replaces=True, tag=["second"]), write("b", 3, tag=["first"])],
        [write("b", 4, replaces=True, tag=["second"])],
    )
    assert engine.ids() == engine.ids(term("tag", "second")) == ["a", "b"]


def test_a_small_change_that_fails_leaves_nothing(engine):
    engine.commit(numbered(1))
    with pytest.raises(KeyError), changing(engine.engine) as changes:
        changes.put_note("test", "half", b"")
        raise KeyError
    assert engine.state().writing_since is None
    engine.commit(numbered(1, start=1))
    assert engine.ids() == ["e0", "e1"]


def test_a_tombstone_keeps_its_place_in_time_and_loses_its_content(engine):
    engine.commit(numbered(2, title="| abbey |"))
    with changing(engine.engine) as changes:
        assert changes.delete([changes.get("e0")]) == 1
    assert engine.ids() == ["e1", "e0"]
    assert engine.ids(term("title", "abbey")) == ["e1"]
    assert engine.get("e0").deleted
    with changing(engine.engine) as changes:
        assert changes.digests(["e0"]) == {"e0": TOMBSTONE_DIGEST}
        assert changes.delete([changes.get("e0")]) == 0


def test_a_writer_scans_in_the_order_of_stamps_and_does_not_meet_its_own_writes(engine):
    engine.commit(numbered(200, tag=["old"]))
    expected = [f"e{n}" for n in range(200)]
    with engine.writer() as writer:
        assert [entry.id for entry in writer.scan(EVERYTHING, newest_first=True)] == expected[::-1]
        seen = []
        for n, entry in enumerate(writer.scan(term("tag", "old"))):
            seen.append(entry.id)
            writer.put([write(entry.id, 1000 + n, replaces=True, tag=["old"])])
            if n in (5, 100):
                writer.commit()
    assert seen == expected


def test_hits_lie_within_reach_past_ten_thousand(engine):
    engine.commit(numbered(10_050))
    page = engine.search(offset=10_045)
    assert (page.total, [hit.entry.id for hit in page.hits]) == (10_050, [f"e{n}" for n in range(10_045, 10_050)])


def test_readers_learn_of_uncommitted_changes(engine, opened, location):
    reader, before = opened(location), now()
    with changing(engine.engine) as changes:
        assert reader.state().writing_since is None
        changes.put_note("test", "a", b"")
        since = reader.state().writing_since
    assert before <= since <= reader.get("note test a").stamp
    assert reader.state().writing_since is None


def test_a_second_writer_is_refused_or_waits_its_turn(engine, opened, location):
    other = opened(location)

    def write_second():
        with other.writer(wait=60) as writer:
            return writer.digests(["e0"])

    with ThreadPoolExecutor(1) as thread, engine.writer() as writer:
        with pytest.raises(StoreBusyError, match="another load"), other.writer(wait=0):
            pass
        second = thread.submit(write_second)
        writer.put(numbered(1))
        writer.commit()
        assert not second.done()
    assert second.result() == {"e0": 1}


def test_writers_that_start_together_on_a_new_store_lose_nothing(opened, location):
    def count_up(engine):
        with changing(engine.engine, wait=60) as changes:
            changes.put_note("test", "count", (changes.note("test", "count") or b"") + b"x")

    engines = [opened(location) for _ in range(4)]
    with ThreadPoolExecutor(4) as threads:
        list(threads.map(count_up, engines))
    assert engines[0].get("note test count").original.data == b"xxxx"


def test_a_killed_writer_keeps_its_commits_and_frees_the_store(engine, location):
    command = [sys.executable, "-c", A_WRITER_THAT_WAITS, location]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"writing\n"
        assert engine.state().writing_since is not None
        process.kill()
    with engine.writer(wait=0):
        assert engine.state().writing_since is None
    assert engine.ids() == ["note test kept"]


def test_a_rebuild_shows_nothing_until_it_ends(engine):
    engine.commit(numbered(3, tag=["old"]))
    before = engine.state()
    with engine.writer(rebuild=True) as writer:
        writer.put([write(entry.id, entry.stamp - FIRST_STAMP, tag=["new"]) for entry in writer.scan(EVERYTHING)][1:])
        writer.commit()
        assert (engine.state(), engine.ids(term("tag", "old"))) == (before, ["e0", "e1", "e2"])
        assert len(list(writer.scan(EVERYTHING))) == 3
    assert engine.state() != before
    assert engine.ids() == engine.ids(term("tag", "new")) == ["e1", "e2"]
    engine.commit(numbered(1, start=9))
    assert engine.ids() == ["e1", "e2", "e9"]


def test_a_rebuild_that_fails_leaves_the_store_as_it_was(engine):
    engine.commit(numbered(3))
    with pytest.raises(KeyError), engine.writer(rebuild=True) as writer:
        writer.put(numbered(1))
        writer.commit()
        raise KeyError
    assert engine.ids() == ["e0", "e1", "e2"]


def test_searches_stay_whole_while_rebuilds_come_and_go(engine, opened, location):
    engine.commit(numbered(50))
    reader, finished = opened(location), threading.Event()

    def keep_reading():
        answers = []
        while not finished.is_set():
            answers.append((reader.state() is not None, len(reader.ids()), reader.get("e7").id))
        return answers

    with ThreadPoolExecutor(1) as thread:
        reading = thread.submit(keep_reading)
        try:
            for _ in range(4):
                engine.commit(numbered(20), numbered(30, start=20), rebuild=True)
        finally:
            finished.set()
    assert set(reading.result()) == {(True, 50, "e7")}


@pytest.mark.parametrize(
    ("shape", "inside", "outside"),
    [
        ("POLYGON((0 0,2 2,2 0,0 2,0 0))", (0.2, 1), (1, 0.2)),
        ("POLYGON((1 0,1 2,1 2,1 0,1 0))", (1, 1), (1.1, 1)),
        ("POLYGON((-170 0,-170 10,170 10,160 0,-170 0))", (0, 5), (179, 5)),
        ("POLYGON((-180 -90,180 -90,180 -60,0 -70,-180 -60,-180 -90))", (179, -65), (0, -65)),
        ("MULTIPOLYGON(((177 -19,180 -19,180 -16,177 -16,177 -19)),((-180 -19,-178 -19,-178 -16,-180 -16,-180 -19)))",
         (-179, -17), (0, -17)),
        ("POINT Z (3 4 500)", (3, 4), (4, 3)),
        ("POINT (0.00001 -0.00002)", (0.00001, -0.00002), (0, 0)),
    ],
)  # fmt: skip
def test_an_awkward_shape_matches_where_it_lies(engine, shape, inside, outside):
    assert engine.commit([write("a", 1, shape=[shape])]) == []
    assert engine.ids(Intersects(Box(*inside, *inside))) == ["a"]
    assert engine.ids(Intersects(Box(*outside, *outside))) == []


def test_a_shape_that_cannot_be_indexed_does_not_cost_the_entry(engine):
    shapes = ["POINT (500000 4000000)", "POLYGON((0 0", "POINT (nan 1)", "POINT (1 1)"]
    warnings = engine.commit([write("a", 1, shape=shapes)])
    assert [entry_id for entry_id, _ in warnings] == ["a"] * 3
    assert "POINT (500000 4000000)" in warnings[0][1]
    assert engine.ids(Intersects(Box(0, 0, 2, 2))) == ["a"]
