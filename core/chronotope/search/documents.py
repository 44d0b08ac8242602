"""From items, notes and deletions to the documents that an engine indexes."""

import hashlib
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import msgspec
from msgspec import Raw

from chronotope.collections.collection import Collection
from chronotope.collections.summary import states
from chronotope.engines.entry import STATE, TOMBSTONE_DIGEST, Body, Document, Entry
from chronotope.item import Item, Original, kind_of
from chronotope.periods.period import Period
from chronotope.places.gazetteer import Gazetteer
from chronotope.places.place import PlaceRef
from chronotope.record import Heading, Record
from chronotope.search.headings import heading_keys
from chronotope.search.histogram import decade_edges, edges
from chronotope.text import BOUNDARY, fold, fold_values
from chronotope.time.days import FIRST_DAY, LAST_DAY
from chronotope.time.span import Interval, Span, merge

MAX_KEYWORD = 250
"""Characters of a keyword that are indexed. Longer ones would pass an engine's limit on a term."""

PLACE_TOPIC = "place"
NO_PLACE = "none"

Fields = dict[str, Any]

_pack = msgspec.msgpack.Encoder().encode
_NO_ITEM = Raw(_pack(None))
_NOT_IN_SET_NAMES = re.compile(r"[^A-Za-z0-9_.!~*'()-]")
_SORTED_BYTES = 48
_TIE_BITS = 38
_CENTURY = 36_500
_EXACT_DAYS = 2**23


def item_document(item: Item, original: Original | None, gazetteer: Gazetteer, *, bundled: bool = False) -> Document:
    """The document of an item whose `id` and `source` are set."""
    kind = kind_of(item)
    sets: tuple[str, ...] = (f"{kind}s", f"{kind}s:{set_name(item.source)}")
    if isinstance(item, Period):
        sets += tuple(f"periods:type:{set_name(each.term)}" for each in item.types)
        fields = _period_fields(item, gazetteer)
        fields["group"] = ["bundled" if bundled else "directory"]
    else:
        fields = _description_fields(item, gazetteer)
        fields["group"] = ["catalog"]
    fields.update(kind=[kind], source=[item.source], sets=list(sets))
    body = _pack(Body(item.id, kind, item.source, sets, False, original, Raw(_pack(item))))
    history = _state_documents(item, gazetteer) if isinstance(item, Collection) and item.profile else ()
    if history:
        fields["has"].append("history")
    return Document(item.id, _hash(body), {name: value for name, value in fields.items() if value}, body, history)


def state_id(item_id: str, number: int) -> str:
    return f"state {number} {item_id}"


def state_key(item_id: str) -> str:
    """The identifier that a collection's states share."""
    return f"state:{_hash(item_id.encode()):x}"


def state_stamp(document: Document) -> int:
    """A state's stamp in a rebuilt store: unique, as stamps must be, and older than any later write of it."""
    return 1 + _hash(document.id.encode()) % 2**48


def blank_state(item_id: str, number: int) -> Document:
    """What replaces a state that is no more. It matches no search."""
    body = _pack(Body(item_id, "collection", "", (), True, None, _NO_ITEM))
    return Document(state_id(item_id, number), TOMBSTONE_DIGEST, {"kind": [STATE]}, body)


def _state_documents(item: Collection, gazetteer: Gazetteer) -> tuple[Document, ...]:
    """Each reads as the collection itself, but is in no group or set."""
    documents = []
    for number, (days, state) in enumerate(states(item)):
        fields = _description_fields(state, gazetteer)
        fields.update(kind=[STATE], source=[item.source], history=[days])
        fields["identifier"].append(state_key(item.id))
        body = _pack(Body(item.id, "collection", item.source, (), False, None, Raw(_pack(state))))
        documents.append(Document(state_id(item.id, number), _hash(body), {n: v for n, v in fields.items() if v}, body))
    return tuple(documents)


def note_id(topic: str, key: str) -> str:
    # No source's name holds a space, so this is never an item's id.
    return f"note {topic} {key}"


def note_document(topic: str, key: str, data: bytes) -> Document:
    """A note. Its topic is indexed as its source."""
    body = _pack(Body(note_id(topic, key), "note", topic, (), False, Original(topic, data), _NO_ITEM))
    fields = {"kind": ["note"], "source": [topic], **_directory_group(topic == PLACE_TOPIC)}
    return Document(note_id(topic, key), _hash(body), fields, body)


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
        return note_document(entry.source, entry.id.removeprefix(note_id(entry.source, "")), entry.original.data)
    return item_document(entry.item, entry.original, gazetteer, bundled=entry.original is None)


@lru_cache(maxsize=1024)
def set_name(text: str) -> str:
    """A source's or type's name in the characters that OAI-PMH allows in a set."""
    return _NOT_IN_SET_NAMES.sub("_", text) or "_"


def without_tie(field: str, key: int | str) -> int | str:
    """A sort key less the hash that makes it unique: the same for items of the same date, title or name."""
    if not field.endswith("_order"):
        return key
    return key >> _TIE_BITS if isinstance(key, int) else key[:-10]


def place_key(place: PlaceRef) -> str:
    """The term by which a place matches: its id, or its label where the gazetteer lacks it."""
    return place.id or label_key(place.label)


def label_key(label: str) -> str:
    return f"label:{fold(label)}"[:MAX_KEYWORD]


def _directory_group(member: bool) -> Fields:
    return {"group": ["directory"]} if member else {}


def _hash(data: bytes) -> int:
    """A positive 63-bit number."""
    return int.from_bytes(hashlib.sha1(data, usedforsecurity=False).digest()[:8]) >> 1 or 1


def _description_fields(item: Record | Collection, gazetteer: Gazetteer) -> Fields:
    headings = [_heading_terms(heading) for heading in item.subjects if heading.parts]
    names = [_folded(name.text) for name in item.names]
    title = fold(item.title)
    filed_title = fold(item.title[item.nonfiling :]) if item.nonfiling else title
    fields: Fields = {
        "title": _bounded([title, filed_title] if item.nonfiling else [title]) + _text(item.other_titles),
        "name": _bounded(names),
        "subject": _bounded([*(text for text, _, _ in headings), *(_folded(each.label) for each in item.places)]),
        "heading": list({key for _, keys, _ in headings for key in keys}),
        "topic": list({topic for _, _, topic in headings if topic}),
        "title_key": _keywords([filed_title]),
        "name_key": _keywords(names),
        "subject_key": _keywords([text for text, _, _ in headings]),
        "identifier": _keywords([f"local:{item.source_id}", *(f"{i.scheme}:{i.value}" for i in item.identifiers)]),
        "language": _keywords(item.languages),
        "origin": _lineage(item.origins, gazetteer),
        "shape": list(item.shapes),
    }
    notes = [*item.notes, *(each.value for each in item.identifiers)]
    origins = [each.label for each in item.origins]
    if isinstance(item, Record):
        fields["type"] = _keywords([item.type])
        fields["publisher"] = _text([item.publisher, *origins])
        fields["abstract"] = _text([item.abstract])
        fields["notes"] = _text([*notes, item.edition, item.physical])
    else:
        fields.update(_collection_fields(item), publisher=_text([item.repository, *origins]))
        fields["notes"] = _text([*notes, item.rights, *item.other_text])
    _add_shared(fields, item.id, filed_title, names[0] if names else "", item.about, item.created)
    _add_places(fields, item.places, gazetteer)
    if item.shapes:
        fields["has"].append("shape")
    return fields


def _collection_fields(item: Collection) -> Fields:
    sized = item.linear_feet is not None
    about, created = ([(span.first_day, span.last_day) for span in spans] for spans in (item.about, item.created))
    return {
        "about_decades": decade_edges(about),
        "created_decades": decade_edges(created),
        "any_decades": decade_edges(about + created),
        "abstract": _text([item.abstract]),
        "scope": _text([item.scope]),
        "biography": _text([item.biography]),
        "components": _text(item.components),
        "tag": _keywords(item.tags),
        "tag_key": _keywords([tag.casefold() for tag in item.tags]),
        "repository": _keywords([item.repository]),
        "millifeet": [round((item.linear_feet or 0) * 1000)] if sized else [],
        "has": ["size"] if sized else [],
    }


def _period_fields(period: Period, gazetteer: Gazetteer) -> Fields:
    names = [period.label, *(name.text for name in period.names)]
    authority = [period.authority.title, *period.authority.creators] if period.authority else []
    subjects = [heading.text for heading in period.headings]
    identifiers = [period.source_id, period.uri, *(heading.id for heading in period.headings)]
    fields: Fields = {
        "title": _text(names),
        "name": _text(authority),
        "subject": _text([*subjects, period.place_description, *(each.label for each in period.places)]),
        "notes": _text([*period.notes, *period.editorial_notes, *period.citations]),
        "title_key": _keywords([fold(name) for name in names]),
        "subject_key": _keywords([fold(subject) for subject in subjects]),
        "identifier": _keywords(
            [f"local:{each}" for each in identifiers if each]
            + [f"authority:{each}" for each in _authority_names(period)]
            + [f"{relation.kind}:{relation.target}" for relation in period.relations]
        ),
        "type": _keywords([each.term for each in period.types]),
        "language": _keywords([name.language for name in period.names]),
    }
    _add_shared(fields, period.id, fold(period.label), "", (period.span,) if period.span else (), ())
    _add_places(fields, period.places, gazetteer)
    return fields


def _authority_names(period: Period) -> list[str]:
    """An authority is known by its id, by the last part of an ARK, and by its title."""
    authority = period.authority
    return [authority.id, authority.id.rpartition("/")[2], authority.title] if authority else []


def _add_shared(
    fields: Fields, item_id: str, title: str, name: str, about: Sequence[Span], created: Sequence[Span]
) -> None:
    """Add the fields of time and the sort keys."""
    times, has, about_rank, created_rank = _time_fields(
        tuple([(span.first_day, span.last_day) for span in about]),
        tuple([(span.first_day, span.last_day) for span in created]),
    )
    # A hash of the id breaks ties, so that an order is total and the same in every store.
    tie = _hash(item_id.encode()) % 2**_TIE_BITS
    fields.update(times)
    fields["has"] = [*fields.get("has", ()), *has, *(["name"] if name else ())]
    fields["about_order"] = [about_rank << _TIE_BITS | tie]
    fields["created_order"] = [created_rank << _TIE_BITS | tie]
    fields["title_order"] = [f"{title.encode()[:_SORTED_BYTES].hex()}00{tie:010x}"]
    fields["name_order"] = [f"{name.encode()[:_SORTED_BYTES].hex()}00{tie:010x}"]


@lru_cache(maxsize=8192)
def _time_fields(about: tuple[Interval, ...], created: tuple[Interval, ...]) -> tuple[Fields, list[str], int, int]:
    fields: Fields = {
        "about_middle": [(first + last) // 2 for first, last in about if first != FIRST_DAY and last != LAST_DAY],
        "about_focus": _focus(about),
        "any_edges": edges(about + created),
        "created_last": [max(last for _, last in created)] if created else [],
    }
    has = ["date"] if about or created else []
    for role, days in (("about", about), ("created", created)):
        if days:
            # `within` asks about the spans as given, and `contains` about their unions.
            unions = merge(days)
            fields[role] = sorted({*days, *unions})
            fields[f"{role}_hull"] = [(unions[0][0], unions[-1][1])]
            fields[f"{role}_edges"] = edges(unions)
            has.append(role)
    return fields, has, _date_rank(about or created), _date_rank(created or about)


def _focus(days: Sequence[Interval]) -> list[Interval]:
    """A book filed under "20th century" and "1939-1945" is about the war, and hardly about 1914."""
    narrow = [(first, last) for first, last in days if last - first < _CENTURY]
    return sorted({*narrow, *(wide for wide in days if not any(wide[0] <= a and b <= wide[1] for a, b in narrow))})


def _date_rank(days: Sequence[Interval]) -> int:
    """25 bits that rise with the start: by days for 23,000 years either way, then in coarser steps. 0 is undated."""
    if not days:
        return 0
    day = min(last if first == FIRST_DAY else first for first, last in days)
    if day < -_EXACT_DAYS:
        return 1 + (day - FIRST_DAY) // 2**20
    return 2 * _EXACT_DAYS + min(day, _EXACT_DAYS)


def _add_places(fields: Fields, places: Sequence[PlaceRef], gazetteer: Gazetteer) -> None:
    if places:
        fields["place"] = _lineage(places, gazetteer)
        wider = {each for place in places if place.id for each in gazetteer.lineage(place.id)[1:]}
        fields["own_place"] = list({place_key(place) for place in places} - wider)
        fields["has"].append("place")
    else:
        fields["own_place"] = [NO_PLACE]


def _lineage(places: Sequence[PlaceRef], gazetteer: Gazetteer) -> list[str]:
    keys: set[str] = set()
    for place in places:
        if place.id:
            keys.update(gazetteer.lineage(place.id) or (place.id,))
        if not place.id or not place.exact:
            keys.add(label_key(place.label))
    return list(keys)


@lru_cache(maxsize=32768)
def _heading_terms(heading: Heading) -> tuple[str, list[str], str]:
    """A heading's folded text, its keys, and its term in the subject facet."""
    keys = _keywords(heading_keys(heading.parts, geographic=heading.kind == "place"))
    topic = "" if heading.kind in ("time", "genre") else heading.parts[0][:MAX_KEYWORD]
    return fold(heading.text), keys, topic


_folded = lru_cache(maxsize=32768)(fold)


def _bounded(folded: list[str]) -> str:
    return f"{BOUNDARY} {f' {BOUNDARY} '.join(folded)} {BOUNDARY}" if any(folded) else ""


def _text(values: Sequence[str]) -> str:
    present = [value for value in values if value]
    return fold_values(present) if present else ""


def _keywords(values: Sequence[str]) -> list[str]:
    return list({value[:MAX_KEYWORD] for value in values if value})
