"""What a store keeps of PeriodO data: each period with its authority, exactly as they were stated."""

from typing import Any

import msgspec
from msgspec import Struct

from chronotope.formats.periodo.context import Json
from chronotope.item import Original
from chronotope.periods.period import Period

FORMAT = "periodo"

DATASET_TOPIC = "periodo-dataset"
"""Notes that hold a `Dataset`, under its digest."""
AUTHORITY_TOPIC = "periodo-authority"
"""Notes that hold a `Definition` with no period, for an authority that has none."""
CONTEXT_NOTE = ("periodo-context", "curated")
"""The note of the context's terms that patches have set, with null for one that was removed."""


class Dataset(Struct, frozen=True, omit_defaults=True):
    """What a file says beside its authorities, its context included."""

    head: Json
    old_layout: bool = False


class Definition(Struct, frozen=True, omit_defaults=True):
    """One period's original. The keys are those under which its file listed it and its authority."""

    key: str
    period: Json
    authority_key: str
    authority: Json
    """Less its periods."""
    dataset: str = ""
    summary: bool = False
    """True when it was not stated as PeriodO JSON, but made from a row of the CSV export or another format."""
    base: Period | None = None
    """The period from another format that a patch was applied to."""
    entered_by: str = ""
    entered: str = ""
    modified: str = ""

    def original(self) -> Original:
        return Original(FORMAT, msgspec.json.encode(self))


_DEFINITIONS = msgspec.json.Decoder(Definition)


def read_definition(data: bytes) -> Definition:
    return _DEFINITIONS.decode(data)


def identifier(node: object) -> str:
    """The id of a node, or of a link to one."""
    value = node.get("id", node.get("@id")) if isinstance(node, dict) else node
    return value.strip() if isinstance(value, str) else ""


def listed(value: Any) -> list[Any]:
    """JSON-LD lets one value stand for a list of one."""
    return value if isinstance(value, list) else [] if value is None else [value]


def text(value: object) -> str:
    """A literal as text; empty for anything else."""
    value = value.get("@value") if isinstance(value, dict) else value
    return str(value).strip() if isinstance(value, str | int | float) and not isinstance(value, bool) else ""


def texts(value: object) -> tuple[str, ...]:
    return tuple(filter(None, map(text, listed(value))))


def table(value: object) -> Json:
    return value if isinstance(value, dict) else {}


def filled(node: Json) -> Json:
    """A node without its empty values."""
    return {key: value for key, value in node.items() if value}
