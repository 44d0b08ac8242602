"""The hierarchy of sets: one for each kind of item, with subsets by source and by type of period."""

from chronotope.engines.interface import ALL_BUCKETS, Engine, Facet, Request
from chronotope.search.query import EVERYTHING, Query, term

KIND_SETS = {"collections": "Archival collections", "periods": "Periods", "records": "Catalog records"}
_TYPES = "periods:type"


async def all_sets(engine: Engine) -> list[str]:
    """Every set that has or had an item, and their parents, in order."""
    page = await engine.search(Request(EVERYTHING, limit=0, count=False, facets=(Facet("sets", ALL_BUCKETS),)))
    specs = {str(bucket.value) for bucket in page.facets[0]}
    return sorted({*KIND_SETS, *specs, *(spec.rpartition(":")[0] for spec in specs if ":" in spec)})


async def members(engine: Engine, spec: str) -> Query:
    if spec == _TYPES:
        return term("sets", spec, *[each for each in await all_sets(engine) if each.startswith(f"{_TYPES}:")])
    return term("sets", spec)


def set_title(spec: str) -> str:
    kind, _, subset = spec.partition(":")
    if spec == _TYPES:
        return "Periods by type"
    if spec.startswith(f"{_TYPES}:"):
        return f"Periods of the type {spec.removeprefix(f'{_TYPES}:').replace('_', ' ')}"
    return f"{KIND_SETS[kind]} from {subset}" if subset else KIND_SETS[kind]
