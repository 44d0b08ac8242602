"""Templates into responses, and errors as pages."""

import asyncio
import gzip
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
import msgspec
from aiohttp import web
from aiohttp.typedefs import Handler

from chronotope.periods.reading import display_name
from chronotope.time.wording import span_text, year_text
from chronotope_gateway.context import SETTINGS, accepts_gzip
from chronotope_gateway.web import wording
from chronotope_gateway.web.links import Links, is_web_address, wikipedia

Facts = dict[str, Any]

PAGE_ROUTE = "page."
"""How the names of the pages' routes begin."""

_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'self'"
)


@cache
def _templates() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    templates.filters.update(
        dates=span_text,
        year=year_text,
        known_as=display_name,
        wikipedia=wikipedia,
        number=wording.number,
        counted=wording.counted,
        feet=wording.feet,
        words=wording.words,
        heading=wording.heading,
        type_name=wording.type_name,
        place_names=wording.place_names,
        original_title=wording.original_title,
        model_facts=wording.model_facts,
    )
    templates.tests["web_address"] = is_web_address
    return templates


async def page(request: web.Request, template: str, facts: Callable[[Links], Facts], status: int = 200) -> web.Response:
    """A page. `facts` and the template run on a thread, so that a long page holds up no other request."""
    settings, links = request.app[SETTINGS], Links(request)
    zipped = accepts_gzip(request)

    def render() -> bytes:
        html = _templates().get_template(template).render(facts(links), links=links, site=settings.repository.name)
        body = html.encode(errors="replace")
        return gzip.compress(body, 3) if zipped else body

    # What patrons search for is private, so no other site learns which page they came from.
    headers = {"Content-Security-Policy": _POLICY, "Referrer-Policy": "same-origin", "Vary": "Accept-Encoding"}
    if zipped:
        headers["Content-Encoding"] = "gzip"
    body = await asyncio.to_thread(render)
    return web.Response(body=body, status=status, headers=headers, content_type="text/html", charset="utf-8")


@web.middleware
async def error_pages(request: web.Request, handler: Handler) -> web.StreamResponse:
    """Turns the problem that a program would get into a page, where a person is asking."""
    response = await handler(request)
    if not (isinstance(response, web.Response) and isinstance(response.body, bytes) and response.status >= 400):
        return response
    if response.content_type != "application/problem+json" or not _is_for_a_person(request):
        return response
    problem = msgspec.json.decode(response.body)
    shown = await page(request, "error.html", lambda _: {"problem": problem}, response.status)
    shown.headers.update(
        {name: response.headers[name] for name in ("Retry-After", "Allow") if name in response.headers}
    )
    return shown


def _is_for_a_person(request: web.Request) -> bool:
    if request.match_info.http_exception is None:
        return (request.match_info.route.name or "").startswith(PAGE_ROUTE)
    return "text/html" in request.headers.get("Accept", "") and not request.path.startswith("/api/")
