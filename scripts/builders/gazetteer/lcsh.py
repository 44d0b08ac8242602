"""What LCSH tells the gazetteer: which small towns catalogs name, and which names are everyday words."""

import csv
import re
from pathlib import Path

from builders.gazetteer.draft import Draft
from builders.gazetteer.tables import rows
from chronotope.places.names import name_key

_QUALIFIER = re.compile(r"\(([^():]+)")
_EVENT_AT = re.compile(r", (?:Battle|Siege|Treaty|Peace) of, (.+), \d")


def read(draft: Draft, package: Path) -> set[str]:
    """Keep each town that a heading names with its country, and return the keys of topics."""
    topics = {word for [line] in rows("words.txt", 1) for word in line.split()}
    with (package / "invenio_subjects_lcsh" / "vocabularies" / "subjects_lcsh.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            heading = row["subject"].partition("--")[0]
            if "(" not in heading and "," not in heading:
                topics.add(name_key(heading))
            for qualifier in _QUALIFIER.findall(heading):
                _keep(draft, [heading.partition(" (")[0], *qualifier.split(",")])
            if event := _EVENT_AT.search(heading):
                _keep(draft, [heading.partition(",")[0], *event[1].split(",")])
    return topics - draft.well_known


def _keep(draft: Draft, names: list[str]) -> None:
    countries = {each.country for each in draft.named.get(name_key(names[-1]), ()) if each.kind == "country"}
    for name in names[:-1] if countries else ():
        for entry in draft.named.get(name_key(name), ()):
            if entry.country in countries:
                entry.kept = True
