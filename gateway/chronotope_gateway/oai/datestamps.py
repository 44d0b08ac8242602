"""Between the store's stamps, in microseconds, and the protocol's datestamps."""

import re
import time
from datetime import UTC, datetime

from chronotope_gateway.oai.errors import ProtocolError

GRANULARITY = "YYYY-MM-DDThh:mm:ssZ"

_SECOND = 1_000_000
_DAY = 86_400 * _SECOND
_DATESTAMP = re.compile(r"(\d{4})-(\d\d)-(\d\d)(?:T(\d\d):(\d\d):(\d\d)Z)?", re.ASCII)


def datestamp(stamp: int) -> str:
    return time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(stamp // _SECOND))


def window(start: str | None, until: str | None) -> tuple[int, int | None]:
    """The first and last stamps that `from` and `until` take in."""
    first = _stamp("from", start) if start else 0
    last = _stamp("until", until) + (_SECOND if "T" in until else _DAY) - 1 if until else None
    if start and until and len(start) != len(until):
        raise ProtocolError("badArgument", "from and until must have the same granularity")
    if start and last is not None and first > last:
        raise ProtocolError("badArgument", "from is later than until")
    return first, last


def _stamp(argument: str, text: str) -> int:
    if match := _DATESTAMP.fullmatch(text):
        year, month, day, hour, minute, second = map(int, match.groups("0"))
        try:
            return int(datetime(year, month, day, hour, minute, second, tzinfo=UTC).timestamp()) * _SECOND
        except ValueError as error:
            raise ProtocolError("badArgument", f"{argument}: {error}") from None
    raise ProtocolError("badArgument", f"{argument} must be YYYY-MM-DD or {GRANULARITY}")
