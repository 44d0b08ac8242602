"""Suggestions and the places browse as JSON."""

from chronotope.errors import ParameterError
from chronotope.periods.directory import Directory
from chronotope.places.gazetteer import Gazetteer
from chronotope.presenting.periods import period_json
from chronotope.presenting.values import Json, place_json
from chronotope.search.filters import find_place


def suggestions_json(prefix: str, limit: int, directory: Directory, gazetteer: Gazetteer) -> Json:
    return {
        "query": prefix,
        "periods": [period_json(each, gazetteer) for each in directory.suggest(prefix, limit)],
        "places": [place_json(each, gazetteer) for each in gazetteer.suggest(prefix, limit)],
    }


def places_json(name: str, within: str, limit: int, gazetteer: Gazetteer) -> Json:
    """Places by name or its start; or the parts of a place; or, with neither, the continents."""
    parent = find_place(within, gazetteer).id if within else None
    if within and parent is None:
        raise ParameterError("within", f"no place has the id or name {within!r}")
    if name:
        # A parent's filter may drop most of the likeliest places.
        wanted = limit if parent is None else max(limit, 200)
        found = {place.id: place for place in (*gazetteer.find(name, wanted), *gazetteer.suggest(name, wanted))}
        places = [each for each in found.values() if parent is None or parent in gazetteer.lineage(each.id)]
    else:
        places = list(gazetteer.children(parent) if parent else gazetteer.continents())
    return {"places": [place_json(place, gazetteer) for place in places[:limit]]}
