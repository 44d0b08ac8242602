"""From a statement to the query tree. What cannot be run exactly is refused with its diagnostic."""

from msgspec import Struct

from chronotope.search.planning import Plan, Planner
from chronotope.search.query import EVERYTHING, And, Not, Or, Query, Terms, all_of, any_of
from chronotope_gateway.sru.contexts import Contexts
from chronotope_gateway.sru.cql import NAMED_RELATIONS
from chronotope_gateway.sru.diagnostics import Code, Diagnostic
from chronotope_gateway.sru.indexes import ALL_RECORDS, Index, IndexTable
from chronotope_gateway.sru.matching import Condition
from chronotope_gateway.sru.syntax import Boolean, Clause, Node, Scope, Statement
from chronotope_gateway.sru.terms import Term

MAX_WORDS = 256
MAX_MASKS = 16
MAX_READINGS = 8
# Both are within what any Elasticsearch takes, with room for ranking, so that the engines refuse the same queries.
MAX_LEVELS = 24
MAX_CLAUSES = 700

_SYNONYMS = {"exact": "==", "scr": "="}
_ALWAYS_TAKEN = ("ignorecase", "ignoreaccents", "masked", "unmasked", "relevant")
_OPPOSITES = ({"masked", "unmasked"}, {"word", "string"})


class Compiled(Struct, frozen=True):
    query: Query
    plans: tuple[Plan, ...] = ()
    """Those of all its clauses, in their order."""
    leading: Plan | None = None
    """The plan that orders the hits."""
    required: bool = False
    """Whether every hit matches the leading plan."""


def compile_statement(statement: Statement, indexes: IndexTable, planner: Planner) -> Compiled:
    compiled = _Compiler(indexes, planner).compile(statement.node, Contexts().within(statement.prefixes))
    if _levels(compiled.query) > MAX_LEVELS:
        raise Diagnostic(Code.QUERY_FEATURE, "nesting", f"`and` and `or` may alternate to {MAX_LEVELS} levels")
    if _clauses(compiled.query) > MAX_CLAUSES:
        raise Diagnostic(Code.QUERY_FEATURE, "clauses", "use fewer phrases, or search them in one index")
    return compiled


def read_condition(clause: Clause, index: Index, contexts: Contexts, planner: Planner) -> Condition:
    relation = contexts.base_name(clause.relation, "cql", "tpd")
    relation = _SYNONYMS.get(relation, relation)
    if relation not in index.matching.relations:
        known = relation in NAMED_RELATIONS or not relation.strip("<=>")
        advice = f"{index.name} takes {' '.join(index.matching.relations)}"
        if known:
            raise Diagnostic(Code.RELATION_AND_INDEX, f"{clause.index} {clause.relation}", advice)
        raise Diagnostic(Code.RELATION, clause.relation, advice)
    modifiers = {}
    for modifier in clause.modifiers:
        name = contexts.base_name(modifier.name, "cql", "tpd")
        takes = "=" if name == "authority" else ""
        if name not in (*_ALWAYS_TAKEN, *index.matching.modifiers) or modifier.comparison != takes:
            raise Diagnostic(Code.RELATION_MODIFIER, modifier.name, modifier.name)
        modifiers[name] = modifier.value
    for pair in _OPPOSITES:
        if pair <= modifiers.keys():
            raise Diagnostic(Code.MODIFIER_COMBINATION, "/".join(sorted(pair)))
    return Condition(relation, Term(clause.term, "unmasked" not in modifiers), modifiers, planner)


class _Compiler:
    def __init__(self, indexes: IndexTable, planner: Planner) -> None:
        self._indexes = indexes
        self._planner = planner
        self._words = self._masks = self._readings = 0

    def compile(self, node: Node, contexts: Contexts) -> Compiled:
        if isinstance(node, Scope):
            return self.compile(node.node, contexts.within(node.prefixes))
        return self._boolean(node, contexts) if isinstance(node, Boolean) else self._clause(node, contexts)

    def _boolean(self, node: Boolean, contexts: Contexts) -> Compiled:
        if node.operator == "prox":
            raise Diagnostic(Code.PROXIMITY, advice="search for a phrase with adj")
        if node.modifiers:
            raise Diagnostic(Code.BOOLEAN_MODIFIER, node.modifiers[0].name)
        left, right = self.compile(node.left, contexts), self.compile(node.right, contexts)
        plans = left.plans + right.plans
        if node.operator == "not":
            return Compiled(all_of(left.query, Not(right.query)), plans, left.leading, left.required)
        best = max(left, right, key=_claim_to_lead)
        if node.operator == "and":
            return Compiled(all_of(left.query, right.query), plans, best.leading, best.required)
        return Compiled(any_of(left.query, right.query), plans, best.leading)

    def _clause(self, clause: Clause, contexts: Contexts) -> Compiled:
        index = self._indexes.find(clause.index, contexts)
        if index.names == ALL_RECORDS:
            return Compiled(EVERYTHING)
        condition = read_condition(clause, index, contexts, self._planner)
        if not clause.term.strip():
            raise Diagnostic(Code.EMPTY_TERM)
        self._count(condition.term)
        found = index.matching.match(condition)
        if not isinstance(found, Plan):
            return Compiled(found)
        self._readings += found.reading is not None
        if self._readings > MAX_READINGS:
            raise Diagnostic(Code.QUERY_FEATURE, "periods", f"a query may name {MAX_READINGS} periods")
        return Compiled(found.query, (found,), found, required=True)

    def _count(self, term: Term) -> None:
        words, masks = term.size()
        self._words += words
        self._masks += masks
        if self._words > MAX_WORDS:
            raise Diagnostic(Code.QUERY_LENGTH, MAX_WORDS, f"a query may have {MAX_WORDS} words")
        if self._masks > MAX_MASKS:
            raise Diagnostic(Code.TOO_MANY_MASKS, MAX_MASKS, f"a query may have {MAX_MASKS}")


def _levels(query: Query) -> int:
    if isinstance(query, Not):
        return 1 + _levels(query.part)
    return 1 + max(map(_levels, query.parts), default=0) if isinstance(query, And | Or) else 0


def _clauses(query: Query) -> int:
    """Words that are alternatives in one field count as one."""
    if isinstance(query, Or):
        fields = {part.field for part in query.parts if isinstance(part, Terms)}
        return len(fields) + sum(_clauses(part) for part in query.parts if not isinstance(part, Terms))
    if isinstance(query, And):
        return sum(map(_clauses, query.parts))
    return _clauses(query.part) if isinstance(query, Not) else 1


def _claim_to_lead(compiled: Compiled) -> int:
    """A period's tiers say more about a hit than the places of its keywords do."""
    return 0 if compiled.leading is None else 2 if compiled.leading.reading else 1
