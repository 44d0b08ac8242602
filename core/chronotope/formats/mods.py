"""Reading MODS 3."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import Literal

from msgspec.structs import replace

from chronotope.formats.as_loaded import public_tree
from chronotope.formats.audience import is_internal
from chronotope.formats.describing import describe
from chronotope.formats.reader import Interpreter, Parsed
from chronotope.formats.standard_numbers import standard_number
from chronotope.formats.statements import MAX_VALUES, Statements
from chronotope.formats.terms import identifier_of
from chronotope.formats.xmltree import Element, local_name
from chronotope.item import Original
from chronotope.record import Heading, HeadingKind, Name

_PLAIN = {
    "typeOfResource": "type", "genre": "genre", "abstract": "description", "tableOfContents": "note", "note": "note",
    "accessCondition": "rights",
}  # fmt: skip
_NESTED = {
    "language": {"languageTerm": "language"},
    "physicalDescription": {"form": "format", "extent": "format", "note": "note"},
    "location": {"url": "link", "physicalLocation": "note"},
    "recordInfo": {"recordIdentifier": "id"},
}
_DATES = {"dateCreated": "date", "dateIssued": "date", "copyrightDate": "other_date", "dateOther": "other_date"}
_NAME_KINDS: dict[str, Literal["person", "body", "event"]] = {
    "personal": "person", "family": "person", "corporate": "body", "conference": "event",
}  # fmt: skip
_NAME_ORDER = ("family", "given", "", "termsOfAddress", "date")
_SUBJECT_KINDS: dict[str, HeadingKind] = {
    "topic": "topic", "occupation": "topic", "geographic": "place", "temporal": "time", "genre": "genre",
    "titleInfo": "title", "name": "person",
}  # fmt: skip
_SCHEMES = ("isbn", "issn", "lccn", "oclc", "doi")
_OF_A_GROUP = re.compile(r"collection|series|parent|project|grant|box|folder", re.IGNORECASE)
"""Identifiers of these types are shared by many records, so none is a record's own."""
_QUALIFIED = {"approximate": "ca. {}", "questionable": "{}?", "inferred": "[{}]"}
_OF_THE_COPY = re.compile(r"digiti[sz]|capture|ingest|deposit", re.IGNORECASE)
_GAZETTEERS = re.compile(r"https?://[\w.]*(?:geonames|wikidata|dbpedia)\.org/\S+")
_HREF = "{http://www.w3.org/1999/xlink}href"


def claims(element: Element) -> bool:
    return local_name(element) == "mods"


def parse(original: Original, interpreter: Interpreter) -> Parsed:
    root = public_tree(original)
    said = Statements()
    numbers = []
    for element in root:
        name = local_name(element)
        if name in _PLAIN:
            said.add(_PLAIN[name], _text(element) or element.get(_HREF, ""))
        elif name in _NESTED:
            for child in element:
                if field := _NESTED[name].get(local_name(child)):
                    said.add(field, _text(child))
        elif name == "titleInfo":
            _add_title(element, said)
        elif name == "name" and (agent := _name(element)).text:
            said.names.append(agent)
        elif name == "originInfo":
            _add_origin(element, said)
        elif name == "subject" and len(said.headings) < MAX_VALUES:
            _add_subject(element, said, interpreter)
        elif name == "identifier" and element.get("invalid") != "yes":
            if (scheme := element.get("type", "").lower()) in _SCHEMES:
                numbers.append(standard_number(scheme, _text(element)))
            elif _OF_A_GROUP.search(f"{scheme} {element.get('displayLabel', '')}"):
                numbers.append(identifier_of(_text(element)) if _text(element) else None)
            else:
                said.add("identifier", _text(element))
        elif name == "relatedItem":
            _add_related(element, said)
    record = describe(said, interpreter)
    if not record.title and record.other_titles:
        record = replace(record, title=record.other_titles[0], other_titles=record.other_titles[1:])
    if root.find("{*}typeOfResource[@manuscript='yes']") is not None and record.type == "text":
        record = replace(record, type="manuscript")
    identifiers = tuple(dict.fromkeys([*filter(None, numbers), *record.identifiers]))
    return Parsed(replace(record, identifiers=identifiers), deleted=is_internal(root))


def _text(element: Element | None) -> str:
    return "" if element is None else " ".join("".join(element.itertext()).split())


def _title(info: Element) -> str:
    article = _text(info.find("{*}nonSort"))
    gap = "" if article.endswith(("'", "’", "-")) else " "
    main = (article + gap + _text(info.find("{*}title"))).strip()
    whole = ": ".join(filter(None, (main, _text(info.find("{*}subTitle")))))
    return ". ".join(filter(None, (whole, *map(_text, info.iterchildren("{*}partNumber", "{*}partName")))))


def _add_title(info: Element, said: Statements) -> None:
    title = _title(info)
    if info.get("type") or said.first("title"):
        said.add("alternative", title)
    else:
        said.add("title", title)
        article = _text(info.find("{*}nonSort"))
        said.nonfiling = len(title) - len(title[len(article) :].lstrip())


def _name(element: Element) -> Name:
    parts = [(part.get("type", ""), _text(part)) for part in element.iterfind("{*}namePart")]
    kind = _NAME_KINDS.get(element.get("type", ""))
    ordered = [text for wanted in _NAME_ORDER for given, text in parts if given == wanted and text]
    text = (". " if kind == "body" else ", ").join(each.rstrip(",") for each in ordered).replace("..", ".")
    role = element.find("{*}role/{*}roleTerm[@type='text']")
    return Name(
        text or _text(element.find("{*}displayForm")),
        kind or "unknown",
        (_text(role) or _text(element.find("{*}role/{*}roleTerm"))).lower().rstrip("."),
    )


def _add_origin(info: Element, said: Statements) -> None:
    if _OF_THE_COPY.search(info.get("eventType", "") + info.get("displayLabel", "")):
        return
    for term in info.iterfind("{*}place/{*}placeTerm"):
        if term.get("authority") == "marccountry" and len(_text(term)) <= 3:
            said.add("origin_code", _text(term))
        elif term.get("type") != "code":
            said.add("origin", _text(term))
    for name in ("publisher", "edition"):
        for element in info.iterfind(f"{{*}}{name}"):
            said.add(name, _text(element))
    for part in info.iterfind("{*}agent/{*}namePart"):
        said.add("publisher", _text(part))
    for name, field in _DATES.items():
        for text in _dates([each for each in info.iterfind(f"{{*}}{name}") if not _is_of_the_copy(each)]):
            said.add(field, text)


def _is_of_the_copy(date: Element) -> bool:
    return bool(_OF_THE_COPY.search(date.get("type", "")))


def _dates(elements: list[Element]) -> Iterator[str]:
    """Each date's text, with a start and the end that follows it as one range."""
    start = ""
    for element in filter(_text, elements):
        text, point = _date(element), element.get("point")
        if start and point != "end":
            yield start
        if point == "end" and start:
            is_open = _text(element) in ("9999", "uuuu")
            yield f"{start}-" if is_open else start if text == start else f"{start} to {text}"
        elif point != "start":
            yield text
        start = text if point == "start" else ""
    if start:
        yield start


def _date(element: Element) -> str:
    text = _text(element)
    plain = text.replace("-", "").isdecimal() and text[0] != "-"
    return _QUALIFIED.get(element.get("qualifier", ""), "{}").format(text) if plain else text


def _add_subject(subject: Element, said: Statements, interpreter: Interpreter) -> None:
    terms = [each for each in subject if local_name(each) in _SUBJECT_KINDS and _text(each)]
    if len(terms) == 1 and local_name(terms[0]) == "topic":
        said.add("subject", _text(terms[0]))  # A whole heading is often put in one topic.
    elif terms and not all(local_name(each) == "temporal" for each in terms):
        kind = _SUBJECT_KINDS[local_name(terms[0])]
        kind = _NAME_KINDS.get(terms[0].get("type", ""), kind) if kind == "person" else kind
        if parts := tuple(filter(None, map(_term, terms))):
            said.headings.append(Heading(parts, kind))
    for text in _dates(subject.findall("{*}temporal")):
        said.add("temporal", text)
    for is_place, run in groupby(subject, key=lambda each: local_name(each) == "geographic"):
        if is_place:
            _add_place(list(run), subject, said)
    for hierarchy in subject.iterfind("{*}hierarchicalGeographic"):
        _add_place(list(hierarchy), hierarchy, said)
    for code in subject.iterfind("{*}geographicCode"):
        said.add("spatial", _coded_place(_text(code), code.get("authority", "").lower(), interpreter))
    for coordinates in subject.iterfind("{*}cartographics/{*}coordinates"):
        said.add("coordinates", _text(coordinates))
    for scale in subject.iterfind("{*}cartographics/{*}scale"):
        said.add("note", _text(scale))


def _coded_place(code: str, authority: str, interpreter: Interpreter) -> str:
    if authority == "iso3166" and (found := interpreter.gazetteer.coded("iso", code.upper())):
        return found[0].name
    if authority == "marccountry" and (country := interpreter.gazetteer.country_code(code)):
        return country.label
    if code.isdecimal() and authority == "geonames":
        return f"https://sws.geonames.org/{code}/"
    return code


def _term(element: Element) -> str:
    name = local_name(element)
    return _name(element).text if name == "name" else _title(element) if name == "titleInfo" else _text(element)


def _add_place(levels: list[Element], parent: Element, said: Statements) -> None:
    label = "--".join(filter(None, map(_text, levels)))
    uri = (levels[-1].get("valueURI") if levels else "") or parent.get("valueURI", "")
    known = _GAZETTEERS.fullmatch(uri)
    said.add("spatial", label or (uri if known else ""))
    if label and known:
        said.uris[label] = uri


def _add_related(item: Element, said: Statements) -> None:
    """A series is searched as a title. The original's date, or the issue's, stands in for a missing one."""
    relation = item.get("type", "")
    for info in item.iterfind("{*}titleInfo"):
        said.add("alternative" if relation in ("series", "constituent") else "note", _title(info))
    dates = item.findall("{*}part/{*}date") if relation == "host" else []
    if relation == "original":
        dates = [each for each in item.iterfind("{*}originInfo/*") if _DATES.get(local_name(each)) == "date"]
    for text in _dates(dates):
        said.add("other_date", text)
