import io

import pytest

from chronotope.errors import InputError, LimitError
from chronotope.formats import decoding, jsontext, xmlitems, xmltree
from chronotope.formats.marc import NAMESPACE
from chronotope.formats.reader import Chunk, Damage, Notice
from chronotope.formats.xmltree import parse_xml


def record(number, inside=""):
    return f'<record xmlns="{NAMESPACE}"><controlfield tag="001">{number}</controlfield>{inside}</record>'


def pieces(text):
    return list(xmlitems.split(io.BytesIO(text.encode()), {}))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("declared", ["UTF-8", "ISO-8859-1", "UTF-16", "nonsense"])
def test_xml_reads_alike_whatever_it_declares(encoding, declared):
    text = f'<?xml version="1.0" encoding="{declared}"?><a>café “É”</a>'
    assert parse_xml(text.encode(encoding)).text == "café “É”"


def test_a_true_declaration_is_followed():
    assert parse_xml('<?xml version="1.0" encoding="KOI8-R"?><a>Война</a>'.encode("koi8-r")).text == "Война"


def test_characters_and_line_ends_survive_the_edge_of_a_block():
    text = "x" * (decoding.BLOCK_BYTES - 1) + "é" + "y" * (decoding.BLOCK_BYTES - 2) + "\r\nlast"
    assert list(decoding.text_lines(io.BytesIO(text.encode()))) == text.splitlines(keepends=True)


def test_own_and_named_entities_are_resolved_but_not_in_cdata():
    text = b'<!DOCTYPE a SYSTEM "a.dtd" [<!ENTITY org "Mill &ndash; Co">]><a>&org; caf&eacute;<![CDATA[ &org;]]></a>'
    assert parse_xml(text).text == "Mill – Co café &org;"


def test_an_external_entity_is_never_read(tmp_path):
    (tmp_path / "other.txt").write_text("private")
    uri, warnings = (tmp_path / "other.txt").as_uri(), []
    text = f'<!DOCTYPE a [<!ENTITY x SYSTEM "{uri}"><!ENTITY % p SYSTEM "{uri}">%p;]><a>[&x;]</a>'
    assert parse_xml(text.encode(), warnings.append).text == "[]"
    assert "never read" in warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        '<!DOCTYPE a [<!ENTITY e0 "ha">'
        + "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))
        + "]><a>&e10;</a>",
        '<!DOCTYPE a [<!ENTITY e "&e;">]><a>&e;</a>',
        f'<!DOCTYPE a [<!ENTITY e "{"x" * 50_000}">]><a>{"&e;" * 50_000}</a>',
        "<a>" * 300 + "</a>" * 300,
    ],
    ids=["nested entities", "a loop", "a large entity repeated", "depth"],
)
def test_xml_past_a_limit_is_refused(text):
    with pytest.raises(LimitError, match="limit"):
        parse_xml(text.encode())


def test_the_size_limit_is_on_an_item_and_not_on_its_file(monkeypatch):
    monkeypatch.setattr(xmltree, "MAX_ITEM_BYTES", 5000)
    assert len(pieces(f"<collection>{record(1) * 5000}</collection>")) == 5000
    with pytest.raises(LimitError):
        pieces(f"<collection>{record(1, '<leader/>' * 1000)}</collection>")


def test_an_error_gives_its_line():
    with pytest.raises(InputError, match=r"line 4: .*mismatch"):
        parse_xml(b'<?xml version="1.0"?>\n<!DOCTYPE a [\n]><a>\n<b></a>')


@pytest.mark.parametrize("broken", [0, 1, 2])
def test_one_malformed_record_does_not_stop_the_rest(broken):
    records = [record(number, "<leader>" if number == broken else "") for number in range(3)]
    found = pieces("<collection>\n" + "\n".join(records) + "\n</collection>")
    assert [type(each) for each in found] == [Damage if number == broken else Chunk for number in range(3)]
    assert f"line {broken + 2}:" in found[broken].cause


@pytest.mark.parametrize("broken", [0, 2, 3])
def test_a_record_with_no_end_tag_does_not_swallow_the_next(broken):
    records = [record(number).removesuffix("</record>" * (number == broken)) for number in range(4)]
    found = pieces(f"<collection>{''.join(records)}</collection>")
    assert [type(each) for each in found] == [Damage if number == broken else Chunk for number in range(4)]


def test_a_file_that_is_cut_short_is_an_error():
    with pytest.raises(InputError):
        pieces(f"<collection>{record(1)}{record(2)[:-30]}")


def test_repairs_are_reported():
    found = pieces(record("a & b\x0b"))
    assert b"a &amp; b " in next(each for each in found if isinstance(each, Chunk)).original.data
    assert len([each for each in found if isinstance(each, Notice)]) == 2


def test_an_oai_response_gives_identifiers_and_deletions():
    found = pieces(
        f"""<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><ListRecords>
        <record><header><identifier>oai:x:1</identifier></header><metadata>{record(1)}</metadata></record>
        <record><header status="deleted"><identifier>oai:x:2</identifier></header></record>
        <record><header><identifier>oai:x:3</identifier></header><metadata><other/></metadata></record>
        </ListRecords></OAI-PMH>"""
    )
    assert [(each.identifier, each.deleted) for each in found[:2]] == [("oai:x:1", False), ("oai:x:2", True)]
    assert "<other>" in found[2].cause


def test_an_sru_response_may_pack_its_records_as_strings():
    data = record(1).replace("<", "&lt;")
    text = f"<searchRetrieveResponse><record><recordData>{data}</recordData></record></searchRetrieveResponse>"
    assert [each.original.data for each in pieces(text)] == [record(1).encode()]


def test_xml_with_no_items_is_refused_unless_it_is_an_empty_list():
    assert pieces('<OAI-PMH><error code="noRecordsMatch"/></OAI-PMH>') == []
    with pytest.raises(InputError, match="badVerb"):
        pieces('<OAI-PMH><error code="badVerb"/></OAI-PMH>')
    with pytest.raises(InputError, match="<html>"):
        pieces("<html><p>Not found</p></html>")


def test_json_lines_go_on_after_a_damaged_line():
    first, damage, third = jsontext.json_values(
        io.BytesIO(b'{"a": 1}\n{"a": \n{"a": "\\ud800"}\n'.replace(b": \n", b"\n"))
    )
    assert (first, damage.position, third) == ((1, {"a": 1}), "line 2", (3, {"a": "?"}))


def test_a_json_array_is_streamed_across_blocks():
    data = ("[" + ",".join(['{"a": "' + "x" * 999 + '"}'] * 1000) + "]").encode()
    assert len(list(jsontext.json_values(io.BytesIO(data)))) == 1000
    with pytest.raises(InputError, match="cut short"):
        list(jsontext.json_values(io.BytesIO(data[:-1])))


@pytest.mark.parametrize("depth", [101, 100_000])
def test_deep_json_is_refused(depth):
    text = '{"a":' * depth + "1" + "}" * depth
    with pytest.raises(LimitError):
        jsontext.parse_json(text)
    with pytest.raises(LimitError):
        list(jsontext.json_values(io.BytesIO(text.encode())))


def test_brackets_in_json_strings_are_not_nesting():
    assert jsontext.parse_json('"' + "[" * 500 + '"') == "[" * 500
