"""The routes of the Reconciliation Service API 0.2."""

import asyncio
import json
import re
from collections.abc import Mapping
from functools import lru_cache
from importlib.metadata import version
from urllib.parse import parse_qsl, quote

from aiohttp import web

from chronotope.errors import NotFoundError, ParameterError
from chronotope.periods.period import Period
from chronotope.presenting.values import Json
from chronotope.search.parameters import Parameter, read_parameters, whole_number
from chronotope.search.planning import Planner
from chronotope_gateway.context import SETTINGS, base_url, catalog_of, json_response
from chronotope_gateway.reconcile import describing
from chronotope_gateway.reconcile.batches import Extension, Query, read_extension, read_queries
from chronotope_gateway.reconcile.candidates import Candidate, Reconciler
from chronotope_gateway.reconcile.describing import COLUMNS, EXTENDING, NARROWING, TYPE, entity_json

SUGGESTING = {
    "prefix": Parameter("prefix", "The start of a name."),
    "cursor": whole_number("cursor", "How many suggestions to pass over.", 1000),
}
PROPOSING = {"type": Parameter("type", "The type's id."), "limit": whole_number("limit", "How many to give.", 10**9)}

_SUGGESTIONS = 10
_QUERIES_AT_A_TIME = 10
_MOST_FORM_FIELDS = 100
_CALLBACK = re.compile(r"[A-Za-z_$][\w$.]{0,99}", re.ASCII)
_PREVIEW_POLICY = "default-src 'none'; style-src 'unsafe-inline'"


async def reconcile(request: web.Request) -> web.Response:
    given = {**request.query, **await _posted(request)}
    if "queries" in given:
        queries = await asyncio.to_thread(read_queries, given["queries"])
        return _answer(request, await _results(queries, await _reconciler(request)))
    if "extend" in given:
        extension = await asyncio.to_thread(read_extension, given["extend"])
        return _answer(request, await asyncio.to_thread(_extended, extension, await _reconciler(request)))
    if request.method == "POST" and request.body_exists:
        raise ParameterError("queries", "send `queries` or `extend` as a field of a form")
    return _answer(request, _manifest(request))


async def suggest_entity(request: web.Request) -> web.Response:
    asked, reconciler = read_parameters(request.query.items(), SUGGESTING), await _reconciler(request)
    prefix, cursor = asked.get("prefix", ""), asked.get("cursor", 0)

    def suggested() -> list[Period]:
        if period := reconciler.period(prefix):
            return [period]
        most = cursor + _SUGGESTIONS
        started = reconciler.directory.suggest(prefix, most)
        return started or [each.period for each in reconciler.directory.candidates(prefix, limit=most)]

    periods = (await asyncio.to_thread(suggested))[cursor:] if prefix else []
    return _answer(request, {"result": [{**entity_json(each), "notable": [TYPE]} for each in periods]})


async def suggest_type(request: web.Request) -> web.Response:
    return _suggestions(request, [TYPE])


async def suggest_property(request: web.Request) -> web.Response:
    return _suggestions(request, [_property_json(each) for each in dict.fromkeys((*NARROWING, *EXTENDING))])


async def propose_properties(request: web.Request) -> web.Response:
    asked = read_parameters(request.query.items(), PROPOSING)
    proposed = [_property_json(each) for each in EXTENDING][: asked.get("limit")]
    return _answer(request, {"type": TYPE["id"], **asked, "properties": proposed})


async def preview(request: web.Request) -> web.Response:
    page = describing.preview_page(*await _previewed(request))
    return web.Response(text=page, content_type="text/html", headers={"Content-Security-Policy": _PREVIEW_POLICY})


async def flyout(request: web.Request) -> web.Response:
    period, address = await _previewed(request)
    return _answer(request, {"id": period.id, "html": describing.preview_markup(period, address)})


def _manifest(request: web.Request) -> Json:
    base = base_url(request)
    service = f"{base}/reconcile"
    suggest = {
        each: {"service_url": service, "service_path": f"/suggest/{each}"} for each in ("entity", "type", "property")
    }
    suggest["entity"] |= {"flyout_service_url": service, "flyout_service_path": "/flyout?id=${id}"}
    return {
        "versions": ["0.2"],
        "name": f"{request.app[SETTINGS].repository.name}: periods",
        "serviceVersion": version("chronotope"),
        "identifierSpace": f"{base}/periods/",
        "schemaSpace": "http://www.w3.org/2004/02/skos/core#",
        "defaultTypes": [TYPE],
        "view": {"url": f"{base}/periods/{{{{id}}}}"},
        "preview": {"url": f"{service}/preview?id={{{{id}}}}", "width": 420, "height": 220},
        "suggest": suggest,
        "extend": {"propose_properties": {"service_url": service, "service_path": "/properties"}},
    }


async def _results(queries: Mapping[str, Query], reconciler: Reconciler) -> Json:
    """A few at a time, so that one batch holds no thread for long and ends when its client leaves."""

    def some(keys: list[str]) -> Json:
        return {key: {"result": _candidates_json(queries[key], reconciler)} for key in keys}

    keys = list(queries)
    results: Json = {}
    for start in range(0, len(keys), _QUERIES_AT_A_TIME):
        results |= await asyncio.to_thread(some, keys[start : start + _QUERIES_AT_A_TIME])
    return results


def _candidates_json(query: Query, reconciler: Reconciler) -> list[Json]:
    if query.types and not any(each.casefold() in (TYPE["id"].casefold(), "period") for each in query.types):
        return []
    found, is_match = reconciler.reconcile(query)
    return [_candidate_json(each, is_match and not rank) for rank, each in enumerate(found[: query.most])]


def _candidate_json(candidate: Candidate, is_match: bool) -> Json:
    fits = {"name": candidate.name, "location": candidate.place, "dates": candidate.time}
    return {
        **entity_json(candidate.period),
        "type": [TYPE],
        "score": candidate.score,
        "features": [{"id": name, "value": round(fit, 2)} for name, fit in fits.items() if fit is not None],
        "match": is_match,
    }


def _extended(extension: Extension, reconciler: Reconciler) -> Json:
    """An unknown id or property gets empty cells, which spares the rest of the table."""
    names = list(dict.fromkeys(each.id for each in extension.properties))
    periods = {each: reconciler.period(each) for each in extension.ids}
    return {
        "meta": [{"id": name, "name": COLUMNS[name].name if name in COLUMNS else name} for name in names],
        "rows": {
            key: {name: COLUMNS[name].cells(period) if period and name in COLUMNS else [] for name in names}
            for key, period in periods.items()
        },
    }


def _property_json(name: str) -> Json:
    return {"id": name, "name": COLUMNS[name].name, "description": COLUMNS[name].description}


def _suggestions(request: web.Request, choices: list[Json]) -> web.Response:
    asked = read_parameters(request.query.items(), SUGGESTING)
    prefix = asked.get("prefix", "").casefold()
    found = [each for each in choices if prefix in f"{each['id']} {each['name']}".casefold()]
    return _answer(request, {"result": found[asked.get("cursor", 0) :]})


async def _previewed(request: web.Request) -> tuple[Period, str]:
    identifier = request.query.get("id", "")
    if not identifier:
        raise ParameterError("id", "give the id of a period")
    if (period := (await _reconciler(request)).period(identifier)) is None:
        raise NotFoundError(f"no period has the id {identifier[:200]!r}")
    return period, f"{base_url(request)}/periods/{quote(period.id, safe=':')}"


async def _posted(request: web.Request) -> dict[str, str]:
    if request.method != "POST":
        return {}
    try:
        if request.content_type == "multipart/form-data":
            return {name: value for name, value in (await request.post()).items() if isinstance(value, str)}
        body = (await request.read()).decode(errors="replace")
        return dict(await asyncio.to_thread(parse_qsl, body, True, max_num_fields=_MOST_FORM_FIELDS))
    except (ValueError, LookupError, web.RequestPayloadError):
        raise ParameterError("queries", "the request's body is not a form") from None


async def _reconciler(request: web.Request) -> Reconciler:
    return _reconciler_of((await catalog_of(request).snapshot()).planner)


@lru_cache(2)
def _reconciler_of(planner: Planner) -> Reconciler:
    return Reconciler(planner.directory, planner.gazetteer)


def _answer(request: web.Request, data: Json) -> web.Response:
    """With `callback` it is JSONP, which older releases of OpenRefine ask for."""
    if not (callback := request.query.get("callback")):
        return json_response(data)
    if not _CALLBACK.fullmatch(callback):
        raise ParameterError("callback", "it must be the name of a function")
    return web.Response(text=f"/**/{callback}({json.dumps(data)})", content_type="text/javascript")
