"""What one load has seen of one source. It lives in a temporary file, so that memory does not grow with the load."""

import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from msgspec import msgpack

from chronotope.engines.entry import Document
from chronotope.errors import StoreError
from chronotope_indexer.report import Fate

_PAGE = 500
_DOCUMENTS: msgpack.Decoder[Document | None] = msgpack.Decoder(Document | None)


class Line(NamedTuple):
    id: str
    fate: Fate
    before: int | None
    """The digest that the store held when the load began."""
    file: int
    position: str


class Ledger:
    """Which ids were read, and the changes to stored items that are held back until their last version is known."""

    def __init__(self) -> None:
        self._database = sqlite3.connect("")
        self._holding = False
        self._database.executescript(
            """
            PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -65536;
            CREATE TABLE seen (id TEXT PRIMARY KEY, fate TEXT, before INT, file INT, position TEXT) WITHOUT ROWID;
            CREATE TABLE held (id TEXT UNIQUE, document BLOB);
            CREATE TABLE spared (id TEXT PRIMARY KEY) WITHOUT ROWID;
            """
        )

    def close(self) -> None:
        self._database.close()

    def lines(self, ids: Sequence[str]) -> dict[str, Line]:
        with _failures():
            rows = self._database.execute(f"SELECT * FROM seen WHERE id IN ({_marks(ids)})", ids)
            return {row[0]: Line(*row) for row in rows}

    def enter(self, lines: Iterable[Line]) -> None:
        with _failures():
            self._database.executemany("INSERT OR REPLACE INTO seen VALUES (?, ?, ?, ?, ?)", lines)

    def hold(self, item_id: str, document: Document | None) -> None:
        """Keep a change for later. None is a deletion."""
        self._holding = True
        with _failures():
            self._database.execute("INSERT OR REPLACE INTO held VALUES (?, ?)", (item_id, msgpack.encode(document)))

    def release(self, item_id: str) -> None:
        with _failures():
            self._database.execute("DELETE FROM held WHERE id = ?", (item_id,))

    def take_held(self) -> Iterator[list[tuple[str, Document | None]]]:
        if not self._holding:
            return
        with _failures():
            rows = self._database.execute("SELECT id, document FROM held ORDER BY rowid")
            while page := rows.fetchmany(_PAGE):
                yield [(item_id, _DOCUMENTS.decode(packed)) for item_id, packed in page]
            self._database.execute("DELETE FROM held")
        self._holding = False

    def spare(self, item_id: str) -> None:
        """Note an item whose record is in the input but could not be read."""
        with _failures():
            self._database.execute("INSERT OR IGNORE INTO spared VALUES (?)", (item_id,))

    def mentions(self, item_id: str) -> bool:
        query = "SELECT 1 FROM seen WHERE id = ?1 UNION ALL SELECT 1 FROM spared WHERE id = ?1"
        with _failures():
            return self._database.execute(query, (item_id,)).fetchone() is not None


def _marks(values: Sequence[str]) -> str:
    return ",".join("?" * len(values))


@contextmanager
def _failures() -> Iterator[None]:
    try:
        yield
    except sqlite3.Error as error:
        raise StoreError(f"cannot use a temporary file ({error}); set TMPDIR to a folder with room") from error
