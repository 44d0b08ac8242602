"""The rules of the build, on a few headings at a time."""

import itertools

import pytest

from builders.directory import everyday, geologic, lcsh, relations
from chronotope.periods import bundle
from chronotope.periods.headings import heading_parts, read_heading
from chronotope.periods.siting import event_places, table_keys
from chronotope.places.gazetteer import bundled


def build(*headings):
    numbered = [(f"sh{number}", text) for number, text in enumerate(headings)]
    periods, _ = lcsh.periods(numbered, bundled())
    return relations.link(periods, bundled(), numbered)


def places(periods):
    return sorted([place.label for place in period.places] for period in periods)


def links(periods, kind):
    label = {period.id: period.label for period in periods}
    return {(each.label, label[link.target]) for each in periods for link in each.relations if link.kind == kind}


def test_one_period_under_many_topics_is_one_entry_with_every_heading():
    headings = [
        "Architecture--Japan--Meiji period, 1868-1912",
        "Art, Japanese--Meiji period, 1868-1912",
        "Japanese drama--Meiji period, 1868-1912",
        "Japan--History--Meiji period, 1868-1912",
    ]
    [meiji] = build(*headings, "Japan--History--Meiji period, 1868-1912--Fiction")
    assert (meiji.id, meiji.label, places([meiji]), meiji.warrant) == ("lcsh:sh3", "Meiji period", [["Japan"]], 5)
    assert {(each.id, each.text) for each in meiji.headings} == {(f"sh{n}", text) for n, text in enumerate(headings)}


def test_headings_merge_only_where_their_places_belong_together():
    names = ("Punjab (India)", "India", "Bengal (India)", "Palestine")
    periods = build(*(f"{name}--History--Partition, 1947" for name in names))
    assert places(periods) == [["India", "Punjab (India)", "Bengal (India)"], ["Palestine"]]


def test_one_king_under_two_names_of_his_realm_is_one_reign():
    [reign] = build(*(f"{name}--History--Charles IV, 1347-1378" for name in ("Germany", "Holy Roman Empire")))
    assert len(reign.places) == 2


@pytest.mark.parametrize(
    "headings",
    [
        ("Denmark--History--Christian III, 1534-1559", "Norway--History--Christian III, 1537-1559"),
        ("Rome--History--Empire, 30 B.C.-284 A.D.", "Rome--History--Empire, 30 B.C.-476 A.D."),
        ("Austria--History--Ferdinand I, 1521-1564", "Germany--History--Ferdinand I, 1556-1564"),
        ("Holy Roman Empire--History--Otto IV, 1198-1215", "Germany--History--Otto IV, 1208-1214"),
        ("Vicksburg (Miss.)--History--Siege, 1863", "Jackson (Miss.)--History--Siege, 1863"),
        ("Norway--History--German occupation, 1940-1945", "Denmark--History--German occupation, 1940-1945"),
    ],
)
def test_other_dates_or_separate_events_stay_apart(headings):
    assert len(build(*headings)) == 2


def test_a_worldwide_war_gains_no_place_from_a_local_heading():
    [war] = build("Military pensions--United States--World War, 1939-1945", "World War, 1939-1945")
    assert (war.places, len(war.headings)) == ((), 2)


def test_a_topic_with_no_place_is_left_out():
    assert build("Church history--Middle Ages, 600-1500") == []


def test_places_from_the_table_are_marked_and_those_from_adjectives_are_not():
    listed, worded = build("Chaco War, 1932-1935", "Russo-Japanese War, 1904-1905")
    assert (places([listed]), listed.model_labelled_facts) == ([["Paraguay", "Bolivia"]], ("places",))
    assert (places([worded]), worded.model_labelled_facts) == ([["Russia", "Japan"]], ())


def test_reigns_follow_each_other_and_are_part_of_their_dynasty():
    names = ("Tudors, 1485-1603", "Henry VII, 1485-1509", "Henry VIII, 1509-1547", "Edward VI, 1547-1553")
    periods = build(*(f"Great Britain--History--{name}" for name in names), "France--History--Henry II, 1547-1559")
    assert links(periods, "successor") == {("Henry VII", "Henry VIII"), ("Henry VIII", "Edward VI")}
    assert links(periods, "predecessor") == {("Henry VIII", "Henry VII"), ("Edward VI", "Henry VIII")}
    assert links(periods, "part_of") == {("Henry VII", "Tudors"), ("Henry VIII", "Tudors"), ("Edward VI", "Tudors")}


def test_a_battle_is_part_of_the_war_of_its_time_and_place_only():
    periods = build(
        "United States--History--Civil War, 1861-1865",
        "Shiloh, Battle of, Tenn., 1862",
        "Puebla, Battle of, Puebla de Zaragoza, Mexico, 1862",
    )
    assert links(periods, "part_of") == {("Battle of Shiloh", "Civil War")}


def test_a_war_across_a_continent_claims_battles_only_where_it_had_campaigns():
    periods = build(
        "Thirty Years' War, 1618-1648",
        "Thirty Years' War, 1618-1648--Campaigns--Germany--Sources",
        "Thirty Years' War, 1618-1648--Maps",
        "Thirty Years' War, 1618-1648--Fiction",
        "Lützen, Battle of, Germany, 1632",
        "Benburb, Battle of, Ireland, 1646",
    )
    assert links(periods, "part_of") == {("Battle of Lützen", "Thirty Years' War")}


def test_dynasties_of_unknown_extent_do_not_follow_each_other():
    assert (
        links(build("Karnata dynasty of Mithila and Nepal, 1097-1325", "Reḍḍi dynasty, 1325-1448"), "successor")
        == set()
    )


def laid_over(tmp_path, monkeypatch, heading, row):
    monkeypatch.setattr(everyday, "heading_id", lambda text: "")
    (tmp_path / "table.txt").write_text(f"[world]\n{row}\n", "utf-8")
    return everyday.apply(build(heading), bundled(), tmp_path)


def test_a_war_named_for_its_first_year_takes_its_end_from_the_table(tmp_path, monkeypatch):
    heading, row = "United States--History--War of 1812", "3 | War of 1812 | 1812-1815 | United States"
    [war] = laid_over(tmp_path, monkeypatch, heading, row)
    assert (war.id, war.span.end_year, war.model_labelled_facts) == ("lcsh:sh0", 1815, ("dates",))


def test_a_row_for_a_continent_does_not_name_one_countrys_event_of_that_year(tmp_path, monkeypatch):
    heading, row = "Italy--History--Revolution of 1848", "2 | Revolutions of 1848 | 1848-1849 | Europe"
    assert places(laid_over(tmp_path, monkeypatch, heading, row)) == [["Europe"], ["Italy"]]


def test_the_parts_of_each_geologic_unit_fill_it_exactly():
    units = list(geologic.units())
    for whole in units:
        parts = [unit for unit in units if unit.parent == whole.name]
        assert whole.top < whole.base
        assert not parts or (parts[0].top, parts[-1].base) == (whole.top, whole.base)
        assert all(younger.base == older.top for younger, older in itertools.pairwise(parts))


def test_every_line_of_the_table_of_events_is_used_and_names_known_places():
    used = set()
    for period in bundle.bundled_periods():
        if period.source == "lcsh":
            mention = read_heading(heading_parts(period.headings[0].text))
            used.update(table_keys(mention.name, mention.span.start_year))
    assert set(event_places()) - used == set()
    assert {name for names in event_places().values() for name in names if not bundled().heading([name]).id} == set()
