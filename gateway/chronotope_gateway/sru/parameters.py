"""A request's parameters, checked and turned into a search or a scan."""

import re
from typing import Literal

from msgspec.structs import replace

from chronotope_gateway.exchange import Pairs
from chronotope_gateway.sru.cql import parse_cql
from chronotope_gateway.sru.database import FacetChoice, Scan, Search
from chronotope_gateway.sru.diagnostics import Code, Diagnostic
from chronotope_gateway.sru.pqf import parse_pqf
from chronotope_gateway.sru.syntax import SERVER_CHOICE, Clause, Modifier, SortKey, Statement, check_length, literal

VERSIONS = ("1.1", "1.2", "2.0")
DEFAULT_RECORDS, MAX_RECORDS = 10, 1000
DEFAULT_TERMS, MAX_TERMS = 20, 1000
MAX_FACET_TERMS = 1000

_KNOWN = frozenset({
    "version", "operation", "query", "queryType", "startRecord", "maximumRecords", "recordPacking", "recordSchema",
    "recordXMLEscaping", "recordXPath", "resultSetTTL", "sortKeys", "stylesheet", "renderedBy", "httpAccept",
    "facetLimit", "facetStart", "facetSort", "facetCount", "scanClause", "responsePosition", "maximumTerms",
    "extraRequestData",
})  # fmt: skip
_MEDIA_TYPES = ("application/sru+xml", "application/xml", "text/xml")
_MAX_POSITION = 2**62
_WHOLE_NUMBER = re.compile(r"[+-]?[0-9]{1,100}")
_FACET_ORDERS: dict[str, Literal["count", "alphanumeric"]] = {"recordcount": "count", "alphanumeric": "alphanumeric"}
_SORT_DIRECTIONS = {"": "", "1": "ascending", "true": "ascending", "0": "descending", "false": "descending"}
_SORT_CASES = {"": "", "0": "", "false": "", "1": "respectCase", "true": "respectCase"}
_SORT_MISSING = {
    "": "",
    "highValue": "missingHigh",
    "lowValue": "missingLow",
    "omit": "missingOmit",
    "abort": "missingFail",
}


class Parameters:
    """Reading them never fails, so that even a refusal has the right version and shape. `check` does the refusing."""

    def __init__(self, pairs: Pairs) -> None:
        self._pairs = pairs
        self._values = {name: value.strip() for name, value in pairs if value.strip()}
        asked = self.get("version") or ("1.2" if "operation" in self._values else "2.0")
        self.version = asked if asked in VERSIONS else "1.2" if asked < "2" else "2.0"
        self.operation = self.get("operation") or _implied_operation({name for name, _ in pairs})

    def get(self, name: str) -> str:
        return self._values.get(name, "")

    def check(self) -> None:
        if self.get("version") not in ("", *VERSIONS):
            raise Diagnostic(Code.VERSION, VERSIONS[-1], f"the versions are {', '.join(VERSIONS)}")
        if self.operation not in ("explain", "searchRetrieve", "scan"):
            raise Diagnostic(Code.OPERATION, self.operation)
        for name, value in self._pairs:
            if name not in _KNOWN and not name.startswith("x-"):
                raise Diagnostic(Code.PARAMETER, name, name)
            if name in _KNOWN and value.strip() not in ("", self.get(name)):
                raise _bad_value(name, "it is given twice")
        if self.get("recordXPath"):
            raise Diagnostic(Code.XPATH, "recordXPath")
        if self.get("renderedBy") not in ("", "client"):
            raise _bad_value("renderedBy", "a stylesheet is left to the client")
        if self._http_accept not in ("", *_MEDIA_TYPES):
            raise _bad_value("httpAccept", f"the types are {', '.join(_MEDIA_TYPES)}")
        if self.get("recordXMLEscaping") not in ("", "xml", "string"):
            raise Diagnostic(Code.PACKING, self.get("recordXMLEscaping"))
        packings = ("", "xml", "string", *(("packed", "unpacked") if self.version == "2.0" else ()))
        if self.get("recordPacking").lower() not in packings:
            raise Diagnostic(Code.PACKING, self.get("recordPacking"))

    @property
    def as_string(self) -> bool:
        """Whether records are to be escaped as text."""
        return (self.get("recordXMLEscaping") or self.get("recordPacking").lower()) == "string"

    def content_type(self, accepted: str) -> str:
        if self._http_accept in _MEDIA_TYPES:
            return self._http_accept
        if self.version != "2.0":
            return "text/xml"
        # A browser would save a response of SRU's own type as a file.
        return next((each for each in _MEDIA_TYPES if each in accepted), _MEDIA_TYPES[0])

    def search(self) -> Search:
        statement = self._statement("query", "x-pquery")
        if keys := self.get("sortKeys"):
            if statement.sort_keys:
                raise Diagnostic(Code.SORT_TWICE, "sortKeys")
            statement = replace(statement, sort_keys=tuple(map(_sort_key, keys.split())))
        start = self._number("startRecord", 1, least=1)
        limit = self._number("maximumRecords", DEFAULT_RECORDS, least=0)
        if limit > MAX_RECORDS:
            raise _bad_value("maximumRecords", f"the limit is {MAX_RECORDS}")
        return Search(statement, start - 1, limit, self._facets())

    def scan(self) -> Scan:
        statement = self._statement("scanClause", "x-pScanClause")
        limit = self._number("maximumTerms", DEFAULT_TERMS, least=1)
        if limit > MAX_TERMS:
            raise Diagnostic(Code.TOO_MANY_TERMS, MAX_TERMS, f"the limit is {MAX_TERMS}")
        position = self._number("responsePosition", 1, least=None)
        if not 0 <= position <= limit + 1:
            raise Diagnostic(Code.SCAN_POSITION, position, f"it runs from 0 to {limit + 1}")
        return Scan(statement, position, limit)

    @property
    def _http_accept(self) -> str:
        # The plus sign of "sru+xml" is seldom escaped.
        return self.get("httpAccept").replace(" ", "+")

    def _statement(self, name: str, prefix_name: str) -> Statement:
        if not (query := self.get(name)):
            if self.get(prefix_name):
                return parse_pqf(self.get(prefix_name))
            raise Diagnostic(Code.PARAMETER_MISSING, name, name)
        parser = {"cql": parse_cql, "pqf": parse_pqf, "searchTerms": _search_terms}.get(self.get("queryType") or "cql")
        if parser is None:
            raise _bad_value("queryType", "the types are cql, pqf and searchTerms")
        return parser(query)

    def _number(self, name: str, default: int, *, least: int | None) -> int:
        return _whole_number(name, self.get(name), least) if self.get(name) else default

    def _facets(self) -> FacetChoice | None:
        limits, starts = self._by_index("facetLimit", least=-1), self._by_index("facetStart", least=1)
        if self.get("facetCount"):
            raise Diagnostic(Code.PARAMETER, "facetCount", "facetCount")
        if not limits:
            return None
        for name, numbers in (("facetLimit", limits), ("facetStart", starts)):
            if max(numbers.values(), default=0) > MAX_FACET_TERMS:
                raise _bad_value(name, f"the limit is {MAX_FACET_TERMS}")
        order = _FACET_ORDERS.get(self.get("facetSort").lower() or "recordcount")
        if order is None:
            raise _bad_value("facetSort", "the orders are recordCount and alphanumeric")
        return FacetChoice({index: MAX_FACET_TERMS if n < 0 else n for index, n in limits.items()}, starts, order)

    def _by_index(self, name: str, *, least: int) -> dict[str, int]:
        """Reads "10,5:dc.subject" as 5 for that index and 10 for the others."""
        parts = (part.partition(":") for part in self.get(name).split(",") if part.strip())
        return {index.strip(): _whole_number(name, number.strip(), least) for number, _, index in parts}


def _implied_operation(names: set[str]) -> str:
    if names & {"scanClause", "x-pScanClause"}:
        return "scan"
    return (
        "searchRetrieve" if names & {"query", "x-pquery", "queryType", "startRecord", "maximumRecords"} else "explain"
    )


def _bad_value(name: str, advice: str) -> Diagnostic:
    return Diagnostic(Code.PARAMETER_VALUE, name, f"{name}: {advice}")


def _whole_number(name: str, text: str, least: int | None) -> int:
    if not _WHOLE_NUMBER.fullmatch(text):
        raise _bad_value(name, "it must be a whole number")
    if least is not None and int(text) < least:
        raise _bad_value(name, f"it must be at least {least}")
    return min(int(text), _MAX_POSITION)


def _search_terms(text: str) -> Statement:
    check_length(text)
    return Statement(Clause(SERVER_CHOICE, "=", literal(text)))


def _sort_key(text: str) -> SortKey:
    """From "path,schema,ascending,caseSensitive,missingValue", where the path names an index."""
    path, _, direction, case, missing = (*[part.strip('"') for part in text.split(",", 4)], "", "", "", "")[:5]
    if direction not in _SORT_DIRECTIONS:
        raise Diagnostic(Code.SORT_DIRECTION, direction)
    if case not in _SORT_CASES:
        raise Diagnostic(Code.SORT_CASE, case)
    if missing not in _SORT_MISSING:
        raise Diagnostic(Code.SORT_MISSING, missing)
    names = (_SORT_DIRECTIONS[direction], _SORT_CASES[case], _SORT_MISSING[missing])
    return SortKey(path, tuple(Modifier(name) for name in names if name))
