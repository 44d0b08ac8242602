"""What the bundled directory holds."""

import re

import pytest

from chronotope.periods.bundle import bundled_periods
from chronotope.periods.types import CLASS_OF
from chronotope.places.gazetteer import bundled

BY_ID = {period.id: period for period in bundled_periods()}
BY_HEADING = {heading.text: period for period in bundled_periods() for heading in period.headings}


def lies_in(period, country):
    outer = bundled().heading([country]).id
    return any(outer in bundled().lineage(place.id) for place in period.places if place.id)


def test_it_holds_six_thousand_periods_under_distinct_safe_ids():
    assert len(BY_ID) == len(bundled_periods()) >= 6000
    assert [each for each in BY_ID if not re.fullmatch(r"[a-z]+:[a-z0-9-]+", each)] == []


def test_nine_in_ten_of_the_places_are_in_the_gazetteer():
    ids = [period.places[0].id for period in bundled_periods() if period.places]
    assert sum(each is not None for each in ids) >= 0.9 * len(ids)
    every = {place.id for period in bundled_periods() for place in period.places if place.id}
    assert [each for each in every if bundled().get(each) is None] == []


def test_every_period_has_ordered_dates_and_a_type_of_the_scheme():
    for period in bundled_periods():
        assert period.span.first_day <= period.span.last_day, period.id
        assert period.types[1].term == CLASS_OF[period.types[0].term], period.id


def test_every_link_leads_to_a_period_that_links_back():
    inverse = {"part_of": "has_part", "has_part": "part_of", "successor": "predecessor", "predecessor": "successor"}
    links = {(period.id, each.kind, each.target) for period in bundled_periods() for each in period.relations}
    assert all(target in BY_ID and target != subject for subject, _, target in links)
    assert all((target, inverse[kind], subject) in links for subject, kind, target in links if kind in inverse)


def test_each_lcsh_period_keeps_its_heading_and_that_headings_id():
    for period in bundled_periods():
        if period.source == "lcsh":
            assert period.headings[0].id == period.source_id == period.uri.rpartition("/")[2]


@pytest.mark.parametrize(
    ("country", "name", "start", "end"),
    [
        ("Afghanistan", "Saur Revolution", 1978, 1978),
        ("Afghanistan", "Soviet occupation", 1979, 1989),
        ("Albania", "Turkish Wars", 1400, 1499),
        ("Albania", "Siege", 1474, 1474),
        ("Albania", "Uprising", 1912, 1912),
        ("Albania", "Siege", 1912, 1913),
        ("Albania", "Peasant Uprising", 1914, 1915),
        ("Albania", "June Revolution", 1924, 1924),
        ("Albania", "Fier Uprising", 1935, 1935),
        ("Albania", "Axis occupation", 1939, 1944),
        ("Turkey", "Fourth Crusade", 1202, 1204),
        ("Turkey", "Siege", 1203, 1204),
        ("Greece", "Venetian rule", 1204, 1669),
        ("Greece", "Venetian Settlements", 1204, 1715),
        ("Europe", "Despotate", 1204, 1318),
        ("Greece", "Duchy", 1205, 1458),
        ("Byzantine Empire", "Lascarid dynasty", 1208, 1259),
        ("Portugal", "Afonso II", 1211, 1223),
        ("Spain", "James I", 1213, 1276),
        ("Spain", "Henry I", 1214, 1217),
        ("Germany", "Frederick II", 1215, 1250),
    ],
)
def test_it_holds_the_events_of_a_country_and_of_a_century(country, name, start, end):
    found = [
        period
        for period in bundled_periods()
        if (period.label, period.span.start_year, period.span.end_year) == (name, start, end)
    ]
    assert sum(lies_in(period, country) for period in found) == 1


def test_meiji_is_one_entry_and_the_partition_of_1947_has_three_places():
    assert len({period.id for text, period in BY_HEADING.items() if "--Meiji period, 1868-1912" in text}) == 1
    partition = BY_HEADING["India--History--Partition, 1947"]
    assert {place.label for place in partition.places} >= {"India", "Punjab (India)", "Bengal (India)"}
    assert BY_HEADING["Palestine--History--Partition, 1947"] is not partition


def test_the_american_civil_war_has_the_united_states_first_and_gettysburg_as_a_part():
    war = BY_HEADING["Virginia--History--Civil War, 1861-1865"]
    assert (war.places[0].label, len(war.places) > 50) == ("United States", True)
    battle = BY_HEADING["Gettysburg, Battle of, Gettysburg, Pa., 1863"]
    assert ("part_of", war.id) in {(each.kind, each.target) for each in battle.relations}


def test_a_geologic_unit_has_its_headings_and_its_place_in_the_scale():
    devonian = BY_HEADING["Geology, Stratigraphic--Devonian"]
    assert (devonian.id, devonian.places) == ("geologic:devonian", ())
    assert devonian.span.start_year == pytest.approx(-419_620_000, abs=2000)
    assert {(each.kind, each.target) for each in devonian.relations} >= {
        ("part_of", "geologic:paleozoic"),
        ("predecessor", "geologic:silurian"),
        ("successor", "geologic:carboniferous"),
        ("has_part", "geologic:late-devonian"),
    }
