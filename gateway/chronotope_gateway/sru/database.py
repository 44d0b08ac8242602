"""What the SRU endpoint asks of a database. Anything with this shape can be served, with `add_database`."""

from collections.abc import Callable, Sequence
from typing import Literal, Protocol

from msgspec import Struct

from chronotope.formats.serialising import Stored
from chronotope_gateway.sru.diagnostics import Diagnostic
from chronotope_gateway.sru.syntax import Statement


class FacetChoice(Struct, frozen=True):
    """The facets that a request asks for. In each mapping, the index "" stands for all the others."""

    limits: dict[str, int]
    starts: dict[str, int] = {}
    order: Literal["count", "alphanumeric"] = "count"


class Search(Struct, frozen=True):
    statement: Statement
    offset: int = 0
    limit: int = 10
    facets: FacetChoice | None = None


class FacetTerm(Struct, frozen=True):
    text: str
    query: str
    """The CQL that finds what was counted."""
    count: int


class FacetResult(Struct, frozen=True):
    label: str
    index: str
    terms: Sequence[FacetTerm]


class Result(Struct, frozen=True):
    total: int
    hits: Sequence[Stored] = ()
    facets: Sequence[FacetResult] = ()
    extra: str = ""
    """Markup for extraResponseData."""
    extra_of_hit: Callable[[int], str] | None = None
    """Gives markup for the extraRecordData of the hit with this index. It may be called on a thread."""
    warnings: Sequence[Diagnostic] = ()


class Scan(Struct, frozen=True):
    statement: Statement
    position: int = 1
    """Where the term nearest to the clause's stands in the list: 1 is first, and 0 just before the first."""
    limit: int = 20


class ScanTerm(Struct, frozen=True):
    value: str
    count: int | None
    place: Literal["first", "last", "only", "inner"] = "inner"


class Listing(Struct, frozen=True):
    """An index as explain lists it. Each name has its context set's prefix."""

    title: str
    names: tuple[str, ...]
    relations: tuple[str, ...] = ("=",)
    scan: bool = False
    sort: bool = False


class Profile(Struct, frozen=True):
    """`name` is the last part of the database's address, and empty for the one at /sru."""

    name: str
    title: str
    description: str
    indexes: tuple[Listing, ...]
    schemas: tuple[str, ...] = ("marcxml", "dc", "mods")


class Database(Protocol):
    """Both operations raise a `Diagnostic` for what they cannot run."""

    profile: Profile

    async def search(self, search: Search) -> Result: ...

    async def scan(self, scan: Scan) -> Sequence[ScanTerm]: ...
