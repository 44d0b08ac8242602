from functools import partial
from typing import TYPE_CHECKING, Any

import click

from chronotope_cli.intake import intake_options, map_option, take_in
from chronotope_cli.options import json_option, wait_option, with_store, workers_option

if TYPE_CHECKING:
    from chronotope.store import Store


@click.command("harvest")
@click.argument("url")
@click.option("--source", metavar="NAME", help="The source that the items belong to. By default, from the address.")
@click.option("--protocol", type=click.Choice(["oai", "solr"]), help="By default, solr if the address has /solr/.")
@click.option("--set", default="", metavar="SPEC", help="OAI-PMH: only this set.")
@click.option(
    "--format", "--metadata-prefix", default="", metavar="PREFIX",
    help="OAI-PMH: the metadata prefix. By default, the richest on offer.",
)  # fmt: skip
@click.option("--from", "since", default="", metavar="DATE", help="OAI-PMH: only what changed on or after this.")
@click.option("--until", default="", metavar="DATE", help="OAI-PMH: only what changed on or before this.")
@click.option(
    "--preset", type=click.Choice(["blacklight", "geoblacklight", "vufind"]),
    help="Solr: whose field names to read. By default, told from each document.",
)  # fmt: skip
@click.option("--query", default="", metavar="FILTER", help="Solr: only the documents that match, such as format:Map.")
@map_option("NAME=FIELD", "Solr: read one of its fields as this field.")
@click.option("--full", is_flag=True, help="Fetch everything, whatever earlier runs did.")
@click.option("--replace", is_flag=True, help="Fetch everything, and delete what the server no longer lists.")
@click.option("--limit", type=click.IntRange(1), metavar="N", help="Stop after the page that holds the Nth record.")
@intake_options
@click.option(
    "--timeout", type=click.FloatRange(0, 86_400, min_open=True), default=120.0, metavar="SECONDS", show_default=True,
    help="How long one answer may take.",
)  # fmt: skip
@click.option(
    "--retries", type=click.IntRange(0, 100), default=5, metavar="N", show_default=True,
    help="How often to ask again when the server is busy or the connection breaks.",
)  # fmt: skip
@workers_option("1")
@wait_option
@json_option
@with_store
def command(store: "Store", url: str, **options: Any) -> None:
    """Fetch what is new from OAI-PMH or Solr.

    URL is a repository's base address, or a core's. A run that was stopped goes on where it left off.
    """
    from chronotope_indexer import harvest

    take_in("Harvesting", partial(harvest, store, url), **options)
