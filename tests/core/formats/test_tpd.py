import io

import pymarc
import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from chronotope.formats import tpd
from chronotope.formats.authority_writing import write_authority
from chronotope.formats.periodo.reading import Quiet
from chronotope.item import Original
from chronotope.periods.bundle import bundled_periods
from chronotope.periods.period import Authority, Period, PeriodName, PeriodType, Relation, SourceHeading
from chronotope.places import gazetteer
from chronotope.places.place import PlaceRef
from chronotope.time.span import Bound, Span
from tests.support.periods import load_as

SCHEMA = etree.XMLSchema(etree.fromstring(tpd.schema()))
FULL = Period(
    id="local:mill",
    label="Mill <Years> & after",
    span=Span("1820s to 1890", Bound.of_years(1820, 1829, "decade"), Bound.of_years(1890), True, True),
    source="local",
    source_id="mill",
    names=(PeriodName("Melnitsa", "ru", "Latn", "ALA-LC", "a dictionary", True),),
    places=(PlaceRef("Millton", "gn:2635167", False, "http://example.org/millton"),),
    place_description="the valley",
    types=(PeriodType("industry", "local"),),
    relations=(Relation("successor", "local:road"),),
    headings=(SourceHeading("Millton--History--Mill years, 1820-1890", "h1"),),
    authority=Authority("town", "Town history", ("Survey Office",), "1999", "http://example.org/", "page 3"),
    citations=("Annual report",),
    notes=("Two\r\nlines",),
    editorial_notes=("Checked",),
    uri="http://example.org/mill",
    start_label="the 1820s",
    stop_label="about 1890",
    calendar="julian",
    likely=Span("1825-1888", Bound.of_years(1825), Bound.of_years(1888)),
    ongoing=True,
    date_notes=("From rate books",),
    model_labelled=True,
    entered_by="Local studies desk",
    entered="2024-03-05",
    modified="2024-04-01",
    model_labelled_facts=("places",),
    warrant=3,
    prominence=2,
)


def read_back(period):
    written = tpd.write_tpd(period)
    SCHEMA.assertValid(etree.fromstring(written))
    return tpd.parse(Original("tpd", written), Quiet(gazetteer.bundled())).item


def test_every_field_of_a_period_is_written_and_read_back():
    defaults = Period("", "", None, "")
    assert all(getattr(FULL, field) != getattr(defaults, field) for field in Period.__struct_fields__)
    assert read_back(FULL) == FULL


def test_bundled_periods_are_valid_and_read_back():
    for period in [each for each in bundled_periods()[::40] if all(place.id for place in each.places)]:
        assert read_back(period) == period


@given(st.lists(st.integers(-(10**12), 10**6), min_size=4, max_size=4), st.sampled_from(["day", "month", "century"]))
def test_any_days_are_read_back_exactly(days, precision):
    days.sort()
    span = Span("", Bound(*days[:2], precision), Bound(*days[2:], precision))
    assert read_back(Period("a:b", "Any", span, "a")).span == span


def test_a_directory_written_by_hand_loads(embedded, tmp_path):
    entries = """<timePeriodDirectory>
      <timePeriodEntry><periodID>1</periodID><periodName language="en">Fern Time</periodName>
        <dates format="mya"><begin><exact>2.5</exact></begin><end><exact>1</exact></end></dates></timePeriodEntry>
      <timePeriodEntry><periodID>2</periodID><periodName>Moss Time</periodName>
        <dates><begin><earliest>500 BC</earliest><latest>450 BC</latest></begin>
          <end><exact>0014-08</exact></end></dates>
        <location><placeName>Sicily</placeName></location><relatedPeriod type="part-of">1</relatedPeriod>
      </timePeriodEntry>
      <timePeriodEntry><periodID>3</periodID><periodName>Bad</periodName>
        <dates><begin><exact>soon</exact></begin></dates></timePeriodEntry>
    </timePeriodDirectory>"""
    summary, messages = load_as(embedded, tmp_path / "own.xml", entries.encode("utf-16"))
    fern, moss = embedded.period("own:1"), embedded.period("own:2")
    assert (summary.loaded, summary.skipped, "is not a date" in messages) == (2, 1, True)
    assert (fern["start_year"], moss["start"]["latest_year"], moss["span"]["end"]) == (-2498050, -449, "0014-08")
    assert (moss["places"][0]["name"], moss["relations"][0]["name"]) == ("Sicily", "Fern Time")


def test_a_period_is_a_marc_authority_record():
    [record] = pymarc.parse_xml_to_array(io.BytesIO(write_authority(FULL)))
    assert (record.leader[6], len(record["008"].data), record["008"].data[:6]) == ("z", 40, "240305")
    assert record["148"]["a"] == "Mill <Years> & after, ca. 1820-1890?"
    assert (record["046"]["s"], record["046"]["t"], record["370"]["f"]) == ("1820", "1890", "Millton")
    assert (record["548"]["w"], record["751"]["y"]) == ("b", "Mill years, 1820-1890")
    assert record["883"]["a"].startswith("model-labelled")


@pytest.mark.parametrize("period", [FULL, Period("a:b", "Undated \x0b", None, "a")], ids=["full", "bare"])
def test_an_authority_record_is_valid_marcxml(corpus, period):
    schema = etree.XMLSchema(file=corpus / "schemas" / "loc" / "MARC21slim.xsd")
    assert schema.validate(etree.fromstring(write_authority(period))), schema.error_log
