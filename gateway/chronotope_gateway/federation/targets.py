"""The outside catalogs that the settings name. No other address is ever contacted."""

import codecs
import re
import ssl
from collections.abc import Callable, Iterable
from typing import Annotated, Any, Literal
from urllib.parse import quote, urlsplit

import msgspec
from msgspec import Meta

from chronotope.errors import InputError, SettingsError
from chronotope.formats.statements import chosen_fields
from chronotope.settings import Section
from chronotope.translating.indexes import Indexes, Language, preset_indexes, with_names

Protocol = Literal["sru", "z3950", "solr"]

MOST_TARGETS = 100

_LANGUAGES: dict[Protocol, Language] = {"sru": "cql", "z3950": "pqf", "solr": "solr"}
_SCHEMES = {"sru": ("http", "https"), "solr": ("http", "https"), "z3950": ("z3950",)}
_ONLY_FOR = {"version": "sru", "schema": "sru", "syntax": "z3950", "charset": "z3950", "filter": "solr", "map": "solr"}
_NAME = r"[A-Za-z0-9][A-Za-z0-9_.-]{0,63}"


class Target(Section, frozen=True):
    """One `[[targets]]` table."""

    name: Annotated[str, Meta(pattern=f"^{_NAME}\\Z")]
    protocol: Protocol
    url: str
    title: str = ""
    preset: str = ""
    fields: dict[str, str | list[str]] = msgspec.field(default_factory=dict)
    link: Annotated[str, Meta(pattern=r"^(https?://[^\s/{]+/\S*\{id\}\S*)?\Z")] = ""
    timeout: Annotated[float, Meta(gt=0, le=120)] = 5.0
    max_records: Annotated[int, Meta(gt=0, le=1000)] = 50
    max_bytes: Annotated[int, Meta(ge=1024, le=2**26)] = 8 * 2**20
    connections: Annotated[int, Meta(gt=0, le=64)] = 4
    username: str = ""
    password: str = ""
    ca_file: str = ""
    version: Literal["1.1", "1.2", "2.0"] = "1.1"
    schema: str = "marcxml"
    syntax: Literal["usmarc", "xml"] = "usmarc"
    charset: str = ""
    filter: str = ""
    map: dict[str, str] = msgspec.field(default_factory=dict)

    @property
    def language(self) -> Language:
        return _LANGUAGES[self.protocol]

    @property
    def indexes(self) -> Indexes:
        named = {purpose: [names] if isinstance(names, str) else names for purpose, names in self.fields.items()}
        return with_names(preset_indexes(self.language, self.preset), self.language, named)

    def address_of(self, identifier: str) -> str | None:
        """Where people can see a record in the target's own catalog."""
        return self.link.replace("{id}", quote(identifier, safe="")) if self.link and identifier else None


def read_targets(tables: Iterable[dict[str, Any]]) -> tuple[Target, ...]:
    """Raises a `SettingsError` that names the target and the key."""
    targets: dict[str, Target] = {}
    for number, table in enumerate(tables, 1):
        name = table.get("name")
        label = repr(name) if isinstance(name, str) and re.fullmatch(_NAME, name) else str(number)
        try:
            target = msgspec.convert(table, Target)
            _check(target, table)
        except (msgspec.ValidationError, ValueError) as error:
            raise SettingsError(f"target {label}: {error}".replace("`$.", "`")) from None
        if target.name in targets:
            raise SettingsError(f"target {label}: `name`: another target has it")
        targets[target.name] = msgspec.structs.replace(target, title=target.title or target.name)
    if len(targets) > MOST_TARGETS:
        raise SettingsError(f"there are more than {MOST_TARGETS} targets")
    return tuple(targets.values())


def _check(target: Target, table: dict[str, Any]) -> None:
    for key in table.keys() & _ONLY_FOR.keys():
        if _ONLY_FOR[key] != target.protocol:
            raise ValueError(f"`{key}`: it is only for the protocol {_ONLY_FOR[key]}")
    for key, check in _CHECKS.items():
        try:
            check(target)
        except (ValueError, LookupError, OSError, InputError) as error:
            raise ValueError(f"`{key}`: {str(error).removeprefix('--map: ')}") from None


def _check_url(target: Target) -> None:
    """The messages never quote the address, which may hold a key."""
    schemes = _SCHEMES[target.protocol]
    try:
        parts = urlsplit(target.url)
        sound = parts.scheme in schemes and parts.hostname and parts.port != 0 and not re.search(r"[\s#]", target.url)
    except ValueError:
        sound = False
    if not sound:
        raise ValueError(f"it must have the form {schemes[-1]}://HOST:PORT/PATH")
    if "@" in parts.netloc:
        raise ValueError("give credentials as `username` and `password`")
    if parts.query and target.protocol != "sru":
        raise ValueError("it may not have a query string")
    if target.protocol != "sru" and not parts.path.strip("/"):
        raise ValueError(f"its path must name the {'core' if target.protocol == 'solr' else 'database'}")


def _check_indexes(target: Target) -> None:
    if target.indexes == Indexes():
        raise ValueError("with no preset, name the indexes to search")


def _check_username(target: Target) -> None:
    if target.password and not target.username:
        raise ValueError("a password needs one")
    if ":" in target.username and target.protocol != "z3950":
        raise ValueError("HTTP allows no colon in it")


def _check_certificates(target: Target) -> None:
    if target.ca_file:
        ssl.create_default_context(cafile=target.ca_file)


def _check_charset(target: Target) -> None:
    if target.charset.lower() not in ("", "marc8", "marc-8"):
        codecs.lookup(target.charset)


_CHECKS: dict[str, Callable[[Target], object]] = {
    "url": _check_url,
    "preset": lambda target: preset_indexes(target.language, target.preset),
    "fields": _check_indexes,
    "username": _check_username,
    "ca_file": _check_certificates,
    "charset": _check_charset,
    "map": lambda target: chosen_fields({f"map:{name}": field for name, field in target.map.items()}),
}
