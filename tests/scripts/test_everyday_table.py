import pytest

from builders.directory import everyday
from builders.directory.words import sort_words
from chronotope.errors import InputError
from chronotope.periods.period import Period, SourceHeading
from chronotope.periods.reading import display_name
from chronotope.places import gazetteer
from chronotope.time.span import Span


@pytest.fixture
def laid_over(tmp_path, monkeypatch):
    """Applies a table to two LCSH periods, with an LCSH that has one more heading."""
    known = {"United States--Politics and government--1993-2001": "sh1"}
    monkeypatch.setattr(everyday, "heading_id", lambda text: known.get(text, ""))
    places = gazetteer.bundled()

    def period(place, label, start, end):
        heading = SourceHeading(f"{place}--History--{label}, {start}-{end}")
        span = Span.of_years(start, end)
        return Period(f"lcsh:{start}", label, span, "lcsh", places=(places.heading([place]),), headings=(heading,))

    def apply(table):
        (tmp_path / "table.txt").write_text(table, "utf-8")
        lcsh = [period("Spain", "Civil War", 1936, 1939), period("China", "Yuan dynasty", 1260, 1368)]
        return {each.id: each for each in everyday.apply(lcsh, places, tmp_path)}

    return apply


def test_a_row_that_agrees_with_lcsh_names_its_period_and_leaves_its_dates(laid_over):
    periods = laid_over("[Spain]\n3 | Spanish Civil War; Guerra Civil@es | 1936-1940")
    war = periods["lcsh:1936"]
    assert len(periods) == 2
    assert (display_name(war), war.label, war.span.end_year, war.prominence) == (
        "Spanish Civil War",
        "Civil War",
        1939,
        3,
    )
    assert [(name.language, name.model_labelled) for name in war.names] == [("", True), ("es", True)]
    assert not war.model_labelled


def test_a_row_for_another_place_does_not_name_an_lcsh_period(laid_over):
    periods = laid_over("[Peru]\n1 | Peruvian Civil War | 1936-1939")
    assert not periods["lcsh:1936"].names
    assert periods["everyday:peruvian-civil-war"].model_labelled


def test_a_row_with_other_dates_is_a_period_that_borrows_the_headings(laid_over):
    yuan = laid_over("[China: dynasty]\n2 | Yuan dynasty | 1271-1368")["everyday:yuan-dynasty"]
    assert [heading.text for heading in yuan.headings] == ["China--History--Yuan dynasty, 1260-1368"]
    assert [relation.target for relation in yuan.relations] == ["lcsh:1260"]


def test_a_row_gains_the_heading_for_its_own_years(laid_over):
    periods = laid_over("[United States]\n2 | Clinton administration | 1993-2001")
    assert [heading.id for heading in periods["everyday:clinton-administration"].headings] == ["sh1"]


def test_rows_of_one_name_are_told_apart_by_place(laid_over):
    periods = laid_over("[Wales]\n1 | Iron Age | 800-1 BC\n1 | Iron Age | 1200-500 BC | world")
    assert {"everyday:iron-age-wales", "everyday:iron-age"} <= set(periods)


@pytest.mark.parametrize("row", ["1 | Tin Age | long ago", "high | Tin Age | 1900", "1 | A | 1900 | | | extra"])
def test_a_bad_row_is_reported_by_file_and_line(laid_over, row):
    with pytest.raises(InputError, match=r"table\.txt, line 2"):
        laid_over(f"[Wales]\n{row}")


def test_every_row_of_the_table_has_ordered_years_and_known_places():
    rows = [row for path in everyday.TABLE.glob("*.txt") for row in everyday.read_rows(path, gazetteer.bundled())]
    assert len(rows) > 1_500
    assert [row.names[0].text for row in rows if row.span.first_day > row.span.last_day] == []
    assert {place.label for row in rows for place in row.places if not (place.id and place.exact)} == set()


def test_words_are_parted_into_common_ones_and_names_by_their_capitals():
    common, proper = sort_words(["Stream restoration", "Architecture, Tudor", "Folk songs--Wales"])
    assert {"restoration", "songs", "song"} <= set(common)
    assert {"tudor", "wales"} <= set(proper)
