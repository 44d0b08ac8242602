"""Each table has rows of `text | text | ... => EDTF; EDTF`, written here without the ~ and ? marks."""

import pytest

from chronotope.time.dates import LONGEST_TEXT, outer, read_bound, read_dates, split_label
from chronotope.time.days import day_number
from chronotope.time.span import Bound, Span
from chronotope.time.wording import edtf


def rows(table: str) -> list[tuple[str, str]]:
    pairs = (line.rsplit("=>", 1) for line in table.strip().splitlines())
    return [(text.strip(), expected.strip()) for texts, expected in pairs for text in texts.split(" | ")]


def days(spans: tuple[Span, ...]) -> str:
    return "; ".join(edtf(Span("", span.start, span.stop)) for span in spans)


DAYS = """
1992-12-01 | 12-01-1992 | 12.01.1992 | 12/01/1992 | 1992.12.01 | 1992/12/1 | 19921201 | 1992-12-01? => 1992-12-01
Dec 01 1992 | Dec. 1, 1992 | 1 December 1992 | 1992 December 1 | December 1st, 1992 | 01-Dec-1992 => 1992-12-01
1er décembre 1992 | 1. Dezember 1992 | 1 de diciembre de 1992 | 1º dicembre 1992 | 1 december 1992 => 1992-12-01
the 1st of December, 1992 | 1992, Dec. 1 | 1.XII.1992 | 1992年12月1日 | Tuesday, December 1, 1992 => 1992-12-01
1992-12-01T10:30:00Z | 1992-12-01 10:30:00 | 12/1/1992 10:30 AM | 1992-Dec-01 | 1992-12-01T10:30:00+01:00 => 1992-12-01
1992-1 => 1992-01
1914 12 25 | 25/12/1914 | 12/25/1914 | 25.12.1914 | 25. 12. 1914 | 1914-25-12 => 1914-12-25
1992-12 | 12-1992 | 12/1992 | 1992.12 | Dec 1992 | December, 1992 | 1992 Dec. | 1992-12-uu | 1992-12-00 => 1992-12
décembre 1992 | Dezember 1992 | diciembre de 1992 | dicembre 1992 | 1992-12-XX | 1992-12. | Dec-1992 => 1992-12
März 1848 | maart 1848 | marzo del 1848 | MARS 1848 => 1848-03
30 February 1900 | 1900-02-29 => 1900-02
15 March 44 BC | March 15, 44 B.C. | -0043-03-15 => -0043-03-15
Spring 2001 | printemps 2001 | Frühjahr 2001 | primavera de 2001 | 2001-21 | 2001 Spring => 2001-03/2001-05
Winter 1941-42 => 1941-12/1942
early 1938 => 1938-01/1938-04
"""
YEARS = """
1992 | 1992? | [1992] | circa 1992 | ca 1992 | c 1992 | ca. 1992 | c. 1992 | Ca.1992 | circa=1992 | c1992 => 1992
NEARLY c 1992 | vers 1992 | um 1992 | hacia 1992 | intorno al 1992 | omstreeks 1992 | l992 | [19]92 => 1992
England - London - 1992 | 1992, undated | MCMXCII | ١٩٩٢ | 1992-00-00 | 1992 photographs | 1992-XX-XX => 1992
MDCCLXXVI | M.DCC.LXXVI. | M. DCC. LXXVI | mdcclxxvi | Anno Domini 1776 => 1776
950 | A.D. 950 | 950 CE | 950 n. Chr. | 950 apr. J.-C. | 950 d.C. | ca. 950 | AD950 | 950 na Chr. => 0950
250 B.C. | 250 BCE | BC 250 | 250 v. Chr. | 250 av. J.-C. | 250 a.C. | 250 a. de C. | 250BC | 250 π.Χ. => -0249
3000 BP | 3,000 years ago | 3 ka | 3000 cal BP | 3000 B.P. | il y a 3000 ans | 3000 14C BP => -1050
3000 BP (2000) | 3000 b2k => -1000
12,000 BC | 12 000 av. J.-C. | 12.000 v. Chr. => Y-11999
66 Ma | 66 million years ago | 66 mya | il y a 66 millions d'années | hace 66 millones de años => Y-66000000
vor 66 Millionen Jahren | 66 milioni di anni fa | 66 miljoen jaar geleden => Y-66000000
2.588 Ma | 2.588 million years ago => Y-2588000
4.5 billion years ago | 4.5 Ga | 4,500 Ma | 4,5 milliards d'années => Y-4500000000
3000 B.C. (+/- 150 years) | 3000 ± 150 BC => -3149/-2849
"""
BLOCKS = """
1990s | 1990's | 199x | 199- | 199u | [199-?] | 199? | 199X | the 1990s | les années 1990 | 1990er Jahre => 1990/1999
años 90 | década de 1990 | anni '90 | anni novanta | jaren negentig | 1990-talet | the '90s | 1990S => 1990/1999
late 1990s | fin des années 1990 | Ende der 1990er Jahre | finales de los años 90 => 1997/1999
1950s-60s | 1950s to 1960s | années 1950-60 => 1950/1969
1900s | turn of the 20th century => 1900/1909
Nineteen twenties | zwanziger Jahre | années vingt | 20er Jahre => 1920/1929
C19 | C19th | 19C => 1800/1899
3rd mill. BC => -2999/-2000
1800s-1890s | 1800s | 18-- | [18--?] | 18uu | 18XX | 1800-talet | Ottocento => 1800/1899
19th century | nineteenth century | 19th c. | 19th-century | 19th cent. | XIXth century | 19 century => 1800/1899
19e siècle | XIXe siècle | XIXe s. | XIXème siècle | dix-neuvième siècle | xixe siècle | XIXᵉ siècle => 1800/1899
19. Jahrhundert | 19. Jh. | neunzehntes Jahrhundert | Siglo XIX | s. XIX | XIX secolo | sec. XIX => 1800/1899
19e eeuw | 19de eeuw | negentiende eeuw | diciannovesimo secolo | 19° secolo | 19TH CENTURY => 1800/1899
twenty-first century | 21st century | XXIe siècle => 2000/2099
1st century | Ier siècle | Ie siècle | siglo I d.C. => 0001/0099
4th century B.C. | IVe siècle av. J.-C. | 4. Jh. v. Chr. | siglo IV a.C. | IV secolo a.C. => -0399/-0300
4e eeuw v.Chr. | fourth century BCE | 4th c. BC => -0399/-0300
early 17th century | début du XVIIe siècle | Anfang des 17. Jahrhunderts | principios del siglo XVII => 1600/1632
inizio del XVII secolo | begin 17e eeuw | first third of the 17th century | frühes 17. Jh. => 1600/1632
mid-17th century | milieu du XVIIe siècle | Mitte 17. Jh. | a mediados del siglo XVII => 1633/1666
metà del XVII secolo | midden 17e eeuw | middle of the seventeenth century => 1633/1666
late 17th century | fin XVIIe s. | Ende des 17. Jh. | finales del siglo XVII | eind 17e eeuw => 1667/1699
second half of the 17th century | 2e moitié du XVIIe siècle | 2. Hälfte 17. Jh. | tweede helft 17e eeuw => 1650/1699
segunda mitad del siglo XVII | seconda metà del XVII secolo | 2nd half 17th century => 1650/1699
last quarter of the 17th century | dernier quart du XVIIe siècle | 4. Viertel 17. Jh. => 1675/1699
early to mid 17th century | early-mid 17th century => 1600/1666
early 4th century BC => -0399/-0367
late 19th-early 20th century | fin XIXe-début XXe siècle | late 19th to early 20th centuries => 1867/1932
15th-16th centuries | XVe-XVIe siècles | 15.-16. Jahrhundert | siglos XV-XVI | secc. XV-XVI | 15./16. Jh. => 1400/1599
5th-4th centuries B.C. => -0499/-0300
1st century BC - 2nd century AD => -0099/0199
2nd millennium BC | IIe millénaire av. J.-C. | 2. Jahrtausend v. Chr. | II milenio a.C. => -1999/-1000
II millennio a.C. | tweede millennium v.Chr. => -1999/-1000
first half of the 2nd millennium BC => -1999/-1500
"""
RANGES = """
1860-1869 | 1860-69 | 1860/1869 | 1860–9 | 1860 to 1869 | from 1860 to 1869 | between 1860 and 1869 => 1860/1869
de 1860 à 1869 | von 1860 bis 1869 | entre 1860 y 1869 | dal 1860 al 1869 | 1860 t/m 1869 | 1869-1860 => 1860/1869
[1860]-[1869] | Geschichte <1860-1869> | not before 1860, not after 1869 | 1860..1869 | 1860--1869 => 1860/1869
1860-1869 (bulk 1862-1864) | circa 1860-circa 1869, undated | desde 1860 hasta 1869 => 1860/1869
1899-01. | 1899-1901 | 1899-901 => 1899/1901
1920-21 | 1920/21 | 1920-1 => 1920/1921
1999-00 => 1999/2000
?-1500 | 1500-? | 1500-n.d. => 1500
510-30 B.C. | 510 BC to 30 BC | B.C. 510-30 | 510-30 av. J.-C. | -509 to -29 | -0509/-0029 => -0509/-0029
333 B.C.-634 A.D. | 333 av. J.-C.-634 | 333 BC - AD 634 => -0332/0634
1190/85 B.C.E. => -1189/-1184
1800/1750-1600/1550 BC => -1799/-1549
ca30-600 | ca 30 to 600 | 30-600 | A.D. 30-600 => 0030/0600
From 280 to 310 million years ago | 310-280 Ma => Y-310000000/Y-280000000
From 10 thousand to 2 million years ago => Y-2000000/-8050
10-16 May 2004 | May 10-16, 2004 | 2004 May 10-16 | du 10 au 16 mai 2004 | 2004-05-10/16 => 2004-05-10/2004-05-16
1 March - 3 June 2017 | March 1-June 3, 2017 | 2017 March 1-June 3 | 2017-03-01-2017-06-03 => 2017-03-01/2017-06-03
November-February 1845 | 1844 November-February | 1844-11-1845-02 | Nov 1844-Feb 1845 => 1844-11/1845-02
1794, Jan, 17-1826, Jan.9 => 1794-01-17/1826-01-09
1750 to 19th century => 1750/1899
To 400 | before 400 | until 400 | Jusqu'à 400 | bis 400 | hasta 400 | fino al 400 | tot 400 | ../0400 => ../0400
Early works to 1800 | pre-1800 | -1800. | /1800 | 1800 or earlier => ../1800
1945- | Since 1945 | after 1945 | 1945 onwards | 1945-present | 1945 - today | 1945 to date | From 1945 => 1945/..
depuis 1945 | seit 1945 | desde 1945 | dal 1945 | vanaf 1945 | 1945-heden | 1945 à nos jours | post-1945 => 1945/..
1945/.. | 1945/ | 1945/open | 1945/9999 | 1945/2999 | 1945-9999 | [1945- ] => 1945/..
[after 1915] | after 1915? | 1915 or later | [not after 1915] | not after 1915]. => 1915
1880-1890, 1950 | 1880-1890; 1950 | 1880-1890 and 1950 | 1880-90, 1950, n.d. => 1880/1890; 1950
1739,1804-1822 => 1739; 1804/1822
1920, 1922-25, 27 => 1920; 1922/1925; 1927
15th and 17th centuries => 1400/1499; 1600/1699
"""
EDTF = """
Y170000002 => Y170000002
Y-17E7 => Y-170000000
1950S2 => 1900/1999
Y-3388E2S3 => Y-338999/Y-338000
2004-06-~11 | ?2004-06-11 | 2004?-06~-11 | 2004-06-11% => 2004-06-11
2001-34 => 2001-04/2001-06
2001-24 => 2001-12/2002-02
2001-29 => 2001-09/2001-11
156X-12-25 => 1560-12-25/1569-12-25
1984-1X => 1984-10/1984-12
1XXX => 1000/1999
-01XX => -0199/-0100
2004-06-XX/2004-07-03 => 2004-06/2004-07-03
[1667,1668,1670..1672] | {1667, 1668, 1670..1672} => 1667; 1668; 1670/1672
[..1760-12-03] => ../1760-12-03
[1760-01,1760-12..] => 1760-01; 1760-12/..
{1960,1961-12} => 1960; 1961-12
-4000000000 => Y-4000000000
"""
CALENDARS = """
1350 H. = 1931 M. | 1350 [1931] | 1350/1931 | 1349 --1931. | 1931 M., 1350 H. | 1350 [A.D. 1931] | 1350h [1931] => 1931
1310 [1931] | 1310, 1931 | 5691 [1931] | 691, 1931 | Shōwa 6 [1931] | Minguo 20 [1931] | 2474 [1931] | Showa 6 => 1931
1930 [i.e. 1931] | 1913 [that is, 1931] | 1931, ©1925 | 1931 [c1925] | MCMXXXI = 1931 | ©1931 | ℗1931 => 1931
1931, 1940 printing | ©1931, 1940. | 1931, ©1917-1920 => 1931
1341-1352 [1922-1933] | 1341 H., 1922 M.-1352 H., 1933 M. | 1922-1932 [i.e. 1933] => 1922/1933
1305 [i.e. 1887 or 8] => 1887; 1888
1256 (AH 654) => 1256
1300-1900 => 1300/1900
1200-[1850] => 1200/1850
1350 H. | A.H. 1350 => 1931-05-19/1932-05-06
1357 H. Sh. => 1978-03-21/1979-03-20
18 brumaire an VIII | 18 Brumaire, an 8 => 1799-11-09
9 thermidor an II => 1794-07-27
an II | l'an 2 | An II => 1793-09-22/1794-09-21
1788-an IV => 1788/1796-09-21
an VIII [1800] => 1800
"""
SLIPS = """
19th centruy | 19th centry | 19thcentury | l9th century | 18OO-1899 | siglo diecinueve | l'800 | 19世紀 => 1800/1899
186l-1865 | 1861-l865 | Civil War, l861-65 => 1861/1865
T0 1500 | to 15OO | Geschichte Anfänge-1500 => ../1500
2011-(06-04)~ | 2011-06-(04)? => 2011-06-04
"""
WORDINGS = """
années 30 du XIXe siècle | 30er Jahre des 19. Jahrhunderts | anni Trenta dell'Ottocento | 1830er-Jahre => 1830/1839
last decade of the 19th century | última década del siglo XIX => 1890/1899
19th century, 2nd half | segunda mitad del XIX => 1850/1899
19th century, late | XIXe s. (fin) => 1867/1899
mid-to-late 1800s => 1833/1899
1 ago. 1950 | 1 de ago. de 1950 | 01-ago-1950 => 1950-08-01
twenty-second of May, 1973 | May twenty-second, 1973 => 1973-05-22
ten thousand years ago | 10,000 yrs ago => -8050
an deux | l'an deuxième de la République | An IIe | Year II | Year 2 of the French Republic => 1793-09-22/1794-09-21
B.E. 2506 | Vi. Saṃ. 2020 [1963] | 2020 V.S. [1963] | Śaka 1885 [1963] | 昭和38年 | Min guo 52 => 1963
Smith, B. E. 1963 | 1963, an eight-page letter | 1963, an 8th grade class => 1963
"""
NOT_DATES = """
sixty-five thousand years ago | two million people | long ago | 10 A.M. | Year 2 =>
n.d. | undated | s.d. | o.J. | z.d. | [date of publication not identified] | 9999 | 0000 | 0000-00-00 | 0/0 | uuuu =>
58 x 75 cm | 1200 x 1600 | 16.5 cm x 10 cm | 245 p. | xii, 1245 pages | pp. 1100-1200 | 1,200 linear feet | 1500 m =>
Box 1923 | no. 1850 | vol. 12 | Folder 101-120 | MS1234 | QA76.73 .P98 2010 | 973.7 | 1998.001.0023 | Room 101 =>
978-0-306-40615-7 | 0-306-40615-2 | 9780306406157 | 02115 | 02115-1999 | Boston, MA 02115 | (212) 555-1999 =>
1600 Pennsylvania Avenue | $1500 | 1:24000 | 35.7922899,-87.26501 | https://example.org/1999/12 | 12 | 1-5 | 3rd =>
Henry VIII | 1st Dynasty | Apollo 11 | May | February 24 | M.D. | MIX | 9/14/66 | 300 Spartans | 2 million people =>
Fahrenheit 451 | P-450 | 360-degree feedback | O157 | PA-38-112 | 70C | an apple | ISSN 1234-1999 =>
"""


@pytest.mark.parametrize(
    ("text", "expected"),
    [row for table in (DAYS, YEARS, BLOCKS, RANGES, EDTF, CALENDARS, SLIPS, WORDINGS) for row in rows(table)],
)
def test_a_wording_gives_its_days(text: str, expected: str) -> None:
    assert days(read_dates(text)) == expected


@pytest.mark.parametrize("text", [text for text, _ in rows(NOT_DATES)])
def test_text_that_is_no_date_gives_no_span(text: str) -> None:
    assert read_dates(text) == ()


def test_day_first_decides_only_where_the_numbers_do_not() -> None:
    assert days(read_dates("12/01/1992", day_first=True)) == "1992-01-12"
    assert days(read_dates("12/25/1914", day_first=True)) == "1914-12-25"


@pytest.mark.parametrize(
    ("text", "approximate", "uncertain"),
    [
        ("1992", False, False),
        ("1990s", False, False),
        ("c1992", False, False),
        ("circa 1910-1925, undated", True, False),
        ("1992~", True, False),
        ("17uu", True, False),
        ("[after 1915]", True, False),
        ("1992?", False, True),
        ("[17--?]", True, True),
        ("1992%", True, True),
    ],
)
def test_qualifiers_set_flags(text: str, approximate: bool, uncertain: bool) -> None:
    (span,) = read_dates(text)
    assert (span.approximate, span.uncertain) == (approximate, uncertain)


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("circa 1910-1925, undated", ["circa 1910-1925"]),
        ("Republic, 510-30 B.C.", ["510-30 B.C."]),
        ("[17--?]", ["[17--?]"]),
        ("Since 1945.", ["Since 1945"]),
        ("1853-[1967], May 1970", ["1853-[1967]", "May 1970"]),
        ("1960 - today", ["1960 - today"]),
    ],
)
def test_a_label_keeps_the_source_wording(text: str, labels: list[str]) -> None:
    assert [span.label for span in read_dates(text)] == labels


def test_a_century_within_a_range_keeps_both_limits_of_its_end() -> None:
    (span,) = read_dates("1750 to 19th century")
    assert span.stop == Bound.of_years(1800, 1899, "century")


def test_text_past_the_limit_is_not_read() -> None:
    assert read_dates("1992".ljust(LONGEST_TEXT))
    assert read_dates("1992".ljust(LONGEST_TEXT + 1)) == ()


@pytest.mark.parametrize(
    ("text", "name", "expected"),
    [
        ("Civil War, 1861-1865", "Civil War", "1861/1865"),
        ("Early church, ca30-600", "Early church", "0030/0600"),
        ("Early church ca 30-600", "Early church", "0030/0600"),
        ("Early church, ca 30-60", "Early church", "0030/0060"),
        ("Early church, ca 3-600", "Early church", "0003/0600"),
        ("Early modern, 1500-1700", "Early modern", "1500/1700"),
        ("Early and Elizabethan, 1500-1600", "Early and Elizabethan", "1500/1600"),
        ("Middle Ages, 600-1500.", "Middle Ages", "0600/1500"),
        ("1789-1799 (Révolution)", "Révolution", "1789/1799"),
        ("Geschichte <1800-1900>", "Geschichte", "1800/1900"),
        ("Devonian.", "Devonian", ""),
        ("19th century", "", "1800/1899"),
        ("To 332 B.C.", "", "../-0331"),
        ("December 1, 1992", "", "1992-12-01"),
        ("Henry VIII", "Henry VIII", ""),
        ("Edward VIII, 1936", "Edward VIII", "1936"),
        ("Tiberius, 14-37", "Tiberius", "0014/0037"),
        ("Civil War, 68-69", "Civil War", "0068/0069"),
        ("Eruption, 79", "Eruption", "0079"),
        ("1st Dynasty", "1st Dynasty", ""),
        ("Eighteenth dynasty, ca. 1570-1320 B.C.", "Eighteenth dynasty", "-1569/-1319"),
        ("September 11 Terrorist Attacks, 2001", "September 11 Terrorist Attacks", "2001"),
        ("July Revolution, 1830", "July Revolution", "1830"),
        ("Long March, 1934-1935", "Long March", "1934/1935"),
        ("Prague Spring, 1968", "Prague Spring", "1968"),
        ("Punic War, 1st, 264-241 B.C.", "Punic War, 1st", "-0263/-0240"),
        ("Flight 173 Crash, Portland, Or., 1978", "Flight 173 Crash, Portland, Or.", "1978"),
        ("Reconstruction (U.S. history, 1865-1877)", "Reconstruction (U.S. history)", "1865/1877"),
        ("Korean question (1945- ) in art", "Korean question in art", "1945/.."),
        ("COVID-19 Pandemic, 2020-2023", "COVID-19 Pandemic", "2020/2023"),
        ("Wars of 1918-1921", "Wars of 1918-1921", "1918/1921"),
        ("War of 1812", "War of 1812", "1812"),
        ("Hastings, Battle of, England, 1066", "Hastings, Battle of, England", "1066"),
        ("Bull Run, 2nd Battle of, Va., 1862", "Bull Run, 2nd Battle of, Va.", "1862"),
        ("Coup d'état, 1973 (September 11)", "Coup d'état", "1973-09-11"),
        ("Revolution, 1848 (Spain)", "Revolution (Spain)", "1848"),
        ("Early works to 1800.", "Early works", "../1800"),
    ],
)
def test_a_heading_parts_into_name_and_dates(text: str, name: str, expected: str) -> None:
    found, spans = split_label(text)
    assert (found, days(spans)) == (name, expected)


def test_a_filter_bound_is_a_signed_astronomical_year_or_any_wording() -> None:
    assert read_bound("-300", end=False) == Bound.of_years(-300)
    assert read_bound("0", end=True) == Bound.of_years(0)
    assert read_bound("-4000000000", end=False) == Bound.of_years(-4_000_000_000)
    assert read_bound("250 B.C.", end=True) == Bound.of_years(-249)
    assert read_bound("1558-1603", end=True) == Bound.of_years(1603)
    assert read_bound("1914-07-28", end=False) == Bound(day_number(1914, 7, 28), day_number(1914, 7, 28), "day")
    assert read_bound(" ", end=True) is None


@pytest.mark.parametrize("text", ["soon", "58 x 75 cm", "-99999999999", "9" * 5000])
def test_a_filter_bound_that_is_no_date_is_refused(text: str) -> None:
    with pytest.raises(ValueError, match="year"):
        read_bound(text, end=False)


def test_the_outer_span_covers_gaps_and_open_ends() -> None:
    span = outer(read_dates("ca. 1950, 1880-1890, 2010-"))
    assert span is not None
    assert (span.start_year, span.end_year, span.approximate) == (1880, None, True)
    assert outer(()) is None
