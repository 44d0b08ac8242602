"""What a source says of a record, field by field. Dublin Core, MODS, spreadsheets and Solr all arrive in this form."""

from collections import defaultdict
from collections.abc import Mapping

from chronotope.errors import InputError
from chronotope.record import Heading, Name
from chronotope.text import fold

FIELDS = (
    "id", "title", "subtitle", "alternative", "creator", "contributor", "subject", "genre", "description", "note",
    "publisher", "edition", "type", "format", "language", "rights", "identifier", "shelfmark", "isbn", "issn", "link",
    "date", "date_start", "date_end", "approximate", "other_date", "temporal", "temporal_start", "temporal_end",
    "coverage", "spatial", "city", "county", "state", "country", "origin",
    "coordinates", "latitude", "longitude", "west", "south", "east", "north", "ignore",
)  # fmt: skip
"""What `--map` accepts."""

MAX_VALUES = 2000
"""Of one field of one record."""

_SYNONYMS = {
    "place": "spatial", "location": "spatial", "period": "temporal", "about": "temporal", "created": "date",
    "author": "creator", "abstract": "description", "url": "link", "lat": "latitude", "lon": "longitude",
}  # fmt: skip


class Statements:
    """Values in the order given, with white space tidied and without repeats."""

    def __init__(self) -> None:
        self._values: defaultdict[str, dict[str, None]] = defaultdict(dict)
        self.overfull: set[str] = set()
        self.names: list[Name] = []
        self.headings: list[Heading] = []
        """Names and subjects whose parts the source has told apart."""
        self.uris: dict[str, str] = {}
        """The identifier that was given beside a place's label."""
        self.nonfiling = 0

    def add(self, field: str, text: str) -> None:
        if len(self._values[field]) >= MAX_VALUES:
            self.overfull.add(field)
        elif text := " ".join(text.split()):
            self._values[field][text] = None

    def all(self, field: str) -> list[str]:
        return list(self._values.get(field, ()))

    def first(self, field: str) -> str:
        return next(iter(self._values.get(field, ())), "")

    def __bool__(self) -> bool:
        return any(self._values.values()) or bool(self.names or self.headings)


def chosen_fields(options: Mapping[str, str]) -> dict[str, str]:
    """The user's `--map`: a field for each column that it names."""
    chosen = {}
    for key, given in options.items():
        if key.startswith("map:"):
            field = fold(given).replace(" ", "_")
            field = _SYNONYMS.get(field, field)
            if field not in FIELDS:
                raise InputError(f"--map: records have no field {given!r}; give one of {', '.join(FIELDS)}")
            chosen[key.removeprefix("map:")] = field
    return chosen
