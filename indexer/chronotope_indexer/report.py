"""What a load did: its counts, the records that it skipped or repaired, and the values that it could not read."""

from collections import Counter
from collections.abc import Callable
from typing import Any, Literal

from msgspec import Struct, field

EXAMPLES = 3
MOST_DISTINCT = 50_000
"""Unread values of one kind, and different warnings, that are told apart. Later ones are only counted."""
MOST_PROBLEMS = 100_000

Fate = Literal["loaded", "unchanged", "deleted", "skipped"]

_LONGEST_VALUE = 300


class Problem(Struct, frozen=True):
    """A record that was skipped, an input that failed, or a warning about either."""

    kind: Literal["skipped", "failed", "warning"]
    file: str
    position: str
    id: str
    cause: str

    @property
    def where(self) -> str:
        return ", ".join(filter(None, (self.file, self.position))) + (f" ({self.id})" if self.id else "")

    def __str__(self) -> str:
        return f"{self.where}: {self.cause}"


class Summary(Struct, kw_only=True):
    """The counts of a load. Each record that was read is loaded, unchanged, deleted or skipped."""

    read: int = 0
    loaded: int = 0
    unchanged: int = 0
    deleted: int = 0
    """With `replace`, this also counts the items that the input no longer holds."""
    skipped: int = 0
    warnings: int = 0
    sources: list[str] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)
    """One message for each input that could not be read to its end."""

    def add(self, fate: Fate, count: int = 1) -> None:
        setattr(self, fate, getattr(self, fate) + count)


class Tally:
    """Texts by how often they were met, each with its first few records."""

    def __init__(self) -> None:
        self.total = 0
        self._counts: Counter[str] = Counter()
        self._examples: dict[str, list[str]] = {}

    def add(self, text: str, example: str) -> None:
        self.total += 1
        text = text[:_LONGEST_VALUE]
        if text in self._counts or len(self._counts) < MOST_DISTINCT:
            self._counts[text] += 1
            examples = self._examples.setdefault(text, [])
            if len(examples) < EXAMPLES and example not in examples:
                examples.append(example)

    def most_frequent(self) -> list[dict[str, Any]]:
        ranked = self._counts.most_common()
        return [{"value": text, "count": count, "examples": self._examples[text]} for text, count in ranked]


class Report:
    """Collects all that there is to say about a load, in bounded memory. `listener` hears each problem at once."""

    def __init__(self, listener: Callable[[Problem], None] = lambda _: None) -> None:
        self.summary = Summary()
        self.understood: Counter[str] = Counter()
        self.unread = {kind: Tally() for kind in ("date", "place", "coverage")}
        self.warnings = Tally()
        self.skipped: list[Problem] = []
        self._listener = listener

    def tell(self, problem: Problem) -> None:
        if problem.kind == "failed":
            self.summary.failures.append(str(problem))
        elif problem.kind == "warning":
            self.summary.warnings += 1
            self.warnings.add(problem.cause, problem.id or problem.where)
        elif len(self.skipped) < MOST_PROBLEMS:
            self.skipped.append(problem)
        self._listener(problem)

    def values(self, kind: str) -> dict[str, Any]:
        unread = self.unread[kind]
        understood = self.understood[kind]
        return {"values": understood + unread.total, "understood": understood, "unread": unread.most_frequent()}
