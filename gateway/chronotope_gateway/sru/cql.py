"""The parser for CQL 1.2.

It also takes what YAZ and cql-java take beyond the grammar, since clients rely on it: several bare words as one term,
`title = (a or b)`, and a prefix assignment before any clause.
"""

import re
from typing import Literal, NamedTuple

from chronotope_gateway.sru.diagnostics import Code, Diagnostic
from chronotope_gateway.sru.syntax import (
    SERVER_CHOICE,
    Boolean,
    Clause,
    Modifier,
    Node,
    Prefix,
    Scope,
    SortKey,
    Statement,
    check_booleans,
    check_length,
    check_nesting,
)

BOOLEANS = frozenset({"and", "or", "not", "prox"})
NAMED_RELATIONS = frozenset({"all", "any", "adj", "exact", "scr", "within", "encloses", "overlaps"})
_KEYWORDS = BOOLEANS | {"sortby"}
_COMPARISONS = frozenset({"=", "==", "<>", "<", ">", "<=", ">="})
_QUALIFIED = re.compile(r"[^\W\d]\w*\.[^\W\d]\w*")
_TOKEN = re.compile(
    r"""\s*(?:
        "(?P<quoted>(?:[^"\\]|\\.)*)"
      | (?P<symbol>==|<>|<=|>=|[=<>()/])
      | (?P<word>(?:[^\s()=<>"/\\]|\\.?)+)
      | (?P<end>\Z)
    )""",
    re.VERBOSE | re.DOTALL,
)
_BARE = Clause(SERVER_CHOICE, "=", "")


class _Token(NamedTuple):
    kind: Literal["quoted", "symbol", "word", "end"]
    text: str
    offset: int

    @property
    def is_term(self) -> bool:
        return self.kind in ("word", "quoted")

    @property
    def keyword(self) -> str:
        return self.text.lower() if self.kind == "word" and self.text.lower() in _KEYWORDS else ""

    @property
    def symbol(self) -> str:
        return self.text if self.kind == "symbol" else ""


def parse_cql(query: str) -> Statement:
    """Raises a `Diagnostic` that gives the position of a syntax error."""
    check_length(query)
    return _Parser(_tokens(query)).statement()


def _tokens(query: str) -> list[_Token]:
    tokens: list[_Token] = []
    offset = 0
    while match := _TOKEN.match(query, offset):
        kind = match.lastgroup or "end"
        tokens.append(_Token(kind, match[kind], match.start(kind) - (kind == "quoted")))  # type: ignore[arg-type]
        if kind == "end":
            return tokens
        offset = match.end()
    raise _syntax_error("this quotation mark is never closed", query.index('"', offset))


def _syntax_error(cause: str, offset: int) -> Diagnostic:
    details = f"{cause} at character {offset + 1}"
    return Diagnostic(Code.SYNTAX, details, details)


class _Parser:
    def __init__(self, tokens: list[_Token]) -> None:
        self._tokens = tokens
        self._at = 0
        self._booleans = 0

    def statement(self) -> Statement:
        prefixes = self._prefixes()
        node = self._query(_BARE, 0)
        keys = []
        if self._peek().keyword == "sortby":
            self._take()
            keys.append(SortKey(self._term("an index to sort by"), self._modifiers()))
            while self._peek().is_term:
                keys.append(SortKey(self._take().text, self._modifiers()))
        if self._peek().kind != "end":
            raise self._expected("a boolean or the end of the query")
        return Statement(node, prefixes, tuple(keys))

    def _query(self, context: Clause, depth: int) -> Node:
        """`context` gives its index and relation to the terms that have none."""
        check_nesting(depth)
        if prefixes := self._prefixes():
            return Scope(prefixes, self._query(context, depth))
        node = self._clause(context, depth)
        while self._peek().keyword in BOOLEANS:
            self._booleans += 1
            check_booleans(self._booleans)
            operator, modifiers = self._take().keyword, self._modifiers()
            node = Boolean(operator, node, self._clause(context, depth), modifiers)
        return node

    def _clause(self, context: Clause, depth: int) -> Node:
        if self._peek().symbol == ">":
            return self._query(context, depth + 1)
        if self._peek().is_term and self._is_relation(self._peek(1)):
            index, relation = self._take().text, self._take().text
            context = Clause(index, relation, "", self._modifiers())
        if self._accept("("):
            node = self._query(context, depth + 1)
            if not self._accept(")"):
                raise self._expected("a closing parenthesis")
            return node
        words = [self._term("a search term")]
        while self._peek().is_term and not self._peek().keyword:
            words.append(self._take().text)
        return Clause(context.index, context.relation, " ".join(words), context.modifiers)

    def _prefixes(self) -> tuple[Prefix, ...]:
        prefixes = []
        while self._accept(">"):
            first = self._term("a prefix or a context set")
            prefixes.append(Prefix(first, self._term("a context set")) if self._accept("=") else Prefix("", first))
        return tuple(prefixes)

    def _modifiers(self) -> tuple[Modifier, ...]:
        modifiers = []
        while self._accept("/"):
            name = self._term("a modifier")
            if self._peek().symbol in _COMPARISONS:
                modifiers.append(Modifier(name, self._take().text, self._term("a modifier's value")))
            else:
                modifiers.append(Modifier(name))
        return tuple(modifiers)

    def _is_relation(self, token: _Token) -> bool:
        """The grammar lets any word be a relation, which would make a search of every three words an error."""
        if token.kind != "word":
            return token.symbol in _COMPARISONS
        if token.text.lower() in NAMED_RELATIONS or _QUALIFIED.fullmatch(token.text):
            return True
        # Only a relation has modifiers, and nobody puts a bare word after a known index.
        qualified_index = self._peek().text.lower().startswith(("dc.", "cql.", "bath.", "rec.", "tpd."))
        last_is_term = self._peek(2).is_term and (not self._peek(3).is_term or bool(self._peek(3).keyword))
        return not token.keyword and (self._peek(2).symbol == "/" or (qualified_index and last_is_term))

    def _term(self, wanted: str) -> str:
        if not self._peek().is_term:
            raise self._expected(wanted)
        return self._take().text

    def _accept(self, symbol: str) -> bool:
        found = self._peek().symbol == symbol
        self._at += found
        return found

    def _peek(self, ahead: int = 0) -> _Token:
        return self._tokens[min(self._at + ahead, len(self._tokens) - 1)]

    def _take(self) -> _Token:
        self._at += 1
        return self._tokens[self._at - 1]

    def _expected(self, wanted: str) -> Diagnostic:
        return _syntax_error(f"expected {wanted}", self._peek().offset)
