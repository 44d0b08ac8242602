import click

from chronotope.store import Store
from chronotope_cli.options import json_option, with_store
from chronotope_cli.output import print_json, print_table, say


@click.command("status")
@json_option
@with_store
def command(store: Store, as_json: bool) -> None:
    """Show what the store holds."""
    status = store.status()
    if as_json:
        print_json(status)
        return
    say(f"{status['store']} ({status['engine']}, format {status['format']}, {status['bytes'] / 1e6:,.1f} MB)")
    counts = ", ".join(f"{status[name]:,} {name}" for name in ("records", "collections", "periods", "deleted"))
    say(f"{counts}{'; a load is running' if status['loading'] else ''}\n")
    print_table(("Source", "Kind", "Items"), ((s["name"], s["kind"], f"{s['count']:,}") for s in status["sources"]))
