from typing import TYPE_CHECKING

import click

from chronotope_cli.options import json_option, wait_option, with_store
from chronotope_cli.output import print_json, say

if TYPE_CHECKING:
    from chronotope.store import Store


@click.command("delete")
@click.argument("ids", metavar="[ID]...", nargs=-1)
@click.option("--source", metavar="NAME", help="Delete all of this source. With IDs: they are this source's own.")
@wait_option
@json_option
@with_store
def command(store: "Store", ids: tuple[str, ...], source: str | None, wait: float, as_json: bool) -> None:
    """Delete items or a whole source.

    Each leaves a tombstone for harvesters. If one ID is unknown, nothing is deleted.
    """
    from chronotope_indexer import delete

    if not ids and source is None:
        raise click.UsageError("Give the ids to delete, or --source.")
    deleted = delete(store, ids, source=source, wait=wait)
    if as_json:
        print_json({"deleted": deleted})
    else:
        say(f"Deleted {deleted:,}.")
