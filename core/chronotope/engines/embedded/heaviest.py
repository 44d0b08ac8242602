"""The heaviest values of a keyword column that has very many, found exactly without listing them all.

Tantivy spends far longer reporting a bucket than filling it. So each segment reports only its own heaviest values.
None that a segment left out weighs more than the lightest that it kept, which bounds what any value can have missed.
The few values that the bound leaves in contention are then added up in full.
"""

from typing import Any

import tantivy

from chronotope.engines.embedded.compiler import conjunction
from chronotope.engines.embedded.schema import SCHEMA
from chronotope.engines.interface import ALL_BUCKETS, Bucket, Facet

_DEPTH_FOR_EACH_BUCKET = 16
_LEAST_DEPTH = 200
_DEEPER = 6
# Reading a value's own documents beats another pass over the column only when the matches are many.
_MOST_SINGLE_SUMS = 80
_VALUES_WORTH_A_SUM = 8000


def heaviest(searcher: tantivy.Searcher, query: tantivy.Query, facet: Facet) -> list[Bucket] | None:
    """The buckets of a weighted facet, or None when they can be had only by listing every value."""
    segments = searcher.num_segments
    depth = max(_LEAST_DEPTH, facet.size * (_DEPTH_FOR_EACH_BUCKET if segments > 1 else 2))
    deepest = ALL_BUCKETS // max(segments, 1)
    while facet.size <= deepest:
        depth = min(depth, deepest)
        partial, unreported = _top(searcher, query, facet, {"size": depth * segments, "segment_size": depth})
        if not unreported:
            return partial[: facet.size]
        threshold, lightest_kept = partial[facet.size - 1].weight, partial[depth - 1].weight
        if threshold > segments * lightest_kept:
            if segments == 1:
                return partial[: facet.size]
            contenders = [each for each in partial if each.weight + (segments - 1) * lightest_kept >= threshold]
            return _in_full(searcher, query, facet, contenders, unreported)[: facet.size]
        if depth == deepest:
            break
        depth *= _DEEPER
    return None


def _in_full(
    searcher: tantivy.Searcher, query: tantivy.Query, facet: Facet, contenders: list[Bucket], column_values: int
) -> list[Bucket]:
    values = [each.value for each in contenders]
    if len(values) > min(_MOST_SINGLE_SUMS, column_values // _VALUES_WORTH_A_SUM):
        return _top(searcher, query, facet, {"size": len(values), "segment_size": len(values), "include": values})[0]
    sums = {"weight": {"sum": {"field": facet.weight}}, "count": {"value_count": {"field": "stamp"}}}
    buckets = []
    for value in values:
        own = conjunction([query, tantivy.Query.term_query(SCHEMA, facet.field, value, "basic")])
        answer = searcher.aggregate(own, sums)
        buckets.append(Bucket(value, round(answer["count"]["value"]), round(answer["weight"]["value"] or 0)))
    return _ranked(buckets)


def _top(
    searcher: tantivy.Searcher, query: tantivy.Query, facet: Facet, options: dict[str, Any]
) -> tuple[list[Bucket], int]:
    """The reported buckets, and how many values of the matches fell outside them."""
    terms = {"field": facet.field, "order": {"weight": "desc"}, **options}
    request = {"terms": terms, "aggs": {"weight": {"sum": {"field": facet.weight}}}}
    answer = searcher.aggregate(query, {"top": request})["top"]
    buckets = [
        Bucket(each["key"], each["doc_count"], round(each["weight"]["value"] or 0)) for each in answer["buckets"]
    ]
    return _ranked(buckets), answer["sum_other_doc_count"]


def _ranked(buckets: list[Bucket]) -> list[Bucket]:
    return sorted(buckets, key=lambda bucket: (-bucket.weight, bucket.value))
