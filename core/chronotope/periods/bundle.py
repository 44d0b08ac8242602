"""The directory that ships with the package, as `scripts/build-directory` writes it."""

import hashlib
import zlib
from collections.abc import Sequence
from functools import cache
from pathlib import Path

import msgspec

from chronotope.naming import BUNDLED_SOURCES
from chronotope.periods.period import Period

PATH = Path(__file__).parent.parent / "data" / "periods.msgpack.zlib"

_ID_PREFIXES = tuple(f"{source}:" for source in BUNDLED_SOURCES)


def pack(periods: Sequence[Period]) -> bytes:
    return zlib.compress(msgspec.msgpack.encode(periods), 9)


@cache
def bundled_periods() -> tuple[Period, ...]:
    """Every bundled period, in the order of their ids."""
    return msgspec.msgpack.decode(zlib.decompress(PATH.read_bytes()), type=tuple[Period, ...])


@cache
def bundle_version() -> str:
    """A digest that changes whenever the bundled periods do."""
    return hashlib.sha256(PATH.read_bytes()).hexdigest()[:16]


def bundled_period(period_id: str) -> Period | None:
    return _bundled_by_id().get(period_id) if period_id.startswith(_ID_PREFIXES) else None


@cache
def _bundled_by_id() -> dict[str, Period]:
    return {period.id: period for period in bundled_periods()}
