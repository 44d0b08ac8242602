"""A MARC record for an item that came in another format."""

from collections.abc import Iterator

from chronotope.collections.collection import Collection
from chronotope.formats.marc.fields import DataField, MarcRecord, compose
from chronotope.formats.marc.subjects import PLACE_MARKS
from chronotope.places.shapes import part_boxes
from chronotope.record import Heading, Record
from chronotope.time.dates import outer, read_dates
from chronotope.time.span import Span
from chronotope.time.wording import edtf

_TYPES = {
    "serial": "as", "map": "em", "manuscript": "tm", "image": "km", "score": "cm", "sound": "im", "video": "gm",
    "software": "mm", "object": "rm", "mixed": "pc",
}  # fmt: skip
_NAME_TAGS = {"person": ("00", "1 "), "body": ("10", "2 "), "event": ("11", "2 ")}
_SUBJECT_TAGS = {
    "topic": ("650", " 4"), "place": ("651", " 4"), "person": ("600", "14"), "body": ("610", "24"),
    "event": ("611", "24"), "title": ("630", "04"), "time": ("648", " 4"), "genre": ("655", " 4"),
}  # fmt: skip
_NUMBER_TAGS = {"lccn": "010", "isbn": "020", "issn": "022"}


def record_of(item: Record | Collection) -> MarcRecord:
    kind = "pc" if isinstance(item, Collection) else _TYPES.get(item.type, "am")
    controls = [("001", item.source_id or item.id), ("008", _fixed_field(item))]
    return compose(f"00000n{kind} a22000003u 4500", controls, sorted(_data_fields(item), key=lambda field: field[0]))


def _fixed_field(item: Record | Collection) -> str:
    # A record's other dates are in its imprint. One range over them all would fill the gaps between them.
    span = outer(item.created if isinstance(item, Collection) else item.created[:1])
    first, last = (span.start_year, span.end_year) if span else (None, None)
    if first is None or not 0 < first <= (last or first) <= 9999:
        dates = f"b{'':8}" if first is not None and first <= 0 else "nuuuuuuuu"
    elif first == last:
        dates = f"s{first:04}    "
    else:
        dates = f"{'i' if isinstance(item, Collection) else 'm'}{first:04}{last or 9999:04}"
    language = next((code for code in item.languages if len(code) == 3), "und")
    return f"{'':6}{dates}xx {'|' * 17}{language} d"


def _data_fields(item: Record | Collection) -> Iterator[DataField]:
    for each in item.identifiers:
        if each.scheme in _NUMBER_TAGS:
            yield _NUMBER_TAGS[each.scheme], "  ", [("a", each.value)]
        elif each.scheme == "oclc":
            yield "035", "  ", [("a", f"(OCoLC){each.value}")]
        else:
            yield "024", "7 ", [("a", each.value), ("2", each.scheme)]
    yield "041", "  ", [("a", code) for code in item.languages if len(code) == 3]
    has_main_entry = bool(item.names) and item.names[0].kind in _NAME_TAGS
    for number, name in enumerate(item.names):
        ending, indicators = _NAME_TAGS.get(name.kind, ("20", "  "))
        tag = f"{'1' if has_main_entry and number == 0 else '7'}{ending}"
        yield tag, indicators, [("a", name.text), ("j" if name.kind == "event" else "e", name.role)]
    yield (
        "245",
        f"{has_main_entry:d}{item.nonfiling if item.nonfiling < 10 else 0}",
        [("a", item.title or "[Untitled]")],
    )
    yield from (("246", "3 ", [("a", title)]) for title in item.other_titles)
    dates = ("c", ", ".join(map(_wording, item.created)))
    origins = [("a", place.label) for place in item.origins]
    if isinstance(item, Record):
        yield "250", "  ", [("a", item.edition)]
        yield "264", " 1", [*origins, ("b", item.publisher), dates]
        yield "300", "  ", [("a", item.physical)]
    else:
        yield "264", " 0", [*origins, dates]
        if item.linear_feet is not None:
            yield "300", "  ", [("a", f"{item.linear_feet:g}"), ("f", "linear feet")]
        yield "520", "2 ", [("a", item.scope)]
        yield "545", "  ", [("a", item.biography)]
        yield "852", "  ", [("a", item.repository)]
    yield from (("500", "  ", [("a", note)]) for note in item.notes)
    yield "520", "  ", [("a", item.abstract)]
    yield "540", "  ", [("a", item.rights)]
    placed = {Heading((place.label,), "place") for place in item.places}
    yield from (_subject(heading) for heading in item.subjects if heading not in placed)
    said = {part for heading in item.subjects for part in heading.parts[heading.kind != "time" :]}
    yield from (("648", " 4", [("a", text)]) for text in map(_wording, item.about) if text not in said)
    for place in item.places:
        # A label such as "Erie" may have been understood from the rest of the record.
        yield "651", " 4", [("a", place.label), ("0", PLACE_MARKS[place.exact] + place.id if place.id else "")]
    for box in (box for shape in item.shapes for box in part_boxes(shape)):
        edges = zip("defg", (box.west, box.east, box.north, box.south), strict=True)
        yield "034", "0 ", [("a", "a"), *((code, f"{degrees:+011.6f}") for code, degrees in edges)]
    yield from (("856", "4 ", [("u", link)]) for link in item.links)


def _wording(span: Span) -> str:
    """The source's words, unless they would be read another way here, as a date with its day first would."""
    again = outer(read_dates(span.label))
    is_plain = again is not None and (again.first_day, again.last_day) == (span.first_day, span.last_day)
    return span.label if is_plain or not (span.start or span.stop) else edtf(span)


def _subject(heading: Heading) -> DataField:
    tag, indicators = _SUBJECT_TAGS[heading.kind]
    codes = ["a", *("y" if any(map(str.isdigit, part)) else "x" for part in heading.parts[1:])]
    return tag, indicators, list(zip(codes, heading.parts, strict=False))
