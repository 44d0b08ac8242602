"""Pages for people. The server writes each whole; the scripts in `static` add dragging, zooming and suggestions."""

from aiohttp import web

from chronotope_gateway.web import archives, assets, browses, items, outlines, outside, periods, search
from chronotope_gateway.web.rendering import PAGE_ROUTE, error_pages

_PAGES = (
    ("search", "/", search.search),
    ("periods", "/periods", browses.period_list),
    ("period", "/periods/{id:.+}", periods.period),
    ("item", "/items/{id:.+}", items.item),
    ("countries", "/countries", browses.countries),
    ("states", "/states", browses.states),
    ("cities", "/cities", browses.cities),
    ("types", "/types", browses.types),
    ("map", "/map", browses.period_map),
    ("timeline", "/timeline", browses.timeline),
    ("archives", "/archives", archives.archives),
    ("outside", "/outside", outside.outside),
)


def setup(app: web.Application) -> None:
    # Outermost, so that a request that is turned away for want of room gets a page too.
    app.middlewares.insert(0, error_pages)
    for name, path, handler in _PAGES:
        app.router.add_get(path, handler, name=PAGE_ROUTE + name)
    app.router.add_get("/static/outlines.json", outlines.outlines)
    app.router.add_get("/static/{version}/{name:.+}", assets.static)
