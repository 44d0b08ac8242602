"""The manual names everything that a user can ask for, and the README's examples run."""

import os
import re
import shlex
import subprocess
import sys
import urllib.request
from pathlib import Path

import click
import msgspec
import pytest

import chronotope
import chronotope_indexer
from chronotope.settings import Section, Settings
from chronotope_cli.main import main
from chronotope_gateway.app import create_app
from chronotope_gateway.federation.targets import Target
from chronotope_gateway.sru.indexes import CATALOG_INDEXES, PERIOD_INDEXES
from tests.support.stores import run, served

ROOT = Path(__file__).parent.parent
README = (ROOT / "README.md").read_text("utf-8")
PAGES = {path: path.read_text("utf-8") for path in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}


def commands(group, prefix="chronotope"):
    context = click.Context(group)
    for name in group.list_commands(context):
        command = group.get_command(context, name)
        yield f"{prefix} {name}", command
        if isinstance(command, click.Group):
            yield from commands(command, f"{prefix} {name}")


COMMANDS = dict(commands(main))


@pytest.mark.parametrize("name", COMMANDS)
def test_a_command_and_its_options_are_documented(name):
    """An option stands on a page that names its command, or among the options that commands share."""
    own = [text for text in PAGES.values() if name in text or f"`{name.removeprefix('chronotope ')}" in text]
    assert own
    text = "".join([*own, PAGES[ROOT / "docs/searching.md"]])
    options = [each for each in COMMANDS[name].params if isinstance(each, click.Option) and not each.hidden]
    # An option that is one of the API's parameters is documented under the parameter's name.
    patterns = {
        flag: rf"{flag}(?![\w-])" + (f"|`{flag[2:].replace('-', '_')}`" if each.name.startswith("parameter_") else "")
        for each in options
        for flag in each.opts
        if flag.startswith("--")
    }
    assert [flag for flag, pattern in patterns.items() if not re.search(pattern, text)] == []


def test_every_setting_is_documented():
    names = []
    for field in msgspec.structs.fields(Settings):
        keys = field.default.__struct_fields__ if isinstance(field.default, Section) else ()
        names += [f"{field.name}.{key}" for key in keys] or [field.name]
    assert [name for name in names if f"`{name}`" not in PAGES[ROOT / "docs/settings.md"]] == []


def test_every_key_of_a_target_is_documented():
    assert [key for key in Target.__struct_fields__ if f"`{key}`" not in PAGES[ROOT / "docs/federation.md"]] == []


def test_every_sru_index_is_documented():
    names = {name for table in (CATALOG_INDEXES, PERIOD_INDEXES) for each in table.listings() for name in each.names}
    assert sorted(name for name in names if f"`{name}`" not in PAGES[ROOT / "docs/sru.md"]) == []


def test_every_script_is_documented():
    scripts = [path.name for path in (ROOT / "scripts").iterdir() if path.is_file() and os.access(path, os.X_OK)]
    assert scripts
    assert [name for name in scripts if f"`scripts/{name}`" not in PAGES[ROOT / "docs/development.md"]] == []


def unnamed(text):
    return re.sub(r"\{\w+\}", "{}", text)


def test_every_json_route_is_documented(tmp_path):
    routes = {each.canonical for each in create_app(Settings(store=str(tmp_path))).router.resources()}
    json_routes = [route for route in routes if route.startswith("/api/")]
    assert len(json_routes) > 10
    manual = unnamed("".join(PAGES.values()))
    assert [route for route in json_routes if unnamed(route) not in manual] == []


@pytest.mark.parametrize("package", [chronotope, chronotope_indexer])
def test_every_public_name_is_documented(package):
    assert [name for name in package.__all__ if f"`{name}" not in PAGES[ROOT / "docs/python.md"]] == []


def anchors(text):
    return {re.sub(r"[^\w -]", "", line.lower()).replace(" ", "-") for line in re.findall(r"^#+ (.*)", text, re.M)}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    broken = []
    for link in re.findall(r"\]\(((?!https?:)[^)\s]+)\)", PAGES[page]):
        name, _, anchor = link.partition("#")
        target = (page.parent / name).resolve() if name else page
        if not target.exists() or (anchor and anchor not in anchors(target.read_text("utf-8"))):
            broken.append(link)
    assert broken == []


def test_the_readme_leads_to_every_page():
    assert [page.name for page in PAGES if page.parent.name == "docs" and f"docs/{page.name}" not in README] == []


def test_the_readmes_examples_run(tmp_path):
    environment = {**os.environ, "CHRONOTOPE_STORE": str(tmp_path / "store")}
    lines = re.findall(r"^chronotope (.*)", README, re.M)
    assert len(lines) > 5
    for arguments in map(shlex.split, lines):
        if arguments == ["serve"]:
            with served(tmp_path / "store") as address, urllib.request.urlopen(address, timeout=60) as page:
                assert b"<form" in page.read()
        else:
            printed = run(*arguments, env=environment, cwd=ROOT).stdout
            assert printed
            assert not re.search("No hits|names no period|no date|not found", printed)
    [example] = re.findall(r"```python\n(.*?)```", README, re.S)
    done = subprocess.run([sys.executable, "-c", example], env=environment, capture_output=True, text=True, check=True)
    assert len(done.stdout.splitlines()) == 3
