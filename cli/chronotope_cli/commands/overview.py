import math
from collections.abc import Sequence
from typing import Any

import click

from chronotope.collections.overview import OVERVIEW_PARAMETERS
from chronotope.store import Store
from chronotope_cli.options import json_option, parameter_options, with_store
from chronotope_cli.output import print_json, print_table, reading_text, say

Row = dict[str, Any]

_BAR_WIDTH = 30
_SPARKS = " ▁▂▃▄▅▆▇█"
_SPARK_DECADES = 30
_REPOSITORIES_SHOWN = 20
_OPTIONS = {name: each for name, each in OVERVIEW_PARAMETERS.items() if name != "q"}


@click.command("overview")
@click.argument("text", nargs=-1)
@click.option("--years", is_flag=True, help="Show years in place of decades.")
@parameter_options(_OPTIONS)
@json_option
@with_store
def command(text: tuple[str, ...], years: bool, parameters: dict[str, Any], store: Store, as_json: bool) -> None:
    """Add up the linear feet of archival collections.

    The tables are by time, tag, repository and place. Without --repository-limit they show 20 repositories.
    """
    shown = {} if as_json else {"repository_limit": _REPOSITORIES_SHOWN}
    overview = store.overview(" ".join(text), **shown | parameters)
    if as_json:
        print_json(overview)
        return
    if periods := overview["expansion"]["periods"]:
        say(f"Read as: {reading_text(periods[0])}")
    if not overview["collections"]:
        say("No collection matches.")
        return
    say(
        f"Collections: {overview['collections']:,}. Linear feet: {_feet(overview['linear_feet'])}. "
        f"Of unknown size: {overview['unknown_size']:,}. Undated: {overview['undated']['collections']:,}."
    )
    _totals("Year" if years else "Decade", "start_year", overview["years" if years else "decades"])
    _tags(overview)
    _totals("Repository", "repository", overview["repositories"])
    _totals("Place", "name", overview["places"])


def _totals(heading: str, key: str, rows: Sequence[Row]) -> None:
    if not rows:
        return
    most = max(row["linear_feet"] for row in rows) or 1
    say("")
    print_table(
        (heading, "Feet", "Collections", "Unknown size", ""),
        (
            (
                row[key],
                _feet(row["linear_feet"]),
                f"{row['collections']:,}",
                row["unknown_size"] or "",
                "█" * round(_BAR_WIDTH * row["linear_feet"] / most),
            )
            for row in rows
        ),
    )


def _tags(overview: Row) -> None:
    if not overview["tags"]:
        return
    last = overview["decades"][-1]["start_year"] if overview["decades"] else 0
    first = max(overview["decades"][0]["start_year"], last - 10 * (_SPARK_DECADES - 1)) if overview["decades"] else 0
    decades = range(first, last + 1, 10)
    selected = " + ".join(overview["selection"]["tags"])
    sides = {"overlap": f"Feet with {selected}", "rest": "Feet without"} if selected else {"overlap": "Feet"}
    say("")
    print_table(
        ("Tag", *sides.values(), "Collections", f"{first}s to {last}s" if overview["decades"] else ""),
        (
            (tag["tag"], *(_feet(tag[side]) for side in sides), f"{tag['collections']:,}", _sparkline(tag, decades))
            for tag in overview["tags"]
        ),
    )
    if overview["next_tag_offset"]:
        say(f"More tags: --tag-offset {overview['next_tag_offset']}")


def _sparkline(tag: Row, decades: range) -> str:
    feet = {bar["start_year"]: bar["linear_feet"] for bar in tag["decades"] or ()}
    most = max(feet.values(), default=0) or 1
    return "".join(_SPARKS[math.ceil((len(_SPARKS) - 1) * feet.get(decade, 0) / most)] for decade in decades)


def _feet(feet: float) -> str:
    return f"{feet:,.2f}".rstrip("0").rstrip(".")
