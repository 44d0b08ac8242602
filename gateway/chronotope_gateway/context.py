"""What every handler can ask of its request."""

import asyncio
from collections.abc import Callable
from typing import Any, TypeVar

import msgspec
from aiohttp import web

from chronotope.catalog import Catalog
from chronotope.settings import Settings

T = TypeVar("T")

CATALOG = web.AppKey("catalog", Catalog)
SETTINGS = web.AppKey("settings", Settings)

_MOST_ITEMS_ON_THE_LOOP = 50


def catalog_of(request: web.Request) -> Catalog:
    return request.app[CATALOG]


def base_url(request: web.Request) -> str:
    """The address at which clients reach the gateway, with no slash at the end."""
    return request.app[SETTINGS].repository.public_url.rstrip("/") or f"{request.scheme}://{_host(request)}"


def _host(request: web.Request) -> str:
    host = request.host
    return host if host.isascii() and host and all(char.isalnum() or char in ".-_:[]" for char in host) else "localhost"


def json_response(data: Any, *, status: int = 200, content_type: str = "application/json") -> web.Response:
    return web.Response(body=msgspec.json.encode(data), status=status, content_type=content_type)


async def rendered(items: int, render: Callable[[], T]) -> T:
    """Run `render`, on a thread when it has enough items to hold up other requests."""
    return await asyncio.to_thread(render) if items > _MOST_ITEMS_ON_THE_LOOP else render()
