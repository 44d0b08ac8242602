"""The times and places in a subject heading whose subdivisions are not coded, as in finding aids and profiles."""

import re
from collections.abc import Sequence

from chronotope.formats.reader import Coverage, Interpreter
from chronotope.places.gazetteer import bundled
from chronotope.places.place import PlaceRef
from chronotope.record import Heading
from chronotope.time.dates import split_label
from chronotope.time.span import Span

# Common topical and form subdivisions, most of which are also the name of a town somewhere.
_NEVER_PLACES = frozenset((
    "archives", "biography", "census", "climate", "commerce", "correspondence", "economy", "education", "finance",
    "government", "history", "industries", "industry", "law", "maps", "politics", "population", "religion",
    "sources", "travel", "university",
))  # fmt: skip
_NAMES_A_TIME = re.compile(r"\d{3}|\d\w*\.? ?(?:cent|si[eè]cle|jahrh|eeuw)|\b[XVI]+e\b|\bB\. ?C\b", re.IGNORECASE)
_NUMBERED = re.compile(r"[^\d,(]*[^\W\d][ -]\d{3,4}(?: \(\D+\))?\.?")
EVENT = re.compile(
    r"\b(?:wars?|battles?|siege|campaigns?|revolutions?|rebellion|revolt|uprising|insurrection|invasion|occupation"
    r"|conflict|crisis|massacre|riots?|strike|floods?|fire|earthquake|hurricane|famine|epidemic|pandemic|depressions?"
    r"|holocaust|reconstruction|expedition|exposition|exhibition|fair|elections?|period|era|age|dynasty|century"
    r"|guerre|guerra|weltkrieg|krieg)\b",
    re.IGNORECASE,
)
_DATING = re.compile(r"\b(?:of|in|to|history|geschichte|histoire|census) \d", re.IGNORECASE)


def heading_coverage(heading: Heading, interpreter: Interpreter) -> Coverage:
    places = _places(heading, interpreter)
    # The years in a name are a life or a reign, and those in a title an edition.
    parts = heading.parts[1:] if heading.kind in ("person", "body", "title", "place") else heading.parts
    spans: list[Span] = []
    for part in parts:
        if _NAMES_A_TIME.search(part):
            name, dates = split_label(part)
            spans += () if heading.kind != "time" and _is_model(part, name) else dates
        elif heading.kind == "time":
            spans += interpreter.dates(part, places)
    return Coverage(tuple(spans), tuple(places))


def _is_model(part: str, name: str) -> bool:
    """Whether a number is part of a thing's name, as in "Univac 1100 (Computer)" and "Windows 2000"."""
    return bool(name and _NUMBERED.fullmatch(part)) and not (EVENT.search(part) or _DATING.search(part))


def _places(heading: Heading, interpreter: Interpreter) -> list[PlaceRef]:
    parts = heading.parts
    first = (
        0 if heading.kind == "place" else next((n for n in range(1, len(parts)) if _is_place(parts[n : n + 1])), None)
    )
    if first is None:
        return []
    last = first + 1
    while last < len(parts) and _is_place(parts[first : last + 1]):
        last += 1
    return [interpreter.heading_place(parts[first:last])]


def _is_place(chain: Sequence[str]) -> bool:
    """Whether the last part is a known place inside the others, or is qualified by one."""
    name = chain[-1]
    if name.casefold() in _NEVER_PLACES or not name[:1].isupper() or any(char.isdigit() for char in name):
        return False
    place = bundled().heading(chain)
    return place.id is not None and (place.exact or (len(chain) == 1 and "(" in name))
