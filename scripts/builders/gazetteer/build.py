"""From the packages and the tables to the bundled file."""

import argparse
import gc
import sys
from collections import Counter
from pathlib import Path

from platformdirs import user_cache_path

from builders.gazetteer import boundaries, geonames, lcsh, packages, tables
from builders.gazetteer.draft import Draft
from builders.gazetteer.writing import write
from chronotope.places.database import BUNDLED


def main() -> None:
    parser = argparse.ArgumentParser(description="Build the bundled gazetteer.")
    parser.add_argument("--cache", type=Path, default=user_cache_path("chronotope") / "gazetteer", help="for packages")
    parser.add_argument("--output", type=Path, default=BUNDLED)
    options = parser.parse_args()
    gc.disable()  # Millions of small objects are made and none is garbage.
    folders = packages.fetch(options.cache)
    draft = Draft()
    geonames.read(draft, folders)
    tables.read(draft)
    if draft.unknown:
        sys.exit(f"The tables name places that the packages lack: {'; '.join(dict.fromkeys(draft.unknown))}")
    topics = lcsh.read(draft, folders["invenio-subjects-lcsh"])
    boundaries.read(draft, folders)
    write(draft, topics, options.output)
    kinds = Counter(entry.kind for entry in draft.entries.values() if entry.kept)
    print(f"{options.output}: {options.output.stat().st_size:,} bytes; {dict(kinds)}")
