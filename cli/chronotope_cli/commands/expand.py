from typing import Any

import click

from chronotope.errors import ParameterError
from chronotope.search.parameters import as_pairs, read_parameters, read_search
from chronotope.store import Store
from chronotope.translating.queries import DIALECT_PARAMETERS, Dialect, query_text, read_dialect
from chronotope_cli.options import json_option, parameter_options, texts, with_store
from chronotope_cli.output import places_text, print_json, print_table, say, warn


@click.command("expand")
@click.argument("text", nargs=-1)
@click.option("--authority", metavar="ID", help="Read the name as this authority defines it.")
@parameter_options(DIALECT_PARAMETERS)
@json_option
@with_store
def command(
    text: tuple[str, ...], authority: str | None, parameters: dict[str, Any], store: Store, as_json: bool
) -> None:
    """Show the periods that TEXT may mean. With no TEXT, read one query from each line of standard input."""
    if dialect := read_dialect(read_parameters(as_pairs(parameters), DIALECT_PARAMETERS)):
        _print_queries(text, {"authority": authority, "time": parameters.get("time")}, dialect, store, as_json)
        return
    for number, query in enumerate(texts(text), 1):
        try:
            expansion = store.expand(query, authority=authority)
        except ParameterError as error:
            if text or error.parameter != "q":
                raise
            warn(f"line {number}: {error.cause}")
            expansion = {"query": query, "keywords": [], "periods": [], "clear": False, "error": error.cause}
        (print_json if as_json else _show)(expansion)


def _print_queries(
    text: tuple[str, ...], parameters: dict[str, Any], dialect: Dialect, store: Store, as_json: bool
) -> None:
    """A line that cannot be translated gives an empty one, so that the output stays in step with the input."""
    planner = store.run(store.catalog.snapshot()).planner
    for number, line in enumerate(texts(text), 1):
        try:
            query = query_text(read_search(as_pairs({"q": line, **parameters})), dialect, planner)
        except ParameterError as error:
            if text or error.parameter != "q":
                raise
            warn(f"line {number}: {error.cause}")
            query = ""
        if as_json and not (query and dialect.language == "elasticsearch"):
            print_json({"query": query or None})
        else:
            say(query)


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
