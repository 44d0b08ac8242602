"""From the query tree to Elasticsearch's query language."""

from collections.abc import Sequence
from typing import Any

from chronotope.engines.elasticsearch.source import indexed_word
from chronotope.engines.shapes import halves
from chronotope.places.place import Box
from chronotope.search.fields import FIELDS
from chronotope.search.query import And, During, Intersects, Not, Or, Pattern, Phrase, Query, Range, Terms, whole_bounds
from chronotope.time.days import FIRST_DAY, LAST_DAY

Json = dict[str, Any]

_RELATIONS = {"overlaps": "intersects", "within": "within", "contains": "contains"}
_MOST_TERMS = 65_536
_MARGIN = 1e-7
"""Degrees. The server rounds coordinates to about this, and would otherwise miss a shape on a box's very edge."""


def compile_query(query: Query) -> Json:
    match query:
        case Terms(field, values):
            return _terms(field, values)
        case And(parts):
            required = [compile_query(part) for part in parts if not isinstance(part, Not)]
            excluded = [compile_query(part.part) for part in parts if isinstance(part, Not)]
            return {"bool": {"filter": required, "must_not": excluded}}
        case Or(parts):
            return _any([compile_query(part) for part in _gathered(parts)])
        case Not(part):
            return {"bool": {"must_not": compile_query(part)}}
        case Phrase(field, words):
            text = " ".join(map(indexed_word, words))
            return {"match_phrase": {field: text}} if len(words) > 1 else _terms(field, words)
        case Pattern(field, words):
            return _pattern(field, words)
        case Range(field):
            low, high = whole_bounds(query)
            return {"range": {field: {"gte": low, "lte": high}}} if low <= high else _any([])
        case During(field, relation, first, last):
            bounds = {"gte": _day(first), "lte": _day(last), "relation": _RELATIONS[relation]}
            return {"range": {field: bounds}} if first <= last else _any([])
        case Intersects(box):
            return _any([_intersects(half) for half in halves(box)])


def _gathered(choices: Sequence[Query]) -> list[Query]:
    """The alternatives, with the terms of each field as one: the server limits clauses, and not terms."""
    values: dict[str, list[str]] = {}
    for each in choices:
        if isinstance(each, Terms):
            values.setdefault(each.field, []).extend(each.values)
    others = [each for each in choices if not isinstance(each, Terms)]
    return [*(Terms(field, tuple(found)) for field, found in values.items()), *others]


def _any(choices: list[Json]) -> Json:
    if len(choices) < 2:
        return choices[0] if choices else {"match_none": {}}
    return {"bool": {"should": choices}}


def _terms(field: str, values: Sequence[str]) -> Json:
    if FIELDS[field].type == "text":
        values = [indexed_word(word) for word in values]
    if len(values) == 1:
        return {"term": {field: values[0]}}
    return _any([{"terms": {field: values[n : n + _MOST_TERMS]}} for n in range(0, len(values), _MOST_TERMS)])


def _pattern(field: str, words: Sequence[str]) -> Json:
    if len(words) < 2:
        return _any([_wildcard(field, word) for word in words])
    clauses = [
        {"span_multi": {"match": _wildcard(field, word)}}
        if "*" in word or "?" in word
        else {"span_term": {field: indexed_word(word)}}
        for word in words
    ]
    return {"span_near": {"clauses": clauses, "slop": 0, "in_order": True}}


def _wildcard(field: str, word: str) -> Json:
    return {"wildcard": {field: word.replace("\\", "\\\\")}}


def _day(number: int) -> int:
    return min(max(number, FIRST_DAY), LAST_DAY)


def _intersects(box: Box) -> Json:
    upper_left = [max(box.west - _MARGIN, -180), min(box.north + _MARGIN, 90)]
    lower_right = [min(box.east + _MARGIN, 180), max(box.south - _MARGIN, -90)]
    return {"geo_shape": {"shape": {"shape": {"type": "envelope", "coordinates": [upper_left, lower_right]}}}}
