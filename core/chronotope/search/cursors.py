"""Cursors: a position in an order, as text that any gateway can take up again."""

import base64
import zlib

import msgspec
from msgspec.structs import replace

from chronotope.engines.interface import Order, Position
from chronotope.errors import ParameterError
from chronotope.search.fields import FIELDS
from chronotope.search.parameters import Search


def write_cursor(search: Search, position: Position) -> str:
    return base64.urlsafe_b64encode(msgspec.msgpack.encode((_fingerprint(search), position))).decode().rstrip("=")


def read_cursor(search: Search, order: Order) -> Position | None:
    if not search.cursor:
        return None
    try:
        packed = base64.urlsafe_b64decode(search.cursor + "==")
        fingerprint, position = msgspec.msgpack.decode(packed, type=tuple[int, Position])
    except (ValueError, msgspec.DecodeError):
        raise ParameterError("cursor", "this is not a cursor that a search gave") from None
    if fingerprint != _fingerprint(search) or not _fits(position, order):
        raise ParameterError("cursor", "it belongs to another search: repeat that search's parameters")
    return position


def _fingerprint(search: Search) -> int:
    same_on_every_page = replace(search, limit=0, offset=0, cursor="", facets=False, interval=None)
    return zlib.crc32(msgspec.json.encode(same_on_every_page))


def _fits(position: Position, order: Order) -> bool:
    key = position.key
    if len(position.rungs) != len(order.ladders):
        return False
    if any(not 0 <= rung <= len(ladder) for rung, ladder in zip(position.rungs, order.ladders, strict=True)):
        return False
    if FIELDS[order.field].type == "number":
        return isinstance(key, int) and 0 <= key < 2**63
    return isinstance(key, str) and key.isascii() and key.isalnum()
