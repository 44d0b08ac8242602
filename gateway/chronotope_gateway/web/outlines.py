"""The outlines of countries and US states, for the maps that the browser draws."""

import asyncio
from functools import cache

import msgspec
from aiohttp import web

from chronotope.places import gazetteer
from chronotope_gateway.web.assets import Asset
from chronotope_gateway.web.register import us_states


@cache
def _outlines() -> Asset:
    places = gazetteer.bundled()
    features = [
        {"type": "Feature", "id": place.id, "properties": {"name": place.name, "layer": layer}, "geometry": outline}
        for layer, listed in (("country", places.countries()), ("state", us_states(places)))
        for place in listed
        if (outline := places.outline(place.id))
    ]
    return Asset.of(msgspec.json.encode({"type": "FeatureCollection", "features": features}), "application/geo+json")


async def outlines(request: web.Request) -> web.Response:
    return (await asyncio.to_thread(_outlines)).response(request, "public, max-age=86400")
