"""Facets and scans, from Tantivy's aggregations."""

from collections.abc import Sequence
from typing import Any

import tantivy

from chronotope.engines.embedded.heaviest import heaviest
from chronotope.engines.interface import ALL_BUCKETS, Bucket, Facet

# A segment that reported only its own top terms would make the merged counts inexact.
_EVERY_TERM = 2**31 - 1
_SPARE_BUCKETS = 50
_LONGEST_PATTERN = 600
"""Bytes. An automaton may have 1,000 states."""
_LONG_TAILED = ("tag",)

Counted = tuple[int | None, list[list[Bucket]]]


def count_facets(searcher: tantivy.Searcher, query: tantivy.Query, facets: Sequence[Facet]) -> Counted:
    """The number of matches, where it came with no further search, and each facet's buckets."""
    found = [heaviest(searcher, query, facet) if _wants_the_heaviest(facet) else None for facet in facets]
    others = [facet for facet, buckets in zip(facets, found, strict=True) if buckets is None]
    total, every = _count_every_value(searcher, query, others)
    counted = iter(every)
    return total, [next(counted) if buckets is None else buckets for buckets in found]


def _wants_the_heaviest(facet: Facet) -> bool:
    plain = facet.only is None and facet.split is None
    return plain and facet.weight is not None and facet.size > 0 and facet.field in _LONG_TAILED


def _count_every_value(searcher: tantivy.Searcher, query: tantivy.Query, facets: Sequence[Facet]) -> Counted:
    if not facets:
        return None, []
    sizes = [min(facet.size + _SPARE_BUCKETS, ALL_BUCKETS) for facet in facets]
    asked = {str(n): _terms(facet, sizes[n]) for n, facet in enumerate(facets)}
    answers = searcher.aggregate(query, {**asked, "total": {"value_count": {"field": "stamp"}}})
    return round(answers["total"]["value"] or 0), [
        _largest(searcher, query, facet, _buckets(facet, answers[str(n)]), sizes[n]) for n, facet in enumerate(facets)
    ]


def scan_terms(
    searcher: tantivy.Searcher, query: tantivy.Query, field: str, after: str, limit: int, *, backwards: bool
) -> list[Bucket]:
    source = {"term": {"terms": {"field": field, "order": "desc" if backwards else "asc"}}}
    composite = {"size": limit, "sources": [source], "after": {"term": f"str:{after}"}}
    answer = searcher.aggregate(query, {"scan": {"composite": composite}})["scan"]
    return [Bucket(bucket["key"]["term"], bucket["doc_count"]) for bucket in answer["buckets"]]


def _largest(
    searcher: tantivy.Searcher, query: tantivy.Query, facet: Facet, buckets: list[Bucket], asked: int
) -> list[Bucket]:
    """Tantivy cuts a run of equal buckets at any point. Where the run reaches past what it gave, ask again."""
    while len(buckets) == asked > facet.size > 0 and _amount(facet, buckets[-1]) == _amount(
        facet, buckets[facet.size - 1]
    ):
        if facet.weight is None:
            least = buckets[-1].count
            ties = _terms(facet, facet.size, order={"_key": "asc"}, min_doc_count=least)
            lowest = _buckets(facet, searcher.aggregate(query, {"ties": ties})["ties"])
            buckets = [each for each in buckets if each.count > least] + [
                each for each in lowest if each.count == least
            ]
            break
        if asked == ALL_BUCKETS:
            break
        asked = min(asked * 16, ALL_BUCKETS)
        buckets = _buckets(facet, searcher.aggregate(query, {"more": _terms(facet, asked)})["more"])
    return buckets[: facet.size]


def _amount(facet: Facet, bucket: Bucket) -> int:
    return bucket.weight if facet.weight else bucket.count


def _terms(facet: Facet, size: int, **options: Any) -> dict[str, Any]:
    terms = {"field": facet.field, "size": size, "segment_size": _EVERY_TERM, **options}
    if facet.only is not None:
        terms["include"] = _inclusion(facet.only)
    inner = {"parts": _terms(facet.of_parts(), ALL_BUCKETS)} if facet.split else {}
    if facet.weight is not None:
        terms["order"] = {"weight": "desc"}
        inner["weight"] = {"sum": {"field": facet.weight}}
    return {"terms": terms, "aggs": inner} if inner else {"terms": terms}


def _inclusion(values: tuple[str, ...]) -> str | list[str]:
    """Tantivy finds a pattern's terms directly, but reads its whole dictionary for a list."""
    if not values or sum(len(value.encode()) + 2 for value in values) > _LONGEST_PATTERN:
        return list(values)
    return "|".join("".join(f"\\x{{{ord(char):x}}}" for char in value) for value in values)


def _buckets(facet: Facet, answer: dict[str, Any]) -> list[Bucket]:
    buckets = [
        Bucket(
            each["key"],
            each["doc_count"],
            round(each["weight"]["value"] or 0) if facet.weight else 0,
            tuple(_buckets(facet.of_parts(), each["parts"])) if facet.split else (),
        )
        for each in answer["buckets"]
    ]
    return sorted(buckets, key=lambda bucket: (-_amount(facet, bucket), bucket.value))
