"""What a search engine does for a store. An engine compiles the query tree and holds no rule about periods."""

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager
from typing import Protocol

from msgspec import Struct

from chronotope.engines.entry import Document, Entry
from chronotope.search.query import Query

ALL_BUCKETS = 60_000
"""The most buckets that a facet can have."""


class Order(Struct, frozen=True):
    """Hits sort by their rung on each ladder in turn, then by `field`, whose values are unique.

    A hit's rung is the index of the first query of the ladder that it matches, or the ladder's length for none.
    """

    field: str = "created_order"
    descending: bool = True
    ladders: tuple[tuple[Query, ...], ...] = ()
    implied: Query | None = None
    """A hint: whatever is on a rung of the first ladder also matches this, so an engine need not check both."""


BY_STAMP = Order("stamp", descending=False)


class Position(Struct, frozen=True, array_like=True):
    """Where a hit stands in an order. It means the same to every engine and gateway."""

    rungs: tuple[int, ...]
    key: int | str


class Facet(Struct, frozen=True):
    """The `size` largest buckets of a column, with exact counts; among equals the lowest values come first."""

    field: str
    size: int = 10
    weight: str | None = None
    """A number field to add up in each bucket. Buckets then rank by that sum and not by their count."""
    only: tuple[str, ...] | None = None
    split: str | None = None
    """A column by which to divide each bucket again, under the same `weight`. Every part is given."""

    def of_parts(self) -> "Facet":
        return Facet(self.split or self.field, ALL_BUCKETS, self.weight)


class Bucket(Struct, frozen=True):
    value: int | str
    count: int
    weight: int = 0
    parts: "tuple[Bucket, ...]" = ()


class Request(Struct, frozen=True):
    query: Query
    order: Order = Order()
    limit: int = 10
    offset: int = 0
    """Hits to pass over, counted from `after`. Any depth works."""
    after: Position | None = None
    facets: tuple[Facet, ...] = ()
    count: bool = True


class Found(Struct, frozen=True):
    entry: Entry
    position: Position


class Page(Struct, frozen=True):
    total: int
    """All that match the query, before `after` too; -1 when no count was asked for."""
    hits: list[Found]
    facets: list[list[Bucket]]
    """In the order of the request's facets."""


class State(Struct, frozen=True):
    revision: str
    """Changes whenever a commit does."""
    writing_since: int | None
    """While a live writer has entries that are not all visible yet: a stamp no later than any of theirs."""


class Write(Struct, frozen=True):
    document: Document
    stamp: int
    replaces: bool
    """False promises that the store has no entry with this id."""


class Writer(Protocol):
    """The store's only writer. Its reads see the last commit."""

    def digests(self, ids: Sequence[str]) -> dict[str, int]:
        """The digests of the entries that exist, tombstones included."""

    def scan(self, query: Query, *, newest_first: bool = False) -> Iterator[Entry]:
        """Every match in the order of stamps, fetched a page at a time."""

    def announce(self, since: int | None) -> None:
        """Set `State.writing_since`. Every reader sees it by the time this returns."""

    def put(self, writes: Sequence[Write]) -> list[tuple[str, str]]:
        """Add or replace entries; a later write of an id wins. Gives (id, message) for parts that were left out."""

    def commit(self) -> None:
        """Make all that was put durable and visible."""


class Engine(Protocol):
    """Reads are asynchronous and never block the event loop. All failures are `StoreError`s."""

    name: str
    location: str
    """Where the store is, with no secret in it."""

    async def state(self) -> State | None:
        """None when there is no store yet. Reads that start afterwards see every commit made before this call."""

    async def search(self, request: Request) -> Page: ...

    async def get(self, entry_id: str) -> Entry | None: ...

    async def terms(self, field: str, query: Query, after: str, limit: int, *, backwards: bool = False) -> list[Bucket]:
        """The values of a keyword column that sort next after (or before) `after`, counted among the matches."""

    async def size(self) -> int:
        """Bytes on disk."""

    async def close(self) -> None: ...

    def writer(self, *, wait: float, rebuild: bool = False) -> AbstractContextManager[Writer]:
        """Take the store for writing, creating it if need be. Raises `StoreBusyError` after `wait` seconds.

        With `rebuild`, writes go to a new, empty index that replaces the old one when the block ends without error.
        """
