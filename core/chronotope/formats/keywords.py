"""Subjects given as plain text, in which nothing marks a person, a place or a time."""

import re

from chronotope.formats.reader import Coverage, Interpreter
from chronotope.formats.subdivisions import EVENT, heading_coverage
from chronotope.record import Heading, HeadingKind
from chronotope.time.dates import split_label

_SUBDIVISION = re.compile(r"\s*(?:--+|—)\s*|(?<=[^\d\s])\s+[-–]\s+")
_FINAL_STOP = re.compile(r"(?<=[a-z\d)]{4})\.$")
_INVERTED_NAME = re.compile(r"[^,\d]+, [^\d]+[,(] ?(?:[bd]\. |ca\. |approximately |-)?\d{3,4}\b")
_QUALIFIED = re.compile(r"([^()\d]+) \([^()\d]+\)")
_LARGE = 500_000
_LONGEST_HEADING = 500


def read_subject(interpreter: Interpreter, text: str) -> tuple[Heading, Coverage]:
    """A heading, with the times and places in it."""
    if len(text) > _LONGEST_HEADING:
        return Heading((text,)), Coverage()
    parts = tuple(filter(None, _SUBDIVISION.split(_FINAL_STOP.sub("", text)))) or (text,)
    heading = Heading(parts, _kind(parts, interpreter))
    # A number in a keyword is more often a life, a model or an address than the time that the item is about.
    undated = heading.kind == "topic" and not EVENT.search(parts[0])
    return heading, heading_coverage(Heading(parts, "title") if undated else heading, interpreter)


def _kind(parts: tuple[str, ...], interpreter: Interpreter) -> HeadingKind:
    main = parts[0]
    if any(map(str.isdigit, main)):
        name, spans = split_label(main)
        if spans and not name:
            return "time"
        return "person" if _INVERTED_NAME.match(main) and not EVENT.search(main.partition(",")[0]) else "topic"
    if not main[0].isupper():
        return "topic"
    if _QUALIFIED.fullmatch(main):
        found = interpreter.gazetteer.heading([main])
        # What is qualified only by the nation is nearly always an agency, a party or a society.
        return "place" if found.id and (found.exact or not main.endswith("(U.S.)")) else "topic"
    place = interpreter.gazetteer.plainly(main, _LARGE)
    # Standing alone, a city's name is as likely to be a person's: Columbus, Charlotte.
    return "place" if place and (place.kind != "city" or len(parts) > 1) else "topic"
