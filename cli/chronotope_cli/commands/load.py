from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from chronotope.formats import registry
from chronotope_cli.intake import intake_options, map_option, take_in
from chronotope_cli.options import json_option, wait_option, with_store, workers_option

if TYPE_CHECKING:
    from chronotope.store import Store


@click.command("load")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=click.Path(path_type=Path, readable=False))
@click.option("--source", metavar="NAME", help="The source that the items belong to. By default, each PATH's name.")
@click.option("--replace", is_flag=True, help="Delete the source's items that the input no longer holds.")
@click.option("--format", type=click.Choice(registry.NAMES), help="Read every file in this format, without detection.")
@click.option("--encoding", metavar="NAME", help="The encoding of text that is not Unicode, such as windows-1251.")
@map_option("COLUMN=FIELD", "Read a spreadsheet's column as this field.")
@intake_options
@workers_option("one for each core, up to 4,")
@wait_option
@json_option
@with_store
def command(store: "Store", paths: tuple[Path, ...], **options: Any) -> None:
    """Load records, finding aids and periods.

    A PATH is a file, a folder or an archive (gzip, zip, tar). Each file's format is told from its content.
    """
    from chronotope_indexer import load
    from chronotope_indexer.workers import collect_garbage_seldom

    collect_garbage_seldom()
    take_in("Loading", partial(load, store, paths), **options)
