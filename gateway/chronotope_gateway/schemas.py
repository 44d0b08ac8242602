"""JSON Schemas of the API's objects. Each names the keys that every release will keep; objects may hold more."""

from typing import Any

Schema = dict[str, Any]

TEXT: Schema = {"type": "string"}
COUNT: Schema = {"type": "integer", "minimum": 0}
TEXT_OR_NULL: Schema = {"type": ["string", "null"]}
_DEGREES: Schema = {"type": ["number", "null"]}
_YEAR: Schema = {"type": ["integer", "null"], "description": "Astronomical: 0 is 1 BCE. Null for an open end."}


def reference(name: str) -> Schema:
    return {"$ref": f"#/components/schemas/{name}"}


def array(items: Schema) -> Schema:
    return {"type": "array", "items": items}


def having(**properties: Schema) -> Schema:
    return {"type": "object", "required": list(properties), "properties": properties}


_PLACES = array(reference("Place"))
_SPANS = array(reference("Span"))
_PERIODS = array(reference("Period"))

SCHEMAS: dict[str, Schema] = {
    "Problem": having(title=TEXT, status=COUNT, detail=TEXT),
    "Span": having(
        label=TEXT,
        begin=TEXT_OR_NULL,
        end=TEXT_OR_NULL,
        start_year=_YEAR,
        end_year=_YEAR,
        approximate={"type": "boolean"},
    ),
    "Place": having(id=TEXT_OR_NULL, name=TEXT, within=array(TEXT), lat=_DEGREES, lon=_DEGREES),
    "Period": having(id=TEXT, label=TEXT, name=TEXT, start_year=_YEAR, end_year=_YEAR, places=_PLACES, source=TEXT),
    "Expansion": having(query=TEXT, keywords=array(TEXT), periods=_PERIODS),
    "Item": having(id=TEXT, source_id=TEXT, kind=TEXT, title=TEXT, about=_SPANS, created=_SPANS, places=_PLACES),
    "Hit": {"allOf": [reference("Item"), having(why=TEXT)]},
    "Facets": {"type": "object", "additionalProperties": array(having(count=COUNT))},
    "Results": having(
        total=COUNT,
        expansion=reference("Expansion"),
        hits=array(reference("Hit")),
        facets=reference("Facets"),
        cursor=TEXT_OR_NULL,
    ),
    "Periods": having(total=COUNT, periods=_PERIODS, facets=reference("Facets"), cursor=TEXT_OR_NULL),
}
