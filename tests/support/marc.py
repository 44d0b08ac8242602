"""MARC records for tests, written by pymarc so that the reader is not checked against its own writer."""

import pymarc

from chronotope.formats import registry
from chronotope.interpreting.interpreter import WARNING, Additions, StoreInterpreter
from chronotope.item import Original


def marc(number, title="A title", *lines, status="n", kind="am", dates="s1999    ", country="enk"):
    """A pymarc record. Each line reads as in a .mrk file: `650 _0$aDrama`, with `_` for a blank indicator."""
    record = pymarc.Record(leader=f"00000{status}{kind} a2200000 a 4500", force_utf8=True)
    if number:
        record.add_field(pymarc.Field("001", data=number))
    record.add_field(pymarc.Field("008", data=f"990101{dates}{country:3}{'':17}eng d"))
    for line in ([f"245 00$a{title}"] if title else []) + list(lines):
        parts = [pymarc.Subfield(part[0], part[1:]) for part in line[7:].split("$")]
        record.add_field(pymarc.Field(line[:3], pymarc.Indicators(*line[4:6].replace("_", " ")), parts))
    return record


def iso(*records):
    return b"".join(record.as_marc() for record in records)


def with_raw_title(title, coding=b" "):
    """A well-formed record whose title is these very bytes, with this leader/09."""
    data = iso(marc("1", "@" * len(title))).replace(b"@" * len(title), title)
    return data[:9] + coding + data[10:]


def parse(data, format_name="marc"):
    """What the parser makes of an original, and its warnings."""
    interpreter = StoreInterpreter(Additions(), day_first=False)
    parsed = registry.parser(format_name).parse(Original(format_name, data), interpreter)
    return parsed, [text for kind, text in interpreter.remarks if kind == WARNING]
