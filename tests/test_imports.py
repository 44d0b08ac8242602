"""Imports point down only: cli -> gateway, indexer -> core."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
MAY_IMPORT = {
    "core/chronotope": {"chronotope"},
    "indexer/chronotope_indexer": {"chronotope", "chronotope_indexer"},
    "gateway/chronotope_gateway": {"chronotope", "chronotope_gateway"},
    "cli/chronotope_cli": {"chronotope", "chronotope_indexer", "chronotope_gateway", "chronotope_cli"},
}


def imported_by(folder):
    for path in (ROOT / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((path, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and node.module:
                yield path, node.module


@pytest.mark.parametrize("package", MAY_IMPORT)
def test_a_package_imports_only_those_below_it(package):
    ours = [(path, name) for path, name in imported_by(package) if name.startswith("chronotope")]
    assert ours
    assert [(path, name) for path, name in ours if name.split(".")[0] not in MAY_IMPORT[package]] == []


def test_an_engine_holds_no_rule_about_periods():
    names = {name for _, name in imported_by("core/chronotope/engines")}
    assert [name for name in names if name.startswith(("chronotope.periods", "chronotope.search.tiers"))] == []


def test_expanding_a_name_loads_no_heavy_library(tmp_path):
    script = "import sys, chronotope; chronotope.Store(sys.argv[1]).expand('Meiji'); print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", script, tmp_path], capture_output=True, text=True, check=True)
    assert {"aiohttp", "elasticsearch", "lxml", "numpy", "rdflib", "shapely"}.isdisjoint(done.stdout.split())
