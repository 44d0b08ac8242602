"""Choosing among the dates of an imprint: corrections, copyright dates, and years of other calendars."""

from itertools import pairwise

from chronotope.time import calendars
from chronotope.time.days import LATEST_YEAR, year_of
from chronotope.time.ellipsis import RANGE_LINKS
from chronotope.time.moments import Moment

# These counts are close to the Gregorian, and are known by the exact difference: "2020 [1963]".
_NEAR_ERAS = (calendars.VIKRAMA, calendars.SAKA, calendars.ETHIOPIAN)
# No other calendar in use comes this close; a smaller gap is a list of real dates.
_CALENDAR_GAP = 400
_PRINTING = 1450
# Hebrew imprints leave out the thousands: 719 is 5719, which ended in 1959.
_SHORT_HEBREW = 1240


def choose(moments: list[Moment]) -> list[Moment]:
    """The moments that say when, without those that say it again in another way."""
    if len(moments) < 2:
        return moments
    for index in range(len(moments) - 1, 0, -1):
        if "i" in moments[index].before and _is_modern(moments[index]):
            moments = _corrected(moments[:index], moments[index:])
            break
    modern = [moment for moment in moments if _is_modern(moment)]
    if modern:
        moments = _without_other_calendars(moments, modern)
    else:
        moments = [moment for moment in moments if not _is_hijri_gloss(moment, moments)]
    for previous, moment in pairwise(moments):
        moment.copyright |= previous.copyright and previous.tokens[0].text != "c" and moment.before == "-"
    moments = moments[:1] + [moment for previous, moment in pairwise(moments) if not _is_printing(previous, moment)]
    published = [moment for moment in moments if not moment.copyright]
    if published:
        moments = [moment for moment in moments if not _is_copyright_beside(moment, published[0])]
    return moments


def _corrected(before: list[Moment], correction: list[Moment]) -> list[Moment]:
    """A correction replaces what it follows, but "1950-1961 [i.e. 1962]" corrects only the end of the range."""
    wrong, right = before[-1], correction[0]
    if len(correction) == 1 and len(before) > 1 and wrong.before == "-" and _is_modern(wrong):
        right.before = wrong.before
        return [*before[:-1], right]
    return correction


def _is_modern(moment: Moment) -> bool:
    gregorian = moment.era is None or moment.era is calendars.COMMON
    return gregorian and moment.unit in ("year", "block") and _PRINTING < (moment.number or 0) <= LATEST_YEAR


def _is_printing(previous: Moment, moment: Moment) -> bool:
    """A later printing of the same edition, which MARC does not count as publication: "1962, 1971 printing"."""
    if moment.before not in (",", "", ",p", "p") or not _is_modern(moment) or not _is_modern(previous):
        return False
    after_copyright = previous.copyright and previous.tokens[0].text != "c" and not moment.tokens[-1].bracketed
    return (
        moment.after == "p" or "p" in moment.before or (after_copyright and not moment.copyright and not moment.after)
    )


def _is_hijri_gloss(moment: Moment, moments: list[Moment]) -> bool:
    """A Hijri year beside a medieval Gregorian one: "1256 (AH 654)"."""
    if moment.era is not calendars.HIJRI or not isinstance(moment.number, int):
        return False
    year = year_of(calendars.hijri(moment.number, moment.number).earliest)
    return any(other.era in (None, calendars.COMMON) and abs((other.number or 0) - year) < 100 for other in moments)


def _is_copyright_beside(moment: Moment, published: Moment) -> bool:
    if not moment.copyright or (moment.tokens[0].text == "c" and RANGE_LINKS & {moment.before, moment.after}):
        return False
    if published.after in RANGE_LINKS or published.before in RANGE_LINKS:
        return False
    # A bare "c" may be circa, so it gives way only where a copyright date would stand: after, and no later.
    follows = moment.tokens[0].start > published.tokens[0].start and (moment.number or 0) <= (published.number or 0) + 1
    return follows or moment.tokens[0].text != "c"


def _without_other_calendars(moments: list[Moment], modern: list[Moment]) -> list[Moment]:
    kept: list[Moment] = []
    dropped: Moment | None = None
    link = ";"
    glossed = _has_gloss(moments)
    for moment in moments:
        in_run = dropped is not None and abs((moment.number or 0) - (dropped.number or 0)) < 50
        if _is_restated(moment, modern) or ((glossed or in_run) and _is_far(moment, modern)):
            # In "1356 H., 1937 M.-1357 H., 1938 M." the dash joins the two years that stay.
            link = link if dropped else moment.before if kept and moment.before == "-" else ";"
            dropped = moment
            continue
        if dropped is not None:
            moment.before = "b" if moment.before.endswith("b") else link
        dropped = None
        kept.append(moment)
    if dropped is not None and kept:
        kept[-1].after = ";"
    return kept


def _has_gloss(moments: list[Moment]) -> bool:
    """Whether a Gregorian year is given as the equal of another: after "=", or supplied in brackets."""
    for previous, moment in pairwise(moments):
        supplied = moment.tokens[-1].bracketed and moment.before.strip("bwq") in ("", ",")
        foreign = previous.era is not None and previous.era.calendar in ("hijri", "solar hijri", "hebrew")
        if "=" in moment.before or (_is_modern(moment) and (supplied or foreign)):
            return True
    return False


def _is_far(moment: Moment, modern: list[Moment]) -> bool:
    if moment.unit not in ("year", "block", "fragment") or (moment.era and moment.era.calendar == "gregorian"):
        return False
    return all(abs((moment.number or 0) - (other.number or 0)) > _CALENDAR_GAP for other in modern)


def _is_restated(moment: Moment, modern: list[Moment]) -> bool:
    """Whether one of the Gregorian years says what this one says in another calendar."""
    era, year = moment.era, int(moment.number or 0)
    if era is calendars.REPUBLICAN:
        glosses = (other for other in modern if other.tokens[-1].bracketed and other.before not in RANGE_LINKS)
        return any(0 <= (other.number or 0) - era.year(year) <= 1 for other in glosses)
    if era is not None:
        return era.calendar != "gregorian"
    if moment.core == "y" and 600 < year < 800 and moment.after != "-":
        return any(0 <= year + _SHORT_HEBREW - (other.number or 0) <= 1 for other in modern)
    if moment.core == "y" and moment.after in ("", "w", "ww") and not moment.tokens[-1].bracketed:
        glosses = (other for other in modern if other.tokens[-1].bracketed and not other.copyright)
        if any(0 <= (other.number or 0) - near.year(year) <= 1 for other in glosses for near in _NEAR_ERAS):
            return True
    if moment.unit != "year" or not 1150 <= year <= _PRINTING:
        return False
    lunar, solar = year_of(calendars.hijri(year, year).earliest), calendars.SOLAR_HIJRI.year(year)
    if moment.after == "-" and len(modern) == 1 and year % 50 == 0 and not modern[0].tokens[-1].bracketed:
        return False  # 1300-1883 is more likely a real range
    # A hyphen makes a range of most pairs, so only the commoner lunar year is looked for there.
    starts = (lunar,) if moment.after == "-" and not modern[0].tokens[-1].bracketed else (lunar, solar)
    return any(-1 <= (other.number or 0) - start <= 2 for other in modern for start in starts)
