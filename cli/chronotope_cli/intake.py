"""What `load` and `harvest` share: their options, and running one while showing how it goes."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from chronotope_cli.options import Callback
from chronotope_cli.output import print_json, say
from chronotope_cli.problems import ProblemPrinter
from chronotope_cli.progress import progress_bar

if TYPE_CHECKING:
    from chronotope_indexer import Summary

_SOURCES_NAMED = 3

_day_first = click.option("--day-first", is_flag=True, help="Read 12/01/1992 as 12 January.")
_strict = click.option("--strict", is_flag=True, help="Exit with 1 if any record was skipped.")
_dry_run = click.option("--dry-run", is_flag=True, help="Read and report, but change nothing.")
_report = click.option(
    "--report",
    metavar="FILE",
    type=click.Path(path_type=Path, dir_okay=False),
    help="List unread dates and places, skipped records and warnings: .json, .csv, .tsv or text.",
)


def intake_options(callback: Callback) -> Callback:
    """Adds `--day-first`, `--strict`, `--dry-run` and `--report`."""
    return _day_first(_strict(_dry_run(_report(callback))))


def map_option(metavar: str, help_text: str) -> Callable[[Callback], Callback]:
    """Adds `--map`, passed as the mapping `columns`."""

    def read(_context: click.Context, _parameter: click.Parameter, pairs: tuple[str, ...]) -> dict[str, str]:
        columns = {}
        for pair in pairs:
            column, _, field = pair.rpartition("=")
            if not column.strip():
                raise click.BadParameter(f"{pair!r} is not of the form {metavar}")
            columns[column.strip()] = field.strip()
        return columns

    return click.option(
        "--map", "columns", metavar=metavar, multiple=True, callback=read, help=f"{help_text} May be repeated."
    )


def take_in(verb: str, run: "Callable[..., Summary]", *, strict: bool, as_json: bool, **options: Any) -> None:
    """Call `run` with the options, print its problems and its summary, and exit with 1 if it fell short."""
    printer = ProblemPrinter()
    with progress_bar(verb) as show:
        summary = run(
            on_problem=printer,
            on_progress=lambda done, total, counts: show(done, total, f"{counts.read:,} records"),
            **options,
        )
    printer.finish("" if options["report"] else "; --report FILE lists them")
    if as_json:
        print_json(summary)
    elif summary.sources:
        say(_counts(summary) + (" This was a dry run: nothing was changed." if options["dry_run"] else ""))
    if summary.failures:
        raise click.exceptions.Exit(1)
    if strict and summary.skipped:
        raise click.ClickException(f"--strict: {summary.skipped:,} of the records were skipped")


def _counts(summary: "Summary") -> str:
    sources = summary.sources
    names = ", ".join(sources) if len(sources) <= _SOURCES_NAMED else f"{len(sources)} sources"
    return (
        f"Read {summary.read:,} from {names}: {summary.loaded:,} loaded, {summary.unchanged:,} unchanged, "
        f"{summary.deleted:,} deleted, {summary.skipped:,} skipped."
    )
