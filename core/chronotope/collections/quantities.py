"""Finding the quantities in a statement of extent, such as "22 cubic ft. (24 boxes)"."""

import re
import unicodedata
from collections.abc import Iterator
from typing import Literal

from msgspec import Struct

Unit = Literal["feet", "metres", "inches", "centimetres", "cubic feet", "cubic metres", "boxes", "reels", "items"]

MAX_STATEMENT = 2000
"""Characters of one statement that are read."""


class Quantity(Struct, frozen=True):
    amount: float
    unit: Unit
    detail: bool = False
    """It stands in brackets or after "including", so it restates or breaks down what came before."""
    added: bool = False
    """It follows "and" or "plus"."""
    total: bool = False


_LINEAR = r"(?:linear|lineal|lin\.?|ln\.?|l\.|running|shelf|laufende[nr]?|lfd\.?|strekkende)"
_FEET = r"(?:feet|foot|ft)"
_METRES = r"(?:met(?:er|re|ro)s?|metri|metrow|metru|metry|metern|m|מטרים|מטר)"
_INCHES = r"(?:inch(?:es)?|in\.)"
_CENTIMETRES = r"(?:centimet(?:er|re)s?|zentimeter|cm)"
_CUBIC = r"(?:cubic|cu\.?|c\.)"

# Each of these follows its number directly. The first that fits decides.
_MEASURES: tuple[tuple[Unit, str], ...] = (
    ("cubic feet", rf"{_CUBIC} ?{_FEET}|c\.? ?f|ft3|pieds? cubes?"),
    ("cubic metres", rf"{_CUBIC} ?{_METRES}|m3|metres? cubes?"),
    ("feet", rf"{_LINEAR} ?{_FEET}|l\.? ?f|lft|{_FEET}\.? linear|pieds? lineaires?"),
    ("metres", rf"{_LINEAR} ?{_METRES}|{_METRES}\.? line\w+|m\.? ?l|lfd?m|lm|m1|bm|(?:regal|hyll|hylle)meter"),
    ("inches", rf"{_LINEAR} ?(?:{_INCHES}|in)"),
    ("centimetres", rf"{_LINEAR} ?{_CENTIMETRES}|{_CENTIMETRES} line\w+"),
)
# These measure a shelf in "30 cm of textual records", and one object in "1 map ; 30 cm".
_LENGTHS: tuple[tuple[Unit, str], ...] = (
    ("feet", _FEET),
    ("metres", _METRES),
    ("inches", _INCHES),
    ("centimetres", _CENTIMETRES),
)
_MEASURE_PATTERNS, _LENGTH_PATTERNS = (
    [(unit, re.compile(rf"(?:total )?(?:{pattern})(?!\w)")) for unit, pattern in table]
    for table in (_MEASURES, _LENGTHS)
)
_BOXES = re.compile(
    r"\b(?:(?:archi\w+|half|flat)?box(?:es|en|s)?|bxs?|containers?|cartons?|hollingers?|crates?"
    r"|(?:document|manuscript|archives?|archival|transfer) cases?"
    r"|boites?|caisses?|(?:archiv)?kartons?|schachteln?|kasten"
    r"|(?:archief)?do(?:os|zen)|cajas?|caixas?|scatol[ae]|bust[ae])\b"
)
_REELS = re.compile(r"\b(?:reels?|bobines?|microfilms?|mikrofilme?)\b")
_NOT_MICROFILM = re.compile(r"\b(?:sound|audio\w*|tapes?|films?|video\w*|wire|motion|magnetiques?|\d+ ?mm|to reel)\b")
_BYTES = re.compile(r"(?:(?:kilo|mega|giga|tera)?(?:byte|octet)s?|[kmgt]i?[bo])\b")
_NOT_ON_A_SHELF = re.compile(
    rf"\b(?:{_BYTES.pattern}|web ?sites?|e-?mails?|fichiers?|dateien"
    r"|(?:digital|computer|electronic|digitized)(?! (?:prints?|audio ?tapes?|dis[ck]s?|media))"
    r"|(?:audio|video|image|text|pdf|tiff?|jpe?g) files?)\b"
)
_NO_COUNT = re.compile(r"(?:mm|ips|rpm|min|minutes?|hours?|hrs?|seconds?|st|nd|rd|th|vo|to|s|x|percent)\b")
_FILM = re.compile(r"\b(?:films?|tapes?|footage)\b")

_SMALL = "one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen"
_TENS = ("twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety")
_NUMBER_WORDS = {
    **{word: n for n, word in enumerate([*_SMALL.split(), "eighteen", "nineteen"], 1)},
    **{word: n * 10 for n, word in enumerate(_TENS, 2)},
    **{"un": 1, "une": 1, "deux": 2, "trois": 3, "quatre": 4, "cinq": 5, "hundred": 100, "thousand": 1000},
}
_ANY_WORD = "|".join(_NUMBER_WORDS)
_SPELT = re.compile(rf"\b(?:{_ANY_WORD})\b(?:(?:[ -]|(?<=hundred) and )(?:{_ANY_WORD})\b)*")
_DIGITS = r"\d{1,3}(?: \d{3})+(?![\d/])(?:[.,]\d+)?|\d+(?:[.,]\d+)*|[.,]\d+"
_NUMBER = re.compile(rf"(?<![\w/])(?:(?:(\d+)[ -])?(\d{{1,2}})/(\d{{1,2}})(?!\d)|((?<!\w[.,])(?:{_DIGITS})))")
_SIDE = r"\d[\d.,/ ]{0,12}(?:(?:cm|mm|m|in|inch|inches|ft|feet)\b\.? ?|[\"'] ?)?"
_DIMENSIONS = re.compile(rf"(?<![\d.,]){_SIDE}(?:[x×] ?{_SIDE})+|\b\d+(?:-inch|\")|(?<=\d )\d+ ?mm\b")
_LABEL_FIRST = re.compile(rf"([^\W\d][^\d:;,()]{{1,60}}): ?({_DIGITS})'?(?= ?(?:$|[;(]|[.,](?!\d)|[^\W\d][^\d:;,(]*:))")
_LABEL_FILLER = re.compile(r"\b(?:total|approximate|number|no|of|extent|size|in)\b\.? ?")
_PHRASE_END = re.compile(r"[,;:()\[\]+]| (?:in|of|on|and|plus|with|including|et|en|de|dans|soit|und) ")
_DETAIL = re.compile(r"\b(?:includ\w+|incl|containing|consisting|comprising|of which|dont|davon|waarvan)\b|: ")
_ADDED = re.compile(r"(?:\b(?:and|plus|et|und|additions?(?: of)?)|[+&]) ?$")
_FRACTION = re.compile("[¼-¾⅐-⅞]")


def read_quantities(statement: str) -> list[Quantity]:
    """The amounts of physical material that a statement names, in its order."""
    return list(_quantities(_prepared(statement)))


def _prepared(statement: str) -> str:
    """The statement in lower case and digits, with each number before its unit and no dimensions."""
    text = unicodedata.normalize("NFKD", _FRACTION.sub(r" \g<0>", statement[:MAX_STATEMENT]).casefold())
    text = "".join(char for char in text if not unicodedata.combining(char))
    text = " ".join(text.replace("⁄", "/").replace("_", " ").replace("(s)", "s").replace("(es)", "es").split())
    text = re.sub(r"\b(ca|c|approx|env)\.(?=\d)", r"\1 ", text)
    text = re.sub(r"\b(?:less than|under) (?=\w)", "", text)
    text = _SPELT.sub(_spelt_number, text)
    text = re.sub(r"(?<=\d) and (?:a|1)[ -]half\b", " 1/2", text)
    text = re.sub(r"(?<![\d] )\b(?:a )?half (?:of )?an? |^(?:a )?half[ -]", "1/2 ", text)
    text = re.sub(r"^an? (?=\w)", "1 ", text)
    text = _DIMENSIONS.sub(" ", text)
    return _LABEL_FIRST.sub(_number_first, " ".join(text.split()))


def _spelt_number(found: re.Match[str]) -> str:
    thousands = rest = 0
    for number in (_NUMBER_WORDS[word] for word in re.findall(r"\w+", found[0]) if word != "and"):
        if number == 1000:
            thousands, rest = (rest or 1) * 1000, 0
        else:
            rest = (rest or 1) * 100 if number == 100 else rest + number
    return str(thousands + rest)


def _number_first(found: re.Match[str]) -> str:
    return f"{'total ' if 'total' in found[1] else ''}{found[2]} {_LABEL_FILLER.sub('', found[1])},"


def _quantities(text: str) -> Iterator[Quantity]:
    numbers = list(_NUMBER.finditer(text))
    # "2 gigabytes in 1 spreadsheet" counts nothing that takes room.
    digital = bool(numbers) and _BYTES.match(text[numbers[0].end() :].lstrip()) is not None
    depth, itemising, position, seen = 0, False, 0, False
    film = _FILM.search(text) is not None
    for number, following in zip(numbers, [*numbers[1:], None], strict=False):
        before = text[position : number.start()]
        position = number.end()
        depth = max(0, depth + sum(map(before.count, "([")) - sum(map(before.count, ")]")))
        if re.search(r"\bplus\b", before):
            itemising = False
        elif seen and not depth and _DETAIL.search(before):
            itemising = True
        after = text[number.end() : following.start() if following else None].lstrip(" -")
        unit = _unit(after, leads=not seen, film=film)
        if unit is None or (digital and unit == "items") or (amount := _amount(number, after)) is None:
            continue
        phrase = _PHRASE_END.split(after, maxsplit=1)[0]
        if unit == "boxes" and phrase.startswith("half"):
            amount /= 2
        total = re.search(r"\btotal(?:ing|ling| of)?:? $", before) or re.search(r"\b(?:total|in all)\W*$", phrase)
        yield Quantity(amount, unit, seen and (depth > 0 or itemising), bool(_ADDED.search(before)), bool(total))
        seen = True


def _unit(after: str, *, leads: bool, film: bool) -> Unit | None:
    """The unit named by the words after a number. `leads` says that no quantity came before it."""
    for unit, pattern in _MEASURE_PATTERNS:
        if pattern.match(after):
            return unit
    for unit, pattern in _LENGTH_PATTERNS:
        if pattern.match(after):
            of_one_object = not leads and unit in ("inches", "centimetres")
            return None if of_one_object or (film and (not leads or _FILM.search(after[:20]))) else unit
    phrase = _PHRASE_END.split(after, maxsplit=1)[0]
    if not phrase[:1].isalpha() or _NO_COUNT.match(phrase) or phrase.startswith(("in ", "and ", "or ")):
        return None
    if _BOXES.search(phrase):
        return "boxes"
    clause = re.split(r"[,;]| and ", after, maxsplit=1)[0]
    if "microfilm" in clause and (_REELS.search(phrase) or "roll" in phrase):
        return "reels"
    if _REELS.search(phrase) and not _NOT_MICROFILM.search(clause):
        return "reels"
    return None if _NOT_ON_A_SHELF.search(phrase) else "items"


def _amount(number: re.Match[str], after: str) -> float | None:
    whole, numerator, denominator, digits = number.groups()
    if digits is None:
        return float(whole or 0) + int(numerator) / int(denominator) if int(denominator) else None
    digits = digits.replace(" ", "")
    # Where the unit is not English, a comma is the decimal mark even before three digits.
    continental = re.match(r"m\.? ?l\b|lfd?\.? ?m|laufende|strekkende|metr\w+ line", after) is not None
    grouping = "." if continental else ","
    if re.fullmatch(rf"[1-9]\d{{0,2}}(?:[{grouping}]\d{{3}})+", digits):
        digits = digits.replace(grouping, "")
    elif len(marks := re.findall("[.,]", digits)) > 1:
        digits = digits.replace(marks[0], "")
    try:
        return float(digits.replace(",", "."))
    except ValueError:
        return None
