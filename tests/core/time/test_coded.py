import pytest
from hypothesis import given
from hypothesis import strategies as st

from chronotope.time.coded import read_008, read_033, read_045, read_046
from chronotope.time.span import Span


def ends(spans: tuple[Span, ...]) -> str:
    return "; ".join(f"{span.begin or ''}/{span.end or ''}" for span in spans)


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("s1977    ", "1977/1977"),
        ("s1977", "1977/1977"),
        ("c19729999", "1972/"),
        ("d19281941", "1928/1941"),
        ("d1928uuuu", "1928/1928"),
        ("m19439999", "1943/"),
        ("i17851960", "1785/1960"),
        ("q18uu19uu", "1800/1999"),
        ("s17uu    ", "1700/1799"),
        ("e19830615", "1983-06-15/1983-06-15"),
        ("e198306uu", "1983-06/1983-06"),
        ("t19821949", "1982/1982"),
        ("p19821967", "1982/1982; 1967/1967"),
        ("r20041851", "2004/2004; 1851/1851"),
        ("s9999    ", ""),
        ("s0000    ", ""),
        ("nuuuuuuuu", ""),
        ("s1uuu    ", ""),
        ("b        ", ""),
        ("|||||||||", ""),
        ("", ""),
    ],
)
def test_008_is_read_by_its_date_type(code: str, expected: str) -> None:
    assert ends(read_008(code).created) == expected


def test_unknown_digits_mark_a_date_as_imprecise() -> None:
    assert read_008("s17uu    ").created[0].approximate
    assert not read_008("s1700    ").created[0].approximate


def test_a_reprint_older_than_its_original_is_turned_round_with_a_warning() -> None:
    dates = read_008("r18512004")
    assert ends(dates.created) == "2004/2004; 1851/1851"
    assert "published 2004, original 1851" in dates.warnings[0]
    assert read_008("r20041851").warnings == ()


@pytest.mark.parametrize(
    ("indicator", "subfields", "expected"),
    [
        (" ", [("a", "x7x7")], "1970/1979"),
        (" ", [("a", "u-v-")], "1600/1799"),
        (" ", [("a", "d7d9")], "-0298/0000"),
        (" ", [("a", "a0d6")], "/-0299"),
        (" ", [("a", "n-us---")], ""),
        ("0", [("a", "x9x9"), ("b", "d19920400")], "1992-04/1992-04"),
        ("1", [("b", "d1972"), ("b", "d1975")], "1972/1972; 1975/1975"),
        ("2", [("b", "c0221"), ("b", "d0960")], "-0220/0960"),
        ("2", [("c", "225000000"), ("c", "70000000")], "Y-224999999/Y-69999999"),
    ],
)
def test_045_gives_the_time_an_item_is_about(indicator: str, subfields: list[tuple[str, str]], expected: str) -> None:
    assert ends(read_045(indicator, subfields)) == expected


def test_033_lists_or_pairs_its_dates() -> None:
    dates = ["195410171930-0700", "1955----"]
    assert ends(read_033("1", dates)) == "1954-10-17/1954-10-17; 1955/1955"
    assert ends(read_033("2", dates)) == "1954-10-17/1955"
    assert ends(read_033("0", ["19--0412"])) == "1900/1999"


def test_046_gives_dates_of_creation_and_ignores_the_rest() -> None:
    assert ends(read_046([("a", "k"), ("b", "1000"), ("d", "500")])) == "-0999/-0499"
    assert ends(read_046([("k", "1874"), ("l", "18760501")])) == "1874/1876-05-01"
    assert ends(read_046([("k", "1850~/1860"), ("2", "edtf")])) == "1850/1860"
    assert read_046([("a", "x"), ("c", "1693"), ("j", "20010712")]) == ()


@given(st.text("0123456789u-| abcdeqrxy²", max_size=10))
def test_any_code_gives_ordered_spans(code: str) -> None:
    subfields = [(name, code) for name in "abckl"]
    spans = (*read_008(code).created, *read_033("2", [code]), *read_045("2", subfields), *read_046(subfields))
    assert all(span.first_day <= span.last_day for span in spans)
