"""Between a profile and the collection that is searched and shown."""

from collections.abc import Iterable, Sequence
from typing import TypeVar

from msgspec.structs import replace

from chronotope.collections.collection import Collection
from chronotope.collections.context import content_spans
from chronotope.collections.extent import FEET_FOR_ITEMS, Extent, read_extent
from chronotope.collections.profile import SUB_COLLECTION, Profile, Value, is_link
from chronotope.collections.reduction import epochs, history_of, on_day
from chronotope.collections.tags import split_heading, tags_of
from chronotope.record import Heading, Name
from chronotope.time.days import FIRST_DAY
from chronotope.time.span import Interval, Span
from chronotope.time.wording import span_text

T = TypeVar("T")

CREATION_ELEMENTS = ("contents_date_range", "accumulation_date_range", "created", "date")
"""The elements that say when the material was made."""

_SUBJECT_ELEMENTS = ("subject", "spatial_coverage", "medium")
_NAME_ELEMENTS = ("collector", "contributor")


def summarise(profile: Profile) -> Collection:
    """Everything that the profile says in any world. Where one value must stand for all, it is the latest."""
    own = {element: _texts(profile.of(element)) for element in {value.element for value in profile.values}}
    every = [value for value, _ in profile.walk()]
    title = _latest(profile.of("title"))
    subjects = _distinct(
        Heading(
            parts, "place" if value.element == "spatial_coverage" else "genre" if value.element == "medium" else "topic"
        )
        for value in every
        if value.element in _SUBJECT_ELEMENTS and not is_link(value.text) and (parts := split_heading(value.text))
    )
    locations = [value for value in profile.of("location") if not is_link(value.text)]
    extent = _extent(profile)
    return Collection(
        source_id=next(iter(own.get("identifier", ())), profile.uri),
        title=title,
        other_titles=tuple(
            each for each in (*own.get("title", ()), *own.get("alternative_title", ())) if each != title
        ),
        names=_distinct(
            Name(value.text, role="creator" if value.element == "collector" else "contributor")
            for value in every
            if value.element in _NAME_ELEMENTS
        ),
        subjects=subjects,
        about=_distinct(_about(profile)),
        created=_distinct(span for value in every if value.element in CREATION_ELEMENTS for span in value.spans),
        places=_distinct(place for value in every for place in value.places),
        abstract="\n".join(own.get("abstract", ())),
        notes=own.get("note", ()),
        languages=own.get("language", ()),
        links=tuple(each for each in (*own.get("identifier", ()), *own.get("location", ())) if is_link(each)),
        rights=_latest(profile.of("rights") or profile.of("access_rights")),
        repository=_latest(locations or profile.of("owner")),
        scope="\n".join((*own.get("purpose", ()), *own.get("table_of_contents", ()))),
        biography="\n".join(own.get("custodial_history", ())),
        components=_distinct(name for value in every if value.element == SUB_COLLECTION for name in _names(value)),
        linear_feet=extent.linear_feet,
        extent=extent.wording,
        extent_rule=extent.rule,
        tags=tags_of(subjects),
        other_text=_texts(every),
        profile=profile,
    )


def redescribe(collection: Collection, profile: Profile) -> Collection:
    """A stored collection as a reduction of its profile describes it."""
    return replace(summarise(profile), id=collection.id, source=collection.source, source_id=collection.source_id)


def states(collection: Collection) -> list[tuple[Interval, Collection]]:
    """The collection in each stretch of its own history. Empty when its description never changed."""
    if (profile := collection.profile) is None:
        return []
    return [(days, redescribe(collection, on_day(profile, days[0]))) for days in epochs(profile)]


def profile_of(collection: Collection) -> Profile:
    """A collection's profile. That of a finding aid is made from its fields, and holds in every world."""
    if collection.profile is not None:
        return collection.profile
    texts: dict[str, Iterable[str]] = {
        "identifier": [collection.source_id, *collection.links],
        "title": [collection.title],
        "alternative_title": collection.other_titles,
        "collector": [name.text for name in collection.names],
        "abstract": [collection.abstract],
        "subject": [heading.text for heading in collection.subjects],
        "temporal_coverage": map(span_text, collection.about),
        "spatial_coverage": [place.label for place in collection.places],
        "contents_date_range": map(span_text, collection.created),
        "note": [collection.biography, *collection.notes],
        "language": collection.languages,
        "purpose": [collection.scope],
        "rights": [collection.rights],
        "location": [collection.repository],
        "size": [collection.extent],
    }
    return Profile(tuple(Value(element, text) for element, each in texts.items() for text in _distinct(each) if text))


def _about(profile: Profile) -> Iterable[Span]:
    for value, context in profile.walk():
        if value.element not in CREATION_ELEMENTS:
            yield from value.spans
        if value.context:
            yield from content_spans(context)


def _extent(profile: Profile) -> Extent:
    """The collection's own size, or else the sum of its present parts."""
    if sizes := profile.of("size"):
        return read_extent([_latest(sizes)])
    held = [value for value in profile.of(SUB_COLLECTION) if value.part]
    parts = [_extent(value.part) for value in _last_held(held) if value.part]
    wording = "; ".join(each.wording for each in parts if each.wording)
    if measured := [each for each in parts if each.linear_feet and each.rule != "items"]:
        rule = " + ".join(_distinct(each.rule for each in measured))
        return Extent(wording, round(sum(each.linear_feet or 0 for each in measured), 3), rule)
    return Extent(wording, FEET_FOR_ITEMS, "items") if any(each.linear_feet for each in parts) else Extent(wording)


def _last_held(values: Sequence[Value]) -> list[Value]:
    """The values that hold until the latest day on which any does."""
    ends = [max((last for _, last in history_of(value.context)), default=FIRST_DAY) for value in values]
    latest = max(ends, default=FIRST_DAY)
    return [value for value, end in zip(values, ends, strict=True) if end == latest]


def _latest(values: Sequence[Value]) -> str:
    return next((value.text for value in _last_held(values)), "")


def _names(sub_collection: Value) -> Iterable[str]:
    return _texts(sub_collection.part.of("title") if sub_collection.part else [sub_collection])


def _texts(values: Iterable[Value]) -> tuple[str, ...]:
    return _distinct(value.text for value in values if value.text)


def _distinct(values: Iterable[T]) -> tuple[T, ...]:
    return tuple(dict.fromkeys(values))
