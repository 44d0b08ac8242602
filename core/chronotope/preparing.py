"""Putting the bundled directory into a store: when it is new, and when a release brings another."""

from itertools import islice

from chronotope.changes import WAIT_SECONDS, changing
from chronotope.engines.interface import Engine
from chronotope.periods.bundle import bundle_version, bundled_periods
from chronotope.places import gazetteer
from chronotope.search.documents import item_document
from chronotope.search.query import term

BUNDLE_NOTE = ("store", "bundle")
"""The topic and key of the note that holds the version of the bundled directory last written."""

REMOVAL_TOPIC = "bundled-removal"
"""Notes that hold the id of a bundled period which a curator has removed."""

_BATCH = 2000


def write_bundle(engine: Engine, *, wait: float = WAIT_SECONDS) -> None:
    """Write the bundled periods that differ from those stored. One that a curator replaced or removed is left so."""
    with changing(engine, wait=wait) as changes:
        if changes.note(*BUNDLE_NOTE) == bundle_version().encode():
            return
        curated = {entry.id for entry in changes.scan(term("group", "directory")) if not entry.deleted}
        curated |= {entry.original.data.decode() for entry in changes.notes(REMOVAL_TOPIC) if entry.original}
        periods = {period.id: period for period in bundled_periods() if period.id not in curated}
        changes.delete(entry for entry in changes.scan(term("group", "bundled")) if entry.id not in periods)
        documents = (item_document(each, None, gazetteer.bundled(), bundled=True) for each in periods.values())
        while batch := list(islice(documents, _BATCH)):
            changes.put(batch)
        changes.put_note(*BUNDLE_NOTE, bundle_version().encode())
