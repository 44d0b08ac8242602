"""Reading the title, dates and extent of a finding aid's `did`, in EAD 2002 and EAD3."""

import re
from collections.abc import Iterator

from msgspec import Struct
from msgspec.structs import replace

from chronotope.collections.extent import Extent, Portion, Statement, read_extent
from chronotope.collections.quantities import read_quantities
from chronotope.formats.ead.tree import text_of
from chronotope.formats.reader import Interpreter
from chronotope.formats.xmltree import Element
from chronotope.time.dates import read_dates
from chronotope.time.span import Span

_BULK = re.compile(r"[(\[]?\b(?:bulk|predominant(?:ly)?|mostly)\b(?: dates?)?:?", re.IGNORECASE)
_BULK_AFTER = re.compile(r"([^,;()]+)[(\[]bulk[)\]]", re.IGNORECASE)
_DATE_LABELS = re.compile(r"\b(?:inclusive|bulk|dates?|and|undated|n\.d|circa|ca)\b|\W", re.IGNORECASE)
_NO_YEAR = re.compile(r"(?<![\d-])0+(?:-\d\d){0,2}\s*/|/\s*0+(?:-\d\d){0,2}\s*$")
_NOT_EXTENT = ("dimensions", "physfacet", "genreform", "descriptivenote")


class Dates(Struct, frozen=True):
    inclusive: tuple[Span, ...] = ()
    bulk: tuple[Span, ...] = ()


def read_title(unittitle: Element) -> str:
    """The title without the dates that end it. A date inside its wording stays."""
    whole, dateless = text_of(unittitle), text_of(unittitle, ("unitdate",))
    if (first_date := text_of(unittitle.find("unitdate"))) and (at := whole.find(first_date)) > 0:
        after_dates = dateless[len(whole[:at].rstrip(" ([")) :]
        if not _DATE_LABELS.sub("", after_dates):
            whole = whole[:at].rstrip(" ([")
    return whole.rstrip(" ,;:")


def read_unit_dates(did: Element, interpreter: Interpreter | None, *, day_first: bool) -> Dates:
    """With an interpreter, period names are read too, and text that is no date is reported."""
    inclusive: list[Span] = []
    bulk: list[Span] = []
    # Where EAD3 gives both forms, they say the same thing.
    for element in (*did.iter("unitdate"), *did.iter("unitdatestructured")):
        if element.tag == "unitdate":
            dates = _unit_date(element, interpreter, day_first)
        else:
            dates = Dates(tuple(_structured_spans(element, day_first)))
        if "bulk" in f"{element.get('type')} {element.get('unitdatetype')}".lower():
            dates = Dates((), dates.inclusive + dates.bulk)
        for known, spans in ((inclusive, dates.inclusive), (bulk, dates.bulk)):
            days = {(span.first_day, span.last_day) for span in known}
            known += [span for span in spans if (span.first_day, span.last_day) not in days]
    return Dates(tuple(inclusive), tuple(bulk))


def _unit_date(element: Element, interpreter: Interpreter | None, day_first: bool) -> Dates:
    text = text_of(element)
    wording, bulk_wording = _part_bulk(text)
    bulk = read_dates(bulk_wording, day_first=day_first)
    normal = element.get("normal", "").strip()
    if element.get("startYear") and not normal:
        normal = f"{element.get('startYear')}/{element.get('endYear') or element.get('startYear')}"
    written = read_dates(wording, day_first=day_first)
    coded = () if _NO_YEAR.search(normal) else read_dates(normal)
    if bulk and not written and _years(coded) == _years(bulk):
        return Dates((), bulk)
    # The wording shows gaps that one coded range hides, and the true end where the code has a placeholder.
    has_gaps = len(written) > len(coded) and _years(written) == _years(coded)
    if coded and not has_gaps and not (written and any(span.stop is None for span in coded)):
        vague = "circa" in element.get("certainty", "").lower() or element.get("certainty") == "approximate"
        approximate = vague or any(span.approximate for span in written)
        label = wording if len(coded) == 1 else ""
        return Dates(tuple(replace(span, label=label or span.label, approximate=approximate) for span in coded), bulk)
    if not written and wording and interpreter:
        written = interpreter.dates(wording)
    return Dates(written, bulk)


def _part_bulk(text: str) -> tuple[str, str]:
    """The inclusive and the bulk dates of "1933-1978 (bulk 1942-1944)"."""
    if (found := _BULK_AFTER.search(text[:500])) and any(char.isdigit() for char in found[1]):
        return text.replace(found[0], "").strip(" ,;"), found[1]
    inclusive, *bulk = _BULK.split(text, maxsplit=1)
    return inclusive.strip(" ,;"), "".join(bulk).strip(" )]")


def _years(spans: tuple[Span, ...]) -> tuple[int | None, int | None]:
    if not spans:
        return None, None
    return min(spans, key=lambda span: span.first_day).start_year, max(spans, key=lambda span: span.last_day).end_year


def _structured_spans(element: Element, day_first: bool) -> Iterator[Span]:
    for date in element.iter("datesingle", "daterange"):
        if date.tag == "datesingle":
            if single := _structured_end(date, day_first):
                yield single
            continue
        ends = [_structured_end(date.find(name), day_first) for name in ("fromdate", "todate")]
        first, last = ends
        if first and last and first.first_day > last.last_day:
            first, last = last, first
        if first or last:
            label = "-".join(each.label if each else "" for each in ends)
            approximate = any(each.approximate for each in ends if each)
            yield Span(label, first.start if first else None, last.stop if last else None, approximate)


def _structured_end(element: Element | None, day_first: bool) -> Span | None:
    if element is None:
        return None
    text = text_of(element)
    written = read_dates(text, day_first=day_first)
    spans = read_dates(element.get("standarddate", "")) or written
    earliest, latest = (read_dates(element.get(name, "")) or spans for name in ("notbefore", "notafter"))
    if not (earliest or latest):
        return None
    approximate = any(span.approximate for span in written)
    start, stop = (earliest or latest)[0], (latest or earliest)[-1]
    return Span(text or start.label, start.start, stop.stop, approximate)


def read_unit_extent(did: Element) -> Extent:
    return read_extent(_statements(did))


def _statements(did: Element) -> Iterator[Statement]:
    for element in did.iterchildren("physdesc", "physdescstructured", "physdescset"):
        if element.tag == "physdescstructured":
            yield Statement(_structured_extent(element), _portion(element))
        elif element.tag == "physdescset":
            yield from _set_statements(element)
        elif portion := _portion(element):
            # The extents of one portion restate each other, as its size and its containers.
            first, *others = _extents(element) or [""]
            yield Statement(first, portion, tuple(others))
        else:
            yield from map(Statement, _extents(element))


def _set_statements(group: Element) -> Iterator[Statement]:
    members = group.findall("physdescstructured")
    has_parts = all(_portion(each) == "part" for each in members)
    if not _portion(group) and group.get("parallel") != "true":
        yield from (Statement(_structured_extent(each), _portion(each)) for each in members)
    elif members:
        first, *others = map(_structured_extent, members)
        if has_parts and _portion(group) == "whole":
            yield Statement(", ".join([first, *others]), "whole")
        else:
            yield Statement(first, _portion(group) or _portion(members[0]), tuple(others))


def _portion(element: Element) -> Portion:
    """EAD3 has an attribute for it; ArchivesSpace writes it into `altrender` in EAD 2002."""
    marks = (
        f"{element.get('coverage', '')} {element.get('altrender', '')} {element.get('localtype', '')}".lower().split()
    )
    return "whole" if "whole" in marks else "part" if "part" in marks else ""


def _structured_extent(element: Element) -> str:
    return f"{text_of(element.find('quantity'))} {text_of(element.find('unittype'))}"


def _extents(physdesc: Element) -> list[str]:
    texts = []
    for extent in physdesc.iterchildren("extent"):
        text = text_of(extent)
        if not any(char.isalpha() for char in text.replace("ca.", "")):
            text = f"{text} {_unit_of(extent)}".strip() if text else ""
        texts.append(text)
    if any(texts) and (text := text_of(physdesc, _NOT_EXTENT)):
        loose = text_of(physdesc, ("extent", *_NOT_EXTENT))
        if not any(read_quantities(each) for each in texts):
            return [text]  # <extent>3</extent> linear feet
        texts += [loose] if read_quantities(loose) else []
    return [text for text in texts if text] or [text_of(physdesc, _NOT_EXTENT[:2])]


def _unit_of(extent: Element) -> str:
    """The unit of a bare number. Attributes such as `type="digitised"` name none."""
    if unit := extent.get("unit", "").strip():
        return unit
    names = (extent.get(name, "") for name in ("type", "label"))
    return next((name for name in names if any(each.unit != "items" for each in read_quantities(f"1 {name}"))), "")
