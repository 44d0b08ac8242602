"""From the query tree to Tantivy's queries."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache

import tantivy
from tantivy import FieldType, Occur
from tantivy import Query as Native

from chronotope.engines.embedded.ranges import inside_pattern, span_pattern, touching_pattern
from chronotope.engines.embedded.schema import APART, BOXES, OUTLINE_BOXES, OUTLINES, SCHEMA
from chronotope.engines.shapes import halves
from chronotope.errors import LimitError
from chronotope.places.place import Box
from chronotope.search.query import (
    And,
    During,
    Intersects,
    Not,
    Or,
    Pattern,
    Phrase,
    Query,
    Range,
    Terms,
    conjuncts,
    whole_bounds,
)

_TERMS_IN_A_UNION = 64
_CATALOG = Terms("group", ("catalog",))


def conjunction(required: Sequence[Native], excluded: Iterable[Native] = ()) -> Native:
    clauses = [(Occur.Must, each) for each in required or [Native.all_query()]]
    clauses += [(Occur.MustNot, each) for each in excluded]
    return clauses[0][1] if len(clauses) == 1 else Native.boolean_query(clauses)


def disjunction(choices: Sequence[Native]) -> Native:
    if len(choices) < 2:
        return choices[0] if choices else Native.empty_query()
    return Native.boolean_query([(Occur.Should, each) for each in choices])


def count(searcher: tantivy.Searcher, query: Native) -> int:
    # A search cannot ask for no hits. Stamps rise, so in their order the first hit is seldom displaced.
    found = searcher.search(query, 1, count=True, order_by_field="stamp", order=tantivy.Order.Asc)
    return int(found.count)  # type: ignore[attr-defined]


class Compiler:
    """Compiles one request's query, and its rungs, which only ever narrow that query."""

    def __init__(self, searcher: tantivy.Searcher, whole: Query) -> None:
        self._searcher = searcher
        self._catalog_only = _CATALOG in conjuncts(whole)

    def __call__(self, query: Query) -> Native:
        try:
            return _lasting(query, self._catalog_only)
        except _NeedsSearcher:
            if isinstance(query, Intersects):
                return disjunction([_intersects(half, self._searcher) for half in halves(query.box)])
            return _compile(query, self._catalog_only, self)


def compile_query(query: Query, searcher: tantivy.Searcher) -> Native:
    return Compiler(searcher, query)(query)


class _NeedsSearcher(Exception):
    """A search by shape reads outlines from one commit, so what it compiles to cannot be kept."""


@lru_cache(maxsize=4096)
def _lasting(query: Query, catalog_only: bool) -> Native:
    """Building an automaton takes about a millisecond, and the same periods are asked for again and again."""
    return _compile(query, catalog_only, lambda part: _lasting(part, catalog_only))


def _compile(query: Query, catalog_only: bool, inner: Callable[[Query], Native]) -> Native:
    match query:
        case Terms(field, values):
            return _terms(field, values)
        case And(parts):
            required = [inner(part) for part in parts if not isinstance(part, Not)]
            return conjunction(required, [inner(part.part) for part in parts if isinstance(part, Not)])
        case Or(parts):
            return disjunction([inner(part) for part in parts])
        case Not(part):
            return conjunction([], [inner(part)])
        case Phrase(field, words):
            return Native.phrase_query(SCHEMA, field, list(words)) if len(words) > 1 else _terms(field, words)
        case Pattern(field, words):
            return _pattern(field, words) if words else Native.empty_query()
        case Range():
            return _range(query)
        case During(field, relation, first, last):
            prefix = "" if catalog_only else f"{APART}?"
            return (
                _regex(field, prefix + span_pattern(relation, first, last)) if first <= last else Native.empty_query()
            )
        case Intersects():
            raise _NeedsSearcher


def _terms(field: str, values: tuple[str, ...]) -> Native:
    if len(values) > _TERMS_IN_A_UNION:
        return Native.term_set_query(SCHEMA, field, values)
    return disjunction([Native.term_query(SCHEMA, field, value, "basic") for value in values])


def _regex(field: str, pattern: str) -> Native:
    return Native.regex_query(SCHEMA, field, pattern)


def _pattern(field: str, words: tuple[str, ...]) -> Native:
    patterns = ["".join(map(_pattern_character, word)) for word in words]
    try:
        if len(patterns) == 1:
            return _regex(field, patterns[0])
        return Native.regex_phrase_query(SCHEMA, field, list(patterns))
    except ValueError as error:
        raise LimitError("a masked word has too many masking characters") from error


def _pattern_character(char: str) -> str:
    return {"*": ".*", "?": "."}.get(char) or (char if char.isalnum() else f"\\x{{{ord(char):x}}}")


def _range(query: Range) -> Native:
    low, high = whole_bounds(query)
    return (
        Native.range_query(SCHEMA, query.field, FieldType.Integer, low, high) if low <= high else Native.empty_query()
    )


def _intersects(box: Box, searcher: tantivy.Searcher) -> Native:
    inside = _regex(OUTLINE_BOXES, inside_pattern(box))
    matches = [_regex(BOXES, touching_pattern(box)), inside]
    doubtful = conjunction([_regex(OUTLINE_BOXES, touching_pattern(box))], [inside])
    if candidates := count(searcher, doubtful):
        import shapely

        area = shapely.MultiPoint([(box.west, box.south), (box.east, box.north)]).envelope
        area = shapely.convex_hull(area)  # a box with no width or height is a line or a point
        stored = (searcher.doc(address) for _, address in searcher.search(doubtful, candidates, count=False).hits)
        ids = [each["id"][0] for each in stored if shapely.intersects(shapely.from_wkb(each[OUTLINES]), area).any()]
        matches.append(Native.term_set_query(SCHEMA, "id", ids))
    return disjunction(matches)
