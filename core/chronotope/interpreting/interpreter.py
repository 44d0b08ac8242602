"""Reading dates and places on behalf of a format's parser, and noting what could not be read."""

import re
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from typing import Any, Self, TypeVar

from msgspec import Struct
from msgspec.structs import replace

from chronotope.formats.reader import Coverage, Interpreter, ValueKind
from chronotope.interpreting.coverage import dcmi_period, read_coverage, read_places
from chronotope.interpreting.surroundings import Value, reconcile
from chronotope.naming import item_id
from chronotope.periods.directory import Directory
from chronotope.periods.period import Period
from chronotope.places import gazetteer
from chronotope.places.gazetteer import Gazetteer
from chronotope.places.place import Place, PlaceRef
from chronotope.time.dates import read_dates, split_label
from chronotope.time.span import Span

T = TypeVar("T")

Remark = tuple[str, str | None]
"""A kind of value and None when one was understood, or its text when not; or "warning" and a message."""

WARNING = "warning"

_CACHED = 50_000
_LONGEST_CACHED = 1000
_LONGEST_NAME = 120
_DAY_FIRST = re.compile(r"(?:1[3-9]|2\d|3[01])([/.-])(?:0?[1-9]|1[0-2])\1\d{4}")
_SAYS_UNDATED = re.compile(
    r"\W*(?:n\.? ?d|s\.? ?[da]|o\.? ?[jd]|z\.? ?[jd]|u{4}|undated|no date|unknown|(?:date )?unknown|sans date"
    r"|ohne datum|date of \w+ not identified|د\.? ?ت|)\W*",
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
        self._recalled_alone = lru_cache(_CACHED)(self._read_alone)
        self._recalled_together = lru_cache(_CACHED)(self._read_together)

    @classmethod
    def over(cls, directory: Directory, places: Gazetteer, *, day_first: bool = False) -> Self:
        """One that reads with a directory and a gazetteer that are built already."""
        interpreter = cls(Additions(), day_first=day_first)
        interpreter._directory, interpreter.gazetteer = directory, places
        return interpreter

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
        if spans and not self._day_first and len(text) > 7 and _DAY_FIRST.fullmatch(text):
            self.warn("a date has its day first; without --day-first, one like 02/05/1911 is read month first")
        if spans or not _SAYS_UNDATED.fullmatch(text[:_LONGEST_NAME]):
            self.count("date", text, bool(spans))
        return spans

    def heading_place(self, parts: Sequence[str]) -> PlaceRef:
        place = self.gazetteer.heading(parts)
        self.count("place", "--".join(parts), place.id is not None)
        return place

    def places(self, text: str) -> Coverage:
        return self.remember(_places, text)

    def record_coverage(self, spatial: Sequence[str], mixed: Sequence[str]) -> list[Coverage]:
        values = (*((text, True) for text in spatial), *((text, False) for text in mixed))
        is_short = sum(len(text) for text, _ in values) <= _LONGEST_CACHED
        found = self._recalled_together(values) if is_short else self._read_together(values)
        for (text, is_spatial), each in zip(values, found, strict=True):
            for warning in each.warnings:
                self.warn(warning)
            resolved = bool(each.shapes) or any(place.id for place in each.places)
            if each.spans:
                self.count("date", text, True)
            if resolved or not (each.spans or _SAYS_UNDATED.fullmatch(text[:_LONGEST_NAME])):
                self.count("place" if resolved or is_spatial else "coverage", text, resolved)
        return list(found)

    def _read_together(self, values: tuple[Value, ...]) -> list[Coverage]:
        alone = [(self._read_alone if len(text) > _LONGEST_CACHED else self._recalled_alone)(text, is_spatial)
                 for text, is_spatial in values]  # fmt: skip
        places = [place for each in alone for place in each.places if place.id and place.exact]
        for index, (text, is_spatial) in enumerate(values):
            # "Bronze Age" has its dates from the place in another field.
            if places and not is_spatial and not alone[index].places and not any(map(str.isdigit, text)):
                alone[index] = replace(alone[index], spans=self._period(text, places))
        return reconcile(values, alone, self.gazetteer)

    def _read_alone(self, text: str, is_spatial: bool) -> Coverage:
        if not is_spatial:
            return read_coverage(text, self.gazetteer, self._period, day_first=self._day_first)
        return Coverage() if _SAYS_UNDATED.fullmatch(text[:_LONGEST_NAME]) else read_places(text, self.gazetteer)

    def _spans(self, text: str, places: Sequence[PlaceRef]) -> tuple[Span, ...]:
        if spans := dcmi_period(text) or read_dates(text, day_first=self._day_first):
            return spans
        return (split_label(text)[1] if len(text) <= _LONGEST_NAME else ()) or self._period(text, places)

    def _period(self, text: str, places: Sequence[PlaceRef]) -> tuple[Span, ...]:
        """The spans of the periods that a text names: one, or a list with semicolons."""
        if len(text) > _LONGEST_NAME or _SAYS_UNDATED.fullmatch(text):
            return ()
        names = (name.strip().removeprefix("name=") for name in re.split("[;|]", text) if any(map(str.isalpha, name)))
        periods = ((name, self._directory.resolve(name, places)) for name in names)
        return tuple(replace(period.span, label=name) for name, period in periods if period and period.span)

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
