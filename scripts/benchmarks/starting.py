"""How long a command takes from a new process to its answer."""

import statistics

from benchmarks.tables import milliseconds, print_table
from benchmarks.workbench import Workbench
from servers.launch import LaunchError

_CASES = (
    ("expand", "Elizabethan drama", "periods"),
    ("expand", "Batle of Hastings", "periods"),
    ("date", "ca. 1590", "spans"),
)


def cold_starts(bench: Workbench) -> None:
    rows = []
    for command, text, key in _CASES:
        store = ("--store", bench.location("unused")) if command == "expand" else ()
        runs = [bench.command(command, text, *store) for _ in range(bench.repeats)]
        if not runs[0][1][key]:
            raise LaunchError(f"{command} found nothing in {text!r}")
        rows.append(
            (f'`chronotope {command} "{text}"`', milliseconds(statistics.median(cost.wall for cost, _ in runs)))
        )
    print_table("Cold start", ("Command", "Time"), rows)
