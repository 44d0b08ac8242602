"""The parser for prefix queries with Bib-1 attributes, which ZOOM clients send in `x-pquery`."""

import re

from chronotope_gateway.sru.diagnostics import Code, Diagnostic
from chronotope_gateway.sru.syntax import (
    SERVER_CHOICE,
    Boolean,
    Clause,
    Node,
    Statement,
    check_booleans,
    check_length,
    literal,
)

USE, RELATION, POSITION, STRUCTURE, TRUNCATION, COMPLETENESS = range(1, 7)

INDEXES = {
    "1": "bath.personalName", "2": "bath.corporateName", "3": "bath.conferenceName", "4": "dc.title",
    "5": "dc.title", "6": "dc.title", "7": "bath.isbn", "8": "bath.issn", "9": "bath.lccn", "12": "rec.identifier",
    "21": "dc.subject", "27": "dc.subject", "30": "dc.date", "31": "dc.date", "33": "dc.title", "54": "dc.language",
    "58": "bath.geographicName", "59": "dc.publisher", "62": "dc.description", "63": "bath.notes",
    "1002": "bath.name", "1003": "dc.creator", "1004": "bath.personalName", "1005": "bath.corporateName",
    "1006": "bath.conferenceName", "1007": "bath.standardIdentifier", "1009": "dc.subject",
    "1012": "rec.lastModificationDate", "1016": SERVER_CHOICE, "1017": SERVER_CHOICE, "1018": "dc.publisher",
    "1031": "dc.type", "1032": "rec.identifier", "1035": "cql.anywhere", "1036": "cql.keywords",
    "1211": "bath.oclc", "_allrecords": "cql.allRecords",
}  # fmt: skip
"""The index of each Bib-1 use attribute."""

_COMPARISONS = {"1": "<", "2": "<=", "4": ">=", "5": ">", "6": "<>"}
_EQUAL = ("3", "102")
_STRUCTURES = {
    "1": "adj", "2": "=", "3": "=", "4": "=", "5": "=", "6": "all", "100": "=", "101": "=", "102": "=", "104": "=",
    "105": "all", "106": "all", "107": "=", "108": "=", "109": "=",
}  # fmt: skip
_TRUNCATIONS = {"1": ("", "*"), "2": ("*", ""), "3": ("*", "*"), "100": ("", ""), "101": ("", ""), "104": ("", "")}
_MASKS = {"101": {"#": "*"}, "104": {"#": "?", "?": "*"}}
_BIB_1 = ("bib-1", "bib1", "1.2.840.10003.3.1")
_TERM_TYPES = ("general", "numeric", "string")
_TOKEN = re.compile(r'\s*(?:"((?:[^"\\]|\\.)*)"|\{((?:[^}\\]|\\.)*)\}|((?!["{])(?:[^\s\\]|\\.?)+))', re.DOTALL)
_ATTRIBUTE = re.compile(r"([0-9]{1,4})=(.+)", re.DOTALL)


def parse_pqf(query: str) -> Statement:
    check_length(query)
    return Statement(_Parser(query).whole())


def _syntax_error(cause: str) -> Diagnostic:
    return Diagnostic(Code.SYNTAX, cause, cause)


class _Parser:
    def __init__(self, query: str) -> None:
        self._query = query
        self._at = 0
        self._booleans = 0

    def whole(self) -> Node:
        node = self._node({})
        if self._query[self._at :].strip():
            raise _syntax_error(f"expected the end of the query at character {self._at + 2}; quote a term with spaces")
        return node

    def _node(self, inherited: dict[int, str]) -> Node:
        attributes = dict(inherited)
        while True:
            text, is_operator = self._take()
            if not is_operator:
                return _clause(text, attributes)
            if text in ("@and", "@or", "@not"):
                self._booleans += 1
                check_booleans(self._booleans)
                return Boolean(text[1:], self._node(attributes), self._node(attributes))
            if text == "@attr":
                attributes.update(self._attribute())
            elif text == "@attrset":
                _check_attribute_set(self._take()[0])
            elif text == "@term":
                if (kind := self._take()[0]) not in _TERM_TYPES:
                    raise Diagnostic(Code.QUERY_FEATURE, f"@term {kind}")
            elif text in ("@prox", "@set"):
                raise Diagnostic(Code.PROXIMITY if text == "@prox" else Code.RESULT_SETS, text)
            else:
                raise _syntax_error(f"{text} is not an operator")

    def _attribute(self) -> dict[int, str]:
        text = self._take()[0]
        if "=" not in text:
            _check_attribute_set(text)
            text = self._take()[0]
        if not (match := _ATTRIBUTE.fullmatch(text)):
            raise _syntax_error(f"expected type=value after @attr, not {text}")
        return {int(match[1]): match[2].strip('"')}

    def _take(self) -> tuple[str, bool]:
        """The next token, and whether it is an operator."""
        if not (match := _TOKEN.match(self._query, self._at)):
            raise _syntax_error(f"expected a term or an operator at character {self._at + 1}")
        self._at = match.end()
        text = re.sub(r"\\(.)", r"\1", match[match.lastindex or 0], flags=re.DOTALL)
        return text, (match[3] or "").startswith("@")


def _check_attribute_set(name: str) -> None:
    if name.lower() not in _BIB_1:
        raise Diagnostic(Code.CONTEXT_SET, name, "the attribute set must be Bib-1")


def _clause(text: str, attributes: dict[int, str]) -> Clause:
    if unknown := attributes.keys() - set(range(USE, COMPLETENESS + 1)):
        raise Diagnostic(Code.QUERY_FEATURE, f"@attr {min(unknown)}", "attribute types run from 1 to 6")
    use = attributes.get(USE, "1016")
    index = INDEXES.get(use.lower(), use)
    if index.isdigit():
        raise Diagnostic(Code.INDEX, use, f"use attribute {use}")
    if index == "cql.allRecords":
        return Clause(index, "=", "1")
    relation, term = _relation(attributes), _truncated(text, attributes.get(TRUNCATION, "100"))
    position, completeness = attributes.get(POSITION, "3"), attributes.get(COMPLETENESS, "1")
    if position not in ("1", "2", "3"):
        raise Diagnostic(Code.ANCHOR_POSITION, f"@attr 3={position}")
    if completeness not in ("1", "2", "3"):
        raise Diagnostic(Code.QUERY_FEATURE, f"@attr 6={completeness}")
    if relation in _COMPARISONS.values():
        return Clause(index, relation, term)
    if completeness != "1":
        # A complete field that is cut off on the right is one that starts with the term.
        return Clause(index, "adj", f"^{term}") if attributes.get(TRUNCATION) == "1" else Clause(index, "==", term)
    return Clause(index, relation, term if position == "3" else f"^{term}")


def _relation(attributes: dict[int, str]) -> str:
    relation, structure = attributes.get(RELATION, "3"), attributes.get(STRUCTURE, "2")
    if structure not in _STRUCTURES:
        raise Diagnostic(Code.QUERY_FEATURE, f"@attr 4={structure}")
    if relation in _EQUAL:
        return _STRUCTURES[structure]
    if relation not in _COMPARISONS:
        raise Diagnostic(Code.RELATION, f"@attr 2={relation}")
    return _COMPARISONS[relation]


def _truncated(text: str, truncation: str) -> str:
    if truncation not in _TRUNCATIONS:
        raise Diagnostic(Code.MASKING, f"@attr 5={truncation}")
    if truncation == "104" and re.search(r"\?\d", text):
        raise Diagnostic(Code.MASKING, text, "a mask cannot be given a length")
    masks, (before, after) = _MASKS.get(truncation, {}), _TRUNCATIONS[truncation]
    return before + "".join([masks.get(char) or literal(char) for char in text.strip()]) + after
