"""From chunks to the documents that an engine indexes. This is the work that runs on every core."""

from collections import Counter
from functools import lru_cache
from typing import NamedTuple

from msgspec import Struct
from msgspec.structs import replace

from chronotope.engines.entry import Document
from chronotope.errors import InputError
from chronotope.formats import registry
from chronotope.formats.reader import Chunk, ForeignError, Parsed
from chronotope.interpreting.interpreter import WARNING, Additions, StoreInterpreter
from chronotope.item import Item, Original
from chronotope.naming import content_hash, item_id
from chronotope.periods.period import Period
from chronotope.places.place import PlaceRef
from chronotope.search.documents import item_document

_KEEP_THEIR_OWN_NUMBER = ("marc", "marc-json", "ead")
_MOST_SHAPES_LOCATED = 20


class Task(Struct, frozen=True, array_like=True):
    chunk: Chunk
    file: str = ""
    id: str = ""
    """Set when the id is settled already: at a reindex, or for a finding aid, which is known by its file."""
    source: str = ""
    source_id: str = ""


class Outcome(Struct, frozen=True, array_like=True):
    """A document to store; with none, a deletion; with a `cause`, a chunk that could not be read."""

    id: str
    document: Document | None = None
    cause: str = ""
    foreign: bool = False
    warnings: tuple[str, ...] = ()
    unread: tuple[tuple[str, str], ...] = ()
    """The kind and text of each value that was not understood."""


class Batch(Struct, frozen=True, array_like=True):
    outcomes: list[Outcome]
    understood: dict[str, int]
    """How many values of each kind."""


class Reading(NamedTuple):
    """An item that still lacks its document."""

    item: Item
    original: Original
    outcome: Outcome


class Enricher:
    def __init__(self, additions: Additions) -> None:
        self._interpreters = {each: StoreInterpreter(additions, day_first=each) for each in (False, True)}
        self._located = lru_cache(8192)(self._locate)

    def warm_up(self) -> None:
        """Build now what most loads come to need: the index of periods' names, and the countries' outlines."""
        self._interpreters[False].dates("Bronze Age")
        self._located("POINT (0 0)")

    def enrich(self, tasks: list[Task]) -> Batch:
        understood: list[str] = []
        # Each step runs over the whole batch. Its code stays in the processor's cache, which saves a tenth of the time.
        readings = [self._read(task, understood) for task in tasks]
        outcomes = [self._with_document(*each) if isinstance(each, Reading) else each for each in readings]
        return Batch(outcomes, dict(Counter(understood)))

    def _read(self, task: Task, understood: list[str]) -> Reading | Outcome:
        chunk = task.chunk
        known_id = task.id or (item_id(task.source, chunk.identifier) if chunk.identifier else "")
        if chunk.deleted and known_id:
            return Outcome(known_id, warnings=chunk.warnings)
        if chunk.deleted and not chunk.original.data:
            return Outcome("", cause="it is a deletion with no identifier", foreign=True)
        interpreter = self._interpreters["day_first" in chunk.original.options]
        interpreter.source, interpreter.remarks = task.source, []
        try:
            parsed = registry.parser(chunk.original.format).parse(chunk.original, interpreter)
            original = parsed.original or chunk.original
            item = self._finished(parsed, original, task, known_id)
        except Exception as error:
            return _failed(known_id or _salvaged_id(task), error)
        warnings, unread = list(chunk.warnings), []
        for kind, text in interpreter.remarks:
            if text is None:
                understood.append(kind)
            elif kind != WARNING:
                unread.append((kind, text))
            elif text not in warnings:
                warnings.append(text)
        outcome = Outcome(item.id, warnings=tuple(warnings), unread=tuple(unread))
        return outcome if parsed.deleted or chunk.deleted else Reading(item, original, outcome)

    def _with_document(self, item: Item, original: Original, outcome: Outcome) -> Outcome:
        try:
            return replace(outcome, document=item_document(item, original, self._interpreters[False].gazetteer))
        except Exception as error:
            return _failed(item.id, error)

    def _finished(self, parsed: Parsed, original: Original, task: Task, known_id: str) -> Item:
        item, outside = parsed.item, task.chunk.identifier
        own_first = original.format in _KEEP_THEIR_OWN_NUMBER
        source_id = task.source_id or ((item.source_id or outside) if own_first else (outside or item.source_id))
        # A parser sets the id of an item whose identifier is global, such as an ARK.
        own_id = task.id or item.id or known_id or item_id(task.source, source_id or content_hash(original.data))
        if not isinstance(item, Period) and item.shapes and not item.places:
            located = [place for shape in item.shapes[:_MOST_SHAPES_LOCATED] for place in self._located(shape)]
            item = replace(item, places=tuple(dict.fromkeys(located)))
        return replace(item, id=own_id, source=task.source, source_id=source_id)

    def _locate(self, shape: str) -> tuple[PlaceRef, ...]:
        return self._interpreters[False].gazetteer.locate(shape)


def _failed(failed_id: str, error: Exception) -> Outcome:
    """Whatever a strange record does to a parser, the rest of the load goes on."""
    if isinstance(error, InputError):
        return Outcome(failed_id, cause=str(error), foreign=isinstance(error, ForeignError))
    return Outcome(failed_id, cause=f"it could not be read ({error!r:.200})")


def _salvaged_id(task: Task) -> str:
    from chronotope.formats.marc import iso2709

    original = task.chunk.original
    number = iso2709.control_number(original.data) if original.format == iso2709.FORMAT else ""
    return item_id(task.source, number) if number else ""
