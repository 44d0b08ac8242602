"""SRU searches a second, each with up to ten MARCXML records. wrk asks, and checks every answer."""

import shutil
import subprocess
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote, urlsplit

from benchmarks import queries
from benchmarks.tables import print_table, verdict
from benchmarks.workbench import Workbench
from servers import zebra
from servers.launch import LaunchError

_CONNECTIONS = 16
_QUERIES_A_SECOND = 2500
"""Enough that a run seldom comes round to its first query again."""

_SEARCH = "?version=1.2&operation=searchRetrieve&maximumRecords=10&recordSchema=marcxml&query="
_MIX = "**The mix**"


class Throughput(NamedTuple):
    answers: float
    seconds: float
    records: float
    faults: float

    @property
    def rate(self) -> float:
        """Only sound answers count."""
        return (self.answers - self.faults) / self.seconds


def beside_zebra(bench: Workbench) -> None:
    if not shutil.which("wrk"):
        raise LaunchError("wrk is not installed: it is in Debian's package of that name")
    store, records, count = bench.loaded(bench.real_file), bench.real_records, bench.seconds * _QUERIES_A_SECOND
    if not bench.zebra_folder.exists():
        bench.load_zebra()
    runs = {_MIX: ("100%", queries.mix(records, 4 * count), 4 * bench.seconds)}
    for kind, (share, make) in queries.KINDS.items():
        runs[kind] = f"{share}%", queries.drawn(records, make, count, seed=2), bench.seconds
    with bench.gateway(store, bench.cores) as gateway, zebra.serve(bench.zebra_folder) as zebra_url:
        urls = f"{gateway.url}/sru", zebra_url
        warm_up = queries.mix(records, count, seed=3)
        # The first round gives every worker time to start, and the second reaches them all.
        for url in 2 * urls:
            _drive(url, warm_up, bench.seconds, bench.folder)
        results = {
            kind: [_drive(url, asked, seconds, bench.folder) for url in urls]
            for kind, (_, asked, seconds) in runs.items()
        }
    ratio = results[_MIX][0].rate / results[_MIX][1].rate
    faults = [sum(pair[side].faults for pair in results.values()) for side in (0, 1)]
    print_table(
        f"SRU searches a second, on {len(records):,} real records",
        ("Queries", "Share", "Chronotope", "Zebra", "Ratio", "Records an answer (C / Z)"),
        [(kind, runs[kind][0], *_cells(*pair)) for kind, pair in results.items()],
        verdict(f"On the mix Chronotope answers at {ratio:.2f} times Zebra's rate", "1", ratio >= 1),
        f"Faulty answers: {faults[0]:,.0f} from Chronotope, {faults[1]:,.0f} from Zebra.",
    )


def _drive(url: str, asked: list[str], seconds: int, folder: Path) -> Throughput:
    paths = folder / "paths.txt"
    paths.write_text("".join(f"{urlsplit(url).path}{_SEARCH}{quote(query)}\n" for query in asked))
    script = Path(__file__).with_suffix(".lua")
    command = ["wrk", "-t1", f"-c{_CONNECTIONS}", f"-d{seconds}", "--timeout=30", f"-s{script}", url, "--", str(paths)]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode:
        raise LaunchError(f"wrk failed: {done.stdout}{done.stderr}")
    return Throughput(*map(float, done.stdout.splitlines()[-1].split()))


def _cells(ours: Throughput, zebras: Throughput) -> tuple[str, ...]:
    sizes = " / ".join(f"{each.records / max(each.answers, 1):.1f}" for each in (ours, zebras))
    ratio = f"{ours.rate / zebras.rate:.2f}" if zebras.rate else ""
    return f"{ours.rate:,.0f}", f"{zebras.rate:,.0f}", ratio, sizes
