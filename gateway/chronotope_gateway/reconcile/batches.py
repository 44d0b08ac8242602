"""Reading what a client sends: a batch of queries, or a request for more columns."""

from typing import Any

import msgspec
from msgspec import Struct

from chronotope.errors import InputError, ParameterError
from chronotope.formats.jsontext import parse_json

MOST_QUERIES = 500
MOST_CANDIDATES = 100
MOST_VALUES = 20
MOST_IDS = 5000
MOST_COLUMNS = 20
LONGEST_TEXT = 1000

_USUAL_CANDIDATES = 10


class Entity(Struct, frozen=True):
    """A cell that was reconciled before, as against Wikidata or GeoNames."""

    id: str = ""
    name: str = ""


Value = str | int | float | bool | Entity | None


class Property(Struct, frozen=True):
    """PeriodO's reconciler has `p` where the standard has `pid`."""

    v: Value | list[Value] = None
    pid: str = ""
    p: str = ""


class Query(Struct, frozen=True):
    query: str | int | float | None = None
    type: str | list[str] | None = None
    limit: float | None = None
    properties: list[Property] | None = None

    @property
    def text(self) -> str:
        return "" if self.query is None else str(self.query).strip()

    @property
    def types(self) -> list[str]:
        return [each for each in (self.type if isinstance(self.type, list) else [self.type]) if each]

    @property
    def most(self) -> int:
        return _USUAL_CANDIDATES if self.limit is None else int(min(max(0, self.limit), MOST_CANDIDATES))

    def values(self, name: str) -> list[Entity]:
        """The cells given for a property, less the empty ones. A plain one has only a name."""
        given = (each.v for each in self.properties or () if (each.pid or each.p) == name)
        cells = (_entity(value) for v in given for value in (v if isinstance(v, list) else [v]))
        return [each for each in cells if each.id or each.name][:MOST_VALUES]


class Column(Struct, frozen=True):
    id: str


class Extension(Struct, frozen=True):
    ids: list[str]
    properties: list[Column]


def read_queries(text: str) -> dict[str, Query]:
    batch = _parsed("queries", text)
    if not isinstance(batch, dict):
        raise ParameterError("queries", "it must be a JSON object, with a query under each key")
    if len(batch) > MOST_QUERIES:
        raise ParameterError("queries", f"a batch may hold {MOST_QUERIES} queries")
    queries = {}
    for key, query in batch.items():
        try:
            queries[key] = msgspec.convert(query, Query, strict=False)
        except msgspec.ValidationError as error:
            raise ParameterError("queries", f"{key[:40]}: {error}".replace("`$.", "`")) from None
    return queries


def read_extension(text: str) -> Extension:
    try:
        extension = msgspec.convert(_parsed("extend", text), Extension)
    except msgspec.ValidationError as error:
        raise ParameterError("extend", str(error).replace("`$.", "`")) from None
    if len(extension.ids) > MOST_IDS or len(extension.properties) > MOST_COLUMNS:
        raise ParameterError("extend", f"a request may hold {MOST_IDS:,} ids and {MOST_COLUMNS} properties")
    return extension


def _parsed(parameter: str, text: str) -> Any:
    try:
        return parse_json(text)
    except InputError as error:
        raise ParameterError(parameter, str(error)) from None


def _entity(value: Value) -> Entity:
    if isinstance(value, Entity):
        return Entity(value.id[:LONGEST_TEXT], value.name.strip()[:LONGEST_TEXT])
    if isinstance(value, float) and value.is_integer():
        value = int(value)  # A spreadsheet's year arrives as 1558.0.
    return Entity(name="" if value is None or isinstance(value, bool) else str(value).strip()[:LONGEST_TEXT])
