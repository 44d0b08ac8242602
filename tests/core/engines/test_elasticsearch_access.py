"""Reaching a cluster: addresses, credentials and TLS."""

import base64
import logging
import ssl
import subprocess
import traceback

import pytest

from chronotope.engines.elasticsearch.address import Address
from chronotope.errors import SettingsError, StoreError, StoreUnavailableError
from chronotope.settings import Elasticsearch
from tests.core.engines.oracle import write
from tests.support import needs
from tests.support.proxy import Proxy

SECRET = "s3cr3t"


def encoded(text):
    return base64.b64encode(text.encode()).decode()


@pytest.fixture(scope="module")
def certificate(tmp_path_factory):
    """A file with a self-signed certificate for 127.0.0.1, and a server's context that presents it."""
    folder = tmp_path_factory.mktemp("tls")
    options = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -keyout key.pem -out ca.pem"
    names = ["-subj", "/CN=test", "-addext", "subjectAltName=IP:127.0.0.1"]
    subprocess.run([needs.tool("openssl"), *options.split(), *names], cwd=folder, check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(folder / "ca.pem", folder / "key.pem")
    return str(folder / "ca.pem"), context


@pytest.fixture
def secured(elasticsearch_store, certificate):
    with Proxy(elasticsearch_store, tls=certificate[1], prefix="/search/es") as proxy:
        yield proxy


def failures_of(engine, kind):
    """All that a reader's and a writer's failures would put in a log."""
    texts = []
    for attempt in (engine.state, engine.commit):
        with pytest.raises(kind) as caught:
            attempt()
        texts += traceback.format_exception(caught.value)
    return "".join(texts)


@pytest.mark.parametrize(
    ("url", "nodes", "location"),
    [
        ("https://es.example.org/books", [("es.example.org", 443)], "https://es.example.org/books"),
        ("HTTP://[::1]:9200/a.b/", [("::1", 9200)], "http://[::1]:9200/a.b"),
        ("http://me:p@ss/w#rd@one:1,two:2/es/books", [("one", 1), ("two", 2)], "http://one:1,two:2/es/books"),
    ],
)
def test_an_address_names_nodes_and_a_store(url, nodes, location):
    address = Address(url, Elasticsearch())
    assert (address.nodes, address.location) == (nodes, location)


@pytest.mark.parametrize(
    "rest",
    [
        "host:9200",
        "host/Books",
        "host/a*",
        "host/_all",
        "host/a,b",
        f"host/a?key={SECRET}",
        "host:99999/a",
        "/a",
        "[/a",
    ],
)
def test_a_bad_address_is_refused_without_being_quoted(rest):
    with pytest.raises(SettingsError, match="https://host:9200/name") as caught:
        Address(f"https://me:{SECRET}@{rest}", Elasticsearch())
    assert SECRET not in "".join(traceback.format_exception(caught.value))


@pytest.mark.parametrize(
    ("in_url", "settings", "header"),
    [
        ("", {"api_key": f"{SECRET}==\n"}, f"ApiKey {SECRET}=="),
        ("", {"api_key": f"id:{SECRET}"}, f"ApiKey {encoded(f'id:{SECRET}')}"),
        ("", {"username": "me", "password": f"{SECRET}é"}, f"Basic {encoded(f'me:{SECRET}é')}"),
        (f"me:{SECRET}%40@", {"api_key": "unused"}, f"Basic {encoded(f'me:{SECRET}@')}"),
        ("me@", {"password": SECRET}, f"Basic {encoded(f'me:{SECRET}')}"),
    ],
)
def test_credentials_reach_the_server_and_no_log(secured, certificate, opened, caplog, in_url, settings, header):
    caplog.set_level(logging.DEBUG)
    engine = opened(secured.url.replace("://", f"://{in_url}"), ca_file=certificate[0], **settings)
    engine.commit([write("a", 1)])
    assert engine.ids() == ["a"]
    assert {call.authorization for call in secured.calls} == {header}
    assert all(call.path.startswith("/search/es/") for call in secured.calls)

    said = engine.engine.location
    for status, kind in ((401, StoreError), (403, StoreError), (429, StoreUnavailableError)):
        secured.fault = lambda call, status=status: (status, {"error": {"reason": f"bad {call.authorization}"}})
        with caplog.at_level(logging.INFO):
            said += failures_of(engine, kind)
    assert "check elasticsearch.api_key" in said
    secured.stop()
    said += failures_of(engine, StoreUnavailableError) + caplog.text
    assert SECRET not in said
    assert header.split()[1] not in said


def test_a_certificate_from_an_unknown_authority_is_refused(secured, opened):
    assert "set elasticsearch.ca_file" in failures_of(opened(secured.url, api_key=SECRET), StoreError)
    assert secured.calls == []


def test_a_certificate_for_another_host_is_refused(secured, certificate, opened):
    engine = opened(secured.url.replace("127.0.0.1", "localhost"), ca_file=certificate[0])
    assert "is for another host" in failures_of(engine, StoreError)


def test_unusable_settings_are_named(opened, tmp_path):
    (tmp_path / "text.pem").write_text("no certificate")
    for settings, message in [
        ({"ca_file": str(tmp_path / "absent.pem")}, "ca_file: .*absent.pem: No such file"),
        ({"ca_file": str(tmp_path / "text.pem")}, "ca_file: .*text.pem holds no certificate"),
        ({"api_key": "two\nlines"}, "api_key has characters"),
        ({"password": SECRET}, "no elasticsearch.username"),
    ]:
        with pytest.raises(SettingsError, match=message):
            opened("https://127.0.0.1/books", **settings)


def test_the_next_node_answers_when_one_is_down(elasticsearch_store, proxy, opened):
    with Proxy(elasticsearch_store) as other:
        engine = opened(proxy.url.replace("://", f"://{other.url.split('/')[2]},"))
        with engine.writer() as writer:
            assert engine.ids() == engine.ids() == []
            proxy.stop()
            writer.put([write("a", 1)])
            writer.commit()
        assert engine.ids() == engine.ids() == ["a"]
