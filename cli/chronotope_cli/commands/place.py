from typing import Any

import click

from chronotope.presenting.values import geocoded_json
from chronotope.store import Store
from chronotope_cli.options import TEXT_MAY_START_WITH_A_DASH, json_option, texts, with_store
from chronotope_cli.output import print_json, print_table


@click.command("place", context_settings=TEXT_MAY_START_WITH_A_DASH)
@click.argument("text", nargs=-1)
@json_option
@with_store
def command(text: tuple[str, ...], store: Store, as_json: bool) -> None:
    """Find a place. With no TEXT, find one for each line of standard input."""
    gazetteer = store.gazetteer()
    found = (geocoded_json(each, gazetteer) for each in texts(text))
    if as_json:
        for each in found:
            print_json(each)
        return
    print_table(
        ("Text", "Place", "Within", "Latitude, longitude", "Id"), (row for each in found for row in _rows(each))
    )


def _rows(found: dict[str, Any]) -> list[tuple[str, ...]]:
    rows: list[tuple[str, ...]] = []
    for place in found["places"]:
        name = place["name"] if place["exact"] else f"somewhere in {place['name']}"
        point = "" if place["lat"] is None else f"{place['lat']:.2f}, {place['lon']:.2f}"
        rows.append((found["text"], name, ", ".join(place["within"]), point, place["id"]))
    return rows or [(found["text"], "not found")]
