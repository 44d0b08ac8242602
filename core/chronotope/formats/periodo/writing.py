"""Periods as PeriodO JSON-LD. What was loaded as PeriodO is given back as it was stated."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Literal

from msgspec import Struct

from chronotope.formats.period_links import ARK_BASE, authority_uri, period_uri, short_name
from chronotope.formats.period_places import place_uri
from chronotope.formats.periodo.context import CONTEXT, Json, differing, terms_of
from chronotope.formats.periodo.definition import FORMAT, Dataset, Definition, filled, read_definition
from chronotope.formats.periodo.layouts import OLD_NAMES, renamed
from chronotope.formats.periodo.reading import LINKS
from chronotope.item import Original
from chronotope.periods.period import Authority, Period
from chronotope.places.gazetteer import Gazetteer
from chronotope.time.days import iso_year, year_of
from chronotope.time.span import Bound, Span
from chronotope.time.wording import span_text

Layout = Literal["current", "old"]

_HEAD: Json = {"id": "p0d/#authorities", "type": "rdf:Bag"}
_UNFILED = "unfiled"


class Setting(Struct, frozen=True):
    """What a store's notes add to its periods."""

    datasets: Mapping[str, Dataset] = {}
    curated_terms: Json = {}
    empty_authorities: Sequence[Definition] = ()


def definition_of(period: Period, original: Original | None, gazetteer: Gazetteer) -> Definition:
    """The stored definition; or else, for a period from another format, one that is written for it."""
    if original and original.format == FORMAT:
        return read_definition(original.data)
    authority = period.authority or Authority(period.source, period.source)
    key, authority_key = (uri.removeprefix(ARK_BASE) for uri in (period_uri(period.id), authority_uri(authority.id)))
    source = {
        "title": authority.title,
        "creators": [{"name": name} for name in authority.creators],
        "yearPublished": authority.year,
        "url": authority.url,
    }
    head = {"id": authority_key, "type": "Authority", "source": filled(source)}
    return Definition(key, {"id": key, "type": "Period", **_node(period, gazetteer)}, authority_key, head, summary=True)


def _node(period: Period, gazetteer: Gazetteer) -> Json:
    labels: dict[str, list[str]] = {}
    for name in period.names:
        labels.setdefault("-".join(filter(None, (name.language or "und", name.script))), []).append(name.text)
    if all(name.text != period.label for name in period.names):
        labels.setdefault("und", []).insert(0, period.label)
    links = {
        key: [period_uri(each.target).removeprefix(ARK_BASE) for each in period.relations if each.kind == kind]
        for key, kind in LINKS.items()
    }
    links["sameAs"] += [period.uri] if period.uri and period.uri != period_uri(period.id) else []
    span = period.span or Span("", None, None)
    places = [filled({"id": place_uri(place, gazetteer), "label": place.label}) for place in period.places]
    return filled(
        {
            "label": period.label,
            "localizedLabels": labels,
            "start": _end(span.start, period.start_label or _wording(span.start, span) or "unknown"),
            "stop": _end(span.stop, period.stop_label or _wording(span.stop, span) or _open_end(period)),
            "spatialCoverage": places,
            "spatialCoverageDescription": period.place_description,
            **{key: targets[0] if len(targets) == 1 else targets for key, targets in links.items()},
            "source": filled({"locator": period.authority.locator if period.authority else ""}),
            "note": "\n".join([*period.notes, *period.date_notes]),
            "editorialNote": "\n".join(period.editorial_notes),
            "periodTypes": [each.term for each in period.types],
            "headings": [each.text for each in period.headings],
            "citations": list(period.citations),
            "modelLabelled": period.model_labelled,
            "modelLabelledFacts": list(period.model_labelled_facts),
            "modelLabelledNames": [name.text for name in period.names if name.model_labelled],
        }
    )


def _open_end(period: Period) -> str:
    return "present" if period.ongoing else "unknown"


def _wording(bound: Bound | None, span: Span) -> str:
    return span_text(Span("", bound, bound, span.approximate, span.uncertain)) if bound else ""


def _end(bound: Bound | None, label: str) -> Json:
    if bound is None:
        return {"label": label}
    first, last = iso_year(year_of(bound.earliest)), iso_year(year_of(bound.latest))
    return {"label": label, "in": {"year": first} if first == last else {"earliestYear": first, "latestYear": last}}


def authority_name(definition: Definition) -> str:
    return short_name(definition.authority_key) or _UNFILED


def by_authority(definitions: Iterable[Definition]) -> dict[str, list[Definition]]:
    """Definitions under the short names of their authorities."""
    grouped: dict[str, list[Definition]] = {}
    for definition in definitions:
        grouped.setdefault(authority_name(definition), []).append(definition)
    return grouped


def authority_head(definitions: Sequence[Definition]) -> tuple[Definition, Json]:
    """The definition that speaks for an authority, and all that is said of it. The list has the newest last."""
    ranked = sorted(definitions, key=lambda each: not each.summary)
    head: Json = {}
    for definition in ranked:
        head |= definition.authority
    return ranked[-1], head


def shared_context(datasets: Iterable[Dataset], setting: Setting) -> Json:
    """One context for several datasets: that of the only one, or else ours with the terms that theirs add."""
    contexts = [terms_of(dataset.head.get("@context")) for dataset in datasets] or [CONTEXT]
    terms = dict(contexts[0] if all(each == contexts[0] for each in contexts) else CONTEXT)
    for context in contexts:
        terms |= {term: each for term, each in context.items() if term not in terms}
    return {term: each for term, each in (terms | setting.curated_terms).items() if each is not None}


def dataset_of(definitions: Sequence[Definition], setting: Setting, layout: Layout | None = None) -> Json:
    """A whole document. Periods that came in one file are given its layout, context and other statements."""
    used = {each.dataset for each in definitions}
    datasets = {key: setting.datasets.get(key) or Dataset({}) for key in sorted(used)}
    empty = [each for each in setting.empty_authorities if each.dataset in used or not each.dataset]
    context = shared_context(datasets.values(), setting)
    authorities = {}
    for name, members in sorted((by_authority(empty) | by_authority(definitions)).items()):
        speaker, head = authority_head(members)
        own = terms_of(datasets.get(speaker.dataset, Dataset({})).head.get("@context"))
        # The two layouts give `language` different meanings, so in a mixed document each authority keeps its own.
        local = {term: each for term, each in differing(own, context).items() if term not in setting.curated_terms}
        if local and len(datasets) > 1:
            head = {"@context": local, **head}
        periods = {each.key: each.period for each in sorted(members, key=lambda each: each.key) if each.period}
        authorities[speaker.authority_key or name] = {**head, "periods": periods}
    stated: Json = {}
    for dataset in datasets.values():
        stated |= {key: value for key, value in dataset.head.items() if key != "@context"}
    document = {"@context": context, **(stated or _HEAD), "authorities": authorities}
    is_old = layout == "old" if layout else bool(datasets) and all(each.old_layout for each in datasets.values())
    return dict(renamed(document, OLD_NAMES)) if is_old else document


def lone_period(definition: Definition, setting: Setting) -> Json:
    """One period as a document of its own, with its authority inside it."""
    context = CONTEXT | shared_context([setting.datasets.get(definition.dataset) or Dataset({})], setting)
    return {"@context": context, **definition.period, **filled({"authority": definition.authority})}
