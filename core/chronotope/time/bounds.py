"""Turning a moment into days."""

from chronotope.time import calendars
from chronotope.time.calendars import Era
from chronotope.time.days import DEEP_TIME, EARLIEST_YEAR, LATEST_YEAR, year_of
from chronotope.time.moments import Moment
from chronotope.time.span import Bound, Precision
from chronotope.time.vocabulary import WINTER

_UNIT_YEARS = {"century": 100, "millennium": 1000}
_PRECISIONS: dict[int, Precision] = {1: "year", 10: "decade", 100: "century", 1000: "millennium"}
# At a scale of millions the year that the count starts from is noise, and geologists' tables leave it out.
_DEEP_PAST = Era("Ma", backward=True)


def bound_of(moment: Moment) -> Bound | None:
    """The days that a moment covers, or None when it is no possible date."""
    if moment.number is None or (moment.unit == "fragment" and moment.core != "n"):
        return None
    era = moment.era or calendars.COMMON
    if era is calendars.REPUBLICAN:
        return calendars.republican(int(moment.number), moment.month, moment.day)
    if isinstance(moment.number, float) and moment.scale * era.scale == 1:
        return None
    first, last, size = _count(moment, era)
    if era.calendar == "hijri":
        return calendars.hijri(max(first, 1), last) if 0 < last <= calendars.LAST_HIJRI_YEAR else None
    if era.calendar in ("solar hijri", "hebrew"):
        return calendars.straddling(era, first, last) if era.year(last) <= LATEST_YEAR else None
    if era.backward and max(moment.scale, era.scale) >= 10**6:
        era = _DEEP_PAST
    first, last = sorted((era.year(first), era.year(last)))
    if not EARLIEST_YEAR <= first <= LATEST_YEAR:
        return None
    if first == last:
        return _within_year(moment, first)
    if moment.share:
        opens, closes = (round(share * size) for share in moment.share)
        first, last = max(first, last + 1 - size + opens), last - size + closes
    return Bound.of_years(first, max(first, last), "geologic" if first < DEEP_TIME else _PRECISIONS.get(size, "year"))


def _count(moment: Moment, era: Era) -> tuple[int, int, int]:
    """The first and last year in the era's own count, and how many years the unit holds."""
    number = moment.number or 0
    if size := _UNIT_YEARS.get(moment.unit):
        last = int(number) * size
        return (last - size + 1, last, size) if era.backward else (max(last - size, 1), last - 1, size)
    if moment.unit == "block":
        return int(number), int(number) + moment.size - 1, moment.size
    scale = max(moment.scale, era.scale)
    if scale > 1 and moment.core == "N" and moment.digits.count(".") == 1:
        number = float(moment.digits)  # 2.588 Ma has a decimal point, where 2.588 BP has a thousands mark
    first, last = round((number - moment.margin) * scale), round((number + moment.margin) * scale)
    return first, last, last - first + 1


def _within_year(moment: Moment, year: int) -> Bound:
    if moment.month:
        return calendars.gregorian(year, moment.month, moment.day)
    if moment.season == WINTER:
        # By itself "Winter 1950" may be either end of the year.
        if moment.after[:1] in ("-", "/", "t"):
            return calendars.months(year, 12, 12)
        return calendars.months(year, 1, 2) if moment.before in ("-", "/", "t") else Bound.of_years(year)
    if moment.season:
        return calendars.months(year, *moment.season)
    if moment.share and year > 1000:
        opens, closes = moment.share
        return calendars.months(year, round(opens * 12) + 1, round(closes * 12))
    return Bound.of_years(year, precision="geologic" if year < DEEP_TIME else "year")


def is_recent(bound: Bound) -> bool:
    """Whether a number looks like a year even with nothing to say that it is one."""
    return year_of(bound.earliest) >= 1000
