"""What the commands that change a store show while they work."""

import re
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import click

from chronotope_cli.output import warn

if TYPE_CHECKING:
    from chronotope_indexer import Problem

ShowProgress = Callable[[int, int, str], None]

_ROUTINE_OF_A_KIND = 3
_OTHERS_OF_A_KIND = 200
_LEADING_WORDS = 4
# Most of an authority file names no period, and a first harvest meets every deletion that was ever made.
_NO_NEWS = ("not a period", "it is marked as deleted")
# These are sound records, and come in hundreds.
_REPETITIVE = ("a later record has", "it is a MARC holdings", "its content,")
_REPETITIVE_OF_A_KIND = 10
_PARTICULARS = re.compile(r"'.*'|\S*\d\S*")

workers_option = click.option(
    "--workers", type=click.IntRange(1, 64), metavar="N", help="Processes that read records. By default, one a core."
)
wait_option = click.option(
    "--wait", type=click.FloatRange(0), default=10.0, metavar="SECONDS", show_default=True,
    help="How long to wait for another writer to finish.",
)  # fmt: skip


@contextmanager
def progress_bar(verb: str) -> Iterator[ShowProgress]:
    """Gives a function of (done, total, remark). Nothing is drawn unless standard error is a terminal."""
    if not sys.stderr.isatty():
        yield lambda *_: None
        return
    from rich import progress
    from rich.console import Console

    columns = (*progress.Progress.get_default_columns(), progress.TextColumn("{task.fields[remark]}"))
    with progress.Progress(*columns, console=Console(stderr=True), transient=True, refresh_per_second=4) as bar:
        task = bar.add_task(verb, total=None, remark="")
        yield lambda done, total, remark: bar.update(task, completed=done, total=total or None, remark=remark)


class ProblemPrinter:
    """Prints problems as they come, and only the first few of each kind. The rest are counted at the end."""

    def __init__(self) -> None:
        self._seen: Counter[tuple[str, ...]] = Counter()
        self._left_out: Counter[tuple[str, ...]] = Counter()
        self._examples: dict[tuple[str, ...], str] = {}

    def __call__(self, problem: "Problem") -> None:
        kind = (problem.kind, *_PARTICULARS.sub("", problem.cause).split()[:_LEADING_WORDS])
        self._seen[kind] += 1
        routine = problem.cause.startswith(_NO_NEWS) or (problem.kind == "warning" and problem.position)
        most = _ROUTINE_OF_A_KIND if routine else _OTHERS_OF_A_KIND
        if problem.cause.startswith(_REPETITIVE):
            most = _REPETITIVE_OF_A_KIND
        if problem.kind == "failed":
            warn(f"Error: {problem}")
        elif self._seen[kind] <= most:
            warn(f"{problem.kind.capitalize()}: {problem}")
        else:
            self._left_out[kind] += 1
            self._examples.setdefault(kind, problem.cause)

    def finish(self, advice: str = "") -> None:
        if self._left_out:
            warn(f"Not shown above{advice}:")
        for kind, count in sorted(self._left_out.items(), key=lambda pair: (pair[0][0], -pair[1])):
            noun = "skipped " if kind[0] == "skipped" else "warnings"
            warn(f"{count:>9,} more {noun} like: {self._examples[kind]}")
