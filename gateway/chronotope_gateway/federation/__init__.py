"""Period search in the outside catalogs that the settings name, by SRU, Z39.50 and Solr."""

import logging

from aiohttp import web
from aiohttp.typedefs import Handler

from chronotope.presenting.values import Json
from chronotope.search.effort import rendered
from chronotope.search.parameters import Search
from chronotope_gateway import sru
from chronotope_gateway.context import CATALOG, SETTINGS, json_response
from chronotope_gateway.endpoints import Endpoint, add_endpoints
from chronotope_gateway.federation import zoom
from chronotope_gateway.federation.answers import PARAMETERS, answer_json, read_request
from chronotope_gateway.federation.searching import MOST_RELAYS, RELAYS, Federation
from chronotope_gateway.federation.sru_database import FederatedDatabase
from chronotope_gateway.federation.transport import RELAYS_HEADER
from chronotope_gateway.federation.visits import TargetError
from chronotope_gateway.schemas import COUNT, TEXT, TEXT_OR_NULL, array, having, reference

FEDERATION = web.AppKey("federation", Federation)

_HIT = {"allOf": [reference("Hit"), having(found_in=array(having(target=TEXT, id=TEXT, url=TEXT_OR_NULL)))]}
_REPORT = having(
    name=TEXT,
    query=TEXT_OR_NULL,
    count={"type": ["integer", "null"]},
    fetched=COUNT,
    seconds={"type": "number"},
    error=TEXT_OR_NULL,
)
_ANSWER = having(total=COUNT, expansion=reference("Expansion"), hits=array(_HIT), targets=array(_REPORT))


def setup(app: web.Application) -> None:
    federation = app[FEDERATION] = Federation(app[SETTINGS].targets)
    add_endpoints(app, [Endpoint("/api/federated", federated, "Hits in outside catalogs", PARAMETERS, _ANSWER)])
    if federation.targets:
        app.middlewares.append(_relayed)
        app.on_cleanup.append(lambda _: federation.close())
        sru.add_database(app, FederatedDatabase(federation, app[CATALOG]))
    if any(target.protocol == "z3950" for target in federation.targets):
        try:
            zoom.library()
        except TargetError as error:
            logging.getLogger("chronotope.federation").warning("%s", error)


async def federated_json(app: web.Application, search: Search, names: tuple[str, ...] = ()) -> Json:
    planner = (await app[CATALOG].snapshot()).planner
    answer = await app[FEDERATION].search(search, planner, names)
    return await rendered(min(len(answer.hits), search.limit), lambda: answer_json(answer, search, planner.gazetteer))


async def federated(request: web.Request) -> web.Response:
    return json_response(await federated_json(request.app, *read_request(request.query.items())))


@web.middleware
async def _relayed(request: web.Request, handler: Handler) -> web.StreamResponse:
    marks = request.headers.get(RELAYS_HEADER, "").split(",")[:MOST_RELAYS]
    token = RELAYS.set(tuple(mark[:32] for mark in marks if mark.isascii() and mark.isalnum()))
    try:
        return await handler(request)
    finally:
        RELAYS.reset(token)
