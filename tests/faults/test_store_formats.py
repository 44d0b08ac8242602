"""Stores of every earlier format open whole. Those of a later one are refused untouched."""

import json
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from chronotope import Store
from chronotope.curation import patches
from chronotope.engines.entry import STORE_FORMAT
from chronotope_cli.main import main
from chronotope_indexer import load, reindex
from tests.support import freezing
from tests.support.elasticsearch import ask
from tests.support.faults import catalog
from tests.support.repository import page, scripted
from tests.support.stores import put, record

ADVICE = (
    "What a store holds has changed. Raise STORE_FORMAT, keep reading the earlier formats, and run scripts/freeze-store"
)


def frozen(name, version=STORE_FORMAT):
    return (freezing.FORMATS / str(version) / name).read_text()


def test_the_layout_changes_only_with_the_format():
    assert freezing.layout() == frozen("layout.txt").splitlines(), ADVICE


def test_stored_types_only_gain_what_has_a_default():
    before, now = set(frozen("encodings.txt").splitlines()), set(freezing.encodings())
    types = {line.split()[0] for line in before}
    assert {line for line in before - now if " needs " not in line} == set(), ADVICE
    assert {line for line in now - before if " needs " in line and line.split()[0] in types} == set(), ADVICE


@pytest.mark.parametrize("version", range(1, STORE_FORMAT + 1))
def test_a_frozen_store_opens_whole_and_can_be_changed_and_reindexed(version, tmp_path):
    shutil.unpack_archive(freezing.FORMATS / str(version) / "store.zip", tmp_path / "store")
    expected = json.loads(frozen("answers.json", version))
    assert all(expected["searches"].values())
    with Store(tmp_path / "store") as store:
        assert freezing.answers(store) == expected
        assert "catalog:1" in [hit["id"] for hit in store.search("Elizabethan drama")["hits"]]
        with store.changing() as changes:
            patches.accept(changes, 2, "tests", store.settings.curation.naan)
        assert load(store, catalog(tmp_path / "more.mrc", 3)).loaded == 3
        problems = []
        reindex(store, on_problem=problems.append)
        assert problems == []
        assert all(store.item(each) for each in expected["items"])


COMMANDS = {
    "delete": ["test:1"],
    "expand": ["Tudor"],
    "export": ["--format", "csv"],
    "harvest": ["{server}"],
    "load": ["{file}"],
    "overview": [],
    "patch": ["list"],
    "place": ["London"],
    "reindex": [],
    "search": ["Tudor"],
    "serve": ["--port", "0"],
    "snapshot": ["test:1"],
    "status": [],
}
WITHOUT_A_STORE = {"date", "demo"}


def make_later(location):
    """Gives a function that describes all of the store, so that any write to it shows."""
    if not location.startswith("http"):
        Path(location, "store.json").write_text(json.dumps({"format": STORE_FORMAT + 1, "generation": 1}))
        return lambda: {path: path.stat().st_mtime_ns for path in (Path(location), *Path(location).rglob("*"))}
    ask("PUT", f"{location}-control/_doc/control", {"format": STORE_FORMAT + 1})
    return lambda: {
        name: each["primaries"]["indexing"]["index_total"]
        for name, each in ask("GET", f"{location}*/_stats/indexing")["indices"].items()
    }


def test_every_command_refuses_a_later_format_and_leaves_it_untouched(store, location, embedded, tmp_path, server):
    assert set(COMMANDS) | WITHOUT_A_STORE == set(main.list_commands(None))
    put(store, record("1"))
    described = make_later(location)
    before, file = described(), catalog(tmp_path / "main.mrc", 1)
    commands = [
        [name, *(each.format(file=file, server=server) for each in arguments), "--store", location]
        for name, arguments in COMMANDS.items()
    ]
    commands.append(["load", str(file), "--dry-run", "--store", location])
    commands.append(["reindex", "--store", embedded.engine.location, "--to", location])
    for command in commands:
        result = CliRunner().invoke(main, command)
        assert (result.exit_code, result.stdout) == (1, ""), command
        assert f"has store format {STORE_FORMAT + 1}" in result.stderr, command
        assert "upgrade Chronotope" in result.stderr
    assert described() == before


@pytest.fixture
def server():
    with scripted() as script:
        script.answers = [page("a")]
        yield script.url


async def test_a_gateway_whose_store_is_upgraded_under_it_answers_503(store, location, gateway):
    put(store, record("1"))
    client = await gateway(store)
    described = make_later(location)
    before = described()
    for path in ("/healthz", "/", "/api/search", "/api/items/test:1", "/oai?verb=Identify", "/sru?query=item"):
        assert (await client.get(path)).status == 503, path
    assert described() == before
