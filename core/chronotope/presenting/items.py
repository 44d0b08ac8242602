"""Items and search results as JSON."""

from chronotope.collections.collection import Collection
from chronotope.engines.interface import Bucket
from chronotope.item import Item, kind_of
from chronotope.periods.directory import Directory
from chronotope.periods.period import Period
from chronotope.periods.reading import display_name
from chronotope.places.gazetteer import Gazetteer
from chronotope.presenting.periods import expansion_json, period_detail_json, period_json
from chronotope.presenting.values import Json, reference_json, span_json
from chronotope.search.reasons import spans_of
from chronotope.search.results import Hit, Results


def summary_json(item: Item, gazetteer: Gazetteer) -> Json:
    """Enough to list an item."""
    about, created = spans_of(item)
    shown: Json = {
        "id": item.id,
        "source": item.source,
        "source_id": item.source_id,
        "kind": kind_of(item),
        "title": display_name(item) if isinstance(item, Period) else item.title,
        "about": [span_json(span) for span in about],
        "created": [span_json(span) for span in created],
        "places": [reference_json(place, gazetteer) for place in item.places],
    }
    if isinstance(item, Period):
        return {**shown, "model_labelled": item.model_labelled}
    shown["origins"] = [reference_json(place, gazetteer) for place in item.origins]
    shown["names"] = [{"name": name.text, "kind": name.kind, "role": name.role} for name in item.names]
    if isinstance(item, Collection):
        return {**shown, "repository": item.repository, "linear_feet": item.linear_feet}
    return {**shown, "type": item.type}


def item_json(item: Item, directory: Directory, gazetteer: Gazetteer) -> Json:
    """All that is known of an item."""
    shown = summary_json(item, gazetteer)
    if isinstance(item, Period):
        return shown | period_detail_json(item, directory, gazetteer)
    shown |= {
        "other_titles": list(item.other_titles),
        "subjects": [heading.text for heading in item.subjects],
        "identifiers": [{"scheme": each.scheme, "value": each.value} for each in item.identifiers],
        "shapes": list(item.shapes),
        "abstract": item.abstract,
        "notes": list(item.notes),
        "languages": list(item.languages),
        "links": list(item.links),
        "rights": item.rights,
    }
    if isinstance(item, Collection):
        return shown | _collection_json(item)
    return shown | {"publisher": item.publisher, "edition": item.edition, "physical": item.physical}


def _collection_json(item: Collection) -> Json:
    return {
        "scope": item.scope,
        "biography": item.biography,
        "components": list(item.components),
        "bulk": [span_json(span) for span in item.bulk],
        "tags": list(item.tags),
        "extent": {"wording": item.extent, "linear_feet": item.linear_feet, "rule": item.extent_rule or None},
    }


def hit_json(hit: Hit, gazetteer: Gazetteer) -> Json:
    return {**summary_json(hit.entry.item, gazetteer), "why": hit.why, "tier": hit.tier}


def results_json(results: Results, gazetteer: Gazetteer) -> Json:
    return {
        "total": results.total,
        "expansion": expansion_json(results.plan.expansion, gazetteer),
        "hits": [hit_json(hit, gazetteer) for hit in results.hits],
        "facets": facets_json(results, gazetteer),
        "cursor": results.cursor,
    }


def browse_json(results: Results, gazetteer: Gazetteer) -> Json:
    periods = (hit.entry.item for hit in results.hits)
    return {
        "total": results.total,
        "periods": [period_json(each, gazetteer) for each in periods if isinstance(each, Period)],
        "facets": facets_json(results, gazetteer),
        "cursor": results.cursor,
    }


def facets_json(results: Results, gazetteer: Gazetteer) -> Json:
    if not results.facets:
        return {}
    facets: Json = {
        "time": [{"start_year": bar.start_year, "end_year": bar.end_year, "count": bar.amount} for bar in results.time]
    }
    for name, buckets in results.facets.items():
        facets[name] = [_bucket_json(bucket, gazetteer if name == "place" else None) for bucket in buckets]
    return facets


def _bucket_json(bucket: Bucket, gazetteer: Gazetteer | None) -> Json:
    """`value` is what the filter of the same name takes."""
    place = gazetteer and gazetteer.get(str(bucket.value))
    return {"value": bucket.value, "label": place.name if place else bucket.value, "count": bucket.count}
