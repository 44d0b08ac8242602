"""Cursors: a position in an order, as text that any gateway can take up again."""

import base64
import zlib

import msgspec
from msgspec.structs import replace

from chronotope.engines.interface import Order, Position
from chronotope.engines.positions import fits
from chronotope.errors import ParameterError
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
    if fingerprint != _fingerprint(search) or not fits(position, order):
        raise ParameterError("cursor", "it belongs to another search: repeat that search's parameters")
    return position


def _fingerprint(search: Search) -> int:
    same_on_every_page = replace(search, limit=0, offset=0, cursor="", facets=False, interval=None)
    return zlib.crc32(msgspec.json.encode(same_on_every_page))
