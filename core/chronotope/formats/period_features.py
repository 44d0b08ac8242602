"""Periods as GeoJSON features, with their dates as Linked Places writes them."""

from functools import lru_cache
from typing import TYPE_CHECKING, Any

from chronotope.formats.period_dates import iso_limits
from chronotope.periods.period import Period
from chronotope.periods.reading import display_name
from chronotope.places.gazetteer import Gazetteer
from chronotope.time.span import Bound

if TYPE_CHECKING:
    from shapely import Geometry

Json = dict[str, Any]

_DETAIL = 100
"""An outline may stray by this fraction of its own size, which keeps a whole directory small enough to open."""


def feature_of(period: Period, gazetteer: Gazetteer) -> Json:
    """A period with no place that the gazetteer knows has a null geometry."""
    span, authority = period.span, period.authority
    properties = {
        "id": period.id,
        "label": period.label,
        "name": display_name(period),
        "start_year": span and span.start_year,
        "end_year": span and span.end_year,
        "dates": span and span.label,
        "places": "; ".join(place.label for place in period.places),
        "types": "; ".join(each.term for each in period.types),
        "source": period.source,
        "authority": authority and authority.title,
        "uri": period.uri or None,
        "model_labelled": period.model_labelled,
        "model_labelled_facts": "; ".join(period.model_labelled_facts),
    }
    geometry = _geometry(gazetteer, frozenset(place.id for place in period.places if place.id))
    feature = {"type": "Feature", "id": period.id, "properties": properties, "geometry": geometry}
    if span:
        ends = {name: _end(bound) for name, bound in (("start", span.start), ("end", span.stop)) if bound}
        feature["when"] = {"timespans": [ends], "label": span.label}
    return feature


def _end(bound: Bound) -> Json:
    earliest, latest = iso_limits(bound)
    return {"in": earliest} if earliest == latest else {"earliest": earliest, "latest": latest}


@lru_cache(2048)
def _geometry(gazetteer: Gazetteer, place_ids: frozenset[str]) -> Json | None:
    import shapely
    from shapely.geometry import mapping

    shapes = [shape for each in sorted(place_ids) if (shape := _shape(gazetteer, each)) is not None]
    if not shapes:
        return None
    whole = shapely.union_all(shapes)
    if whole.area:
        coarse = shapely.set_precision(whole.simplify(whole.area**0.5 / _DETAIL), 0.001)
        whole = whole if coarse.is_empty else coarse
    return dict(mapping(shapely.orient_polygons(whole)))


@lru_cache(2048)
def _shape(gazetteer: Gazetteer, place_id: str) -> "Geometry | None":
    import shapely
    from shapely.geometry import shape

    if outline := gazetteer.outline(place_id):
        return shapely.make_valid(shape(outline), method="structure", keep_collapsed=False)
    place = gazetteer.get(place_id)
    return None if place is None or place.lon is None or place.lat is None else shapely.Point(place.lon, place.lat)
