"""The extension data that tells a client how its terms were read, and why each record matched."""

from collections.abc import Sequence

from chronotope.formats.markup import element, wrap
from chronotope.periods.reading import Reading, display_name
from chronotope.search.planning import Plan

NAMESPACE = "urn:chronotope:sru:1"

_MOST_ALTERNATIVES = 5


def expansions(plans: Sequence[Plan]) -> str:
    """For each term that names a period: the reading that was used, and then the others."""
    written = []
    for plan in plans:
        if plan.reading is not None:
            others = plan.expansion.readings[1 : 1 + _MOST_ALTERNATIVES]
            parts = [element("query", plan.expansion.query), _reading("reading", plan.reading)]
            parts += [_reading("alternative", each) for each in others]
            written.append(wrap("expansion", "".join(parts), xmlns=NAMESPACE))
    return "".join(written)


def why(text: str, tier: int) -> str:
    return element("why", text, xmlns=NAMESPACE, tier=str(tier))


def _reading(tag: str, reading: Reading) -> str:
    period = reading.period
    parts = [
        element("name", display_name(period)),
        element("label", period.label),
        element("startYear", reading.span.start_year),
        element("endYear", reading.span.end_year),
        *(element("place", place.label, id=place.id or "") for place in reading.places),
        element("source", period.source),
        *(element("keyword", word) for word in reading.keywords),
    ]
    return wrap(tag, "".join(parts), id=period.id, modelLabelled="true" if period.model_labelled else "")
