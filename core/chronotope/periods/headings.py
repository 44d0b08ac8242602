"""Splitting a subject heading into the name, dates and place of the period that it speaks of.

A heading names a period in one of two ways: in a subdivision (`Japan--History--Meiji period, 1868-1912`) or in its
main part (`Hastings, Battle of, England, 1066`). These rules work on wording alone; `siting` finds the places.
"""

import re
from collections.abc import Sequence

from msgspec import Struct

from chronotope.errors import InputError
from chronotope.periods.types import classify
from chronotope.time.dates import outer, read_dates
from chronotope.time.span import Span


class NotAPeriodError(InputError):
    """A heading names no period. The message says what it is instead."""

    def __init__(self, cause: str) -> None:
        super().__init__(f"not a period: {cause}")


class Mention(Struct, frozen=True):
    """What one heading says of a period."""

    name: str
    span: Span
    term: str
    """Its type."""
    main: bool = False
    """Whether the period is the heading's main part, and not a subdivision."""
    subject: tuple[str, ...] = ()
    """The parts of the heading before the period."""
    where: tuple[str, ...] = ()
    """The place that a main heading gives, narrowest first."""
    other_names: tuple[str, ...] = ()
    subdivided: bool = False
    """Whether more parts follow the period, as `--Fiction` does."""


_ORDINALS = ("First", "Second", "Third", "Fourth", "Fifth", "Sixth", "Seventh", "Eighth", "Ninth", "Tenth", "Eleventh")
_ORDINAL = re.compile(r"^(\d{1,2})(?:st|nd|rd|th|d)\b")
_MONTH = r"(?:Jan|Feb|Mar|Apr|May|June?|July?|Aug|Sep|Oct|Nov|Dec)(?:[a-z]*\.?)"
_DATES = (
    r"(?:(?:ca\.?|circa|approximately|to|A\.D\.) ?)?\d"
    # Atomic, as a full stop could otherwise be matched in two ways, and a run of them in very many.
    r"(?>[\d\s?/.–—-]|ca\.?|approximately|to|(?<=\d)(?:st|nd|rd|th)|centur(?:y|ies)|B\. ?C\.?(?:E\.?)?|A\. ?D\.?)*"
)
_DAYS = rf"(?: \((?P<days>{_MONTH}[^()]*)\))?"
_FORMS = tuple(
    re.compile(pattern)
    for pattern in (
        rf"(?P<name>.*?[^\d\s,].*?), (?:{_MONTH}(?: [\d-]+)?, )?(?P<dates>{_DATES}){_DAYS}",
        rf"(?P<name>[^()]+) \((?:(?P<qualifier>[^():]+), )?(?P<dates>(?=.*\d\d){_DATES})\)",
        rf"(?P<name>[^\d,]+ of (?P<dates>\d{{3,4}}(?:-\d{{3,4}})?)){_DAYS}",
    )
)
# The French form, and a missing comma. In a main heading they would admit `119 (Locomotive)` and `Fiat 1500`.
_SUBDIVISION_FORMS = (
    *_FORMS,
    re.compile(rf"(?P<dates>{_DATES}) \((?P<name>(?!{_MONTH}\b)[^()\d][^()]*)\)"),
    re.compile(rf"(?P<name>[^\d,]{{4,}}?) (?P<dates>(?=.*\d\d\d){_DATES})"),
)
_INVERTED = re.compile(r"(?:\d+\w\w? )?[A-Z][a-z]+(?: [A-Za-z]+)? (?:of|for|at|near|on|with|against)(?: the)?")
_INVERTED_ADJECTIVE = re.compile(r"(?P<noun>Schism|Holocaust), (?:The )?(?P<adjective>[A-Z][\w ]+)")

_NOT_PERIODS = tuple(
    (re.compile(pattern), cause)
    for pattern, cause in (
        (
            r"^(Old|Middle|Ancient|Modern) (?!Ages|Kingdom|period|Passage)(High |Low )?[A-Z][a-z]+$|^Demotic$"
            r"|^Early modern( and Elizabethan)?$| language\b",
            "a stage of a language",
        ),
        (
            r"^(Early (works|accounts|maps)|Appropriations|Census|Works|Folios|Quartos|Tournaments|Political career"
            r"|Campaign literature|Geschichte|History|Since|To|Before|After|From)\b",
            "its dates only divide a topic",
        ),
        (r"^(Medieval|Modern( period)?|(Primitive and e|E)arly church)$", "its dates only divide a topic"),
        (r"^Proposed |^Survey of|^Motion pictures and| question$| to Commemorate ", "a topic, not an event"),
        (r"\b(Church|Baptists|Medal|rifle|Class|Laws of)\b( in .*| \(.*| of .*)?$", "the dates of a body or a thing"),
        (r"^Checkpoint |^Oath of allegiance", "the dates of a body or a thing"),
    )
)
_LANGUAGE_TOPIC = re.compile(r"\b(language|philology|dialects?)$")
_PERSON = re.compile(r"^[^,]+, [^,]+, \d{3,4}\??-")
_SHORTEST_LIFE = 15 * 365

MAX_PART = 500
"""Characters. No real heading comes near it, and it bounds the work of the patterns."""


def read_heading(parts: Sequence[str]) -> Mention:
    """The period in a heading, given as its main part and subdivisions. Raises `NotAPeriodError` if there is none."""
    parts = [_tidy(part) for part in parts]
    if any(len(part) > MAX_PART for part in parts):
        raise NotAPeriodError(f"a part of the heading is over {MAX_PART} characters long")
    for index, part in enumerate(parts):
        if found := _dated_name(part, subdivision=index > 0):
            span = _span(found)
            rest = index + 1 < len(parts)
            if index == 0:
                return _main_heading(found, span, subdivided=rest)
            return _subdivision(found["name"], span, tuple(parts[:index]), subdivided=rest)
    if any(re.match(r"(To |ca\. )?\d", part) for part in parts[1:]):
        raise NotAPeriodError("dates with no name")
    raise NotAPeriodError("no name with dates")


def read_name(part: str) -> str:
    """The name in one part of a heading, in natural order and without its dates or place. Empty for dates alone."""
    part = _tidy(part)
    if len(part) > MAX_PART or re.fullmatch(_DATES, part, re.IGNORECASE):
        return ""
    found = _dated_name(part, subdivision=False)
    return _natural_order(found["name"] if found else part)[0]


def heading_parts(text: str) -> list[str]:
    """The parts of a heading written with `--`. In `1500---Sources` the first hyphen leaves the date open."""
    return re.split(r"--(?!-)", text)


def _tidy(part: str) -> str:
    part = " ".join(part.split())
    return re.sub(r"(?<=[\d)-])\.$", "", part)


def _dated_name(part: str, *, subdivision: bool) -> re.Match[str] | None:
    if not any(map(str.isdigit, part)):
        return None
    for form in _SUBDIVISION_FORMS if subdivision else _FORMS:
        found = form.fullmatch(part)
        if found and not re.fullmatch(_DATES, found["name"]):
            return found
    return None


def _span(found: re.Match[str]) -> Span:
    dates = found["dates"].strip()
    days = found.groupdict().get("days")
    # The days tell apart two battles of one year. They are used only where they can be read.
    span = (days and outer(read_dates(f"{days}, {dates}"))) or None
    # Out of a heading, `54-68` would not be taken for years.
    whole = outer(read_dates(f"{dates} A.D." if re.fullmatch(r"\d\d?(-\d+)?", dates) else dates))
    if whole is None:
        raise NotAPeriodError(f"its dates, {dates!r}, cannot be read")
    if span is None or span.first_day < whole.first_day or span.last_day > whole.last_day:
        return Span(dates, whole.start, whole.stop, whole.approximate, whole.uncertain)
    return Span(f"{dates} ({days})", span.start, span.stop)


def _refuse_non_events(name: str) -> None:
    for pattern, cause in _NOT_PERIODS:
        if pattern.search(name):
            raise NotAPeriodError(cause)


def _subdivision(name: str, span: Span, subject: tuple[str, ...], *, subdivided: bool) -> Mention:
    _refuse_non_events(name)
    if _PERSON.match(subject[0]):
        raise NotAPeriodError("an event in one person's life")
    if name[0].isdigit() and "," in name:
        raise NotAPeriodError("dates with no name")
    if subject[0] == "Crusades" and name in _ORDINALS:
        name = f"{name} Crusade"
    elif name in ("War", "Wars") and subject[0].endswith(" Indians"):
        name = f"{subject[0].removesuffix(' Indians')} {name}"
    elif re.search(r", \d\w\w$", name):
        name = _natural_order(name)[0]
    term = classify(name)
    if term == "event" and subject[0]:
        term = _unnamed_kind(name)
    if _LANGUAGE_TOPIC.search(subject[0]) and term not in ("era", "dynasty"):
        raise NotAPeriodError("a stage of a language")
    return Mention(name, span, term, subject=subject, subdivided=subdivided)


def _unnamed_kind(name: str) -> str:
    """Under a country's history, a bare proper name is that of a ruler, or in the plural of a ruling house."""
    if re.fullmatch(r"(Early )?[\w-]+(ans|ines|ors|ons|ets|arts)(, .*)?|Angeli|Hohenstaufen|Diadochi", name):
        return "dynasty"
    proper = all(word[0].isupper() or word in ("and", "von", "of", "de") for word in name.split())
    return "reign" if proper and not re.search(r"^Conference | Days$|-Killing$", name) else "event"


def _main_heading(found: re.Match[str], span: Span, *, subdivided: bool) -> Mention:
    written = found["name"]
    _refuse_non_events(written)
    name, where = _natural_order(written)
    if qualifier := found.groupdict().get("qualifier"):
        where = (qualifier.removesuffix(" history"),)
    elif placed := re.fullmatch(r"(.+) \(([^()]+)\)", name):
        name, where = placed[1], (placed[2],)
    term = classify(name)
    lifelong = len(where) == 1 and " " not in name and (span.last_day - span.first_day) > _SHORTEST_LIFE
    if term == "reign" or (term == "event" and lifelong):
        raise NotAPeriodError("a person")
    inverted = written.removesuffix(", " + ", ".join(where))
    others = (inverted,) if inverted != name else ()
    return Mention(name, span, term, main=True, where=where, other_names=others, subdivided=subdivided)


def _natural_order(written: str) -> tuple[str, tuple[str, ...]]:
    """`Bull Run, 1st Battle of, Va.` is the First Battle of Bull Run, at `Va.`."""
    if found := _INVERTED_ADJECTIVE.fullmatch(written):
        return f"{found['adjective']} {found['noun']}", ()
    segments = re.split(r", (?![^()]*\))", written)
    for index, segment in enumerate(segments[1:], 1):
        if _INVERTED.fullmatch(segment):
            head, *between = segments[:index]
            if between and between[0] in ("Fort", "Lake", "Mount", "Cape"):
                head = f"{between.pop(0)} {head}"
            return f"{_spell_ordinal(segment)} {head}", tuple(segments[index + 1 :] or between)
    # A firm's name may hold commas, so the name runs to the first segment that says what happened.
    last = next((index for index in range(len(segments)) if _ends_name(segments, index)), 0)
    name, where = ", ".join(segments[: last + 1]), segments[last + 1 :]
    for segment in where:
        if _ORDINAL.fullmatch(segment):
            return f"{_spell_ordinal(segment)} {name}", tuple(other for other in where if other != segment)
    return name, tuple(where)


def _ends_name(segments: Sequence[str], index: int) -> bool:
    if any(segment.endswith(" Strike") or segment.startswith("and ") for segment in segments[index + 1 :]):
        return False
    return segments[index].startswith("and ") or classify(segments[index]) != "event"


def _spell_ordinal(text: str) -> str:
    found = _ORDINAL.match(text)
    if found is None or not 0 < int(found[1]) <= len(_ORDINALS):
        return text
    return _ORDINALS[int(found[1]) - 1] + text[found.end() :]
