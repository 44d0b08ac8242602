"""What every handler can ask of its request."""

import re
from typing import Any

import msgspec
from aiohttp import web

from chronotope.catalog import Catalog
from chronotope.errors import NotFoundError
from chronotope.formats.period_links import global_id
from chronotope.periods.directory import Directory
from chronotope.periods.period import Period
from chronotope.settings import Settings

CATALOG = web.AppKey("catalog", Catalog)
SETTINGS = web.AppKey("settings", Settings)


_GZIP = re.compile(r"(?:^|,)\s*(?:x-)?gzip\s*(?:$|,|;(?!\s*q=0(?:\.0*)?\s*(?:$|,)))", re.IGNORECASE)


def catalog_of(request: web.Request) -> Catalog:
    return request.app[CATALOG]


def period_in_path(request: web.Request, directory: Directory) -> Period:
    """The period that the path's `{id}` names, by its id or its ARK."""
    period_id = request.match_info["id"]
    if (found := directory.get(period_id) or directory.get(global_id(period_id))) is None:
        raise NotFoundError(f"no period has the id {period_id!r}")
    return found


def accepts_gzip(request: web.Request) -> bool:
    return _GZIP.search(request.headers.get("Accept-Encoding", "")) is not None


def base_url(request: web.Request) -> str:
    """The address at which clients reach the gateway, with no slash at the end."""
    return request.app[SETTINGS].repository.public_url.rstrip("/") or f"{request.scheme}://{_host(request)}"


def _host(request: web.Request) -> str:
    host = request.host
    return host if host.isascii() and host and all(char.isalnum() or char in ".-_:[]" for char in host) else "localhost"


def json_response(data: Any, *, status: int = 200, content_type: str = "application/json") -> web.Response:
    return web.Response(body=msgspec.json.encode(data), status=status, content_type=content_type)
