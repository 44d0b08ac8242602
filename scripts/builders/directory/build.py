"""The steps of the build, in order."""

import argparse
import sys
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from builders.directory import everyday, geologic, lcsh, relations
from chronotope.errors import ChronotopeError
from chronotope.periods import bundle
from chronotope.periods.period import Period
from chronotope.places.gazetteer import bundled


def build() -> tuple[list[Period], Counter[str]]:
    """The directory, and the count of headings left out by cause."""
    gazetteer, headings = bundled(), lcsh.all_headings()
    periods, left_out = lcsh.periods(headings, gazetteer)
    periods += geologic.periods(headings)
    periods = everyday.apply(periods, gazetteer)
    return sorted(relations.link(periods, gazetteer, headings), key=lambda period: period.id), left_out


def summary(periods: Sequence[Period], left_out: Counter[str]) -> list[str]:
    placed = [period.places[0] for period in periods if period.places]
    resolved, exact = sum(bool(place.id) for place in placed), sum(bool(place.id) and place.exact for place in placed)
    sources = Counter(period.source for period in periods)
    links = Counter(relation.kind for period in periods for relation in period.relations)
    return [
        f"{len(periods)} periods: " + ", ".join(f"{count} {source}" for source, count in sources.most_common()),
        f"{len(placed)} name a place; the principal one is in the gazetteer for {resolved / len(placed):.1%}"
        f" ({exact / len(placed):.1%} itself, the rest by a place that holds it)",
        f"{links['part_of']} part-of links, {links['successor']} successions",
        *(f"{count} headings {cause}" for cause, count in left_out.most_common()),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(prog="build-directory", description="Build the bundled period directory.")
    parser.add_argument("--output", type=Path, default=bundle.PATH, help="where to write it (default: in the package)")
    output: Path = parser.parse_args().output
    try:
        periods, left_out = build()
    except ChronotopeError as error:
        sys.exit(f"build-directory: {error}")
    # Readers must never see half a file.
    draft = output.with_name(output.name + ".part")
    draft.write_bytes(bundle.pack(periods))
    draft.replace(output)
    print(*summary(periods, left_out), sep="\n")
