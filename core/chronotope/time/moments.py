"""The grammar of one date: a day, month, season, year, decade, century or millennium, with its qualifiers."""

import re
from collections.abc import Callable
from typing import Literal

from msgspec import Struct

from chronotope.time import calendars
from chronotope.time.calendars import Era
from chronotope.time.tokens import Token
from chronotope.time.vocabulary import LAST, Kind

Unit = Literal["year", "block", "century", "millennium", "fragment"]


class Moment(Struct):
    """One date as written. A fragment is a lone small number or ordinal that only its neighbours can explain."""

    tokens: list[Token]
    before: str
    """The kinds of the tokens since the previous moment."""
    after: str = ""
    unit: Unit = "year"
    number: int | float | None = None
    size: int = 1
    month: int | None = None
    day: int | None = None
    season: tuple[int, ...] = ()
    share: tuple[float, float] | None = None
    era: Era | None = None
    scale: int = 1
    margin: float = 0
    approximate: bool = False
    uncertain: bool = False
    copyright: bool = False
    core: str = ""
    """The kinds of the tokens that are the date itself."""
    digits: str = ""
    """The number as written."""

    @property
    def is_plain_year(self) -> bool:
        return self.core == "y" and self.month is None

    @property
    def lacks_year(self) -> bool:
        return self.number is None


def _calendar_date(moment: Moment, core: list[Token]) -> bool:
    """Day, month or season, and year, in any order."""
    for token in core:
        if token.kind in (Kind.MONTH, Kind.ROMAN):
            moment.month = token.number
        elif token.kind is Kind.SEASON:
            moment.season = token.numbers
        elif token.kind is Kind.YEAR or (token.kind is Kind.SMALL and moment.day is not None):
            moment.number, moment.digits = token.number, token.text
        elif token.kind in (Kind.SMALL, Kind.ORDINAL):
            moment.day = token.number
    return (moment.month or 1) <= 12 and 0 <= (moment.day or 0) <= 31


def _numeric_date(moment: Moment, core: list[Token]) -> bool:
    moment.number, moment.month, moment.day = (number or None for number in core[0].numbers)
    return True


def _spaced_date(moment: Moment, core: list[Token]) -> bool:
    """1992 12 01."""
    year, month, day = (token.number for token in core)
    moment.number, moment.month, moment.day = year, month, day
    return year >= 1000 and 1 <= month <= 12 and 1 <= day <= 31


def _month_and_year(moment: Moment, core: list[Token]) -> bool:
    """12-1992, 1967-06. Where the small number could end a later year (1904-05), it is left to do so."""
    month, year = sorted((core[0], core[-1]), key=lambda token: len(token.text))
    moment.number, moment.month = year.number, month.number
    if not 1 <= month.number <= 12 or year.number < 1000:
        return False
    if year is core[0]:
        step: int = 10 ** len(month.text)
        return month.number <= year.number % step < step - 1
    return year.number > 1500 and year.start - month.end == 1 and (len(core) == 3 or len(month.text) == 2)


def _republican_date(moment: Moment, core: list[Token]) -> bool:
    moment.era = calendars.REPUBLICAN
    for token in core:
        if token.kind is Kind.REPUBLICAN_MONTH:
            moment.month = token.number
        elif token is core[0] and token.kind is not Kind.REPUBLICAN_YEAR:
            moment.day = token.number
        elif token is core[-1]:
            moment.number = token.number
    return True


def _counted_unit(moment: Moment, core: list[Token]) -> bool:
    """17th century, siglo XX, 2. Jahrtausend."""
    moment.unit = "century" if Kind.CENTURY in moment.core else "millennium"
    moment.number = max(token.number for token in core if token.kind not in (Kind.CENTURY, Kind.MILLENNIUM))
    return moment.number > 0


def _block(moment: Moment, core: list[Token]) -> bool:
    moment.unit = "block"
    moment.number, moment.size = core[-1].numbers
    moment.approximate = core[-1].text[0].isdecimal() and not core[-1].text.isdecimal()  # unknown digits
    return True


def _named_decade(moment: Moment, core: list[Token]) -> bool:
    moment.unit, moment.number, moment.size = "block", core[-1].number, 10
    return core[-1].number % 10 == 0


def _number(moment: Moment, core: list[Token]) -> bool:
    token = core[0]
    moment.unit = "year" if token.kind in (Kind.YEAR, Kind.LARGE) else "fragment"
    moment.number, moment.digits = token.value if isinstance(token.value, float) else token.number, token.text
    return True


# Patterns over token kinds (see `vocabulary.Kind`); the first that fits wins.
_YEAR = "q?,?a?E?y"
_FORMS: tuple[tuple[str, Callable[[Moment, list[Token]], bool]], ...] = (
    ("I", _numeric_date),
    ("[no]?F(?:,?A[rnoO]|r)?|A[rnoO](?![CK])", _republican_date),
    ("[norO][CK]|[CK][rnoO]", _counted_unit),
    ("Z?D", _block),
    ("Z[ny](?![-/]y)", _named_decade),
    ("n-M-y|y-M-n(?![-M])|nry", _calendar_date),
    (f"[no]M{_YEAR}|[no]M,?E?n(?=E)|Mq?[no],?E?n(?=E)|[no]MEn", _calendar_date),
    (f"Mq?[no]{_YEAR}|[MS]{_YEAR}|M[-/]y", _calendar_date),
    ("yq?Mq?[no](?![MCK])|y[no]M(?!,?y)|yq?[MS](?!y)", _calendar_date),
    ("[no]M|Mq?[no](?![CK])|M,n(?=[-,]y)", _calendar_date),
    ("[MS]", _calendar_date),
    ("ynn(?![-M])", _spaced_date),
    ("y[-/]n(?![MFCKEx]|[-t&][no]M)|n[-/]?y(?![EMx])", _month_and_year),
    ("[yNnorO]", _number),
)
_GRAMMAR = tuple((re.compile(pattern), build) for pattern, build in _FORMS)
_OPENS_FORM = frozenset("InoFArOCKZDyMSN")
_QUALIFIERS_BEFORE = re.compile(r"(?:a[,=]?|[cqE]|[norO]H|P(?:[t/&]?P)*|H)*$")
_QUALIFIERS_AFTER = re.compile(
    r"q?m?x?(?:a(?=E))?(?:E(?![ynND](?!E))|(?<!E)E(?=[ynND]))?E?q?m?(?:a(?![aqEP]*[ynNDMSIo]))?"
)
_PART_AFTER = re.compile(r",?(?:P|[norO]H)$")
_FRACTION = re.compile("[norO]H")


def find_moments(tokens: list[Token]) -> list[Moment]:
    """Every date in a text, left to right, as far as each can be read by itself."""
    kinds = "".join([token.kind for token in tokens])
    moments: list[Moment] = []
    position = taken = 0
    while position < len(kinds):
        found = None
        if kinds[position] in _OPENS_FORM and not _FRACTION.match(kinds, position):
            found = _moment_at(tokens, kinds, position, taken)
        if found is None:
            position += 1
            continue
        moment, position = found
        taken = position
        if moments:
            moments[-1].after = moment.before
        moments.append(moment)
    if moments:
        moments[-1].after = kinds[taken:]
    return moments


def _moment_at(tokens: list[Token], kinds: str, position: int, taken: int) -> tuple[Moment, int] | None:
    for pattern, build in _GRAMMAR:
        found = pattern.match(kinds, position)
        if found is None:
            continue
        moment = Moment([], "", core=found[0])
        if not build(moment, tokens[position : found.end()]):
            continue
        leading = _QUALIFIERS_BEFORE.search(kinds, max(taken, position - 8), position)
        trailing = _QUALIFIERS_AFTER.match(kinds, found.end())
        first, last = leading.start() if leading else position, trailing.end() if trailing else found.end()
        if moment.unit == "century" and (part := _PART_AFTER.match(kinds, last)):
            last = part.end()  # 19th century, second half
        moment.tokens, moment.before = tokens[first:last], kinds[taken:first]
        if last - first > 1:
            _qualify(moment)
        return moment, last
    return None


def _qualify(moment: Moment) -> None:
    ordinal = 0
    for token in moment.tokens:
        if token.kind is Kind.ABOUT:
            moment.approximate = True
        elif token.kind is Kind.DOUBT:
            moment.uncertain = True
        elif token.kind is Kind.COPYRIGHT:
            moment.copyright = True
        elif token.kind is Kind.SCALE:
            moment.scale = token.number
        elif token.kind is Kind.MARGIN and isinstance(token.value, float):
            moment.margin, moment.approximate = token.value, True
        elif token.kind is Kind.PART:
            _add_share(moment, *token.numbers)
        elif token.kind is Kind.FRACTION:
            _add_share(moment, token.number if ordinal == LAST else ordinal, token.number)
        elif isinstance(token.value, Era):
            moment.era = token.value
        ordinal = token.number


def _add_share(moment: Moment, nth: int, shares: int) -> None:
    """Two parts together, as in "early to mid", cover both."""
    if 1 <= nth <= shares:
        opens, closes = moment.share or (1.0, 0.0)
        moment.share = (min(opens, (nth - 1) / shares), max(closes, nth / shares))
