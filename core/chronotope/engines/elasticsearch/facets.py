"""Facets with exact counts, however many shards there are.

Each shard reports only its own largest buckets, so merged counts can fall short. The server says by how much at most.
Where that proves the answer exact it stands; otherwise the shards are asked for every bucket.
"""

from chronotope.engines.elasticsearch.compiler import Json
from chronotope.engines.interface import ALL_BUCKETS, Bucket, Facet

_EVERY_BUCKET = 2**31 - 1
_SHARD_BUCKETS = 2000
_SPARE_BUCKETS = 20


def aggregation(facet: Facet, *, exhaustive: bool = False) -> Json:
    size = min(facet.size, ALL_BUCKETS)
    terms: Json = {"field": facet.field, "size": size, "shard_size": _EVERY_BUCKET}
    if facet.only is not None:
        terms["include"] = facet.only
    inner = {"parts": aggregation(facet.of_parts())} if facet.split else {}
    if facet.weight:
        terms["order"] = [{"weight": "desc"}, {"_key": "asc"}]
        return {"terms": terms, "aggs": {"weight": {"sum": {"field": facet.weight}}, **inner}}
    if inner:
        return {"terms": terms, "aggs": inner}
    if not exhaustive and size + _SPARE_BUCKETS < _SHARD_BUCKETS:
        terms.update(size=size + _SPARE_BUCKETS, shard_size=_SHARD_BUCKETS, show_term_doc_count_error=True)
    return {"terms": terms}


def is_exact(facet: Facet, answer: Json) -> bool:
    """Whether the first `facet.size` buckets are surely the largest, and their counts whole."""
    doubt = answer["doc_count_error_upper_bound"]
    if facet.weight or doubt == 0:
        return True
    shown, spare = answer["buckets"][: facet.size], answer["buckets"][facet.size :]
    if doubt < 0 or not spare or any(each.get("doc_count_error_upper_bound") != 0 for each in shown):
        return False
    rivals = [each["doc_count"] + each["doc_count_error_upper_bound"] for each in spare]
    return bool(max(*rivals, spare[-1]["doc_count"] + doubt) < shown[-1]["doc_count"])


def buckets(facet: Facet, answer: Json) -> list[Bucket]:
    return [
        Bucket(
            each["key"],
            each["doc_count"],
            round(each["weight"]["value"] or 0) if facet.weight else 0,
            tuple(buckets(facet.of_parts(), each["parts"])) if facet.split else (),
        )
        for each in answer["buckets"][: facet.size]
    ]
