"""Real processes to break, and what a store holds afterwards."""

import contextlib
import os
import resource
import signal
import subprocess
import sys
import time
import urllib.error
import urllib.request

from chronotope import Store
from chronotope.changes import ENTRIES
from chronotope.search.query import term
from tests.support.marc import iso, marc

PATIENCE = 120
"""Seconds after which a test gives up on what should have happened at once."""

MEMORY = 2**30
PROCESSOR_SECONDS = 60

_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))
_EAGER = (
    "from chronotope_indexer import recording; assert recording.COMMIT_ITEMS; recording.COMMIT_ITEMS = 100; "
    "from chronotope_cli.main import main; main()"
)


def catalog(path, count, *, title="Plays", first=0):
    """Write a MARC file of records numbered from `first`."""
    subjects = ("650 _0$aDrama$zEngland$y1558-1603", "651 _0$aFrance$xHistory$yRevolution, 1789-1799")
    numbers = range(first, first + count)
    path.write_bytes(
        iso(*(marc(str(n), f"{title} {n}", subjects[n % 2], dates=f"s{1500 + n % 500}    ") for n in numbers))
    )
    return path


@contextlib.contextmanager
def started(*arguments, **options):
    """The command in a process group of its own. It commits every hundred records, so that a small file will do."""
    command = [sys.executable, "-c", _EAGER, *map(str, arguments)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, start_new_session=True, **pipes, **options) as process:
        try:
            yield process
        except BaseException:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            raise


def capped(**variables):
    """Options for a process that dies if it runs away with memory or processor time, however busy the machine is."""

    def cap():
        resource.setrlimit(resource.RLIMIT_CPU, (PROCESSOR_SECONDS, PROCESSOR_SECONDS))
        if sys.platform == "linux":
            resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))

    # NumPy would set memory aside for every core.
    return {"preexec_fn": cap, "env": {**os.environ, "OPENBLAS_NUM_THREADS": "1", **variables}}


def finished(process):
    """Its output and errors. Workers inherit the pipes, so this returns only when none is left."""
    return process.communicate(timeout=PATIENCE)


def until(condition):
    """Wait for a true value, and give it."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return value


def entries(location, query=ENTRIES):
    """What someone who opens the store now finds in it, by id. No id or stamp may occur twice."""

    async def gather(store):
        return [entry async for entry in store.catalog.scan(query)] if await store.engine.state() else []

    with Store(location) as store:
        found = store.run(gather(store))
    assert len({each.id for each in found}) == len({each.stamp for each in found}) == len(found)
    return {each.id: each for each in found}


def records(location):
    """Each live record's title and stamp."""
    return {key: (each.item.title, each.stamp) for key, each in entries(location, term("kind", "record")).items()}


def fetch(url):
    """A status and a body."""
    try:
        with _DIRECT.open(url, timeout=PATIENCE) as response:
            return response.status, response.read()
    except urllib.error.HTTPError as error:
        with error:
            return error.status, error.read()
