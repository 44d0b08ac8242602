"""PeriodO's CSV export. A row becomes the definition that it sums up, so that it is read and curated like any other."""

from collections.abc import Sequence

from chronotope.formats.period_dates import read_iso
from chronotope.formats.period_links import ARK_BASE
from chronotope.formats.periodo.context import Json
from chronotope.formats.periodo.definition import Definition, filled
from chronotope.time.days import iso_year, year_of
from chronotope.time.wording import year_text

COLUMNS = (
    "period", "label", "spatial coverage", "start", "stop", "authority", "source", "publication year",
    "broader periods", "narrower periods",
)  # fmt: skip
_TELLING = frozenset({"period", "label", "start", "stop", "authority"})


def is_summary(columns: Sequence[str]) -> bool:
    """Whether these folded column names are those of the export."""
    return _TELLING.issubset(columns)


def definition_of_row(cells: dict[str, str], others: dict[str, str]) -> Definition:
    """`cells` is by folded column name. `others` holds the columns that PeriodO does not write, which are only kept."""
    key, authority = (cells.get(name, "").removeprefix(ARK_BASE) for name in ("period", "authority"))
    title, *creators = _parts(cells.get("source", "")) or [""]
    source = {
        "title": title,
        "creators": [{"name": each} for each in creators],
        "yearPublished": cells.get("publication year"),
    }
    period = {
        "id": key,
        "type": "Period",
        "label": cells.get("label"),
        "spatialCoverage": [{"label": each} for each in _parts(cells.get("spatial coverage", ""))],
        "start": _end(cells.get("start", "")),
        "stop": _end(cells.get("stop", "")),
        "broader": _links(cells.get("broader periods", "")),
        "narrower": _links(cells.get("narrower periods", "")),
        "otherColumns": others,
    }
    head = {"id": authority, "type": "Authority", "source": filled(source)}
    return Definition(key, filled(period), authority, filled(head), summary=True)


def _parts(cell: str) -> list[str]:
    return list(dict.fromkeys(filter(None, map(str.strip, cell.split("|")))))


def _links(cell: str) -> str | list[str]:
    links = [each.removeprefix(ARK_BASE) for each in cell.replace("|", " ").split()]
    return links[0] if len(links) == 1 else links


def _end(cell: str) -> Json:
    """The export has no wording, and a spreadsheet may have taken the zeros off its years."""
    if (bound := read_iso(cell)) is None:
        return {"label": cell} if cell else {}
    year = year_of(bound.earliest)
    return {"label": year_text(year), "in": {"year": iso_year(year)}}
