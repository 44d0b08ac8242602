"""Checking a position, which reaches an engine from a client's cursor."""

from chronotope.engines.interface import Request
from chronotope.errors import ParameterError
from chronotope.search.fields import FIELDS


def check_position(request: Request) -> None:
    """Refuse an `after` that no hit in the request's order could have."""
    if request.after is None:
        return
    rungs, key, ladders = request.after.rungs, request.after.key, request.order.ladders
    if FIELDS[request.order.field].type == "number":
        fits = isinstance(key, int) and -(2**63) <= key < 2**63
    else:
        fits = isinstance(key, str) and key.isascii() and key.isalnum()
    on_ladders = len(rungs) == len(ladders) and all(
        0 <= rung <= len(ladder) for rung, ladder in zip(rungs, ladders, strict=True)
    )
    if not (fits and on_ladders):
        raise ParameterError("cursor", "it belongs to another order")
