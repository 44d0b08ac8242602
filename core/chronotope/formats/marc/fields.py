"""A MARC record, whichever way it was written down."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache

from msgspec import Struct

from chronotope.errors import InputError
from chronotope.formats.reader import Warn

DELIMITER = "\x1f"
BLANK_LEADER = "00000nam a2200000   4500"
UNKNOWN_TAG = "999"
"""The local tag given to a field whose own is missing or cannot be written."""

Subfields = list[tuple[str, str]]
DataField = tuple[str, str, Subfields]
"""A tag, two indicators and subfields."""

_SEPARATORS = re.compile("[\x1d-\x1f]")
_NOT_IN_LEADER = re.compile("[^ -~]")


class MarcRecord(Struct, frozen=True):
    """Each field is kept as ISO 2709 has it: two indicators, then a delimiter and a code before each subfield.

    Most fields are never looked into, so cutting them up is left until then.
    """

    leader: str
    tags: list[str]
    fields: list[str]

    def __iter__(self) -> Iterator[tuple[str, str]]:
        return zip(self.tags, self.fields, strict=True)


def is_control(tag: str) -> bool:
    return tag.startswith("00")


def subfields(field: str) -> Subfields:
    return [(part[0], part[1:]) for part in field.split(DELIMITER)[1:] if part]


def values(field: str, codes: str) -> list[str]:
    """The subfields with any of these codes, in their order."""
    return _finder(codes)(field)


def first_value(field: str, code: str) -> str:
    return field.partition(DELIMITER + code)[2].partition(DELIMITER)[0]


@cache
def _finder(codes: str) -> Callable[[str], list[str]]:
    return re.compile(f"{DELIMITER}[{codes}]([^{DELIMITER}]+)").findall


def data_field(indicators: str, pairs: Iterable[tuple[str, str]]) -> str:
    parts = [indicators, *[(code[:1] or "?") + value for code, value in pairs]]
    field = DELIMITER.join(parts)
    if field.count(DELIMITER) >= len(parts) or "\x1d" in field or "\x1e" in field:
        return DELIMITER.join([_SEPARATORS.sub(" ", part) for part in parts])
    return field


def assemble(leader: str, tagged: Iterable[tuple[str, str]], warn: Warn) -> MarcRecord:
    """A record whose leader, tags and fields have the shape that MARC requires."""
    if len(leader) != len(BLANK_LEADER):
        warn("the leader is not 24 characters long; it was adjusted" if leader else "the record has no leader")
        leader = leader[:24] + BLANK_LEADER[len(leader) :]
    tags, fields = [], []
    for tag, field in tagged:
        if len(tag) != 3 or not (tag.isascii() and tag.isprintable()):
            given, tag = tag, tag.zfill(3) if tag.isascii() and tag.isdigit() and len(tag) < 3 else UNKNOWN_TAG
            warn(f"the tag {given[:10]!r} is not valid; the field was kept as {tag}")
        if "\x1d" in field or "\x1e" in field:
            field = field.replace("\x1d", " ").replace("\x1e", " ")
        if field[2:3] != DELIMITER and not is_control(tag):
            field = with_indicators(field)
        tags.append(tag)
        fields.append(field)
    if not tags:
        raise InputError("the record has no fields")
    return MarcRecord(_NOT_IN_LEADER.sub(" ", leader), tags, fields)


def compose(leader: str, controls: Iterable[tuple[str, str]], data: Iterable[DataField]) -> MarcRecord:
    """A record of our own making. Empty subfields are left out, and so is a field that has no others."""
    tagged = list(controls)
    for tag, indicators, pairs in data:
        if present := [(code, value) for code, value in pairs if value]:
            tagged.append((tag, data_field(indicators, present)))
    return assemble(leader, tagged, lambda _: None)


def with_indicators(field: str) -> str:
    """A data field that lacks indicators, has too many, or has text before its first subfield."""
    head, delimiter, rest = field.partition(DELIMITER)
    if delimiter and len(head) <= 3:
        return f"{head[-2:]:2}{delimiter}{rest}"
    if not head[:2].strip(" 0123456789"):
        return f"{head[:2]:2}{DELIMITER}a{head[2:]}{delimiter}{rest}"
    return f"  {DELIMITER}a{field}"
