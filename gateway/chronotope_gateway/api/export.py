"""Every hit of a search, or every period, as a file."""

import asyncio
import logging
from contextlib import aclosing

from aiohttp import web

from chronotope.exporting.formats import FORMATS, PARAMETERS, read_export
from chronotope.exporting.streaming import Exporter
from chronotope_gateway.context import catalog_of
from chronotope_gateway.endpoints import Endpoint

_STARTING_AT_ONCE = 2
"""A JSON-LD or Turtle export is built whole before it is sent, which takes memory."""

_TURNS = web.AppKey("export turns", asyncio.Semaphore)
_log = logging.getLogger("chronotope.gateway")


def setup(app: web.Application) -> None:
    app[_TURNS] = asyncio.Semaphore(_STARTING_AT_ONCE)


def content_type(media_type: str) -> str:
    return f"{media_type}; charset=utf-8" if media_type.startswith("text/") else media_type


async def export(request: web.Request) -> web.StreamResponse:
    asked = read_export(request.query.items())
    catalog = catalog_of(request)
    exporter = await asyncio.to_thread(Exporter, catalog, await catalog.snapshot(), asked)
    name = f"chronotope-{'periods' if asked.of_periods else 'results'}.{asked.format.extension}"
    headers = {
        "Content-Type": content_type(asked.format.media_type),
        "Content-Disposition": f'attachment; filename="{name}"',
    }
    if request.method == "HEAD":
        return web.Response(headers=headers)
    response = web.StreamResponse(headers=headers)
    async with aclosing(exporter.pieces()) as pieces:
        async with request.app[_TURNS]:
            first = await anext(pieces)
        await response.prepare(request)
        try:
            await response.write(first)
            async for piece in pieces:
                await response.write(piece)
        except ConnectionError:
            pass
        except Exception:
            # The status has been sent. Only a broken connection can tell the client that its file is not whole.
            _log.exception("an export failed after %d items", exporter.count)
            if request.transport:
                request.transport.abort()
    return response


ENDPOINTS = (
    Endpoint(
        "/api/export",
        export,
        "Every hit of a search, or every period, as a file",
        PARAMETERS,
        media_types=tuple(each.media_type for each in FORMATS.values()),
    ),
)
