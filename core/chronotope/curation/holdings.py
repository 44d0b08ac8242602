"""A store's periods as the one PeriodO dataset that patches address."""

import copy
from collections.abc import Iterable

import msgspec
from msgspec import Struct

from chronotope.changes import Changes
from chronotope.engines.entry import Entry
from chronotope.formats.period_links import short_name
from chronotope.formats.periodo.context import Json
from chronotope.formats.periodo.definition import (
    AUTHORITY_TOPIC,
    CONTEXT_NOTE,
    DATASET_TOPIC,
    FORMAT,
    Dataset,
    Definition,
    read_definition,
)
from chronotope.formats.periodo.writing import Setting, authority_head, authority_name, definition_of, shared_context
from chronotope.item import Original
from chronotope.periods.bundle import bundled_periods
from chronotope.periods.period import Period
from chronotope.places import gazetteer
from chronotope.search.documents import note_key, noted_places
from chronotope.search.query import term


class Held(Struct, frozen=True):
    period: Period
    original: Original | None
    definition: Definition


class Holdings:
    """Read under the store's lock, so that nothing changes between the check of a patch and its writing."""

    def __init__(self, changes: Changes) -> None:
        entries = list(changes.scan(term("group", "directory")))
        self.gazetteer = gazetteer.bundled().with_places(noted_places(entries))
        self.empty = {name: read_definition(data) for name, data in _notes(changes.notes(AUTHORITY_TOPIC)).items()}
        self.curated_terms: Json = msgspec.json.decode(changes.note(*CONTEXT_NOTE) or b"{}")
        self._datasets = _notes(changes.notes(DATASET_TOPIC))
        self._stored_ids = {each.id for each in entries}
        self._members: dict[str, list[tuple[Period, Original | None]]] = {}
        self._opened: dict[str, dict[str, Held]] = {}
        self._used_datasets: set[str] = set()
        for period in bundled_periods():
            if period.id not in self._stored_ids:
                self._members.setdefault(_authority_of(period), []).append((period, None))
        self._bundled_authorities = {_authority_of(period) for period in bundled_periods()}
        for entry in entries:
            if entry.kind == "period" and not entry.deleted and isinstance(entry.item, Period):
                self._add(entry.item, entry.original)
        self._live_ids = {period.id for members in self._members.values() for period, _ in members}

    def _add(self, period: Period, original: Original | None) -> None:
        name = _authority_of(period)
        if original and original.format == FORMAT:
            definition = read_definition(original.data)
            name = authority_name(definition)
            self._used_datasets.add(definition.dataset)
        self._members.setdefault(name, []).append((period, original))

    def has_authority(self, name: str) -> bool:
        return name in self._members or name in self.empty

    def is_live(self, period_id: str) -> bool:
        return period_id in self._live_ids

    def was_used(self, period_id: str) -> bool:
        """Whether a period has this id, or once had it."""
        return period_id in self._stored_ids

    def loaded_authorities(self) -> list[str]:
        return [name for name in (*self._members, *self.empty) if name not in self._bundled_authorities]

    def periods(self, authority: str) -> dict[str, Held]:
        """An authority's periods under their short names, the most recently changed last."""
        if authority not in self._opened:
            members = self._members.get(authority, ())
            held = (
                Held(period, original, definition_of(period, original, self.gazetteer)) for period, original in members
            )
            self._opened[authority] = {short_name(each.definition.key): each for each in held}
        return self._opened[authority]

    def head(self, authority: str) -> tuple[Definition, Json]:
        return authority_head([each.definition for each in self.periods(authority).values()] or [self.empty[authority]])

    def document(self, authorities: Iterable[str]) -> Json:
        """A copy of the dataset that holds only these authorities."""
        used = (self._datasets[each] for each in sorted(self._used_datasets) if each in self._datasets)
        datasets = [msgspec.json.decode(data, type=Dataset) for data in used]
        members = {
            name: {
                **self.head(name)[1],
                "periods": {key: each.definition.period for key, each in self.periods(name).items()},
            }
            for name in filter(self.has_authority, authorities)
        }
        context = shared_context(datasets, Setting(curated_terms=self.curated_terms))
        return {"@context": copy.deepcopy(context), "authorities": msgspec.json.decode(msgspec.json.encode(members))}


def _authority_of(period: Period) -> str:
    return short_name(period.authority.id) if period.authority else period.source


def _notes(entries: Iterable[Entry]) -> dict[str, bytes]:
    return {note_key(entry): entry.original.data for entry in entries if entry.original}
