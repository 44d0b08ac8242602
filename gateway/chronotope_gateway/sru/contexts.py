"""Context sets: which one a name in a query belongs to."""

from collections.abc import Iterable

from chronotope_gateway.sru.diagnostics import Code, Diagnostic
from chronotope_gateway.sru.syntax import Prefix

CONTEXT_SETS = {
    "cql": (
        "info:srw/cql-context-set/1/cql-v1.2",
        "info:srw/cql-context-set/1/cql-v1.1",
        "info:srw/cql-context-set/1/cql-v2.0",
        "http://www.loc.gov/zing/cql/srw-indexes/v1.0/",
    ),
    "dc": (
        "info:srw/cql-context-set/1/dc-v1.1",
        "http://www.loc.gov/zing/cql/dc-indexes/v1.0/",
        "http://www.loc.gov/zing/cql/dc-indexes/",
        "http://purl.org/dc/elements/1.1/",
    ),
    "bath": ("http://zing.z3950.org/cql/bath/2.0/",),
    "rec": ("info:srw/cql-context-set/2/rec-1.1", "info:srw/cql-context-set/2/rec-1.0"),
    "sort": ("info:srw/cql-context-set/1/sort-v1.0",),
    "tpd": ("urn:chronotope:cql:tpd:1",),
}
"""Each set's usual prefix, and its identifiers with the current one first."""

_BY_URI = {uri.rstrip("/"): name for name, uris in CONTEXT_SETS.items() for uri in uris}
_USUAL = {name: uris[0] for name, uris in CONTEXT_SETS.items()} | {"srw": CONTEXT_SETS["cql"][0]}


class Contexts:
    """The prefix assignments that hold at one point of a query."""

    def __init__(self, assigned: dict[str, str] = _USUAL) -> None:
        self._assigned = assigned

    def within(self, prefixes: Iterable[Prefix]) -> "Contexts":
        return Contexts(self._assigned | {prefix.name.lower(): prefix.uri for prefix in prefixes})

    def index(self, name: str) -> str:
        """An index in lower case, with its set's usual prefix. It has none where the set is the server's choice."""
        prefix, dot, base = name.lower().partition(".")
        if not dot:
            prefix, base = "", prefix
        if not prefix and "" not in self._assigned:
            return base
        uri = self._assigned.get(prefix, prefix)
        if prefix not in self._assigned or uri.rstrip("/") not in _BY_URI:
            raise Diagnostic(Code.CONTEXT_SET, uri, f"the sets are {', '.join(CONTEXT_SETS)}")
        return f"{_BY_URI[uri.rstrip('/')]}.{base}"

    def base_name(self, name: str, *sets: str) -> str:
        """A relation or modifier in lower case, less its prefix where that stands for one of these sets."""
        prefix, dot, base = name.lower().partition(".")
        return base if dot and _BY_URI.get(self._assigned.get(prefix, "").rstrip("/")) in sets else name.lower()
