"""Types, languages and identifiers in free text, brought to the forms that MARC records give."""

import re

from chronotope.formats.standard_numbers import standard_number
from chronotope.record import Identifier
from chronotope.text import fold

_TYPE_WORDS = {
    "book": "book, books, ebook, monograph",
    "serial": "serial, journal, periodical, newspaper, journal periodical",
    "map": "map, maps, cartographic",
    "manuscript": "manuscript, manuscripts",
    "image": "image, images, stillimage, still image, photograph, photographs, visual material",
    "score": "score, musical score, notated music",
    "sound": "sound, audio, sound recording, sound recording musical, sound recording nonmusical",
    "video": "video, movingimage, moving image",
    "software": "software, software multimedia",
    "object": "object, physicalobject, physical object, three dimensional object",
    "mixed": "mixed material, collection",
    "text": "text",
    "dataset": "dataset, datasets",
}
_TYPES = {word: kind for kind, words in _TYPE_WORDS.items() for word in words.split(", ")}

# MARC's code first, then the other codes and names.
_LANGUAGE_WORDS = (
    "ara ar arabic, arm hy hye armenian, ben bn bengali, bul bg bulgarian, cat ca catalan, chi zh zho chinese, "
    "cze cs ces czech, dan da danish, dut nl nld dutch nederlands, eng en english, est et estonian, fin fi finnish, "
    "fre fr fra french francais, ger de deu german deutsch, gle ga irish, gre el ell greek, heb he hebrew, "
    "hin hi hindi, hrv hr croatian, hun hu hungarian, ice is isl icelandic, ind id indonesian, "
    "ita it italian italiano, jpn ja japanese, kor ko korean, lat la latin, lav lv latvian, lit lt lithuanian, "
    "nor no norwegian, per fa fas persian, pol pl polish, por pt portuguese, rum ro ron romanian, rus ru russian, "
    "san sa sanskrit, slo sk slk slovak, slv sl slovenian, spa es spanish espanol, srp sr serbian, swa sw swahili, "
    "swe sv swedish, tha th thai, tib bo bod tibetan, tur tr turkish, ukr uk ukrainian, urd ur urdu, "
    "vie vi vietnamese, wel cy cym welsh, yid yi yiddish"
)
_LANGUAGES = {word: words[:3] for words in _LANGUAGE_WORDS.split(", ") for word in words.split()}
_LANGUAGE_TAG = re.compile(r"([A-Za-z]{2,3})[-_]\w{2,4}")

_SCHEME_MARKS = {
    "isbn": r"(?:urn:)?isbn\b|97[89][\d-]{10,14}$",
    "issn": r"(?:urn:)?issn\b",
    "lccn": r"info:lccn/|lccn:? ",
    "oclc": r"(?=\(ocolc\))|oclc:? ?",
    "doi": r"doi:|info:doi/|https?://(?:dx\.)?doi\.org/|(?=10\.\d{4,9}/)",
}
_SCHEME = re.compile("|".join(f"(?P<{name}>{mark})" for name, mark in _SCHEME_MARKS.items()), re.IGNORECASE)
_LINK = re.compile(r"(?:https?|ftp)://\S+", re.IGNORECASE)


def resource_type(text: str) -> str | None:
    """The word for a DCMI, MODS or everyday type, also when it is given as a URI."""
    return _TYPES.get(fold(text.rpartition("/")[2] if is_link(text) else text))


def language_code(text: str) -> str:
    """MARC's code for a common language, or else the source's word."""
    text = text.rpartition("/")[2] if is_link(text) else text
    tagged = _LANGUAGE_TAG.fullmatch(text)
    word = tagged[1] if tagged else text
    return _LANGUAGES.get(fold(word), word.lower() if len(word) <= 3 else word)


def is_link(text: str) -> bool:
    return _LINK.fullmatch(text) is not None


def identifier_of(text: str) -> Identifier | None:
    """A standard number if the text says that it is one, a local number otherwise, and None for a mere link."""
    if (marked := _SCHEME.match(text)) and marked.lastgroup:
        return standard_number(marked.lastgroup, text[marked.end() :] or text)
    return None if is_link(text) else Identifier("local", text)
