"""What operators need: health, metrics, a log line a request, and a limit on requests in flight."""

import logging
import os
import time
from http import HTTPStatus

import prometheus_client
from aiohttp import web
from aiohttp.typedefs import Handler, Middleware
from prometheus_client import CollectorRegistry, Counter, Gauge, Histogram, multiprocess

from chronotope.errors import StoreError
from chronotope_gateway.context import catalog_of, json_response
from chronotope_gateway.problems import problem, public_message

log = logging.getLogger("chronotope.requests")

_REQUESTS = Counter("chronotope_requests", "Requests answered", ["route", "status"])
_SECONDS = Histogram("chronotope_request_seconds", "Time to answer a request", ["route"])
_IN_FLIGHT = Gauge("chronotope_requests_in_flight", "Requests being answered", multiprocess_mode="livesum")
_ALWAYS_ANSWERED = ("/healthz", "/metrics")


def watching(max_requests: int) -> Middleware:
    in_flight = 0

    @web.middleware
    async def watch(request: web.Request, handler: Handler) -> web.StreamResponse:
        nonlocal in_flight
        started, status = time.perf_counter(), 499  # as other servers log a client that left
        in_flight += 1
        _IN_FLIGHT.inc()
        try:
            if in_flight > max_requests and request.path not in _ALWAYS_ANSWERED:
                response: web.StreamResponse = problem(HTTPStatus.SERVICE_UNAVAILABLE, "Too many requests at once.")
            else:
                response = await handler(request)
            status = response.status
            return response
        except web.HTTPException as redirect:
            status = redirect.status
            raise
        finally:
            in_flight -= 1
            _IN_FLIGHT.dec()
            _record(request, status, time.perf_counter() - started)

    return watch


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
