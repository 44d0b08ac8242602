"""Finding one page of hits in an `Order`.

Tantivy can sort by a column or by a score, but not by both. So each rung is searched in turn, in the order of the
column, until the page is full. A large result fills its page from the first rungs; a small one is cheap to search.
"""

from collections.abc import Iterator
from typing import Any

import tantivy
from tantivy import FieldType
from tantivy import Query as Native

from chronotope.engines.embedded.compiler import Compiler, conjunction, count
from chronotope.engines.embedded.schema import SCHEMA, to_entry
from chronotope.engines.interface import Found, Position, Request
from chronotope.search.query import all_of, conjuncts

_NEAR_THE_TOP = 2000

Rungs = tuple[int, ...]


class Walk:
    """One request's way down the ladders."""

    def __init__(self, index: tantivy.Index, searcher: tantivy.Searcher, request: Request) -> None:
        self._index = index
        self._searcher = searcher
        self._request = request
        self._compile = Compiler(searcher, request.query)
        self.query = self._compile(request.query)
        self.total: int | None = None
        """Once it is known, the walk ends as soon as it has met so many."""
        self._skip = request.offset
        self._hits: list[tuple[Position, tantivy.DocAddress]] = []
        self._met: set[tuple[int, int]] = set()

    def page(self, total: int | None = None) -> tuple[int, list[Found]]:
        """The total, or -1 when none is wanted, and the hits. A `total` that is known saves counting."""
        request = self._request
        if request.limit and not request.order.ladders and request.after is None:
            total = self._take(self.query, (), counted=request.count)
        else:
            if total is None:
                total = count(self._searcher, self.query) if request.count or request.order.ladders else -1
            self.total = total
            if request.limit and total != 0:
                self._find()
        return total if request.count else -1, self._found()

    def hits(self) -> list[Found]:
        """The hits alone, while another thread counts and sets `total`."""
        self._find()
        return self._found()

    def _found(self) -> list[Found]:
        return [Found(to_entry(self._searcher.doc(address)), position) for position, address in self._hits]

    def _find(self) -> None:
        request = self._request
        if request.order.ladders and request.after is None and request.offset + request.limit <= _NEAR_THE_TOP:
            self._from_the_top(self.query, (), request.offset + request.limit)
            del self._hits[: request.offset]
        else:
            self._descend(self.query, (), self.total)

    def _from_the_top(self, band: Native, rungs: Rungs, wanted: int) -> None:
        """Every hit of a higher rung has been met by now, so it is passed over here and no query need exclude it."""
        last_ladder = len(rungs) + 1 == len(self._request.order.ladders)
        for rung, narrower in enumerate(self._bands(band, len(rungs), exclusive=False)):
            new = [hit for hit in self._search(narrower, wanted).hits if _number(hit[1]) not in self._met]
            if last_ladder:
                for key, address in new[: wanted - len(self._hits)]:
                    self._met.add(_number(address))
                    self._hits.append((Position((*rungs, rung), key), address))
            elif new:
                self._from_the_top(narrower, (*rungs, rung), min(wanted, len(self._hits) + len(new)))
            if len(self._hits) in (wanted, self.total):
                return

    def _descend(self, query: Native, rungs: Rungs, size: int | None) -> int:
        """Take hits from the band with these rungs so far. Gives its size, or 0 where that was not counted."""
        ladders, after = self._request.order.ladders, self._request.after
        if len(rungs) == len(ladders):
            resumes = after is not None and after.rungs == rungs
            band = conjunction([query, self._beyond(after.key)]) if after and resumes else query
            return self._take(band, rungs, counted=bool(ladders))
        size = count(self._searcher, query) if size is None else size
        if size <= self._skip and not (after and after.rungs[: len(rungs)] == rungs):
            self._skip -= size
            return size
        seen = 0
        for rung, band in enumerate(self._bands(query, len(rungs), exclusive=True)):
            if seen >= size or len(self._hits) == self._request.limit:
                break
            if after is None or (*rungs, rung) >= after.rungs[: len(rungs) + 1]:
                seen += self._descend(band, (*rungs, rung), None)
        return size

    def _bands(self, query: Native, depth: int, *, exclusive: bool) -> Iterator[Native]:
        """The part of `query` on each rung of a ladder, and then the rest."""
        whole, order = self._request.query, self._request.order
        beside = query
        if depth == 0 and order.implied is not None:
            implied = conjuncts(order.implied)
            beside = self._compile(all_of(*(part for part in conjuncts(whole) if part not in implied)))
        higher: list[Native] = []
        for rung in order.ladders[depth]:
            compiled = self._compile(rung)
            yield conjunction([beside, compiled], higher)
            if exclusive:
                higher.append(compiled)
        yield conjunction([query], higher)

    def _take(self, band: Native, rungs: Rungs, *, counted: bool) -> int:
        result = self._search(band, self._request.limit - len(self._hits), self._skip, counted=counted)
        size: int = result.count if counted else 0
        self._hits += [(Position(rungs, key), address) for key, address in result.hits]
        self._skip = max(0, self._skip - size)
        return size

    def _search(self, query: Native, limit: int, offset: int = 0, *, counted: bool = False) -> Any:
        order, documents = self._request.order, self._searcher.num_docs
        return self._searcher.search(
            query,
            # Tantivy allocates for the limit and the offset, so they must not pass the number of documents.
            min(limit, documents + 1),
            count=counted,
            order_by_field=order.field,
            offset=min(offset, documents),
            order=tantivy.Order.Desc if order.descending else tantivy.Order.Asc,
        )

    def _beyond(self, key: int | str) -> Native:
        """The documents that come after this key."""
        field, descending = self._request.order.field, self._request.order.descending
        if isinstance(key, int):
            low, high = (None, key) if descending else (key, None)
            return Native.range_query(SCHEMA, field, FieldType.Integer, low, high, descending, not descending)
        # Only the query parser offers ranges of text. `check_position` has seen that the key is letters and digits.
        return self._index.parse_query(f"{field}:[* TO {key}}}" if descending else f"{field}:{{{key} TO *]")


def _number(address: tantivy.DocAddress) -> tuple[int, int]:
    return address.segment_ord, address.doc
