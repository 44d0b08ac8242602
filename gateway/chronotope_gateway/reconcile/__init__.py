"""Reconciliation of period names for OpenRefine: the W3C Reconciliation Service API 0.2."""

from http import HTTPStatus

from aiohttp import web

from chronotope.search.parameters import Parameter
from chronotope_gateway.endpoints import Endpoint, add_endpoints
from chronotope_gateway.reconcile import service
from chronotope_gateway.reconcile.service import PROPOSING, SUGGESTING
from chronotope_gateway.schemas import TEXT, array, having

_BATCHES = {
    "queries": Parameter("queries", "A batch of queries, as JSON.", schema={"contentMediaType": "application/json"}),
    "extend": Parameter("extend", "Ids and properties, as JSON.", schema={"contentMediaType": "application/json"}),
}
_ID = {"id": Parameter("id", "A period's id.")}
_OBJECT = {"type": "object"}
_NAMED = array(having(id=TEXT, name=TEXT))
_SUGGESTED = having(result=_NAMED)

ENDPOINTS = (
    Endpoint("/reconcile", service.reconcile, "The manifest, candidates for names, or columns", _BATCHES, _OBJECT),
    Endpoint("/reconcile", service.reconcile, "The same, with the fields sent as a form", {}, _OBJECT, "POST"),
    Endpoint("/reconcile/suggest/entity", service.suggest_entity, "Periods by a name's start", SUGGESTING, _SUGGESTED),
    Endpoint("/reconcile/suggest/type", service.suggest_type, "The one type", SUGGESTING, _SUGGESTED),
    Endpoint("/reconcile/suggest/property", service.suggest_property, "Properties by name", SUGGESTING, _SUGGESTED),
    Endpoint(
        "/reconcile/properties", service.propose_properties, "Columns to add", PROPOSING, having(properties=_NAMED)
    ),
    Endpoint("/reconcile/preview", service.preview, "A small page on a period", _ID, media_types=("text/html",)),
    Endpoint("/reconcile/flyout", service.flyout, "The same as a fragment", _ID, having(id=TEXT, html=TEXT)),
)


def setup(app: web.Application) -> None:
    add_endpoints(app, ENDPOINTS)
    app.router.add_get("/reconcile/", service.reconcile)
    app.router.add_post("/reconcile/", service.reconcile)
    for path in {each.path for each in ENDPOINTS} | {"/reconcile/"}:
        app.router.add_route("OPTIONS", path, _preflight)
    app.on_response_prepare.append(_allow_any_origin)


async def _preflight(request: web.Request) -> web.Response:
    headers = {
        "Access-Control-Allow-Methods": "GET, POST, OPTIONS",
        "Access-Control-Allow-Headers": "*",
        "Access-Control-Max-Age": "86400",
    }
    return web.Response(status=HTTPStatus.NO_CONTENT, headers=headers)


async def _allow_any_origin(request: web.Request, response: web.StreamResponse) -> None:
    """Errors too, or a browser hides their cause from the client."""
    if request.path.split("/")[1:2] == ["reconcile"]:
        response.headers["Access-Control-Allow-Origin"] = "*"
