import contextlib
import gzip
import io
import json
import unicodedata

import pymarc
import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from chronotope.collections.collection import Collection
from chronotope.errors import InputError
from chronotope.formats import registry
from chronotope.formats.marc import original_marcxml, to_marcxml
from chronotope.formats.marc.fields import is_control, subfields
from chronotope.formats.marc.originals import read_original
from chronotope.formats.reader import Chunk
from chronotope.item import Original
from chronotope.time.dates import read_dates
from tests.support import stores
from tests.support.marc import iso, marc, parse, with_raw_title

FIRST, SECOND, THIRD = (iso(marc(str(number), f"Title {number}")) for number in (1, 2, 3))


def read_all(data):
    chunks = registry.split(registry.detect(data, "file"), io.BytesIO(data), {})
    results = []
    for chunk in chunks:
        try:
            results.append(parse(chunk.original.data, chunk.original.format))
        except InputError as error:
            results.append(error)
    return results


def item(*lines, **options):
    return parse(iso(marc("1", "A title", *lines, **options)))[0].item


def years(spans):
    return [(span.start_year, span.end_year) for span in spans]


@pytest.mark.parametrize(
    ("raw", "coding", "title", "warning"),
    [
        ("Plzeň café".encode(), b" ", "Plzeň café", "the text is UTF-8"),
        (b"Vitamin B\x1bb6\x1bs", b" ", "Vitamin B₆", None),
        (b"Plze\xe9n caf\xe2e", b" ", "Plzeň café", None),
        (b"Plze\xe9n caf\xe2e", b"a", "Plzeň café", "the text is MARC-8"),
        (b"\x1b(NwOJNA\x1b(B", b" ", "Война", None),
        (b"\x1b$1!04\x1b(B 1", b" ", "中 1", None),
        (b"Ten &#x20AC;", b" ", "Ten €", None),
        ("Köln à l'été".encode("cp1252"), b" ", "Köln à l'été", "Windows-1252"),
        (b"pr\xc2ejug\xc2e", b"a", "préjugé", "ISO 5426"),
        ("café".encode().decode("latin-1").encode(), b" ", "café", "twice"),
        (b"caf\xe2e \xe2e \xff", b" ", "café é \ufffd", "no meaning"),
    ],
)
def test_the_bytes_decide_the_character_set(raw, coding, title, warning):
    parsed, warnings = parse(with_raw_title(raw, coding))
    assert parsed.item.title == title
    assert any(warning in each for each in warnings) if warning else not warnings


@pytest.mark.parametrize(
    "second",
    [
        b"%05d" % (len(SECOND) - 1) + SECOND[5:],
        b"99999" + SECOND[5:],
        b"?????" + SECOND[5:],
        SECOND[:27] + b"0009" + SECOND[31:],
        SECOND[:23] + SECOND[24:],
        SECOND[:-1],
    ],
    ids=["one short", "too long", "no length", "wrong directory", "short leader", "no terminator"],
)
def test_a_damaged_record_is_repaired_with_a_warning(second):
    results = read_all(FIRST + second + THIRD)
    assert [parsed.item.title for parsed, _ in results] == ["Title 1", "Title 2", "Title 3"]
    assert [bool(warnings) for _, warnings in results] == [False, True, False]


def test_a_record_that_is_cut_short_is_refused_and_the_next_is_read():
    _, refusal, (third, _) = read_all(FIRST + SECOND[:-20] + THIRD)
    assert "cut short" in str(refusal)
    assert third.item.title == "Title 3"


def test_marks_line_ends_and_utf16_do_not_change_a_file():
    clean = read_all(FIRST + SECOND)
    assert read_all(b"\xef\xbb\xbf" + FIRST + b"\r\n" + SECOND + b"\r\n\x1a") == clean
    assert read_all((FIRST + SECOND).decode().encode("utf-16")) == clean


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("form", ["xml", "lines", "array", "mrk", "mrk-cr"])
def test_every_form_of_a_record_is_stored_alike(form, encoding):
    record = marc("7", "Café “society”", "651 _0$aFrance$xHistory$y1789-1799.")
    text = {
        "xml": etree.tostring(etree.fromstring(pymarc.record_to_xml(record, namespace=True)), encoding=str),
        "lines": json.dumps(record.as_dict(), ensure_ascii=False) + "\r\n",
        "array": json.dumps([record.as_dict()], indent=2, ensure_ascii=False),
        "mrk": str(record).replace("\n", "\r\n"),
        "mrk-cr": str(record).replace("\n", "\r"),
    }[form]
    assert read_all(text.encode(encoding)) == read_all(iso(record))


def test_mnemonics_are_spelled_out():
    text = "=LDR  00000nam  2200000   4500\n=245  00$aCaf{acute}e {Lstrok}{oacute}d{acute}z for {dollar}5"
    assert parse(text.encode(), "mrk")[0].item.title == "Café Łódź for $5"


def test_a_record_too_long_for_iso_2709_is_kept_whole():
    parsed, _ = parse(pymarc.record_to_xml(marc("1", "Long", "505 0_$a" + "word " * 30_000)), "marcxml")
    assert original_marcxml(parsed.original).count(b"word") == 30_000


def test_titles_names_and_numbers_are_read_with_their_880s():
    record = marc(
        "1", "", "020 __$a0-19-852663-6 (pbk.)", "022 __$a03785955", "010 __$a 85-2 ", "035 __$a(OCoLC)ocm0042",
        "100 1_$aTolstoy, Leo,$d1828-1910,$eauthor.", "245 14$aThe war :$ba novel /$cby Leo.",
        "880 10$6245-01$aВойна", "880 1_$6100-02$aТолстой", "880 __$6880-03$aLinks to itself",
    )  # fmt: skip
    found = parse(iso(record))[0].item
    assert (found.title, found.nonfiling, found.other_titles) == ("The war : a novel", 4, ("Война",))
    assert [(name.text, name.role) for name in found.names] == [("Tolstoy, Leo, 1828-1910", "author"), ("Толстой", "")]
    assert {each.value for each in found.identifiers} == {"9780198526636", "0378-5955", "85000002", "42"}


@pytest.mark.parametrize(
    ("dates", "imprint", "expected"),
    [
        ("c19729999", "", [(1972, None)]),
        ("s9999    ", "", []),
        ("nuuuuuuuu", "", []),
        ("s17uu    ", "", [(1700, 1799)]),
        ("nuuuuuuuu", "[17--?]", [(1700, 1799)]),
        ("r18512004", "2004.", [(2004, 2004), (1851, 1851)]),
        ("d19721980", "1972-", [(1972, 1980)]),
        ("s1958    ", "1377.", [(1958, 1958)]),
    ],
)
def test_the_008_and_the_imprint_give_when_an_item_was_made(dates, imprint, expected):
    assert years(item(f"260 __$c{imprint}", dates=dates).created) == expected


def test_a_reprint_is_warned_of_and_a_century_is_imprecise():
    assert "original 1851" in parse(iso(marc("1", dates="r18512004")))[1][0]
    assert item(dates="s17uu    ").created[0].approximate


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("651 _0$aRome$xHistory$yRepublic, 510-30 B.C.", [(-509, -29)]),
        ("650 _0$aDrama$y17th century.", [(1600, 1699)]),
        ("650 _0$aWorld War, 1939-1945.", [(1939, 1945)]),
        ("650 _0$aWar of 1812.", [(1812, 1812)]),
        ("648 _7$aSince 1945$2fast", [(1945, None)]),
        ("045 __$ax7x7", [(1970, 1979)]),
        ("611 20$aGreat Exhibition$d(1851 :$cLondon, England)", [(1851, 1851)]),
        ("650 _0$aBoeing 747 (Jet transports)", []),
        ("600 10$aDrake, Francis,$d1540-1596.", []),
    ],
)
def test_subjects_give_the_time_that_an_item_is_about(line, expected):
    assert years(item(line).about) == expected


def test_a_topics_adjective_places_its_named_period():
    named = item("650 _0$aPainting, Chinese$yMing-Qing dynasties, 1368-1912.")
    assert [place.label for place in named.places] == ["China"]


def test_a_period_name_stands_for_its_dates():
    (span,) = item("650 _0$aGeology, Stratigraphic$yDevonian.").about
    assert -425e6 < span.start_year < span.end_year < -355e6


@pytest.mark.parametrize("line", ["033 00$a19631122", "046 __$k1963", "388 1_$a1963"])
def test_coded_fields_give_when_an_item_was_made(line):
    assert years(item(line, dates="nuuuuuuuu").created) == [(1963, 1963)]


@pytest.mark.parametrize(
    "line",
    [
        "043 __$an-us-pa",
        "651 _0$aPennsylvania$xHistory.",
        "650 _0$aCanals$zPennsylvania$vMaps.",
        "662 __$aUnited States$bPennsylvania.",
        "752 __$aUnited States$bPennsylvania.",
    ],
)
def test_every_source_of_places_is_read(line):
    expected = stores.gazetteer.bundled().heading(["Pennsylvania"]).id
    assert [place.id for place in item(line).places] == [expected]


def test_coordinates_the_wrong_way_round_are_swapped_with_a_warning():
    parsed, warnings = parse(iso(marc("1", "Map", "034 1_$dW0020000$eE0010000$fN0500000$gN0530000")))
    assert "-2 50" in parsed.item.shapes[0] and "1 53" in parsed.item.shapes[0]
    assert warnings


def test_a_private_note_is_not_indexed():
    assert item("541 0_$aSecret donor", "500 __$aSigned.").notes == ("Signed.",)


@pytest.fixture(scope="module")
def schema(corpus):
    return etree.XMLSchema(etree.parse(corpus / "schemas" / "loc" / "MARC21slim.xsd"))


RICH = iso(marc("1", "Café <&>", "650 _0$aDrama$y1600-1700$zEngland.", "880 00$6245-01$a中文", "034 1_$dW0020000"))


@given(st.lists(st.tuples(st.integers(0, len(RICH) - 1), st.binary(max_size=2)), max_size=4))
def test_any_damage_gives_a_refusal_or_valid_marcxml(schema, edits):
    data = RICH
    for at, replacement in edits:
        data = data[:at] + replacement + data[at + 1 :]
    with contextlib.suppress(InputError):
        schema.assertValid(etree.fromstring(original_marcxml(parse(data)[0].original)))


@given(st.lists(st.tuples(st.text(max_size=4), st.text(max_size=2), st.text(max_size=8)), min_size=1), st.text())
def test_odd_tags_codes_and_leaders_give_valid_marcxml(schema, fields, leader):
    written = [{tag: {"ind1": code, "subfields": [{code: text}]} if code else text} for tag, code, text in fields]
    parsed, _ = parse(json.dumps({"leader": leader[:6], "fields": written}).encode(), "marc-json")
    schema.assertValid(etree.fromstring(original_marcxml(parsed.original)))


def test_an_item_of_another_format_is_written_as_marc_that_reads_back():
    record = stores.record("a", "Maps & charts", about=["1558-1603"], created=["1590"], places=["England"])
    again = parse(to_marcxml(record, None), "marcxml")[0].item
    assert (again.title, years(again.about), years(again.created)) == (record.title, [(1558, 1603)], [(1590, 1590)])
    assert [place.id for place in again.places] == [record.places[0].id]


def test_a_collection_is_written_as_valid_marcxml(schema):
    papers = Collection(id="a:b", title="Papers\x0b", created=read_dates("1880-1890"), linear_feet=2.5)
    written = to_marcxml(papers, None)
    schema.assertValid(etree.fromstring(written))
    assert b"i18801890" in written


@pytest.mark.parametrize("name", ["*jazz_1k*", "*TOAH*"])
def test_real_records_read_as_pymarc_reads_them(corpus, name):
    data = gzip.decompress(next((corpus / "marc").glob(name)).read_bytes())
    chunks = [each for each in registry.split("marc", io.BytesIO(data), {}) if isinstance(each, Chunk)]
    for chunk in chunks[::5]:
        ours, _ = read_original(Original("marc", chunk.original.data))
        theirs = pymarc.Record(chunk.original.data, hide_utf8_warnings=True)
        texts = [text for tag, field in ours if not is_control(tag) for _, text in subfields(field)]
        expected = [each.value for field in theirs if not field.control_field for each in field.subfields]
        assert unicodedata.normalize("NFC", "|".join(texts)) == unicodedata.normalize("NFC", "|".join(expected))
