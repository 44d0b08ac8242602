"""The files of an embedded store.

store.json    the format version, and which index is current
index-N/      a Tantivy index; a rebuild makes the next
write.lock    held by the one writer
writing       there while that writer has uncommitted entries; holds their earliest stamp
"""

import json
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from chronotope.engines.entry import STORE_FORMAT, refuse_later_format
from chronotope.errors import StoreBusyError, StoreError

_OWN_NAMES = ("store.json", "index-", "write.lock", "writing", "lost+found", ".")


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.manifest = path / "store.json"
        self._lock = path / "write.lock"
        self._marker = path / "writing"

    def index_path(self, generation: int) -> Path:
        return self.path / f"index-{generation}"

    def generation(self) -> int | None:
        """The number of the current index, or None for no store. Refuses what this release cannot read."""
        try:
            manifest = json.loads(self.manifest.read_bytes())
            refuse_later_format(int(manifest["format"]), self.path)
            return int(manifest["generation"])
        except FileNotFoundError:
            self._refuse_foreign_files()
            return None
        except NotADirectoryError:
            raise StoreError(f"{self.path} is a file, and a store is a folder") from None
        except (ValueError, KeyError, TypeError) as error:
            raise StoreError(f"{self.manifest} is damaged: restore the store from a backup") from error

    def _refuse_foreign_files(self) -> None:
        if self.path.is_dir() and any(not each.name.startswith(_OWN_NAMES) for each in self.path.iterdir()):
            raise StoreError(f"{self.path} holds other files and no store: name a new or empty folder")

    def switch_to(self, generation: int) -> None:
        _replace(self.manifest, json.dumps({"format": STORE_FORMAT, "generation": generation}) + "\n", durable=True)

    def remove_other_indices(self, generation: int | None) -> None:
        """Readers that still have one open keep their mapped files."""
        for path in self.path.glob("index-*"):
            if generation is None or path != self.index_path(generation):
                shutil.rmtree(path, ignore_errors=True)

    @contextmanager
    def locked(self, wait: float) -> Iterator[None]:
        import filelock

        self.path.mkdir(parents=True, exist_ok=True)
        lock = filelock.FileLock(self._lock)
        try:
            lock.acquire(timeout=wait)
        except filelock.Timeout:
            raise StoreBusyError(f"another load is writing to {self.path}: try again when it has finished") from None
        try:
            yield
        finally:
            lock.release()

    def announce(self, since: int | None) -> None:
        if since is None:
            self._marker.unlink(missing_ok=True)
        else:
            _replace(self._marker, str(since), durable=False)

    def writing_since(self) -> int | None:
        try:
            since = int(self._marker.read_bytes())
        except (FileNotFoundError, ValueError):
            return None
        try:
            with self.locked(wait=0):
                return None  # its writer died, and what it had not committed will never appear
        except (StoreBusyError, OSError):
            return since


def _replace(path: Path, text: str, *, durable: bool) -> None:
    draft = path.with_name(f"{path.name}.new")
    with draft.open("w") as file:
        file.write(text)
        if durable:
            file.flush()
            os.fsync(file.fileno())
    draft.replace(path)
