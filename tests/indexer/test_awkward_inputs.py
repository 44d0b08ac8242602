import pytest

from chronotope.errors import ParameterError
from chronotope_indexer import load
from tests.support.marc import iso, marc

TITLES = {
    "cp1251": "История русской революции",
    "gbk": "中国近代史研究资料",
    "shift_jis": "明治時代のアルバム",
    "iso8859-7": "Ιστορία της Ελλάδας",
    "mac-roman": "Société des études",
    "cp850": "Société für Münzen",
}


@pytest.fixture
def file(tmp_path):
    def write(name, data):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)
        return path

    return write


def titles(store):
    return sorted(hit["title"] for hit in store.search("")["hits"])


def problems(store, paths, **options):
    told = []
    load(store, paths, on_problem=told.append, **options)
    return "\n".join(map(str, told))


@pytest.mark.parametrize("encoding", TITLES)
def test_an_undeclared_code_page_is_refused_until_it_is_named(embedded, file, encoding):
    path = file("a.csv", f"id,title\n1,{TITLES[encoding]}\n".encode(encoding))
    refused = load(embedded, path)
    assert refused.loaded == 0
    assert "--encoding" in refused.failures[0]
    load(embedded, path, encoding=encoding)
    assert titles(embedded) == [TITLES[encoding]]


@pytest.mark.parametrize("title", ["Informação e ação", "“Œuvres” – l’été… ©1900", "Größe ÄÖ", "Þórðar", "Šibenik"])
def test_windows_1252_needs_no_option(embedded, file, title):
    load(embedded, file("a.csv", f"id,title\n1,{title}\n".encode("cp1252")))
    assert titles(embedded) == [title]


def test_a_named_encoding_leaves_unicode_files_alone(embedded, file):
    text = "id,title\n{},История\n"
    paths = [file(f"{name}.csv", text.format(name).encode(name)) for name in ("utf-8", "utf-16", "cp1251")]
    load(embedded, paths, encoding="windows-1251")
    assert titles(embedded) == ["История"] * 3


def test_marc_in_a_code_page_brings_advice_and_loads_when_it_is_named(embedded, file):
    title = TITLES["cp1251"]
    record = iso(marc("1", "x" * len(title))).replace(b"x" * len(title), title.encode("cp1251"))
    assert "--encoding" in problems(embedded, file("a.mrc", record))
    load(embedded, file("a.mrc", record), encoding="cp1251")
    assert titles(embedded) == [title]


def test_a_wrong_or_unknown_encoding_is_named(embedded, file):
    path = file("a.csv", "id,title\n1,café\n".encode("cp1252"))
    assert "not valid gbk" in load(embedded, path, encoding="gbk").failures[0]
    for name in ("klingon", "base64"):
        with pytest.raises(ParameterError, match=name):
            load(embedded, path, encoding=name)


def test_tables_about_a_folder_are_not_its_records(embedded, file, tmp_path):
    file("in/SOURCES.tsv", b"file\trepository\tlicence\na.csv\tMill Archive\tCC0\n")
    file("in/README-first.txt", b"title, date, creator\nare the columns, as agreed, in May\n")
    file("in/primary-sources.csv", b"title,date\nLedger,1850\n")
    assert problems(embedded, tmp_path / "in").count("documentation") == 2
    assert titles(embedded) == ["Ledger"]


def aid(number, title):
    did = f"<did><unittitle>{title}</unittitle></did>"
    return f"<ead><eadheader><eadid>{number}</eadid></eadheader><archdesc>{did}</archdesc></ead>".encode()


def test_finding_aids_with_one_file_name_survive_separate_loads(store, file):
    one, two = file("x/ead.xml", aid(1, "Mill")), file("y/ead.xml", aid(2, "Quarry"))
    load(store, one)
    assert "both are kept" in problems(store, two)
    assert [load(store, path).unchanged for path in (one, two)] == [1, 1]
    load(store, file("y/ead.xml", aid(2, "Quarry papers")))
    assert "it replaces 'Mill'" in problems(store, file("x/ead.xml", aid(1, "Mill papers")))
    assert titles(store) == ["Mill papers", "Quarry papers"]


def test_identifiers_that_clash_across_files_are_summed_up_with_the_way_out(embedded, file, tmp_path):
    paths = [file(f"in/{name}.mrc", iso(marc("1"), marc("2"))) for name in ("north", "south")]
    assert "the source in: 2 of its records gave way" in problems(embedded, tmp_path / "in", dry_run=True)
    assert load(embedded, paths).loaded == 4


@pytest.mark.parametrize(
    ("date", "cause"), [("9/14/66", "century"), ("14-Sep-66", "century"), ("24364", "count of days")]
)
def test_dates_that_a_spreadsheet_spoilt_bring_one_warning(embedded, file, date, cause):
    assert problems(embedded, file("a.csv", f"title,date\nA,{date}\nB,{date}\n".encode())).count(cause) == 1


def test_a_model_number_in_a_heading_is_no_year(embedded, file):
    subjects = "Computers--Univac 1100 (Computer); Software--Windows 2000; Ohio--Flood 1913; Ohio--History--To 1787"
    load(embedded, file("a.csv", f"title,subject\nManual,{subjects}\n".encode()))
    assert [span["end_year"] for span in embedded.search("")["hits"][0]["about"]] == [1913, 1787]


def test_records_that_share_a_shelfmark_or_a_box_all_load(embedded, file):
    sheet = file("a.csv", b"Title,Call No.\nDeed,MS 5\nWill,MS 5\n")
    record = "<r><dc:title>{}</dc:title><dc:identifier>Box 1, Folder 2</dc:identifier></r>"
    records = record.format("Map") + record.format("Plan")
    dump = file("b.xml", f'<all xmlns:dc="http://purl.org/dc/elements/1.1/">{records}</all>'.encode())
    assert problems(embedded, [sheet, dump]) == ""
    assert titles(embedded) == ["Deed", "Map", "Plan", "Will"]
    assert embedded.search("MS 5")["total"] == 2


def test_an_abbreviated_number_column_gives_the_id(embedded, file):
    load(embedded, file("a.csv", b"Accession No.,Title\n2001.4,Deed\n"))
    assert embedded.item("a:2001.4")["title"] == "Deed"


def authority(name, status="n"):
    return f"=LDR  00000{status}z  a2200000n  4500\n=001  1\n=151  \\\\$aWales$xHistory$y{name}, 1901-1905\n".encode()


def test_authority_records_belong_to_their_source_and_can_be_deleted(embedded, file):
    load(embedded, [file("north.mrk", authority("Great Muddle")), file("south.mrk", authority("Long Fog"))])
    assert [embedded.period(each)["label"] for each in ("north:1", "south:1")] == ["Great Muddle", "Long Fog"]
    assert load(embedded, file("north.mrk", authority("Great Muddle", status="d"))).deleted == 1
