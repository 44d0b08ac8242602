from typing import Any

import click

from chronotope.errors import ParameterError
from chronotope.store import Store
from chronotope_cli.options import json_option, texts, with_store
from chronotope_cli.output import places_text, print_json, print_table, say, warn


@click.command("expand")
@click.argument("text", nargs=-1)
@click.option("--authority", metavar="ID", help="Read the name as this authority defines it.")
@json_option
@with_store
def command(text: tuple[str, ...], authority: str | None, store: Store, as_json: bool) -> None:
    """Show the periods that TEXT may mean. With no TEXT, read one query from each line of standard input."""
    for number, query in enumerate(texts(text), 1):
        try:
            expansion = store.expand(query, authority=authority)
        except ParameterError as error:
            if text or error.parameter != "q":
                raise
            warn(f"line {number}: {error.cause}")
            expansion = {"query": query, "keywords": [], "periods": [], "clear": False, "error": error.cause}
        (print_json if as_json else _show)(expansion)


def _show(expansion: dict[str, Any]) -> None:
    if not expansion["periods"]:
        say(f"“{expansion['query']}” names no period.")
        return
    print_table(("Period", "Dates", "Places", "Keywords", "Source", "Id"), map(_row, expansion["periods"]))
    if agreement := expansion["periods"][0].get("agreement"):
        core = f"agree on {agreement['core']['display']}" if agreement["core"] else "share no years"
        say(f"{len(agreement['definitions'])} definitions {core}; together they span {agreement['outer']['display']}.")


def _row(period: dict[str, Any]) -> tuple[str, ...]:
    source = period["source"] + (" (model-labelled)" if period["model_labelled"] else "")
    places = places_text(period["places"]) or "anywhere"
    return period["name"], period["span"]["display"], places, " ".join(period["keywords"]), source, period["id"]
