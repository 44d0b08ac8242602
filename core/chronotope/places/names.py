"""The form in which place names are compared, and the other ways in which one name is written."""

import re
from collections.abc import Iterator
from typing import Literal

from chronotope.text import words

Sort = Literal["any", "division", "city"]

_SPELLED_OUT = {"st": "saint", "ste": "sainte", "mt": "mount", "mts": "mountains", "mtns": "mountains", "ft": "fort"}
_SPELLED_OUT_LAST = {"co": "county", "cnty": "county", "twp": "township", "is": "island", "st": "street"}

DIVISION_WORDS = frozenset(
    """
    province provincia provincie state estado county parish borough district distrito region regione department
    departement departamento canton kanton governorate muhafazat prefecture oblast oblasti krai kray voivodeship
    wojewodztwo sheng zizhiqu ken fu do lan fylke megye ili nomos landkreis kreis territory division emirate
    judet reino island peninsula republic
    """.split()  # noqa: SIM905
)
CITY_WORDS = frozenset({"city", "town", "township", "village", "shi", "si", "machi", "cho", "stadt", "municipality"})
_LINKS = frozenset({"of", "de", "di", "del", "du", "d"})
_SURROUNDINGS = (
    "metropolitan area", "suburban area", "and vicinity", "and environs", "region", "area", "vicinity", "site",
    "national military park", "national battlefield park", "national battlefield", "battlefield",
    "valley", "watershed", "delta", "estuary", "basin", "coast",
)  # fmt: skip
LANDFORMS = ("valley", "watershed", "delta", "estuary", "basin", "coast")
"""These follow the name of a river or a land, and not that of a town."""
_PARTICLE = re.compile(r"^(la|le|de|du|mc|el) ?(?=[a-z]{3})")
PARTS = frozenset(
    """
    north south east west central northern southern eastern western northeast northwest southeast southwest
    northeastern northwestern southeastern southwestern upper lower middle greater downtown upstate coastal rural
    near ancient mainland
    """.split()  # noqa: SIM905
)


def name_key(name: str) -> str:
    """The name folded, with "St." and the like spelled out and with no leading article."""
    found = words(name.replace("&", " and ").replace("'", "").replace("’", ""))
    if len(found) > 1:
        found[-1] = _SPELLED_OUT_LAST.get(found[-1], found[-1])
        found = [_SPELLED_OUT.get(word, word) for word in found[found[0] == "the" :]]
    return " ".join(found)


def code_key(abbreviation: str) -> str:
    """`N. Y.`, `N.Y` and `NY` are one abbreviation."""
    return "".join(words(abbreviation))


def uri_key(uri: str) -> str:
    """One identifier is written with http or https, and with or without a last slash."""
    return re.sub(r"^https?://(?:www\.)?|/?(?:#this)?$", "", uri.strip())


def spellings(name: str) -> Iterator[tuple[str, Sort]]:
    """Keys that mean this same place, closest first, each with the sort of place that the wording calls for."""
    key = name_key(name)
    yield key, "any"
    head, comma, tail = name.partition(",")
    if comma:
        yield name_key(f"{tail} {head}"), "any"
    yield from without_generic(key)
    if key.startswith("co "):
        yield key.removeprefix("co "), "division"
    if particle := _PARTICLE.match(key):  # LaGrange, De Kalb
        yield particle[1] + ("" if particle[0].endswith(" ") else " ") + key[particle.end() :], "any"


def without_generic(key: str) -> Iterator[tuple[str, Sort]]:
    """`sichuan sheng` is the division `sichuan`, and `city of erie` the city `erie`."""
    found = key.split()
    generics: tuple[tuple[frozenset[str], Sort], ...] = ((DIVISION_WORDS, "division"), (CITY_WORDS, "city"))
    for generic, sort in generics:
        if len(found) > 1 and found[-1] in generic:
            yield " ".join(found[:-1]), sort
        if len(found) > 1 and found[0] in generic:
            yield " ".join(found[1 + (found[1] in _LINKS) :]), sort


def surroundings(name: str) -> Iterator[str]:
    """Keys of the place that this one is named as a part or the neighbourhood of: `Texas, East`, `Chicago Region`."""
    key = name_key(name)
    for ending in _SURROUNDINGS:
        if key.endswith(f" {ending}"):
            key = key.removesuffix(f" {ending}")
            yield key
    head, comma, tail = name.partition(",")
    if comma and PARTS.issuperset(words(tail)):
        yield name_key(head)
    elif comma:
        yield " ".join([*key.split()[len(name_key(head).split()) :], name_key(head)])
    found = key.split()
    while len(found) > 1 and found[0] in PARTS:
        del found[0]
        yield " ".join(found)
