"""The query tree, applied to one document that is in no engine."""

from typing import Any

from chronotope.search.query import And, During, Not, Or, Phrase, Query, Range, Terms, whole_bounds

Fields = dict[str, Any]


def holds(query: Query, fields: Fields) -> bool:
    """Whether an engine would match this document. Tiers and keywords use no masks or boxes."""
    match query:
        case And(parts):
            return all(holds(part, fields) for part in parts)
        case Or(parts):
            return any(holds(part, fields) for part in parts)
        case Not(part):
            return not holds(part, fields)
        case Terms(field, wanted):
            values = fields.get(field, ())
            return not set(values.split() if isinstance(values, str) else values).isdisjoint(wanted)
        case Phrase(field, words):
            return f" {' '.join(words)} " in f" {' '.join(fields.get(field, '').split())} "
        case Range(field):
            low, high = whole_bounds(query)
            return any(low <= value <= high for value in fields.get(field, ()))
        case During(field, "overlaps", first, last):
            return any(start <= last and first <= end for start, end in fields.get(field, ()))
        case During(field, "within", first, last):
            return any(first <= start and end <= last for start, end in fields.get(field, ()))
        case During(field, "contains", first, last):
            return any(start <= first and last <= end for start, end in fields.get(field, ()))
    raise ValueError(f"{type(query).__name__} is not evaluated outside an engine")
