"""Roman numerals, including the additive forms of early printers (MCCCCLXXXX, MDCXIJ)."""

import re

_VALUES = {"M": 1000, "D": 500, "C": 100, "L": 50, "X": 10, "V": 5, "I": 1, "J": 1}
_NUMERAL = re.compile(r"M{0,3}(?:CM|CD|D?C{0,4})(?:XC|XL|L?X{0,4})(?:IX|IV|V?I{0,4}(?:(?<=I)J)?)")


def roman_value(text: str) -> int:
    """The value of a numeral written all in one case, or 0 for any other text."""
    letters = text.upper()
    if not (text.isupper() or text.islower()) or not _NUMERAL.fullmatch(letters):
        return 0
    values = [_VALUES[letter] for letter in letters]
    return sum(-value if value < after else value for value, after in zip(values, [*values[1:], 0], strict=True))
