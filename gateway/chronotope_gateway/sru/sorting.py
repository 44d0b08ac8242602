"""From sort keys to an order, and to the items that a key leaves out."""

from itertools import groupby

from msgspec import Struct
from msgspec.structs import replace

from chronotope.engines.interface import Engine, Found, Order, Page, Request
from chronotope.search.indexing import without_tie
from chronotope.search.query import EVERYTHING, Not, Query, all_of, term
from chronotope_gateway.sru.contexts import Contexts
from chronotope_gateway.sru.diagnostics import Code, Diagnostic
from chronotope_gateway.sru.indexes import IndexTable
from chronotope_gateway.sru.syntax import SortKey, Statement

MAX_KEYS = 4
MAX_HITS_FOR_SEVERAL_KEYS = 2000

_RELEVANCE = ("relevance", "cql.relevance", "score", "rank")
_PRESENCE = {"created_order": "date", "about_order": "date", "name_order": "name"}
_ALREADY_SO = ("ignorecase", "ignoreaccents", "unicodecollate", "isodate")
_MISSING = ("missingomit", "missinglow", "missinghigh")
_REFUSED = {
    "respectcase": Code.SORT_CASE,
    "respectaccents": Code.SORT_SEQUENCE,
    "locale": Code.SORT_SEQUENCE,
    "missingfail": Code.SORT_MISSING,
    "missingvalue": Code.SORT_MISSING,
}


class Sorting(Struct, frozen=True):
    order: Order
    kept: Query = EVERYTHING
    by_relevance: bool = False
    """Whether the order starts with the ladders of relevance."""
    then: tuple[Order, ...] = ()
    """The orders of the later keys."""


def read_sorting(statement: Statement, indexes: IndexTable, relevance: Order) -> Sorting:
    keys = statement.sort_keys
    if not keys:
        return Sorting(relevance, by_relevance=True)
    if len(keys) > MAX_KEYS:
        raise Diagnostic(Code.TOO_MANY_SORT_KEYS, MAX_KEYS, f"the limit is {MAX_KEYS}")
    contexts = Contexts().within(statement.prefixes)
    ranked = keys[0].index.lower() in _RELEVANCE
    if ranked and "ascending" in _modifiers(keys[0], contexts):
        raise Diagnostic(Code.SORT_DIRECTION, "ascending", "the most relevant come first")
    sortings = [_by_key(key, indexes, contexts) for key in keys[ranked:]]
    if not sortings:
        return Sorting(relevance, by_relevance=True)
    order, *then = (each.order for each in sortings)
    ladders = (relevance.ladders if ranked else ()) + order.ladders
    return Sorting(
        Order(order.field, order.descending, ladders), all_of(*(each.kept for each in sortings)), ranked, tuple(then)
    )


async def sorted_page(engine: Engine, request: Request, then: tuple[Order, ...]) -> Page:
    """An engine sorts by one field. For more keys it ranks all the hits by each, and the ranks are combined here."""
    if not (then and request.limit):
        return await engine.search(request)
    page = await engine.search(replace(request, limit=0))
    if page.total > (most := MAX_HITS_FOR_SEVERAL_KEYS):
        raise Diagnostic(Code.TOO_MANY_TO_SORT, most, f"give one key, or narrow the search to {most} hits")
    hits = (await engine.search(Request(request.query, request.order, most, count=False))).hits
    ranks = [_ranks(hits, request.order)]
    for order in then:
        ranks.append(_ranks((await engine.search(Request(request.query, order, most, count=False))).hits, order))
    hits.sort(key=lambda hit: [each.get(hit.entry.id, most) for each in ranks])
    return replace(page, hits=hits[request.offset : request.offset + request.limit])


def _ranks(hits: list[Found], order: Order) -> dict[str, int]:
    """Hits that are equal in the order share a rank."""
    equals = groupby(hits, lambda hit: (hit.position.rungs, without_tie(order.field, hit.position.key)))
    return {hit.entry.id: rank for rank, (_, group) in enumerate(equals) for hit in group}


def _by_key(key: SortKey, indexes: IndexTable, contexts: Contexts) -> Sorting:
    field = indexes.find(key.index, contexts).sort
    if not field:
        raise Diagnostic(Code.SORT_PATH, key.index, f"there is no sorting by {key.index}")
    modifiers = _modifiers(key, contexts)
    descending = "descending" in modifiers
    if field not in _PRESENCE:
        return Sorting(Order(field, descending))
    present = term("has", _PRESENCE[field])
    if "missingomit" in modifiers:
        return Sorting(Order(field, descending), present)
    # A missing value is stored as the lowest. Unless the key says otherwise, those without one come last.
    high = "missinghigh" in modifiers or not (descending or "missinglow" in modifiers)
    return Sorting(Order(field, descending, ((Not(present) if descending else present,),) if high else ()))


def _modifiers(key: SortKey, contexts: Contexts) -> set[str]:
    names = {contexts.base_name(each.name, "sort", "cql") for each in key.modifiers}
    if unknown := names - {"ascending", "descending", *_MISSING, *_ALREADY_SO}:
        raise Diagnostic(_REFUSED.get(min(unknown), Code.SORT_SEQUENCE), min(unknown))
    if names >= {"ascending", "descending"}:
        raise Diagnostic(Code.SORT_DIRECTION, "ascending/descending")
    if len(names.intersection(_MISSING)) > 1:
        raise Diagnostic(Code.SORT_MISSING, "/".join(sorted(names.intersection(_MISSING))))
    return names
