"""Generated collections, and the time that their overview takes.

    python scripts/benchmarks/collections_overview.py STORE [COUNT]

Tags follow Zipf's law, as real ones do: a few are on a third of all collections, and most on only one.
"""

import itertools
import random
import statistics
import sys
import time
from collections.abc import Iterator
from typing import Any

from chronotope import Store
from chronotope.collections.collection import Collection
from chronotope.item import Original
from chronotope.places import gazetteer
from chronotope.record import Heading
from chronotope.search.documents import item_document
from chronotope.time.span import Span

SOURCE = "generated"
COLLECTIONS = 100_000

_POSSIBLE_TAGS = 500_000
_SYLLABLES = [consonant + vowel for consonant in "bdfgklmnprstvz" for vowel in "aeiou"]
_PLACES = (
    *("Virginia", "Maryland", "New York (N.Y.)", "Pennsylvania", "California", "Chicago (Ill.)", "Boston (Mass.)"),
    *("United States", "England", "London (England)", "France", "Germany", "Spain", "Mexico", "China", "India"),
)
_BATCH = 2000


def tag(rank: int) -> str:
    """A word for the tag of this rank; 0 is the commonest."""
    syllables = [_SYLLABLES[rank // len(_SYLLABLES) ** power % len(_SYLLABLES)] for power in range(4)]
    return "".join(syllables).capitalize()


CASES: dict[str, dict[str, Any]] = {
    "everything": {},
    "the commonest tag": {"tag": tag(0)},
    "two tags": {"tag": [tag(1), tag(20)]},
    "a period's name": {"q": "American Civil War"},
    "years and three repositories": {"from_": 1900, "to": 1950, "repository": [f"Repository {n}" for n in range(3)]},
    "a search of the tags": {"tag_q": "kalo"},
    "the long tail": {"tag_offset": 2000},
}


def generate(count: int = COLLECTIONS, seed: int = 1) -> Iterator[Collection]:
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


def fill(store: Store, count: int = COLLECTIONS) -> None:
    documents = (item_document(each, Original(SOURCE, b""), gazetteer.bundled()) for each in generate(count))
    with store.changing() as changes:
        while batch := list(itertools.islice(documents, _BATCH)):
            changes.put(batch)


def measure(store: Store, repeats: int = 7) -> Iterator[tuple[str, int, float, float]]:
    """Each case's name, its collections, and the median milliseconds of the clock and of this process's CPU."""
    for name, parameters in CASES.items():
        matched = store.overview(**parameters)["collections"]
        clock, cpu = [], []
        for _ in range(repeats):
            # A source that matches nothing makes each request new, so that no cache answers it.
            sources = [SOURCE, f"none-{time.time_ns()}"]
            started = time.perf_counter(), time.process_time()
            store.overview(**parameters, source=sources)
            clock.append(time.perf_counter() - started[0])
            cpu.append(time.process_time() - started[1])
        yield name, matched, statistics.median(clock) * 1000, statistics.median(cpu) * 1000


def main(location: str, count: str = str(COLLECTIONS)) -> None:
    with Store(location) as store:
        if store.status()["collections"] < int(count):
            fill(store, int(count))
        for name, matched, clock, cpu in measure(store):
            print(f"{name:30} {matched:7,} collections {clock:7.1f} ms  ({cpu:.1f} ms of CPU)")


if __name__ == "__main__":
    main(*sys.argv[1:])
