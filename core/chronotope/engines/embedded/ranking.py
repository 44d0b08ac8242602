"""Finding one page of hits in an `Order`.

Tantivy can sort by a column or by a score, but not by both. So each rung is searched in turn, in the order of the
column, until the page is full. A large result fills its page from the first rungs; a small one is cheap to search.
"""

from collections.abc import Iterator

import tantivy
from tantivy import FieldType
from tantivy import Query as Native

from chronotope.engines.embedded.compiler import compile_query, conjunction, count
from chronotope.engines.embedded.schema import SCHEMA, to_entry
from chronotope.engines.interface import Found, Position, Request


class Walk:
    """One request's way down the ladders."""

    def __init__(self, index: tantivy.Index, searcher: tantivy.Searcher, request: Request) -> None:
        self._index = index
        self._searcher = searcher
        self._request = request
        self._skip = request.offset
        self._hits: list[Found] = []

    def page(self, query: Native) -> tuple[int, list[Found]]:
        """The total, or -1 when none is wanted, and the hits."""
        request = self._request
        if request.limit and not request.order.ladders and request.after is None:
            total = self._take(query, (), counted=request.count)
            return total if request.count else -1, self._hits
        total = count(self._searcher, query) if request.count or request.order.ladders else -1
        if request.limit and total != 0:
            self._descend(query, (), total)
        return total if request.count else -1, self._hits

    def _descend(self, query: Native, rungs: tuple[int, ...], size: int | None) -> int:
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
        for rung, band in enumerate(self._bands(query, len(rungs))):
            if seen >= size or len(self._hits) == self._request.limit:
                break
            if after is None or (*rungs, rung) >= after.rungs[: len(rungs) + 1]:
                seen += self._descend(band, (*rungs, rung), None)
        return size

    def _bands(self, query: Native, depth: int) -> Iterator[Native]:
        higher: list[Native] = []
        for rung in self._request.order.ladders[depth]:
            compiled = compile_query(rung, self._searcher)
            yield conjunction([query, compiled], higher)
            higher.append(compiled)
        yield conjunction([query], higher)

    def _take(self, band: Native, rungs: tuple[int, ...], *, counted: bool) -> int:
        order, searcher = self._request.order, self._searcher
        wanted = self._request.limit - len(self._hits)
        result = searcher.search(
            band,
            # Tantivy allocates for the limit and the offset, so they must not pass the number of documents.
            min(wanted, searcher.num_docs + 1),
            count=counted,
            order_by_field=order.field,
            offset=min(self._skip, searcher.num_docs),
            order=tantivy.Order.Desc if order.descending else tantivy.Order.Asc,
        )
        size: int = result.count if counted else 0  # type: ignore[attr-defined]
        self._hits += [Found(to_entry(searcher.doc(address)), Position(rungs, key)) for key, address in result.hits]
        self._skip = max(0, self._skip - size)
        return size

    def _beyond(self, key: int | str) -> Native:
        """The documents that come after this key."""
        field, descending = self._request.order.field, self._request.order.descending
        if isinstance(key, int):
            low, high = (None, key) if descending else (key, None)
            return Native.range_query(SCHEMA, field, FieldType.Integer, low, high, descending, not descending)
        # Only the query parser offers ranges of text. `check_position` has seen that the key is letters and digits.
        return self._index.parse_query(f"{field}:[* TO {key}}}" if descending else f"{field}:{{{key} TO *]")
