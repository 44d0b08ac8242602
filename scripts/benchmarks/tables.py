"""Markdown for the figures."""

from collections.abc import Sequence


def print_table(title: str, head: Sequence[str], rows: Sequence[Sequence[str]], *notes: str) -> None:
    lines = [f"| {' | '.join(cells)} |" for cells in (head, *rows)]
    lines.insert(1, "|---" + "|--:" * (len(head) - 1) + "|")
    print(f"\n### {title}\n", *lines, *([""] if notes else []), *(f"- {note}" for note in notes), sep="\n", flush=True)


def verdict(figure: str, target: str, met: bool) -> str:
    return f"{figure} (target: {target}; {'met' if met else '**missed**'})."


def milliseconds(seconds: float) -> str:
    return f"{seconds * 1000:,.1f} ms"


def megabytes(size: int) -> str:
    return f"{size / 1e6:,.0f} MB"
