"""Writing to an embedded store."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

import tantivy

from chronotope.engines.embedded.folder import Folder
from chronotope.engines.embedded.schema import SCHEMA, add_tokenizers, to_tantivy
from chronotope.engines.embedded.view import View, failures, open_index
from chronotope.engines.entry import Entry
from chronotope.engines.interface import Order, Request, Write
from chronotope.search.query import Query

_HEAP_BYTES = 192_000_000
_SCAN_PAGE = 2000


class EmbeddedWriter:
    def __init__(self, folder: Folder, current: tantivy.Index, target: tantivy.Index) -> None:
        self._folder = folder
        self._view = View(current)
        add_tokenizers(target, writing=True)
        self._writer = target.writer(_HEAP_BYTES, num_threads=1)

    def digests(self, ids: Sequence[str]) -> dict[str, int]:
        if not ids:
            return {}
        searcher = self._view.searcher
        with failures("read", self._folder.path):
            hits = searcher.search(tantivy.Query.term_set_query(SCHEMA, "id", ids), len(ids), False, "digest").hits
            return {searcher.doc(address)["id"][0]: digest for digest, address in hits}

    def scan(self, query: Query, *, newest_first: bool = False) -> Iterator[Entry]:
        view, after, limit = self._view, None, 16
        while True:
            with failures("read", self._folder.path):
                hits = view.search(Request(query, Order("stamp", newest_first), limit, after=after, count=False)).hits
            yield from (hit.entry for hit in hits)
            if len(hits) < limit:
                return
            after, limit = hits[-1].position, _SCAN_PAGE

    def announce(self, since: int | None) -> None:
        with failures("write to", self._folder.path):
            self._folder.announce(since)

    def put(self, writes: Sequence[Write]) -> list[tuple[str, str]]:
        with failures("write to", self._folder.path):
            # Handing them over in one burst wakes Tantivy's thread once, and not for each document.
            converted = [(write, *to_tantivy(write)) for write in writes]
            for write, document, _ in converted:
                if write.replaces:
                    self._writer.delete_documents_by_term("id", write.document.id)
                self._add(document)
        return [(write.document.id, problem) for write, _, problems in converted for problem in problems]

    def _add(self, document: tantivy.Document) -> None:
        try:
            self._writer.add_document(document)
        except ValueError as error:
            if "writer was killed" in str(error):
                # This fails and commits nothing, but names what ended the indexing thread, such as a full disk.
                self._writer.commit()
            raise

    def commit(self) -> None:
        with failures("write to", self._folder.path):
            self._writer.commit()
            self._view = View(self._view.index)

    def close(self) -> None:
        """Let merges finish, and drop what was not committed. A failed merge loses nothing."""
        with suppress(ValueError, OSError):
            self._writer.wait_merging_threads()
        with suppress(OSError):
            self._folder.announce(None)


@contextmanager
def open_writer(folder: Folder, *, wait: float, rebuild: bool) -> Iterator[EmbeddedWriter]:
    with failures("open", folder.path):
        folder.generation()  # before the lock file is made, so that a store which is refused stays untouched
        folder.path.mkdir(parents=True, exist_ok=True)
    with folder.locked(wait):
        with failures("open", folder.path):
            generation = folder.generation()
            folder.remove_other_indices(generation)
            folder.announce(None)
            if generation is None:
                generation = 1
                _create_index(folder, generation)
                folder.switch_to(generation)
            current = open_index(folder.index_path(generation))
            writer = EmbeddedWriter(folder, current, _create_index(folder, generation + 1) if rebuild else current)
        try:
            try:
                yield writer
            finally:
                writer.close()
            if rebuild:
                with failures("write to", folder.path):
                    folder.switch_to(generation + 1)
        finally:
            folder.remove_other_indices(folder.generation())


def _create_index(folder: Folder, generation: int) -> tantivy.Index:
    path = folder.index_path(generation)
    path.mkdir()
    index = tantivy.Index(SCHEMA, str(path))
    index.config_reader("manual")
    return index
