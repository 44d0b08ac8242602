"""Curation over HTTP. Anyone may read patches; writing takes a token, and is off while none is set."""

import asyncio
import hashlib
import hmac
from collections.abc import Callable
from http import HTTPStatus
from typing import Any, get_args

import msgspec
from aiohttp import web

from chronotope.changes import Changes, changing
from chronotope.curation import patches
from chronotope.curation.operations import MAX_PATCH_BYTES
from chronotope.curation.patches import Content, Patch, Status, patch_json
from chronotope.errors import InputError, NotFoundError
from chronotope.formats.limits import megabytes
from chronotope.search.parameters import Parameter, choice, read_parameters, whole_number
from chronotope_gateway.context import SETTINGS, base_url, catalog_of, json_response
from chronotope_gateway.endpoints import Endpoint
from chronotope_gateway.schemas import TEXT, array, having

_BY = Parameter("by", "Your name, for the history. The role and number of your token are added to it.")
_PROPOSAL = {"by": _BY, "message": Parameter("message", "Why the change is needed.")}
_DECISION = {"by": _BY, "message": Parameter("message", "The reason for the decision.")}
_LISTING = {
    "status": choice("status", "Only the patches in this state.", get_args(Status)),
    "period": Parameter("period", "Only those that change the period with this id: its history."),
    "limit": whole_number("limit", "How many to give; 100 by default.", 1000),
    "offset": whole_number("offset", "How many to pass over.", 10**9),
}
_NUMBER = {"type": "integer"}
_PATCH = having(id=_NUMBER, status={"enum": list(get_args(Status))}, summary=TEXT, proposed_by=TEXT, proposed_at=TEXT)
_TURN = web.AppKey("curation turn", asyncio.Lock)


def setup(app: web.Application) -> None:
    app[_TURN] = asyncio.Lock()


async def listing(request: web.Request) -> web.Response:
    asked = read_parameters(request.query.items(), _LISTING)
    found = await patches.history(catalog_of(request), asked.get("status", ""), asked.get("period", ""))
    page = found[asked.get("offset", 0) :][: asked.get("limit", 100)]
    return json_response({"total": len(found), "patches": [patch_json(each) for each in page]})


async def one(request: web.Request) -> web.Response:
    return await _answer(*await patches.find_patch(catalog_of(request), _number(request)))


async def propose(request: web.Request) -> web.Response:
    by, message = _author(request, curator=False)
    data = await _body(request)
    patch, content = await _write(request, lambda changes: patches.propose(changes, data, by, message))
    response = await _answer(patch, content, HTTPStatus.CREATED)
    response.headers["Location"] = f"{base_url(request)}/api/patches/{patch.id}"
    return response


async def accept(request: web.Request) -> web.Response:
    by, message = _author(request, curator=True)
    number, naan = _number(request), request.app[SETTINGS].curation.naan
    return await _answer(*await _write(request, lambda changes: patches.accept(changes, number, by, naan, message)))


async def reject(request: web.Request) -> web.Response:
    by, message = _author(request, curator=True)
    number = _number(request)
    return await _answer(*await _write(request, lambda changes: patches.reject(changes, number, by, message)))


def _number(request: web.Request) -> int:
    text = request.match_info["number"]
    if not (text.isascii() and text.isdigit() and len(text) < 10):
        raise NotFoundError(f"there is no patch {text[:40]!r}")
    return int(text)


def _author(request: web.Request, *, curator: bool) -> tuple[str, str]:
    """Who is writing, and their message. Raises unless their token allows it."""
    settings = request.app[SETTINGS].curation
    roles = {"proposer": settings.proposer_tokens, "curator": settings.curator_tokens}
    holders = {
        f"{role} token {number}": token
        for role in roles
        for number, token in enumerate(roles[role], 1)
        if token.strip()
    }
    if not holders:
        raise web.HTTPForbidden(text="Writing is off: this gateway has no tokens for proposers or curators.")
    scheme, _, given = request.headers.get("Authorization", "").partition(" ")
    # Digests are of one length and every token is tried, so the time taken says nothing about any of them.
    matches = [holder for holder, token in holders.items() if hmac.compare_digest(_digest(token), _digest(given))]
    if scheme.lower() != "bearer" or not matches:
        challenge = {"WWW-Authenticate": 'Bearer realm="curation"'}
        raise web.HTTPUnauthorized(text="Send a known token as `Authorization: Bearer TOKEN`.", headers=challenge)
    if curator and not matches[-1].startswith("curator"):
        raise web.HTTPForbidden(text="Only a curator's token can accept or reject a patch.")
    asked = read_parameters(request.query.items(), _PROPOSAL)
    return f"{asked['by']} ({matches[-1]})" if "by" in asked else matches[-1], asked.get("message", "")


def _digest(token: str) -> bytes:
    return hashlib.sha256(token.strip().encode(errors="backslashreplace")).digest()


async def _body(request: web.Request) -> bytes:
    body = bytearray()
    try:
        while max(len(body), request.content_length or 0) <= MAX_PATCH_BYTES:
            if not (block := await request.content.read(2**16)):
                return bytes(body)
            body += block
    except web.RequestPayloadError as error:
        raise InputError("the request's body cannot be read") from error
    detail = f"the patch is larger than the limit of {megabytes(MAX_PATCH_BYTES)}"
    raise web.HTTPRequestEntityTooLarge(MAX_PATCH_BYTES, len(body), text=detail)


async def _write(request: web.Request, change: Callable[[Changes], tuple[Patch, Content]]) -> tuple[Patch, Content]:
    def run() -> tuple[Patch, Content]:
        with changing(catalog_of(request).engine) as changes:
            return change(changes)

    # Writers that waited for the store's lock on threads would leave none for the searches.
    async with request.app[_TURN]:
        return await asyncio.to_thread(run)


async def _answer(patch: Patch, content: Content, status: int = HTTPStatus.OK) -> web.Response:
    body = await asyncio.to_thread(lambda: msgspec.json.encode(patch_json(patch, content)))
    return web.Response(body=body, status=status, content_type="application/json")


def _writing(path: str, handler: Any, summary: str, body: dict[str, Any] | None = None) -> Endpoint:
    return Endpoint(path, handler, summary, _PROPOSAL if body else _DECISION, _PATCH, "POST", body, needs_token=True)


ENDPOINTS = (
    Endpoint(
        "/api/patches", listing, "Patches, the newest first", _LISTING, having(total=_NUMBER, patches=array(_PATCH))
    ),
    _writing("/api/patches", propose, "Propose a JSON Patch", array(having(op=TEXT, path=TEXT))),
    Endpoint("/api/patches/{number}", one, "One patch, with the difference that it makes", answer=_PATCH),
    _writing("/api/patches/{number}/accept", accept, "Accept a patch"),
    _writing("/api/patches/{number}/reject", reject, "Reject a patch"),
)
