"""The progress bar of the commands that change a store."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

ShowProgress = Callable[[int, int, str], None]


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
