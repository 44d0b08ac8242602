"""From sort keys to an order, and to the items that a key leaves out."""

from msgspec import Struct

from chronotope.engines.interface import Order
from chronotope.search.query import EVERYTHING, Not, Query, term
from chronotope_gateway.sru.contexts import Contexts
from chronotope_gateway.sru.diagnostics import Code, Diagnostic
from chronotope_gateway.sru.indexes import IndexTable
from chronotope_gateway.sru.syntax import SortKey, Statement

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


def read_sorting(statement: Statement, indexes: IndexTable, relevance: Order) -> Sorting:
    """An engine sorts by one field, so there can be one key, and relevance before it."""
    keys = statement.sort_keys
    if not keys:
        return Sorting(relevance, by_relevance=True)
    contexts = Contexts().within(statement.prefixes)
    ranked = keys[0].index.lower() in _RELEVANCE
    if ranked and "ascending" in _modifiers(keys[0], contexts):
        raise Diagnostic(Code.SORT_DIRECTION, "ascending", "the most relevant come first")
    sortings = [_by_key(key, indexes, contexts) for key in keys[ranked:]]
    if not sortings:
        return Sorting(relevance, by_relevance=True)
    if len(sortings) > 1:
        raise Diagnostic(Code.TOO_MANY_SORT_KEYS, 1, "give one key, alone or after relevance")
    order = sortings[0].order
    ladders = (relevance.ladders if ranked else ()) + order.ladders
    return Sorting(Order(order.field, order.descending, ladders), sortings[0].kept, ranked)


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
