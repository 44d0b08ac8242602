"""Clients of SRU and OAI-PMH that check every response against the protocols' schemas, where the corpus is at hand."""

import contextlib
import os
import shutil
import subprocess
from functools import cache
from pathlib import Path

import requests
from lxml import etree

from tests.support import needs

_SCHEMAS = {
    "http://www.loc.gov/zing/srw/": "all-sru1.xsd",
    "http://docs.oasis-open.org/ns/search-ws/sruResponse": "all-sru2.xsd",
    "http://docs.oasis-open.org/ns/search-ws/scan": "all-sru2.xsd",
    "urn:isbn:1-931666-22-9": "ead/ead.xsd",
}


class _Offline(etree.Resolver):
    def __init__(self, folder):
        entries = etree.parse(folder / "catalog.xml").findall("{*}system")
        self._files = {each.get("systemId"): str(folder / each.get("uri")) for each in entries}

    def resolve(self, url, public_id, context):
        return self.resolve_filename(self._files[url], context) if url in self._files else None


@cache
def _schema(corpus, name):
    parser = etree.XMLParser(no_network=True)
    parser.resolvers.add(_Offline(Path(corpus) / "schemas"))
    return etree.XMLSchema(etree.parse(Path(corpus) / "schemas" / name, parser))


def validated(root):
    """The element, once it has passed its schema. Without the corpus it is only known to be well-formed."""
    if corpus := os.environ.get("CHRONOTOPE_CORPUS"):
        _schema(corpus, _SCHEMAS.get(etree.QName(root).namespace, "all-oai.xsd")).assertValid(root)
    return root


def session():
    direct = requests.Session()
    direct.trust_env = False
    return direct


def tool(*command, stdin=""):
    """The output of an outside client."""
    if not shutil.which(command[0]):
        needs.missing(f"{command[0]} is not installed")
    environment = {name: value for name, value in os.environ.items() if not name.lower().endswith("_proxy")}
    done = subprocess.run(command, input=stdin, capture_output=True, text=True, timeout=30, env=environment)
    return done.stdout + done.stderr


@contextlib.contextmanager
def shared_location(request, tmp_path_factory):
    """Like the `location` fixture, for a fixture that outlives one test and has the engines as its params."""
    if request.param == "embedded":
        yield str(tmp_path_factory.mktemp("shared") / "store")
        return
    from tests.support.elasticsearch import new_store

    with new_store(request.getfixturevalue("elasticsearch_url")) as url:
        yield url
