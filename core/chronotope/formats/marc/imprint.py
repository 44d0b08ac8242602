"""When and where an item was made: 008, 260 and 264, with 033, 046 and 388."""

import re

from msgspec.structs import replace

from chronotope.formats.marc.fields import first_value, subfields, values
from chronotope.formats.marc.punctuation import trimmed
from chronotope.formats.reader import Interpreter
from chronotope.places.place import PlaceRef
from chronotope.time.coded import read_008, read_033, read_046
from chronotope.time.span import Span

Fields = dict[str, list[str]]

_COPYRIGHT = "4"
_PREFERENCE = {"1": 0, "0": 1, _COPYRIGHT: 3}
_NO_PLACE = re.compile(r"s\. ?l|n\. ?p|not identified|unknown|د\. ?م", re.IGNORECASE)
_HIJRI_EPOCH, _LUNAR_YEAR = 621.6, 0.970224


def statements(fields: Fields) -> list[str]:
    """The 260s and 264s: publication first, then production, distribution and manufacture, then copyright."""
    later = fields.get("264", [])
    if len(later) > 1:
        later = sorted(later, key=lambda field: _PREFERENCE.get(field[1:2], 2))
    return fields.get("260", []) + later


def _first(imprints: list[str], code: str) -> str:
    for field in imprints:
        if text := first_value(field, code):
            return text
    return ""


def creation_dates(fixed: str, imprints: list[str], fields: Fields, interpreter: Interpreter) -> list[Span]:
    written = _first(imprints, "c")
    spans = list(interpreter.remember(_reconciled, f"{fixed[6:15]:9}{written}"))
    for field in fields.get("046", ()):
        spans += read_046(subfields(field))
    for field in fields.get("033", ()):
        spans += read_033(field[:1], values(field, "a"))
    for field in fields.get("388", ()):
        spans += [span for text in values(field, "a") for span in interpreter.dates(trimmed(text))]
    return spans


def _reconciled(interpreter: Interpreter, both: str) -> tuple[Span, ...]:
    """The dates of 008/06-14 and of the imprint, which follows them in `both`. They mostly say the same thing."""
    reading = read_008(both[:9])
    for warning in reading.warnings:
        interpreter.warn(warning)
    written = interpreter.dates(trimmed(both[9:])) if both[9:].strip() else ()
    coded = [span for span in reading.created if not any(_is_hijri_for(span, each) for each in written)]
    written = tuple(span for span in written if not any(_is_hijri_for(span, each) for each in coded))
    # For a single date the imprint has the source's wording, its doubts and perhaps the day.
    spans = [_refined(span, written) for span in coded]
    return (*spans, *(span for span in written if not any(span.overlaps(each) for each in spans)))


def _refined(coded: Span, written: tuple[Span, ...]) -> Span:
    for span in written:
        same = (span.first_day, span.last_day) == (coded.first_day, coded.last_day)
        if same:
            return replace(span, approximate=span.approximate or coded.approximate)
        if coded.start == coded.stop and coded.first_day <= span.first_day and span.last_day <= coded.last_day:
            return span
        # `s1850` beside `1850-1855` or `[185-?]`: the code could hold only the first year.
        if coded.start == coded.stop and span.start and span.stop and span.first_day == coded.first_day:
            return span
    return coded


def _is_hijri_for(span: Span, other: Span) -> bool:
    """Whether a year that was read as Gregorian is the other's year in the lunar or the solar Hijri calendar."""
    year, gregorian = span.start_year, other.start_year
    if year is None or gregorian is None or not 0 < year < 1500:
        return False
    return min(abs(_HIJRI_EPOCH + year * length - gregorian) for length in (_LUNAR_YEAR, 1)) < 3


def origins(fixed: str, imprints: list[str], interpreter: Interpreter) -> tuple[PlaceRef, ...]:
    town = _first(imprints, "a")
    return interpreter.remember(_origins, f"{fixed[15:18]:3}{town}")


def _origins(interpreter: Interpreter, both: str) -> tuple[PlaceRef, ...]:
    """The country of 008/15-17, and the town of the imprint. The code decides among towns of one name."""
    gazetteer = interpreter.gazetteer
    country = gazetteer.country_code(both[:3])
    label = trimmed(re.sub(r"[\[\]?]", "", both[3:]))
    if not label or _NO_PLACE.search(label):
        return (country,) if country else ()
    if country is None or country.id is None:
        plain = gazetteer.plainly(label)
        return (PlaceRef(label, plain.id if plain else None),)
    named = gazetteer.find(label.partition(",")[0], 5)
    town = next((place for place in named if country.id in gazetteer.lineage(place.id)), None)
    return (PlaceRef(label, town.id),) if town else (country, PlaceRef(label))
