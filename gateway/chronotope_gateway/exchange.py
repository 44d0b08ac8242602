"""What SRU and OAI-PMH share of HTTP: reading forms, and sending XML."""

import asyncio
import gzip
import logging
from collections.abc import Sequence
from contextlib import suppress
from http import HTTPStatus
from urllib.parse import unquote_to_bytes

from aiohttp import web

from chronotope.errors import InputError, LimitError
from chronotope.formats.serialising import Stored, serialise
from chronotope_gateway.context import accepts_gzip

MAX_BODY = 64 * 1024
MAX_PAGE_BYTES = 16 * 2**20
"""A page of records ends early once it holds this much."""

Pairs = list[tuple[str, str]]

_WRITTEN_ON_THE_LOOP = 25
_BYTES_ON_THE_LOOP = 256 * 1024
_log = logging.getLogger("chronotope.gateway")


async def read_body(request: web.Request) -> bytes:
    if request.method != "POST":
        return b""
    body = b""
    try:
        while len(body) <= MAX_BODY and (block := await request.content.read(MAX_BODY)):
            body += block
    except web.RequestPayloadError as error:
        raise InputError("the request's body cannot be read") from error
    if len(body) > MAX_BODY:
        raise LimitError(f"the request's body is larger than the limit of {MAX_BODY} bytes")
    return body


def form_pairs(request: web.Request, body: bytes) -> Pairs:
    """The arguments in the address, then those in the body, repeats included."""
    in_address = request.rel_url.raw_query_string.encode(errors="surrogateescape")
    pairs = []
    for field in filter(None, (in_address + b"&" + body.strip()).split(b"&")):
        name, _, value = field.replace(b"+", b" ").partition(b"=")
        pairs.append((_decoded(name, request.charset), _decoded(value, request.charset)))
    return pairs


def _decoded(escaped: bytes, charset: str | None) -> str:
    """Older clients send their Windows or Latin-1 text undeclared."""
    data = unquote_to_bytes(escaped)
    for encoding in ("utf-8", charset or "cp1252"):
        with suppress(ValueError, LookupError):
            return data.decode(encoding)
    return data.decode("latin-1")


def serialised(schema: str, entry: Stored) -> bytes | None:
    """None where the item has no form in the schema. A writer's fault must not cost the rest of the page."""
    try:
        return serialise(schema, entry)
    except Exception:
        _log.exception("%r cannot be written as %s", entry.id, schema)
        return None


def is_light(entries: Sequence[Stored]) -> bool:
    """Whether they are written so quickly that handing them to a thread would cost more than it frees."""
    if len(entries) > _WRITTEN_ON_THE_LOOP:
        return False
    return sum(len(each.original.data) for each in entries if each.original) <= _BYTES_ON_THE_LOOP


async def xml_response(
    request: web.Request, body: bytes, *, status: int = 200, content_type: str = "text/xml"
) -> web.Response:
    headers = {"Content-Type": f"{content_type}; charset=utf-8", "Vary": "Accept-Encoding"}
    headers["Access-Control-Allow-Origin"] = "*"
    if status == HTTPStatus.SERVICE_UNAVAILABLE:
        headers["Retry-After"] = "5"
    if accepts_gzip(request):
        headers["Content-Encoding"] = "gzip"
        small = len(body) <= _BYTES_ON_THE_LOOP
        body = gzip.compress(body, 1) if small else await asyncio.to_thread(gzip.compress, body, 1)
    return web.Response(body=body, status=status, headers=headers)
