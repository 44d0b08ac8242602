import pytest

from chronotope.errors import InputError
from chronotope.record import Identifier
from tests.support.records import NAMESPACES, dublin_core, interpreter, pieces, records, sites, years

BODY = "<dc:title>Mill race</dc:title><dc:date>1911</dc:date>"
RDF = 'xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"'


def one(*elements):
    return records(dublin_core(*elements))[0]


def test_every_element_has_its_place():
    record = one(
        ("dc:title", "Mill\n   race"), ("dcterms:alternative", "The leat"), ("dc:creator", "Adams, A.; Abbott, B."),
        ("dc:contributor", "Evans, W."), ("dc:subject", "Mills; Canals -- Ohio -- 19th century"),
        ("dcterms:abstract", "A view."), ("dc:source", "Album 3"), ("dc:publisher", "Mill Archive"),
        ("dcterms:created", "1911"), ("dc:type", "Image;StillImage;Postcards"), ("dcterms:extent", "9 cm"),
        ("dc:identifier", "p-17"), ("dc:identifier", "https://example.org/17"), ("dc:identifier", "ISBN 0-306-40615-2"),
        ("dc:language", "en_US; French"), ("dc:rights", "Public domain."),
    )  # fmt: skip
    assert (record.title, record.other_titles, record.abstract) == ("Mill race", ("The leat",), "A view.")
    assert [name.text for name in record.names] == ["Adams, A.", "Abbott, B.", "Evans, W."]
    assert [each.text for each in record.subjects] == ["Mills", "Canals--Ohio--19th century", "Postcards"]
    assert (years(record.about), years(record.created), sites(record.places)) == (
        [(1800, 1899)],
        [(1911, 1911)],
        ["Ohio"],
    )
    assert (record.type, record.physical, record.languages) == ("image", "9 cm", ("eng", "fre"))
    assert (record.source_id, record.links) == ("https://example.org/17", ("https://example.org/17",))
    assert record.identifiers == (Identifier("local", "p-17"), Identifier("isbn", "9780306406157"))
    assert (record.publisher, record.notes, record.rights) == ("Mill Archive", ("Album 3",), "Public domain.")


@pytest.mark.parametrize(
    "document",
    [
        f"<metadata {NAMESPACES}>{BODY}</metadata>",
        f"<dump {NAMESPACES}><record><header/><metadata><oai_dc:dc>{BODY}</oai_dc:dc></metadata></record></dump>",
        f'<q:qualifieddc xmlns:q="urn:any" {NAMESPACES}>{BODY}</q:qualifieddc>',
        f"<rdf:RDF {RDF} {NAMESPACES}><rdf:Description rdf:about='urn:a'>{BODY}</rdf:Description></rdf:RDF>",
        f"<rdf:Description {RDF} {NAMESPACES}><dc:title><rdf:Alt><rdf:li>Mill race</rdf:li></rdf:Alt></dc:title>"
        "<dc:date><dcterms:W3CDTF><rdf:value>1911</rdf:value></dcterms:W3CDTF></dc:date></rdf:Description>",
        f"<list {NAMESPACES}><dc:title>All our mills</dc:title><item>{BODY}</item></list>",
        "<dc><Title>Mill race</Title><date.created>1911</date.created></dc>",
        '<dublin_core><dcvalue element="title" qualifier="none">Mill race</dcvalue>'
        '<dcvalue element="date" qualifier="accessioned">2020</dcvalue>'
        '<dcvalue element="date" qualifier="issued">1911</dcvalue></dublin_core>',
    ],
)
def test_any_wrapper_gives_the_same_record(document):
    assert [(each.title, years(each.created)) for each in records(document)] == [("Mill race", [(1911, 1911)])]


def test_a_dump_gives_its_identifiers_and_deletions():
    found = pieces(
        f'<exported><record id="a"><metadata>{dublin_core(("dc:title", "One"))}</metadata></record>'
        '<record id="b" deleted="true"><metadata/></record></exported>'
    )
    assert [(each.identifier, each.deleted) for each in found] == [("a", False), ("b", True)]


@pytest.mark.parametrize(
    ("text", "begin"),
    [("Ca.1900", "1900"), ("9/14/1966", "1966-09-14"), ("1918 October 17", "1918-10-17"), ("circa=1986", "1986")],
)
def test_dates_are_read_as_providers_write_them(text, begin):
    assert [span.begin for span in one(("dc:date", text)).created] == [begin]


def test_no_date_is_neither_a_span_nor_a_complaint():
    assert one(("dc:date", "n.d.")).created == ()
    assert interpreter().remarks == []


def test_the_moment_of_deposit_is_not_when_a_work_was_made():
    record = one(("dc:date", "2019-04-02T09:30:11Z"), ("dc:date", "1874"), ("dcterms:modified", "2021"))
    assert years(record.created) == [(1874, 1874)]


def test_refinements_are_read_in_either_namespace():
    record = one(("dc:temporal", "start=1929; end=1939"), ("dc:spatial", "Ohio"))
    assert (years(record.about), sites(record.places)) == ([(1929, 1939)], ["Ohio"])


@pytest.mark.parametrize(
    ("subject", "spans", "places"),
    [
        ("World War, 1914-1918", [(1914, 1918)], []),
        ("Stainer, John, 1840-1901", [], []),
        ("Stainer, John (1840-1901)", [], []),
        ("Boeing 1947", [], []),
        ("Dayton (Ohio)", [], ["Dayton, Ohio"]),
        ("France -- History -- Revolution, 1789-1799.", [(1789, 1799)], ["France"]),
        ("Charlotte", [], []),
        ("china", [], []),
        ("Forest Service (U.S.)", [], []),
    ],
)
def test_subjects_give_only_the_times_and_places_that_they_are_about(subject, spans, places):
    record = one(("dc:subject", subject))
    assert (years(record.about), sites(record.places)) == (spans, places)


def test_markup_in_a_value_leaves_its_text():
    assert one(("dc:description", "<p>A <em>fine</em> mill.</p><p>Burnt.</p>")).abstract == "A fine mill. Burnt."


def test_an_empty_record_is_refused():
    with pytest.raises(InputError, match="empty"):
        one(("dc:title", " "))


def test_a_field_with_too_many_values_is_cut_with_a_warning():
    assert len(one(*(("dc:source", f"Album {number}") for number in range(2100))).notes) == 2000
    assert interpreter().remarks == [("warning", "only the first 2,000 values of note were read")]
