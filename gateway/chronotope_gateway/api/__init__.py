"""The JSON API."""

from aiohttp import web

from chronotope_gateway import operations
from chronotope_gateway.api import collections, export, items, patches, periods, places, search
from chronotope_gateway.endpoints import Endpoint, add_endpoints, openapi
from chronotope_gateway.schemas import TEXT, having

_OPERATIONS = (
    Endpoint("/healthz", operations.health, "Whether the store answers", answer=having(status=TEXT)),
    Endpoint("/metrics", operations.metrics, "Metrics for Prometheus", media_types=("text/plain",)),
    Endpoint("/openapi.json", openapi, "This description"),
)


def setup(app: web.Application) -> None:
    export.setup(app)
    patches.setup(app)
    for module in (search, collections, periods, places, items, export, patches):
        add_endpoints(app, module.ENDPOINTS)
    add_endpoints(app, _OPERATIONS)
