"""A full OAI-PMH harvest of the records as MARCXML, by one client and without compression."""

import html
import re
import statistics

from benchmarks.tables import megabytes, milliseconds, print_table, verdict
from benchmarks.workbench import Client, Workbench
from servers.launch import LaunchError

_FIRST_PAGE = {"metadataPrefix": "marcxml", "set": "records"}
_TOKEN = re.compile(rb"<resumptionToken[^>]*>([^<]+)<")
_TAIL_BYTES = 2000
_SAME_COST = 1.25


def at_scale(bench: Workbench) -> None:
    rows, ratio = [], 0.0
    for size in sorted(bench.sizes):
        with bench.gateway(bench.loaded(bench.made_file(size))) as client:
            pages, seconds, size_bytes = _harvest(client, size)
            # The very last page may be short, so the one before it stands for the end.
            first, last = (_page_seconds(client, page, 3 * bench.repeats) for page in (pages[0], pages[-2:][0]))
        ratio = last / first
        whole = f"{len(pages):,}", f"{seconds:.1f} s", f"{size / seconds:,.0f}", megabytes(size_bytes)
        rows.append((f"{size:,}", *whole, milliseconds(first), milliseconds(last)))
    print_table(
        "A full OAI-PMH harvest",
        ("Records", "Pages", "Time", "Records a second", "XML", "First page", "Last page"),
        rows,
        verdict(
            f"The last page costs {ratio:.2f} times the first", f"the same, at most {_SAME_COST}", ratio <= _SAME_COST
        ),
    )


def _harvest(client: Client, size: int) -> tuple[list[dict[str, str]], float, int]:
    """The arguments of each page, and the seconds and bytes of them all."""
    pages, total_seconds, total_bytes, records = [_FIRST_PAGE], 0.0, 0, 0
    while True:
        seconds, body = client.get("/oai", verb="ListRecords", **pages[-1])
        total_seconds, total_bytes = total_seconds + seconds, total_bytes + len(body)
        records += body.count(b"<leader>")
        if not (token := _TOKEN.search(body[-_TAIL_BYTES:])):
            break
        pages.append({"resumptionToken": html.unescape(token[1].decode())})
    if records != size:
        raise LaunchError(f"the harvest gave {records:,} records of {size:,}")
    return pages, total_seconds, total_bytes


def _page_seconds(client: Client, arguments: dict[str, str], repeats: int) -> float:
    return statistics.median(client.get("/oai", verb="ListRecords", **arguments)[0] for _ in range(repeats))
