import json

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from chronotope_gateway.sru.cql import parse_cql
from chronotope_gateway.sru.diagnostics import Code, Diagnostic
from chronotope_gateway.sru.syntax import Boolean, Clause, Modifier, Prefix, Scope, SortKey, Statement, literal


def bare(term):
    return Clause("cql.serverChoice", "=", term)


def refusal(query):
    with pytest.raises(Diagnostic) as raised:
        parse_cql(query)
    return raised.value


@pytest.mark.parametrize(
    ("query", "node"),
    [
        ("tudor", bare("tudor")),
        ("tudor house plans", bare("tudor house plans")),
        ("or", bare("or")),
        ('"a \\"b\\" or c"', bare('a \\"b\\" or c')),
        ("dc.title=tudor", Clause("dc.title", "=", "tudor")),
        ("dc.date>=1900", Clause("dc.date", ">=", "1900")),
        ("dc.title resembles tudor", Clause("dc.title", "resembles", "tudor")),
        ("title near/x tudor", Clause("title", "near", "tudor", (Modifier("x"),))),
        ("title any/a/b<>c tudor", Clause("title", "any", "tudor", (Modifier("a"), Modifier("b", "<>", "c")))),
        ("a OR b And c", Boolean("and", Boolean("or", bare("a"), bare("b")), bare("c"))),
        ("a or (b not c)", Boolean("or", bare("a"), Boolean("not", bare("b"), bare("c")))),
        ("t=(a or u=b)", Boolean("or", Clause("t", "=", "a"), Clause("u", "=", "b"))),
        ("(>p=uri a) and b", Boolean("and", Scope((Prefix("p", "uri"),), bare("a")), bare("b"))),
    ],
)
def test_a_query_parses_to_its_tree(query, node):
    assert parse_cql(query) == Statement(node)


def test_leading_prefixes_and_sort_keys_belong_to_the_whole_query():
    keys = (SortKey("p.date", (Modifier("sort.descending"),)), SortKey("title"))
    assert parse_cql(">p=uri a sortBy p.date/sort.descending title") == Statement(
        bare("a"), (Prefix("p", "uri"),), keys
    )


@pytest.mark.parametrize(
    ("query", "position"), [("(tudor", 7), ("tudor)", 6), ('title="tudor', 7), ("a and", 6), ("a sortby", 9), ("", 1)]
)
def test_a_syntax_error_gives_its_position(query, position):
    error = refusal(query)
    assert error.code is Code.SYNTAX
    assert error.details.endswith(f"at character {position}")


@pytest.mark.parametrize(
    ("within", "beyond", "code"),
    [
        ("a" * 4096, "a" * 4097, Code.QUERY_LENGTH),
        ("(" * 32 + "a" + ")" * 32, "(" * 33 + "a" + ")" * 33, Code.PARENTHESES),
        ("a" + " or a" * 100, "a" + " or a" * 101, Code.TOO_MANY_BOOLEANS),
    ],
    ids=["length", "nesting", "booleans"],
)
def test_limits_hold_exactly(within, beyond, code):
    assert parse_cql(within)
    assert refusal(beyond).code is code


@given(st.text(max_size=40))
def test_any_text_can_be_quoted_as_one_term(text):
    assert parse_cql(f'title="{literal(text)}"').node == Clause("title", "=", literal(text))


def modifiers_of(*holders):
    found = [each for holder in holders for each in holder.findall("{*}modifiers/{*}modifier")]
    parts = [[each.findtext(f"{{*}}{name}", "") for name in ("type", "comparison", "value")] for each in found]
    return sorted((name.lower(), comparison, value) for name, comparison, value in parts)


def prefixes_of(holder):
    return [
        (each.findtext("{*}name", ""), each.findtext("{*}identifier"))
        for each in holder.findall("{*}prefixes/{*}prefix")
    ]


def from_xcql(node, prefixes):
    """One shape for the three dialects of XCQL."""
    prefixes = prefixes + prefixes_of(node)
    if etree.QName(node).localname == "searchClause":
        relation = node.find("{*}relation")
        index = node.findtext("{*}index")
        term = " ".join(each.text or "" for each in node.findall("{*}term"))
        return prefixes, index, relation.findtext("{*}value"), modifiers_of(node, relation), term
    if node.find("{*}leftOperand") is None:
        return from_xcql(next(node.iterchildren("{*}triple", "{*}searchClause")), prefixes)
    boolean = next(node.iterchildren("{*}boolean", "{*}Boolean"))
    operands = [from_xcql(node.find(f"{{*}}{side}Operand")[0], prefixes) for side in ("left", "right")]
    return boolean.findtext("{*}value"), modifiers_of(boolean), *operands


def listed(modifiers):
    return sorted((each.name.lower(), each.comparison, each.value) for each in modifiers)


def from_tree(node, prefixes, resolved):
    """YAZ writes its trees with the prefixes `resolved`: each index bears its own context set."""
    if isinstance(node, Scope):
        return from_tree(node.node, prefixes + [(each.name, each.uri) for each in node.prefixes], resolved)
    if isinstance(node, Boolean):
        operands = [from_tree(each, prefixes, resolved) for each in (node.left, node.right)]
        return node.operator, listed(node.modifiers), *operands
    index = node.index
    if resolved:
        prefix, _, name = index.rpartition(".")
        uri = dict(prefixes).get(prefix)
        prefixes, index = ([("", uri)], name) if uri else ([], index)
    return prefixes, index, node.relation, listed(node.modifiers), node.term


def test_the_cases_of_three_other_parsers_give_the_same_trees(corpus):
    cases = [json.loads(line) for line in (corpus / "cql" / "cases.jsonl").read_text().splitlines()]
    disagreements = []
    for case in cases:
        try:
            statement = parse_cql(case["query"])
        except Diagnostic:
            ours = None
        else:
            keys = [(key.index, listed(key.modifiers)) for key in statement.sort_keys]
            ours = from_tree(Scope(statement.prefixes, statement.node), [], case["source"] == "yaz"), keys
        theirs = None
        if case["ok"]:
            root = etree.fromstring(case["expected"])
            keys = [(key.findtext("{*}index"), modifiers_of(key)) for key in root.findall("{*}sortKeys/{*}key")]
            theirs = from_xcql(root, []), keys
        if ours != theirs:
            disagreements.append(case["query"])
    assert len(cases) == 201
    # cql-go leaves a prefix assignment inside parentheses out of its XCQL. We keep it, as cql-java and YAZ do.
    assert disagreements == ["a and (>dc=uri dc.ti = a)"]
