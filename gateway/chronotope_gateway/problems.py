"""Errors as application/problem+json."""

import logging
from http import HTTPStatus

from aiohttp import web
from aiohttp.typedefs import Handler

from chronotope import errors
from chronotope_gateway.context import json_response

log = logging.getLogger("chronotope.gateway")

_STATUSES: tuple[tuple[type[errors.ChronotopeError], HTTPStatus], ...] = (
    (errors.NotFoundError, HTTPStatus.NOT_FOUND),
    (errors.ConflictError, HTTPStatus.CONFLICT),
    (errors.StoreError, HTTPStatus.SERVICE_UNAVAILABLE),
)
_RETRY_SECONDS = "5"


def problem(status: int, detail: str, parameter: str | None = None) -> web.Response:
    body = {"type": "about:blank", "title": HTTPStatus(status).phrase, "status": int(status), "detail": detail}
    if parameter:
        body["parameter"] = parameter
    body["detail"] = detail.encode(errors="replace").decode()
    response = json_response(body, status=status, content_type="application/problem+json")
    if status == HTTPStatus.SERVICE_UNAVAILABLE:
        response.headers["Retry-After"] = _RETRY_SECONDS
    return response


def status_of(error: errors.ChronotopeError) -> HTTPStatus:
    return next((status for kind, status in _STATUSES if isinstance(error, kind)), HTTPStatus.BAD_REQUEST)


def public_message(error: errors.ChronotopeError) -> str:
    """A store's own message names its location, which is for the log and not for the public."""
    if isinstance(error, errors.StoreBusyError):
        return "The store is being written to. Try again shortly."
    if isinstance(error, errors.StoreError):
        log.error("the store is unavailable", extra={"fields": {"cause": str(error)}})
        return "The store is unavailable. Try again shortly."
    return str(error)


@web.middleware
async def problems(request: web.Request, handler: Handler) -> web.StreamResponse:
    try:
        return await handler(request)
    except errors.ChronotopeError as error:
        return problem(status_of(error), public_message(error), getattr(error, "parameter", None))
    except web.HTTPError as error:
        response = problem(error.status, error.text or error.reason)
        response.headers.update(
            {name: error.headers[name] for name in ("Allow", "WWW-Authenticate") if name in error.headers}
        )
        return response
    except web.RequestPayloadError:
        return problem(HTTPStatus.BAD_REQUEST, "The request's body cannot be read.")
    except (web.HTTPException, ConnectionError):
        raise
    except Exception:
        log.exception("a request failed", extra={"fields": {"path": request.path}})
        return problem(HTTPStatus.INTERNAL_SERVER_ERROR, "The request failed. The cause is in the gateway's log.")
