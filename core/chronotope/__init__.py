"""Chronotope: search catalogs by the names of historical periods.

The names in `__all__` are the public interface; docs/python.md describes them. Submodules are internal.
"""

from typing import TYPE_CHECKING, Any

from chronotope.errors import ChronotopeError

if TYPE_CHECKING:
    from chronotope.settings import read_settings
    from chronotope.store import Store

__all__ = ["ChronotopeError", "Store", "read_date", "read_settings"]


def read_date(text: str, *, day_first: bool = False) -> dict[str, Any]:
    """What a date's text means, as `chronotope date` gives it."""
    from chronotope.presenting.values import date_json

    return date_json(text, day_first=day_first)


def __getattr__(name: str) -> Any:
    # Importing these only on use keeps commands that need no store quick to start.
    modules = {"Store": "chronotope.store", "read_settings": "chronotope.settings"}
    if name not in modules:
        raise AttributeError(f"module 'chronotope' has no attribute {name!r}")
    from importlib import import_module

    return getattr(import_module(modules[name]), name)
