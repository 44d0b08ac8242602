"""Loads and reindexes that are killed. Each kill comes a seeded, random while after a sign of progress."""

import json
import random
import signal
import time
from pathlib import Path

from chronotope import Store
from chronotope.periods.bundle import bundled_periods
from chronotope.search.query import term
from chronotope_indexer import delete, load, reindex
from tests.support.elasticsearch import indices_of
from tests.support.faults import catalog, entries, finished, records, started, until

COUNT = 3000


def indices(location):
    if location.startswith("http"):
        return {name for name in indices_of(location) if not name.endswith("-control")}
    return {path.name for path in Path(location).glob("index-*")}


def kill(arguments, sign, delay):
    """Whether the kill came before the command's own end."""
    with started(*arguments) as process:
        until(lambda: sign() or process.poll() is not None)
        time.sleep(delay)
        process.kill()
        _, errors = finished(process)
    assert process.returncode in (0, -signal.SIGKILL), errors
    assert "Traceback" not in errors
    return process.returncode != 0


def test_a_killed_load_loses_nothing_and_a_rerun_finishes_it(store, location, tmp_path):
    load(store, catalog(tmp_path / "earlier.mrc", 50))
    seen, chance = records(location), random.Random(1)
    arguments = ("load", catalog(tmp_path / "main.mrc", COUNT), "--store", location, "--workers", 2, "--json")
    sizes = []
    for _ in range(3):
        kill(arguments, lambda seen=seen: store.status()["records"] > len(seen), chance.uniform(0, 0.05))
        before, seen = seen, records(location)
        assert before.items() <= seen.items()
        sizes.append(len(seen))
    assert 50 < sizes[0] < 50 + COUNT
    with started(*arguments, "--wait", 0) as process:
        summary = json.loads(finished(process)[0])
    assert summary["loaded"] + summary["unchanged"] == COUNT
    whole = records(location)
    assert seen.items() <= whole.items()
    assert set(whole) == {f"earlier:{n}" for n in range(50)} | {f"main:{n}" for n in range(COUNT)}
    assert not store.status()["loading"]


def test_a_killed_replacement_leaves_each_record_old_or_new(store, location, tmp_path):
    load(store, catalog(tmp_path / "old.mrc", 1500, title="Old"), source="main")
    new = catalog(tmp_path / "new.mrc", 1500, title="New", first=500)
    arguments = ("load", new, "--source", "main", "--replace", "--store", location)
    kill(
        arguments, lambda: store.search("new", limit=0, facets=False)["total"] > 500, random.Random(2).uniform(0, 0.05)
    )
    found = records(location)
    assert all(found[f"main:{n}"][0] in (f"Old {n}", f"New {n}") for n in range(500, 1500))
    load(store, new, source="main", replace=True, wait=0)
    assert {title for title, _ in records(location).values()} == {f"New {n}" for n in range(500, 2000)}
    assert store.status()["deleted"] == 500


def test_a_store_whose_creation_is_killed_is_made_whole_by_the_next_load(location, tmp_path):
    file, chance = catalog(tmp_path / "main.mrc", 20), random.Random(3)
    begun = (lambda: indices_of(location)) if location.startswith("http") else Path(location).exists
    assert kill(("load", file, "--store", location), begun, 0)
    entries(location)
    with Store(location) as store:

        def is_writing():
            state = store.run(store.engine.state())
            return state and state.writing_since

        kill(("load", file, "--store", location), is_writing, chance.uniform(0, 0.5))
        assert not load(store, file, wait=0).failures
    assert len(records(location)) == 20
    assert set(entries(location, term("kind", "period"))) == {each.id for each in bundled_periods()}
    assert len(indices(location)) == 1


def test_a_killed_reindex_leaves_the_store_as_it_was(store, location, tmp_path):
    load(store, catalog(tmp_path / "main.mrc", 1000))
    delete(store, ["main:7"])

    def contents():
        return {key: (each.stamp, each.deleted, each.original) for key, each in entries(location).items()}

    whole, chance, killed = contents(), random.Random(4), []
    for most_delay in (0, 1):
        arguments = ("reindex", "--store", location, "--workers", 2)
        killed.append(kill(arguments, lambda: len(indices(location)) > 1, chance.uniform(0, most_delay)))
        assert contents() == whole
        with store.changing(wait=0):
            assert len(indices(location)) == 1, "the next writer removes the draft"
    assert killed[0]
    assert reindex(store, wait=0).items == 999
    assert contents() == whole
