"""Reading dates and places on behalf of a format's parser, and noting what could not be read."""

import re
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from typing import Any, Literal, TypeVar

from msgspec import Struct
from msgspec.structs import replace

from chronotope.formats.reader import Coverage, Interpreter
from chronotope.periods.directory import Directory
from chronotope.periods.period import Period
from chronotope.places import gazetteer
from chronotope.places.gazetteer import Gazetteer
from chronotope.places.place import Place, PlaceRef
from chronotope.time.dates import read_dates, split_label
from chronotope.time.span import Span
from chronotope_indexer.coverage import read_coverage, read_places
from chronotope_indexer.naming import item_id

T = TypeVar("T")

ValueKind = Literal["date", "place", "coverage"]
Remark = tuple[str, str | None]
"""A kind of value and None when one was understood, or its text when not; or "warning" and a message."""

WARNING = "warning"

_CACHED = 50_000
_LONGEST_CACHED = 1000
_LONGEST_NAME = 120
_SAYS_UNDATED = re.compile(
    r"\W*(?:n\.? ?d|s\.? ?[da]|o\.? ?[jd]|z\.? ?[jd]|undated|no date|unknown|(?:date )?unknown|sans date|ohne datum"
    r"|date of \w+ not identified|د\.? ?ت|)\W*",
    re.IGNORECASE,
)


class Additions(Struct, frozen=True):
    """What has been loaded into a store's directory and gazetteer."""

    periods: list[Period] = []
    places: list[Place] = []


class StoreInterpreter:
    """The `Interpreter` of a load. Catalogs repeat their headings and dates, so every answer is cached."""

    def __init__(self, additions: Additions, *, day_first: bool) -> None:
        self.source = ""
        self.remarks: list[Remark] = []
        """About the item being parsed. The caller empties it."""
        self._additions = additions
        self._day_first = day_first
        self._recalled = lru_cache(_CACHED)(self._recorded)

    @cached_property
    def gazetteer(self) -> Gazetteer:
        return gazetteer.bundled().with_places(self._additions.places)

    @cached_property
    def _directory(self) -> Directory:
        """Built only when a period's name is met."""
        from chronotope.periods.directory import bundled

        if self._additions.periods or self._additions.places:
            return bundled().with_periods(self._additions.periods, self.gazetteer)
        return bundled()

    def id_of(self, identifier: str) -> str:
        return item_id(self.source, identifier)

    def remember(self, read: Callable[[Interpreter, str], T], text: str) -> T:
        if len(text) > _LONGEST_CACHED:
            return read(self, text)
        value: T
        value, remarks = self._recalled(read, text)
        self.remarks += remarks
        return value

    def count(self, kind: ValueKind, text: str, understood: bool) -> None:
        self.remarks.append((kind, None if understood else text))

    def warn(self, message: str) -> None:
        self.remarks.append((WARNING, message))

    def dates(self, text: str, places: Sequence[PlaceRef] = ()) -> tuple[Span, ...]:
        spans = self._spans(text, places)
        if spans or not _SAYS_UNDATED.fullmatch(text[:_LONGEST_NAME]):
            self.count("date", text, bool(spans))
        return spans

    def heading_place(self, parts: Sequence[str]) -> PlaceRef:
        place = self.gazetteer.heading(parts)
        self.count("place", "--".join(parts), place.id is not None)
        return place

    def places(self, text: str) -> Coverage:
        return self.remember(_places, text)

    def coverage(self, text: str) -> Coverage:
        return self.remember(self._coverage, text)

    def _coverage(self, _: Interpreter, text: str) -> Coverage:
        found = read_coverage(text, self.gazetteer, self._spans)
        for warning in found.warnings:
            self.warn(warning)
        if found.spans:
            self.count("date", text, True)
        if found.places or found.shapes:
            self.count("place", text, True)
        if not (found.spans or found.places or found.shapes or _SAYS_UNDATED.fullmatch(text[:_LONGEST_NAME])):
            self.count("coverage", text, False)
        return found

    def _spans(self, text: str, places: Sequence[PlaceRef]) -> tuple[Span, ...]:
        if spans := read_dates(text, day_first=self._day_first):
            return spans
        if len(text) > _LONGEST_NAME or _SAYS_UNDATED.fullmatch(text):
            return ()
        if spans := split_label(text)[1]:
            return spans
        period = self._directory.resolve(text, places) if any(map(str.isalpha, text)) else None
        return (replace(period.span, label=text),) if period and period.span else ()

    def _recorded(self, read: Callable[[Interpreter, str], Any], text: str) -> tuple[Any, list[Remark]]:
        outer, self.remarks = self.remarks, []
        try:
            return read(self, text), self.remarks
        finally:
            self.remarks = outer


def _places(interpreter: Interpreter, text: str) -> Coverage:
    found = read_places(text, interpreter.gazetteer)
    for warning in found.warnings:
        interpreter.warn(warning)
    interpreter.count("place", text, bool(found.shapes) or any(place.id for place in found.places))
    return found
