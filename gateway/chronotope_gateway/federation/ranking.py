"""Outside records, read as a load reads them and ranked by the query tree that ranks the store's own."""

from msgspec import Struct
from msgspec.structs import replace

from chronotope.collections.collection import Collection
from chronotope.engines.entry import Entry
from chronotope.errors import InputError
from chronotope.formats import registry
from chronotope.formats.reader import Chunk
from chronotope.interpreting.interpreter import StoreInterpreter
from chronotope.naming import content_hash
from chronotope.periods.period import Period
from chronotope.places.gazetteer import Gazetteer
from chronotope.record import Record
from chronotope.search.documents import item_document
from chronotope.search.filters import dated_and_placed, find_place, placed
from chronotope.search.parameters import Search
from chronotope.search.planning import Plan, Planner
from chronotope.search.query import Query, all_of
from chronotope.search.reasons import keyword_reason, period_reason
from chronotope.search.results import Hit
from chronotope.search.tiers import TIERS
from chronotope.time.span import Span
from chronotope_gateway.federation.evaluating import Fields, holds
from chronotope_gateway.federation.targets import Target
from chronotope_gateway.federation.visits import Visit

_MOST_SHAPES_LOCATED = 20
_UNCONFIRMED = "The catalog found it, but the record that it sent does not show the period."


class Finding(Struct, frozen=True):
    """One record from one target."""

    target: Target
    item: Record | Collection
    hit: Hit
    rungs: tuple[int, ...]
    """Its step on each of the plan's ladders. Lower is better."""
    position: int
    """Where it stood in the target's answer."""
    identifier: str
    """The target's own, if it gave one."""


def findings(visit: Visit, search: Search, plan: Plan, planner: Planner) -> list[Finding]:
    """A record that cannot be read is counted in the visit, and costs no other."""
    wanted = _filters(search, planner.gazetteer)
    interpreter = StoreInterpreter.over(planner.directory, planner.gazetteer)
    interpreter.source = visit.target.name
    found: dict[str, Finding] = {}
    for position, chunk in enumerate(visit.chunks.values()):
        try:
            item, identifier, chunk = _read(chunk, interpreter)
            # Union catalogs repeat their members' control numbers.
            own = identifier if identifier and f"{item.source}:{identifier}" not in found else ""
            item = replace(item, id=f"{item.source}:{own or content_hash(chunk.original.data)}")
            document = item_document(item, chunk.original, planner.gazetteer)
        except InputError as error:
            visit.pass_over(str(error))
            continue
        except Exception:
            visit.pass_over("it could not be read")
            continue
        if not holds(wanted, document.fields):
            continue
        rungs, why, tier = _placed(item, document.fields, plan, planner)
        hit = Hit(Entry(document.body, 0), why, tier)
        found[item.id] = Finding(visit.target, item, hit, rungs, position, identifier)
    return list(found.values())


def _filters(search: Search, gazetteer: Gazetteer) -> Query:
    """`from`, `to` and `place`, which few targets can apply as the store does."""
    places = [find_place(each, gazetteer) for each in search.places]
    if not (search.start or search.stop):
        return all_of(*(placed([place], search.time, gazetteer) for place in places))
    asked = Span("", search.start, search.stop)
    return dated_and_placed(search.time, "overlaps", asked.first_day, asked.last_day, places, gazetteer)


def _read(chunk: Chunk, interpreter: StoreInterpreter) -> tuple[Record | Collection, str, Chunk]:
    parsed = registry.parser(chunk.original.format).parse(chunk.original, interpreter)
    item = parsed.item
    if isinstance(item, Period) or parsed.deleted:
        raise InputError("it is marked as deleted" if parsed.deleted else "it is a period, not a record")
    if item.shapes and not item.places:
        located = (p for shape in item.shapes[:_MOST_SHAPES_LOCATED] for p in interpreter.gazetteer.locate(shape))
        item = replace(item, places=tuple(dict.fromkeys(located)))
    identifier = chunk.identifier or item.source_id
    item = replace(item, source=interpreter.source, source_id=identifier)
    return item, identifier, replace(chunk, original=parsed.original or chunk.original)


def _placed(
    item: Record | Collection, fields: Fields, plan: Plan, planner: Planner
) -> tuple[tuple[int, ...], str, int | None]:
    """The target vouches for the keywords, which it may have found in text that it does not send."""
    rungs = [
        next((step for step, query in enumerate(ladder) if holds(query, fields)), len(ladder))
        for ladder in plan.order.ladders
    ]
    words = keyword_reason(item, plan.keywords) if plan.keywords else ""
    if plan.match is None or plan.reading is None:
        return tuple(rungs), words, None
    if not holds(plan.match.query, fields):
        return (len(plan.match.grounds), *rungs[1:]), _UNCONFIRMED, None
    ground = plan.match.grounds[rungs[0]]
    why = period_reason(item, ground, plan.reading, plan.match, planner.gazetteer)
    return tuple(rungs), f"{why} {words}".strip(), TIERS[ground]
