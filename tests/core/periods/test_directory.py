from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from chronotope.errors import ParameterError
from chronotope.periods.directory import bundled
from chronotope.periods.period import Authority, Period, PeriodName
from chronotope.periods.reading import display_name
from chronotope.places import gazetteer
from chronotope.time.span import Span


def at(*names):
    return tuple(gazetteer.bundled().heading([name]) for name in names)


def loaded(authority, label, start, end, *places):
    work = Authority(f"http://example.org/{authority}", f"Survey {authority}")
    span = Span.of_years(start, end)
    return Period(f"local:{authority}-{label}", label, span, "local", places=at(*places), authority=work)


def years(span):
    return span.start_year, span.end_year


def best(query, directory=None, **options):
    return (directory or bundled()).expand(query, **options).readings[0]


@pytest.fixture(scope="module")
def surveyed():
    return bundled().with_periods(
        [
            loaded("a", "Bronze Age", -2999, -1099, "Greece"),
            loaded("b", "Bronze Age", -3499, -1199, "Greece"),
            loaded("c", "Bronze Age", -2499, -699, "Malta"),
            loaded("d", "Victorian", 1830, 1910, "England"),
            loaded("e", "Cannery Era", 1902, 1961, "Oregon"),
            loaded("f", "Modern", 1800, 2000, "France"),
        ]
    )


def test_the_famous_reading_comes_first_and_the_others_are_offered():
    expansion = bundled().expand("Civil War", limit=50)
    names = [display_name(reading.period) for reading in expansion.readings]
    assert names[0] == "American Civil War"
    assert {"English Civil War", "Spanish Civil War"} <= set(names[1:10])
    assert len({reading.period.id for reading in expansion.readings}) == len(names)


def test_an_expansion_is_unclear_when_two_readings_stand_level():
    assert bundled().expand("Meiji period").clear
    assert not bundled().expand("Golden Age").clear


def test_keywords_keep_their_typing_and_lose_joining_words():
    assert best("Women's suffrage in the Gilded Age, anti-trust").keywords == ("Women's", "suffrage", "anti-trust")
    assert best("die casting in the Victorian era").keywords == ("die", "casting")


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ('American Civil War "the freedom battle" maps', ('"the freedom battle"', "maps")),
        ("“prisoners of war” in the Korean War", ('"prisoners of war"',)),
        ('"Civil War" letters', ("letters",)),
        ('"letters from the Civil War front"', ("letters", "front")),
        ('Civil War "letters home', ("letters", "home")),
    ],
)
def test_a_quoted_phrase_beside_a_name_stays_one_keyword(query, expected):
    assert best(query).keywords == expected


def test_a_nations_war_is_not_searched_in_its_neighbour():
    assert [place.label for place in best("American Civil War").places] == ["United States"]


def test_a_query_with_no_period_keeps_all_its_words():
    assert bundled().expand("history of jazz").keywords == ("history", "of", "jazz")


def test_a_narrower_place_is_the_one_searched():
    assert [place.label for place in best("Civil War in Virginia").places] == ["Virginia"]


def test_england_is_searched_as_great_britain():
    assert best("Tudor England").places == best("Tudor period").places


def test_a_war_keeps_its_places_when_a_far_country_is_named():
    reading = best("Spanish Civil War Australia")
    assert (reading.places, reading.keywords) == (reading.period.places, ("Australia",))


def test_late_takes_the_last_third_of_a_period():
    assert years(best("late Victorian poetry").span) == (1880, 1901)


def test_a_period_is_sought_only_at_the_start_of_a_long_query():
    assert len(best("Meiji period " + "word " * 20_000).keywords) == 20_000
    assert not bundled().expand("word " * 20_000 + "Meiji period").readings


WORDS = [
    "war",
    "civil",
    "of",
    "the",
    "Ming",
    "1848",
    "B.C.",
    "late",
    "l'",
    "'s",
    "U.S.",
    "II",
    "France",
    "era",
    "明治",
    "-",
]


@given(st.one_of(st.text(max_size=40), st.lists(st.sampled_from(WORDS), max_size=8).map(" ".join)))
def test_any_text_gives_ranked_readings_whose_keywords_were_typed(query):
    expansion = bundled().expand(query)
    scores = [reading.score for reading in expansion.readings]
    assert scores == sorted(scores, reverse=True)
    assert all(word in query for word in expansion.keywords)
    assert len(bundled().candidates(query, limit=3)) <= 3
    assert len(bundled().suggest(query, 3)) <= 3
    period = bundled().resolve(query)
    assert period is None or period.span is not None


def test_threads_that_share_a_new_directory_get_the_same_answers():
    directory = bundled().with_periods([loaded("a", "Cannery Era", 1902, 1961)])
    queries = [f"Victorain era topic{number}" for number in range(16)]
    with ThreadPoolExecutor(8) as pool:
        assert {years(each.span) for each in pool.map(lambda query: best(query, directory), queries)} == {(1837, 1901)}


def test_a_loaded_period_takes_part_at_once_and_only_in_its_own_directory(surveyed):
    reading = best("cannery era photographs", surveyed)
    assert (years(reading.span), reading.keywords) == ((1902, 1961), ("photographs",))
    assert not bundled().expand("cannery era photographs").readings


def test_a_one_word_local_name_is_read_beside_keywords():
    directory = bundled().with_periods([loaded("a", "Marlovian", 1580, 1593)])
    assert best("marlovian pottery", directory).keywords == ("pottery",)


@pytest.mark.parametrize("query", ["canal boom letters", "letters from the canal boom"])
def test_a_local_name_of_common_words_is_read_in_lower_case_beside_keywords(query):
    reading = best(query, bundled().with_periods([loaded("a", "Canal Boom", 1825, 1850, "Ohio")]))
    assert (reading.period.label, reading.keywords) == ("Canal Boom", ("letters",))


def test_an_authoritys_name_for_a_kind_of_protest_does_not_capture_the_topic():
    copy = replace(loaded("a", "Civil Disobedience", 1999, 2001, "Puerto Rico"), id="periodo:p0abc")
    assert bundled().with_periods([copy]).expand("civil disobedience").readings == ()


def test_a_dynasty_does_not_claim_the_heading_of_a_longer_span():
    assert all("Ming-Qing" not in heading.text for heading in best("Ming dynasty").period.headings)
    assert any("Ming-Qing" in heading.text for heading in best("Ming and Qing dynasties").period.headings)


@pytest.mark.parametrize("query", ["reign of Philip the Bold", "reign of Frederick Henry Nassau", "Siege of Slough"])
def test_a_ruler_or_siege_that_the_directory_lacks_is_not_taken_for_another(query):
    assert bundled().expand(query).readings == ()


def test_a_bundled_period_loaded_back_under_another_source_ranks_as_before():
    war = best("Civil War").period
    assert best("Civil War", bundled().with_periods([replace(war, source="export")])).period.id == war.id


def test_a_loaded_period_does_not_displace_a_bundled_one_of_its_name(surveyed):
    assert years(best("Victorian England", surveyed).span) == (1837, 1901)


def test_a_loaded_period_for_the_very_place_beats_a_bundled_one_for_the_continent(surveyed):
    assert years(best("Bronze Age Malta", surveyed).span) == (-2499, -699)


def test_a_loaded_name_that_is_a_common_word_does_not_capture_ordinary_queries(surveyed):
    assert not surveyed.expand("modern algebra").readings


def test_a_period_with_a_known_id_replaces_the_old_one():
    old = best("Gilded Age").period
    directory = bundled().with_periods([replace(old, label="Tinsel Age", names=(PeriodName("Brown Decades"),))])
    assert len(directory) == len(bundled())
    assert not directory.expand("Gilded Age").readings
    assert best("Brown Decades", directory).period is directory.get(old.id)


def test_authorities_for_one_name_and_place_give_a_core_and_an_outer_range(surveyed):
    agreement = best("Bronze Age in Greece", surveyed).agreement
    assert (years(agreement.core), years(agreement.outer)) == ((-2999, -1199), (-3499, -1049))
    assert len(agreement.periods) == 3
    assert best("Bronze Age in Greece").agreement is None


def test_the_core_is_the_majoritys_when_no_time_is_in_every_definition():
    spans = {"a": (1000, 1400), "b": (1000, 1100), "c": (1050, 1400), "d": (1200, 1450)}
    directory = bundled().with_periods(loaded(key, "Kiln phase 2", *span, "Peru") for key, span in spans.items())
    agreement = best("Kiln phase 2", directory, authority="a").agreement
    assert (years(agreement.core), years(agreement.outer)) == ((1050, 1400), (1000, 1450))


@pytest.mark.parametrize("authority", ["http://example.org/b", "b", "survey b"])
def test_an_authority_is_picked_by_its_id_or_title(surveyed, authority):
    readings = surveyed.expand("Bronze Age Greece", authority=authority).readings
    assert [years(reading.span) for reading in readings] == [(-3499, -1199)]


def test_an_authority_that_lacks_the_name_gives_no_reading(surveyed):
    assert not surveyed.expand("Meiji period", authority="b").readings


def test_an_unknown_authority_is_an_error(surveyed):
    with pytest.raises(ParameterError, match="authority"):
        surveyed.expand("Bronze Age", authority="nobody")


@pytest.mark.parametrize(
    ("text", "places", "start"),
    [
        ("Victorian", (), 1837),
        ("Victorian", ("Pennsylvania",), 1837),
        ("Edo period", (), 1600),
        ("Civil War", ("Spain",), 1936),
        ("Civil War", ("Virginia",), 1861),
        ("Restoration", ("France",), 1814),
        ("Medieval", ("England",), 1066),
        ("World War II", ("Poland",), 1939),
    ],
)
def test_a_name_in_place_of_a_date_is_resolved_at_the_records_places(text, places, start):
    assert bundled().resolve(text, at(*places)).span.start_year == start


def test_a_geologic_subdivision_is_resolved():
    assert bundled().resolve("Devonian.", at("Ohio")).label == "Devonian"


@pytest.mark.parametrize(
    ("text", "places"),
    [
        ("Civil War", ()),
        ("Revolution", ("Mexico",)),
        ("Victoria", ("Great Britain",)),
        ("Victorian furniture", ()),
        ("Victorain", ()),
        ("Medieval", ("Peru",)),
        ("58 x 75 cm", ()),
        ("", ()),
    ],
)
def test_a_name_in_place_of_a_date_is_never_guessed(text, places):
    assert bundled().resolve(text, at(*places)) is None


def test_suggestions_start_with_the_best_known_period():
    assert display_name(bundled().suggest("eliz", 5)[0]) == "Elizabethan era"
    assert "Battle of Hastings" in map(display_name, bundled().suggest("hasti", 5))
    assert bundled().suggest(" ", 5) == []


def test_candidates_include_what_a_query_would_not_be_expanded_to():
    assert not bundled().expand("Victoria").readings
    assert years(bundled().candidates("Victoria", limit=5)[0].span) == (1837, 1901)
    assert "Battle of Hastings" in [display_name(each.period) for each in bundled().candidates("Hastings", limit=5)]
