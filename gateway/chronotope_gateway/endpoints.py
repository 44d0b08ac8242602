"""JSON routes, each declared once for both the router and /openapi.json."""

import re
from collections.abc import Iterable
from importlib.metadata import version
from typing import Any

from aiohttp import web
from aiohttp.typedefs import Handler
from msgspec import Struct

from chronotope.search.parameters import MAX_TEXT, Parameter
from chronotope_gateway.context import base_url, json_response
from chronotope_gateway.schemas import SCHEMAS, reference


class Endpoint(Struct, frozen=True):
    """`answer` and `body` are JSON Schemas. A path's `{id}` may hold slashes."""

    path: str
    handler: Handler
    summary: str
    parameters: dict[str, Parameter] = {}
    answer: dict[str, Any] = {}
    method: str = "GET"
    body: dict[str, Any] | None = None
    media_types: tuple[str, ...] = ("application/json",)
    needs_token: bool = False


_ENDPOINTS = web.AppKey("endpoints", list[Endpoint])


def add_endpoints(app: web.Application, endpoints: Iterable[Endpoint]) -> None:
    for endpoint in endpoints:
        app.setdefault(_ENDPOINTS, []).append(endpoint)
        path = endpoint.path.replace("{id}", "{id:.+}")
        if endpoint.method == "GET":
            app.router.add_get(path, endpoint.handler)
        else:
            app.router.add_route(endpoint.method, path, endpoint.handler)


async def openapi(request: web.Request) -> web.Response:
    paths: dict[str, dict[str, Any]] = {}
    for endpoint in request.app[_ENDPOINTS]:
        paths.setdefault(endpoint.path, {})[endpoint.method.lower()] = _operation(endpoint)
    return json_response(
        {
            "openapi": "3.1.0",
            "info": {"title": "Chronotope", "version": version("chronotope")},
            "servers": [{"url": base_url(request)}],
            "paths": paths,
            "components": {"schemas": SCHEMAS, "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}}},
        }
    )


def _operation(endpoint: Endpoint) -> dict[str, Any]:
    in_path = [
        {"name": name, "in": "path", "required": True, "schema": {"type": "string"}}
        for name in re.findall(r"\{(\w+)\}", endpoint.path)
    ]
    content = {each: {"schema": endpoint.answer if each == "application/json" else {}} for each in endpoint.media_types}
    problem = {"description": "An error", "content": {"application/problem+json": {"schema": reference("Problem")}}}
    operation: dict[str, Any] = {
        "summary": endpoint.summary,
        "parameters": in_path + [_parameter(name, each) for name, each in endpoint.parameters.items()],
        "responses": {"2XX": {"description": endpoint.summary, "content": content}, "default": problem},
    }
    if endpoint.body is not None:
        operation["requestBody"] = {"content": {"application/json": {"schema": endpoint.body}}}
    if endpoint.needs_token:
        operation["security"] = [{"token": []}]
    return operation


def _parameter(name: str, parameter: Parameter) -> dict[str, Any]:
    schema: dict[str, Any] = {"type": "string", **(parameter.schema or {"maxLength": MAX_TEXT})}
    if parameter.repeats:
        schema = {"type": "array", "items": schema}
    return {"name": name, "in": "query", "description": parameter.description, "schema": schema}
