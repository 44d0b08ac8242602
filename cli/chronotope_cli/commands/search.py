from typing import Any

import click

from chronotope.errors import ChronotopeError, ParameterError, SettingsError
from chronotope.search.parameters import PARAMETERS, as_pairs
from chronotope.store import Store
from chronotope_cli.options import json_option, parameter_options, with_store
from chronotope_cli.output import print_json, print_table, reading_text, say, warn

_OTHER_READINGS = 3
_TITLE_LENGTH = 140


@click.command("search")
@click.argument("text", nargs=-1)
@parameter_options({name: each for name, each in PARAMETERS.items() if name != "q"})
@click.option("--federated", is_flag=True, help="Search the outside catalogs that the settings name.")
@click.option("--target", "targets", multiple=True, metavar="NAME", help="With --federated: ask only this catalog.")
@json_option
@with_store
def command(
    text: tuple[str, ...],
    parameters: dict[str, Any],
    federated: bool,
    targets: tuple[str, ...],
    store: Store,
    as_json: bool,
) -> None:
    """Search the store by period, words, dates and places."""
    if targets and not federated:
        raise ParameterError("target", "it needs --federated")
    if federated:
        results = store.run(_ask_targets(as_pairs({"q": " ".join(text), **parameters, "target": targets}), store))
    else:
        results = store.search(" ".join(text), **{"facets": as_json, **parameters})
    (print_json if as_json else _show)(results)
    if federated:
        _report(results, as_json)


async def _ask_targets(pairs: list[tuple[str, str]], store: Store) -> dict[str, Any]:
    from chronotope_gateway.federation.answers import answer_json, read_request
    from chronotope_gateway.federation.searching import Federation

    search, names = read_request(pairs)
    federation = Federation(store.settings.targets)
    if not federation.targets:
        raise SettingsError("the settings name no outside catalog: add a [[targets]] table, and give --settings FILE")
    try:
        planner = (await store.catalog.snapshot()).planner
        return answer_json(await federation.search(search, planner, names), search, planner.gazetteer)
    finally:
        await federation.close()


def _report(results: dict[str, Any], as_json: bool) -> None:
    reports = results["targets"]
    if not as_json:
        say("")
        rows = ((r["name"], r["count"], r["fetched"], f"{r['seconds']:.2f}", r["query"]) for r in reports)
        print_table(("Target", "Hits", "Fetched", "Seconds", "Query"), rows)
    for report in reports:
        if report["error"]:
            warn(f"{report['name']}: {report['error']}")
    if not results["total"] and all(report["error"] for report in reports):
        raise ChronotopeError("no outside catalog could be searched")


def _show(results: dict[str, Any]) -> None:
    if periods := results["expansion"]["periods"]:
        keywords = " ".join(results["expansion"]["keywords"])
        say(f"Read as: {reading_text(periods[0])}" + (f"; with “{keywords}”" if keywords else ""))
        for other in periods[1 : 1 + _OTHER_READINGS]:
            say(f"     or: {reading_text(other)}  (--period {other['id']})")
        say("")
    if results["hits"]:
        print_table(("Title", "Date", "Why", "Id"), map(_row, results["hits"]))
        say("")
    say(f"{len(results['hits']):,} of {results['total']:,} hits." if results["total"] else "No hits.")


def _row(hit: dict[str, Any]) -> tuple[str, ...]:
    title = hit["title"] if len(hit["title"]) <= _TITLE_LENGTH else f"{hit['title'][:_TITLE_LENGTH]}…"
    spans = hit["about"] if hit["kind"] == "period" else hit["created"]
    ids = "\n".join(f"{each['target']}:{each['id']}" for each in hit.get("found_in", ())) or hit["id"]
    return title, spans[0]["display"] if spans else "", hit["why"], ids
