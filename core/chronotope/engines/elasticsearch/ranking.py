"""An `Order` as a sort that needs no script: a hit's rungs are the digits of a constant score."""

import math

from chronotope.engines.elasticsearch.compiler import Json, compile_query
from chronotope.engines.interface import Order, Position
from chronotope.errors import LimitError

_EXACT_SCORES = 2**24
"""A score is a 32-bit float."""


class Ranking:
    def __init__(self, order: Order) -> None:
        self._order = order
        self._lengths = [len(ladder) for ladder in order.ladders]
        bases = [length + 1 for length in self._lengths]
        if math.prod(bases) > _EXACT_SCORES:
            raise LimitError("the query has too many parts to rank by")
        self._units = [math.prod(bases[n + 1 :]) for n in range(len(bases))]

    def clauses(self, query: Json) -> Json:
        """The `query` and `sort` of a search. Each rung above the foot of its ladder is worth one unit."""
        order = self._order
        by_field = {order.field: "desc" if order.descending else "asc"}
        if not order.ladders:
            return {"query": query, "sort": [by_field]}
        steps = [
            [
                {"constant_score": {"filter": compile_query(rung), "boost": (len(ladder) - n) * unit}}
                for n, rung in enumerate(ladder)
            ]
            for ladder, unit in zip(order.ladders, self._units, strict=True)
        ]
        best = [{"dis_max": {"queries": rungs}} for rungs in steps if rungs]
        scored = {"bool": {"filter": query, "should": best, "minimum_should_match": 0}}
        return {"query": scored, "sort": [{"_score": "desc"}, by_field]}

    def sort_values(self, position: Position) -> list[int | str]:
        digits = zip(self._lengths, position.rungs, self._units, strict=True)
        score = sum((length - rung) * unit for length, rung, unit in digits)
        return [score, position.key] if self._lengths else [position.key]

    def position(self, sort_values: list[int | str]) -> Position:
        score = int(sort_values[0]) if self._lengths else 0
        rungs = [length - score // unit % (length + 1) for length, unit in zip(self._lengths, self._units, strict=True)]
        return Position(tuple(rungs), sort_values[-1])
