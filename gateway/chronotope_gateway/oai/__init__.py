"""OAI-PMH 2.0, by GET and POST."""

from aiohttp import web

from chronotope.errors import InputError
from chronotope.formats.serialising import TPD_LOCATION
from chronotope_gateway.context import SETTINGS, base_url, catalog_of
from chronotope_gateway.exchange import form_pairs, read_body, xml_response
from chronotope_gateway.oai.arguments import check_arguments, echoed
from chronotope_gateway.oai.errors import ProtocolError
from chronotope_gateway.oai.provider import Provider
from chronotope_gateway.oai.responses import document, error_element


def setup(app: web.Application) -> None:
    for path in ("/oai", "/oai/"):
        app.router.add_get(path, answer)
        app.router.add_post(path, answer)
    app.router.add_get(TPD_LOCATION, tpd_schema)


async def answer(request: web.Request) -> web.Response:
    catalog = catalog_of(request)
    provider = Provider(catalog, request.app[SETTINGS], base_url(request), (await catalog.snapshot()).horizon)
    # A request with a bad verb or argument is echoed with no arguments at all.
    arguments: dict[str, str] = {}
    try:
        arguments = check_arguments(form_pairs(request, await read_body(request)))
        content = await provider.answer(arguments)
    except InputError as error:
        content = error_element(ProtocolError("badArgument", str(error)))
    except ProtocolError as error:
        content = error_element(error)
    return await xml_response(request, document(provider.horizon, provider.address, echoed(arguments), content))


async def tpd_schema(request: web.Request) -> web.Response:
    from chronotope.formats.tpd import schema

    return await xml_response(request, schema())
