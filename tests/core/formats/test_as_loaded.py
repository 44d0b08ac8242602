from types import SimpleNamespace

import pytest
from lxml import etree

from chronotope.formats.serialising import serialise
from chronotope.item import Original
from tests.support.finding_aids import parse_all
from tests.support.protocols import validated
from tests.support.records import dublin_core

MODS = (
    '<mods xmlns="http://www.loc.gov/mods/v3" ID="first"><titleInfo><title>The weir</title></titleInfo>'
    '<name valueURI="http://example.org/dawson"><namePart>Dawson, William</namePart></name>'
    '<location><url access="preview">http://example.org/t.jpg</url><shelfLocator>Box 9</shelfLocator></location>'
    '<abstract shareable="no">Unlicensed</abstract><note audience="internal">Appraised</note></mods>'
)


def served(schema, format_name, text):
    (parsed,) = parse_all(text)
    entry = SimpleNamespace(id="a:1", kind="record", item=parsed.item, original=Original(format_name, text.encode()))
    return validated(etree.fromstring(serialise(schema, entry)))


def test_mods_is_served_as_it_came_in_the_schemas_order():
    root = served("mods", "mods", MODS)
    assert root.find("{*}name").get("valueURI") == "http://example.org/dawson"
    assert [each.text for each in root.find("{*}location")] == ["Box 9", "http://example.org/t.jpg"]
    assert (root.get("ID"), root.findtext("{*}recordInfo/{*}recordIdentifier")) == (None, "a:1")


@pytest.mark.parametrize("schema", ["mods", "oai_dc", "marcxml"])
def test_what_a_record_marks_as_not_for_others_is_in_no_format(schema):
    text = "".join(served(schema, "mods", MODS).itertext())
    assert ("weir" in text, "Unlicensed" in text, "Appraised" in text) == (True, False, False)


def test_a_record_in_an_internal_wrapper_is_withheld():
    assert [each.deleted for each in parse_all(f'<group audience="internal">{MODS}</group>')] == [True]


def test_simple_dublin_core_is_served_as_it_came_and_gains_its_dates_in_edtf():
    elements = [("title", "The weir"), ("date", "ca. 1900"), ("relation", "http://example.org/album")]
    text = dublin_core(*((f"dc:{name}", value) for name, value in elements))
    assert [(etree.QName(each).localname, each.text) for each in served("oai_dc", "dc", text)] == [
        *elements,
        ("date", "1900~"),
    ]
