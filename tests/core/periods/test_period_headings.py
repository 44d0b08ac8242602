from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from chronotope.periods.headings import NotAPeriodError, heading_parts, read_heading, read_name
from chronotope.periods.types import CLASS_OF, SCHEME, classify, typed


def read(text):
    return read_heading(heading_parts(text))


@pytest.mark.parametrize(
    ("heading", "name", "start", "end", "term"),
    [
        ("Magdeburg (Germany)--History--Siege, 1550-1551", "Siege", 1550, 1551, "siege"),
        ("Great Britain--History--Edward VIII, 1936", "Edward VIII", 1936, 1936, "reign"),
        ("Great Britain--History--Victoria, 1837-1901.", "Victoria", 1837, 1901, "reign"),
        ("Great Britain--History--Tudors, 1485-1603", "Tudors", 1485, 1603, "dynasty"),
        ("Rome--History--Empire, 30 B.C.-476 A.D.", "Empire", -29, 476, "regime"),
        ("Rome--History--Nero, 54-68", "Nero", 54, 68, "reign"),
        ("Vesuvius (Italy)--Eruption, 79", "Eruption", 79, 79, "eruption"),
        ("Albania--History--Turkish Wars, 15th century", "Turkish Wars", 1400, 1499, "war"),
        ("Georgia--History--Colonial period, ca. 1600-1775", "Colonial period", 1600, 1775, "colonial-rule"),
        ("Syria--History--Civil War, 2011---Refugees", "Civil War", 2011, None, "civil-war"),
        ("Ohio--History--War of 1812", "War of 1812", 1812, 1812, "war"),
        ("Spain--History--Civil War 1936-1939", "Civil War", 1936, 1939, "civil-war"),
        ("Crusades--Eighth, 1270", "Eighth Crusade", 1270, 1270, "war"),
        ("Dakota Indians--Wars, 1862-1865", "Dakota Wars", 1862, 1865, "war"),
        ("Culpeper's Rebellion, 1677-1679", "Culpeper's Rebellion", 1677, 1679, "uprising"),
        ("Punic War, 2nd, 218-201 B.C.", "Second Punic War", -217, -200, "war"),
        ("Spanish Succession, War of, 1701-1714", "War of Spanish Succession", 1701, 1714, "war"),
        ("Reconstruction (U.S. history, 1865-1877)", "Reconstruction", 1865, 1877, "era"),
        ("Holocaust, Jewish (1939-1945)", "Jewish Holocaust", 1939, 1945, "genocide"),
    ],
)
def test_a_heading_splits_into_name_dates_and_type(heading, name, start, end, term):
    mention = read(heading)
    assert (mention.name, mention.span.start_year, mention.span.end_year, mention.term) == (name, start, end, term)


def test_the_french_form_puts_the_name_after_the_dates():
    mention = read("France--Histoire--1789-1799 (Révolution)")
    assert (mention.name, mention.span.start_year, mention.term) == ("Révolution", 1789, "revolution")


@pytest.mark.parametrize(
    ("heading", "name", "where"),
    [
        ("Hastings, Battle of, England, 1066", "Battle of Hastings", ("England",)),
        ("Somme, 1st Battle of the, France, 1916", "First Battle of the Somme", ("France",)),
        ("Barnet, Battle of, Barnet, London, England, 1471", "Battle of Barnet", ("Barnet", "London", "England")),
        ("Roskilde, Denmark, Peace of, 1658", "Peace of Roskilde", ("Denmark",)),
        ("Stephenson, Fort, Ohio, Defense of, 1813", "Defense of Fort Stephenson", ("Ohio",)),
        ("Acme Company, ltd. Strike, Leeds, England, 1953", "Acme Company, ltd. Strike", ("Leeds", "England")),
        ("Black Hawk War (Utah), 1865-1872", "Black Hawk War", ("Utah",)),
        ("Deep Bottom, 1st Battle of, Va., 1864 (July 27-29)", "First Battle of Deep Bottom", ("Va.",)),
    ],
)
def test_a_main_heading_gives_its_name_in_natural_order_and_its_place(heading, name, where):
    mention = read(heading)
    assert (mention.name, mention.where) == (name, where)


@pytest.mark.parametrize(
    ("heading", "cause"),
    [
        ("Church history--2nd century", "dates with no name"),
        ("Libraries--History--To 400", "dates with no name"),
        ("World politics--1989-", "dates with no name"),
        ("Solar eclipses--1854", "dates with no name"),
        ("Theology, Doctrinal--History--Early church, ca. 30-600", "divide a topic"),
        ("United States--Census, 1790", "divide a topic"),
        ("Botany--Early works to 1800", "divide a topic"),
        ("German literature--Old High German, 750-1050", "language"),
        ("Egyptian language--Demotic, ca. 650 B.C.-450 A.D.", "language"),
        ("Lincoln, Abraham, 1809-1865--Assassination", "a person"),
        ("Napoleon I, Emperor of the French, 1769-1821", "a person"),
        ("Henry rifle (1860-1866)", "a thing"),
        ("Trail of Tears, 1838-1839, in art", "no name with dates"),
        ("Yankee Stadium (New York, N.Y. : 1923-2009)", "no name with dates"),
        ("Fiat 1500", "no name with dates"),
        ("119 (Locomotive)", "no name with dates"),
        ("Peru--War, " + "1B.C." * 90 + "x", "no name with dates"),
        ("War, " + "1" * 600, "characters long"),
    ],
)
def test_a_heading_that_names_no_period_says_what_it_is(heading, cause):
    with pytest.raises(NotAPeriodError, match=cause):
        read(heading)


def test_a_tracing_gives_its_name_without_dates():
    assert [read_name(part) for part in ("Senlac, Battle of, 1066", "Great War", "1914-1918")] == [
        "Battle of Senlac",
        "Great War",
        "",
    ]


@pytest.mark.parametrize(
    ("name", "term"),
    [
        ("War of the League of Cambrai", "war"),
        ("Attempted coup", "coup"),
        ("Soviet occupation", "occupation"),
        ("Operation Desert Storm", "military-operation"),
        ("Hurricane Katrina", "storm"),
        ("Stock Market Crash", "economic-event"),
        ("Flight 447 Crash", "accident"),
        ("International Year of Peace", "commemoration"),
        ("Tennis Court Oath", "event"),
    ],
)
def test_a_type_follows_from_the_name(name, term):
    assert classify(name) == term


def test_each_term_has_one_class_and_is_no_class_itself():
    assert len(CLASS_OF) == sum(map(len, SCHEME.values()))
    assert not set(CLASS_OF) & set(SCHEME)
    assert [each.term for each in typed("siege")] == ["siege", "conflict"]


PIECES = ["War", "Battle of", "1066", "-", "--", ", ", " ", "(", ")", "B.C.", "ca. ", "2nd", " of ", "May", "0", "."]


@given(st.lists(st.sampled_from(PIECES), max_size=14).map("".join))
def test_any_heading_gives_a_named_span_or_a_reason(text):
    with suppress(NotAPeriodError):
        mention = read(text)
        assert mention.name.strip()
        assert mention.span.first_day <= mention.span.last_day
