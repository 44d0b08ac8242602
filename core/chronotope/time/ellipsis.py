"""Filling in what a date leaves to its neighbours: "10-16 May 2004", "1860-69", "510-30 B.C.", "XVe-XVIe s."."""

from itertools import pairwise

from chronotope.time import calendars
from chronotope.time.moments import Moment

RANGE_LINKS = frozenset(("-", "t", "/", "--", "-t", ",-", "-,", ",t", "q-", "<"))
_CLOSE_LINKS = RANGE_LINKS | {"&", "v"}
_LIST_LINKS = _CLOSE_LINKS | {",", ",&", ";"}
_COUNTED_UNITS = ("century", "millennium")


def complete(moments: list[Moment]) -> list[Moment]:
    """The same moments, each made whole from the ones beside it."""
    if len(moments) > 1:
        moments = _join_decades(moments)
        for previous, moment in pairwise(moments):
            _follow(previous, moment)
        moments = _join_years(moments)
        for following, moment in pairwise(reversed(moments)):
            _precede(moment, following)
        for previous, moment in pairwise(moments):
            _carry_forward(previous, moment)
        moments = [moment for moment, following in pairwise(moments) if not _heads(moment, following)] + moments[-1:]
    for moment in moments:
        _stand_alone(moment)
    return moments


def _join_decades(moments: list[Moment]) -> list[Moment]:
    """In "années 30 du XIXe siècle" the century says which thirties are meant."""
    joined = moments[:1]
    for moment in moments[1:]:
        decade, number = joined[-1], int(moment.number or 0)
        is_century = moment.unit == "century" or moment.size == 100 or moment.core == "O"
        if decade.size == 10 and (decade.number or 0) < 100 and is_century and not (moment.before or moment.era):
            decade.number = (decade.number or 0) + (number if moment.size == 100 else 100 * (number - 1))
            decade.tokens, decade.after = decade.tokens + moment.tokens, moment.after
        else:
            joined.append(moment)
    return joined


def _follow(previous: Moment, moment: Moment) -> None:
    """Explain a fragment or a short decade by the date before it."""
    link, number = moment.before, moment.number
    if not isinstance(number, int):
        return
    if moment.unit == "block" and number < 100 and link in _LIST_LINKS and (previous.number or 0) >= 1000:
        moment.number = _lengthen(int(previous.number or 0), number, 2)
    elif moment.is_plain_year and link == "-" and _lacks_thousands(previous, moment):
        moment.number = number + 1000
    elif moment.unit != "fragment" or link not in _LIST_LINKS | {"i"}:
        return
    elif previous.unit in _COUNTED_UNITS and (moment.core != "n" or previous.core[-1] == "n"):
        moment.unit = previous.unit
    elif previous.era is calendars.REPUBLICAN and previous.number and moment.core in "rn" and link in _CLOSE_LINKS:
        moment.unit, moment.era = "year", previous.era
    elif previous.day and (previous.core[-1] in "no" or _is_year_first(previous)) and 1 <= number <= 31:
        moment.unit, moment.core, moment.day = "year", "Mn", number
        moment.month, moment.number = previous.month, previous.number
    elif previous.unit == "block" and previous.core[0] == "Z" and moment.core == "n" and number % 10 == 0:
        moment.unit, moment.size, moment.number = "block", 10, _lengthen(int(previous.number or 0), number, 2)
    elif moment.core == "n" and (previous.number or 0) >= 100 and previous.unit in ("year", "block"):
        _abbreviated_year(previous, moment)


def _lacks_thousands(previous: Moment, moment: Moment) -> bool:
    """1968-970."""
    year = previous.number or 0
    return not (previous.era or moment.era) and year > 1500 and 0 <= (moment.number or 0) + 1000 - year < 100


def _is_year_first(moment: Moment) -> bool:
    return moment.core == "I" and moment.tokens[-1].text[:4].isdecimal()


def _abbreviated_year(previous: Moment, moment: Moment) -> None:
    year, ending, places = int(previous.number or 0), int(moment.number or 0), len(moment.digits)
    if previous.era not in (None, moment.era) and (moment.era or (previous.era and previous.era.backward)):
        return
    if moment.era and moment.era.backward:
        # "332-30 B.C." ends in 30 B.C., but "1190/85 B.C." and "431-04 B.C." are shortened.
        full = year - year % 10**places + ending
        if full < year and moment.scale == 1 and (moment.before == "/" or moment.digits[0] == "0"):
            moment.unit, moment.number = "year", full
        return
    full = _lengthen(year, ending, places)
    listed = moment.before not in _CLOSE_LINKS and moment.before != "i"
    if listed and (places < 2 or year < 1000 or moment.after.startswith("w") or full // 100 != year // 100):
        return
    if full - year <= 50 or full // 100 == year // 100:
        moment.unit, moment.number, moment.digits = "year", full, str(full)


def _lengthen(year: int, ending: int, places: int) -> int:
    """The first year from `year` on that has this ending."""
    step: int = 10**places
    return year + (ending - year) % step


def _join_years(moments: list[Moment]) -> list[Moment]:
    """In "February 4-9, 2019" the year at the end belongs to the day before it."""
    joined = moments[:1]
    for moment in moments[1:]:
        previous = joined[-1]
        if previous.lacks_year and previous.era is None and moment.is_plain_year and moment.before in ("", ","):
            previous.number, previous.era, previous.after = moment.number, moment.era, moment.after
            previous.tokens, previous.core = previous.tokens + moment.tokens, previous.core + "y"
            previous.approximate |= moment.approximate
            previous.uncertain |= moment.uncertain
        else:
            joined.append(moment)
    return joined


def _precede(moment: Moment, following: Moment) -> None:
    """Take a unit, month, year or era from the date that comes next."""
    link = following.before
    if link not in _LIST_LINKS:
        return
    if moment.unit == "fragment" and following.unit in _COUNTED_UNITS and _could_count(moment, following):
        moment.unit = following.unit
    elif moment.unit == "fragment" and following.day and moment.core in "no" and moment.era is None:
        if 1 <= (moment.number or 0) <= 31:
            moment.unit, moment.day = "year", int(moment.number or 0)
            moment.month, moment.number, moment.era = following.month, following.number, following.era
    elif moment.lacks_year and following.number and following.unit == "year" and following.core[0] != "y":
        wraps = link in RANGE_LINKS and _month(moment) > _month(following) > 0
        moment.number = following.number - wraps
        moment.era = moment.era or following.era
    elif moment.size == 100 and following.size == 10 and moment.tokens[-1].text.isdecimal():
        # "1800s-1890s" is a run of decades, and "1800s-1900s" of centuries.
        ahead = (following.number or 0) - (moment.number or 0)
        if ahead < 100:
            moment.size = 10
        elif following.number == 1900 and following.share is None:
            following.size = 100
    if link in _CLOSE_LINKS and moment.era is None:
        _share_era(moment, following)


def _could_count(moment: Moment, following: Moment) -> bool:
    """In "30-4th century" the 30 is a year."""
    return moment.core != "n" or "n" in following.core or (moment.number or 0) < (following.number or 0)


def _share_era(moment: Moment, following: Moment) -> None:
    era = following.era
    if moment.scale == 1 and (moment.number or 0) < 1000:
        moment.scale = following.scale
    if era is None or era is calendars.REPUBLICAN or era.calendar == "regnal":
        return
    if era.calendar == "gregorian" or abs((moment.number or 0) - (following.number or 0)) < 200:
        moment.era = era if era.scale == 1 or (moment.number or 0) < 5000 else calendars.BEFORE_PRESENT


def _month(moment: Moment) -> int:
    return moment.month or (moment.season[0] % 12 if moment.season else 0)


def _carry_forward(previous: Moment, moment: Moment) -> None:
    """Take a year or era from the date before: "1804 February-July", "B.C. 500-300"."""
    link = moment.before
    if moment.lacks_year and previous.number and previous.unit == "year" and link in _LIST_LINKS | {""}:
        wraps = link in RANGE_LINKS and _month(previous) > _month(moment) > 0
        if moment.era in (None, previous.era):
            moment.number, moment.era = previous.number + wraps, previous.era
    elif moment.era is None and previous.era and link in _CLOSE_LINKS and previous.era is not calendars.REPUBLICAN:
        step = (moment.number or 0) - (previous.number or 0)
        leads = previous.tokens[-1].value is not previous.era
        if previous.era.backward:
            moment.era = previous.era if step < 0 and (leads or (moment.number or 0) >= 1000) else calendars.COMMON
        elif previous.era is calendars.COMMON or 0 <= step < 200:
            moment.era = previous.era


def _heads(year: Moment, following: Moment) -> bool:
    """In "1918, October 17" the year is no date of its own. Its tokens go to the day."""
    if not (year.is_plain_year and following.before in ("", ",", ";") and "y" not in following.core):
        return False
    if following.core == "I" or following.number != year.number or not (following.month or following.season):
        return False
    following.tokens, following.before = year.tokens + following.tokens, year.before
    following.approximate |= year.approximate
    return True


def _stand_alone(moment: Moment) -> None:
    numbers_a_century = moment.core == "O" or (moment.core == "r" and moment.share)  # XIXe, finales del XIX
    if moment.unit == "fragment" and numbers_a_century and not moment.after.startswith("w"):
        moment.unit = "century" if "w" not in moment.before[-1:] else "fragment"
    elif moment.unit == "block" and moment.era is None and 20 <= (moment.number or 0) < 100:
        moment.number = 1900 + int(moment.number or 0)
