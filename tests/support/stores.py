"""Stores for tests, and items to put in them."""

import contextlib
import re
import subprocess
import sys
import threading

from chronotope.changes import changing
from chronotope.item import Original
from chronotope.periods.bundle import bundle_version
from chronotope.places import gazetteer
from chronotope.preparing import BUNDLE_NOTE
from chronotope.record import Heading, Record
from chronotope.search.documents import item_document
from chronotope.time.dates import read_dates

COMMAND = [sys.executable, "-m", "chronotope_cli"]


def leave_out_bundle(store):
    """Create the store without indexing the bundled periods, which takes seconds. Expansion still knows them."""
    with changing(store.engine) as changes:
        changes.put_note(*BUNDLE_NOTE, bundle_version().encode())


def record(key, title=None, *, about=(), created=(), places=(), origins=(), subjects=(), source="test", **fields):
    """A record from plain text: dates as worded, places as LCSH names, subjects with `--`."""
    return Record(
        id=f"{source}:{key}",
        source=source,
        source_id=key,
        title=title or f"Item {key}",
        about=tuple(span for text in about for span in read_dates(text)),
        created=tuple(span for text in created for span in read_dates(text)),
        places=tuple(gazetteer.bundled().heading([name]) for name in places),
        origins=tuple(gazetteer.bundled().heading([name]) for name in origins),
        subjects=tuple(each if isinstance(each, Heading) else Heading(tuple(each.split("--"))) for each in subjects),
        **fields,
    )


def put(store, *items):
    """Store items that came from no file."""
    with store.changing() as changes:
        changes.put([item_document(item, Original("test", b""), gazetteer.bundled()) for item in items])


def run(*arguments, check=True, **options):
    """Run the command in a process of its own."""
    done = subprocess.run([*COMMAND, *map(str, arguments)], capture_output=True, text=True, timeout=300, **options)
    assert not check or done.returncode == 0, done.stderr
    return done


@contextlib.contextmanager
def served(location, *options, env=None):
    """Run `chronotope serve` on loopback, and give its address."""
    with serving(location, *options, env=env) as (address, _):
        yield address


@contextlib.contextmanager
def serving(location, *options, **popen):
    """Like `served`, but gives (address, process). Its log is in `process.log`, a list of lines."""
    command = [*COMMAND, "serve", "--store", str(location), "--port", "0", *map(str, options)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, **popen) as process:
        try:
            process.log, address = [], None
            while not address and (line := process.stderr.readline()):
                process.log.append(line)
                address = re.search(r"(?<=Serving at )http://[\d.]+:\d+", line)
            assert address, process.log
            reader = threading.Thread(target=lambda: process.log.extend(iter(process.stderr.readline, "")), daemon=True)
            reader.start()
            yield address[0], process
        finally:
            process.terminate()
            process.wait(40)
        reader.join(10)
