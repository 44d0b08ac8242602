"""Generated collections, and the time that their overview takes.

Tags follow Zipf's law, as real ones do: a few are on a third of all collections, and most on only one.
"""

import itertools
import random
import statistics
import time
from collections.abc import Iterator
from typing import Any

from benchmarks.records import made_up_word
from benchmarks.tables import milliseconds, print_table, verdict
from benchmarks.workbench import Workbench
from chronotope import Store
from chronotope.collections.collection import Collection
from chronotope.item import Original
from chronotope.places import gazetteer
from chronotope.record import Heading
from chronotope.search.documents import item_document
from chronotope.settings import Settings
from chronotope.time.span import Span

SOURCE = "generated"

_POSSIBLE_TAGS = 500_000
_PLACES = (
    *("Virginia", "Maryland", "New York (N.Y.)", "Pennsylvania", "California", "Chicago (Ill.)", "Boston (Mass.)"),
    *("United States", "England", "London (England)", "France", "Germany", "Spain", "Mexico", "China", "India"),
)
_BATCH = 2000
_TARGET_SECONDS = 0.1


def tag(rank: int) -> str:
    """A word for the tag of this rank; 0 is the commonest."""
    return made_up_word(rank).capitalize()


CASES: dict[str, dict[str, Any]] = {
    "everything": {},
    "the commonest tag": {"tag": tag(0)},
    "two tags": {"tag": [tag(1), tag(20)]},
    "a period's name": {"q": "American Civil War"},
    "years and three repositories": {"from_": 1900, "to": 1950, "repository": [f"Repository {n}" for n in range(3)]},
    "a search of the tags": {"tag_q": "kalo"},
    "the long tail": {"tag_offset": 2000},
}


def generate(count: int, seed: int = 1) -> Iterator[Collection]:
    """Collections with 4 to 24 tags and one or two runs of years. One in twenty has no known size."""
    chance = random.Random(seed)
    weights = list(itertools.accumulate(1 / (rank + 2) for rank in range(_POSSIBLE_TAGS)))
    places = [gazetteer.bundled().heading([name]) for name in _PLACES]
    for number in range(count):
        ranks = chance.choices(range(_POSSIBLE_TAGS), cum_weights=weights, k=chance.randint(4, 24))
        tags = tuple(dict.fromkeys(map(tag, ranks)))
        start = max(1400, 2010 - int(chance.gammavariate(2, 50)))
        end = min(2020, start + int(chance.expovariate(1 / 35)))
        runs = [(start, end), *([(end + 15, end + 20)] if chance.random() < 0.15 and end < 2000 else [])]
        yield Collection(
            id=f"{SOURCE}:{number}",
            source=SOURCE,
            source_id=str(number),
            title=f"{tags[0]} papers {number}",
            subjects=tuple(Heading(tags[n : n + 3]) for n in range(0, len(tags), 3)),
            tags=tags,
            created=tuple(Span.of_years(*run) for run in runs),
            places=tuple(chance.sample(places, chance.randint(0, 3))),
            repository=f"Repository {int(chance.expovariate(1 / 60))}",
            linear_feet=None if chance.random() < 0.05 else round(0.01 + chance.lognormvariate(0.5, 1.5), 2),
        )


def fill(store: Store, count: int) -> None:
    documents = (item_document(each, Original(SOURCE, b""), gazetteer.bundled()) for each in generate(count))
    with store.changing() as changes:
        while batch := list(itertools.islice(documents, _BATCH)):
            changes.put(batch)


def uncached(bench: Workbench) -> None:
    rows, slowest = [], 0.0
    with Store(bench.location(f"collections-{bench.collections}"), settings=Settings()) as store:
        if store.status()["collections"] < bench.collections:
            fill(store, bench.collections)
        for name, parameters in CASES.items():
            matched = store.overview(**parameters)["collections"]
            seconds = statistics.median(_seconds(store, parameters) for _ in range(2 * bench.repeats + 1))
            slowest = max(slowest, seconds)
            rows.append((name.capitalize(), f"{matched:,}", milliseconds(seconds)))
    print_table(
        f"The overview of {bench.collections:,} collections, uncached",
        ("Filter", "Matched", "Time"),
        rows,
        verdict(f"The slowest takes {milliseconds(slowest)}", "about 100 ms", slowest <= 1.1 * _TARGET_SECONDS),
    )


def _seconds(store: Store, parameters: dict[str, Any]) -> float:
    started = time.perf_counter()
    # A source that matches nothing makes each request new, so that no cache answers it.
    store.overview(**parameters, source=[SOURCE, f"none-{time.time_ns()}"])
    return time.perf_counter() - started
