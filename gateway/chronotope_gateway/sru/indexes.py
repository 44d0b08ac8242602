"""The indexes of the cql, dc, bath, rec and tpd context sets, with the aliases that clients use."""

from collections.abc import Iterable

from msgspec import Struct
from msgspec.structs import replace

from chronotope_gateway.sru.contexts import Contexts
from chronotope_gateway.sru.database import Listing
from chronotope_gateway.sru.dating import Coverage, Dates, Stamps
from chronotope_gateway.sru.diagnostics import Code, Diagnostic
from chronotope_gateway.sru.matching import (
    Boxes,
    Codes,
    Expanded,
    Identifiers,
    Languages,
    Matching,
    PeriodLookup,
    PeriodName,
    Places,
    Tags,
    Types,
    Words,
)

ALL_RECORDS = "cql.allRecords"

_NUMBERS = ("isbn", "issn", "lccn", "oclc", "doi", "ean", "upc", "ismn", "isrc", "sici", "sudoc", "gpo", "uri", "other")
_NAMES = "dc.creator dc.author dc.contributor bath.name bath.author bath.personalName bath.corporateName"


class Index(Struct, frozen=True):
    names: str
    """Its name and then its aliases, parted by spaces."""
    title: str
    matching: Matching
    scan: str = ""
    """The column that a scan lists."""
    sort: str = ""
    """The field that it sorts by."""

    @property
    def name(self) -> str:
        return self.names.split()[0]


# A name with no prefix belongs to the first index that has it.
_INDEXES = (
    Index(
        "dc.title bath.title bath.keyTitle bath.uniformTitle", "Title", Words(("title",)), "title_key", "title_order"
    ),
    Index(f"{_NAMES} bath.conferenceName", "Name", Words(("name",), "all"), "name_key", "name_order"),
    Index(
        "dc.subject bath.subject bath.topicalSubject bath.geographicName bath.genreForm",
        "Subject",
        Words(("subject",)),
        "subject_key",
    ),
    Index("dc.publisher", "Publisher", Words(("publisher",))),
    Index("dc.description bath.notes", "Abstract and notes", Words(("abstract", "scope", "biography", "notes"))),
    Index("dc.date dc.year", "Date", Dates("created"), sort="created_order"),
    Index("dc.coverage", "Time or place that it is about", Coverage("about")),
    Index("dc.type dc.resourceType", "Type", Types("type"), "type"),
    Index("dc.language", "Language code", Languages("language"), "language"),
    Index("dc.identifier", "Any identifier", Identifiers((*_NUMBERS, "local"))),
    Index("bath.isbn dc.isbn", "ISBN", Identifiers(("isbn",))),
    Index("bath.issn dc.issn", "ISSN", Identifiers(("issn",))),
    Index("bath.lccn", "Library of Congress control number", Identifiers(("lccn",))),
    Index("bath.oclc", "OCLC number", Identifiers(("oclc",))),
    Index("bath.standardIdentifier", "Any standard number", Identifiers(_NUMBERS)),
    Index("rec.identifier rec.id", "Record identifier", Identifiers(("local",))),
    Index("rec.lastModificationDate rec.modificationDate", "Last change", Stamps(), sort="stamp"),
    Index("tpd.source rec.collectionName", "Source", Codes("source"), "source"),
    Index("cql.serverChoice", "A period's name, or keywords", Expanded(), "subject_key"),
    Index("cql.anywhere cql.anyIndexes cql.allIndexes bath.any", "Any index", Expanded(or_words=True), "subject_key"),
    Index("cql.keywords", "Keywords, never read as a period", Words(equals="all")),
    Index(ALL_RECORDS, "Every record", Matching()),
    Index("tpd.period", "Period, by name or id", PeriodName()),
    Index("tpd.about", "Time that it is about", Dates("about"), sort="about_order"),
    Index("tpd.created", "Time of its making", Dates("created"), sort="created_order"),
    Index("tpd.place", "Place, by name or id", Places()),
    Index("tpd.bbox", "Box: west, south, east, north", Boxes()),
    Index("tpd.kind", "record, collection or period", Codes("kind"), "kind"),
    Index("tpd.topic", "The main term of a subject heading", Codes("topic")),
    Index("tpd.tag", "A collection's subject tag", Tags(), "tag"),
)


class IndexTable:
    def __init__(self, indexes: Iterable[Index]) -> None:
        self._indexes = tuple(indexes)
        self._by_name: dict[str, Index] = {}
        for index in self._indexes:
            for name in index.names.lower().split():
                self._by_name[name] = index
                self._by_name.setdefault(name.partition(".")[2], index)

    def find(self, name: str, contexts: Contexts) -> Index:
        resolved = contexts.index(name)
        if resolved in ("cql.resultsetid", "resultsetid"):
            raise Diagnostic(Code.RESULT_SETS, name)
        if resolved not in self._by_name:
            raise Diagnostic(Code.INDEX, name, name)
        return self._by_name[resolved]

    def listings(self) -> tuple[Listing, ...]:
        return tuple(
            Listing(each.title, tuple(each.names.split()), each.matching.relations, bool(each.scan), bool(each.sort))
            for each in self._indexes
        )


def _for_periods(index: Index) -> Index:
    """A period is looked up by its name, and its date is its span."""
    if isinstance(index.matching, Expanded):
        return replace(index, title="A period's name, or keywords", matching=PeriodLookup(), scan="title_key")
    if index.name == "dc.date":
        return replace(index, matching=Dates("about"), sort="about_order")
    if index.name == "dc.creator":
        return replace(index, title="Authority that defines the period", scan="", sort="")
    return replace(index, scan="title_key") if index.name == "tpd.period" else index


CATALOG_INDEXES = IndexTable(_INDEXES)
PERIOD_INDEXES = IndexTable(map(_for_periods, _INDEXES))
