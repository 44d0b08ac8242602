import pytest
from hypothesis import given
from hypothesis import strategies as st

from chronotope.collections.extent import MAX_FEET, Statement, read_extent
from chronotope.collections.tags import split_heading, tags_of
from chronotope.record import Heading


@pytest.mark.parametrize(
    ("wording", "feet", "rule"),
    [
        ("12 linear feet", 12, "feet"),
        (".42 linear_feet", 0.42, "feet"),
        ("Linear Feet: 5.51'", 5.51, "feet"),
        ("3 lin. ft., 6 boxes", 3, "feet"),
        ("ca.2½ l.f.", 2.5, "feet"),
        ("1 1/2 linear ft", 1.5, "feet"),
        ("1,200 linear feet (800 boxes)", 1200, "feet"),
        ("10 boxes (4 linear feet)", 4, "feet"),
        ("3 linear feet (0.9 linear metres)", 3, "feet"),
        ("2 linear feet and 6 linear inches", 2.5, "feet + inches"),
        ("8 linear feet, including 2 linear feet of maps", 8, "feet"),
        ("8 linear feet of papers and 2 linear feet of maps", 10, "feet"),
        ("1,2 Ml", 3.937, "metres"),
        ("1,250 ml", 4.101, "metres"),
        ("1 200 mètres linéaires", 3937.008, "metres"),
        ("1.200,5 lfm", 3938.648, "metres"),
        ("3.55 Meter", 11.647, "metres"),
        ("30.48 cm of textual records", 1, "centimetres"),
        ("6 linear inches (1 box)", 0.5, "inches"),
        ("22 cubic ft. (24 boxes)", 22, "cubic feet"),
        ("22 cu. ft. plus additions of 4 boxes", 24, "cubic feet + boxes"),
        ("in one and a half manuscript boxes", 0.75, "boxes"),
        ("in three and one half manuscript boxes", 1.75, "boxes"),
        ("half a box", 0.25, "boxes"),
        ("twenty-two boxes and one carton", 11.5, "boxes"),
        ("Total Boxes: 7 (incl. 3 oversize boxes)", 3.5, "boxes"),
        ("4 boxes, 9 microfilm reels, 2,000 items", 2, "boxes"),
        ("300 microfilm reels", 300, "reels"),
        ("2 reels of microfilm (4,000 items)", 2, "reels"),
        ("16 sound tape reels : analog, 7 1/2 ips ; 10 in.", 0.25, "items"),
        ("2 film reels (800 ft.)", 0.25, "items"),
        ("135 photographs ; 18 x 24 cm", 0.25, "items"),
        ("1 map ; 64 cm", 0.25, "items"),
    ],
)
def test_a_wording_becomes_feet_by_its_most_exact_unit(wording, feet, rule):
    extent = read_extent([wording])
    assert (extent.linear_feet, extent.rule, extent.wording) == (feet, rule, wording)


@pytest.mark.parametrize(
    "wording",
    [
        "",
        "various",
        "58 x 75 cm",
        "0 linear feet",
        "2 Gigabytes in 1 spreadsheet",
        "40 digital files",
        "9" * 400 + " feet",
    ],
)
def test_a_size_that_is_not_stated_is_unknown_and_not_zero(wording):
    assert read_extent([wording]).linear_feet is None


@pytest.mark.parametrize(
    ("statements", "feet"),
    [
        (["2.0 linear feet", "2 linear feet"], 2),
        (["4 linear ft.", "(8 boxes)"], 4),
        (["3 linear feet", "0.9 metres"], 3),
        (["9 boxes plus 3 oversize boxes", "5.6 linear feet"], 5.6),
        (["6 linear feet", "1.5 linear feet"], 7.5),
        (["7 cubic ft. (7 boxes)", "plus additions of 7 cubic ft. (9 boxes)"], 14),
        ([Statement("2 linear feet", "part"), Statement("2 linear feet", "part")], 4),
        ([Statement("2 linear feet", "part"), Statement("3 boxes", "part"), Statement("9 items", "part")], 3.5),
        ([Statement("4 linear feet", "part"), Statement("10 linear feet", "whole")], 10),
        ([Statement("30 boxes", "whole"), Statement("12 linear feet", "whole")], 12),
        ([Statement("3 GB", "whole"), Statement("1 box", "part")], 0.5),
    ],
)
def test_parts_are_added_and_restatements_are_not(statements, feet):
    assert read_extent(statements).linear_feet == feet


@given(st.lists(st.sampled_from([*"019.,/ -():;x½", " boxes", " linear feet", " ml", "one ", "half ", "plus "])))
def test_any_wording_gives_a_positive_size_or_none(pieces):
    feet = read_extent(["".join(pieces)]).linear_feet
    assert feet is None or 0 < feet <= MAX_FEET


@pytest.mark.parametrize("divider", ["--", " -- ", " – ", "—", " - ", "–", " -– "])
def test_subdivisions_are_split_at_any_dash(divider):
    assert split_heading(divider.join(["Tobacco", "Maryland", "History."])) == ("Tobacco", "Maryland", "History")


@pytest.mark.parametrize(
    "term", ["World War, 1914-1918", "Gair, Robert, 1839 - 1927", "Winston-Salem", "Societies, etc."]
)
def test_a_single_term_stays_whole(term):
    assert split_heading(term) == (term,)


def test_each_part_is_one_tag_however_often_it_occurs():
    headings = [Heading(("Tobacco", "Maryland", "diaries")), Heading(("Colleges", "MARYLAND", "Diaries."))]
    assert tags_of(headings) == ("Tobacco", "Maryland", "Diaries", "Colleges")
