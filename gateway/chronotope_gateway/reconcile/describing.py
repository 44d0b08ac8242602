"""A period as a client shows it: a candidate's line, a preview, and the columns that extend a table."""

from collections.abc import Callable
from html import escape

from msgspec import Struct

from chronotope.periods.period import Period
from chronotope.periods.reading import display_name
from chronotope.presenting.values import Json
from chronotope.time.wording import span_text

TYPE = {"id": "http://www.w3.org/2004/02/skos/core#Concept", "name": "Period"}
"""The type that PeriodO gives its periods."""

PREVIEW_STYLE = (
    "body{font:14px/1.4 system-ui,sans-serif;margin:10px;color:#222;background:#fff}h1{font-size:16px;margin:0 0 6px}"
    "dl{display:grid;grid-template-columns:auto 1fr;gap:2px 10px;margin:0}dt{color:#595959}dd{margin:0}"
)

_PLACES_IN_A_LINE = 3
_LISTED_IN_A_PREVIEW = 8


class Column(Struct, frozen=True):
    name: str
    description: str
    cells: Callable[[Period], list[Json]]


def _year(year: int | None) -> list[Json]:
    if year is None:
        return []
    # OpenRefine reads `int` into 32 bits, which the oldest geologic years exceed.
    return [{"int": year} if abs(year) < 2**31 else {"float": float(year)}]


COLUMNS = {
    "start": Column("Start year", "The first year; 0 is 1 BCE", lambda p: _year(p.span.start_year if p.span else None)),
    "stop": Column("End year", "The last year; 0 is 1 BCE", lambda p: _year(p.span.end_year if p.span else None)),
    "places": Column("Places", "Where the period applies", lambda p: [{"str": each} for each in _place_names(p)]),
    "source": Column("Source", "Who defines the period", lambda p: [{"str": source_text(p)}]),
}
COLUMNS["location"] = Column("Location", "A place in which the period applies", COLUMNS["places"].cells)

EXTENDING = ("start", "stop", "places", "source")
NARROWING = ("location", "start", "stop")


def entity_json(period: Period) -> Json:
    return {"id": period.id, "name": display_name(period), "description": description(period)}


def description(period: Period) -> str:
    return " · ".join(
        (_years(period), _listed(_place_names(period), _PLACES_IN_A_LINE) or "any place", source_text(period))
    )


def source_text(period: Period) -> str:
    authority = period.authority
    cited = period.source
    if authority and authority.title:
        creators = [each for each in authority.creators[:1] if each not in authority.title]
        cited = ", ".join(filter(None, (*creators, authority.title, authority.year)))
    return f"{cited} (model-labelled)" if period.model_labelled and "model-labelled" not in cited else cited


def preview_markup(period: Period, address: str) -> str:
    """A fragment of HTML. `address` is the period's page."""
    name = display_name(period)
    others = [each for each in dict.fromkeys((period.label, *(each.text for each in period.names))) if each != name]
    facts = {
        "Dates": _years(period),
        "Places": _listed(_place_names(period), _LISTED_IN_A_PREVIEW),
        "Also called": _listed(others, _LISTED_IN_A_PREVIEW),
        "Heading": period.headings[0].text if period.headings else "",
        "Source": source_text(period),
    }
    rows = "".join(f"<dt>{term}</dt><dd>{escape(text)}</dd>" for term, text in facts.items() if text)
    return f'<h1><a href="{escape(address)}" target="_blank" rel="noopener">{escape(name)}</a></h1><dl>{rows}</dl>'


def preview_page(period: Period, address: str) -> str:
    head = f'<meta charset="utf-8"><title>{escape(display_name(period))}</title><style>{PREVIEW_STYLE}</style>'
    return f'<!doctype html><html lang="en"><head>{head}</head><body>{preview_markup(period, address)}</body></html>'


def _years(period: Period) -> str:
    return span_text(period.span) if period.span else "undated"


def _place_names(period: Period) -> list[str]:
    return list(dict.fromkeys(filter(None, [each.label for each in period.places] or [period.place_description])))


def _listed(texts: list[str], most: int) -> str:
    return "; ".join(texts[:most]) + (f" and {len(texts) - most} more" if len(texts) > most else "")
