import logging
import sys

import click

from chronotope.settings import Settings
from chronotope_cli.options import with_settings
from chronotope_cli.output import warn


@click.command("serve")
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--port", default=8000, show_default=True, type=click.IntRange(0, 65535), help="0 picks a free one.")
@click.option("--workers", default=1, show_default=True, type=click.IntRange(1), help="Processes; one for each core.")
@with_settings
def command(host: str, port: int, workers: int, settings: Settings) -> None:
    """Serve the store: pages, JSON, OAI-PMH, SRU and reconciliation."""
    from chronotope_gateway.server import serve

    serve(settings, host, port, workers, _announce)


def _announce(address: str) -> None:
    """Unless someone is watching, it is a line of the log like any other."""
    if sys.stderr.isatty():
        warn(f"Serving at {address}")
    else:
        logging.getLogger("chronotope.gateway").info("Serving at %s", address)
