"""What every format module offers for loading.

Reading has two steps. `split` cuts a stream into chunks, doing as little work as it can, in one process.
`parse` turns one chunk into an item; it runs on every core, and again on the stored original at a reindex.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, BinaryIO, Literal, Protocol, TypeVar

from msgspec import Struct

from chronotope.errors import InputError
from chronotope.item import Item, Original
from chronotope.places.place import PlaceRef
from chronotope.time.span import Span

if TYPE_CHECKING:
    from chronotope.formats.xmltree import Element
    from chronotope.places.gazetteer import Gazetteer

T = TypeVar("T")
Warn = Callable[[str], None]
ValueKind = Literal["date", "place", "coverage"]


class ForeignError(InputError):
    """A parser was given something sound that is not an item, such as a holdings record."""


class Chunk(Struct, frozen=True):
    """One item, not yet parsed."""

    original: Original
    position: str
    """Where it stands, for messages: "record 12", "line 340", "row 7"."""
    identifier: str = ""
    """An identifier given outside the item, such as in an OAI-PMH header. It wins over the item's own."""
    deleted: bool = False
    warnings: tuple[str, ...] = ()


class Damage(Struct, frozen=True):
    """A part of a stream that could not be read. It is reported as skipped, and the rest loads."""

    position: str
    cause: str
    identifier: str = ""
    """The identifier of the item, if that much could be read. `--replace` then leaves the stored item alone."""
    foreign: bool = False
    """True for something sound that is not an item, such as a holdings record."""


class Note(Struct, frozen=True):
    """Data that a file holds beside its items, such as an extra place. The store keeps it under `topic` and `key`."""

    topic: str
    key: str
    data: bytes


class Notice(Struct, frozen=True):
    """A warning about a stream as a whole, such as a repair that was made to it."""

    message: str


Piece = Chunk | Damage | Note | Notice


class Parsed(Struct, frozen=True):
    item: Item
    original: Original | None = None
    """What to store in place of the chunk's original, when that was repaired or had private parts."""
    deleted: bool = False


class Coverage(Struct, frozen=True):
    """What a value that may be a date, a period name, a place or none of them turned out to hold."""

    spans: tuple[Span, ...] = ()
    places: tuple[PlaceRef, ...] = ()
    shapes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    """The interpreter has reported these already."""


class Interpreter(Protocol):
    """Reads dates and places for a parser, and counts those that it cannot read for the load report."""

    @property
    def gazetteer(self) -> "Gazetteer": ...

    def id_of(self, identifier: str) -> str:
        """The id that the item with this identifier has in the source being loaded, for links between items."""

    def remember(self, read: Callable[["Interpreter", str], T], text: str) -> T:
        """`read(self, text)`, cached for texts that repeat. Its warnings and counts are made again each time."""

    def count(self, kind: ValueKind, text: str, understood: bool) -> None:
        """Count, for the load report, a value that the parser read by other means than those below."""

    def dates(self, text: str, places: Sequence[PlaceRef] = ()) -> tuple[Span, ...]:
        """The spans of a date, or of a period name that has one clear reading at these places."""

    def heading_place(self, parts: Sequence[str]) -> PlaceRef:
        """A place as LCSH writes it: one qualified name, or a chain from the widest to the narrowest."""

    def places(self, text: str) -> Coverage:
        """Free text that should name places: a hierarchy, coordinates, a URI."""

    def record_coverage(self, spatial: Sequence[str], mixed: Sequence[str]) -> list[Coverage]:
        """What each of one record's values holds, read in the light of the others: its places, then its coverage."""

    def warn(self, message: str) -> None:
        """Report something odd about the item being parsed."""


class Parser(Protocol):
    """A module listed in `chronotope.formats.registry`."""

    def parse(self, original: Original, interpreter: Interpreter) -> Parsed:
        """Raises `InputError` when this item cannot be read."""


class Format(Protocol):
    """A module that cuts a kind of file into pieces. Each chunk names the `Parser` that reads it."""

    def sniff(self, head: bytes, name: str) -> bool:
        """Whether a file of this name, which starts with these bytes, is in this format."""

    def split(self, stream: BinaryIO, options: Mapping[str, str]) -> Iterator[Piece]:
        """Raises `InputError` when the stream cannot be read any further.

        The stream may not be seekable. `options` holds what the user chose, and belongs in each `Original`:
        "day_first" is "true" or absent, and "map:COLUMN" names the field of a spreadsheet's column.
        """


class XmlFormat(Parser, Protocol):
    """A module whose items `chronotope.formats.xmlitems` finds. An original is the element, in UTF-8."""

    def claims(self, element: "Element") -> bool:
        """Whether this element is one item. It may be asked again when more of its children have been read."""
