"""One commit of an embedded store, open for reading."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import tantivy

from chronotope.engines.embedded.compiler import compile_query
from chronotope.engines.embedded.facets import count_facets, scan_terms
from chronotope.engines.embedded.ranking import Walk
from chronotope.engines.embedded.schema import SCHEMA, add_tokenizers, to_entry
from chronotope.engines.entry import Entry
from chronotope.engines.interface import Bucket, Page, Request
from chronotope.engines.positions import check_position
from chronotope.errors import LimitError, StoreError
from chronotope.search.query import Query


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


class View:
    def __init__(self, index: tantivy.Index) -> None:
        index.reload()
        self.index = index
        self.searcher = index.searcher()

    def search(self, request: Request) -> Page:
        check_position(request)
        walk = Walk(self.index, self.searcher, request)
        total, facets = count_facets(self.searcher, walk.query, request.facets)
        return Page(*walk.page(total), facets)

    def get(self, entry_id: str) -> Entry | None:
        hits = self.searcher.search(tantivy.Query.term_query(SCHEMA, "id", entry_id, "basic"), 1, count=False).hits
        return to_entry(self.searcher.doc(hits[0][1])) if hits else None

    def terms(self, field: str, query: Query, after: str, limit: int, backwards: bool) -> list[Bucket]:
        if limit < 1:
            return []
        return scan_terms(self.searcher, compile_query(query, self.searcher), field, after, limit, backwards=backwards)
