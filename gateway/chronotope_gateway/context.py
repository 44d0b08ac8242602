"""What every handler can ask of its request."""

from typing import Any

import msgspec
from aiohttp import web

from chronotope.catalog import Catalog
from chronotope.settings import Settings

CATALOG = web.AppKey("catalog", Catalog)
SETTINGS = web.AppKey("settings", Settings)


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
