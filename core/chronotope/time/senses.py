"""Settling the tokens whose sense depends on their neighbours: "c.", "s.", a minus sign, a count of pages."""

from chronotope.time import calendars, vocabulary
from chronotope.time.calendars import Era
from chronotope.time.days import LATEST_YEAR
from chronotope.time.tokens import Token
from chronotope.time.vocabulary import Kind

_NUMBERS = frozenset((Kind.SMALL, Kind.YEAR, Kind.LARGE))
_ORDINALS = frozenset((Kind.ORDINAL, Kind.ROMAN, Kind.ROMAN_ORDINAL))
_LINKS = frozenset((Kind.DASH, Kind.TO, Kind.SLASH))
_BEFORE_MINUS = frozenset((*_LINKS, Kind.ABOUT, Kind.FROM, Kind.SINCE, Kind.BETWEEN, Kind.AND, Kind.BEFORE, Kind.AFTER))
_HYPHENATED = frozenset((Kind.PART, Kind.BEFORE, Kind.AFTER))
_EDGE = Token(Kind.BREAK, "", -9, -9)


def settle(tokens: list[Token]) -> list[Token]:
    """The tokens that the grammar reads: each in one sense, and without filler words."""
    padded = [_EDGE, *tokens, _EDGE, _EDGE]
    for index, token in enumerate(tokens, 1):
        previous, following = padded[index - 1], padded[index + 1]
        if following.text in vocabulary.CARDINALS and _takes_cardinal(token, padded[index + 2]):
            following.kind, following.value = Kind.SMALL, vocabulary.CARDINALS[following.text]
        if token.text in vocabulary.CARDINALS and following.kind is Kind.SCALE and not _is_compound(previous):
            token.kind, token.value = Kind.SMALL, vocabulary.CARDINALS[token.text]
        elif token.text == "ago" and _is_august(previous):
            token.kind, token.value = Kind.MONTH, 8
        elif token.text == "year" and _opens_republican_year(tokens, following):
            token.kind = Kind.REPUBLICAN_YEAR
        elif token.kind in _NUMBERS:
            _settle_number(padded, index)
        elif token.kind is Kind.DASH:
            _settle_dash(previous, token, following, padded[index + 2])
        elif _counts_back(padded, index):
            token.kind, token.value = Kind.ERA, calendars.BEFORE_PRESENT
        elif token.kind is not Kind.FILLER:
            token.kind = _sense(previous, token, following)
    settled = []
    for previous, token, following in zip(padded, tokens, padded[2:], strict=False):
        if token.kind is Kind.ERA and following.kind in _NUMBERS and previous.group != token.group == following.group:
            # In "1256 (AH 654)" the bracket gives the era to the second year.
            settled.append(Token(Kind.COMMA, "", token.start - 1, token.start - 1))
        if token.kind is not Kind.FILLER:
            settled.append(token)
        if token.kind is Kind.DASH and following.group != token.group and following.kind in (Kind.WORD, Kind.FILLER):
            # In "(1945- ) in art" the bracket leaves the range open.
            settled.append(Token(Kind.BREAK, "", token.end, token.end))
    return settled


def _takes_cardinal(token: Token, beyond: Token) -> bool:
    """ "siglo veinte", "an deux"; but not "an eight-page letter"."""
    return token.text == "siglo" or (token.kind is Kind.REPUBLICAN_YEAR and beyond.kind not in (Kind.DASH, Kind.WORD))


def _is_compound(previous: Token) -> bool:
    """Whether a number in words may have begun earlier, as in "sixty-five million" and "thirty two thousand"."""
    return previous.kind in (Kind.DASH, Kind.AND) or previous.text.endswith(("ty", "hundred"))


def _is_august(previous: Token) -> bool:
    """Spanish and Italian shorten agosto to "ago."."""
    counts = previous.kind in (Kind.YEAR, Kind.LARGE, Kind.SCALE, Kind.MARGIN, Kind.ERA, Kind.WORD, Kind.CENTURY)
    return not counts and previous.text not in (*vocabulary.YEARS, "year", "yr", "millennia")


def _opens_republican_year(tokens: list[Token], following: Token) -> bool:
    """ "Year II", alone or "of the Republic"."""
    if following.kind not in (Kind.ROMAN, Kind.SMALL):
        return False
    return (len(tokens) == 2 and following.kind is Kind.ROMAN) or tokens[-1].text == "republic"


def _counts_back(tokens: list[Token], index: int) -> bool:
    """Whether a word means "ago" here: the "years" of "2.5 million years", the "vor" of "vor 5000 Jahren"."""
    word = tokens[index].text
    if word in vocabulary.YEARS:
        return any(token.kind is Kind.SCALE and token.number >= 10**6 for token in tokens[max(index - 2, 0) : index])
    return word == "vor" and any(token.text == "jahren" for token in tokens[index + 2 : index + 4])


def _sense(previous: Token, token: Token, following: Token) -> Kind:
    word, kind = token.text, token.kind
    if word in ("c", "s") and previous.kind in _ORDINALS:
        return Kind.CENTURY
    if word == "c" and any(_is_short_century(number, token) for number in (previous, following)):
        return Kind.CENTURY
    if word == "s" and (following.kind in _ORDINALS or (previous.kind is Kind.SMALL and previous.number <= 21)):
        return Kind.CENTURY
    if (
        word in ("c", "p", "pc", "cp")
        and token.end == following.start
        and following.kind is Kind.YEAR
        and following.number > 1800
    ):
        return Kind.COPYRIGHT
    if word == "c" and previous.end == token.start and previous.kind in _NUMBERS and following.kind is not Kind.ERA:
        return Kind.ABOUT if previous.number >= 1000 else Kind.WORD  # 1850c, but not 70C
    if word == "mill" and previous.kind in _ORDINALS:
        return Kind.MILLENNIUM
    if word in ("a", "al") and following.kind is Kind.PART and previous is _EDGE:
        return Kind.FILLER  # a finales del siglo
    if word == "al" and previous.kind is Kind.ABOUT:
        return Kind.FILLER  # intorno al
    if kind is Kind.ERA and isinstance(token.value, Era) and not _suits_era(previous, token, following, token.value):
        return Kind.WORD
    if kind is Kind.REPUBLICAN_YEAR and not _numbers_a_year(token, following):
        return Kind.FILLER
    if kind in (Kind.MONTH, Kind.SEASON) and previous.kind is Kind.WORD and following.kind is Kind.COMMA:
        return Kind.WORD  # Long March, 1934; Prague Spring, 1968
    if kind is Kind.ROMAN and previous.kind is Kind.WORD and following.kind not in (Kind.CENTURY, Kind.MILLENNIUM):
        return Kind.ROMAN if following.text in ("s", "c") else Kind.WORD  # Henry VIII
    return kind


def _numbers_a_year(an: Token, following: Token) -> bool:
    """ "an II", "l'an deuxième"; but not "an 8th grade class"."""
    if following.kind is Kind.ORDINAL:
        return an.text == "l an" or following.text.endswith(("ieme", "premier", "second"))
    return following.kind in (Kind.ROMAN, Kind.SMALL, Kind.ROMAN_ORDINAL)


def _is_short_century(number: Token, letter: Token) -> bool:
    """C19, C19th, 19C."""
    touching = number.end == letter.start or letter.end == number.start
    return touching and number.kind in (Kind.SMALL, Kind.ORDINAL) and 10 <= number.number <= 21


def _suits_era(previous: Token, token: Token, following: Token, era: Era) -> bool:
    """Short abbreviations have other senses: "2 h", "Boston, MA 02115", "Washington, D.C. 1950"."""
    if token.text in ("b e", "a m"):
        return max(previous.number, following.number) > LATEST_YEAR
    if token.text == "h":
        return previous.kind in (Kind.YEAR, Kind.DOUBT, Kind.BLOCK)
    if era.scale > 1 or token.text in ("d c", "dc", "ac", "a c", "fa", "ya", "sh", "hs"):
        return previous is not _EDGE and previous.kind not in (Kind.WORD, Kind.COMMA)
    return True


def _settle_dash(previous: Token, dash: Token, following: Token, beyond: Token) -> None:
    if previous.kind in _HYPHENATED or following.kind in (Kind.CENTURY, Kind.MILLENNIUM):
        dash.kind = Kind.FILLER  # mid-1990s, 19th-century
    elif (previous.kind, following.kind) == (Kind.TO, Kind.PART) or following.text in ("jahre", "jahren"):
        dash.kind = Kind.FILLER  # mid-to-late, 1920er-Jahre
    elif following.kind in _NUMBERS and dash.end == following.start and isinstance(following.value, int):
        signed = beyond.kind in _LINKS if previous is _EDGE else previous.kind in _BEFORE_MINUS
        if signed:
            dash.kind = Kind.FILLER
            following.kind, following.value, following.start = Kind.YEAR, -following.value, dash.start


def _is_in_code(tokens: list[Token], index: int) -> bool:
    """Whether a number is joined to letters, as in MS1234, or is short and hyphenated to them, as in P-450."""
    previous, number, following = tokens[index - 1 : index + 2]
    if previous.end == number.start and (previous.kind is Kind.WORD or previous.text in ("o", "e", "u", "y", "en")):
        return True
    if following.kind is Kind.WORD and following.start == number.end and following.text.isascii():
        return True
    if len(number.text) > 3:
        return False
    earlier, later = tokens[max(index - 2, 0)], tokens[index + 2]
    joins = (Kind.DASH, Kind.SLASH)
    follows_letters = previous.kind in joins and earlier.kind is Kind.WORD and earlier.end + 1 == number.start
    return follows_letters or (following.kind in joins and later.kind is Kind.WORD and number.end + 1 == later.start)


def _settle_number(tokens: list[Token], index: int) -> None:
    previous, number, following = tokens[index - 1 : index + 2]
    in_run = previous.kind is Kind.DASH and index > 1 and tokens[index - 2].kind in (*_NUMBERS, Kind.WORD)
    opener = tokens[index - 2] if in_run else _EDGE
    # A year is as likely as a count before "photographs", so only a number that is no recent year counts there.
    counted = following.text in vocabulary.COUNTED and following.kind not in (Kind.ONWARD, Kind.ERA)
    counted = counted and following.group == number.group
    counted = counted and not (following.text in vocabulary.DATED_THINGS and 1800 <= number.number <= 2100)
    located = previous.text in vocabulary.LOCATORS and previous.kind is not Kind.COPYRIGHT
    continues = opener.kind is Kind.WORD and opener.text.isdecimal() and opener.end == previous.start
    if counted or located or _is_in_code(tokens, index) or continues:
        number.kind = Kind.WORD
        if counted and opener.kind in _NUMBERS:
            opener.kind = Kind.WORD
