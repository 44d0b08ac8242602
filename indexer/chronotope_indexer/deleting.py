"""Deleting items. Each leaves a tombstone, so that harvesters learn of it."""

from collections.abc import Iterable

from chronotope.changes import WAIT_SECONDS
from chronotope.errors import ConflictError, NotFoundError
from chronotope.item import ITEM_KINDS
from chronotope.naming import item_id, source_name
from chronotope.search.query import all_of, term
from chronotope.store import Store
from chronotope_indexer.recording import Writing
from chronotope_indexer.report import Report


def delete(store: Store, ids: Iterable[str] = (), *, source: str | None = None, wait: float = WAIT_SECONDS) -> int:
    """Delete these items, or all of a source, and count them. With both, `ids` may be the source's own identifiers.

    If one of the ids is unknown, nothing is deleted. An item that was deleted before is passed over.
    """
    ids = [ids] if isinstance(ids, str) else list(ids)
    name = None if source is None else source_name(source)
    if store.run(store.engine.state()) is None:
        raise NotFoundError(f"there is no store at {store.engine.location}")
    with store.changing(wait=wait) as changes:
        if name and not ids:
            if next(changes.scan(term("source", name)), None) is None:
                raise NotFoundError(f"the store has no source named {name!r}")
            live = changes.scan(all_of(term("source", name), term("kind", *ITEM_KINDS)))
            return Writing(changes, Report()).delete(live)
        entries = {}
        for given in ids:
            entry = (changes.get(item_id(name, given)) if name else None) or changes.get(given)
            if entry is None or entry.kind == "note" or (name and entry.source != name):
                raise NotFoundError(f"no item has the id {given!r}; nothing was deleted")
            if entry.original is None and not entry.deleted:
                raise ConflictError(
                    f"{given!r} is a bundled period, which only a patch can change; nothing was deleted"
                )
            entries[entry.id] = entry
        return changes.delete(entries.values())
