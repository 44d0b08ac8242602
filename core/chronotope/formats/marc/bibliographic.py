"""From a bibliographic MARC record to a `Record`."""

import html
import re
import unicodedata
from functools import lru_cache
from typing import Literal

from chronotope.formats.marc import imprint
from chronotope.formats.marc.charsets import resolve_references
from chronotope.formats.marc.fields import MarcRecord, first_value, subfields, values, with_indicators
from chronotope.formats.marc.imprint import Fields
from chronotope.formats.marc.punctuation import phrase, trimmed
from chronotope.formats.marc.subjects import HIERARCHIES, MAIN_TERMS, Subject, read_subject
from chronotope.formats.reader import ForeignError, Interpreter
from chronotope.formats.standard_numbers import standard_number
from chronotope.places.place import PlaceRef, distinct_places
from chronotope.places.shapes import from_034
from chronotope.record import Identifier, Name, Record
from chronotope.time.coded import read_045
from chronotope.time.span import Span

_TYPES = {
    "a": "book", "t": "manuscript", "c": "score", "d": "score", "e": "map", "f": "map", "g": "video", "i": "sound",
    "j": "sound", "k": "image", "m": "software", "o": "mixed", "p": "mixed", "r": "object",
}  # fmt: skip
_NOT_BIBLIOGRAPHIC = {**dict.fromkeys("uvxy", "holdings"), "w": "classification", "z": "authority"}
_TITLE = "abfgknps"
_OTHER_TITLES = {
    "130": "adklmnoprs", "210": "ab", "222": "ab", "240": "adklmnoprs", "242": "abnp", "243": "a", "246": "abnp",
    "247": "abnp", "440": "anp", "490": "a", "730": "adklmnoprs", "740": "anp", "830": "anp",
}  # fmt: skip
_NAMES: dict[str, tuple[Literal["person", "body", "event", "unknown"], str, str]] = {
    "00": ("person", "abcdq", "e"), "10": ("body", "abcdn", "e"), "11": ("event", "acdenq", "j"),
    "20": ("unknown", "a", "e"),
}  # fmt: skip
_NAME_TAGS = ("100", "110", "111", "700", "710", "711", "720")
_NUMBERS = {
    "010": ("lccn", "a"),
    "020": ("isbn", "az"),
    "022": ("issn", "aly"),
    "074": ("gpo", "a"),
    "086": ("sudoc", "a"),
}
_OTHER_NUMBERS = {"0": "isrc", "1": "upc", "2": "ismn", "3": "ean", "4": "sici"}
_SUBJECT_TAGS = frozenset((*MAIN_TERMS, *HIERARCHIES))
_RIGHTS = ("506", "540")
_MAY_BE_PRIVATE = ("541", "542", "561", "583")
_NOTE_TAGS = frozenset(map(str, range(500, 600))) - {"520", *_RIGHTS}
_NOT_WORDS = re.compile(r"\x1f[0-9uw][^\x1f]*")
_CODES = re.compile(r"\x1f.?")
_ESCAPED = re.compile(r"&(?:amp|lt|gt|quot|apos);")
_STRAY_ACCENTS = re.compile("(\x1f.)[\u0300-\u036f]+")
_NONSORTING = re.compile("[\x88\x89\x98\x9c]")


def describe(record: MarcRecord, interpreter: Interpreter) -> Record:
    fields, originals = _by_tag(record)
    if (kind := _NOT_BIBLIOGRAPHIC.get(record.leader[6])) and "245" not in fields:
        raise ForeignError(f"it is a MARC {kind} record, which describes no item")
    fixed = fields.get("008", [""])[0]
    imprints = imprint.statements(fields)
    titles = fields.get("245") or originals.get("245") or [""]
    title = phrase(titles[0], _TITLE)
    subjects = _subjects(fields, interpreter)
    about = [span for subject in subjects for span in subject.spans]
    for field in fields.get("045", ()):
        about += read_045(field[:1], subfields(field))
    created = imprint.creation_dates(fixed, imprints, fields, interpreter)
    places = [place for subject in subjects for place in subject.places]
    for field in fields.get("043", ()):
        places += interpreter.remember(_areas, field)
    other_titles = _other_titles(fields, titles[1:] + originals.get("245", []))
    return Record(
        source_id=fields.get("001", [""])[0].strip(),
        title=title or next(iter(other_titles), ""),
        nonfiling=_nonfiling(titles[0], title),
        other_titles=other_titles,
        names=tuple(
            dict.fromkeys([name for tag in _NAME_TAGS for f in fields.get(tag, ()) if (name := _name(tag, f))])
        ),
        subjects=tuple(dict.fromkeys([heading for subject in subjects for heading in subject.headings])),
        identifiers=_identifiers(fields),
        about=_distinct_spans(about),
        created=_distinct_spans(created or [span for subject in subjects for span in subject.made]),
        places=distinct_places(places),
        origins=imprint.origins(fixed, imprints, interpreter) + _added_origins(fields, interpreter),
        shapes=tuple(dict.fromkeys(filter(None, [interpreter.remember(_shape, f) for f in fields.get("034", ())]))),
        abstract=" ".join([_words(field) for field in fields.get("520", ())]),
        notes=_notes(fields, titles[0]),
        languages=_languages(fixed[35:38], *fields.get("041", ())),
        links=tuple([link.strip() for field in fields.get("856", ()) for link in values(field, "u")]),
        rights=" ".join([_words(field) for tag in _RIGHTS for field in fields.get(tag, ())]),
        publisher=next(filter(None, [phrase(field, "b") for field in imprints]), ""),
        edition=phrase(fields["250"][0], "ab") if "250" in fields else "",
        type="serial" if record.leader[6:8] in ("as", "ai", "ab") else _TYPES.get(record.leader[6], ""),
        physical=phrase(fields["300"][0], "abcef") if "300" in fields else "",
    )


def _by_tag(record: MarcRecord) -> tuple[Fields, Fields]:
    """The fields as text to show. An 880 follows the fields of the tag that it stands for, and is also given apart."""
    fields: Fields = {}
    for tag, text in record:
        if not text.isascii() or "&" in text:
            text = _cleaned(text)
        if tag in fields:
            fields[tag].append(text)
        else:
            fields[tag] = [text]
    originals: Fields = {}
    for text in fields.get("880", ()):
        tag = first_value(text, "6").strip()[:3]
        if "100" <= tag < "880":
            (originals if tag == "245" else fields).setdefault(tag, []).append(with_indicators(text))
    return fields, originals


def _cleaned(text: str) -> str:
    if "&" in text:
        text = _ESCAPED.sub(lambda found: html.unescape(found[0]), resolve_references(text))
    text = _NONSORTING.sub("", text)
    # A stray accent at the start of a subfield would join its code.
    return unicodedata.normalize("NFC", _STRAY_ACCENTS.sub(lambda found: found[1], text))


def _nonfiling(field: str, title: str) -> int:
    """MARC counts a diacritic as a character of its own, and catalogers miscount: stop at the article's end."""
    count = int(field[1]) if field[1:2].isdecimal() else 0
    while count and count < len(title) and title[count - 1].isalpha() and title[count - 1].isascii():
        count -= 1
    return count if count < len(title) else 0


def _other_titles(fields: Fields, titles: list[str]) -> tuple[str, ...]:
    found = [phrase(field, _TITLE) for field in titles]
    for tag in sorted(_OTHER_TITLES.keys() & fields.keys()):
        found += [phrase(field, _OTHER_TITLES[tag]) for field in fields[tag]]
    for tag in ("700", "710", "711"):
        if tag in fields:
            found += [phrase(field, "tp") for field in fields[tag] if "\x1ft" in field]
    return tuple(dict.fromkeys(filter(None, found)))


@lru_cache(maxsize=16384)
def _name(tag: str, field: str) -> Name | None:
    kind, codes, role = _NAMES[tag[1:]]
    text = phrase(field.partition("\x1ft")[0], codes)
    return Name(text, kind, trimmed(first_value(field, role) or first_value(field, "4"))) if text else None


def _subjects(fields: Fields, interpreter: Interpreter) -> list[Subject]:
    tags = sorted(fields.keys() & _SUBJECT_TAGS)
    return [interpreter.remember(read_subject, tag + field) for tag in tags for field in fields[tag]]


def _added_origins(fields: Fields, interpreter: Interpreter) -> tuple[PlaceRef, ...]:
    """A 752 is both: a newspaper or a broadside is made in a place and tells of it."""
    found = [place for field in fields.get("752", ()) for place in interpreter.remember(_hierarchy, field)]
    found += [interpreter.heading_place([name]) for field in fields.get("751", ()) if (name := phrase(field, "a"))]
    return tuple(found)


def _hierarchy(interpreter: Interpreter, field: str) -> tuple[PlaceRef, ...]:
    levels = [trimmed(text) for text in values(field, "abcdfgh")]
    return (interpreter.gazetteer.heading(levels),) if levels else ()


def _areas(interpreter: Interpreter, field: str) -> tuple[PlaceRef, ...]:
    places: tuple[PlaceRef, ...] = ()
    for code in values(field, "a"):
        found = interpreter.gazetteer.area_codes(code)
        interpreter.count("place", code.strip(), bool(found))
        places += found
    return places


def _shape(interpreter: Interpreter, field: str) -> str | None:
    edges = dict(subfields(field))
    # $z names another planet or a moon.
    if not any(code in edges for code in "defg") or edges.get("z", "Earth").strip(" .") != "Earth":
        return None
    shape = from_034(edges.get("d"), edges.get("e"), edges.get("f"), edges.get("g"))
    for warning in shape.warnings:
        interpreter.warn(warning)
    return shape.wkt


def _identifiers(fields: Fields) -> tuple[Identifier, ...]:
    found = []
    for tag, (scheme, codes) in _NUMBERS.items():
        for field in fields.get(tag, ()):
            found += [standard_number(scheme, text) for text in values(field, codes)]
    for field in fields.get("024", ()):
        scheme = _OTHER_NUMBERS.get(field[:1]) or phrase(field, "2").lower() or "other"
        found += [standard_number(scheme, text) for text in values(field, "a")]
    for field in fields.get("035", ()):
        found += [standard_number("oclc", text) for text in values(field, "a") if text[:7].lower() == "(ocolc)"]
    return tuple(dict.fromkeys(filter(None, found)))


def _notes(fields: Fields, title: str) -> tuple[str, ...]:
    notes = [phrase(title, "c")]
    for tag in sorted(fields.keys() & _NOTE_TAGS):
        notes += [_words(field) for field in fields[tag] if field[:1] != "0" or tag not in _MAY_BE_PRIVATE]
    return tuple(filter(None, notes))


def _words(field: str) -> str:
    if field.count("\x1f") == 1:
        return field[4:].strip()
    return _CODES.sub(" ", _NOT_WORDS.sub("", field[2:])).strip()


@lru_cache(maxsize=4096)
def _languages(coded: str, *fields: str) -> tuple[str, ...]:
    """Older 041s run several codes together."""
    runs = [coded, *(text for field in fields for text in values(field, "ad"))]
    codes = [code for run in runs for code in re.findall("[a-z]{3}", run.lower())]
    return tuple(dict.fromkeys(code for code in codes if code not in ("und", "zxx")))


def _distinct_spans(spans: list[Span]) -> tuple[Span, ...]:
    if len(spans) < 2:
        return tuple(spans)
    return tuple({(span.first_day, span.last_day): span for span in reversed(spans)}.values())[::-1]
