"""Links to the pages before and after."""

from msgspec import Struct

from chronotope.search.parameters import MAX_OFFSET
from chronotope_gateway.web.links import Links


class Paging(Struct, frozen=True):
    first: int
    last: int
    total: int
    before: str | None
    after: str | None


def paging(links: Links, total: int, offset: int, limit: int) -> Paging:
    end = offset + limit
    # From a page past the end, "previous" leads to the last one that has something.
    earlier = max(min(offset, total) - limit, 0)
    before = links.here(offset=earlier or None) if offset else None
    after = links.here(offset=end) if limit and end < total and end <= MAX_OFFSET else None
    return Paging(offset + 1, min(end, total), total, before, after)
