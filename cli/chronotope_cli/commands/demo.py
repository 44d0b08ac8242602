import socket
import tempfile
from pathlib import Path
from typing import Any

import click

from chronotope.errors import ChronotopeError
from chronotope.settings import Repository, Settings
from chronotope_cli.output import say, warn

_SAMPLE = Path(__file__).parent.parent / "sample"
_TOUR = (
    ("A search", "/?q=Elizabethan+drama"),
    ("Rival definitions", "/periods/sample:bronze-age-high"),
    ("The timeline", "/timeline?place=Japan"),
    ("The map", "/map"),
    ("The archives explorer", "/archives?tag=Women"),
    ("A collection over time", "/items/sample:household-crafts"),
    ("The API", "/api/search?q=Elizabethan+drama"),
)
_LOOPBACK = {"0.0.0.0": "127.0.0.1", "": "127.0.0.1", "::": "::1"}


@click.command("demo")
@click.option("--host", default="127.0.0.1", metavar="ADDRESS", show_default=True, help="The address to listen on.")
@click.option(
    "--port", type=click.IntRange(0, 65535), metavar="N", help="By default 8000, or a free one if that is taken."
)
def command(host: str, port: int | None) -> None:
    """Serve a sample catalog from a temporary store."""
    from chronotope.store import Store
    from chronotope_gateway.server import is_free, serve
    from chronotope_indexer import load

    warn("Loading the period directory and the sample catalog ...")
    with tempfile.TemporaryDirectory(prefix="chronotope-demo-") as folder:
        with Store(settings=Settings(store=folder)) as store:
            load(store, [_SAMPLE])
        if port is None and is_free(host, 8000):
            port = 8000
        port = port or _free_port(host)
        repository = Repository(name="Chronotope, with sample data")
        serve(Settings(store=folder, repository=repository, targets=(_itself(host, port),)), host, port, 1, _invite)


def _free_port(host: str) -> int:
    try:
        with socket.create_server((host, 0), family=socket.AF_INET6 if ":" in host else socket.AF_INET) as listener:
            return int(listener.getsockname()[1])
    except OSError as error:
        raise ChronotopeError(f"cannot listen on {host}: {error.strerror}") from error


def _itself(host: str, port: int) -> dict[str, Any]:
    """The demo stands in for an outside catalog, so that it asks no other host."""
    host = _LOOPBACK.get(host, host)
    url = f"http://{f'[{host}]' if ':' in host else host}:{port}/sru"
    return {"name": "demo", "title": "This demo, asked by SRU", "protocol": "sru", "url": url, "preset": "chronotope"}


def _invite(address: str) -> None:
    say(f"Serving at {address}. Press Ctrl+C to stop. Try:")
    for name, path in _TOUR:
        say(name)
        say(f"  {address}{path}")
