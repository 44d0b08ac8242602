"""The character sets of ISO 2709 files. Leader/09 is wrong too often to be believed, so the bytes decide."""

import re
import unicodedata
from functools import cache

from chronotope.formats.decoding import mostly_utf8, windows_1252
from chronotope.formats.reader import Warn

ESCAPE = b"\x1b"

_ASCII, _ANSEL, _EAST_ASIAN = 0x42, 0x45, 0x31
_DESIGNATION = re.compile(rb"\x1b(?:([bgps])|(\$?[(,)-]?)!?([!-~]))")
_REFERENCE = re.compile(r"&#x([0-9A-Fa-f]{2,5});")
_HIGH_BYTE = re.compile(rb"[\x80-\xff]")
# A MARC-8 diacritic before a letter that it goes with, or a sign that Windows-1252 text seldom holds.
_USUAL_MARC8 = re.compile(
    rb"[\xe0-\xfe]+[aeiouyAEIOUY\xa1-\xbd]|\xe2[cnszCNSZ]|\xe4[nN]|\xe6[gG]|\xe7[gnmzGNMZ]|\xe9[cdgnrstzCDGNRSTZ]"
    rb"|[\xf0\xf7][cgklnstCGKLNST]|[\xf2\xf3][dhlmnrstvzDHKLMNRSTVZ]|[\xeb\xfa].[\xe0-\xfe]+.|\xf6[a-zA-Z]\xf6."
    rb"|[\xa1-\xbd\xc0-\xc3\xc5\xc6\x88\x89\x8d\x8e]"
)
_ISO_5426 = re.compile(rb"[a-z][\xc1-\xc4\xc8\xd0][a-z]")
_ISO_5426_AS_MARC8 = bytes.maketrans(b"\xc1\xc2\xc3\xc4\xc5\xc8\xca\xcf\xd0", b"\xe1\xe2\xe3\xe4\xe5\xe8\xea\xe9\xf0")
_ENCODED_TWICE = re.compile("(?:[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2})+")


def decode_fields(fields: list[bytes], says_utf8: bool, warn: Warn) -> list[str]:
    data = b"\x1e".join(fields)
    if data.isascii() and ESCAPE not in data:
        return [field.decode() for field in fields]
    if mostly_utf8(data) and not data.isascii():
        if not says_utf8:
            warn("the leader says MARC-8, but the text is UTF-8")
        return [_from_utf8(field, warn) for field in fields]
    if ESCAPE not in data and len(_ISO_5426.findall(data)) * 2 > len(_HIGH_BYTE.findall(data)):
        warn("the text is in ISO 5426, whatever the leader says")
        return [from_marc8(field.translate(_ISO_5426_AS_MARC8), warn) for field in fields]
    if not _is_marc8(data):
        warn("the text is in Windows-1252, whatever the leader says")
        return [windows_1252(field) for field in fields]
    if says_utf8:
        warn("the leader says UTF-8, but the text is MARC-8")
    return [from_marc8(field, warn) for field in fields]


def _is_marc8(data: bytes) -> bool:
    rest, usual = _USUAL_MARC8.subn(b"", data)
    return ESCAPE in data or usual >= len(_HIGH_BYTE.findall(rest))


def _from_utf8(field: bytes, warn: Warn) -> str:
    try:
        text = field.decode()
    except UnicodeDecodeError:
        warn("a field is not valid UTF-8; it was read as best it could be")
        if mostly_utf8(field):
            return field.decode("utf-8", "replace")
        return from_marc8(field, warn) if _is_marc8(field) else windows_1252(field)
    if ESCAPE in field:
        return from_marc8(field, warn) if field.isascii() else text
    for _ in range(2):
        text, repairs = _ENCODED_TWICE.subn(lambda found: found[0].encode("latin-1").decode(errors="replace"), text)
        if repairs:
            warn("the text was encoded as UTF-8 twice; it was repaired")
    return text


def from_marc8(field: bytes, warn: Warn) -> str:
    """One field, composed (NFC). A byte with no meaning becomes U+FFFD, and is reported."""
    if field.isascii() and ESCAPE not in field:
        return resolve_references(field.decode())
    return "\x1f".join([_subfield(part, number > 0, warn) for number, part in enumerate(field.split(b"\x1f"))])


def _subfield(data: bytes, has_code: bool, warn: Warn) -> str:
    code, data = (data[:1].decode("latin-1"), data[1:]) if has_code else ("", data)
    tables, sets = _tables(), [_ASCII, _ANSEL]
    letters: list[str] = []
    marks: list[str] = []
    at = 0
    while at < len(data):
        byte = data[at]
        if byte == 0x1B and (found := _DESIGNATION.match(data, at)):
            final = (found[1] or found[3])[0]
            sets[(found[2] or b"").endswith((b")", b"-"))] = _ASCII if found[1] == b"s" else final
            at = found.end()
            continue
        charset = _ANSEL if 0x80 <= byte < 0xA0 else _ASCII if byte <= 0x20 else sets[byte > 0x7F]
        width = 3 if charset == _EAST_ASIAN else 1
        point = int.from_bytes(data[at : at + width])
        at += width
        table = tables.get(charset, {})
        # A set may be invoked as either half of the byte's range.
        known = table.get(point) or table.get(point ^ (0x808080 if width == 3 else 0x80))
        if known is None and byte > 0x20:
            warn("some bytes have no meaning in MARC-8; they were replaced by U+FFFD")
        letter, combines = known or (0xFFFD if byte > 0x20 else 0x20, 0)
        if combines:
            marks.append(chr(letter))
        else:
            letters += chr(letter), *marks
            marks.clear()
    return code + unicodedata.normalize("NFC", resolve_references("".join(letters + marks)))


def resolve_references(text: str) -> str:
    """MARC-8 writes a character that it lacks as `&#x20AC;`, and such text outlives conversion to UTF-8."""
    return _REFERENCE.sub(_referenced, text) if "&#" in text else text


def _referenced(found: re.Match[str]) -> str:
    code = int(found[1], 16)
    return found[0] if code < 0x20 or 0xD800 <= code <= 0xDFFF else chr(code)


@cache
def _tables() -> dict[int, dict[int, tuple[int, int]]]:
    """The Library of Congress's code tables. pymarc's own decoder hides bad bytes and prints, so it is not used."""
    from pymarc.marc8_mapping import CODESETS, ODD_MAP

    odd = {point: (letter, 0) for point, letter in ODD_MAP.items()}
    return {**CODESETS, _EAST_ASIAN: {**odd, **CODESETS[_EAST_ASIAN]}}
