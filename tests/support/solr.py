"""A real Solr for tests: the one that `scripts/with-solr` names in the environment, else one of the launcher's."""

import os
import uuid
from contextlib import ExitStack

import pytest

from scripts.servers.launch import LaunchError
from scripts.servers.solr import solr
from tests.support import needs
from tests.support.elasticsearch import ask


@pytest.fixture(scope="session")
def solr_url():
    """The server's URL, ending in /solr."""
    if named := os.environ.get("CHRONOTOPE_SOLR"):
        yield named.rstrip("/")
        return
    with ExitStack() as stack:
        try:
            url = stack.enter_context(solr())
        except LaunchError as error:
            needs.missing(f"no Solr: {error}")
        yield url


@pytest.fixture(scope="module")
def solr_core(solr_url):
    """`solr_core("blacklight", documents)` gives the URL of a new core with that application's schema.

    The cores are removed after the module's last test.
    """
    admin = f"{solr_url}/admin/cores"
    with ExitStack() as stack:

        def create(application, documents=()):
            name = f"{application}-{uuid.uuid4().hex[:8]}"
            ask("GET", f"{admin}?action=CREATE&name={name}&configSet={application}")
            stack.callback(ask, "GET", f"{admin}?action=UNLOAD&core={name}&deleteInstanceDir=true")
            ask("POST", f"{solr_url}/{name}/update?commit=true", list(documents))
            return f"{solr_url}/{name}"

        yield create
