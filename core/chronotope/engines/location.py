"""Choosing the engine for a store's location."""

from pathlib import Path

from chronotope.engines.interface import Engine
from chronotope.errors import StoreError
from chronotope.settings import Settings


def open_engine(settings: Settings) -> Engine:
    """The engine for `settings.store`. Nothing is read or created yet."""
    scheme, is_url, _ = settings.store.partition("://")
    if not is_url:
        from chronotope.engines.embedded.engine import EmbeddedEngine

        return EmbeddedEngine(Path(settings.store).expanduser() if settings.store else _default_folder())
    if scheme.lower() not in ("http", "https"):
        raise StoreError(f"a store is a folder or an http(s) URL, not a {scheme}:// address")
    from chronotope.engines.elasticsearch.engine import ElasticsearchEngine

    return ElasticsearchEngine(settings.store, settings.elasticsearch)


def _default_folder() -> Path:
    import platformdirs

    return platformdirs.user_data_path("chronotope", appauthor=False) / "store"
