"""Scan: the values of an index in order, around a term."""

from msgspec.structs import replace

from chronotope.engines.interface import Engine
from chronotope.search.indexing import MAX_KEYWORD
from chronotope.search.planning import Planner
from chronotope.search.query import Query
from chronotope.text import fold
from chronotope_gateway.sru.compiler import read_condition
from chronotope_gateway.sru.contexts import Contexts
from chronotope_gateway.sru.database import Scan, ScanTerm
from chronotope_gateway.sru.diagnostics import Code, Diagnostic
from chronotope_gateway.sru.indexes import IndexTable
from chronotope_gateway.sru.syntax import Clause, Scope, Statement

_HIGHEST = "\U0010ffff"


async def scan_terms(scan: Scan, engine: Engine, indexes: IndexTable, among: Query, planner: Planner) -> list[ScanTerm]:
    column, start = _starting_point(scan.statement, indexes, planner)
    # One more on either side tells whether the list reaches an end of the index.
    wanted_before = max(scan.position - 1, 0)
    before = await engine.terms(column, among, start, wanted_before + 1, backwards=True) if start else []
    onward = await engine.terms(column, among, _just_before(start), scan.limit + 2)
    known = sorted({*before, *onward}, key=lambda bucket: str(bucket.value))
    nearest = sum(str(bucket.value) < start for bucket in known)
    first = max(nearest - scan.position + 1, 0)
    if scan.position == 0 and not any(bucket.value == start for bucket in onward):
        first = nearest
    terms = [ScanTerm(str(bucket.value), bucket.count) for bucket in known]
    if terms and len(before) <= wanted_before:
        terms[0] = replace(terms[0], place="first")
    if terms and len(onward) < scan.limit + 2:
        terms[-1] = replace(terms[-1], place="only" if terms[-1].place == "first" else "last")
    return terms[first : first + scan.limit]


def _starting_point(statement: Statement, indexes: IndexTable, planner: Planner) -> tuple[str, str]:
    node, contexts = statement.node, Contexts().within(statement.prefixes)
    while isinstance(node, Scope):
        contexts = contexts.within(node.prefixes)
        node = node.node
    if not isinstance(node, Clause) or statement.sort_keys:
        raise Diagnostic(Code.SYNTAX, "scanClause", "a scan takes one clause")
    index = indexes.find(node.index, contexts)
    if not index.scan:
        raise Diagnostic(Code.INDEX, node.index, f"{node.index} cannot be scanned")
    condition = read_condition(node, index, contexts, planner)
    if condition.relation == "<>":
        raise Diagnostic(Code.RELATION, node.relation)
    stem = condition.term.stem()
    text = condition.text() if stem is None else stem
    if index.scan == "tag":
        text = text[:1].upper() + text[1:]  # Tags are listed as they are written, and all capitals sort first.
    return index.scan, (fold(text) if index.scan.endswith("_key") else text)[:MAX_KEYWORD]


def _just_before(text: str) -> str:
    """An engine lists what comes after a value, and a scan starts with the value itself."""
    if not text or text[-1] in "\0\ue000":
        return text[:-1]
    return f"{text[:-1]}{chr(ord(text[-1]) - 1)}{_HIGHEST}"
