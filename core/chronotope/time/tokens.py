"""Cutting date text into tokens, and setting aside the numbers that are not dates."""

import re
import unicodedata
from functools import lru_cache

from msgspec import Struct

from chronotope.time import calendars, vocabulary
from chronotope.time.calendars import Era
from chronotope.time.days import LATEST_YEAR
from chronotope.time.numerals import roman_value
from chronotope.time.slips import mend_digits, mend_unit
from chronotope.time.vocabulary import MEANINGS, Kind


class Token(Struct):
    kind: Kind
    text: str
    start: int
    end: int
    value: int | float | tuple[int, ...] | Era = 0
    bracketed: bool = False
    """Whether it stands in square brackets."""
    group: int = 0
    """Tokens with no bracket of any kind between them share this number."""

    @property
    def number(self) -> int:
        return int(self.value) if isinstance(self.value, int | float) else 0

    @property
    def numbers(self) -> tuple[int, ...]:
        return self.value if isinstance(self.value, tuple) else ()


_LEXEME = re.compile(
    r"""
    (?P<junk>
        (?:https?://|www\.|ark:|urn:|doi:|hdl:)\S+
      | (?<=\d\ )V\.\ ?S\.                                                          # Vikrama Saṃvat, and no 5th century
      # call number
      | (?<![\w.])(?!AD|BC|CE|AH|CA|C\d)[A-Z]{1,3}\d{1,4}(?:\.\d+)?\ ?\.[A-Z]\d+(?:\ ?[A-Z]\d+)?(?:\ \d{4})?
      # dimensions
      | (?<![\d.,/])\d[\d.,/]*(?:\ \d/\d)?\ ?(?:cm|mm|in|")?\.?\ ?[x×]\ ?\d[\d.,/]*(?:\ ?[x×]\ ?\d[\d.,/]*)?
      | \d+:\d[\d:,]*(?:\ ?[AaPp]\.?[Mm]\b)?                                        # time of day, map scale
      | [$£€\#№]\ ?\d[\d.,]* | (?<![\d.])\d[\d.]*\ ?(?:[%′]|°(?!\ ?[a-z]{3}))
      | (?:\(\d{3}\)\ ?|\d{3}[-.])\d{3}[-.]\d{4}(?!\d) | \d{5}-\d{4}(?![\d ])       # telephone, postal code
      | (?:97[89]-)?\d{1,5}-\d{2,7}-\d{3,7}-[\dX](?![\w ])                          # ISBN
      | \d{4}(?:\.\d+)?\.\d{3,}(?:\.\d+)+ | \d{4}\.\d{3}(?!\d)                      # accession number
      | \d+\ (?:[A-Z0-9][\w.]*\ ){1,3}(?:Street|St|Avenue|Ave|Road|Rd|Boulevard|Blvd|Drive|Lane)\b
    )
  | (?P<ymd>\d{4}(?P<mark>[-./])(?:\d\d?|[uxUX?]{2})(?P=mark)(?:\d\d?|[uxUX?]{2})(?!\d)(?:T[\d:.]+(?:Z|[-+][\d:]+)?)?
      | \d{4}\ ?年\ ?\d\d?\ ?月(?:\ ?\d\d?\ ?日)?
      | \d{4}[-.](?:[uxUX]{2}|(?<!99-)00)(?!\w))
  | (?P<dmy>\d\d?(?P<mark2>[-/]|\.\ ?)\d\d?(?P=mark2)\d{4}(?!\d))
  | (?P<dm>\d\d?\.\d\d?\.(?=\ ?[-–]))
  | (?P<ym>\d{4}\.\d\d?(?!\d|\ ?[BMk]))
  | (?P<block>(?:
        \d{3}(?:[uxX_]|--(?=[]?]))                                                  # 199x
      | \d\d(?:uu|xx|XX|__|\?\?|\.\.(?!\.)|[-–—]\ ?[-–—]|—|-(?=[]?]))               # 19--
      | (?:1\d|20)\d[-–](?!\ ?[\[(]?\ ?\w)                                          # 199-
      | (?<!D\ )(?<!D\.\ )(?:1[5-9]|20)\d\?(?!\ ?[ABCab]|-\d{3}\b)                  # 199?
    )(?!\w))
  | (?P<elided>(?<![\d'’])['’][2-9]00(?![\w'’]))                                  # l'800
  | (?P<dating>b2k|BP\ ?(?:2000|\(2000\))(?!\d)|BP\ ?(?:1950|\(1950\))(?!\d)|(?:14C|C-?14)(?=\ ))
  | (?P<margin>(?:±|\+/-|\+-)\ ?\d+(?:[.,]\d+)?)
  | (?P<grouped>\d{1,3}(?:(?:,\d{3})+|(?:\.\d{3})+|(?:[\ \u00a0\u202f]\d00)(?:[\ \u00a0\u202f]000)*)(?!\d))
  | (?P<decimal>\d+\.\d{1,3}(?![\d.]\d|\d)|\d{1,3},\d\d?(?=\ ?(?:[Mm]i[lo]|[MGk]a\b)))
  | (?P<digits>\d+)
  | (?P<roman>(?<![\w.])M(?:[.,\ ]{0,2}[MDCLXVI]+){1,6}J?(?!\w))
  | (?P<word>(?<=\d)(?:st|nd|rd|th)(?=[Cc]ent)|(?:[^\W\d_]|[\u0300-\u036f\ufe20-\ufe2f])+)
  | (?P<dash>[-‐‑‒–—―−]+|\.\.\.?(?=\ ?\d))
  | (?P<sign>[][{}()<>/,;:&=?~©℗+|])
    """,
    re.VERBOSE,
)
_SIGNS = {
    "/": Kind.SLASH,
    ",": Kind.COMMA,
    ";": Kind.BREAK,
    ":": Kind.BREAK,
    "|": Kind.BREAK,
    "&": Kind.AND,
    "+": Kind.AND,
    "=": Kind.EQUALS,
    "?": Kind.DOUBT,
    "~": Kind.ABOUT,
    "©": Kind.COPYRIGHT,
    "℗": Kind.COPYRIGHT,
}
_DIGITS = re.compile(r"\d+")
_DATE_PARTS = re.compile(r"\d+|[uxUX?]{2}")
_ROMAN_ORDINAL = re.compile(r"([IVX]+)e|(?!vie|ive|vio)([ivx]+)(?:e|eme|er|o|th)|(vi|iv)eme")
_LONGEST_NUMBER = 11


@lru_cache(maxsize=4096)
def _fold(word: str) -> str:
    letters = unicodedata.normalize("NFKD", word.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def scan(text: str, *, day_first: bool) -> list[Token]:
    """The tokens of a text, with every word of the vocabulary looked up."""
    tokens = []
    # An imprint's bracket often opens in an earlier subfield: "$a[Mainz :$bFust,$cnot after 1461]".
    bracketed, group = "]" in text.partition("[")[0], 0
    for found in _LEXEME.finditer(mend_digits(text)):
        if found[0] in "[]{}()<>":
            bracketed = found[0] == "[" or (bracketed and found[0] not in "]}")
            group += 1
            continue
        token = Token(Kind.WORD, found[0], found.start(), found.end(), bracketed=bracketed, group=group)
        _classify(token, found.lastgroup or "", day_first)
        tokens.append(token)
    return _look_up(tokens)


def _classify(token: Token, shape: str, day_first: bool) -> None:
    text = token.text
    if shape == "word":
        token.text = text if text[0] in "IVXMivxm" else _fold(text)  # a Roman numeral is told by its case
    elif shape == "digits":
        _whole_number(token)
    elif shape == "dating":
        token.text = "b2k" if "2" in text else "bp" if "BP" in text else "cal"
    elif shape == "dash":
        token.kind = Kind.DASH
    elif shape == "sign":
        token.kind = _SIGNS[text]
    elif shape in ("ymd", "ym", "dmy", "dm"):
        _numeric_date(token, shape, day_first)
    elif shape == "block":
        digits = "".join(_DIGITS.findall(text))
        size = 10 ** (4 - len(digits))
        token.kind, token.value = Kind.BLOCK, (int(digits) * size, size)
    elif shape == "elided":
        token.text, token.kind, token.value = text[1:], Kind.BLOCK, (1000 + int(text[1:]), 100)
    elif shape == "margin":
        token.kind, token.value = Kind.MARGIN, float(".".join(_DIGITS.findall(text))[:_LONGEST_NUMBER])
    elif shape in ("grouped", "decimal") and len(text) <= _LONGEST_NUMBER + 3:
        pieces = _DIGITS.findall(text)
        token.kind, token.value = Kind.LARGE, int("".join(pieces)) if shape == "grouped" else float(".".join(pieces))
    elif shape == "roman":
        letters = re.sub(r"[., ]", "", text)
        year = roman_value(letters)
        # Short runs are more often initials or degrees: M.D., M.C.
        if (len(letters) > 3 or (len(letters) == 3 and letters == text != "MIX")) and 1000 <= year <= LATEST_YEAR:
            token.kind, token.value = Kind.YEAR, year
        else:
            token.text = _fold(letters)


def _whole_number(token: Token) -> None:
    digits = token.text
    if len(digits) > _LONGEST_NUMBER:
        return
    token.value = int(digits)
    token.kind = Kind.SMALL if len(digits) <= 2 else Kind.YEAR if len(digits) <= 4 else Kind.LARGE
    if len(digits) == 8:
        year, month, day = int(digits[:4]), int(digits[4:6]), int(digits[6:])
        if 1000 <= year <= LATEST_YEAR and 1 <= month <= 12 and day <= 31:
            token.kind, token.value = Kind.NUMERIC_DATE, (year, month, day)


def _numeric_date(token: Token, shape: str, day_first: bool) -> None:
    """Give the token a year, month and day, with 0 for what is not known."""
    numbers = [int(part) if part.isdecimal() else 0 for part in _DATE_PARTS.findall(token.text)]
    one, two, three = [*numbers, 0][:3]
    if shape in ("ymd", "ym"):
        year, month, day = one, two, three
    else:
        year, month, day = (three, two, one) if day_first else (three, one, two)
    if month > 12 and day:
        month, day = day, month
    if month <= 12 and day <= 31 and (year or shape == "dm"):
        token.kind, token.value = Kind.NUMERIC_DATE, (year, month, day)


def _look_up(lexemes: list[Token]) -> list[Token]:
    """Join words into the vocabulary's phrases, and endings to their numbers."""
    tokens: list[Token] = []
    index = 0
    while index < len(lexemes):
        token = lexemes[index]
        index += 1
        if token.kind is Kind.WORD:
            if tokens and _take_ending(tokens, token):
                continue
            index = _take_phrase(lexemes, index - 1)
            _give_meaning(token, tokens[-1] if tokens else None)
        tokens.append(token)
    return tokens


def _take_ending(tokens: list[Token], word: Token) -> bool:
    """19th, 19ème, 1990s, 1990's, 1960er, 1600-talet."""
    hyphenated = len(tokens) > 1 and tokens[-1].kind is Kind.DASH and len(word.text) > 3
    number = tokens[-2] if hyphenated else tokens[-1]
    distance = word.start - number.end
    if number.kind not in (Kind.SMALL, Kind.YEAR) or distance > 1:
        return False
    value = number.number
    if word.text in vocabulary.DECADE_ENDINGS and value % 10 == 0 and value >= 20 and (distance == 0 or value > 20):
        # "The 1800s" is a century, but people who write "the 1900s" or "the 2000s" mostly mean ten years.
        century = value % 100 == 0 and (value < 1900 or len(word.text) > 3)
        number.kind, number.value = Kind.BLOCK, (value, 100 if century else 10)
    elif number.kind is Kind.SMALL and word.text in vocabulary.ORDINAL_ENDINGS and not hyphenated:
        if distance and word.text not in ("th", "eme", "er"):
            return False
        number.kind = Kind.ORDINAL
    else:
        return False
    number.end = word.end
    if hyphenated:
        tokens.pop()
    return True


def _take_phrase(lexemes: list[Token], first: int) -> int:
    """Grow the word at `first` into the longest known phrase, and return where the next token starts."""
    token = lexemes[first]
    phrase, following = _fold(token.text), first + 1
    for index in range(first + 1, len(lexemes)):
        lexeme = lexemes[index]
        if phrase not in vocabulary.PHRASE_OPENINGS:
            break
        if lexeme.kind in (Kind.DASH, Kind.SLASH):
            continue
        phrase = f"{phrase} {_fold(lexeme.text)}"
        if phrase in MEANINGS or phrase in vocabulary.DECADE_NAMES:
            token.text, token.end, following = phrase, lexeme.end, index + 1
    return following


def _give_meaning(token: Token, previous: Token | None) -> None:
    word = _fold(token.text)
    after = previous.kind if previous else None
    numeral = roman_value(token.text)
    if after is Kind.ORDINAL and word not in MEANINGS:
        word = mend_unit(word)
    if after in (Kind.ORDINAL, Kind.SMALL) and word in vocabulary.FRACTION_ORDINALS:
        token.kind, token.value = Kind.FRACTION, vocabulary.FRACTION_ORDINALS[word]
    elif after is Kind.ORDINAL and word in vocabulary.TENTHS:
        token.kind, token.value = Kind.FRACTION, 10
    elif after is Kind.DECADE and word in vocabulary.DECADE_NAMES:
        token.kind, token.value = Kind.SMALL, vocabulary.DECADE_NAMES[word]
    elif after is Kind.YEAR and word in ("m", "م") and previous and previous.number > calendars.LAST_HIJRI_YEAR:
        token.kind, token.value = Kind.ERA, calendars.COMMON  # Mīlādī
    elif (found := _ROMAN_ORDINAL.fullmatch(token.text)) and word != token.text:
        token.kind, token.value = Kind.ROMAN_ORDINAL, roman_value(found[found.lastindex or 0])
    elif word in MEANINGS:
        token.kind, token.value = MEANINGS[word]
    elif 0 < numeral <= 31:
        token.kind, token.value = Kind.ROMAN, numeral
    elif len(word) > 4 and 1400 <= numeral <= LATEST_YEAR:
        token.kind, token.value = Kind.YEAR, numeral
    elif found := _ROMAN_ORDINAL.fullmatch(word):
        token.kind, token.value = Kind.ROMAN_ORDINAL, roman_value(found[found.lastindex or 0])
    token.text = word
