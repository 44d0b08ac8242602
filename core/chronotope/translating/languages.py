"""Clauses in CQL, in YAZ's prefix query format, and in the languages of Solr and Elasticsearch."""

import re
from typing import Any

import msgspec

from chronotope.engines.shapes import halves
from chronotope.time.days import iso_year
from chronotope.translating.clauses import Area, Clause, Every, Some, Text, Years, every, some
from chronotope.translating.indexes import Language

_TIER_SCORE = 1000
"""Above any score that keywords add."""


def write(clause: Clause, language: Language) -> str:
    if language == "elasticsearch":
        return msgspec.json.encode({"query": _elasticsearch(clause)}).decode()
    if language == "solr":
        return _solr(clause)
    return (_cql if language == "cql" else _pqf)(_unranked(clause))


def _unranked(clause: Clause) -> Clause:
    """With no tiers to keep apart, what two of them ask need be said only once."""
    if isinstance(clause, Every):
        return every(*map(_unranked, clause.parts)) or clause
    return some(map(_unranked, clause.parts)) or clause if isinstance(clause, Some) else clause


def _quoted(text: str, special: str = "") -> str:
    return '"' + re.sub(f'[\\\\"{special}]', r"\\\g<0>", text) + '"'


def _cql(clause: Clause, *, inside: bool = False) -> str:
    match clause:
        case Text(index, text):
            return f"{index}={_quoted(text, '*?^')}"
        case Years(index, "range", first, last):
            return f'{index}="{first} {last}"'
        case Years(index):
            first_year, last_year = _written_years(clause)
            written = f"{index}>={first_year} and {index}<={last_year}"
        case Area(index, box):
            return f'{index}="{box.west},{box.south},{box.east},{box.north}"'
        case Every(parts) | Some(parts):
            written = (" and " if isinstance(clause, Every) else " or ").join(_cql(each, inside=True) for each in parts)
    return f"({written})" if inside else written


def _pqf(clause: Clause) -> str:
    match clause:
        case Text(index, text):
            # The structure is phrase or word.
            return f"{_attributes(index, '4=1' if re.search(r'[- ]', text) else '4=2')} {_quoted(text)}"
        case Years(index):
            first, last = _written_years(clause)
            return f'@and {_attributes(index, "2=4", "4=4")} "{first}" {_attributes(index, "2=2", "4=4")} "{last}"'
        case Area():
            raise ValueError("a prefix query cannot hold a box")
        case Every(parts) | Some(parts):
            if len(parts) == 1:
                return _pqf(parts[0])
            # Halving keeps the nesting shallow, which servers limit.
            sides = parts[: len(parts) // 2], parts[len(parts) // 2 :]
            left, right = (_pqf(type(clause)(side)) for side in sides)
            return f"{'@and' if isinstance(clause, Every) else '@or'} {left} {right}"


def _attributes(index: str, *usual: str) -> str:
    """An index's own attributes win over the usual ones of the same type."""
    own = index.split()
    types = {each.partition("=")[0] for each in own}
    return " ".join(f"@attr {each}" for each in (*own, *(e for e in usual if e.partition("=")[0] not in types)))


def _written_years(years: Years) -> tuple[str, str]:
    """With four digits, since many catalogs compare years as text."""
    return iso_year(years.first), iso_year(years.last)


def _solr(clause: Clause, *, inside: bool = False) -> str:
    match clause:
        case Text(index, text):
            # Solr expands ${name} in a parameter before it parses the query.
            return f"{index}:{_quoted(text, '{')}"
        case Years(index, "year", first, last):
            return f"{index}:[{first} TO {last}]"
        case Years(index, "date", first, last):
            return f"{index}:[{iso_year(first)}-01-01T00:00:00Z TO {iso_year(last)}-12-31T23:59:59.999Z]"
        case Years(index, _, first, last):
            return f"{index}:[{iso_year(first)} TO {iso_year(last)}]"
        case Area(index, box):
            return f'{index}:"Intersects(ENVELOPE({box.west}, {box.east}, {box.north}, {box.south}))"'
        case Some(parts, True):
            written = " OR ".join(f"({_solr(each)})^={score}" for each, score in _scored(parts))
        case Every(parts) | Some(parts):
            written = (" AND " if isinstance(clause, Every) else " OR ").join(_solr(e, inside=True) for e in parts)
    return f"({written})" if inside else written


def _scored(parts: tuple[Clause, ...]) -> list[tuple[Clause, int]]:
    return [(each, _TIER_SCORE << (len(parts) - number)) for number, each in enumerate(parts, 1)]


def _elasticsearch(clause: Clause) -> dict[str, Any]:
    match clause:
        case Text(index, text):
            return {"match_phrase": {index: text}}
        case Years(index, "year", first, last):
            return {"range": {index: {"gte": first, "lte": last}}}
        case Years(index, "text", first, last):
            return {"range": {index: {"gte": iso_year(first), "lte": iso_year(last)}}}
        case Years(index, _, first, last):
            ends = {"gte": f"{iso_year(first)}-01-01", "lte": f"{iso_year(last)}-12-31||/d"}
            return {"range": {index: {**ends, "format": "uuuu-MM-dd"}}}
        case Area(index, box):
            corners = ([[half.west, half.north], [half.east, half.south]] for half in halves(box))
            shapes = [{"geo_shape": {index: {"shape": {"type": "envelope", "coordinates": each}}}} for each in corners]
            return {"bool": {"should": shapes}}
        case Some(parts, True):
            tiers = [{"constant_score": {"filter": _elasticsearch(e), "boost": score}} for e, score in _scored(parts)]
            return {"bool": {"should": tiers}}
        case Every(parts) | Some(parts):
            return {"bool": {"must" if isinstance(clause, Every) else "should": [*map(_elasticsearch, parts)]}}
