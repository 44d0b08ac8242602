"""SRU 1.1, 1.2 and 2.0: explain, searchRetrieve and scan, by GET, POST and SOAP."""

from aiohttp import web

from chronotope_gateway.context import CATALOG
from chronotope_gateway.sru.database import Database
from chronotope_gateway.sru.endpoint import DATABASES, answer
from chronotope_gateway.sru.local import catalog_database, period_database


def setup(app: web.Application) -> None:
    add_database(app, catalog_database(app[CATALOG]))
    add_database(app, period_database(app[CATALOG]))
    for path in ("/sru", "/sru/", "/sru/{database}", "/sru/{database}/"):
        app.router.add_get(path, answer)
        app.router.add_post(path, answer)


def add_database(app: web.Application, database: Database) -> None:
    """Serve a database at /sru/NAME. It may be added before or after `setup`."""
    app.setdefault(DATABASES, {})[database.profile.name] = database
