"""Eras and calendars, and how their years become Gregorian days."""

from typing import Literal

from msgspec import Struct

from chronotope.time.days import day_number, days_in_month
from chronotope.time.span import Bound

PRESENT = 1950
"""The year that "before present" and "years ago" count from."""


class Era(Struct, frozen=True):
    """A way to count years: year N is the astronomical year `origin + N`, or `origin - N` when counted backward."""

    name: str
    origin: int = 0
    backward: bool = False
    scale: int = 1
    calendar: Literal["gregorian", "hijri", "solar hijri", "hebrew", "republican", "regnal"] = "gregorian"

    def year(self, number: int) -> int:
        return self.origin - number if self.backward else self.origin + number


COMMON = Era("CE")
BEFORE_COMMON = Era("BCE", 1, backward=True)
BEFORE_PRESENT = Era("BP", PRESENT, backward=True)
BEFORE_2000 = Era("b2k", 2000, backward=True)
KILOYEARS = Era("ka", PRESENT, backward=True, scale=10**3)
MEGAYEARS = Era("Ma", PRESENT, backward=True, scale=10**6)
GIGAYEARS = Era("Ga", PRESENT, backward=True, scale=10**9)
HIJRI = Era("AH", calendar="hijri")
SOLAR_HIJRI = Era("SH", 621, calendar="solar hijri")
HEBREW = Era("AM", -3761, calendar="hebrew")
REPUBLICAN = Era("an", 1791, calendar="republican")
REGNAL_ORIGINS = {"meiji": 1867, "taisho": 1911, "showa": 1925, "heisei": 1988, "reiwa": 2018, "minguo": 1911}
BUDDHIST = Era("BE", -543, calendar="regnal")
VIKRAMA = Era("VS", -57, calendar="regnal")
SAKA = Era("Saka", 78, calendar="regnal")
ETHIOPIAN = Era("EC", 7, calendar="regnal")

LAST_REPUBLICAN_YEAR = 14
LAST_HIJRI_YEAR = 1500

_HIJRI_EPOCH = day_number(622, 7, 19)
# The day of September on which each year from I to XV began.
_REPUBLICAN_NEW_YEAR = (22, 22, 22, 23, 22, 22, 22, 23, 23, 23, 23, 24, 23, 23, 23)
# These new years move by a day (Nowruz) or some weeks (Rosh Hashanah); each is the earliest and latest that it falls.
_NEW_YEARS = {"solar hijri": ((3, 21), (3, 20)), "hebrew": ((9, 5), (10, 4))}


def gregorian(year: int, month: int, day: int | None = None) -> Bound:
    """A day or a month. A day that the month lacks leaves the month."""
    first, length = day_number(year, month), days_in_month(year, month)
    if day is not None and 1 <= day <= length:
        return Bound(first + day - 1, first + day - 1, "day")
    return Bound(first, first + length - 1, "month")


def months(year: int, first: int, last: int) -> Bound:
    """A run of months, which ends in the next year when `last` comes before `first`."""
    return Bound(day_number(year, first), gregorian(year + (last < first), last).latest, "month")


def hijri(first: int, last: int) -> Bound:
    """Lunar years by the tabular calendar, which is within two days of the observed one."""
    return Bound(_hijri_new_year(first), _hijri_new_year(last + 1) - 1)


def _hijri_new_year(year: int) -> int:
    return _HIJRI_EPOCH + 354 * (year - 1) + (3 + 11 * year) // 30


def straddling(era: Era, first: int, last: int) -> Bound:
    """Solar Hijri or Hebrew years, each of which falls in two Gregorian ones."""
    opens, closes = _NEW_YEARS[era.calendar]
    return Bound(day_number(era.year(first), *opens), day_number(era.year(last) + 1, *closes))


def republican(year: int, month: int | None = None, day: int | None = None) -> Bound | None:
    """A date of the French Republic. Month 13 is the complementary days."""
    if not 1 <= year <= LAST_REPUBLICAN_YEAR:
        return None
    first, following = (day_number(REPUBLICAN.year(n), 9, _REPUBLICAN_NEW_YEAR[n - 1]) for n in (year, year + 1))
    if month is None:
        return Bound(first, following - 1)
    first += 30 * (month - 1)
    last = min(first + 29, following - 1)
    if day is not None and first <= first + day - 1 <= last:
        return Bound(first + day - 1, first + day - 1, "day")
    return Bound(first, last, "month")
