from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from chronotope.formats import registry
from chronotope_cli.options import json_option, with_store
from chronotope_cli.output import print_json, say
from chronotope_cli.progress import ProblemPrinter, progress_bar, wait_option, workers_option

if TYPE_CHECKING:
    from chronotope.store import Store


def column_pairs(_: click.Context, __: click.Parameter, pairs: tuple[str, ...]) -> dict[str, str]:
    columns = {}
    for pair in pairs:
        column, _equals, field = pair.rpartition("=")
        if not column.strip():
            raise click.BadParameter(f"{pair!r} is not of the form COLUMN=FIELD")
        columns[column.strip()] = field.strip()
    return columns


@click.command("load")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=click.Path(path_type=Path, readable=False))
@click.option("--source", metavar="NAME", help="The source that the items belong to. By default, each PATH's name.")
@click.option("--replace", is_flag=True, help="Delete the source's items that the input no longer holds.")
@click.option("--format", type=click.Choice(registry.NAMES), help="Read every file in this format, without detection.")
@click.option("--encoding", metavar="NAME", help="The encoding of text that is not Unicode, such as windows-1251.")
@click.option("--day-first", is_flag=True, help="Read 12/01/1992 as 12 January.")
@click.option(
    "--map", "columns", metavar="COLUMN=FIELD", multiple=True, callback=column_pairs,
    help="Read a spreadsheet's column as this field. May be repeated.",
)  # fmt: skip
@click.option("--strict", is_flag=True, help="Exit with 1 if any record was skipped.")
@click.option("--dry-run", is_flag=True, help="Read and report, but change nothing.")
@click.option(
    "--report", metavar="FILE", type=click.Path(path_type=Path, dir_okay=False),
    help="List unread dates and places, skipped records and warnings: .json, .csv, .tsv or text.",
)  # fmt: skip
@workers_option
@wait_option
@json_option
@with_store
def command(store: "Store", paths: tuple[Path, ...], strict: bool, as_json: bool, **options: Any) -> None:
    """Load records, finding aids and periods from files, folders, .gz and .zip."""
    from chronotope_indexer import load
    from chronotope_indexer.workers import collect_garbage_seldom

    collect_garbage_seldom()
    printer = ProblemPrinter()
    with progress_bar("Loading") as show:
        summary = load(
            store,
            paths,
            on_problem=printer,
            on_progress=lambda done, total, counts: show(done, total, f"{counts.read:,} records"),
            **options,
        )
    printer.finish("" if options["report"] else "; --report FILE lists them")
    if as_json:
        print_json(summary)
    else:
        names = ", ".join(summary.sources) if len(summary.sources) <= 3 else f"{len(summary.sources)} sources"
        say(
            f"Read {summary.read:,} from {names}: {summary.loaded:,} loaded, {summary.unchanged:,} unchanged, "
            f"{summary.deleted:,} deleted, {summary.skipped:,} skipped."
            + (" This was a dry run: nothing was changed." if options["dry_run"] else "")
        )
    if strict and summary.skipped and not summary.failures:
        raise click.ClickException(f"--strict: {summary.skipped:,} of the records were skipped")
    if summary.failures:
        raise click.exceptions.Exit(1)
