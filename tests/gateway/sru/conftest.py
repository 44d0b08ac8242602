"""One small catalog, served on each engine for all the tests here. No test changes it."""

import pytest
from lxml import etree

from chronotope import Store
from chronotope.collections.collection import Collection
from chronotope.item import Original
from chronotope.periods.period import Period, PeriodType
from chronotope.places import gazetteer
from chronotope.record import Identifier, Name
from chronotope.search.documents import item_document
from chronotope.time.span import Span
from tests.support.protocols import session, shared_location, validated
from tests.support.stores import leave_out_bundle, put, record, served

MARC = b"""<record xmlns="http://www.loc.gov/MARC21/slim"><leader>00000nam a2200000 a 4500</leader>
<controlfield tag="001">kent</controlfield>
<datafield tag="245" ind1="1" ind2="0"><subfield code="a">Kent :</subfield><subfield code="b">a history</subfield>
</datafield><datafield tag="999" ind1=" " ind2=" "><subfield code="z">Shelf 4 &amp; 5</subfield></datafield></record>"""


def items():
    england = gazetteer.bundled().heading(["England"])
    yield record(
        "houses",
        "Tudor houses",
        about=["1485-1603"],
        created=["1950"],
        places=["England"],
        subjects=["Dwellings--England", "Gardens"],
        names=(Name("Marlowe, Julia", "person"),),
        identifiers=(Identifier("isbn", "9780140449136"), Identifier("issn", "0317-8471")),
        languages=("eng",),
        type="book",
    )
    yield record(
        "gardens",
        "Gardens of the Tudor court",
        about=["1560-1600"],
        created=["1990"],
        places=["London (England)"],
        subjects=["Gardens"],
        names=(Name("Brontë, Anne", "person"),),
        languages=("eng",),
        type="book",
    )
    yield record("women", "Women of Kent", subjects=["Women--History"], notes=("A history, part 1",), created=["2001"])
    yield record("paris", "L'été à Paris", about=["1580"], places=["France"], created=["1580"], languages=("fre",))
    yield record("rome", "Why Rome?", about=["250 B.C."], places=["Italy"], type="map")
    yield record("odd", "Bell \x07 & <book> \ufffe", notes=("nul \x00 ]]>",), links=("http://[a b]/%zz",))
    yield Collection(id="archive:mill", source="archive", source_id="mill", title="Mill papers", tags=("Textiles",))
    for key, label, start, end in (("wool", "Woolpack Years", 1558, 1603), ("salt", "Saltmarsh Years", 1700, 1750)):
        span, types = Span.of_years(start, end), (PeriodType("era"),)
        yield Period(f"local:{key}", label, span, "local", key, places=(england,), types=types)


class Client:
    def __init__(self, address):
        self.address = address
        self.url = f"{address}/sru"
        self.http = session()

    def ask(self, path="", **parameters):
        """By default a version 1.2 search. None leaves a parameter out."""
        response = self.http.get(self.url + path, params={"version": "1.2", "operation": "searchRetrieve"} | parameters)
        assert response.status_code == 200
        return validated(etree.fromstring(response.content))

    def found(self, query, path="", **parameters):
        """The source ids of the hits, in their order."""
        root = self.ask(path, query=query, recordSchema="mods", **parameters)
        assert root.findtext(".//{*}diagnostic/{*}message") is None
        return [each.text for each in root.findall(".//{*}recordInfo/{*}recordIdentifier")]

    def refusal(self, path="", **parameters):
        """The number and the details of the diagnostic."""
        diagnostic = self.ask(path, **parameters).find("{*}diagnostics/{*}diagnostic")
        assert diagnostic is not None
        return int(diagnostic.findtext("{*}uri").removeprefix("info:srw/diagnostic/1/")), diagnostic.findtext(
            "{*}details"
        )


@pytest.fixture(scope="session", params=["embedded", "elasticsearch"])
def sru(request, tmp_path_factory):
    with shared_location(request, tmp_path_factory) as location:
        with Store(location) as store:
            leave_out_bundle(store)
            put(store, *items())
            kent = record("kent", "Kent: a history (part 1)", created=["1900-1910"], subjects=["Kent (England)"])
            with store.changing() as changes:
                changes.put([item_document(kent, Original("marcxml", MARC), gazetteer.bundled())])
        with served(location) as address:
            yield Client(address)
