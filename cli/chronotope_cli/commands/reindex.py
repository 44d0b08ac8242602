from contextlib import nullcontext
from typing import TYPE_CHECKING

import click

from chronotope_cli.options import json_option, wait_option, with_store, workers_option
from chronotope_cli.output import print_json, say
from chronotope_cli.problems import ProblemPrinter
from chronotope_cli.progress import progress_bar

if TYPE_CHECKING:
    from chronotope.store import Store


@click.command("reindex")
@click.option("--to", metavar="FOLDER|URL", help="Build a new store there, on either engine, and leave this one as is.")
@workers_option("one for each core, up to 4,")
@wait_option
@json_option
@with_store
def command(store: "Store", to: str | None, workers: int | None, wait: float, as_json: bool) -> None:
    """Rebuild the store from its original records.

    Ids, datestamps and tombstones are kept, and searches go on meanwhile.
    """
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
