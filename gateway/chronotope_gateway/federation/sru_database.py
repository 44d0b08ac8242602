"""The merged result as an SRU database, /sru/federated."""

from collections.abc import Iterator, Sequence

from chronotope.catalog import Catalog
from chronotope.errors import ParameterError
from chronotope.formats.markup import element
from chronotope.periods.directory import Directory
from chronotope.search import parameters
from chronotope_gateway.federation.searching import Answer, Federation, LoopError
from chronotope_gateway.sru import readings
from chronotope_gateway.sru.contexts import Contexts
from chronotope_gateway.sru.database import Listing, Profile, Result, Scan, ScanTerm, Search
from chronotope_gateway.sru.diagnostics import Code, Diagnostic
from chronotope_gateway.sru.indexes import CATALOG_INDEXES
from chronotope_gateway.sru.syntax import Clause, Node, Scope, Statement
from chronotope_gateway.sru.terms import Term

_INDEXES = (
    Listing("A period's name, or keywords", ("cql.serverChoice", "cql.anywhere")),
    Listing("Keywords, never read as a period", ("cql.keywords",)),
    Listing("Period, by name or id", ("tpd.period",)),
)
_NAMES = [name for listing in _INDEXES for name in listing.names]


class FederatedDatabase:
    profile = Profile(
        "federated",
        "outside catalogs",
        "The merged hits of other catalogs for a period's name or for keywords.",
        _INDEXES,
        ("marcxml", "dc", "oai_dc", "mods"),
    )

    def __init__(self, federation: Federation, catalog: Catalog) -> None:
        self._federation = federation
        self._catalog = catalog

    async def search(self, search: Search) -> Result:
        planner = (await self._catalog.snapshot()).planner
        try:
            asked = _read(search.statement, planner.directory)
            if asked is None:
                return Result(0)
            answer = await self._federation.search(asked, planner)
        except ParameterError as error:
            code = Code.QUERY_FEATURE if isinstance(error, LoopError) else Code.TERM_FORMAT
            raise Diagnostic(code, advice=error.cause) from None
        if all(report.error for report in answer.reports) and not answer.hits:
            raise Diagnostic(Code.UNAVAILABLE, advice="; ".join(f"{r.target.name}: {r.error}" for r in answer.reports))
        page = answer.hits[search.offset :][: search.limit]

        def reason(index: int) -> str:
            hit, sources = page[index][0].hit, page[index]
            held = (
                element("foundIn", each.target.name, xmlns=readings.NAMESPACE, id=each.identifier) for each in sources
            )
            return (readings.why(hit.why, hit.tier) if hit.tier else "") + "".join(held)

        entries = [each[0].hit.entry for each in page]
        return Result(len(answer.hits), entries, (), readings.expansions([answer.plan]), reason, _warnings(answer))

    async def scan(self, scan: Scan) -> Sequence[ScanTerm]:
        raise Diagnostic(Code.OPERATION, "scan", "outside catalogs cannot be scanned")


def _warnings(answer: Answer) -> list[Diagnostic]:
    failed = (report for report in answer.reports if report.error)
    return [Diagnostic(Code.PARTIAL_RESULTS, each.target.name, f"{each.target.name}: {each.error}") for each in failed]


def _read(statement: Statement, directory: Directory) -> parameters.Search | None:
    """At most one period, and keywords. None where `tpd.period` names no period, which finds nothing."""
    if statement.sort_keys:
        raise Diagnostic(Code.SORT_PATH, statement.sort_keys[0].index, "outside hits stand in order of relevance")
    texts, periods = [], []
    for index, text in _terms(statement.node, Contexts().within(statement.prefixes)):
        if len(text) > parameters.MAX_TEXT:
            raise Diagnostic(Code.TERM_LENGTH, parameters.MAX_TEXT, f"the limit is {parameters.MAX_TEXT}")
        if index == "tpd.period" and directory.get(text):
            periods.append(("", text))
        elif index != "cql.keywords" and directory.expand(text).readings:
            periods.append((text, ""))
        elif index == "tpd.period":
            return None
        else:
            texts.append(text)
    if len(periods) > 1:
        raise Diagnostic(Code.QUERY_FEATURE, "periods", "outside catalogs are searched for one period at a time")
    name, period_id = periods[0] if periods else ("", "")
    if name and texts:
        # More words beside a name could change its reading.
        reading = directory.expand(name).readings[0]
        if reading.span == reading.period.span and reading.places == reading.period.places:
            name, period_id = " ".join(reading.keywords), reading.period.id
    return parameters.Search(" ".join([name, *texts]).strip(), period=period_id, expand=bool(name and not period_id))


def _terms(node: Node, contexts: Contexts) -> Iterator[tuple[str, str]]:
    if isinstance(node, Scope):
        yield from _terms(node.node, contexts.within(node.prefixes))
    elif not isinstance(node, Clause):
        if node.operator != "and" or node.modifiers:
            raise Diagnostic(Code.QUERY_FEATURE, node.operator, "clauses for outside catalogs are joined by and")
        yield from _terms(node.left, contexts)
        yield from _terms(node.right, contexts)
    elif (index := CATALOG_INDEXES.find(node.index, contexts).name) not in _NAMES:
        raise Diagnostic(Code.INDEX, node.index, f"outside catalogs are searched by {', '.join(_NAMES)}")
    elif contexts.base_name(node.relation, "cql") not in ("=", "scr", "all"):
        raise Diagnostic(Code.RELATION, node.relation, "outside catalogs are searched with =")
    elif node.modifiers:
        raise Diagnostic(Code.RELATION_MODIFIER, node.modifiers[0].name)
    elif not (text := Term(node.term).text()):
        raise Diagnostic(Code.EMPTY_TERM)
    else:
        yield index, text
