"""Checking a request's verb and arguments."""

import re
from collections.abc import Sequence
from urllib.parse import quote, unquote

from msgspec import Struct

from chronotope_gateway.oai.datestamps import window
from chronotope_gateway.oai.errors import ProtocolError

MAX_ARGUMENT = 4096


class _Signature(Struct, frozen=True):
    required: tuple[str, ...] = ()
    optional: tuple[str, ...] = ()


_LIST = _Signature(("metadataPrefix",), ("from", "until", "set", "resumptionToken"))
_VERBS = {
    "Identify": _Signature(),
    "ListMetadataFormats": _Signature(optional=("identifier",)),
    "ListSets": _Signature(optional=("resumptionToken",)),
    "GetRecord": _Signature(("identifier", "metadataPrefix")),
    "ListIdentifiers": _LIST,
    "ListRecords": _LIST,
}
_NAME = r"[A-Za-z0-9_.!~*'()-]+"
_SYNTAX = {"metadataPrefix": re.compile(_NAME), "set": re.compile(f"{_NAME}(?::{_NAME})*")}
_RESERVED = "!*'();/?:@&=+$,"
_URI = re.compile(rf"[A-Za-z][A-Za-z0-9+.-]*:(?!//)(?:[A-Za-z0-9_.~{_RESERVED}-]|%[0-9A-Fa-f]{{2}})+")


def check_arguments(pairs: Sequence[tuple[str, str]]) -> dict[str, str]:
    """The arguments by name, the verb among them. Raises badVerb and badArgument."""
    verbs = [value for name, value in pairs if name == "verb"]
    if len(verbs) != 1 or verbs[0] not in _VERBS:
        raise ProtocolError("badVerb", f"give exactly one verb out of {', '.join(_VERBS)}")
    signature = _VERBS[verbs[0]]
    arguments: dict[str, str] = {}
    for name, value in pairs:
        if name not in ("verb", *signature.required, *signature.optional):
            raise ProtocolError("badArgument", f"{verbs[0]} takes no argument {name[:80]!r}")
        if name in arguments:
            raise ProtocolError("badArgument", f"{name} is repeated")
        if not value or len(value) > MAX_ARGUMENT:
            raise ProtocolError("badArgument", f"{name} must have from 1 to {MAX_ARGUMENT} characters")
        if name in _SYNTAX and not _SYNTAX[name].fullmatch(value):
            raise ProtocolError("badArgument", f"{name} holds a character that the protocol does not allow")
        arguments[name] = value
    if "resumptionToken" in arguments:
        if len(arguments) > 2:
            raise ProtocolError("badArgument", "resumptionToken takes no other argument beside it")
    elif missing := [name for name in signature.required if name not in arguments]:
        raise ProtocolError("badArgument", f"{verbs[0]} needs {' and '.join(missing)}")
    window(arguments.get("from"), arguments.get("until"))
    return arguments


def echoed(arguments: dict[str, str]) -> dict[str, str]:
    """The arguments for the `request` element, which an identifier that is no URI would make invalid."""
    return {name: value for name, value in arguments.items() if name != "identifier" or _URI.fullmatch(value)}


def oai_identifier(namespace: str, item_id: str) -> str:
    return f"oai:{namespace}:{quote(item_id, safe=_RESERVED)}"


def item_id_of(namespace: str, identifier: str) -> str | None:
    """None for an identifier of another repository."""
    prefix = f"oai:{namespace}:"
    return unquote(identifier.removeprefix(prefix)) if identifier.startswith(prefix) else None
