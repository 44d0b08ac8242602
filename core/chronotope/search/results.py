"""Running a planned search: hits with their reasons, facets and a cursor."""

import asyncio
from collections import Counter
from collections.abc import AsyncIterator, Sequence

from msgspec import Struct

from chronotope.engines.entry import STATE, Entry
from chronotope.engines.interface import ALL_BUCKETS, Bucket, Engine, Facet, Found, Order, Request
from chronotope.errors import ParameterError
from chronotope.places.gazetteer import Gazetteer
from chronotope.places.place import TOO_WIDE_TO_LIST
from chronotope.search.cursors import read_cursor, write_cursor
from chronotope.search.documents import state_key
from chronotope.search.effort import rendered
from chronotope.search.histogram import Bar, histogram
from chronotope.search.parameters import Search
from chronotope.search.planning import Plan
from chronotope.search.query import all_of, any_of, term
from chronotope.search.reasons import keyword_reason, period_reason, plain_reason
from chronotope.search.tiers import TIERS
from chronotope.time.days import year_of

FACET_SIZE = 20
_EXPORT_PAGE = 500

_VALUE_FACETS = {"subject": "topic", "source": "source", "kind": "kind", "type": "type", "language": "language"}


class Hit(Struct, frozen=True):
    entry: Entry
    why: str
    tier: int | None = None


class Results(Struct, frozen=True):
    total: int
    plan: Plan
    hits: list[Hit]
    cursor: str | None
    """Leads to the next page; None on the last."""
    time: list[Bar]
    facets: dict[str, list[Bucket]]
    """place, subject, source, kind, type and language. Empty when no facets were asked for."""


async def run(engine: Engine, search: Search, plan: Plan, gazetteer: Gazetteer) -> Results:
    facets = _facets(search) if search.facets else {}
    after = read_cursor(search, plan.order)
    # One hit more than the page holds tells whether there is a next page.
    limit = search.limit + 1 if search.limit else 0
    page = await engine.search(Request(plan.query, plan.order, limit, search.offset, after, tuple(facets.values())))
    found = page.hits[: search.limit]
    cursor = write_cursor(search, found[-1].position) if len(page.hits) > len(found) else None
    rungs = await _rungs(engine, search, plan, found)
    hits = await rendered(len(found), lambda: _hits(found, rungs, search, plan, gazetteer))
    buckets = dict(zip(facets, page.facets, strict=True))
    if search.t and "kind" in buckets:
        buckets["kind"] = _states_as_collections(buckets["kind"])
    if "place" in buckets:
        buckets["place"] = [each for each in buckets["place"] if _worth_listing(each, gazetteer)][:FACET_SIZE]
    return Results(page.total, plan, hits, cursor, _bars(buckets.pop("time", []), search), buckets)


async def every_hit(
    engine: Engine, search: Search, plan: Plan, gazetteer: Gazetteer, most: int | None, *, explain: bool
) -> AsyncIterator[list[Hit]]:
    """All hits in their order, or the first `most`, a page at a time. Without `explain` they give no reason."""
    after, given = None, 0
    while size := _EXPORT_PAGE if most is None else min(_EXPORT_PAGE, most - given):
        found = (await engine.search(Request(plan.query, plan.order, size, after=after, count=False))).hits
        if found and explain:
            rungs = await _rungs(engine, search, plan, found)
            yield await asyncio.to_thread(_hits, found, rungs, search, plan, gazetteer)
        elif found:
            yield [Hit(each.entry, "") for each in found]
        if len(found) < size:
            return
        after, given = found[-1].position, given + size


def _facets(search: Search) -> dict[str, Facet]:
    return {
        "time": Facet(f"{search.time}_edges", ALL_BUCKETS),
        "place": Facet("place", 3 * FACET_SIZE),
        **{name: Facet(field, FACET_SIZE) for name, field in _VALUE_FACETS.items()},
    }


def _states_as_collections(kinds: list[Bucket]) -> list[Bucket]:
    counts: Counter[int | str] = Counter()
    for each in kinds:
        counts["collection" if each.value == STATE else each.value] += each.count
    return [Bucket(kind, count) for kind, count in counts.most_common()]


def _worth_listing(bucket: Bucket, gazetteer: Gazetteer) -> bool:
    place = gazetteer.get(str(bucket.value))
    return place is not None and place.kind not in TOO_WIDE_TO_LIST


def _bars(edges: list[Bucket], search: Search) -> list[Bar]:
    first = year_of(search.start.earliest) if search.start else None
    last = year_of(search.stop.latest) if search.stop else None
    try:
        return histogram(((int(e.value), e.count) for e in edges), width=search.interval, first=first, last=last)
    except ValueError as error:
        raise ParameterError("interval", f"{error}: widen it, or narrow `from` and `to`") from None


async def _rungs(engine: Engine, search: Search, plan: Plan, found: Sequence[Found]) -> dict[str, int]:
    """Each hit's rung on the period's ladder. Under another sort that takes a second, small search."""
    if plan.match is None or not found:
        return {}
    if search.sort != "relevance":
        ids = [each.entry.id for each in found]
        these = all_of(term("id", *ids), plan.match.query)
        if search.t:
            these = all_of(any_of(term("id", *ids), term("identifier", *map(state_key, ids))), plan.query)
        order = Order(ladders=(plan.match.ladder,))
        found = (await engine.search(Request(these, order, len(found), count=False))).hits
    return {each.entry.id: each.position.rungs[0] for each in found}


def _hits(found: Sequence[Found], rungs: dict[str, int], search: Search, plan: Plan, gazetteer: Gazetteer) -> list[Hit]:
    return [_hit(each.entry, rungs.get(each.entry.id), search, plan, gazetteer) for each in found]


def _hit(entry: Entry, rung: int | None, search: Search, plan: Plan, gazetteer: Gazetteer) -> Hit:
    if rung is None or plan.match is None or plan.reading is None:
        return Hit(entry, plain_reason(entry.item, plan.keywords, search))
    ground = plan.match.grounds[rung]
    why = period_reason(entry.item, ground, plan.reading, plan.match, gazetteer)
    return Hit(entry, f"{why} {keyword_reason(entry.item, plan.keywords)}" if plan.keywords else why, TIERS[ground])
