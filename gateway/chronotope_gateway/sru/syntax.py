"""The syntax tree of a query. CQL and prefix queries both parse to it, and it knows no back end."""

from msgspec import Struct

from chronotope_gateway.sru.diagnostics import Code, Diagnostic

MAX_QUERY_LENGTH = 4096
MAX_NESTING = 32
MAX_BOOLEANS = 100

SERVER_CHOICE = "cql.serverChoice"


class Modifier(Struct, frozen=True):
    name: str
    comparison: str = ""
    value: str = ""


class Prefix(Struct, frozen=True):
    """An empty `name` makes the context set the default for indexes."""

    name: str
    uri: str


class Clause(Struct, frozen=True):
    """`term` is as CQL writes it, with its backslashes and without its quotation marks."""

    index: str
    relation: str
    term: str
    modifiers: tuple[Modifier, ...] = ()


class Boolean(Struct, frozen=True):
    operator: str
    left: "Node"
    right: "Node"
    modifiers: tuple[Modifier, ...] = ()


class Scope(Struct, frozen=True):
    """Prefix assignments, and the part of the query in which they hold."""

    prefixes: tuple[Prefix, ...]
    node: "Node"


Node = Clause | Boolean | Scope


class SortKey(Struct, frozen=True):
    index: str
    modifiers: tuple[Modifier, ...] = ()


class Statement(Struct, frozen=True):
    """A whole query. Its `prefixes` hold for the sort keys too."""

    node: Node
    prefixes: tuple[Prefix, ...] = ()
    sort_keys: tuple[SortKey, ...] = ()


def check_length(query: str) -> None:
    if len(query) > MAX_QUERY_LENGTH:
        raise Diagnostic(Code.QUERY_LENGTH, MAX_QUERY_LENGTH, f"the limit is {MAX_QUERY_LENGTH}")


def check_booleans(count: int) -> None:
    if count > MAX_BOOLEANS:
        raise Diagnostic(Code.TOO_MANY_BOOLEANS, MAX_BOOLEANS, f"the limit is {MAX_BOOLEANS}")


def check_nesting(depth: int) -> None:
    if depth > MAX_NESTING:
        raise Diagnostic(Code.PARENTHESES, MAX_NESTING, f"a query may nest {MAX_NESTING} deep")


def literal(text: str) -> str:
    """Text as a term in which no character is special."""
    return "".join([f"\\{char}" if char in '\\"*?^' else char for char in text])
