"""How much there is: the linear feet of the collections that match a search, by time, tag, repository and place.

The engine adds everything up. No collection is fetched, so the cost does not depend on their length.
"""

import asyncio
from collections.abc import Hashable, Iterable, Sequence
from functools import partial
from itertools import islice
from weakref import WeakKeyDictionary

from msgspec import Struct
from msgspec.structs import replace

from chronotope.collections.context import today
from chronotope.engines.interface import ALL_BUCKETS, Bucket, Engine, Facet, Request
from chronotope.errors import ParameterError
from chronotope.periods.reading import Expansion
from chronotope.places.gazetteer import Gazetteer
from chronotope.places.place import TOO_WIDE_TO_LIST, Place
from chronotope.search.effort import planned, rendered
from chronotope.search.histogram import MAX_BARS, Bar, histogram
from chronotope.search.parameters import (
    FILTERS,
    Parameter,
    Role,
    Search,
    read_parameters,
    read_search,
    switch,
    whole_number,
)
from chronotope.search.planning import Planner, tag_filter
from chronotope.search.query import NOTHING, Not, Pattern, Query, all_of, term
from chronotope.text import fold, words
from chronotope.time.days import LATEST_YEAR

MAX_TAGS = 1000
MAX_TAG_OFFSET = 50_000
MAX_SPREADS = 50
"""How many tags of a page get their spread over time."""
MAX_TOTALS = 1000
"""The most repositories, and the most places."""

_WEIGHT = "millifeet"
_KINDS = Facet("kind", 2, _WEIGHT)
"""Collections, and the states that stand for some of them."""
_MOST_KEPT = 32
_MAX_TAG_WORDS = 8
_PLACES_FOR_EACH = 10
"""The largest places are continents and regions, which are not listed."""


class Inquiry(Struct, frozen=True):
    search: Search = Search()
    time: Role = "created"
    tag_q: str = ""
    tag_limit: int = 20
    tag_offset: int = 0
    spread: bool = True
    place_limit: int = 20
    repository_limit: int = 100


_OWN = {
    "tag_q": Parameter("tag_q", "List only tags with words that start so."),
    "tag_limit": whole_number("tag_limit", "How many tags to list; 20 by default.", MAX_TAGS),
    "tag_offset": whole_number("tag_offset", "How many of the largest tags to pass over.", MAX_TAG_OFFSET),
    "spread": switch("spread", "False leaves out each tag's decades."),
    "place_limit": whole_number("place_limit", "How many places to list; 20 by default.", MAX_TOTALS),
    "repository_limit": whole_number("repository_limit", "How many repositories to list; 100 by default.", MAX_TOTALS),
}
OVERVIEW_PARAMETERS = {name: each for name, each in FILTERS.items() if name != "kind"} | _OWN


class Amount(Struct, frozen=True):
    collections: int = 0
    millifeet: int = 0
    unknown: int = 0
    """How many of the collections have no known size. They add nothing to the feet."""


class Tag(Struct, frozen=True):
    tag: str
    overlap: Amount
    """The collections that have this tag and all the selected ones."""
    rest: Amount
    """Those that match the other filters and have this tag, but not all the selected ones."""
    decades: list[Bar] | None = None
    """The spread of `overlap`, in thousandths of a foot."""


class Overview(Struct, frozen=True):
    expansion: Expansion
    selected: tuple[str, ...]
    selection: Amount
    """The collections that match every filter."""
    before_tags: Amount
    """Those that match every filter but the tags."""
    undated: Amount
    decades: dict[int, Amount]
    years: dict[int, Amount]
    tags: list[Tag]
    next_tag_offset: int | None
    repositories: dict[str, Amount]
    places: list[tuple[Place, Amount]]


def read_inquiry(pairs: Iterable[tuple[str, str]]) -> Inquiry:
    """Raises `ParameterError`."""
    pairs = [(name, text) for name, text in pairs if name in OVERVIEW_PARAMETERS]
    search = replace(read_search(pairs), kinds=("collection",))
    # A collection's years are those of its material, unless others are asked for by name.
    time = search.time if any(name == "time" and text.strip() for name, text in pairs) else "created"
    return Inquiry(search, time, **read_parameters(pairs, _OWN))


_recent: WeakKeyDictionary[Planner, dict[Hashable, Overview]] = WeakKeyDictionary()


async def survey(engine: Engine, planner: Planner, inquiry: Inquiry, stop_tags: Sequence[str]) -> Overview:
    """Everyone starts from the widest overview, which costs the most; so the latest are kept until the next commit."""
    state = await engine.state()
    key = (engine.location, state and state.revision, today(), inquiry, tuple(stop_tags))
    recent = _recent.setdefault(planner, {})
    overview = recent.pop(key, None) or await _survey(engine, planner, inquiry, stop_tags)
    recent[key] = overview
    if len(recent) > _MOST_KEPT:
        del recent[next(iter(recent))]
    return overview


async def _survey(engine: Engine, planner: Planner, inquiry: Inquiry, stop_tags: Sequence[str]) -> Overview:
    search = inquiry.search
    plan = await planned(search, planner.plan)
    outside = NOTHING
    if search.tags:
        untagged = await planned(replace(search, tags=()), planner.plan)
        outside = all_of(untagged.query, Not(tag_filter(search.tags)))
    edges = f"{inquiry.time}_edges"
    sizes = {
        edges: ALL_BUCKETS,
        "repository": inquiry.repository_limit,
        "place": _PLACES_FOR_EACH * inquiry.place_limit,
    }
    (tags, more), (kinds, by_edge, repositories, places), undated, unselected = await asyncio.gather(
        _tag_page(engine, plan.query, inquiry, [*stop_tags, *search.tags]),
        _amounts(engine, plan.query, [_KINDS, *(Facet(field, size, _WEIGHT) for field, size in sizes.items())]),
        _total(engine, all_of(plan.query, Not(term("has", "date" if inquiry.time == "any" else inquiry.time)))),
        _total(engine, outside),
    )
    by_tag, spreads = await asyncio.gather(
        _sides(engine, plan.query, outside, tags),
        _spreads(engine, plan.query, tags[:MAX_SPREADS] if inquiry.spread else [], inquiry.time),
    )
    selection = _sum(kinds.values())
    decades, years = await rendered(len(by_edge), lambda: (_by_time(by_edge, 10), _by_time(by_edge, 1)))
    return Overview(
        expansion=plan.expansion,
        selected=search.tags,
        selection=selection,
        before_tags=_sum([selection, unselected]),
        undated=undated,
        decades=decades,
        years=years,
        tags=[replace(tag, decades=spreads.get(tag.tag)) for tag in by_tag],
        next_tag_offset=inquiry.tag_offset + len(tags) if more else None,
        repositories={str(name): amount for name, amount in repositories.items()},
        places=_listed_places(places, planner.gazetteer)[: inquiry.place_limit],
    )


async def _buckets(engine: Engine, query: Query, facets: Sequence[Facet]) -> list[list[Bucket]]:
    asked = tuple(facet for facet in facets if facet.size and query != NOTHING)
    answers = iter((await engine.search(Request(query, limit=0, facets=asked, count=False))).facets if asked else ())
    return [next(answers) if facet in asked else [] for facet in facets]


async def _amounts(engine: Engine, query: Query, facets: Sequence[Facet]) -> list[dict[int | str, Amount]]:
    return await _with_unknown(engine, query, facets, await _buckets(engine, query, facets))


async def _with_unknown(
    engine: Engine, query: Query, facets: Sequence[Facet], found: Sequence[Sequence[Bucket]]
) -> list[dict[int | str, Amount]]:
    """The buckets that were found, each with its number of collections of unknown size."""
    again = [
        Facet(facet.field, ALL_BUCKETS)
        if facet.field.endswith("_edges")
        else Facet(facet.field, len(buckets), only=tuple(str(each.value) for each in buckets))
        for facet, buckets in zip(facets, found, strict=True)
    ]
    amounts = []
    for buckets, unsized in zip(
        found, await _buckets(engine, all_of(query, Not(term("has", "size"))), again), strict=True
    ):
        unknown = {each.value: each.count for each in unsized}
        amounts.append({each.value: Amount(each.count, each.weight, unknown.get(each.value, 0)) for each in buckets})
    return amounts


async def _tag_page(engine: Engine, query: Query, inquiry: Inquiry, hidden: Sequence[str]) -> tuple[list[Bucket], bool]:
    """A page of the largest tags, and whether more follow. Stop tags go here, so changing them needs no reload."""
    if not inquiry.tag_limit:
        return [], False
    starts = words(inquiry.tag_q)
    if len(starts) > _MAX_TAG_WORDS:
        raise ParameterError("tag_q", f"more than {_MAX_TAG_WORDS} words")
    # A tag's words are words of its collection's subjects, so this loses none of the collections that have it.
    query = all_of(query, *(Pattern("subject", (f"{start}*",)) for start in starts))
    left_out = set(map(fold, hidden))
    end = inquiry.tag_offset + inquiry.tag_limit
    size = ALL_BUCKETS if starts else min(end + 1 + len(left_out), ALL_BUCKETS)

    def is_listed(bucket: Bucket) -> bool:
        folded = fold(str(bucket.value))
        return folded not in left_out and all(f" {start}" in f" {folded}" for start in starts)

    while True:
        (buckets,) = await _buckets(engine, query, [Facet("tag", size, _WEIGHT)])
        listed: list[Bucket] = await rendered(len(buckets), partial(list, islice(filter(is_listed, buckets), end + 1)))
        if len(listed) > end:
            return listed[inquiry.tag_offset : end], True
        if len(buckets) < size or size == ALL_BUCKETS:
            return listed[inquiry.tag_offset :], False
        size = min(2 * size, ALL_BUCKETS)


async def _sides(engine: Engine, selection: Query, outside: Query, tags: list[Bucket]) -> list[Tag]:
    """Both sides of each tag's bar."""
    names = tuple(str(each.value) for each in tags)
    facet = Facet("tag", len(names), _WEIGHT, names)
    (overlap,), (rest,) = await asyncio.gather(
        _with_unknown(engine, selection, [facet], [tags]),
        _amounts(engine, all_of(outside, term("tag", *names)), [facet]),
    )
    return [Tag(name, overlap[name], rest.get(name, Amount())) for name in names]


async def _total(engine: Engine, query: Query) -> Amount:
    (kinds,) = await _amounts(engine, query, [_KINDS])
    return _sum(kinds.values())


async def _spreads(engine: Engine, query: Query, tags: list[Bucket], time: Role) -> dict[int | str, list[Bar]]:
    names = tuple(str(each.value) for each in tags)
    facet = Facet("tag", len(names), _WEIGHT, names, split=f"{time}_decades")
    (buckets,) = await _buckets(engine, query, [facet])
    return await rendered(
        sum(len(tag.parts) for tag in buckets),
        lambda: {tag.value: _bars([(int(each.value), each.weight) for each in tag.parts], 10) for tag in buckets},
    )


def _listed_places(amounts: dict[int | str, Amount], gazetteer: Gazetteer) -> list[tuple[Place, Amount]]:
    known = ((gazetteer.get(str(key)), amount) for key, amount in amounts.items())
    return [(place, amount) for place, amount in known if place and place.kind not in TOO_WIDE_TO_LIST]


def _by_time(by_edge: dict[int | str, Amount], width: int) -> dict[int, Amount]:
    counts, feet, unknown = (
        {bar.start_year: bar.amount for bar in _bars([(int(e), getattr(a, name)) for e, a in by_edge.items()], width)}
        for name in ("collections", "millifeet", "unknown")
    )
    return {year: Amount(count, feet.get(year, 0), unknown.get(year, 0)) for year, count in counts.items()}


def _bars(amounts: list[tuple[int, int]], width: int) -> list[Bar]:
    try:
        return histogram(amounts, width=width)
    except ValueError:
        # One fossil must not cost every other collection its bars: keep the latest years.
        return histogram(amounts, width=width, first=LATEST_YEAR - (MAX_BARS - 1) * width, last=LATEST_YEAR)


def _sum(amounts: Iterable[Amount]) -> Amount:
    rows = [(each.collections, each.millifeet, each.unknown) for each in amounts]
    return Amount(*map(sum, zip(*rows, strict=True)))
