"""Coordinates as catalogs write them: MARC 034's codes, and points and boxes in free text."""

import re
from typing import Literal, NamedTuple

from chronotope.places.place import Box

Axis = Literal["longitude", "latitude"]
_LIMITS = {"longitude": 180, "latitude": 90}
_LETTERS = {"longitude": "EW", "latitude": "NS"}

_CODED = re.compile(r"([NSEW+-]?)([0-9]{1,12})(\.[0-9]*)?([NSEW]?)")
_MARKS = "°º⁰˚'′ʹ’\"″ʺ”"
_DECIMAL = r"[0-9]{1,3}(?:\.[0-9]+)?"
_SEXAGESIMAL = rf"{_DECIMAL}(?:\s?[°º⁰˚](?:\s?{_DECIMAL}\s?['′ʹ’](?:\s?{_DECIMAL}\s?(?:[\"″ʺ”]|['′ʹ’]{{2}})?)?)?)?"
_SPACED = r"[0-9]{1,3}(?:[ :][0-9]{2}){1,2}(?:\.[0-9]+)?"
_VALUE = rf"(?:{_SPACED}|{_SEXAGESIMAL})"
_BETWEEN = r"\s?(?:[,;/]|--?|–|—|to)?\s?"
_START, _END = r"(?<![\w.])", r"(?!\w|\.[0-9])"


def _run(one: str) -> re.Pattern[str]:
    return re.compile(rf"{_START}{one}{_BETWEEN}{one}(?:{_BETWEEN}{one}{_BETWEEN}{one})?{_END}")


_LETTERED = (_run(rf"(-?{_VALUE}\s?[NSEW]\.?)"), _run(rf"([NSEW]\s?(?:[0-9]{{7}}|-?{_VALUE}))"))
_SIGNED = rf"[+-]?{_DECIMAL}°?"
_PLAIN = re.compile(rf"(?<![\w.+/:-])({_SIGNED})(?:\s?[,;/]\s?|\s)({_SIGNED})(?![\w/-]|\.[0-9])")
_PLAIN_BOX = re.compile(rf"[\[(]?({_SIGNED})[,\s]+({_SIGNED})[,\s]+({_SIGNED})[,\s]+({_SIGNED})[\])]?")
_LABELLED = re.compile(
    rf"\b(north|south|east|west|lat|lon|lng)(?:limit|itude|g|gitude)?\.?\s?[=:]?\s?({_SIGNED}(?:\s?[NSEW]\b)?)(?![0-9])",
    re.IGNORECASE,
)
_DCMI_REST = re.compile(r"\b(?:units|projection|zunits|uplimit|downlimit|elevation)\s?=[^;]*|\bname\s?=", re.IGNORECASE)
_COMMA_DECIMALS = re.compile(r"(?<![\d.,])([+-]?\d{1,3}),(\d{2,}\s?[NS]?[;\s]+[+-]?\d{1,3}),(\d{2,})(?![\d.,])")


class Found(NamedTuple):
    box: Box
    """A point is a box with no size."""
    rest: str
    """The text without the coordinates."""


def _degrees(parts: list[float]) -> float | None:
    if not parts or len(parts) > 3 or any(part > 60 for part in parts[1:]):
        return None
    return sum(part / 60**index for index, part in enumerate(parts))


def read_marc_degrees(text: str, axis: Axis, near: float | None = None) -> float | None:
    """`hdddmmss`, `hddd.dddddd`, `hdddmm.mmmm`, `hdddmmss.sss` or signed decimals. Length tells them apart.

    A value that lacks a digit has several readings, and `near`, the box's other edge, chooses among them.
    """
    text = text.strip().upper().rstrip(".")
    if any(mark in text for mark in _MARKS):
        return _within(_lettered(text), axis)
    # The letter O and a small L are typed for 0 and 1.
    coded = _CODED.fullmatch("".join(text.split()).replace("O", "0").replace("L", "1").replace(",", "."))
    if coded is None:
        return None
    letter, digits, fraction = coded[1] or coded[4], coded[2], float("0" + (coded[3] or ""))
    if letter.isalpha() and letter not in _LETTERS[axis]:
        return None
    sign = -1 if letter in ("W", "S", "-") else 1
    # Degrees should have three digits, but often have two. Zeros are also dropped from the end, or added to it.
    forms = [digits[:7] if not digits[7:].strip("0") else digits]
    if len(digits) == 6 and not coded[3]:
        forms += [digits + "0", digits[:3] + "0" + digits[3:]]
    values = [_within(_coded_degrees(form, fraction), axis) for form in forms]
    readings = [sign * value for value in values if value is not None]
    return min(readings, key=lambda value: 0 if near is None else abs(value - near), default=None)


def _coded_degrees(digits: str, fraction: float) -> float | None:
    cut = len(digits) - 2 * {1: 0, 2: 0, 3: 0, 4: 1, 5: 1}.get(len(digits), 2)
    parts = [float(digits[:cut]), *(float(digits[start : start + 2]) for start in range(cut, len(digits), 2))]
    parts[-1] += fraction
    return _degrees(parts)


def _within(value: float | None, axis: Axis) -> float | None:
    return value if value is not None and abs(value) <= _LIMITS[axis] else None


def _lettered(text: str) -> float | None:
    if coded := re.fullmatch(r"([NSEW])\s?([0-9]{7})", text):
        return read_marc_degrees(text, "latitude" if coded[1] in "NS" else "longitude")
    value = _degrees([float(number) for number in re.findall(_DECIMAL, text)])
    return None if value is None else -value if re.search("[SW-]", text.upper()) else value


def find_coordinates(text: str) -> Found | None:
    """The first point or box in a text. Without compass letters or labels, latitude comes first."""
    text = _COMMA_DECIMALS.sub(r"\1.\2.\3", " ".join(text.replace("−", "-").split()))
    return _labelled(text) or _with_letters(text) or _plain(text)


def _box(lons: list[float | None], lats: list[float | None]) -> Box | None:
    xs = [lon for lon in lons if _within(lon, "longitude") is not None and lon is not None]
    ys = [lat for lat in lats if _within(lat, "latitude") is not None and lat is not None]
    if not len(xs) == len(ys) == len(lons) == len(lats) or len(xs) not in (1, 2):
        return None
    west, east = xs[0], xs[-1]
    if west > east and (west * east > 0 or west - east < 90):
        west, east = east, west
    return Box(west, min(ys), east, max(ys))


def _labelled(text: str) -> Found | None:
    """DCMI's Point and Box, and `Latitude: 42.1, Longitude: -80.1`."""
    values = {label.lower(): _lettered(value) for label, value in _LABELLED.findall(text)}
    if values.keys() & {"north", "east"} and "=" not in text and ":" not in text:
        return None
    lons = [values[label] for label in ("west", "east", "lon", "lng") if label in values]
    box = _box(lons, [values[label] for label in ("south", "north", "lat") if label in values])
    return Found(box, _DCMI_REST.sub("", _LABELLED.sub("", text))) if box else None


def _with_letters(text: str) -> Found | None:
    for pattern in _LETTERED:
        if found := pattern.search(text):
            values = [value for value in found.groups() if value]
            lons = [_lettered(value.rstrip(".")) for value in values if re.search("[EW]", value)]
            if box := _box(lons, [_lettered(value.rstrip(".")) for value in values if re.search("[NS]", value)]):
                return Found(box, f"{text[: found.start()]};{text[found.end() :]}")
    return None


def _plain(text: str) -> Found | None:
    if found := _PLAIN_BOX.fullmatch(text):
        west, south, east, north = (float(value.rstrip("°")) for value in found.groups())
        box = _box([west, east], [south, north]) if re.search("[.-]", text) else None
        return Found(box, "") if box else None
    for found in _PLAIN.finditer(text):
        # Two whole numbers are as likely a volume and a page, unless one has a sign or a degree mark.
        if all("." in value for value in found.groups()) or re.search("[°+-]", found[0]):
            first, second = (float(value.rstrip("°")) for value in found.groups())
            if box := _box([second], [first]) or _box([first], [second]):
                measured = re.match(r"\s?(?:cm|mm|in|ft|m|km|x)\b", text[found.end() :])
                return None if measured else Found(box, f"{text[: found.start()]};{text[found.end() :]}")
    return None
