"""Periods and expansions as JSON."""

from functools import lru_cache

import msgspec

from chronotope.periods.bundle import bundled_period
from chronotope.periods.directory import Directory
from chronotope.periods.period import Period, Relation
from chronotope.periods.reading import Agreement, Expansion, Reading, display_name
from chronotope.places.gazetteer import Gazetteer
from chronotope.presenting.values import Json, reference_json, span_json
from chronotope.time.days import year_of
from chronotope.time.span import Bound, Span


def period_json(period: Period, gazetteer: Gazetteer) -> Json:
    """Enough to list a period."""
    return {**_identity(period, period.span), "places": [reference_json(each, gazetteer) for each in period.places]}


def period_detail_json(period: Period, directory: Directory, gazetteer: Gazetteer) -> Json:
    """All that is known of a period."""
    relations = []
    for relation in dict.fromkeys([*period.relations, *_implied(directory).get(period.id, ())]):
        target = directory.get(relation.target)
        relations.append({"kind": relation.kind, "id": relation.target, "name": target and display_name(target)})
    return {
        **period_json(period, gazetteer),
        "kind": "period",
        "source_id": period.source_id,
        "uri": period.uri or None,
        "names": msgspec.to_builtins(list(period.names)),
        "start": _end_json(period.span.start if period.span else None, period.start_label),
        "stop": _end_json(period.span.stop if period.span else None, period.stop_label),
        "likely": period.likely and span_json(period.likely),
        "ongoing": period.ongoing,
        "place_description": period.place_description,
        "relations": relations,
        "headings": [{"text": each.text, "id": each.id or None} for each in period.headings],
        "citations": list(period.citations),
        "notes": [*period.notes, *period.date_notes],
        "editorial_notes": list(period.editorial_notes),
    }


def expansion_json(expansion: Expansion, gazetteer: Gazetteer) -> Json:
    return {
        "query": expansion.query,
        "keywords": list(expansion.keywords),
        "periods": [reading_json(each, gazetteer) for each in expansion.readings],
        "clear": expansion.clear,
    }


def reading_json(reading: Reading, gazetteer: Gazetteer) -> Json:
    shown = {
        **_identity(reading.period, reading.span),
        "places": [reference_json(each, gazetteer) for each in reading.places],
        "keywords": list(reading.keywords),
    }
    if reading.agreement:
        shown["agreement"] = _agreement_json(reading.agreement)
    return shown


@lru_cache(2)
def _implied(directory: Directory) -> dict[str, list[Relation]]:
    """PeriodO and spreadsheets state a link between a whole and its part at one end only. This is the other end."""
    implied: dict[str, list[Relation]] = {}
    for period in directory:
        for relation in () if bundled_period(period.id) else period.relations:
            if relation.kind in ("part_of", "has_part"):
                inverse = Relation("has_part" if relation.kind == "part_of" else "part_of", period.id)
                implied.setdefault(relation.target, []).append(inverse)
    return implied


def _identity(period: Period, span: Span | None) -> Json:
    return {
        "id": period.id,
        "label": period.label,
        "name": display_name(period),
        "start_year": span and span.start_year,
        "end_year": span and span.end_year,
        "span": span and span_json(span),
        "types": [each.term for each in period.types],
        "source": period.source,
        "authority": msgspec.json.decode(msgspec.json.encode(period.authority)),
        "model_labelled": period.model_labelled,
        "model_labelled_facts": list(period.model_labelled_facts),
    }


def _agreement_json(agreement: Agreement) -> Json:
    return {
        "core": agreement.core and span_json(agreement.core),
        "outer": span_json(agreement.outer),
        "definitions": [_identity(period, period.span) for period in agreement.periods],
    }


def _end_json(bound: Bound | None, label: str) -> Json:
    earliest, latest = (year_of(bound.earliest), year_of(bound.latest)) if bound else (None, None)
    return {"label": label, "earliest_year": earliest, "latest_year": latest}
