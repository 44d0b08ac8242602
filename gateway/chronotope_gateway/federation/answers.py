"""A federated search's parameters and its JSON, for the route, the pages and the command."""

from collections.abc import Iterable

from chronotope.errors import ParameterError
from chronotope.places.gazetteer import Gazetteer
from chronotope.presenting.items import hit_json
from chronotope.presenting.periods import expansion_json
from chronotope.presenting.values import Json
from chronotope.search import parameters
from chronotope.search.parameters import Parameter, Search, read_parameters, read_search
from chronotope_gateway.federation.merging import Duplicates
from chronotope_gateway.federation.searching import Answer, Report

_OF_A_SEARCH = ("q", "period", "authority", "expand", "time", "from", "to", "place", "limit", "offset")

PARAMETERS = {
    **{name: parameters.PARAMETERS[name] for name in _OF_A_SEARCH},
    "target": Parameter("targets", "The name of a target in the settings; by default all are asked.", repeats=True),
}


def read_request(pairs: Iterable[tuple[str, str]]) -> tuple[Search, tuple[str, ...]]:
    """The search, and the names of its targets. A filter that cannot be passed on is refused, not ignored."""
    pairs = list(pairs)
    for name, value in pairs:
        if value.strip() and name in parameters.PARAMETERS and name not in (*PARAMETERS, "facets"):
            raise ParameterError(name, "it does not apply to outside catalogs")
    names = read_parameters(pairs, PARAMETERS).get("targets", ())
    return read_search(pair for pair in pairs if pair[0] in _OF_A_SEARCH), names


def answer_json(answer: Answer, search: Search, gazetteer: Gazetteer) -> Json:
    return {
        "total": len(answer.hits),
        "expansion": expansion_json(answer.plan.expansion, gazetteer),
        "hits": [_hit_json(each, gazetteer) for each in answer.hits[search.offset :][: search.limit]],
        "targets": [_report_json(each) for each in answer.reports],
    }


def _hit_json(duplicates: Duplicates, gazetteer: Gazetteer) -> Json:
    shown = duplicates[0]
    numbers = dict.fromkeys(number for each in duplicates for number in each.item.identifiers)
    return {
        **hit_json(shown.hit, gazetteer),
        "publisher": getattr(shown.item, "publisher", ""),
        "subjects": [heading.text for heading in shown.item.subjects],
        "identifiers": [{"scheme": each.scheme, "value": each.value} for each in numbers],
        "found_in": [
            {
                "target": each.target.name,
                "title": each.target.title,
                "id": each.identifier,
                "url": each.target.address_of(each.identifier),
            }
            for each in duplicates
        ],
    }


def _report_json(report: Report) -> Json:
    return {
        "name": report.target.name,
        "title": report.target.title,
        "protocol": report.target.protocol,
        "query": report.query,
        "count": report.count,
        "fetched": len(report.found),
        "skipped": report.skipped,
        "seconds": round(report.seconds, 3),
        "error": report.error,
    }
