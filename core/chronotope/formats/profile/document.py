"""Profiles in the form that a curator types: YAML, or JSON of the same shape."""

import re
from collections.abc import Iterator
from itertools import count
from typing import Any

from chronotope.collections.context import Context, ReadTime, read_context, write_context
from chronotope.collections.profile import ELEMENTS, MAX_DEPTH, MAX_VALUES, SUB_COLLECTION, Profile, Value
from chronotope.collections.reduction import MAX_SINGLE_VALUES
from chronotope.errors import InputError, LimitError
from chronotope.text import xml_safe

Document = dict[str, Any]

MAX_YAML_DEPTH = 100

_ALIASES = {
    **dict.fromkeys(("subcollection", "has_part", "part"), SUB_COLLECTION),
    **dict.fromkeys(("scope", "scope_purpose"), "purpose"),
    **dict.fromkeys(("creator", "collector_of_objects"), "collector"),
    **{"id": "identifier", "extent": "size", "supercollection": "super_collection", "description": "abstract"},
    **{f"date_{name}": name for name in ("issued", "available", "created", "modified")},
}
_LANGUAGE_TAG = re.compile(r"[A-Za-z]{2,8}(?:-[A-Za-z0-9]{1,8})*")
# Unquoted, a specifier's brackets and braces would be YAML's own.
_BARE_SPECIFIER = re.compile(r"^([ \t]*(?:- +)?context: +)(\[[^\n#]*\])(?=[ \t]*(?:#.*)?\r?$)", re.MULTILINE)


def parse_yaml(text: str) -> list[Any]:
    """A text's documents. Every scalar stays text, so that `1960`, `no` and `12:30` mean what they say."""
    import yaml

    text = _BARE_SPECIFIER.sub(lambda found: "{}'{}'".format(found[1], found[2].replace("'", "''")), text)
    loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
    try:
        _check_events(yaml.parse(text, loader))
        return [each for each in yaml.load_all(text, loader) if each]
    except yaml.MarkedYAMLError as error:
        line = f"line {error.problem_mark.line + 1}: " if error.problem_mark else ""
        raise InputError(f"{line}not valid YAML: {error.problem}") from None
    except yaml.YAMLError as error:
        raise InputError(f"not valid YAML: {str(error).splitlines()[0]}") from None


def _check_events(events: Iterator[Any]) -> None:
    """Refuse what would blow up, or silently lose a value: aliases, deep nesting and repeated keys."""
    import yaml

    # For each open mapping its keys and values so far; None for a list.
    open_nodes: list[list[str] | None] = []
    for event in events:
        where = f"line {event.start_mark.line + 1}"
        if isinstance(event, yaml.AliasEvent):
            raise InputError(f"{where}: aliases such as *{event.anchor} are not read; write the value out")
        if isinstance(event, yaml.NodeEvent) and open_nodes and (members := open_nodes[-1]) is not None:
            text = getattr(event, "value", "")
            if len(members) % 2 == 0 and text in members[: 2 * len(ELEMENTS) * 2 : 2]:
                raise InputError(f"{where}: {text!r} is given twice; write its values as one list")
            members.append(text)
        if isinstance(event, yaml.CollectionStartEvent):
            open_nodes.append([] if isinstance(event, yaml.MappingStartEvent) else None)
            if len(open_nodes) > MAX_YAML_DEPTH:
                raise LimitError(f"{where}: the YAML is nested deeper than the limit of {MAX_YAML_DEPTH} levels")
        elif isinstance(event, yaml.CollectionEndEvent):
            open_nodes.pop()


def collections_in(content: Any) -> list[Any]:
    """The descriptions under a file's `collection` or `collections`."""
    if not isinstance(content, dict) or not content.keys() & {"collection", "collections"}:
        raise InputError("a profile starts with `collection:`, or with `collections:` and a list")
    if others := sorted(content.keys() - {"collection", "collections"}):
        raise InputError(f"{others[0]!r} stands beside `collection`; indent it to put it inside")
    return [each for listed in content.values() for each in _listed(listed)]


def read_document(document: Any, read_time: ReadTime) -> Profile:
    """One collection's description. Raises `InputError`, naming the element at fault."""
    if not isinstance(document, dict):
        raise InputError("a collection must be a mapping of elements, such as `title: ...`")
    return _profile(document, read_time, 0, count(1))


def _profile(document: Document, read_time: ReadTime, depth: int, counter: Iterator[int]) -> Profile:
    if depth > MAX_DEPTH:
        raise LimitError(f"sub-collections are nested deeper than the limit of {MAX_DEPTH} levels")
    values = []
    for key, given in document.items():
        if key == "uri" or (key == "context" and depth):
            continue
        element = _element(key)
        if ELEMENTS[element].single and len(_listed(given)) > MAX_SINGLE_VALUES:
            raise LimitError(f"{key} has more than the limit of {MAX_SINGLE_VALUES} values")
        for each in _listed(given):
            if next(counter) > MAX_VALUES:
                raise LimitError(f"the profile has more than the limit of {MAX_VALUES:,} values")
            try:
                values += _values(element, each, read_time, depth, counter)
            except LimitError:
                raise
            except InputError as error:
                raise InputError(f"{key}: {error}") from None
    order = {name: position for position, name in enumerate(ELEMENTS)}
    return Profile(tuple(sorted(values, key=lambda value: order[value.element])), _text(document.get("uri")))


def _values(element: str, given: Any, read_time: ReadTime, depth: int, counter: Iterator[int]) -> list[Value]:
    if not isinstance(given, dict):
        return [Value(element, text)] if (text := _text(given)) else []
    context = _context(given.get("context"), read_time)
    if element == SUB_COLLECTION and "value" not in given:
        return [Value(element, context=context, part=_profile(given, read_time, depth + 1, counter))]
    if "value" not in given or given.keys() - {"value", "context", "lang"}:
        found = ", ".join(map(repr, given))
        raise InputError(f"a value is a text, or a mapping of `value` with `context` or `lang`; this has {found}")
    language = _text(given.get("lang"))
    if language and not _LANGUAGE_TAG.fullmatch(language):
        raise InputError(f"{language!r} is not a language tag such as `en` or `el`")
    return [Value(element, text, context, language)] if (text := _text(given["value"])) else []


def _context(given: Any, read_time: ReadTime) -> Context:
    if isinstance(given, list):
        given = ", ".join(map(_text, given))
    return read_context(_text(given), read_time)


def _element(key: str) -> str:
    name = "_".join(re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])", "_", key).lower()))
    for spelling in (name, name.removesuffix("s")):
        if (element := _ALIASES.get(spelling, spelling)) in ELEMENTS:
            return element
    from difflib import get_close_matches

    near = get_close_matches(name[:50], ELEMENTS, 1)
    raise InputError(
        f"{key[:50]!r} is not an element of the profile" + (f"; did you mean {near[0]!r}?" if near else "")
    )


def _listed(given: Any) -> list[Any]:
    return given if isinstance(given, list) else [given]


def _text(given: Any) -> str:
    if isinstance(given, dict | list):
        raise InputError("a list or mapping stands where a text should; put the text in quotes")
    return "" if given is None else xml_safe(str(given)).strip()


def write_document(profile: Profile) -> Document:
    """The form that `read_document` reads. An element that may repeat is always a list."""
    document: Document = {"uri": profile.uri} if profile.uri else {}
    for name, element in ELEMENTS.items():
        if written := [_written(value) for value in profile.of(name)]:
            document[name] = written[0] if element.single and len(written) == 1 else written
    return document


def _written(value: Value) -> str | Document:
    marks = {"context": write_context(value.context)} if value.context else {}
    if value.part:
        return marks | write_document(value.part)
    if value.language:
        marks["lang"] = value.language
    return {"value": value.text, **marks} if marks else value.text


def write_yaml(profile: Profile) -> str:
    import yaml

    return yaml.safe_dump({"collection": write_document(profile)}, allow_unicode=True, sort_keys=False, width=120)
