"""From an HTTP request to an operation on a database, and back."""

import asyncio
from http import HTTPStatus

from aiohttp import web
from msgspec.structs import replace

from chronotope.errors import InputError, LimitError, StoreError
from chronotope.formats.markup import DECLARATION, attribute
from chronotope_gateway.context import SETTINGS, base_url
from chronotope_gateway.exchange import form_pairs, is_light, read_body, xml_response
from chronotope_gateway.problems import public_message
from chronotope_gateway.sru import soap
from chronotope_gateway.sru.database import Database, Result
from chronotope_gateway.sru.diagnostics import Code, Diagnostic
from chronotope_gateway.sru.explain import explain_record
from chronotope_gateway.sru.parameters import Parameters
from chronotope_gateway.sru.responses import Responder
from chronotope_gateway.sru.schemas import record_schema
from chronotope_gateway.sru.syntax import MAX_QUERY_LENGTH
from chronotope_gateway.sru.terms import MASKS

DATABASES = web.AppKey("sru_databases", dict[str, Database])

_STATUSES = {Code.DATABASE: HTTPStatus.NOT_FOUND, Code.UNAVAILABLE: HTTPStatus.SERVICE_UNAVAILABLE}


async def answer(request: web.Request) -> web.Response:
    envelope = None
    try:
        body = await read_body(request)
        if soap.is_soap(request.content_type, body):
            envelope, pairs = soap.read_envelope(body)
        else:
            pairs = form_pairs(request, body)
    except InputError as error:
        return await _unreadable(request, error)
    parameters = Parameters(pairs)
    status = HTTPStatus.OK
    try:
        document = await _operate(request, parameters)
    except Diagnostic as diagnostic:
        document, status = _refusal(request, parameters, diagnostic), _STATUSES.get(diagnostic.code, status)
    if envelope:
        document, content_type = envelope.around(document), envelope.content_type
    else:
        content_type = parameters.content_type(request.headers.get("Accept", ""))
    prolog = DECLARATION if envelope else DECLARATION + _stylesheet(parameters.get("stylesheet"))
    return await xml_response(request, prolog.encode() + document, status=status, content_type=content_type)


async def _operate(request: web.Request, parameters: Parameters) -> bytes:
    name = request.match_info.get("database", "")
    if (database := request.app[DATABASES].get(name)) is None:
        raise Diagnostic(Code.DATABASE, name, name)
    parameters.check()
    responder = Responder(parameters.version, as_string=parameters.as_string)
    try:
        if parameters.operation == "searchRetrieve":
            return await _search(database, parameters, responder)
        if parameters.operation == "scan":
            return responder.scan(await database.scan(parameters.scan()))
    except LimitError as error:
        masked = any(mask in parameters.get("query") for mask in MASKS)
        raise Diagnostic(Code.MASKED_TOO_SHORT if masked else Code.QUERY_FEATURE, error, str(error)) from error
    except StoreError as error:
        raise Diagnostic(Code.UNAVAILABLE, advice=public_message(error)) from error
    return responder.explain(_explained(request, database, parameters))


async def _search(database: Database, parameters: Parameters, responder: Responder) -> bytes:
    search = parameters.search()
    schema = record_schema(parameters.get("recordSchema"), database.profile.schemas)
    result = await database.search(search)
    if search.limit and search.offset >= max(result.total, 1):
        beyond = Diagnostic(Code.POSITION, "startRecord", f"startRecord is past the {result.total} hits")
        result = replace(result, warnings=(*result.warnings, beyond))
    if is_light(result.hits):
        return responder.search(result, search.offset, schema)
    return await asyncio.to_thread(responder.search, result, search.offset, schema)


def _refusal(request: web.Request, parameters: Parameters, diagnostic: Diagnostic) -> bytes:
    """A diagnostic in the response that the client is waiting for."""
    responder = Responder(parameters.version)
    if parameters.operation == "searchRetrieve":
        return responder.search(Result(0, warnings=(diagnostic,)))
    if parameters.operation == "scan":
        return responder.scan((), (diagnostic,))
    databases = request.app[DATABASES]
    database = databases.get(request.match_info.get("database", ""), databases[""])
    return responder.explain(_explained(request, database, parameters), (diagnostic,))


async def _unreadable(request: web.Request, error: InputError) -> web.Response:
    if isinstance(error, LimitError):
        document = Responder("1.2").search(
            Result(0, warnings=(Diagnostic(Code.QUERY_LENGTH, MAX_QUERY_LENGTH, str(error)),))
        )
        document = soap.Envelope().around(document) if "xml" in request.content_type else document
        return await xml_response(request, DECLARATION.encode() + document)
    return await xml_response(request, DECLARATION.encode() + soap.fault(str(error)), status=HTTPStatus.BAD_REQUEST)


def _explained(request: web.Request, database: Database, parameters: Parameters) -> str:
    return explain_record(database.profile, request.app[SETTINGS].repository, base_url(request), parameters.version)


def _stylesheet(address: str) -> str:
    return f'<?xml-stylesheet type="text/xsl"{attribute("href", address)}?>\n' if address else ""
