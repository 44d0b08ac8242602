"""Printing the problems of a load, a harvest or a reindex without flooding the terminal."""

import re
from collections import Counter
from typing import TYPE_CHECKING

from chronotope_cli.output import warn

if TYPE_CHECKING:
    from chronotope_indexer import Problem

_ROUTINE_OF_A_KIND = 3
_OTHERS_OF_A_KIND = 200
_LEADING_WORDS = 4
# Most of an authority file names no period, and a first harvest meets every deletion that was ever made.
_NO_NEWS = ("not a period", "it is marked as deleted")
# These are sound records, and come in hundreds.
_REPETITIVE = ("a later record has", "it is a MARC holdings", "its content,")
_REPETITIVE_OF_A_KIND = 10
_PARTICULARS = re.compile(r"'.*'|\S*\d\S*")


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
