"""What a patch must leave true. Faults that the data had before are not held against it."""

from collections.abc import Iterator

from chronotope.errors import InputError
from chronotope.formats.period_dates import read_iso
from chronotope.formats.period_links import ark_of, short_name
from chronotope.formats.periodo.context import Json
from chronotope.formats.periodo.definition import identifier, listed, table, text
from chronotope.formats.periodo.reading import LINKS, YEAR_KEYS, read_end

_TEXTS = ("note", "editorialNote", "spatialCoverageDescription", "url", "language", "languageTag")
_FAULTS_SHOWN = 5


def check_shape(document: Json) -> None:
    if not isinstance(document.get("@context"), dict) or not isinstance(document.get("authorities"), dict):
        raise InputError("the patch must leave `@context` and `authorities` as objects")
    for name, authority in document["authorities"].items():
        if not name or not isinstance(authority, dict) or not isinstance(authority.setdefault("periods", {}), dict):
            raise InputError(f"the authority {name[:200]!r} must be an object under a key, with an object of `periods`")
        for key, period in authority["periods"].items():
            if not key or not isinstance(period, dict):
                raise InputError(f"the period {key[:200]!r} must be an object under a key")


def check_content(before: Json, after: Json) -> None:
    old = _periods(before)
    faults = [f"the context: {term} must be text or an object" for term in _odd_terms(after) - _odd_terms(before)]
    keys = {key for authority in after["authorities"].values() for key in authority["periods"]}
    seen: set[str] = set()
    for name, authority in after["authorities"].items():
        was = before["authorities"].get(name)
        found = _new(_authority_faults(authority), _authority_faults(was) if was else iter(()))
        found += _renaming(was, authority)
        faults += [f"the authority {name}: {fault}" for fault in found]
        for key, period in authority["periods"].items():
            found = ["it is in two authorities"] if key in seen else []
            if period != (was := old.get(key)):
                found += _new(_period_faults(key, period, keys), _period_faults(key, was, keys) if was else iter(()))
                found += _renaming(was, period)
            faults += [f"the period {key}: {fault}" for fault in found]
            seen.add(key)
    if faults:
        more = f"; and {len(faults) - _FAULTS_SHOWN} more" if len(faults) > _FAULTS_SHOWN else ""
        raise InputError(f"the patch is not valid: {'; '.join(each[:400] for each in faults[:_FAULTS_SHOWN])}{more}")


def _periods(document: Json) -> Json:
    return {
        key: period for authority in document["authorities"].values() for key, period in authority["periods"].items()
    }


def _odd_terms(document: Json) -> set[str]:
    return {term for term, each in document["@context"].items() if not isinstance(each, str | dict)}


def _new(faults: Iterator[str], earlier: Iterator[str]) -> list[str]:
    known = set(earlier)
    return [fault for fault in faults if fault not in known]


def _renaming(was: Json | None, node: Json) -> list[str]:
    changed = was is not None and short_name(identifier(was)) != short_name(identifier(node))
    return ["its id cannot change"] if changed else []


def _authority_faults(authority: Json) -> Iterator[str]:
    if not table(authority.get("source")):
        yield "it needs a `source`, the work that defines its periods"


def _period_faults(key: str, period: Json, keys: set[str]) -> Iterator[str]:
    if not isinstance(period.get("label"), str) or not period["label"].strip():
        yield "it needs a `label`"
    yield from (f"`{field}` must be text" for field in _TEXTS if not isinstance(period.get(field, ""), str))
    labels = period.get("localizedLabels", {})
    if not isinstance(labels, dict) or not all(
        isinstance(each, str) for some in labels.values() for each in listed(some)
    ):
        yield "`localizedLabels` must list texts under language tags"
    places = listed(period.get("spatialCoverage"))
    if not all(isinstance(each, dict) and (identifier(each) or text(each.get("label"))) for each in places):
        yield "each place in `spatialCoverage` needs an `id` or a `label`"
    for field in LINKS:
        for target in map(identifier, listed(period.get(field))):
            is_temporary = "/.well-known/genid/" in target and not ark_of(target)
            if not target or (is_temporary and target not in keys):
                yield f"`{field}` links to {target!r}, which is no period"
            elif short_name(target) == key and field != "sameAs":
                yield f"`{field}` links to the period itself"
    yield from _date_faults(period)


def _date_faults(period: Json) -> Iterator[str]:
    for name in ("start", "stop"):
        end = table(period.get(name))
        years = end.get("in", {})
        if not isinstance(years, dict) or not (text(end.get("label")) or years):
            yield f"it needs a `{name}` with a `label`, or with years under `in`"
            continue
        read = {key: read_iso(text(years[key])) for key in YEAR_KEYS if key in years}
        yield from (
            f"its {name}'s {key}, {years[key]!r}, is not a year" for key, bound in read.items() if bound is None
        )
        earliest, latest = read.get("earliestYear"), read.get("latestYear")
        if earliest and latest and earliest.earliest > latest.latest:
            yield f"its {name}'s earliestYear is after its latestYear"
    start, stop = read_end(period.get("start"), is_stop=False), read_end(period.get("stop"), is_stop=True)
    if start and stop and start.earliest > stop.latest:
        yield "it ends before it starts"
    if start is None and stop is None:
        yield "it has no date that can be read"
