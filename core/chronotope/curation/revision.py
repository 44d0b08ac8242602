"""One patch tried on a store's periods, and the entries that make it so."""

from collections.abc import Iterator
from typing import Any

import msgspec
from msgspec.structs import replace

from chronotope.curation import arks
from chronotope.curation.differences import differences
from chronotope.curation.holdings import Held, Holdings
from chronotope.curation.operations import apply, operations_of
from chronotope.curation.validity import check_content, check_shape
from chronotope.engines.entry import Document, Entry
from chronotope.errors import ConflictError, InputError
from chronotope.formats.period_links import ARK_BASE, RESOLVER, ark_of, global_id, short_name
from chronotope.formats.periodo import period_of
from chronotope.formats.periodo.context import Json
from chronotope.formats.periodo.definition import AUTHORITY_TOPIC, CONTEXT_NOTE, FORMAT, Definition, identifier
from chronotope.formats.periodo.reading import LINKS, Quiet
from chronotope.formats.periodo.writing import authority_name
from chronotope.periods.bundle import bundled_period
from chronotope.preparing import REMOVAL_TOPIC
from chronotope.search.documents import item_document, note_document, tombstone

CURATED_SOURCE = "curated"
"""The source of a new period whose authority came in no load."""


class Revision:
    """Making one changes nothing. It raises `InputError` for an invalid patch and `ConflictError` for a stale one."""

    def __init__(self, written: list[Any], holdings: Holdings) -> None:
        operations = operations_of(written)
        paths = [path for each in operations for path in (each.path, each.origin) if path[:1] == ("authorities",)]
        names = {path[1] for path in paths if len(path) > 1}
        if any(len(path) == 1 for path in paths):
            names.update(holdings.loaded_authorities())
        self._holdings = holdings
        self._before, self._after = holdings.document(names), holdings.document(names)
        self._held = {key: held for name in names for key, held in holdings.periods(name).items()}
        apply(operations, self._after)
        check_shape(self._after)
        self._check_newcomers()
        check_content(self._before, self._after)
        self.differences = differences(self._before, self._after)
        self.minted: dict[str, str] = {}
        """The ARK that each new period and authority was given, by its key in the patch."""
        self.period_ids = [self._held[each.period].period.id for each in self.differences if each.period in self._held]

    def _check_newcomers(self) -> None:
        for name, authority in self._after["authorities"].items():
            if name not in self._before["authorities"] and self._holdings.has_authority(name):
                raise ConflictError(f"the authority {name} is bundled, and changes only through paths that name it")
            for key in authority["periods"].keys() - self._held.keys():
                if self._holdings.is_live(_lasting_id(key, authority["periods"][key]) or key):
                    raise ConflictError(f"the period {key} exists already, in another authority")

    def documents(self, naan: str, proposer: str, time: str) -> list[Document]:
        """Give new periods and authorities their ARKs, and make all that has to be written."""
        self._mint(naan)
        written = [*self._context_notes()]
        touched = {each.authority for each in self.differences} - {""}
        for name in sorted(touched):
            written += self._of_authority(name, proposer, time)
        kept = {key for authority in self._after["authorities"].values() for key in authority["periods"]}
        for key in sorted(self._held.keys() - kept):
            written += self._removal(self._held[key])
        return written

    def _mint(self, naan: str) -> None:
        def ark(name: str) -> str:
            return f"{RESOLVER}{naan}/{name}"

        taken: set[str] = set()

        def fresh(stem: str, length: int) -> str:
            def is_taken(name: str) -> bool:
                return (
                    name in taken or self._holdings.has_authority(name) or self._holdings.was_used(global_id(ark(name)))
                )

            taken.add(name := arks.mint(stem, length, is_taken))
            return ark(name)

        for name, authority in self._after["authorities"].items():
            if name not in self._before["authorities"] and not _lasting_id(name, authority):
                self.minted[name] = fresh(arks.SHOULDER, 4)
            stem = arks.stem_for(self.minted.get(name) or identifier(authority) or name)
            for key, period in authority["periods"].items():
                if key not in self._held and not _lasting_id(key, period):
                    self.minted[key] = fresh(stem, 3)

    def _named(self, key: str, node: Json, kind: str) -> tuple[str, Json]:
        """A new node under its lasting id, and with the minted ids in its links."""
        own = (self.minted.get(key) or _own_identifier(key, node)).removeprefix(ARK_BASE)
        ark = ark_of(own)
        return ark[1] if ark else own, {"id": own, "type": kind} | {
            k: v for k, v in node.items() if k not in ("id", "@id")
        }

    def _relinked(self, period: Json) -> Json:
        def link(value: Any) -> Any:
            if isinstance(value, list):
                return [link(each) for each in value]
            return self.minted.get(identifier(value), "").removeprefix(ARK_BASE) or value

        return {
            field: link(value) if field in LINKS or field == "authority" else value for field, value in period.items()
        }

    def _of_authority(self, name: str, proposer: str, time: str) -> Iterator[Document]:
        old, new = (each["authorities"].get(name) for each in (self._before, self._after))
        if name in self._holdings.empty and (new is None or new["periods"]):
            yield tombstone(Entry(note_document(AUTHORITY_TOPIC, name, b"").body, 0))
        if new is None:
            return
        head = {field: value for field, value in new.items() if field != "periods"}
        if old is None:
            key, head = self._named(name, head, "Authority")
            blank, is_restated = Definition("", {}, key, head), True
        else:
            speaker, old_head = self._holdings.head(name)
            blank, is_restated = Definition("", {}, speaker.authority_key, head, speaker.dataset), head != old_head
        if not new["periods"]:
            empty = replace(blank, dataset=self._holdings.empty[name].dataset if name in self._holdings.empty else "")
            yield note_document(AUTHORITY_TOPIC, authority_name(empty), empty.original().data)
        for key, period in new["periods"].items():
            is_changed = old is None or period != old["periods"].get(key)
            if is_changed or is_restated:
                definition = self._definition(key, self._relinked(period), blank, proposer, time)
                yield self._document(self._held.get(key), definition, name)

    def _definition(self, key: str, period: Json, blank: Definition, proposer: str, time: str) -> Definition:
        if (held := self._held.get(key)) is None:
            key, period = self._named(key, period, "Period")
            return replace(blank, key=key, period=period, entered_by=proposer, entered=time)
        was = held.definition
        is_foreign = held.original is not None and held.original.format != FORMAT
        return replace(
            was,
            period=period,
            authority_key=blank.authority_key,
            authority=blank.authority,
            base=held.period if is_foreign else was.base,
            modified=time,
        )

    def _document(self, held: Held | None, definition: Definition, authority: str) -> Document:
        gazetteer = self._holdings.gazetteer
        siblings = (
            each.period.source
            for each in self._holdings.periods(authority).values()
            if not bundled_period(each.period.id)
        )
        source = held.period.source if held else next(siblings, CURATED_SOURCE)
        try:
            period = period_of(definition, Quiet(gazetteer, source))
        except InputError as error:
            raise InputError(f"the patch is not valid: the period {definition.key}: {error}") from None
        period = replace(period, source=source)
        if held:
            period = replace(period, id=held.period.id, source_id=held.period.source_id)
        self.period_ids.append(period.id)
        return item_document(period, definition.original(), gazetteer)

    def _removal(self, held: Held) -> Iterator[Document]:
        period = held.period
        yield tombstone(Entry(item_document(period, None, self._holdings.gazetteer).body, 0))
        if bundled_period(period.id):
            yield note_document(REMOVAL_TOPIC, period.id, period.id.encode())

    def _context_notes(self) -> Iterator[Document]:
        if terms := {each.field: each.after for each in self.differences if each.about == "context"}:
            yield note_document(*CONTEXT_NOTE, msgspec.json.encode(self._holdings.curated_terms | terms))


def _own_identifier(key: str, node: Json) -> str:
    """A node's id where that is a spelling of its key. Any other, as after a `copy`, is not its own."""
    return identifier(node) if short_name(identifier(node)) == key else key


def _lasting_id(key: str, node: Json) -> str:
    """The store's id for a newcomer that brings an ARK with it, or that is a bundled period put back."""
    found = global_id(_own_identifier(key, node))
    return found if ark_of(found) or bundled_period(found) else ""
