"""One commit of an embedded store, open for reading."""

import math
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import tantivy

from chronotope.engines.embedded.compiler import compile_query, count
from chronotope.engines.embedded.facets import count_facets, scan_terms
from chronotope.engines.embedded.ranking import Walk
from chronotope.engines.embedded.schema import SCHEMA, add_tokenizers, to_entry
from chronotope.engines.entry import Entry
from chronotope.engines.interface import Bucket, Facet, Page, Request
from chronotope.engines.positions import check_position
from chronotope.errors import LimitError, StoreError
from chronotope.search.query import And, Not, Or, Phrase, Query, Terms

DOCUMENTS_WORTH_THREADS = 150_000
"""In a smaller store a search is over before another thread could help."""

_QUICK_HITS = 25
_QUICK_WORK = 2_000_000
"""Words to look up, times documents in the store."""
_LEAST_DOCUMENTS = 20_000

_MANY_VALUED = ("topic",)
"""Counting one of these takes as long as all the other facets of a search together."""

_counters = ThreadPoolExecutor(16, thread_name_prefix="count")


@contextmanager
def failures(action: str, location: object) -> Iterator[None]:
    """Tantivy raises ValueError for everything, a full disk included."""
    try:
        yield
    except (ValueError, OSError) as error:
        if "max expansions" in str(error).lower():
            raise LimitError("a masked word in a phrase stands for too many words") from error
        raise StoreError(f"cannot {action} the store at {location}: {error}") from error


def open_index(path: Path) -> tantivy.Index:
    index = tantivy.Index.open(str(path))
    index.config_reader("manual")
    add_tokenizers(index, writing=False)
    return index


def _words(query: Query) -> float:
    """How many words a query looks up; infinite when it does more than that."""
    match query:
        case Terms(_, words) | Phrase(_, words):
            return len(words)
        case And(parts) | Or(parts):
            return sum(map(_words, parts))
        case Not(part):
            return _words(part)
    return math.inf


class View:
    def __init__(self, index: tantivy.Index) -> None:
        index.reload()
        self.index = index
        self.searcher = index.searcher()
        # One finding aid can take longer to fetch than a whole search for records.
        self._has_only_small_entries = not self.searcher.doc_freq("kind", "collection")

    def is_quick(self, request: Request) -> bool:
        """Whether it needs a few milliseconds at most: about what the way to a thread and back costs under load."""
        few_small_hits = self._has_only_small_entries and request.offset + request.limit <= _QUICK_HITS
        if request.facets or request.after or not few_small_hits:
            return False
        rungs = [rung for ladder in request.order.ladders for rung in ladder]
        words = _words(request.query) + sum(map(_words, rungs))
        return words * max(self.searcher.num_docs, _LEAST_DOCUMENTS) <= _QUICK_WORK

    def search(self, request: Request) -> Page:
        check_position(request)
        walk = Walk(self.index, self.searcher, request)
        has_parts = request.facets or (request.count and request.order.ladders)
        if request.limit and has_parts and self.searcher.num_docs >= DOCUMENTS_WORTH_THREADS:
            return self._in_parts(request, walk)
        total, facets = count_facets(self.searcher, walk.query, request.facets)
        return Page(*walk.page(total), facets)

    def _in_parts(self, request: Request, walk: Walk) -> Page:
        """The hits on this thread, and the count and the facets on others. Each part runs the query for itself."""

        def tally(facets: list[Facet]) -> dict[Facet, list[Bucket]]:
            total, buckets = count_facets(self.searcher, walk.query, facets)
            walk.total = count(self.searcher, walk.query) if total is None else total
            return dict(zip(facets, buckets, strict=True))

        apart = [facet for facet in request.facets if facet.field in _MANY_VALUED]
        together = [facet for facet in request.facets if facet not in apart]
        tallies = [_counters.submit(tally, facets) for facets in ([apart, together] if apart else [together])]
        hits = walk.hits()
        counted = {facet: buckets for each in tallies for facet, buckets in each.result().items()}
        total = walk.total if request.count and walk.total is not None else -1
        return Page(total, hits, [counted[facet] for facet in request.facets])

    def get(self, entry_id: str) -> Entry | None:
        hits = self.searcher.search(tantivy.Query.term_query(SCHEMA, "id", entry_id, "basic"), 1, count=False).hits
        return to_entry(self.searcher.doc(hits[0][1])) if hits else None

    def terms(self, field: str, query: Query, after: str, limit: int, backwards: bool) -> list[Bucket]:
        if limit < 1:
            return []
        return scan_terms(self.searcher, compile_query(query, self.searcher), field, after, limit, backwards=backwards)
