"""PeriodO's JSON-LD as Turtle: SKOS for the concepts and OWL-Time for their ends.

It reads as much of JSON-LD as PeriodO's contexts use, which is many times faster than a general processor.
"""

import re
from collections.abc import Iterator
from typing import Any
from urllib.parse import quote

from chronotope.formats.period_links import ARK_BASE
from chronotope.formats.periodo.context import CONTEXT, PREFIXES, Json, meaning, terms_of
from chronotope.formats.periodo.definition import identifier, listed
from chronotope.time.days import iso_year

_ABSOLUTE = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:")
_NOT_IN_IRI = re.compile(r'[\x00-\x20<>"{}|^`\\]')
_LOCAL_NAME = re.compile(r"[A-Za-z]\w*", re.ASCII)
_LANGUAGE = re.compile(r"[A-Za-z]{1,8}(?:-[A-Za-z0-9]{1,8})*")
_YEAR = re.compile(r"-?\d{1,12}", re.ASCII)
_ESCAPES = {**{code: f"\\u{code:04X}" for code in range(0x20)}, 0x0A: "\\n", 0x22: '\\"', 0x5C: "\\\\"}
_INTERVAL_TERMS = ("start", "stop")
_GYEAR = PREFIXES["xsd"] + "gYear"


def write_turtle(document: Json) -> str:
    writer = _Writer(CONTEXT | terms_of(document.get("@context")), {})
    writer.describe(document)
    prefixes = "".join(f"@prefix {prefix}: <{iri}> .\n" for prefix, iri in PREFIXES.items())
    return "\n".join([prefixes, *filter(None, writer.blocks)])


class _Writer:
    def __init__(self, terms: Json, blocks: dict[str, None]) -> None:
        self._terms = terms
        self._meanings = {term: meaning(term, terms) for term in terms}
        self._predicates = {
            term: self._name(each.get("@id") or each.get("@reverse")) for term, each in self._meanings.items()
        }
        self.blocks = blocks
        """Each node's statements, once: a place is described by every period that lies in it."""

    def describe(self, node: Json, *known: str) -> str:
        """Write what is said of a node, and give the term that stands for it."""
        subject = self._link(identifier(node)) if identifier(node) else ""
        if not subject and ("periods" in node or known):
            subject = f"_:b{id(node)}"
        statements = [*known, *self._statements(node, subject)]
        if not subject:
            return f"[ {' ; '.join(statements)} ]"
        if statements:
            self.blocks[f"{subject}\n    " + " ;\n    ".join(statements) + " .\n"] = None
        return subject

    def _statements(self, node: Json, subject: str) -> Iterator[str]:
        kinds = [self._name(self._meanings.get(each, {}).get("@id", each)) for each in _types(node)]
        if any(term in node for term in _INTERVAL_TERMS):
            kinds = [*(kinds or ["skos:Concept"]), "time:ProperInterval"]
        if any(kinds):
            yield f"a {', '.join(filter(None, kinds))}"
        for term, value in node.items():
            definition, predicate = self._meanings.get(term, {}), self._predicates.get(term) or self._name(term)
            is_index = definition.get("@container") == "@index" and isinstance(value, dict)
            values = list(value.values()) if is_index else listed(value)
            if predicate and "@reverse" in definition:
                for member in values:
                    if isinstance(member, dict):
                        self.describe(member, f"{predicate} {subject}")
            elif predicate and (objects := [written for each in values for written in self._objects(each, definition)]):
                yield f"{predicate} {', '.join(objects)}"

    def _objects(self, value: Any, definition: Json) -> Iterator[str]:
        if isinstance(value, list):
            yield from (written for each in value for written in self._objects(each, definition))
        elif isinstance(value, dict) and definition.get("@container") == "@language":
            yield from (_tagged(each, tag) for tag, labels in value.items() for each in listed(labels))
        elif isinstance(value, dict) and "@value" in value:
            yield _tagged(value["@value"], str(value.get("@language", "")))
        elif isinstance(value, dict):
            local = value.get("@context")
            writer = _Writer(self._terms | terms_of(local), self.blocks) if local else self
            yield writer.describe(value)
        elif isinstance(value, str) and definition.get("@type") == "@id":
            yield self._link(value)
        elif value is not None:
            yield self._literal(value, definition.get("@type"))

    def _literal(self, value: object, datatype: object) -> str:
        if isinstance(value, bool):
            return str(value).lower()
        text = str(value)
        if datatype == _GYEAR:
            # A value that is no year would make the whole graph ill-typed.
            return f'"{iso_year(int(text))}"^^xsd:gYear' if _YEAR.fullmatch(text) else _quoted(text)
        if name := self._name(datatype):
            return f"{_quoted(text)}^^{name}"
        return text if isinstance(value, int) else _quoted(text)

    def _link(self, reference: str) -> str:
        if reference.startswith("_:"):
            return f"_:n{reference.encode().hex()}"
        return self._name(reference) or _iri(ARK_BASE + reference)

    def _name(self, iri: object) -> str:
        """An absolute or prefixed IRI in its shortest form; empty for anything else."""
        if not isinstance(iri, str) or not _ABSOLUTE.match(iri):
            return ""
        prefix, _, rest = iri.partition(":")
        namespace = self._terms.get(prefix, PREFIXES.get(prefix))
        full = namespace + rest if isinstance(namespace, str) and not rest.startswith("//") else iri
        for short, start in PREFIXES.items():
            if full.startswith(start) and _LOCAL_NAME.fullmatch(full, len(start)):
                return f"{short}:{full[len(start) :]}"
        return _iri(full)


def _types(node: Json) -> list[str]:
    return [each for each in listed(node.get("type", node.get("@type"))) if isinstance(each, str)]


def _iri(text: str) -> str:
    return f"<{_NOT_IN_IRI.sub(lambda found: quote(found[0]), text)}>"


def _quoted(text: str) -> str:
    return f'"{text.translate(_ESCAPES)}"'


def _tagged(value: object, tag: str) -> str:
    return _quoted(str(value)) + (f"@{tag}" if _LANGUAGE.fullmatch(tag) else "")
