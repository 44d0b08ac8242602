"""The MARC files that are loaded: real records, and larger catalogs made from them."""

import gzip
import random
import re
from collections.abc import Iterator
from itertools import count, islice
from pathlib import Path

from chronotope.errors import InputError
from chronotope.formats.marc import iso2709
from chronotope.formats.marc.fields import DELIMITER, MarcRecord
from chronotope.formats.marc.originals import read_original
from chronotope.formats.reader import Chunk
from servers.launch import LaunchError

_BIBLIOGRAPHIC = "acdefgijkmoprt"
_SYLLABLES = [consonant + vowel for consonant in "bdfgklmnprstvz" for vowel in "aeiou"]
_FIRST_SUBFIELD = re.compile(f"{DELIMITER}a")
_MOST_YEARS_EARLIER = 60

# Each blank is as long as what fills it, so that a copy needs no new directory.
_ID, _ISBN, _YEAR, _TITLE, _NAME, _TOPIC = "{id_____}", "{isbn_______}", "{yr}", "{title_}", "{name__}", "{topic_}"


def made_up_word(number: int) -> str:
    """Eight letters, different for each of 24 million numbers."""
    return "".join([_SYLLABLES[number // len(_SYLLABLES) ** power % len(_SYLLABLES)] for power in range(4)])


def read(path: Path) -> Iterator[MarcRecord]:
    """Those records of an ISO 2709 file that can be read."""
    with gzip.open(path) if path.suffix == ".gz" else path.open("rb") as stream:
        for piece in iso2709.split(stream, {}):  # type: ignore[arg-type]
            try:
                if isinstance(piece, Chunk):
                    yield read_original(piece.original)[0]
            except InputError:
                continue


def real_records(corpus: Path, most: int) -> list[bytes]:
    """A seeded sample of the corpus's live bibliographic records, one for each 001, in their order and in UTF-8."""
    distinct: dict[str, bytes] = {}
    for path in sorted((corpus / "marc").glob("*.mrc*")):
        for record in read(path):
            number = dict(record).get("001", "").strip()
            wanted = number and record.leader[5] != "d" and record.leader[6] in _BIBLIOGRAPHIC
            if wanted and (data := iso2709.write(record)):
                distinct.setdefault(number, data)
    if not distinct:
        raise LaunchError(f"{corpus / 'marc'} holds no .mrc or .mrc.gz file with bibliographic records")
    records = list(distinct.values())
    return [records[at] for at in sorted(random.Random(1).sample(range(len(records)), min(most, len(records))))]


def varied_copies(records: list[MarcRecord], size: int) -> Iterator[bytes]:
    """The records again and again, in a new order each time.

    Plain copies would be too kind: every cache would hit, and the index's dictionaries would stop growing. So each
    copy has its own 001, 035, ISBN, year of publication and word in the title. Its main name and first topical
    heading each gain a word out of `size / 4` and `size / 20`.
    """
    chance = random.Random(1)
    forms = [form for record in records if (form := _form(record))]
    shuffled = (form for _ in count() for form in chance.sample(forms, len(forms)))
    for number, (data, year) in enumerate(islice(shuffled, size)):
        fillings = {
            _ID: f"{number:09}",
            _ISBN: _isbn(number),
            _YEAR: f"{year - chance.randint(0, _MOST_YEARS_EARLIER):04}",
            _TITLE: made_up_word(number),
            _NAME: made_up_word(chance.randint(0, size // 4)).capitalize(),
            _TOPIC: made_up_word(chance.randint(0, size // 20)).capitalize(),
        }
        copy = data
        for blank, filling in fillings.items():
            copy = copy.replace(blank.encode(), filling.encode())
        yield copy


def _form(record: MarcRecord) -> tuple[bytes, int] | None:
    """The record with blanks to fill in, and its year."""
    dates = dict(record).get("008", "")[6:11]
    # Only a single date is moved, since the start of a run could pass its end.
    year = dates[1:] if re.fullmatch(r"s[12]\d{3}", dates) else ""
    fields = []
    for at, (tag, field) in enumerate(record):
        fields.append(_with_blank(tag, field, year) if record.tags.index(tag) == at else field)
    data = iso2709.write(MarcRecord(record.leader, record.tags, fields))
    return (data, int(year or 0)) if data else None


def _with_blank(tag: str, field: str, year: str) -> str:
    match tag:
        case "001":
            return _ID
        case "020":
            return f"  {DELIMITER}a{_ISBN}"
        case "035":
            return f"  {DELIMITER}a(OCoLC){_ID}"
        case "008" if year:
            return field[:7] + _YEAR + field[11:]
        case "260" | "264" if year:
            return field.replace(year, _YEAR)
        case "100":
            return _FIRST_SUBFIELD.sub(rf"\g<0>{_NAME} ", field, count=1)
        case "245":
            return re.sub(rf"{DELIMITER}a[^{DELIMITER}]*\w", rf"\g<0> {_TITLE}", field, count=1)
        case "650":
            return f"{field.rstrip('.')}{DELIMITER}x{_TOPIC}."
    return field


def _isbn(number: int) -> str:
    digits = f"978{number:09}"
    return f"{digits}{-(sum(map(int, digits[::2])) + 3 * sum(map(int, digits[1::2]))) % 10}"
