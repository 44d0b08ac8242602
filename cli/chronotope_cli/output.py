"""Results go to standard output; progress and warnings go to standard error."""

import re
import sys
from collections.abc import Iterable, Sequence
from typing import Any

import click
import msgspec

_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_WIDTH_IN_A_PIPE = 160
_PLACES_SHOWN = 3


def printable(text: str) -> str:
    """Text from a record must not steer the terminal."""
    return _CONTROLS.sub("\ufffd", text)


def print_json(value: Any) -> None:
    click.echo(msgspec.json.encode(value))


def say(text: str) -> None:
    click.echo(printable(text))


def warn(text: str) -> None:
    click.echo(printable(text), err=True)


def print_table(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for column in columns:
        table.add_column(column, overflow="fold")
    for row in rows:
        table.add_row(*(Text(printable("" if cell is None else str(cell))) for cell in row))
    Console(width=None if sys.stdout.isatty() else _WIDTH_IN_A_PIPE).print(table)


def places_text(places: Sequence[dict[str, Any]]) -> str:
    names = list(dict.fromkeys(place["name"] if place.get("exact", True) else place["label"] for place in places))
    more = len(names) - _PLACES_SHOWN
    return "; ".join(names[:_PLACES_SHOWN]) + (f" and {more} more" if more > 0 else "")


def reading_text(period: dict[str, Any]) -> str:
    """One line for a period of an expansion."""
    parts = [period["name"], period["span"] and period["span"]["display"], places_text(period["places"])]
    return ", ".join(filter(None, parts)) + (" (model-labelled)" if period["model_labelled"] else "")
