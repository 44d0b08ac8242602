"""The gateway's application: every front end over one catalog."""

import asyncio
import contextlib
import logging
from collections.abc import AsyncIterator

from aiohttp import web

from chronotope.catalog import Catalog
from chronotope.errors import StoreError, StoreUnavailableError
from chronotope.settings import Settings
from chronotope_gateway import api, federation, oai, operations, reconcile, sru
from chronotope_gateway import web as pages
from chronotope_gateway.context import CATALOG, SETTINGS
from chronotope_gateway.problems import problems

log = logging.getLogger("chronotope.gateway")

TRAFFIC = web.AppKey("traffic", operations.Traffic)

MAX_BODY_BYTES = 8 * 2**20
_SECONDS_BETWEEN_TRIES = 2


def create_app(settings: Settings) -> web.Application:
    traffic = operations.Traffic(settings.gateway.max_requests)
    app = web.Application(middlewares=[traffic.watch, problems], client_max_size=MAX_BODY_BYTES)
    app[SETTINGS] = settings
    app[TRAFFIC] = traffic
    app[CATALOG] = Catalog(settings, warm=True)
    app.cleanup_ctx.append(_catalog_open)
    app.on_response_prepare.append(_add_headers)
    for front_end in (api, federation, oai, sru, reconcile, pages):
        front_end.setup(app)
    return app


async def _catalog_open(app: web.Application) -> AsyncIterator[None]:
    catalog = app[CATALOG]
    waiting = None
    try:
        try:
            await _warm(catalog)
        except StoreUnavailableError as error:
            log.warning("the store is unavailable; answering 503 until it is back", extra={"fields": {"cause": error}})
            waiting = asyncio.create_task(_keep_trying(catalog))
        yield
    finally:
        if waiting:
            waiting.cancel()
        await catalog.close()


async def _warm(catalog: Catalog) -> None:
    await catalog.prepare()
    await catalog.snapshot()


async def _keep_trying(catalog: Catalog) -> None:
    while True:
        await asyncio.sleep(_SECONDS_BETWEEN_TRIES)
        with contextlib.suppress(StoreError):
            return await _warm(catalog)


async def _add_headers(request: web.Request, response: web.StreamResponse) -> None:
    response.headers["X-Content-Type-Options"] = "nosniff"
    if request.method == "GET" and request.path.startswith(("/api/", "/openapi.json")):
        response.headers.setdefault("Access-Control-Allow-Origin", "*")
