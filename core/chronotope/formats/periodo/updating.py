"""Laying PeriodO's CSV export over its JSON, so that the newer dates arrive and the richer description stays."""

from collections.abc import Callable, Iterable
from functools import cached_property

from msgspec.structs import replace

from chronotope.formats.period_dates import read_iso
from chronotope.formats.period_links import global_id
from chronotope.formats.periodo.context import Json
from chronotope.formats.periodo.definition import FORMAT, Definition, identifier, listed, read_definition, table, text
from chronotope.formats.periodo.reading import stated_years
from chronotope.item import Original


class Definitions:
    """The definitions that one load has met, over those that were stored before it."""

    def __init__(self, stored: Callable[[], Iterable[tuple[str, Original | None]]]) -> None:
        self._read_stored = stored
        self._met: dict[str, Original] = {}

    @cached_property
    def _stored(self) -> dict[str, Original]:
        return {key: original for key, original in self._read_stored() if original and original.format == FORMAT}

    def latest(self, original: Original) -> Original:
        """What to store for this definition: itself, unless it only sums up one that is known in full."""
        definition = read_definition(original.data)
        if key := global_id(identifier(definition.period) or definition.key):
            earlier = (self._met.get(key) or self._stored.get(key)) if definition.summary else None
            if earlier and not (full := read_definition(earlier.data)).summary:
                original = replace(full, period=_updated(full.period, definition)).original()
            self._met[key] = original
        return original


def _updated(period: Json, summary: Definition) -> Json:
    row, updated = summary.period, dict(period)
    if "label" in row and text(row["label"]) != text(period.get("label")):
        updated["label"] = row["label"]
    for end in ("start", "stop"):
        years = [read_iso(year) for year in stated_years(period.get(end))]
        if any(read_iso(year) not in years for year in stated_years(row.get(end))):
            updated[end] = row[end]
    for link in ("broader", "narrower"):
        if link in row and set(listed(row[link])) != set(map(identifier, listed(period.get(link)))):
            updated[link] = row[link]
    known = {text(table(place).get("label")): place for place in listed(period.get("spatialCoverage"))}
    labels = [place["label"] for place in row.get("spatialCoverage", ())]
    # The export lists the description among the places.
    labels = [each for each in labels if each in known or each != text(period.get("spatialCoverageDescription"))]
    if labels and set(labels) != set(known):
        updated["spatialCoverage"] = [known.get(label, {"label": label}) for label in labels]
    return updated
