"""The indexes whose terms are dates."""

import re
from datetime import UTC, datetime

from chronotope.search.filters import dated
from chronotope.search.parameters import Role
from chronotope.search.query import Not, Query, Range, all_of, any_of, term
from chronotope.time.dates import read_bound, split_label
from chronotope.time.days import FIRST_DAY, LAST_DAY, day_number
from chronotope.time.span import Interval
from chronotope_gateway.sru.diagnostics import Code, Diagnostic
from chronotope_gateway.sru.matching import Condition, Matching, Places

_NUMERIC = r"[+-]?\d{1,12}(?:-\d\d){0,2}"
_TWO_ENDS = re.compile(rf"({_NUMERIC})(?:\s+|/(?=-))({_NUMERIC})|(-\d{{1,12}})/(\d{{1,12}})", re.ASCII)
_SECOND = 1_000_000
_DAY = 86_400 * _SECOND
_EPOCH = day_number(1970)


class Dates(Matching, frozen=True):
    """A term stands for all the days that it names, so `> 1900` starts on 1 January 1901."""

    role: Role

    relations = ("=", "==", "<>", "<", "<=", ">", ">=", "within", "encloses", "overlaps", "adj", "all", "any")
    modifiers = ("isodate", "number")

    def match(self, condition: Condition) -> Query:
        if condition.relation in ("all", "any"):
            return (all_of if condition.relation == "all" else any_of)(*map(self.match, condition.each_value()))
        first, last = _days(condition.text())
        match condition.relation:
            case "within":
                return dated(self.role, "within", first, last)
            case "encloses":
                return dated(self.role, "contains", first, last)
            case "==":
                roles: tuple[Role, ...] = ("about", "created") if self.role == "any" else (self.role,)
                exact = (all_of(dated(r, "within", first, last), dated(r, "contains", first, last)) for r in roles)
                return any_of(*exact)
            case "<>":
                has_date = term("has", "date" if self.role == "any" else self.role)
                return all_of(has_date, Not(dated(self.role, "overlaps", first, last)))
        return dated(self.role, "overlaps", *_compared(condition.relation, first, last, FIRST_DAY, LAST_DAY))


class Coverage(Dates, frozen=True):
    """Dublin Core has one element for both time and place."""

    def match(self, condition: Condition) -> Query:
        if condition.relation in Places.relations and not _is_date(condition.text()):
            return Places().match(condition)
        return Dates.match(self, condition)


class Stamps(Matching, frozen=True):
    """When an item last changed in the store: a date, or a time in ISO 8601."""

    relations = ("=", "<", "<=", ">", ">=", "within")
    modifiers = ("isodate",)

    def match(self, condition: Condition) -> Query:
        text = condition.text()
        ends = text.split() if condition.relation == "within" and len(text.split()) == 2 else [text]
        first, last = _stamps(ends[0])[0], _stamps(ends[-1])[1]
        return Range("stamp", *_compared(condition.relation, first, last, 0, 2**62))


def _compared(relation: str, first: int, last: int, least: int, most: int) -> Interval:
    """What stands in this relation to an interval."""
    sides = {"<": (least, first - 1), "<=": (least, last), ">": (last + 1, most), ">=": (first, most)}
    return sides.get(relation, (first, last))


def _is_date(text: str) -> bool:
    name, spans = split_label(text)
    return bool(_TWO_ENDS.fullmatch(text) or re.fullmatch(_NUMERIC, text) or (spans and not name))


def _days(text: str) -> Interval:
    """A date or a range in any wording; or two ends with a space between them, as CQL writes a range."""
    pair = _TWO_ENDS.fullmatch(text)
    start, stop = filter(None, pair.groups()) if pair else (text, text)
    try:
        first, last = read_bound(start, end=False), read_bound(stop, end=True)
    except ValueError as error:
        raise Diagnostic(Code.TERM_FORMAT, text, str(error)) from None
    if not (first or last):
        raise Diagnostic(Code.TERM_FORMAT, text, "it is not a date")
    if first and last and first.earliest > last.latest:
        raise Diagnostic(Code.TERM_FORMAT, text, "it ends before it starts")
    return first.earliest if first else FIRST_DAY, last.latest if last else LAST_DAY


def _stamps(text: str) -> Interval:
    if ":" not in text:
        first, last = _days(text)
        return (first - _EPOCH) * _DAY, (last + 1 - _EPOCH) * _DAY - 1
    try:
        moment = datetime.fromisoformat(text)
        second = int(moment.replace(tzinfo=moment.tzinfo or UTC).timestamp())
    except ValueError:
        raise Diagnostic(Code.TERM_FORMAT, text, "write a time as 2024-03-05T15:00:00Z") from None
    return second * _SECOND, (second + 1) * _SECOND - 1
