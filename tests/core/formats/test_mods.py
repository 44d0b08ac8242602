import pytest

from chronotope.formats.mods_writing import write_mods
from chronotope.record import Identifier, Name
from tests.support.finding_aids import read
from tests.support.records import records, sites, years

FULL = """
<titleInfo type="translated"><title>Le moulin</title></titleInfo>
<titleInfo><nonSort>The</nonSort><title>mill</title><subTitle>a history</subTitle>
  <partNumber>Part 2</partNumber></titleInfo>
<name type="personal"><namePart type="given">John</namePart><namePart type="family">Stainer</namePart>
  <namePart type="date">1840-1901</namePart><role><roleTerm type="text">Author</roleTerm></role></name>
<typeOfResource>cartographic</typeOfResource>
<originInfo><place><placeTerm type="text">Boston, Mass.</placeTerm></place><publisher>Bell</publisher>
  <dateIssued>1890</dateIssued><dateCaptured>2015</dateCaptured></originInfo>
<originInfo eventType="digitization"><dateCreated>2016</dateCreated></originInfo>
<language><languageTerm type="code">eng</languageTerm></language>
<subject><geographic>France</geographic><topic>History</topic><temporal>Revolution, 1789-1799</temporal></subject>
<subject><name type="personal"><namePart>Law, John, 1671-1729</namePart></name></subject>
<identifier type="isbn">0306406152</identifier><identifier type="isbn" invalid="yes">0000000000</identifier>
<location><url>https://example.org/m1</url></location>
<relatedItem type="host"><titleInfo><title>Mill papers</title></titleInfo>
  <originInfo><dateCreated>1500</dateCreated></originInfo><identifier>host-1</identifier></relatedItem>
<recordInfo><recordIdentifier>m1</recordIdentifier><recordCreationDate>2020</recordCreationDate></recordInfo>
"""


def one(body):
    return records(f'<modsCollection xmlns="http://www.loc.gov/mods/v3"><mods>{body}</mods></modsCollection>')[0]


def test_a_record_is_described_by_its_own_elements_and_not_its_hosts():
    record = one(FULL)
    assert (record.title, record.nonfiling, record.other_titles) == ("The mill: a history. Part 2", 4, ("Le moulin",))
    assert record.names == (Name("Stainer, John, 1840-1901", "person", "author"),)
    assert (years(record.created), years(record.about)) == ([(1890, 1890)], [(1789, 1799)])
    assert (sites(record.places), sites(record.origins)) == (["France"], ["Boston, Massachusetts"])
    assert [each.text for each in record.subjects] == ["France--History--Revolution, 1789-1799", "Law, John, 1671-1729"]
    assert (record.source_id, record.type, record.links) == ("m1", "map", ("https://example.org/m1",))
    assert (record.identifiers, record.notes) == ((Identifier("isbn", "9780306406157"),), ("Mill papers",))


def test_what_is_written_as_mods_reads_back():
    first = one(FULL)
    again = records(write_mods(first))[0]
    for field in ("title", "nonfiling", "names", "type", "identifiers", "places", "origins", "languages"):
        assert getattr(again, field) == getattr(first, field)
    assert (years(again.about), years(again.created)) == (years(first.about), years(first.created))


@pytest.mark.parametrize(
    ("dates", "expected"),
    [
        ('<dateCreated point="start">1850</dateCreated><dateCreated point="end">1860-05</dateCreated>', [(1850, 1860)]),
        ('<dateIssued point="start">1972</dateIssued><dateIssued point="end">9999</dateIssued>', [(1972, None)]),
        ('<dateIssued point="start">18uu</dateIssued><dateIssued point="end">19uu</dateIssued>', [(1800, 1999)]),
        ('<dateCreated point="start">-0499</dateCreated><dateCreated point="end">-0399</dateCreated>', [(-499, -399)]),
        ('<dateCreated point="start">0800</dateCreated><dateCreated point="end">0950</dateCreated>', [(800, 950)]),
        ('<dateCreated point="start">1850</dateCreated><dateCreated point="end"/>', [(1850, 1850)]),
        ('<dateIssued encoding="marc">17uu</dateIssued>', [(1700, 1799)]),
        ('<dateIssued encoding="iso8601">19120304</dateIssued><copyrightDate>1911</copyrightDate>', [(1912, 1912)]),
        ("<copyrightDate>1911</copyrightDate>", [(1911, 1911)]),
    ],
)
def test_dates_and_their_points(dates, expected):
    assert years(one(f"<originInfo>{dates}</originInfo>").created) == expected


def test_a_qualifier_marks_a_date_and_does_not_move_it():
    (span,) = one('<originInfo><dateCreated qualifier="approximate">1850</dateCreated></originInfo>').created
    assert (span.start_year, span.end_year, span.approximate) == (1850, 1850, True)


@pytest.mark.parametrize(
    ("subject", "expected"),
    [
        ("<hierarchicalGeographic><country>United States</country><state>Illinois</state><city>Erie</city>"
         "</hierarchicalGeographic>", ["Erie, Illinois"]),
        ("<topic>Mills</topic><geographic>Illinois</geographic><geographic>Erie</geographic>", ["Erie, Illinois"]),
        ("<geographic>Erie</geographic><cartographics><coordinates>41.656, -90.079</coordinates></cartographics>",
         ["Erie, Illinois"]),
        ('<geographicCode authority="marcgac">n-us-oh</geographicCode>', ["Ohio"]),
        ('<geographicCode authority="iso3166">de</geographicCode>', ["Germany"]),
    ],
)  # fmt: skip
def test_places_in_every_form(subject, expected):
    assert sites(one(f"<subject>{subject}</subject>").places) == expected


def test_a_geonames_uri_settles_the_place_and_the_label_is_kept():
    places = one(
        '<subject><geographic valueURI="https://sws.geonames.org/4717560/">Paris</geographic></subject>'
    ).places
    assert (sites(places), places[0].label) == (["Paris, Texas"], "Paris")


def test_the_identifier_of_a_collection_is_kept_but_is_not_the_records_own():
    record = read(
        '<mods><titleInfo><title>Weir</title></titleInfo><identifier type="collection">MS 4</identifier>'
        '<identifier type="local">weir-1</identifier></mods>'
    )
    assert (record.source_id, Identifier("local", "MS 4") in record.identifiers) == ("weir-1", True)
