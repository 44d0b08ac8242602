"""The overview of archival collections."""

from aiohttp import web

from chronotope.collections.overview import OVERVIEW_PARAMETERS, read_inquiry, survey
from chronotope.presenting.collections import overview_json
from chronotope.search.effort import rendered
from chronotope_gateway.context import SETTINGS, catalog_of, json_response
from chronotope_gateway.endpoints import Endpoint
from chronotope_gateway.schemas import COUNT, TEXT, array, having, reference

_YEAR = {"type": "integer"}
_FEET = {"type": "number"}
_AMOUNT = {"collections": COUNT, "linear_feet": _FEET, "unknown_size": COUNT}
_BARS = array(having(start_year=_YEAR, **_AMOUNT))
_SPREAD = {**array(having(start_year=_YEAR, linear_feet=_FEET)), "type": ["array", "null"]}
_TAG_COUNTS = dict.fromkeys(("collections", "unknown_size", "rest_collections", "rest_unknown_size"), COUNT)
_OVERVIEW = having(
    **_AMOUNT,
    expansion=reference("Expansion"),
    selection=having(tags=array(TEXT), **_AMOUNT),
    before_tags=having(**_AMOUNT),
    undated=having(**_AMOUNT),
    decades=_BARS,
    years=_BARS,
    tags=array(having(tag=TEXT, overlap=_FEET, rest=_FEET, **_TAG_COUNTS, decades=_SPREAD)),
    next_tag_offset={"type": ["integer", "null"]},
    repositories=array(having(repository=TEXT, **_AMOUNT)),
    places=array(having(place=TEXT, name=TEXT, **_AMOUNT)),
)


async def overview(request: web.Request) -> web.Response:
    inquiry = read_inquiry(request.query.items())
    catalog = catalog_of(request)
    snapshot = await catalog.snapshot()
    found = await survey(catalog.engine, snapshot.planner, inquiry, request.app[SETTINGS].collections.stop_tags)
    rows = len(found.years) + len(found.tags) + len(found.places)
    return await rendered(rows, lambda: json_response(overview_json(found, snapshot.gazetteer)))


ENDPOINTS = (
    Endpoint(
        "/api/collections/overview",
        overview,
        "Linear feet by time, tag, repository and place",
        OVERVIEW_PARAMETERS,
        _OVERVIEW,
    ),
)
