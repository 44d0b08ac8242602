"""The values that an item gives to the fields of the field catalogue."""

import hashlib
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from chronotope.collections.collection import Collection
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

NO_PLACE = "none"

Fields = dict[str, Any]

_SORTED_BYTES = 48
_TIE_BITS = 38
_CENTURY = 36_500
_EXACT_DAYS = 2**23


def description_fields(item: Record | Collection, gazetteer: Gazetteer) -> Fields:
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


def period_fields(period: Period, gazetteer: Gazetteer) -> Fields:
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


def hash_number(data: bytes) -> int:
    """A positive 63-bit number."""
    return int.from_bytes(hashlib.sha1(data, usedforsecurity=False).digest()[:8]) >> 1 or 1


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
    tie = hash_number(item_id.encode()) % 2**_TIE_BITS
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
