"""The mappings of a store's two indices, from the field catalogue. `scripts/build-mappings` publishes them."""

from typing import Any

from chronotope.engines.entry import STORE_FORMAT
from chronotope.search.fields import FIELDS, Field

WINDOW = 50_000
"""The deepest hit that one request can reach."""

DATE_FIELDS = {"about": "about_dates", "created": "created_dates"}
PLACE_POINTS = "place_points"

_TYPES: dict[str, dict[str, Any]] = {
    "keyword": {"type": "keyword"},
    # Words arrive folded, and nothing is ranked by length.
    "text": {"type": "text", "analyzer": "whitespace", "norms": False},
    "number": {"type": "long"},
    "span": {"type": "long_range", "doc_values": False},
    "shape": {"type": "geo_shape"},
}
# The second takes years of more than four digits.
_DATE_FORMATS = "strict_date_optional_time||uuuu-MM-dd'T'HH:mm:ss.SSSX||epoch_millis"
_META = {"chronotope": {"format": STORE_FORMAT}}


def entries_mapping() -> dict[str, Any]:
    properties = {name: _property(field) for name, field in FIELDS.items()}
    properties["body"] = {"type": "binary"}
    # Chronotope reads none of the rest. They serve Kibana and other direct clients of the cluster.
    for name in DATE_FIELDS.values():
        properties[name] = {"type": "date_range", "format": _DATE_FORMATS}
    properties[PLACE_POINTS] = _TYPES["shape"]
    return {"dynamic": "strict", "_meta": _META, "properties": properties}


def control_mapping() -> dict[str, Any]:
    properties = {
        "format": {"type": "integer"},
        "revision": {"type": "keyword"},
        "writing_since": {"type": "long"},
        "holder": {"type": "object", "enabled": False},
    }
    return {"dynamic": "strict", "_meta": _META, "properties": properties}


def _property(field: Field) -> dict[str, Any]:
    if not field.searched:
        return {**_TYPES[field.type], "index": False}
    unsorted = field.type in ("keyword", "number") and not field.column
    return {**_TYPES[field.type], "doc_values": False} if unsorted else _TYPES[field.type]
