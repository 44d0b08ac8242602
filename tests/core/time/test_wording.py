import pytest

from chronotope.time.dates import read_dates
from chronotope.time.wording import span_text, year_text


@pytest.mark.parametrize(
    ("year", "text"),
    [
        (1603, "1603"),
        (0, "1 BCE"),
        (-249, "250 BCE"),
        (-11_999, "12,000 BCE"),
        (-56_000_000, "56 million years ago"),
        (-2_580_000, "2.58 million years ago"),
        (-4_000_000_000, "4,000 million years ago"),
    ],
)
def test_a_year_is_shown_as_people_say_it(year: int, text: str) -> None:
    assert year_text(year) == text


@pytest.mark.parametrize(
    ("source", "text"),
    [
        ("1558/1603", "1558–1603"),
        ("ca. 510-30 B.C.", "ca. 510–30 BCE"),
        ("30 B.C.-476 A.D.", "30 BCE – 476 CE"),
        ("1945-", "since 1945"),
        ("To 332 B.C.", "to 332 BCE"),
        ("1066-10-14?", "14 October 1066?"),
        ("1914-07/1918-11", "July 1914 – November 1918"),
        ("66-56 Ma", "66–56 million years ago"),
    ],
)
def test_a_span_is_shown_as_people_say_it(source: str, text: str) -> None:
    assert span_text(read_dates(source)[0]) == text
