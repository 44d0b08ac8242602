from contextlib import nullcontext
from typing import TYPE_CHECKING

import click

from chronotope_cli.options import json_option, with_store
from chronotope_cli.output import print_json, say
from chronotope_cli.progress import ProblemPrinter, progress_bar, wait_option, workers_option

if TYPE_CHECKING:
    from chronotope.store import Store


@click.command("reindex")
@click.option("--to", metavar="FOLDER|URL", help="Build a new store there, on either engine, and leave this one as is.")
@workers_option
@wait_option
@json_option
@with_store
def command(store: "Store", to: str | None, workers: int | None, wait: float, as_json: bool) -> None:
    """Rebuild the store from its original records, keeping ids, datestamps and tombstones."""
    from chronotope.store import Store
    from chronotope_indexer import reindex

    printer = ProblemPrinter()
    with Store(to, settings=store.settings) if to else nullcontext() as target, progress_bar("Reindexing") as show:
        counts = reindex(
            store,
            target,
            workers=workers,
            wait=wait,
            on_problem=printer,
            on_progress=lambda done, total: show(done, total, f"{done:,} entries"),
        )
        location = (target or store).engine.location
    printer.finish()
    if as_json:
        print_json(counts)
    else:
        say(f"Reindexed {counts.items:,} items and {counts.tombstones:,} tombstones into {location}.")
