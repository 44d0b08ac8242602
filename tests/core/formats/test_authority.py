import json
from types import SimpleNamespace

import pymarc
import pytest

from chronotope.formats import authority
from chronotope.formats.reader import Chunk, Damage
from chronotope.periods.bundle import bundled_periods
from chronotope.places.gazetteer import bundled
from tests.support.stores import run

INTERPRETER = SimpleNamespace(heading_place=lambda parts: bundled().heading(parts), id_of=lambda key: f"local:{key}")


def field(line):
    tag, text = line.split(" ", 1)
    return tag, [(each[0], each[1:]) for each in text.split("$")[1:]] if "$" in text else text


def gather(*records, status="n"):
    gathering = authority.Gathering()
    results = [
        gathering.add(f"00000{status}z  a2200000n  4500", map(field, lines), f"record {number}")
        for number, lines in enumerate(records, 1)
    ]
    return [each for each in (*results, *gathering.chunks()) if each]


def periods(*records):
    return [authority.parse(each.original, INTERPRETER).item for each in gather(*records) if isinstance(each, Chunk)]


def facts(period):
    return period.label, period.span.start_year, period.span.end_year, [place.label for place in period.places]


def test_a_record_gives_its_period_with_other_names_sources_and_notes():
    [siege] = periods(
        [
            "001 local 17",
            "151 $aLeiden (Netherlands)$xHistory$ySiege, 1573-1574",
            "451 $aLeiden (Netherlands)$xHistory$yBeleg, 1573-1574",
            "450 $aLeyden, Relief of, 1574",
            "550 $wg$aSieges$zNetherlands",
            "551 $wg$aNetherlands$xHistory$yEighty Years' War, 1568-1648",
            "667 $aChecked against the town's archive.",
            "670 $aTown chronicle, 1641$b(relieved on 3 October)",
            "680 $iFor both of the sieges.",
        ]
    )
    assert facts(siege) == ("Siege", 1573, 1574, ["Leiden (Netherlands)"])
    assert siege.places[0].id is not None
    assert siege.source_id == "local17"
    assert [name.text for name in siege.names] == ["Beleg", "Relief of Leyden"]
    assert siege.citations == ("Town chronicle, 1641 (relieved on 3 October)",)
    assert {"For both of the sieges.", "See also: Sieges--Netherlands"} <= set(siege.notes)
    assert siege.editorial_notes == ("Checked against the town's archive.",)
    assert "part_of" in [each.kind for each in siege.relations]


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["148 $aBelle Époque, 1871-1914"], ("Belle Époque", 1871, 1914, [])),
        (["046 $s1871$t1914", "148 $aBelle Époque", "370 $cFrance"], ("Belle Époque", 1871, 1914, ["France"])),
        (["182 $yColonial period, ca. 1600-1775"], ("Colonial period", 1600, 1775, [])),
        (["147 $aMill Strike$c(Ohio :$d1913)"], ("Mill Strike", 1913, 1913, ["Ohio"])),
        (["150 $aMill Strike, 1913", "550 $wg$aStrikes and lockouts$zOhio"], ("Mill Strike", 1913, 1913, ["Ohio"])),
        (["150 $aPottery$zJapan$yMeiji period, 1868-1912$vCatalogs"], ("Meiji period", 1868, 1912, ["Japan"])),
    ],
)
def test_each_kind_of_heading_gives_a_period(lines, expected):
    assert [facts(period) for period in periods(lines)] == [expected]


def test_a_geologic_subdivision_takes_its_dates_from_the_time_scale():
    [eocene] = periods(["150 $aGeology, Stratigraphic$yEocene"])
    assert eocene.span.start_year == pytest.approx(-56_000_000, abs=2000)
    assert [(each.kind, each.target) for each in eocene.relations] == [("same_as", "geologic:eocene")]


def test_the_records_of_one_period_merge_in_any_order():
    names = ("Punjab (India)", "Palestine", "India", "Bengal (India)")
    records = [[f"001 a{n}", f"151 $a{name}$xHistory$yPartition, 1947"] for n, name in enumerate(names)]
    found = sorted(periods(*records), key=lambda period: period.source_id)
    assert [(each.source_id, len(each.places), len(each.headings)) for each in found] == [("a1", 1, 1), ("a2", 3, 3)]
    assert sorted(periods(*reversed(records)), key=lambda period: period.source_id) == found


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("100 $aFromm, Erich,$d1900-1980", "a person"),
        ("150 $aBeekeeping", "no name with dates"),
        ("151 $aPeru$xHistory$y1829-1919", "dates with no name"),
        ("148 $a1861-1865", "dates with no name"),
        ("150 $aCrimean War, 1853-1856$xHospitals", "a topic within"),
        ("150 $aMysticism$xHistory$yMiddle Ages, 600-1500", "no place"),
        ("670 $aA source", "no heading"),
    ],
)
def test_a_record_that_is_no_period_is_skipped_with_its_cause(line, cause):
    [damage] = gather([line])
    assert isinstance(damage, Damage)
    assert (damage.position, cause in damage.cause) == ("record 1", True)


def test_the_later_of_two_records_with_one_number_wins():
    records = (["001 a1", "148 $aOld name, 1900-1910"], ["001 a1", "148 $aNew name, 1900-1910"])
    assert gather(*records)[0] == Damage("record 1", "record 2 has the same control number")
    assert [period.label for period in periods(*records)] == ["New name"]


def test_a_deleted_record_deletes_its_period():
    [chunk] = gather(["001 a1", "148 $aBelle Époque, 1871-1914"], status="d")
    assert (chunk.identifier, chunk.deleted) == ("a1", True)


def test_a_subdivided_heading_is_linked_to_the_bundled_period():
    [war] = periods(["151 $aSpain$xHistory$yCivil War, 1936-1939$xCampaigns"])
    [same] = [period for period in bundled_periods() if period.id == war.relations[0].target]
    assert (war.relations[0].kind, same.headings[0].text) == ("same_as", "Spain--History--Civil War, 1936-1939")


@pytest.mark.parametrize("suffix", ["mrc", "xml"])
def test_a_loaded_period_is_expanded_by_its_other_name(tmp_path, suffix):
    record = pymarc.Record(leader="00000nz  a2200000n  4500", force_utf8=True)
    record.add_field(pymarc.Field("001", data="a1"))
    for line in ("151 $aLeeds (England)$xHistory$yWool Boom, 1781-1799", "450 $aGolden Fleece Years, 1781-1799"):
        tag, subfields = field(line)
        record.add_field(pymarc.Field(tag, [" ", " "], [pymarc.Subfield(*pair) for pair in subfields]))
    path = tmp_path / f"local.{suffix}"
    path.write_bytes(record.as_marc() if suffix == "mrc" else pymarc.record_to_xml(record, namespace=True))
    store = str(tmp_path / "store")
    run("load", "--store", store, str(path))
    best = json.loads(run("expand", "--store", store, "--json", "Golden Fleece Years").stdout)["periods"][0]
    assert (best["source"], best["start_year"], best["places"][0]["name"]) == ("local", 1781, "Leeds")
