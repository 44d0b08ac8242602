"""One search's dealings with one target: what it may still spend, and what it has brought back."""

import time
from typing import Protocol

from chronotope.errors import ChronotopeError
from chronotope.formats.reader import Chunk, Damage, Piece
from chronotope_gateway.federation.targets import Target


class TargetError(ChronotopeError):
    """A target failed. The message goes to the public, so it names no address."""


class Visit:
    def __init__(self, target: Target, relays: tuple[str, ...] = ()) -> None:
        self.target = target
        self.relays = relays
        """The federations that the search has passed through, this one included."""
        self.started = time.monotonic()
        self.count: int | None = None
        self.chunks: dict[bytes, Chunk] = {}
        """By their bytes, since a record may come back for two queries and need not have an identifier."""
        self.unreadable: dict[str, int] = {}
        self._bytes = 0

    @property
    def seconds_left(self) -> float:
        return self.started + self.target.timeout - time.monotonic()

    @property
    def is_full(self) -> bool:
        return len(self.chunks) >= self.target.max_records

    def spend(self, size: int) -> None:
        self._bytes += size
        if self._bytes > self.target.max_bytes:
            raise TargetError(f"its answer is larger than the limit of {self.target.max_bytes:,} bytes")

    def keep(self, piece: Piece) -> None:
        if isinstance(piece, Damage):
            self.pass_over(piece.cause)
        elif isinstance(piece, Chunk) and not piece.deleted and not self.is_full:
            self.chunks.setdefault(piece.original.data, piece)

    def pass_over(self, cause: str) -> None:
        self.unreadable[cause] = self.unreadable.get(cause, 0) + 1


class Client(Protocol):
    """Speaks one protocol to one target."""

    async def search(self, query: str, limit: int, visit: Visit) -> int:
        """Give the count of hits, and the visit the first `limit` of them. Raises `TargetError` or `TimeoutError`."""

    async def close(self) -> None: ...
