"""From items, notes and deletions to the documents that an engine indexes."""

import re
from collections.abc import Iterable
from functools import lru_cache

import msgspec
from msgspec import Raw

from chronotope.collections.collection import Collection
from chronotope.collections.summary import states
from chronotope.engines.entry import STATE, TOMBSTONE_DIGEST, Body, Document, Entry
from chronotope.item import Item, Original, kind_of
from chronotope.periods.period import Period
from chronotope.places.gazetteer import Gazetteer
from chronotope.places.place import PLACE_TOPIC, Place
from chronotope.search.indexing import Fields, description_fields, hash_number, period_fields

_pack = msgspec.msgpack.Encoder().encode
_NO_ITEM = Raw(_pack(None))
_NOT_IN_SET_NAMES = re.compile(r"[^A-Za-z0-9_.!~*'()-]")


def item_document(item: Item, original: Original | None, gazetteer: Gazetteer, *, bundled: bool = False) -> Document:
    """The document of an item whose `id` and `source` are set."""
    kind = kind_of(item)
    sets: tuple[str, ...] = (f"{kind}s", f"{kind}s:{set_name(item.source)}")
    if isinstance(item, Period):
        sets += tuple(f"periods:type:{set_name(each.term)}" for each in item.types)
        fields = period_fields(item, gazetteer)
        fields["group"] = ["bundled" if bundled else "directory"]
    else:
        fields = description_fields(item, gazetteer)
        fields["group"] = ["catalog"]
    fields.update(kind=[kind], source=[item.source], sets=list(sets))
    body = _pack(Body(item.id, kind, item.source, sets, False, original, Raw(_pack(item))))
    history = _state_documents(item, gazetteer) if isinstance(item, Collection) and item.profile else ()
    if history:
        fields["has"].append("history")
    return Document(item.id, hash_number(body), _filled(fields), body, history)


def state_id(item_id: str, number: int) -> str:
    return f"state {number} {item_id}"


def state_key(item_id: str) -> str:
    """The identifier that a collection's states share."""
    return f"state:{hash_number(item_id.encode()):x}"


def state_stamp(document: Document) -> int:
    """A state's stamp in a rebuilt store: unique, as stamps must be, and older than any later write of it."""
    return 1 + hash_number(document.id.encode()) % 2**48


def blank_state(item_id: str, number: int) -> Document:
    """What replaces a state that is no more. It matches no search."""
    body = _pack(Body(item_id, "collection", "", (), True, None, _NO_ITEM))
    return Document(state_id(item_id, number), TOMBSTONE_DIGEST, {"kind": [STATE]}, body)


def _state_documents(item: Collection, gazetteer: Gazetteer) -> tuple[Document, ...]:
    """Each reads as the collection itself, but is in no group or set."""
    documents = []
    for number, (days, state) in enumerate(states(item)):
        fields = description_fields(state, gazetteer)
        fields.update(kind=[STATE], source=[item.source], history=[days])
        fields["identifier"].append(state_key(item.id))
        body = _pack(Body(item.id, "collection", item.source, (), False, None, Raw(_pack(state))))
        documents.append(Document(state_id(item.id, number), hash_number(body), _filled(fields), body))
    return tuple(documents)


def note_id(topic: str, key: str) -> str:
    # No source's name holds a space, so this is never an item's id.
    return f"note {topic} {key}"


def note_key(entry: Entry) -> str:
    return entry.id.removeprefix(note_id(entry.source, ""))


def note_document(topic: str, key: str, data: bytes) -> Document:
    """A note. Its topic is indexed as its source."""
    body = _pack(Body(note_id(topic, key), "note", topic, (), False, Original(topic, data), _NO_ITEM))
    fields = {"kind": ["note"], "source": [topic], **_directory_group(topic == PLACE_TOPIC)}
    return Document(note_id(topic, key), hash_number(body), fields, body)


def loaded_periods(entries: Iterable[Entry]) -> list[Period]:
    """The live periods among these entries."""
    items = (entry.item for entry in entries if entry.kind == "period" and not entry.deleted)
    return [item for item in items if isinstance(item, Period)]


def noted_places(entries: Iterable[Entry]) -> list[Place]:
    """The places that were loaded into a store, from entries of the group `directory`."""
    notes = (entry.original for entry in entries if entry.kind == "note")
    return [msgspec.json.decode(note.data, type=Place) for note in notes if note]


def tombstone(entry: Entry) -> Document:
    """What is left of a deleted entry: enough for a harvester to learn of it."""
    body = _pack(Body(entry.id, entry.kind, entry.source, entry.sets, True, None, _NO_ITEM))
    in_directory = entry.kind == "period" or (entry.kind == "note" and entry.source == PLACE_TOPIC)
    fields = {"source": [entry.source], "sets": list(entry.sets), **_directory_group(in_directory)}
    return Document(entry.id, TOMBSTONE_DIGEST, fields, body)


def stored_document(entry: Entry, gazetteer: Gazetteer) -> Document:
    """An entry's document again, from what is stored and without parsing its original."""
    if entry.deleted:
        return tombstone(entry)
    if entry.kind == "note" and entry.original:
        return note_document(entry.source, note_key(entry), entry.original.data)
    return item_document(entry.item, entry.original, gazetteer, bundled=entry.original is None)


@lru_cache(maxsize=1024)
def set_name(text: str) -> str:
    """A source's or type's name in the characters that OAI-PMH allows in a set."""
    return _NOT_IN_SET_NAMES.sub("_", text) or "_"


def _directory_group(member: bool) -> Fields:
    return {"group": ["directory"]} if member else {}


def _filled(fields: Fields) -> Fields:
    return {name: value for name, value in fields.items() if value}
