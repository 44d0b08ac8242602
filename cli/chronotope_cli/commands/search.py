from typing import Any

import click

from chronotope.search.parameters import PARAMETERS
from chronotope.store import Store
from chronotope_cli.options import json_option, parameter_options, with_store
from chronotope_cli.output import print_json, print_table, reading_text, say

_OTHER_READINGS = 3
_TITLE_LENGTH = 140


@click.command("search")
@click.argument("text", nargs=-1)
@parameter_options({name: each for name, each in PARAMETERS.items() if name != "q"})
@json_option
@with_store
def command(text: tuple[str, ...], parameters: dict[str, Any], store: Store, as_json: bool) -> None:
    """Search the store by period, words, dates and places."""
    results = store.search(" ".join(text), **{"facets": as_json, **parameters})
    (print_json if as_json else _show)(results)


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
    return title, spans[0]["display"] if spans else "", hit["why"], hit["id"]
