"""Checking a position, which reaches an engine from a client's cursor."""

from chronotope.engines.interface import Order, Position, Request
from chronotope.errors import ParameterError
from chronotope.search.fields import FIELDS


def fits(position: Position, order: Order) -> bool:
    """Whether a hit in this order could have this position."""
    rungs, key, ladders = position.rungs, position.key, order.ladders
    if len(rungs) != len(ladders):
        return False
    if any(not 0 <= rung <= len(ladder) for rung, ladder in zip(rungs, ladders, strict=True)):
        return False
    if FIELDS[order.field].type == "number":
        return isinstance(key, int) and -(2**63) <= key < 2**63
    return isinstance(key, str) and key.isascii() and key.isalnum()


def check_position(request: Request) -> None:
    if request.after is not None and not fits(request.after, request.order):
        raise ParameterError("cursor", "it belongs to another order")
