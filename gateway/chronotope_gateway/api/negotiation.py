"""Choosing a format by the Accept header."""

import re
from collections.abc import Mapping

_WEIGHT = re.compile(r";\s*q\s*=\s*([01](?:\.\d{0,3})?)", re.IGNORECASE)
_MOST_RANGES = 50


def preferred(accept: str, offers: Mapping[str, str]) -> str | None:
    """The name of the offered media type that the client wants most; of equals, the first. None if it wants none."""
    ranges: dict[str, tuple[float, int]] = {}
    for position, part in enumerate((accept.strip() or "*/*").split(",")[:_MOST_RANGES]):
        weight = _WEIGHT.search(part)
        ranges.setdefault(part.partition(";")[0].strip().lower(), (float(weight[1]) if weight else 1.0, -position))

    def liking(media_type: str) -> tuple[float, int, int]:
        spellings = (media_type, f"{media_type.partition('/')[0]}/*", "*/*")
        matches = (
            (ranges[each][0], -breadth, ranges[each][1]) for breadth, each in enumerate(spellings) if each in ranges
        )
        return next(matches, (0.0, 0, 0))

    best = max(offers, key=liking)
    return offers[best] if liking(best)[0] else None
