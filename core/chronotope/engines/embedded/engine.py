"""The embedded engine. All but the quickest searches run on threads, where Tantivy releases the interpreter's lock."""

import asyncio
import os
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, suppress
from pathlib import Path
from typing import TypeVar

from chronotope.engines.embedded.folder import Folder
from chronotope.engines.embedded.view import View, failures, open_index
from chronotope.engines.embedded.writer import open_writer
from chronotope.engines.entry import Entry
from chronotope.engines.interface import Bucket, Page, Request, State, Writer
from chronotope.errors import StoreError
from chronotope.search.query import Query

T = TypeVar("T")

_THREADS = 8
_ATTEMPTS_TO_OPEN = 3


class EmbeddedEngine:
    name = "tantivy"

    def __init__(self, path: Path) -> None:
        self._folder = Folder(path.absolute())
        self.location = str(self._folder.path)
        self._threads = ThreadPoolExecutor(_THREADS, thread_name_prefix="search")
        self._reopening = threading.Lock()
        self._view: View | None = None
        self._watched: tuple[str, ...] = ()
        self._revision = ""

    async def state(self) -> State | None:
        since = self._folder.writing_since() if self._view else None
        if self._is_stale():
            if await asyncio.get_running_loop().run_in_executor(self._threads, self._current) is None:
                return None
            # The marker must be read before the commit that it speaks for.
            since = self._folder.writing_since()
            await self._read(lambda view: None)
        return State(self._revision, since)

    async def search(self, request: Request) -> Page:
        if self._view and self._view.is_quick(request) and not self._is_stale():
            with failures("search", self.location):
                return self._view.search(request)
        return await self._read(lambda view: view.search(request))

    async def get(self, entry_id: str) -> Entry | None:
        return await self._read(lambda view: view.get(entry_id))

    async def terms(self, field: str, query: Query, after: str, limit: int, *, backwards: bool = False) -> list[Bucket]:
        return await self._read(lambda view: view.terms(field, query, after, limit, backwards))

    async def size(self) -> int:
        return await self._read(lambda view: _bytes_under(self._folder.path))

    async def close(self) -> None:
        self._threads.shutdown(wait=False)
        self._view = None

    def writer(self, *, wait: float, rebuild: bool = False) -> AbstractContextManager[Writer]:
        return open_writer(self._folder, wait=wait, rebuild=rebuild)

    async def _read(self, work: Callable[[View], T]) -> T:
        def run() -> T:
            if (view := self._current()) is None:
                raise StoreError(f"there is no store at {self.location}")
            with failures("search", self.location):
                return work(view)

        return await asyncio.get_running_loop().run_in_executor(self._threads, run)

    def _is_stale(self) -> bool:
        return self._view is None or _revision(self._watched) != self._revision

    def _current(self) -> View | None:
        """The view of the latest commit."""
        if self._is_stale():
            with self._reopening, failures("open", self.location):
                for _ in range(_ATTEMPTS_TO_OPEN - 1):
                    # A rebuild may remove the index between our reading its number and opening it.
                    with suppress(ValueError, OSError):
                        return self._reopen()
                return self._reopen()
        return self._view

    def _reopen(self) -> View | None:
        if not self._is_stale():
            return self._view
        manifest = str(self._folder.manifest)
        before = _revision((manifest,))
        if (generation := self._folder.generation()) is None:
            self._view = None
            return None
        path = self._folder.index_path(generation)
        watched = (manifest, str(path / "meta.json"))
        revision = f"{before} {_revision(watched[1:])}"
        same_index = self._view is not None and self._revision.startswith(f"{before} ")
        self._view = View(self._view.index if self._view and same_index else open_index(path))
        self._watched, self._revision = watched, revision
        return self._view


def _revision(paths: tuple[str, ...]) -> str:
    """Each of these files is replaced whole when it changes."""
    try:
        return " ".join([f"{stat.st_ino}.{stat.st_mtime_ns}.{stat.st_size}" for stat in map(os.stat, paths)])
    except OSError:
        return "absent"


def _bytes_under(folder: Path) -> int:
    total = 0
    for path in folder.glob("index-*/*"):
        with suppress(FileNotFoundError):
            total += path.stat().st_size
    return total
