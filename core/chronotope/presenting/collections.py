"""The overview of collections as JSON."""

from chronotope.collections.overview import Amount, Overview, Tag
from chronotope.places.gazetteer import Gazetteer
from chronotope.presenting.periods import expansion_json
from chronotope.presenting.values import Json, place_json


def overview_json(overview: Overview, gazetteer: Gazetteer) -> Json:
    return {
        **_amount_json(overview.selection),
        "expansion": expansion_json(overview.expansion, gazetteer),
        "selection": {"tags": list(overview.selected), **_amount_json(overview.selection)},
        "before_tags": _amount_json(overview.before_tags),
        "undated": _amount_json(overview.undated),
        "decades": [{"start_year": year, **_amount_json(each)} for year, each in overview.decades.items()],
        "years": [{"start_year": year, **_amount_json(each)} for year, each in overview.years.items()],
        "tags": [_tag_json(tag) for tag in overview.tags],
        "next_tag_offset": overview.next_tag_offset,
        "repositories": [{"repository": name, **_amount_json(each)} for name, each in overview.repositories.items()],
        "places": [
            {"place": place.id, **place_json(place, gazetteer), **_amount_json(each)} for place, each in overview.places
        ],
    }


def _amount_json(amount: Amount) -> Json:
    return {"collections": amount.collections, "linear_feet": amount.millifeet / 1000, "unknown_size": amount.unknown}


def _tag_json(tag: Tag) -> Json:
    bars = tag.decades
    return {
        "tag": tag.tag,
        "overlap": tag.overlap.millifeet / 1000,
        "rest": tag.rest.millifeet / 1000,
        "collections": tag.overlap.collections,
        "unknown_size": tag.overlap.unknown,
        "rest_collections": tag.rest.collections,
        "rest_unknown_size": tag.rest.unknown,
        "decades": bars and [{"start_year": bar.start_year, "linear_feet": bar.amount / 1000} for bar in bars],
    }
