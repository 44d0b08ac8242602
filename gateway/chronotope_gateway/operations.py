"""What operators need: health, metrics, a log line a request, and a limit on requests in flight."""

import asyncio
import logging
import os
import time
from http import HTTPStatus

import prometheus_client
from aiohttp import web
from aiohttp.typedefs import Handler
from prometheus_client import CollectorRegistry, Counter, Gauge, Histogram, multiprocess

from chronotope.errors import StoreError
from chronotope_gateway.context import catalog_of, json_response
from chronotope_gateway.problems import problem, public_message

log = logging.getLogger("chronotope.requests")

MAX_BODY_SECONDS = 60

_REQUESTS = Counter("chronotope_requests", "Requests answered", ["route", "status"])
_SECONDS = Histogram("chronotope_request_seconds", "Time to answer a request", ["route"])
_IN_FLIGHT = Gauge("chronotope_requests_in_flight", "Requests being answered", multiprocess_mode="livesum")
_ALWAYS_ANSWERED = ("/healthz", "/metrics")


class Traffic:
    """One process's requests: it counts, limits and logs them, and at the end waits for them."""

    def __init__(self, max_requests: int) -> None:
        self.in_flight = 0
        self._max_requests = max_requests
        self._draining = False
        self._tasks: set[asyncio.Task[object]] = set()

    @web.middleware
    async def watch(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        started, status = time.perf_counter(), 499  # as other servers log a client that left
        self.in_flight += 1
        _IN_FLIGHT.inc()
        # The task outlives the handler: it ends when the answer has been sent.
        if task := asyncio.current_task():
            self._tasks.add(task)
            task.add_done_callback(self._tasks.discard)
        overdue = _time_the_body(request) if request.body_exists else None
        try:
            if self.in_flight > self._max_requests and request.path not in _ALWAYS_ANSWERED:
                response: web.StreamResponse = problem(HTTPStatus.SERVICE_UNAVAILABLE, "Too many requests at once.")
            else:
                response = await handler(request)
            status = response.status
            if self._draining or (overdue and request.content.exception()):
                response.force_close()
            return response
        except web.HTTPException as redirect:
            status = redirect.status
            raise
        finally:
            if overdue:
                overdue.cancel()
            self.in_flight -= 1
            _IN_FLIGHT.dec()
            _record(request, status, time.perf_counter() - started)

    async def drain(self, seconds: float) -> None:
        """Wait until every answer has been sent. From now on an answer closes its connection."""
        self._draining = True
        deadline = time.monotonic() + seconds
        while self._tasks and (left := deadline - time.monotonic()) > 0:
            await asyncio.wait(self._tasks, timeout=left)


def _time_the_body(request: web.Request) -> asyncio.TimerHandle:
    """A client that never finishes its request must not keep its place among those in flight."""

    def give_up() -> None:
        if not request.content.is_eof():
            cause = f"The request's body did not arrive within {MAX_BODY_SECONDS} seconds."
            request.content.set_exception(web.HTTPRequestTimeout(text=cause))

    return asyncio.get_running_loop().call_later(MAX_BODY_SECONDS, give_up)


def _record(request: web.Request, status: int, seconds: float) -> None:
    resource = request.match_info.route.resource
    route = resource.canonical if resource else "unmatched"
    _REQUESTS.labels(route, status).inc()
    _SECONDS.labels(route).observe(seconds)
    # The query string stays out: what patrons search for is private.
    fields = {"method": request.method, "path": request.path, "status": status, "ms": round(seconds * 1000, 1)}
    log.info("request", extra={"fields": fields})


async def health(request: web.Request) -> web.Response:
    engine = catalog_of(request).engine
    try:
        cause = None if await engine.state() else "The store does not exist."
    except StoreError as error:
        cause = public_message(error)
    if cause:
        body = {"status": "unavailable", "engine": engine.name, "detail": cause}
        return json_response(body, status=HTTPStatus.SERVICE_UNAVAILABLE)
    return json_response({"status": "ok", "engine": engine.name})


async def metrics(request: web.Request) -> web.Response:
    registry = prometheus_client.REGISTRY
    if "PROMETHEUS_MULTIPROC_DIR" in os.environ:
        registry = CollectorRegistry()
        multiprocess.MultiProcessCollector(registry)  # type: ignore[no-untyped-call]
    headers = {"Content-Type": prometheus_client.CONTENT_TYPE_LATEST}
    return web.Response(body=prometheus_client.generate_latest(registry), headers=headers)
