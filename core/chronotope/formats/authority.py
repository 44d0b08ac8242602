"""MARC 21 authority records as periods, by the rules that build the bundled directory.

The MARC readers hand each authority record to a `Gathering`. One period is often spread over several records, so
nothing is loaded until the file ends; each period's original is then all of its records, as MARC-in-JSON.
"""

import hashlib
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import Any

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from chronotope.errors import InputError
from chronotope.formats.reader import Chunk, Damage, Interpreter, Parsed
from chronotope.item import Original
from chronotope.periods.bundle import bundled_periods
from chronotope.periods.headings import Mention, NotAPeriodError, read_heading, read_name
from chronotope.periods.merging import Witness, group, period_of
from chronotope.periods.period import Period, PeriodName, Relation, RelationKind, SourceHeading
from chronotope.periods.siting import site
from chronotope.periods.types import classify
from chronotope.places.gazetteer import bundled
from chronotope.text import fold
from chronotope.time.dates import outer, read_dates
from chronotope.time.span import Span

FORMAT = "marc-authority"

Subfields = Sequence[tuple[str, str]]
Field = tuple[str, str | Subfields]

_PERIOD_TAGS = frozenset({"147", "148", "150", "151", "180", "182"})
_OTHER_HEADINGS = {
    "100": "a person", "110": "a corporate body", "111": "a meeting", "130": "a title", "155": "a genre",
    "162": "a medium of performance", "181": "a geographic subdivision", "185": "a form subdivision",
}  # fmt: skip
_DELETED = frozenset("dsxo")
_TRACINGS: dict[str, RelationKind] = {"g": "part_of", "h": "has_part", "a": "predecessor", "b": "successor"}
_MOST_PARTS = 10
_DATE_ENDS = "0123456789-."
_CITATIONS = frozenset({"670"})
_NOTES = frozenset({"678", "680"})
_EDITORIAL_NOTES = frozenset({"667", "688"})


class AuthorityRecord(Struct, frozen=True):
    leader: str
    fields: Sequence[Field]

    def control(self, tag: str) -> str:
        return next((value for each, value in self.fields if each == tag and isinstance(value, str)), "")

    def data(self, prefix: str) -> Iterator[tuple[str, Subfields]]:
        """The data fields whose tags start so."""
        for tag, value in self.fields:
            if tag.startswith(prefix) and not isinstance(value, str):
                yield tag, value

    def first(self, tag: str, codes: str) -> str:
        return next((text for _, field in self.data(tag) for code, text in field if code in codes), "").strip()

    @property
    def lccn(self) -> str:
        return self.first("010", "a").replace(" ", "").partition("/")[0]


class Gathering:
    """Collects one file's authority records, and merges those that speak of one period."""

    def __init__(self) -> None:
        self._records: dict[str, tuple[Witness, AuthorityRecord, str]] = {}

    def add(self, leader: str, fields: Iterable[Field], position: str) -> Damage | None:
        """Keep a record, or say why it is skipped. Of two with one control number, the later wins."""
        record = AuthorityRecord(leader, list(fields))
        try:
            witness = _witness(record)
        except InputError as error:
            return Damage(position, str(error))
        earlier = self._records.get(witness.heading.id)
        self._records[witness.heading.id] = witness, record, position
        return Damage(earlier[2], f"{position} has the same control number") if earlier else None

    def chunks(self) -> Iterator[Chunk | Damage]:
        """A chunk for each period and each deletion, and the reason for each record that is part of none."""
        live = []
        for witness, record, position in self._records.values():
            if record.leader[5:6] in _DELETED:
                yield Chunk(_original([record]), position, identifier=witness.heading.id, deleted=True)
            else:
                live.append(witness)
        groups, unplaced = group(live, bundled())
        for witness in unplaced:
            yield Damage(self._records[witness.heading.id][2], str(NotAPeriodError("it has no place")))
        for witnesses in groups:
            _, records, positions = zip(*(self._records[each.heading.id] for each in witnesses), strict=True)
            yield Chunk(_original(records), positions[0])


def parse(original: Original, interpreter: Interpreter) -> Parsed:
    records = _records(original)
    witnesses = [_witness(record) for record in records]
    period = period_of(witnesses, FORMAT)
    for place in period.places:
        if place.id is None:
            # So that it is counted in the load report, and is sought among the places that the store has gained.
            found = interpreter.heading_place([place.label])
            period = replace(period, places=tuple(found if each is place else each for each in period.places))
    names = {fold(name): name for record in records for name in _other_names(record)}
    known = {fold(period.label), *(fold(name.text) for name in period.names)}
    lccn = records[0].lccn
    return Parsed(
        replace(
            period,
            id=interpreter.id_of(period.source_id),
            names=(*period.names, *(PeriodName(name) for key, name in names.items() if key not in known)),
            relations=tuple(dict.fromkeys(link for record in records for link in _relations(record))),
            citations=_texts(records, _CITATIONS),
            notes=(*_texts(records, _NOTES), *_see_also(records)),
            editorial_notes=(*period.editorial_notes, *_texts(records, _EDITORIAL_NOTES)),
            uri=f"http://id.loc.gov/authorities/subjects/{lccn}" if re.fullmatch(r"sh\d+", lccn) else "",
            entered_by=records[0].first("040", "a"),
        )
    )


def _original(records: Sequence[AuthorityRecord]) -> Original:
    def written(value: str | Subfields) -> object:
        return value if isinstance(value, str) else {"subfields": [{code: text} for code, text in value]}

    data = [
        {"leader": each.leader, "fields": [{tag: written(value)} for tag, value in each.fields]} for each in records
    ]
    return Original(FORMAT, msgspec.json.encode(data))


def _records(original: Original) -> list[AuthorityRecord]:
    def read(value: Any) -> str | Subfields:
        return value if isinstance(value, str) else [pair for each in value["subfields"] for pair in each.items()]

    return [
        AuthorityRecord(
            each["leader"], [(tag, read(value)) for field in each["fields"] for tag, value in field.items()]
        )
        for each in msgspec.json.decode(original.data)
    ]


def _witness(record: AuthorityRecord) -> Witness:
    tag, field = next(record.data("1"), ("", ()))
    if not _parts(field):
        raise InputError("the authority record has no heading (1XX)")
    if tag not in _PERIOD_TAGS:
        raise NotAPeriodError(_OTHER_HEADINGS.get(tag, f"a {tag} heading"))
    text = "--".join(_parts(field))
    mention = _mention(record, tag, field)
    chain = [value for code, value in field if code == "z" or (code, tag) == ("a", "151")]
    if mention.main and mention.subdivided:
        raise NotAPeriodError("a topic within one")
    identifier = record.lccn or record.control("001").replace(" ", "") or hashlib.sha256(text.encode()).hexdigest()[:16]
    return Witness(SourceHeading(text, identifier), mention, site(mention, bundled(), chain or _traced_place(record)))


def _mention(record: AuthorityRecord, tag: str, field: Subfields) -> Mention:
    parts = _parts(field)
    if tag == "147":
        return _named_event(field)
    if tag == "180":
        parts = ["", *parts]
    try:
        mention = read_heading(["", *parts] if tag in ("148", "182") else parts)
    except NotAPeriodError:
        if undated := _undated(record, tag, field):
            return undated
        raise
    if tag == "151" and mention.main:
        raise NotAPeriodError("a place")
    return replace(mention, subject=()) if tag in ("148", "180", "182") else mention


def _named_event(field: Subfields) -> Mention:
    """FAST writes `$a Hastings, Battle of $c (England : $d 1066)`."""
    name, where, dates = (", ".join(text.strip(" ():;,") for each, text in field if each == code) for code in "acd")
    return read_heading([", ".join(filter(None, (name, where, dates)))])


def _undated(record: AuthorityRecord, tag: str, field: Subfields) -> Mention | None:
    """A name alone, whose dates are in the 046 or, for a geologic one, in the directory."""
    names = [text.strip(" .") for code, text in field if code == "y" or (code == "a" and tag in ("148", "150"))]
    if not names or any(map(str.isdigit, names[-1])) or not names[-1]:
        return None
    name = names[-1]
    if unit := _geologic().get(fold(name)):
        return Mention(unit.label, unit.span, unit.types[0].term) if unit.span else None
    start, stop = (outer(read_dates(record.first("046", code))) for code in "st")
    if (start or stop) and (tag != "150" or len(names) > 1 or classify(name) != "event"):
        label = "/".join(record.first("046", code) for code in "st")
        span = Span(label, start.start if start else None, stop.stop if stop else None)
        return Mention(name, span, classify(name)) if span.first_day <= span.last_day else None
    return None


def _traced_place(record: AuthorityRecord) -> list[str]:
    """For a heading with no place, that of its associated place or of a tracing such as `Sieges--Germany`."""
    if place := record.first("370", "cef"):
        return [place]
    chains = {
        tuple(text for code, text in field if code == "z" or (code, tag) == ("a", "551"))
        for tag, field in record.data("55")
    } - {()}
    return list(chains.pop()) if len(chains) == 1 else []


def _parts(field: Subfields) -> list[str]:
    return [text.strip() for code, text in field if code in "avxyz" and text.strip()]


def _other_names(record: AuthorityRecord) -> Iterator[str]:
    """The names in the see-from tracings: their chronological subdivision, or else their one part."""
    for tag, field in record.data("4"):
        parts = _parts(field)
        chronological = [text for code, text in field if code == "y"]
        if chronological or (len(parts) == 1 and tag in ("447", "448", "450")):
            yield from filter(None, [read_name((chronological or parts)[-1])])


def _relations(record: AuthorityRecord) -> Iterator[Relation]:
    """Links to the bundled periods that have the record's own heading, or one that it traces."""
    for tag, field in (*record.data("1"), *record.data("5")):
        parts = _parts(field)
        # The record's own heading may go on past its period, as in `--Civil War, 1861-1865--Campaigns`.
        ends = range(min(len(parts), _MOST_PARTS), 0, -1) if tag[0] == "1" else [len(parts)]
        stems = (fold(" ".join(parts[:end])) for end in ends if end == len(parts) or parts[end - 1][-1] in _DATE_ENDS)
        if target := next(filter(None, map(_by_heading().get, stems)), None):
            control = next((text[:1] for code, text in field if code == "w"), "")
            yield Relation("same_as" if tag[0] == "1" else _TRACINGS.get(control, "related"), target)


def _see_also(records: Sequence[AuthorityRecord]) -> list[str]:
    traced = ("--".join(_parts(field)) for record in records for _, field in record.data("5"))
    return [f"See also: {heading}" for heading in dict.fromkeys(traced) if heading]


def _texts(records: Sequence[AuthorityRecord], tags: frozenset[str]) -> tuple[str, ...]:
    fields = (field for record in records for tag, field in record.data("6") if tag in tags)
    texts = (" ".join(text.strip() for code, text in field if code.isalpha()) for field in fields)
    return tuple(filter(None, dict.fromkeys(texts)))


@cache
def _by_heading() -> dict[str, str]:
    return {fold(heading.text): period.id for period in bundled_periods() for heading in period.headings}


@cache
def _geologic() -> dict[str, Period]:
    units = [period for period in bundled_periods() if period.source == "geologic"]
    return {fold(name): unit for unit in units for name in (unit.label, *(each.text for each in unit.names))}
