"""Pages."""

from aiohttp import web


def setup(app: web.Application) -> None:
    """Add the routes."""
