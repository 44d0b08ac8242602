"""Worlds as people ask for them: `t=2002&v=Victorian`."""

from collections.abc import Iterable, Sequence

from chronotope.collections.collection import Collection
from chronotope.collections.context import CONTENT, HISTORY, Member, World, read_value
from chronotope.collections.reduction import dimensions, reduce
from chronotope.collections.summary import redescribe
from chronotope.errors import InputError, ParameterError
from chronotope.periods.directory import Directory
from chronotope.places.place import PlaceRef
from chronotope.search.parameters import MAX_TEXT
from chronotope.time.dates import read_dates
from chronotope.time.span import Span


def read_dimension(name: str, text: str, directory: Directory, places: Sequence[PlaceRef] = ()) -> Member:
    """One dimension's value. A period's name is read at these places. Raises `ParameterError`."""

    def read_time(text: str) -> Sequence[Span]:
        if spans := read_dates(text):
            return spans
        period = directory.resolve(text, places)
        return (period.span,) if period and period.span else ()

    if len(text) > MAX_TEXT:
        raise ParameterError(name, f"longer than {MAX_TEXT:,} characters")
    try:
        return read_value(name, text, read_time)
    except InputError as error:
        raise ParameterError(name, str(error)) from None


def read_world(pairs: Iterable[tuple[str, str]], collection: Collection, directory: Directory) -> World:
    """The values of `t`, `v` and the collection's own dimensions. Other names are passed over."""
    known = {HISTORY, CONTENT, *(dimensions(collection.profile) if collection.profile else ())}
    given = {name.lower(): text for name, text in pairs if name.lower() in known and text.strip()}
    return {name: read_dimension(name, text, directory, collection.places) for name, text in given.items()}


def in_world(collection: Collection, world: World) -> Collection:
    """A finding aid is the same in every world."""
    return redescribe(collection, reduce(collection.profile, world)) if collection.profile and world else collection
