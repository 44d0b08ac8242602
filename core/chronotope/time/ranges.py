"""Joining moments into spans: ranges, open ends and lists."""

from msgspec import Struct

from chronotope.time.bounds import bound_of, is_recent
from chronotope.time.ellipsis import RANGE_LINKS, complete
from chronotope.time.imprints import choose
from chronotope.time.moments import Moment, find_moments
from chronotope.time.senses import settle
from chronotope.time.span import Bound, Span
from chronotope.time.tokens import Token, scan
from chronotope.time.vocabulary import Kind

_LEADS = frozenset("<>stfb-")
_PAIRED = frozenset((("b", "&"), (">", ",<"), (">", "&<"), (">", "w<"), (">", ",w<")))
_PLACEHOLDERS = (9999, 2999)


class Passage(Struct, frozen=True):
    """A span, and where in the text its wording stands."""

    span: Span
    start: int
    end: int


class Reading(Struct, frozen=True):
    passages: tuple[Passage, ...]
    has_words: bool
    """Whether the text holds words that belong to no date."""


def read_text(text: str, *, day_first: bool = False, heading: bool = False) -> Reading:
    """Find the dates in free text. In a heading even a small number after a comma is a year: "Eruption, 79"."""
    tokens = settle(scan(text, day_first=day_first))
    has_words = any(token.kind is Kind.WORD for token in tokens)
    positions = {token.start: index for index, token in enumerate(tokens)}
    passages: list[Passage] = []
    in_bulk = False
    for run in _runs(choose(complete(find_moments(tokens)))):
        dated = [(moment, bound) for moment in run if (bound := bound_of(moment))]
        if not dated or not _is_date(dated, whole=len(run) == len(dated), heading=heading):
            continue
        first, last = positions[run[0].tokens[0].start], positions[run[-1].tokens[-1].start]
        passage = _passage(text, run, dated, tokens, (first, last), is_first=not passages)
        in_bulk = in_bulk or Kind.BULK in run[0].before
        if not any(_repeats(passage.span, earlier.span, in_bulk) for earlier in passages):
            passages.append(passage)
    return Reading(tuple(passages), has_words)


def _repeats(span: Span, earlier: Span, in_bulk: bool) -> bool:
    if in_bulk:
        return earlier.first_day <= span.first_day and span.last_day <= earlier.last_day
    return (earlier.start, earlier.stop) == (span.start, span.stop)


def _runs(moments: list[Moment]) -> list[list[Moment]]:
    """Group the moments that a dash, "to", or "between ... and" joins."""
    runs: list[list[Moment]] = []
    for moment in moments:
        lead = runs[-1][0].before[-1:] if runs and len(runs[-1]) == 1 else ""
        between = (lead, moment.before) in _PAIRED
        if runs and (between or moment.before in RANGE_LINKS):
            runs[-1].append(moment)
        else:
            runs.append([moment])
    return runs


def _is_date(dated: list[tuple[Moment, Bound]], *, whole: bool, heading: bool) -> bool:
    """Whether there is reason to take these numbers for years."""
    moments = [moment for moment, _ in dated]
    first, last = moments[0], moments[-1]
    if any(moment.era for moment in moments):
        return True
    if any(moment.core == "N" or moment.scale > 1 for moment in moments) or not any(
        moment.number for moment in moments
    ):
        return False
    if any(moment.unit not in ("year", "fragment") or moment.month or is_recent(bound) for moment, bound in dated):
        return True
    if not whole:
        return False
    lead = first.before[-1:]
    marked = first.approximate or lead in ("<", ">", "s") or (lead == "t" and first.before in ("t", "wt", "wwt", "w,t"))
    if all(abs(moment.number or 0) < 100 and moment.core == "n" for moment in moments):
        closes_a_name = first.before.endswith("w,") and not last.after
        return marked or (closes_a_name and (heading or last.before == "-"))
    return marked or len(moments) > 1 or (lead != "w" and (lead == "," or not last.after.startswith("w")))


def _passage(
    text: str,
    run: list[Moment],
    dated: list[tuple[Moment, Bound]],
    tokens: list[Token],
    extent: tuple[int, int],
    *,
    is_first: bool,
) -> Passage:
    first, last = extent
    start, stop = _ends(dated)
    before, after = run[0].before, run[-1].after
    lead = before[-1:] if before[-1:] in _LEADS else ""
    estimated = _is_estimate(run, lead, is_first)
    opens, closes = (False, False) if estimated else _open_ends(run, lead, is_first)
    if opens or lead in ("f", "b", "s", ">", "<"):
        first -= 1
    if closes or after[:1] in ("e", "l"):
        last += 2 if after[:2] in ("-@", "t@", "/@") else after[:1] in ("-", "!", "e", "l", "/")
    begins, ends = tokens[max(first, 0)].start, tokens[min(last, len(tokens) - 1)].end
    if text[ends : ends + 1] == "." and text[ends - 2 : ends - 1] == ".":
        ends += 1  # the full stop of "B.C."
    begins, ends = _balance(text, begins, ends)
    span = Span(
        text[begins:ends],
        None if opens else start,
        None if closes else stop,
        approximate=estimated or any(moment.approximate for moment in run),
        uncertain=any(moment.uncertain for moment in run) or before == "v" or after == "v",
    )
    return Passage(span, begins, ends)


def _ends(dated: list[tuple[Moment, Bound]]) -> tuple[Bound, Bound]:
    """The outermost bounds, so that a reversed range reads as well as any other."""
    bounds = [bound for _, bound in dated]
    if [moment.before for moment, _ in dated[1:]] == ["/", "-", "/"]:  # 1800/1750-1600/1550 B.C.
        bounds = [_either(*bounds[:2]), _either(*bounds[2:])]
    if len(bounds) == 2 and bounds[0].earliest <= bounds[1].latest and bounds[0].latest <= bounds[1].latest:
        return bounds[0], bounds[1]
    return min(bounds, key=lambda bound: bound.earliest), max(reversed(bounds), key=lambda bound: bound.latest)


def _either(one: Bound, other: Bound) -> Bound:
    return Bound(min(one.earliest, other.earliest), max(one.latest, other.latest), one.precision)


def _is_estimate(run: list[Moment], lead: str, is_first: bool) -> bool:
    """Whether "after" or "before" places one event near a year, as in "[after 1915]", and opens no period."""
    moment = run[0]
    hedged = moment.uncertain or moment.tokens[-1].bracketed or not is_first
    return len(run) == 1 and (moment.after.startswith("l") or (lead in ("<", ">") and hedged))


def _open_ends(run: list[Moment], lead: str, is_first: bool) -> tuple[bool, bool]:
    """Whether the start is open, and whether the end is."""
    before, after, single = run[0].before, run[-1].after, len(run) == 1
    if after[:2] in ("-@", "t@", "/@") or after.startswith("!") or run[-1].number in _PLACEHOLDERS:
        return False, run[-1].era is None or run[-1].number not in _PLACEHOLDERS
    if after.startswith("e"):
        return True, False
    if after.rstrip("q") == "-" or after[:2] in ("-,", "-;"):
        return False, not after.startswith("-q")
    if not single:
        return False, False
    if lead == "<" or (is_first and (lead == "t" or before == "-")):
        return True, False
    return False, lead in (">", "s") or (before == "f" and not after)


def _balance(text: str, start: int, end: int) -> tuple[int, int]:
    """Widen a label to take in the other half of a bracket that it holds, or a pair of square ones around it."""
    for opener, closer in ("[]", "()"):
        label = text[start:end]
        surplus = label.count(opener) - label.count(closer)
        inside_out = 0 <= label.find(closer) < label.find(opener)
        opened, closed = text[start - 1 : start] == opener, text[end : end + 1] == closer
        wrapped = opener == "[" and opened and closed
        start -= opened and (surplus < 0 or inside_out or wrapped)
        end += closed and (surplus > 0 or inside_out or wrapped)
    return start, end
