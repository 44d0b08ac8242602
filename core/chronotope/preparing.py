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

_BATCH = 2000


def write_bundle(engine: Engine, *, wait: float = WAIT_SECONDS) -> None:
    """Write the bundled periods that differ from those stored. A period that a curator has replaced is left alone."""
    with changing(engine, wait=wait) as changes:
        if changes.note(*BUNDLE_NOTE) == bundle_version().encode():
            return
        curated = {entry.id for entry in changes.scan(term("group", "directory")) if not entry.deleted}
        periods = {period.id: period for period in bundled_periods() if period.id not in curated}
        changes.delete(entry for entry in changes.scan(term("group", "bundled")) if entry.id not in periods)
        documents = (item_document(each, None, gazetteer.bundled(), bundled=True) for each in periods.values())
        while batch := list(islice(documents, _BATCH)):
            changes.put(batch)
        changes.put_note(*BUNDLE_NOTE, bundle_version().encode())
