"""The field catalogue: everything that an engine indexes. Both engines derive their schemas from it."""

from typing import Literal

from msgspec import Struct

FieldType = Literal["keyword", "text", "number", "span", "shape"]


class Field(Struct, frozen=True):
    """In a document a field's value is a list: of strings, integers, (first day, last day) pairs or WKT.

    A text field is one string of folded words, split at white space. A `column` can be sorted, counted and scanned.
    """

    type: FieldType
    purpose: str
    column: bool = False
    searched: bool = True
    """False for a column of long, mostly different terms that no query asks for. Indexing them would slow a load."""


FIELDS: dict[str, Field] = {
    "id": Field("keyword", "The entry's id"),
    "stamp": Field("number", "When it last changed, in microseconds; unique in a store", column=True),
    "digest": Field("number", "A hash of its content; 0 for a tombstone", column=True),
    "source": Field("keyword", "The name of its load, or a note's topic", column=True),
    "kind": Field("keyword", "record, collection, period, note or state; absent from a tombstone", column=True),
    "group": Field("keyword", "catalog (live records and collections), bundled, or directory (loaded periods, places)"),
    "sets": Field("keyword", "Its OAI-PMH sets, kept by its tombstone", column=True),
    "title": Field("text", "Titles, or a period's names"),
    "name": Field("text", "Creators and contributors"),
    "subject": Field("text", "Subject headings and place labels"),
    "publisher": Field("text", "Publisher or repository, and place of origin"),
    "abstract": Field("text", "Abstract"),
    "scope": Field("text", "A collection's scope and content note"),
    "biography": Field("text", "A collection's biographical or historical note"),
    "components": Field("text", "A collection's component titles"),
    "notes": Field("text", "All other text"),
    "identifier": Field("keyword", "scheme:value for each standard number; local:value for the source's own id"),
    "heading": Field("keyword", "The keys by which a period finds its own headings"),
    "title_key": Field("keyword", "The folded title, for scans", column=True),
    "name_key": Field("keyword", "Each folded name, for scans", column=True, searched=False),
    "subject_key": Field("keyword", "Each folded heading, for scans", column=True, searched=False),
    "topic": Field("keyword", "The main term of each heading, as shown", column=True),
    "type": Field("keyword", "A record's material type, or a period's types", column=True),
    "language": Field("keyword", "Language codes", column=True),
    "tag": Field("keyword", "A collection's subject tags", column=True),
    "tag_key": Field("keyword", "Its tags in lower case, for the filter"),
    "repository": Field("keyword", "A collection's repository", column=True),
    "millifeet": Field("number", "A collection's size in thousandths of a linear foot", column=True),
    "place": Field("keyword", "The places that it is about, and all that contain them", column=True),
    "own_place": Field("keyword", "The narrowest places that it is about, or `none`"),
    "origin": Field("keyword", "The places where it was made, and all that contain them"),
    "shape": Field("shape", "Its own coordinates"),
    "has": Field("keyword", "Which of about, created, date, place, shape, name, size and history it has"),
    "about": Field("span", "Each span that it is about, and their unions"),
    "created": Field("span", "Each span in which it was made, and their unions"),
    "about_focus": Field("span", "The spans that it is about, less a century or more that only frames another"),
    "about_hull": Field("span", "From the first day that it is about to the last"),
    "created_hull": Field("span", "From the first day of its making to the last"),
    "history": Field("span", "The days of its collection's own history for which a state stands"),
    "about_middle": Field("number", "The middle day of each closed span that it is about", column=True),
    "created_last": Field("number", "The last day of its making", column=True),
    "about_edges": Field("number", "Where its years begin and end, for histograms", column=True),
    "created_edges": Field("number", "Likewise for its making", column=True),
    "any_edges": Field("number", "Likewise for both roles together", column=True),
    "about_decades": Field("number", "A collection's `about_edges`, widened to decades: far fewer", column=True),
    "created_decades": Field("number", "Likewise for its making", column=True),
    "any_decades": Field("number", "Likewise for both roles together", column=True),
    "created_order": Field("number", "Sort key: date of making, else date of subject", column=True),
    "about_order": Field("number", "Sort key: date of subject, else date of making", column=True),
    "title_order": Field("keyword", "Sort key: title", column=True, searched=False),
    "name_order": Field("keyword", "Sort key: first name", column=True, searched=False),
}

TEXT_FIELDS = tuple(name for name, field in FIELDS.items() if field.type == "text")
