"""Responses, joined from strings and the records' own bytes."""

from collections.abc import Sequence

from chronotope.formats.markup import element, escape, wrap
from chronotope_gateway.exchange import MAX_PAGE_BYTES, serialised
from chronotope_gateway.sru.database import FacetResult, Result, ScanTerm
from chronotope_gateway.sru.diagnostics import Code, Diagnostic
from chronotope_gateway.sru.schemas import RecordSchema

ZEEREX = "http://explain.z3950.org/dtd/2.0/"

_SRW = "http://www.loc.gov/zing/srw/"
_OASIS = "http://docs.oasis-open.org/ns/search-ws/"
_SURROGATE = "info:srw/schema/1/diagnostics-v1.1"
_MAX_DETAILS = 500


class Responder:
    """Writes the responses of one version. SRU's own elements have a prefix, so a record's namespaces are its own."""

    def __init__(self, version: str, *, as_string: bool = False) -> None:
        self._version = version
        self._oasis = version == "2.0"
        self._as_string = as_string

    def search(self, result: Result, offset: int = 0, schema: RecordSchema | None = None) -> bytes:
        records = self._records(result, offset, schema) if schema else []
        following = offset + len(records)
        facets = "".join(map(_facet, [each for each in result.facets if each.terms]))
        # Versions 1.x have no place for facets but the one for extensions.
        extra = result.extra + ("" if self._oasis else wrap("facetedResults", facets, xmlns=f"{_OASIS}facetedResults"))
        after = [
            element("zs:nextRecordPosition", following + 1) if records and following < result.total else "",
            self._diagnostics(result.warnings),
            wrap("zs:extraResponseData", extra),
            wrap("zs:facetedResults", facets, xmlns=f"{_OASIS}facetedResults") if self._oasis else "",
        ]
        return self._response(
            "searchRetrieveResponse",
            f"<zs:numberOfRecords>{result.total}</zs:numberOfRecords>".encode(),
            *([b"<zs:records>", *records, b"</zs:records>"] if records else []),
            "".join(after).encode(),
        )

    def scan(self, terms: Sequence[ScanTerm], warnings: Sequence[Diagnostic] = ()) -> bytes:
        body = wrap("zs:terms", "".join(map(_scan_term, terms))) + self._diagnostics(warnings)
        if self._oasis:
            return f'<zs:scanResponse xmlns:zs="{_OASIS}scan">{body}</zs:scanResponse>'.encode()
        return self._response("scanResponse", body.encode())

    def explain(self, record: str, warnings: Sequence[Diagnostic] = ()) -> bytes:
        return self._response(
            "explainResponse", self._record(ZEEREX, record.encode(), ""), self._diagnostics(warnings).encode()
        )

    def _response(self, name: str, *parts: bytes) -> bytes:
        namespace = f"{_OASIS}sruResponse" if self._oasis else _SRW
        start = f'<zs:{name} xmlns:zs="{namespace}"><zs:version>{self._version}</zs:version>'
        return b"".join([start.encode(), *parts, f"</zs:{name}>".encode()])

    def _records(self, result: Result, offset: int, schema: RecordSchema) -> list[bytes]:
        records, size = [], 0
        for index, hit in enumerate(result.hits):
            uri, data = schema.uri, serialised(schema.writer, hit)
            if data is None:
                uri, data = _SURROGATE, self._diagnostic(Diagnostic(Code.NOT_IN_SCHEMA, schema.uri, hit.id)).encode()
            after = element("zs:recordIdentifier", hit.id) if self._oasis else ""
            after += f"<zs:recordPosition>{offset + index + 1}</zs:recordPosition>"
            after += wrap("zs:extraRecordData", result.extra_of_hit(index)) if result.extra_of_hit else ""
            records.append(self._record(uri, data, after))
            if (size := size + len(data)) > MAX_PAGE_BYTES:
                break
        return records

    def _record(self, schema: str, data: bytes, after: str) -> bytes:
        tag = "zs:recordXMLEscaping" if self._oasis else "zs:recordPacking"
        packing = "string" if self._as_string else "xml"
        if self._as_string:
            data = data.replace(b"&", b"&amp;").replace(b"<", b"&lt;").replace(b">", b"&gt;")
        start = f"<zs:record><zs:recordSchema>{schema}</zs:recordSchema><{tag}>{packing}</{tag}><zs:recordData>"
        return b"".join([start.encode(), data, f"</zs:recordData>{after}</zs:record>".encode()])

    def _diagnostics(self, diagnostics: Sequence[Diagnostic]) -> str:
        return wrap("zs:diagnostics", "".join(map(self._diagnostic, diagnostics)))

    def _diagnostic(self, diagnostic: Diagnostic) -> str:
        parts = [
            element("diag:uri", diagnostic.code.uri),
            element("diag:details", diagnostic.details[:_MAX_DETAILS]),
            element("diag:message", str(diagnostic)[:_MAX_DETAILS]),
        ]
        namespace = f"{_OASIS if self._oasis else _SRW}diagnostic{'' if self._oasis else '/'}"
        return f'<diag:diagnostic xmlns:diag="{namespace}">{"".join(parts)}</diag:diagnostic>'


def _scan_term(term: ScanTerm) -> str:
    value = escape(term.value)
    return (
        f"<zs:term><zs:value>{value}</zs:value>{element('zs:numberOfRecords', term.count)}"
        f"<zs:displayTerm>{value}</zs:displayTerm><zs:whereInList>{term.place}</zs:whereInList></zs:term>"
    )


def _facet(facet: FacetResult) -> str:
    terms = "".join(
        f"<term><actualTerm>{escape(term.text)}</actualTerm>{element('query', term.query)}"
        f"<count>{term.count}</count></term>"
        for term in facet.terms
    )
    head = element("facetDisplayLabel", facet.label) + element("index", facet.index) + element("relation", "=")
    return f"<facet>{head}<terms>{terms}</terms></facet>"
