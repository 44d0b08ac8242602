"""What a command costs, together with the processes that it starts. Memory is read from Linux's /proc."""

import os
import re
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from servers.launch import LaunchError

_SAMPLE_SECONDS = 0.5


@dataclass
class Cost:
    wall: float = 0.0
    cpu: float = 0.0
    resident: int = 0
    """The most bytes in memory at once. This counts mapped pages of files, which the system may drop at any time."""
    allocated: int = 0
    """Likewise, without the pages of files."""


@contextmanager
def children_cost() -> Iterator[Cost]:
    """The time of the block, and the CPU of the processes that end in it."""
    cost, started, before = Cost(), time.perf_counter(), os.times()
    yield cost
    after = os.times()
    cost.wall = time.perf_counter() - started
    cost.cpu = after.children_user + after.children_system - before.children_user - before.children_system


def run(command: Sequence[str | Path], variables: Mapping[str, str]) -> tuple[Cost, bytes]:
    """The cost and the output of a command, which must succeed."""
    ended = threading.Event()
    with tempfile.TemporaryFile() as errors:
        with (
            children_cost() as cost,
            subprocess.Popen(command, stdout=subprocess.PIPE, stderr=errors, env=variables) as process,
        ):
            threading.Thread(target=_watch_memory, args=(process.pid, cost, ended), daemon=True).start()
            output = process.communicate()[0]
            ended.set()
        if process.returncode:
            errors.seek(0)
            raise LaunchError(f"{command[1]} failed:\n{errors.read()[-2000:].decode(errors='replace')}")
    return cost, output


def _watch_memory(pid: int, cost: Cost, ended: threading.Event) -> None:
    while not ended.wait(_SAMPLE_SECONDS):
        statuses = "".join(_family_statuses(pid))
        cost.resident = max(cost.resident, _total("VmRSS", statuses))
        cost.allocated = max(cost.allocated, _total("RssAnon", statuses))


def _family_statuses(pid: int) -> Iterator[str]:
    """Those of a process and its children."""
    for folder in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            status = (folder / "status").read_text(errors="replace")
            if int(folder.name) == pid or f"\nPPid:\t{pid}\n" in status:
                yield status


def _total(name: str, statuses: str) -> int:
    return 1024 * sum(map(int, re.findall(rf"^{name}:\s*(\d+) kB", statuses, re.MULTILINE)))
