"""A period's page."""

from collections import defaultdict

from aiohttp import web

from chronotope.catalog import Snapshot
from chronotope.periods.agreement import agreement, authority_of
from chronotope.periods.directory import Directory
from chronotope.periods.period import Period
from chronotope.search.indexing import place_key
from chronotope.search.parameters import Search
from chronotope.search.results import Results
from chronotope.time.span import Bound, Span
from chronotope.time.wording import span_text
from chronotope_gateway.context import catalog_of, period_in_path
from chronotope_gateway.web import wording
from chronotope_gateway.web.charts.axis import Axis, is_wide
from chronotope_gateway.web.charts.locator import locator
from chronotope_gateway.web.register import Listed, register_of
from chronotope_gateway.web.rendering import Facts, page

_RELATIONS = {
    "part_of": "Part of",
    "predecessor": "Preceded by",
    "successor": "Followed by",
    "has_part": "Its parts",
    "same_as": "The same as",
    "derived_from": "Derived from",
    "related": "See also",
}
_HITS = 6
_MOST_RIVALS = 60
_MOST_NAMESAKES = 40


async def period(request: web.Request) -> web.Response:
    catalog = catalog_of(request)
    snapshot = await catalog.snapshot()
    found = period_in_path(request, snapshot.directory)
    held = await catalog.search(Search(period=found.id, limit=_HITS), snapshot)
    return await page(request, "period.html", lambda _: _facts(found, held, snapshot))


def neighbours(period: Period, directory: Directory) -> list[tuple[str, Period]]:
    """The period between the one before and the one after it, under the whole that it is part of."""
    first: dict[str, Period] = {"self": period}
    for relation in period.relations:
        if (target := directory.get(relation.target)) and target.span:
            first.setdefault(relation.kind, target)
    return [(kind, first[kind]) for kind in ("part_of", "predecessor", "self", "successor") if kind in first]


def _facts(period: Period, held: Results, snapshot: Snapshot) -> Facts:
    register = register_of(snapshot.directory, snapshot.gazetteer)
    own, namesakes = register.by_id[period.id], register.namesakes(period)
    rivals = [each.period for each in namesakes if _is_rival(each, own)]
    compared = [period, *rivals[:_MOST_RIVALS]]
    rest = [each.period for each in namesakes if not _is_rival(each, own)]
    span, rows = period.span, neighbours(period, snapshot.directory)
    return {
        "period": period,
        "ends": {
            "Begins": _end(span.start if span else None, period.start_label, "open or unknown"),
            "Ends": _end(
                span.stop if span else None, period.stop_label, "ongoing" if period.ongoing else "open or unknown"
            ),
        },
        "names": [(name, wording.language(name.language)) for name in period.names],
        "neighbours": rows,
        "axis": Axis.around(each.span for kind, each in rows if kind != "part_of" and each.span),
        "locator": locator(wording.widest(period.places), snapshot.gazetteer),
        "related": _related(period, snapshot.directory),
        "rivals": compared if rivals else [],
        "rivals_left_out": max(len(rivals) - _MOST_RIVALS, 0),
        "rivals_axis": Axis.around(each.span for each in compared if each.span),
        "agreement": agreement(compared),
        "namesakes": sorted(rest, key=lambda each: -each.prominence)[:_MOST_NAMESAKES],
        "held": held,
    }


def _is_rival(other: Listed, own: Listed) -> bool:
    """Another source's definition of the name, for the same place or one that holds it, and about the same time."""
    one, two = own.period, other.period
    if authority_of(one) == authority_of(two) or not (one.span and two.span and one.span.overlaps(two.span)):
        return False
    if not (one.places and two.places):
        return True
    return any(place_key(each) in other.within for each in one.places) or any(
        place_key(each) in own.within for each in two.places
    )


def _end(bound: Bound | None, label: str, missing: str) -> tuple[str, str]:
    """An end in our words, and in its source's where they differ."""
    text = span_text(Span("", bound, bound)) if bound else missing
    return f"some time in {text}" if bound and is_wide(bound) else text, "" if label == text else label


def _related(period: Period, directory: Directory) -> dict[str, list[Period | str]]:
    """A target that the directory lacks stays as its id or address."""
    by_kind: defaultdict[str, list[Period | str]] = defaultdict(list)
    for relation in period.relations:
        by_kind[relation.kind].append(directory.get(relation.target) or relation.target)
    return {name: sorted(by_kind[kind], key=_start) for kind, name in _RELATIONS.items() if kind in by_kind}


def _start(target: Period | str) -> int:
    return target.span.first_day if isinstance(target, Period) and target.span else 0
