import tempfile
from pathlib import Path
from urllib.parse import quote_plus

import click

from chronotope.settings import Settings
from chronotope_cli.output import say, warn

_SAMPLE = Path(__file__).parent.parent / "sample"
_QUERY = "Elizabethan drama"


@click.command("demo")
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--port", type=click.IntRange(0, 65535), help="By default 8000, or a free one when that is taken.")
def command(host: str, port: int | None) -> None:
    """Serve the bundled directory and a small sample catalog, from a temporary store."""
    from chronotope.store import Store
    from chronotope_gateway.server import is_free, serve
    from chronotope_indexer import load

    warn("Loading the period directory and the sample catalog ...")
    with tempfile.TemporaryDirectory(prefix="chronotope-demo-") as folder:
        settings = Settings(store=folder)
        with Store(settings=settings) as store:
            load(store, [_SAMPLE])
        if port is None:
            port = 8000 if is_free(host, 8000) else 0
        serve(settings, host, port, 1, _invite)


def _invite(address: str) -> None:
    say(f"Serving at {address}. Press Ctrl+C to stop. Try “{_QUERY}”:")
    say(f"  {address}/?q={quote_plus(_QUERY)}")
    say(f"  {address}/api/search?q={quote_plus(_QUERY)}")
