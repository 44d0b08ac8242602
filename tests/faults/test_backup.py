"""The ways to back a store up that docs/deployment.md gives."""

import json
import shutil
import subprocess
import uuid
from pathlib import Path

from chronotope import Store
from chronotope_indexer import delete, load
from tests.support import needs
from tests.support.elasticsearch import ask, indices_of
from tests.support.faults import PATIENCE, catalog, entries, fetch, records, started, until
from tests.support.stores import leave_out_bundle, run, served


def fill(store, tmp_path):
    load(store, catalog(tmp_path / "main.mrc", 40))
    delete(store, ["main:7"])
    return contents(store.engine.location)


def contents(location):
    return {key: (each.stamp, each.deleted, each.original) for key, each in entries(location).items()}


def assert_usable(location, tmp_path):
    with Store(location) as store:
        assert store.search("Elizabethan drama")["total"] == 20
        summary = load(store, tmp_path / "main.mrc", wait=0)
        assert (summary.unchanged, summary.loaded) == (39, 1)


def remove(location):
    if location.startswith("http"):
        ask("DELETE", f"{location.rsplit('/', 1)[0]}/{','.join(indices_of(location))}")
    else:
        shutil.rmtree(location)


def test_a_copy_made_by_reindex_restores_either_engine_under_a_running_gateway(store, location, tmp_path):
    whole = fill(store, tmp_path)
    run("reindex", "--store", location, "--to", tmp_path / "backup")
    with served(location) as address:
        remove(location)
        assert fetch(f"{address}/healthz")[0] == 503
        run("reindex", "--store", tmp_path / "backup", "--to", location)
        assert json.loads(fetch(f"{address}/api/search?q=plays")[1])["total"] == 39
    assert contents(location) == whole
    assert_usable(location, tmp_path)


def test_a_folder_copied_under_its_lock_waits_for_a_load_and_is_whole(embedded, tmp_path):
    whole, location = fill(embedded, tmp_path), Path(embedded.engine.location)
    copy = [needs.tool("flock"), location / "write.lock", "cp", "-a", location, tmp_path / "backup"]
    with started("load", catalog(tmp_path / "more.mrc", 1000, title="More"), "--store", location):
        until(lambda: embedded.status()["records"] > 39)
        subprocess.run(copy, check=True, timeout=PATIENCE)
    assert len(records(tmp_path / "backup")) == 1039
    assert whole.items() <= contents(location).items() == contents(tmp_path / "backup").items()
    with Store(tmp_path / "backup") as restored:
        assert load(restored, tmp_path / "more.mrc", wait=0).unchanged == 1000


def test_a_snapshot_of_the_alias_restores_a_cluster_store(elasticsearch_url, elasticsearch_store, tmp_path):
    nodes = ask("GET", f"{elasticsearch_url}/_nodes/settings")["nodes"].values()
    if not all("repo" in node["settings"]["path"] for node in nodes):
        needs.missing("this Elasticsearch has no path.repo")
    with Store(elasticsearch_store) as store:
        leave_out_bundle(store)
        whole = fill(store, tmp_path)
    name = uuid.uuid4().hex
    repository = f"{elasticsearch_url}/_snapshot/{name}"
    ask("PUT", repository, {"type": "fs", "settings": {"location": name}})
    try:
        alias = {"indices": elasticsearch_store.rsplit("/", 1)[1], "include_global_state": False}
        ask("PUT", f"{repository}/monday?wait_for_completion=true", alias)
        remove(elasticsearch_store)
        ask("POST", f"{repository}/monday/_restore?wait_for_completion=true")
        ask("DELETE", f"{repository}/monday")
    finally:
        ask("DELETE", repository)
    assert contents(elasticsearch_store) == whole
    assert_usable(elasticsearch_store, tmp_path)
