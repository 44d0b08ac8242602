"""A real Elasticsearch for tests: the one named in the environment, else a container, else the launcher's."""

import json
import os
import urllib.request
import uuid
from contextlib import ExitStack, contextmanager

import pytest

from scripts.servers.elasticsearch import VERSION, elasticsearch
from scripts.servers.launch import LaunchError
from tests.support import needs

_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def ask(method, url, body=None):
    """One request to the server, past Chronotope."""
    data = None if body is None else json.dumps(body).encode()
    request = urllib.request.Request(url, data, {"Content-Type": "application/json"}, method=method)
    with _DIRECT.open(request, timeout=120) as response:
        return json.load(response)


def indices_of(store_url):
    """The names of a store's indices."""
    server, name = store_url.rsplit("/", 1)
    return sorted(ask("GET", f"{server}/{name}*/_alias"))


@contextmanager
def new_store(server):
    """The URL of an empty store, which is removed afterwards."""
    url = f"{server}/test-{uuid.uuid4().hex}"
    try:
        yield url
    finally:
        if indices := indices_of(url):
            ask("DELETE", f"{server}/{','.join(indices)}")


def _docker_runs():
    import docker

    try:
        return docker.from_env(timeout=5).ping()
    except (docker.errors.DockerException, OSError):
        return False


@contextmanager
def _container():
    from testcontainers.elasticsearch import ElasticSearchContainer

    container = ElasticSearchContainer(f"elasticsearch:{VERSION}").with_env("ES_JAVA_OPTS", "-Xms1g -Xmx1g")
    with container:
        yield f"http://{container.get_container_host_ip()}:{container.get_exposed_port(9200)}"


@pytest.fixture(scope="session")
def elasticsearch_url():
    if named := os.environ.get("CHRONOTOPE_TEST_ELASTICSEARCH"):
        yield named.rstrip("/")
        return
    with ExitStack() as stack:
        try:
            # Tests are over before Java's optimising compiler would pay for itself.
            server = _container() if _docker_runs() else elasticsearch(java_options="-XX:TieredStopAtLevel=1")
            url = stack.enter_context(server)
        except LaunchError as error:
            needs.missing(f"no Elasticsearch: {error}")
        yield url


@pytest.fixture
def elasticsearch_store(elasticsearch_url):
    """The URL of a new, empty store."""
    with new_store(elasticsearch_url) as url:
        yield url
