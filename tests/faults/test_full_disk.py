"""A disk that fills under a writer."""

import resource
import shutil
import subprocess

import pytest

from chronotope import Store
from chronotope.engines.elasticsearch import patience
from chronotope.errors import StoreError
from chronotope_indexer import load, reindex
from tests.support.elasticsearch import ask
from tests.support.faults import catalog, finished, records, started
from tests.support.stores import leave_out_bundle


class Disk:
    """A small tmpfs where one can be mounted. Elsewhere a limit on the size of files stands in for it."""

    def __init__(self, path):
        path.mkdir()
        self.path, self._ballast, self._room = path, path / "ballast", None
        mount = ["mount", "-t", "tmpfs", "-o", "size=32m", "tmpfs", path]
        self.mounted = bool(shutil.which("mount")) and subprocess.run(mount, capture_output=True).returncode == 0

    def leave(self, room):
        self._room = room
        self._ballast.unlink(missing_ok=True)
        if self.mounted and room is not None:
            self._ballast.write_bytes(bytes(shutil.disk_usage(self.path).free - room))

    def run(self, *arguments):
        """The errors of a command that must fail."""
        most = self._room // 100
        limit = None if self.mounted else lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (most, most))
        with started(*arguments, preexec_fn=limit) as process:
            output, errors = finished(process)
        assert (process.returncode, output) == (1, "")
        assert "No space left on device" in errors or "File too large" in errors, errors
        assert len(errors.splitlines()) == 1, errors
        return errors


@pytest.fixture
def disk(tmp_path):
    disk = Disk(tmp_path / "disk")
    yield disk
    if disk.mounted:
        subprocess.run(["umount", "--lazy", disk.path], check=True)


def test_a_load_and_a_reindex_that_fill_the_disk_say_so_and_lose_nothing(disk, tmp_path):
    location, file = disk.path / "store", catalog(tmp_path / "main.mrc", 3000)
    with Store(location) as store:
        leave_out_bundle(store)
        load(store, catalog(tmp_path / "earlier.mrc", 500))
        seen = records(location)
        for room in (0, 40_000, 400_000):
            disk.leave(room)
            assert str(location) in disk.run("load", file, "--store", location)
            before, seen = seen, records(location)
            assert before.items() <= seen.items()
            assert store.search("plays", limit=0)["total"] == len(seen)
        disk.leave(40_000)
        disk.run("reindex", "--store", location)
        assert records(location) == seen
        disk.leave(None)
        summary = load(store, file, wait=0)
        assert (summary.unchanged, summary.loaded) == (len(seen) - 500, 3500 - len(seen))
        assert reindex(store, wait=0).items == len(records(location)) == 3500


def test_a_store_that_found_no_room_to_be_created_is_created_later(disk, tmp_path):
    location, file = disk.path / "store", catalog(tmp_path / "main.mrc", 10)
    for room in (0, 8192, 200_000):
        disk.leave(room)
        disk.run("load", file, "--store", location)
    disk.leave(None)
    with Store(location) as store:
        assert load(store, file, wait=0).loaded == 10
        assert store.search("Elizabethan drama")["total"] == 5


def test_a_cluster_whose_disk_is_full_fails_the_load_and_goes_on_answering(elasticsearch_store, tmp_path, monkeypatch):
    """The block is the one that Elasticsearch sets at its flood stage."""
    monkeypatch.setattr(patience, "PATIENCE_SECONDS", 0.5)
    file = catalog(tmp_path / "main.mrc", 100)
    with Store(elasticsearch_store) as store:
        leave_out_bundle(store)
        load(store, catalog(tmp_path / "earlier.mrc", 10))
        before = records(elasticsearch_store)
        ask("PUT", f"{elasticsearch_store}/_settings", {"index.blocks.read_only_allow_delete": True})
        with pytest.raises(StoreError, match="disk usage"):
            load(store, file)
        assert records(elasticsearch_store) == before
        ask("PUT", f"{elasticsearch_store}/_settings", {"index.blocks.read_only_allow_delete": None})
        assert load(store, file, wait=0).loaded == 100
