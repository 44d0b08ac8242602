"""Results from outside catalogs. The search page links here, and its script fetches this page after its own."""

from aiohttp import web

from chronotope.errors import NotFoundError
from chronotope.search.parameters import read_search
from chronotope_gateway import federation
from chronotope_gateway.context import SETTINGS
from chronotope_gateway.web.paging import paging
from chronotope_gateway.web.rendering import page


async def outside(request: web.Request) -> web.Response:
    if not request.app[SETTINGS].targets:
        raise NotFoundError("no other catalogs are set up")
    asked = read_search(request.query.items())
    found = await federation.federated_json(request.app, asked)
    facts = {"found": found, "text": asked.q or found["expansion"]["periods"][0]["name"]}
    return await page(
        request,
        "outside.html",
        lambda links: {**facts, "paging": paging(links, found["total"], asked.offset, asked.limit)},
    )
