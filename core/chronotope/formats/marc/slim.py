"""MARCXML. What is written is valid against MARC21slim.xsd, however damaged the record."""

import operator
import re
import string
from functools import lru_cache
from typing import TYPE_CHECKING

from chronotope.formats.marc.fields import (
    DELIMITER,
    UNKNOWN_TAG,
    MarcRecord,
    assemble,
    data_field,
    is_control,
    with_indicators,
)
from chronotope.formats.reader import Warn
from chronotope.text import xml_safe

if TYPE_CHECKING:
    from chronotope.formats.xmltree import Element

FORMAT = "marcxml"
NAMESPACE = "http://www.loc.gov/MARC21/slim"

_PARTS = ("{*}leader", "{*}controlfield", "{*}datafield")
_CONTROL_TAG = re.compile(r"00[1-9A-Za-z]")
_DATA_TAG = re.compile(r"(?!00)(?:[0-9A-Z]{3}|[0-9a-z]{3})")
_INDICATORS = string.digits + string.ascii_lowercase
_NOT_IN_LEADER = re.compile("[^0-9A-Za-z]")
_FORBIDDEN_BYTES = bytes(set(range(0x20)) - set(b"\t\n\r\x1e\x1f"))

_CODE_ESCAPES = {'"': "&quot;", "&": "&amp;", "<": "&lt;", ">": "&gt;"}
_CODES = string.digits + string.ascii_letters + "!\"#$%&'()*+,-./:;<=>?{}_^`~[]\\"
_SUBFIELD_STARTS = {ord(code): f'<subfield code="{_CODE_ESCAPES.get(code, code)}">'.encode() for code in _CODES}
_UNKNOWN_CODE = _SUBFIELD_STARTS[ord("?")]
_ESCAPED_CODE = re.compile(rb"\x1f[&<>\x80-\xff]")
_ODD_CODE = re.compile(r"\x1f[^\x1e\x1f!-%'-;=?-~]")
_STRUCTURE = re.compile(rb"\x1f(\x1e[^\x1e\x1f]{5}\x1f[^\x1e\x1f]|[^\x1e\x1f])")
"""A field up to its first code, or a later subfield's code. Both follow a delimiter, which makes the search quick."""
_FIELD_END = b"</subfield></datafield>"
_MOST_MARKUP = 20_000


def claims(element: "Element") -> bool:
    return str(element.tag).endswith("record") and next(element.iterchildren(*_PARTS), None) is not None


def read(data: bytes, warn: Warn) -> MarcRecord:
    from chronotope.formats.xmltree import from_bytes

    leader, tagged = "", []
    for part in from_bytes(data).iterchildren(*_PARTS):
        if len(part) and str(part.tag).endswith("datafield"):
            pairs = [(each.get("code", ""), _text(each)) for each in part]
            tagged.append(
                (part.get("tag", ""), data_field(f"{part.get('ind1', ''):1.1}{part.get('ind2', ''):1.1}", pairs))
            )
        elif str(part.tag).endswith("leader") or part.get("tag") in ("LDR", "000"):
            leader = leader or _text(part).strip("\r\n\t")
        else:
            tagged.append((part.get("tag", ""), _text(part)))
    return assemble(leader.strip() if len(leader) > 24 else leader, tagged, warn)


def _text(element: "Element") -> str:
    return "".join(element.itertext()) if len(element) else element.text or ""


def write(record: MarcRecord) -> bytes:
    body = "\x1e".join(record.fields)
    return write_fields(record.leader, [tag.encode() for tag in record.tags], body.encode())


def write_fields(leader: str, tags: list[bytes], body: bytes) -> bytes:
    """A record from its fields as ISO 2709 has them in UTF-8. SRU calls this for every hit, so it stays in bytes."""
    body = body.translate(None, _FORBIDDEN_BYTES)
    if (b"\xef" in body and b"\xef\xbf" in body) or _ESCAPED_CODE.search(body):
        body = _without_oddities(body.decode()).encode()
    body = body.replace(b"&", b"&amp;").replace(b"<", b"&lt;").replace(b">", b"&gt;")
    fields = body.split(b"\x1e")
    controls = [_record_start(leader)]
    for tag, field in zip(tags, fields, strict=True):
        if not (start := _control_start(tag)):
            break
        controls += start, field.replace(b"\x1f", b" "), b"</controlfield>"
    first = len(controls) // 3
    tags, fields = tags[first:], fields[first:]
    if written := _regular_fields(tags, fields):
        return b"".join([*controls, written, b"</record>"])
    others = []
    for tag, field in zip(tags, fields, strict=True):
        if start := _control_start(tag):
            controls += start, field.replace(b"\x1f", b" "), b"</controlfield>"
        else:
            others.append(_regular_fields([tag], [field]) or _odd_field(tag, field))
    return b"".join([*controls, *others, b"</record>"])


class _Markup(dict[bytes, bytes]):
    """What replaces each match of `_STRUCTURE`. An end of field in it marks the record as irregular."""

    def __missing__(self, found: bytes) -> bytes:
        markup = _SUBFIELD_STARTS.get(found[-1], _UNKNOWN_CODE)
        if len(found) == 1:
            markup = b"</subfield>" + markup
        else:
            markup = _FIELD_END + (_field_start(found[1:6]) or b"\x1e") + markup
        if len(self) < _MOST_MARKUP:
            self[found] = markup
        return markup


_MARKUP = _Markup()


def _regular_fields(tags: list[bytes], fields: list[bytes]) -> bytes:
    """Data fields that each have two indicators and no empty subfield; else nothing. No loop here runs in Python."""
    parts = _STRUCTURE.split(b"\x1f\x1e" + b"\x1f\x1e".join(map(operator.add, tags, fields)))
    parts[1::2] = map(_MARKUP.__getitem__, parts[1::2])
    written = b"".join(parts)
    return b"" if b"\x1e" in written or b"\x1f" in written else written[len(_FIELD_END) :] + _FIELD_END


def _without_oddities(body: str) -> str:
    """Drop U+FFFE and U+FFFF, and replace the codes that are not one plain byte."""
    parts = re.split("([\x1e\x1f])", body)
    return _ODD_CODE.sub(f"{DELIMITER}?", "".join(part if part in "\x1e\x1f" else xml_safe(part) for part in parts))


def _odd_field(tag: bytes, field: bytes) -> bytes:
    """A field with the wrong indicators or tag for its kind. It is escaped already."""
    text = field.decode()
    head = text.partition(DELIMITER)[0]
    text = f"  {DELIMITER}a{text}" if "&" in head else with_indicators(text)
    indicators, *subfields = text.split(DELIMITER)
    written = [_SUBFIELD_STARTS.get(ord(each[0]), _UNKNOWN_CODE) + each[1:].encode() for each in subfields if each]
    tag = UNKNOWN_TAG.encode() if tag.startswith(b"00") else tag
    start = _field_start(tag + indicators.encode("ascii", "replace"))
    return start + b"</subfield>".join([*written, b"</datafield>"]) if written else b""


def _record_start(leader: str) -> bytes:
    digits = "".join([part if part.isascii() and part.isdigit() else "00000" for part in (leader[:5], leader[12:17])])
    codes = _leader_codes(leader[5:9] + leader[17:20])
    return (
        f'<record xmlns="{NAMESPACE}"><leader>{digits[:5]}{codes[:4]}a22{digits[5:]}{codes[4:]}4500</leader>'.encode()
    )


@lru_cache(maxsize=1024)
def _leader_codes(codes: str) -> str:
    codes = _NOT_IN_LEADER.sub(" ", codes)
    return f"{codes[0]}{codes[1].strip() or 'a'}{codes[2:]}"


@lru_cache(maxsize=4096)
def _field_start(tag_and_indicators: bytes) -> bytes:
    """Empty for the tag of a control field."""
    text = tag_and_indicators.decode("latin-1")
    if is_control(text):
        return b""
    tag = next((each for each in (text[:3], text[:3].upper()) if _DATA_TAG.fullmatch(each)), UNKNOWN_TAG)
    first, second = (each.lower() if each.lower() in _INDICATORS else " " for each in text[3:])
    return f'<datafield tag="{tag}" ind1="{first}" ind2="{second}">'.encode()


@lru_cache(maxsize=256)
def _control_start(tag: bytes) -> bytes:
    return b'<controlfield tag="%s">' % tag if _CONTROL_TAG.fullmatch(tag.decode("latin-1")) else b""
