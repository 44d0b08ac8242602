"""The text form of MARC that MarcEdit and MARCMaker write (.mrk)."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from typing import BinaryIO

from chronotope.errors import InputError
from chronotope.formats.decoding import head_text, text_lines
from chronotope.formats.limits import MAX_MARC_BYTES, megabytes
from chronotope.formats.marc.fields import DELIMITER, MarcRecord, assemble, is_control
from chronotope.formats.reader import Chunk, Damage, Warn
from chronotope.item import Original

FORMAT = "mrk"

_LEADER_TAGS = ("LDR", "000")
_LEADER_LINES = tuple(f"={tag}" for tag in _LEADER_TAGS)
_FIRST_LINE = re.compile(r"^=(?:LDR|00\d)[ \xa0]", re.MULTILINE)
_FIELD = re.compile(r"^=(\w{3})[ \xa0]{0,2}(.*(?:\n(?!=\w{3}).*)*)", re.MULTILINE)
_MNEMONIC = re.compile(r"\{(\w+|U\+[0-9A-Fa-f]{4})\}")
# As in MARC-8, a diacritic stands before its letter.
_MARKED = re.compile("\0((?:[\u0300-\u036f\ufe20-\ufe23]\0?)+)([^\x1f]?)")

_SIGNS = {
    "dollar": "$", "bsol": "\\", "lcub": "{", "rcub": "}", "amp": "&", "Lstrok": "Ł", "lstrok": "ł", "Ostrok": "Ø",
    "ostrok": "ø", "Dstrok": "Đ", "dstrok": "đ", "softsign": "ʹ", "hardsign": "ʺ", "flat": "♭", "sharp": "♯",
    "plusmn": "±", "Ohorn": "Ơ", "ohorn": "ơ", "Uhorn": "Ư", "uhorn": "ư", "mlrhring": "ʼ", "mllhring": "ʻ",
    "alif": "ʼ", "ayn": "ʻ", "inodot": "ı", "scriptl": "ℓ", "phono": "℗", "deg": "°", "esc": "",
}  # fmt: skip
_DIACRITICS = {
    "hooka": 0x309, "grave": 0x300, "acute": 0x301, "circ": 0x302, "tilde": 0x303, "macr": 0x304, "breve": 0x306,
    "dot": 0x307, "uml": 0x308, "diaer": 0x308, "caron": 0x30C, "ring": 0x30A, "llig": 0xFE20, "rlig": 0xFE21,
    "rcommaa": 0x315, "dblac": 0x30B, "candra": 0x310, "cedil": 0x327, "ogon": 0x328, "dotb": 0x323,
    "dbldotb": 0x324, "ringb": 0x325, "dblunder": 0x333, "under": 0x332, "commab": 0x326, "rcedil": 0x31C,
    "breveb": 0x32E, "ldbltil": 0xFE22, "rdbltil": 0xFE23, "commaa": 0x313,
}  # fmt: skip


def sniff(head: bytes, name: str) -> bool:
    text = head_text(head)[:2000].replace("\r", "\n")
    return not text.startswith(("<", "{")) and _FIRST_LINE.search(text) is not None


def split(stream: BinaryIO, options: Mapping[str, str]) -> Iterator[Chunk | Damage]:
    chosen = dict(options)
    for number, (first_line, lines) in enumerate(_records(stream), 1):
        position = f"record {number} (line {first_line})"
        if lines is None:
            yield Damage(position, f"it is larger than the limit of {megabytes(MAX_MARC_BYTES)}")
        elif not lines[0].startswith("="):
            yield Damage(position, f"it is text with no tag: {lines[0][:40]!r}", foreign=True)
        else:
            yield Chunk(Original(FORMAT, "\n".join(lines).encode(), chosen), position)


def _records(stream: BinaryIO) -> Iterator[tuple[int, list[str] | None]]:
    """A record starts at its leader or, if it has none, at an 001 after an empty line. None is one too large."""
    lines: list[str] = []
    first_line = size = 0
    after_gap = False
    for number, line in enumerate(text_lines(stream), 1):
        line = line.rstrip("\r\n").lstrip("\ufeff")
        if not line.strip():
            after_gap = True
            continue
        if lines and (line.startswith(_LEADER_LINES) or (after_gap and len(lines) > 1 and line.startswith("=001"))):
            yield first_line, lines if size <= MAX_MARC_BYTES else None
            lines, size = [], 0
        first_line, size, after_gap = first_line if size else number, size + len(line), False
        if size <= MAX_MARC_BYTES or not lines:
            lines.append(line)
    if lines:
        yield first_line, lines if size <= MAX_MARC_BYTES else None


def read(data: bytes, warn: Warn) -> MarcRecord:
    leader, tagged = "", []
    for tag, text in _FIELD.findall(data.decode().replace(DELIMITER, "$")):
        text = text.replace("\n", " ")
        if tag in _LEADER_TAGS:
            leader = text.replace("\\", " ")
            continue
        if is_control(tag):
            text = text.replace("\\", " ")
        else:
            text = (text[:2].replace("\\", " ") + text[2:]).replace("$", DELIMITER)
        tagged.append((tag, _spelled_out(text) if "{" in text else text))
    if not leader and not tagged:
        raise InputError("it has no line of the form =245  10$aTitle")
    return assemble(leader, tagged, warn)


def _spelled_out(text: str) -> str:
    text = _MNEMONIC.sub(_character, text)
    if "\0" not in text:
        return text
    text = _MARKED.sub(lambda found: found[2] + found[1].replace("\0", ""), text)
    return DELIMITER.join(part[:1] + unicodedata.normalize("NFC", part[1:]) for part in text.split(DELIMITER))


def _character(found: re.Match[str]) -> str:
    """A diacritic is marked with a zero, to be moved behind its letter."""
    from html.entities import html5

    name = found[1]
    if name in _DIACRITICS:
        return f"\0{chr(_DIACRITICS[name])}"
    if name.startswith("U+"):
        letter = chr(int(name[2:], 16))
        return found[0] if unicodedata.category(letter) in ("Cc", "Cs") else letter
    return _SIGNS.get(name, html5.get(f"{name};", found[0]))
