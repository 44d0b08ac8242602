"""Period searches through /api/search, one at a time, each with its count and its first 20 hits."""

import json
import math
import statistics
from collections import Counter
from typing import NamedTuple

from benchmarks import queries
from benchmarks.tables import milliseconds, print_table, verdict
from benchmarks.workbench import Client, Workbench

_TIMES_A_WORD = 3
_PERCENTILE_SECONDS = 0.050
_WARM_UP = ("Jacobean", "Song dynasty", "Crimean War", "Jurassic", "Federalist era maps", "1960s", "water")
_WORDS_DRAWN = 20_000
_WORDS_TRIED = 200
_LIKE = 1.5
"""Two searches have a like number of hits when neither has more than this many times the other's."""
_PAIRS_SHOWN = 8


class Timing(NamedTuple):
    query: str
    hits: int
    seconds: float


def at_scale(bench: Workbench) -> None:
    for size in sorted(bench.sizes):
        with bench.gateway(bench.loaded(bench.made_file(size))) as client:
            for query in _WARM_UP:
                _search(client, query, 1)
            words = queries.drawn(bench.real_records, lambda draw: draw.term(queries.SUBJECT), _WORDS_DRAWN)
            _with_facets(client, size, words)
            _against_words(client, size, words, bench.repeats)


def _with_facets(client: Client, size: int, words: list[str]) -> None:
    """Each query is asked once, so the first set also pays for building each period's query."""
    sets = {
        "A period's name": queries.PERIODS,
        "A period's name and a word": [f"{name} {word}" for name, word in zip(queries.PERIODS, words, strict=False)],
        "A word": words[-len(queries.PERIODS) :],
    }
    timings = {name: [_search(client, query, 1) for query in asked] for name, asked in sets.items()}
    rows = []
    for name, found in timings.items():
        hits, seconds = sorted(each.hits for each in found), [each.seconds for each in found]
        spread = (statistics.median(seconds), _percentile(seconds), max(seconds))
        rows.append((name, f"{len(found)}", f"{hits[len(hits) // 2]:,}", f"{hits[-1]:,}", *map(milliseconds, spread)))
    slow = _percentile([each.seconds for each in timings["A period's name"]])
    figure = f"A period's name takes {milliseconds(slow)} at the 95th percentile"
    print_table(
        f"Searches with facets, on {size:,} records",
        ("Query", "Asked", "Median hits", "Most hits", "Median", "95th percentile", "Slowest"),
        rows,
        verdict(figure, "about 50 ms", slow <= 1.1 * _PERCENTILE_SECONDS),
    )


def _against_words(client: Client, size: int, words: list[str], repeats: int) -> None:
    plain = {"facets": "false", "expand": "false"}
    counted = [found for word in _common_to_rare(words) if (found := _search(client, word, 1, **plain)).hits]
    pairs = []
    for name in queries.PERIODS:
        period = _search(client, name, repeats, facets="false")
        nearest = min(counted, key=lambda word: _unlikeness(word.hits, period.hits))
        if _unlikeness(nearest.hits, period.hits) <= _LIKE:
            pairs.append((period, _search(client, nearest.query, repeats, **plain)))
    pairs.sort(key=lambda pair: -pair[0].hits)
    ratios = [period.seconds / word.seconds for period, word in pairs]
    rows = [
        (*_cells(period), *_cells(word), f"{ratio:.1f}") for (period, word), ratio in zip(pairs, ratios, strict=True)
    ]
    median, within = statistics.median(ratios), sum(ratio <= _TIMES_A_WORD for ratio in ratios)
    print_table(
        f"A period against a word with a like number of hits, on {size:,} records",
        ("Period", "Hits", "Time", "Word", "Hits", "Time", "Ratio"),
        rows[:: math.ceil(len(rows) / _PAIRS_SHOWN)],
        verdict(f"The median ratio is {median:.1f}", f"at most {_TIMES_A_WORD}", median <= _TIMES_A_WORD),
        f"{within} of {len(pairs)} pairs are within the target; the highest ratio is {max(ratios):.1f}.",
    )


def _search(client: Client, query: str, repeats: int, **parameters: str) -> Timing:
    runs = [client.get("/api/search", q=query, limit=20, **parameters) for _ in range(repeats)]
    return Timing(query, json.loads(runs[0][1])["total"], statistics.median(seconds for seconds, _ in runs))


def _common_to_rare(words: list[str]) -> list[str]:
    """Words whose ranks grow by a constant factor, so that every number of hits has one near it."""
    ranked = [word for word, _ in Counter(words).most_common()]
    ranks = {int(len(ranked) ** (step / _WORDS_TRIED)) - 1 for step in range(_WORDS_TRIED + 1)}
    return [ranked[rank] for rank in sorted(ranks)]


def _unlikeness(hits: int, other: int) -> float:
    return max(hits, other) / min(hits, other) if hits and other else math.inf


def _percentile(seconds: list[float]) -> float:
    return sorted(seconds)[math.ceil(0.95 * len(seconds)) - 1]


def _cells(timing: Timing) -> tuple[str, ...]:
    return timing.query, f"{timing.hits:,}", milliseconds(timing.seconds)
