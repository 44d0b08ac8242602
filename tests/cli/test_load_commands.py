import json

from click.testing import CliRunner

from chronotope_cli.main import main
from tests.support.marc import iso, marc


def chronotope(store, *arguments):
    return CliRunner().invoke(main, [*map(str, arguments), "--store", store.engine.location])


def test_skipped_records_are_explained_and_fail_only_a_strict_load(embedded, tmp_path):
    path = tmp_path / "a.mrc"
    path.write_bytes(iso(marc("1"), marc("1"), marc("2")))
    done = chronotope(embedded, "load", path, "--json")
    assert (done.exit_code, json.loads(done.stdout)["loaded"]) == (0, 2)
    assert "a.mrc, record 1" in done.stderr
    assert chronotope(embedded, "load", path, "--strict").exit_code == 1


def test_many_skips_of_one_kind_are_counted_with_their_cause(embedded, tmp_path):
    (tmp_path / "a.mrc").write_bytes(iso(*[marc("1")] * 41))
    lines = chronotope(embedded, "load", tmp_path / "a.mrc").stderr.splitlines()
    assert len(lines) == 12
    assert "30 more skipped  like: a later record has the same identifier" in lines[-1]


def test_an_unreadable_input_exits_with_1_and_its_cause(embedded, tmp_path):
    done = chronotope(embedded, "load", tmp_path / "missing.mrc")
    assert done.exit_code == 1
    assert "missing.mrc: No such file" in done.stderr


def test_delete_and_reindex_give_their_counts(embedded, tmp_path):
    (tmp_path / "a.mrc").write_bytes(iso(marc("1"), marc("2")))
    chronotope(embedded, "load", tmp_path / "a.mrc")
    assert json.loads(chronotope(embedded, "delete", "a:1", "--json").stdout) == {"deleted": 1}
    done = chronotope(embedded, "reindex", "--to", tmp_path / "copy", "--json")
    assert json.loads(done.stdout) == {"items": 1, "tombstones": 1, "kept": 0}
