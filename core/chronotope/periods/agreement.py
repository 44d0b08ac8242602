"""How far the authorities that define one name for one place agree on its dates."""

from collections.abc import Sequence

from chronotope.periods.period import Period
from chronotope.periods.reading import Agreement
from chronotope.time.span import Span


def authority_of(period: Period) -> str:
    return period.authority.id if period.authority else period.source


def is_by(period: Period, authority: str) -> bool:
    """Whether an authority, given by its id, the end of its id, its title or its data set, defines the period."""
    wanted = authority.strip().casefold()
    if wanted == period.source.casefold():
        return True
    if period.authority is None:
        return False
    own = period.authority.id.casefold()
    return wanted in (own, period.authority.title.casefold()) or own.endswith((f"/{wanted}", f":{wanted}"))


def agreement(periods: Sequence[Period]) -> Agreement | None:
    """The core and outer range of these definitions. None unless they come from more than one authority."""
    spans = [period.span for period in periods if period.span]
    if len({authority_of(period) for period in periods if period.span}) < 2:
        return None
    starts = sorted(spans, key=lambda span: span.first_day)
    ends = sorted(spans, key=lambda span: span.last_day)
    outer = Span("", starts[0].start, ends[-1].stop)
    return Agreement(_core(starts, ends, len(spans)) or _core(starts, ends, len(spans) // 2 + 1), outer, tuple(periods))


def _core(starts: Sequence[Span], ends: Sequence[Span], needed: int) -> Span | None:
    """From the first day that so many spans hold to the last."""

    def held(day: int) -> bool:
        return sum(span.first_day <= day <= span.last_day for span in starts) >= needed

    first = next((span for span in starts[needed - 1 :] if held(span.first_day)), None)
    last = next((span for span in ends[::-1][needed - 1 :] if held(span.last_day)), None)
    return Span("", first.start, last.stop) if first and last else None


def distance_from_middle(period: Period, periods: Sequence[Period]) -> int:
    """How many days a period's ends lie from the median ends of its peers."""
    spans = [each.span for each in periods if each.span]
    if period.span is None or not spans:
        return 0
    first = sorted(span.first_day for span in spans)[len(spans) // 2]
    last = sorted(span.last_day for span in spans)[len(spans) // 2]
    return abs(period.span.first_day - first) + abs(period.span.last_day - last)
