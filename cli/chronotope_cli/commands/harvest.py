from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from chronotope_cli.commands.load import column_pairs
from chronotope_cli.options import json_option, with_store
from chronotope_cli.output import print_json, say
from chronotope_cli.progress import ProblemPrinter, progress_bar, wait_option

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
@click.option(
    "--map", "columns", metavar="NAME=FIELD", multiple=True, callback=column_pairs,
    help="Solr: read one of its fields as this field. May be repeated.",
)  # fmt: skip
@click.option("--full", is_flag=True, help="Fetch everything, whatever earlier runs did.")
@click.option("--replace", is_flag=True, help="Fetch everything, and delete what the server no longer lists.")
@click.option("--limit", type=click.IntRange(1), metavar="N", help="Stop after the page that holds the Nth record.")
@click.option("--day-first", is_flag=True, help="Read 12/01/1992 as 12 January.")
@click.option("--strict", is_flag=True, help="Exit with 1 if any record was skipped.")
@click.option("--dry-run", is_flag=True, help="Fetch and report, but change nothing.")
@click.option(
    "--report", metavar="FILE", type=click.Path(path_type=Path, dir_okay=False),
    help="List unread dates and places, skipped records and warnings: .json, .csv, .tsv or text.",
)  # fmt: skip
@click.option(
    "--timeout", type=click.FloatRange(0, 86_400, min_open=True), default=120.0, metavar="SECONDS", show_default=True,
    help="How long one answer may take.",
)  # fmt: skip
@click.option(
    "--retries", type=click.IntRange(0, 100), default=5, metavar="N", show_default=True,
    help="How often to ask again when the server is busy or the connection breaks.",
)  # fmt: skip
@click.option("--workers", type=click.IntRange(1, 64), metavar="N", help="Processes that read records. By default, 1.")
@wait_option
@json_option
@with_store
def command(store: "Store", url: str, strict: bool, as_json: bool, **options: Any) -> None:
    """Fetch what is new at an OAI-PMH repository or a Solr core."""
    from chronotope_indexer import harvest

    printer = ProblemPrinter()
    with progress_bar("Harvesting") as show:
        summary = harvest(
            store,
            url,
            on_problem=printer,
            on_progress=lambda done, total, counts: show(done, total, f"{counts.read:,} records"),
            **options,
        )
    printer.finish("" if options["report"] else "; --report FILE lists them")
    if as_json:
        print_json(summary)
    elif summary.read or not summary.failures:
        say(
            f"Read {summary.read:,} from {summary.sources[0]}: {summary.loaded:,} loaded, "
            f"{summary.unchanged:,} unchanged, {summary.deleted:,} deleted, {summary.skipped:,} skipped."
            + (" This was a dry run: nothing was changed." if options["dry_run"] else "")
        )
    if summary.failures:
        raise click.exceptions.Exit(1)
    if strict and summary.skipped:
        raise click.ClickException(f"--strict: {summary.skipped:,} of the records were skipped")
