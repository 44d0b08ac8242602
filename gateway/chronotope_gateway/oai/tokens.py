"""Resumption tokens. Each holds all that the next page needs, so the server keeps nothing."""

import base64
import zlib
from typing import Annotated, TypeVar

import msgspec
from msgspec import Meta, Struct

from chronotope_gateway.oai.errors import ProtocolError

_Stamp = Annotated[int, Meta(ge=-(2**62), le=2**62)]
_Count = Annotated[int, Meta(ge=0, le=2**62)]


class Selection(Struct, frozen=True, array_like=True, tag="items"):
    """What is left of a list of records or headers: those stamped from `first` to `last`."""

    prefix: str
    set_spec: str
    first: _Stamp
    last: _Stamp | None
    cursor: _Count = 0
    size: _Count = 0
    """The size of the whole list when it was last counted."""


class SetsAfter(Struct, frozen=True, array_like=True, tag="sets"):
    set_spec: str


T = TypeVar("T", Selection, SetsAfter)


def write_token(state: Selection | SetsAfter) -> str:
    """Only letters, digits, `-` and `_`, since some harvesters do not escape a token and others do it twice."""
    data = msgspec.msgpack.encode(state)
    return base64.urlsafe_b64encode(_checksum(data) + data).rstrip(b"=").decode()


def read_token(token: str, kind: type[T]) -> T:
    try:
        data = base64.urlsafe_b64decode(token.strip() + "==")
        if data[:4] == _checksum(data[4:]):
            return msgspec.msgpack.decode(data[4:], type=kind)
    except (ValueError, msgspec.DecodeError, RecursionError):
        pass
    raise bad_token()


def bad_token() -> ProtocolError:
    return ProtocolError("badResumptionToken", "this repository did not issue that token for this verb")


def _checksum(data: bytes) -> bytes:
    """A damaged token must be refused, not resumed from the wrong place."""
    return zlib.crc32(data).to_bytes(4)
