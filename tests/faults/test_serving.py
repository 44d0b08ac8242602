"""The gateway as a service manager sees it: its start, signals, workers, log and metrics."""

import asyncio
import contextlib
import json
import os
import signal
import socket
from datetime import datetime
from http.client import HTTPResponse
from urllib.parse import quote, urlsplit

import pytest
from prometheus_client.parser import text_string_to_metric_families

from chronotope.settings import Gateway
from chronotope_gateway import operations
from tests.support.faults import PATIENCE, fetch, finished, started, until
from tests.support.stores import put, record, serving

BODY = ("queries=" + quote(json.dumps({"q0": {"query": "Weimar Republic"}}))).encode()


def connect(address):
    url = urlsplit(address)
    return socket.create_connection((url.hostname, url.port), PATIENCE)


def begin_request(address):
    """A request that stays in flight until `end_request`."""
    connection = connect(address)
    head = f"POST /reconcile HTTP/1.1\r\nHost: test\r\nContent-Length: {len(BODY)}\r\n\r\n"
    connection.sendall(head.encode() + BODY[:5])
    return connection


def end_request(connection, rest=BODY[5:]):
    with connection:
        connection.sendall(rest)
        response = HTTPResponse(connection)
        response.begin()
        return response.status, response.read()


def metric(address, name, **labels):
    families = text_string_to_metric_families(fetch(f"{address}/metrics")[1].decode())
    samples = [each for family in families for each in family.samples]
    return sum(each.value for each in samples if each.name == name and labels.items() <= each.labels.items())


def others_in_flight(address):
    return metric(address, "chronotope_requests_in_flight") - 1


def logged(process, message):
    return [line for line in map(json.loads, list(process.log)) if line["message"] == message]


def is_closed(address):
    with contextlib.suppress(ConnectionError):
        connect(address).close()
        return False
    return True


@pytest.mark.parametrize("workers", [1, 2])
def test_sigterm_lets_the_requests_in_flight_finish(embedded, workers):
    with serving(embedded.engine.location, "--workers", workers, start_new_session=True) as (address, process):
        waiting, idle = [begin_request(address) for _ in range(4)], connect(address)
        until(lambda: others_in_flight(address) == 4)
        process.terminate()
        until(lambda: is_closed(address))
        # As systemd and a terminal do, which makes it each worker's second signal.
        os.killpg(process.pid, signal.SIGTERM)
        for status, body in map(end_request, waiting):
            assert status == 200
            assert json.loads(body)["q0"]["result"]
        assert process.wait(PATIENCE) == 0
        idle.close()
    assert sum(line["in_flight"] for line in logged(process, "stopping")) == 4
    assert {json.loads(line)["level"] for line in process.log} == {"info"}


def test_a_worker_that_dies_is_replaced_and_the_metrics_add_up(embedded):
    with serving(embedded.engine.location, "--workers", 2, start_new_session=True) as (address, process):
        asked = 0

        def answered_by(count):
            nonlocal asked
            assert fetch(f"{address}/api/expand?q=Tudor")[0] == 200
            asked += 1
            until(lambda: len(lines()) == asked)
            return len(pids := list(dict.fromkeys(line["pid"] for line in lines()))) == count and pids

        def lines():
            return [line for line in logged(process, "request") if line["path"] == "/api/expand"]

        # A worker that is suspended leaves every new connection to the others.
        [first] = answered_by(1)
        os.kill(first, signal.SIGSTOP)
        _, second = answered_by(2)
        with begin_request(address):
            until(lambda: others_in_flight(address) == 1)
            os.kill(second, signal.SIGKILL)
            assert answered_by(3)
        os.kill(first, signal.SIGCONT)
        assert metric(address, "chronotope_requests_total", route="/api/expand", status="200") == 3
        assert metric(address, "chronotope_request_seconds_count", route="/api/expand") == 3
        assert others_in_flight(address) == 0
        assert [line["worker"] for line in logged(process, "replacing a worker")] == [second]
        process.kill()
        until(lambda: is_closed(address))


@pytest.mark.parametrize(
    ("settings", "workers", "cause"),
    [
        ("[gateway]\nmax_request = 5", 2, "unknown field `max_request`"),
        ('[[targets]]\nname = "x"\nprotocol = "gopher"\nurl = "http://127.0.0.1/"', 1, "gopher"),
        ('[[targets]]\nname = "x"\nprotocol = "gopher"\nurl = "http://127.0.0.1/"', 2, "gopher"),
    ],
)
def test_a_start_that_fails_ends_with_its_cause(embedded, tmp_path, settings, workers, cause):
    (tmp_path / "settings.toml").write_text(settings)
    options = ("--store", embedded.engine.location, "--settings", tmp_path / "settings.toml")
    with started("serve", "--port", 0, "--workers", workers, *options) as process:
        [line] = finished(process)[1].splitlines()
    assert process.returncode == 1
    assert line.startswith("Error: ")
    assert cause in line


def test_a_port_that_is_taken_ends_the_start(embedded):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with started("serve", "--port", port, "--store", embedded.engine.location) as process:
            assert finished(process)[1].startswith(f"Error: cannot listen on 127.0.0.1:{port}: ")


def test_every_line_of_the_log_is_json_and_none_holds_a_query(embedded):
    put(embedded, record("1"))
    with serving(embedded.engine.location) as (address, process):
        assert fetch(f"{address}/api/search?q=private")[0] == 200
        assert fetch(f"{address}/api/items/two%0Alines%22%FF")[0] == 404
        for head in (b"GET /?q=private" + b"e" * 70_000 + b" HTTP/1.1", b"GET /?q=private HTTP/1.1\r\nno colon"):
            assert end_request(connect(address), head + b"\r\nHost: test\r\n\r\n")[0] == 400
        begin_request(address).close()
        until(lambda: len(logged(process, "request")) == 3)
        assert metric(address, "chronotope_requests_total", status="404") == 1
    lines = [json.loads(line) for line in process.log]
    assert all(datetime.fromisoformat(line["time"]).tzinfo for line in lines)
    assert [(line["path"], line["status"]) for line in logged(process, "request")[:3]] == [
        ("/api/search", 200),
        ('/api/items/two\nlines"%FF', 404),
        ("/reconcile", 499),
    ]
    assert [line["message"] for line in lines if line["level"] != "info"] == ["a request was not valid HTTP"] * 2
    assert "private" not in "".join(process.log)


async def test_requests_past_the_limit_are_turned_away_until_there_is_room(embedded, gateway):
    client = await gateway(embedded, gateway=Gateway(max_requests=2))
    address = str(client.make_url(""))
    stalled = [begin_request(address) for _ in range(2)]
    while (response := await client.get("/api/expand?q=Tudor")).status == 200:
        await asyncio.sleep(0)
    assert (response.status, response.headers["Retry-After"]) == (503, "5")
    assert (await response.json())["detail"] == "Too many requests at once."
    assert [(await client.get(path)).status for path in ("/", "/sru", "/healthz", "/metrics")] == [503, 503, 200, 200]
    assert [(await asyncio.to_thread(end_request, each))[0] for each in stalled] == [200, 200]
    assert (await client.get("/api/expand?q=Tudor")).status == 200


async def test_a_body_that_never_ends_gives_up_its_place(embedded, gateway, monkeypatch):
    monkeypatch.setattr(operations, "MAX_BODY_SECONDS", 0.1)
    client = await gateway(embedded, gateway=Gateway(max_requests=1))
    assert (await asyncio.to_thread(end_request, begin_request(str(client.make_url(""))), b""))[0] == 408
    assert (await client.get("/api/expand?q=Tudor")).status == 200
