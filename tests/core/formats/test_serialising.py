from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from chronotope.formats.serialising import serialise
from chronotope.item import kind_of
from chronotope.periods.period import Period
from chronotope.record import Heading, Identifier, Name, Record
from chronotope.time.span import Span
from tests.support.protocols import validated
from tests.support.stores import record

BOOK = record(
    "b1",
    "The Wool trade",
    nonfiling=4,
    names=(Name("Marlowe, Julia", "person"), Name("Mill Press", "body", "printer")),
    subjects=["Wool--History--16th century"],
    about=["1500-1599"],
    created=["1950"],
    places=["England"],
    identifiers=(Identifier("isbn", "9780140449136"),),
    links=("https://example.org/b1",),
    type="book",
)


def written(schema, item):
    data = serialise(schema, SimpleNamespace(id=item.id, kind=kind_of(item), item=item, original=None))
    return None if data is None else validated(etree.fromstring(data))


def test_dublin_core_keeps_the_date_of_making_apart_from_the_time_covered():
    assert [(etree.QName(each).localname, each.text) for each in written("oai_dc", BOOK)] == [
        ("title", "The Wool trade"),
        ("creator", "Marlowe, Julia"),
        ("subject", "Wool--History--16th century"),
        ("contributor", "Mill Press"),
        ("date", "1950"),
        ("type", "Text"),
        ("identifier", "https://example.org/b1"),
        ("identifier", "urn:isbn:9780140449136"),
        ("identifier", "b1"),
        ("coverage", "1500/1599"),
        ("coverage", "England"),
    ]


def test_mods_keeps_the_parts_of_titles_names_and_headings():
    mods = written("mods", BOOK)
    assert [each.text for each in mods.find("{*}titleInfo")] == ["The ", "Wool trade"]
    assert mods.findtext("{*}name[@type='corporate']/{*}role/{*}roleTerm") == "printer"
    assert [etree.QName(each).localname for each in mods.find("{*}subject")] == ["topic", "topic", "temporal"]
    assert mods.findtext("{*}originInfo/{*}dateIssued") == "1950"
    assert mods.findtext("{*}location/{*}url") == "https://example.org/b1"


@pytest.mark.parametrize("schema", ["oai_dc", "mods"])
@pytest.mark.parametrize("labelled", [True, False])
def test_a_model_labelled_period_says_so(schema, labelled):
    period = Period("p:1", "Woolpack Years", Span.of_years(1558, 1603), "p", model_labelled=labelled)
    assert ("model-labelled" in "".join(written(schema, period).itertext())) == labelled


def test_a_schema_gives_nothing_for_another_kind_of_item():
    assert [written(schema, BOOK) for schema in ("tpd", "ead")] == [None, None]


@given(st.text(), st.sampled_from(["oai_dc", "mods", "marcxml"]))
def test_any_text_gives_a_valid_record(text, schema):
    item = Record(
        title=text,
        source=text,
        source_id="a",
        type=text,
        names=(Name(text, "person", text),),
        subjects=(Heading((text, text), "body"),),
        identifiers=(Identifier(text, text),),
        languages=(text,),
        links=(text, f"http://example.org/{text}"),
    )
    assert len(written(schema, item)) > 0
