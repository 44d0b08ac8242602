"""Styles and scripts. Their address holds a digest of them all, so a browser may keep them for good."""

import asyncio
import gzip
import hashlib
from functools import cache
from pathlib import Path

from aiohttp import web
from msgspec import Struct

from chronotope_gateway.context import accepts_gzip

_FOLDER = Path(__file__).with_name("static")
_MEDIA_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml", ".txt": "text/plain"}


class Asset(Struct, frozen=True):
    body: bytes
    zipped: bytes
    media_type: str

    @classmethod
    def of(cls, body: bytes, media_type: str) -> "Asset":
        return cls(body, gzip.compress(body, 6), media_type)

    def response(self, request: web.Request, cache_control: str) -> web.Response:
        zipped = accepts_gzip(request)
        headers = {"Cache-Control": cache_control, "Vary": "Accept-Encoding"}
        if zipped:
            headers["Content-Encoding"] = "gzip"
        body = self.zipped if zipped else self.body
        return web.Response(body=body, headers=headers, content_type=self.media_type, charset="utf-8")


@cache
def _assets() -> dict[str, Asset]:
    return {
        path.relative_to(_FOLDER).as_posix(): Asset.of(path.read_bytes(), _MEDIA_TYPES[path.suffix])
        for path in sorted(_FOLDER.rglob("*"))
        if path.suffix in _MEDIA_TYPES
    }


@cache
def assets_version() -> str:
    return hashlib.sha256(b"".join(each.body for each in _assets().values())).hexdigest()[:10]


async def static(request: web.Request) -> web.Response:
    version = await asyncio.to_thread(assets_version)
    if (asset := _assets().get(request.match_info["name"])) is None:
        raise web.HTTPNotFound
    # During an upgrade, a page from one gateway may ask another for its styles.
    current = request.match_info["version"] == version
    return asset.response(request, "public, max-age=31536000, immutable" if current else "no-store")
