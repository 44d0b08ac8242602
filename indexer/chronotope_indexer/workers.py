"""Running an `Enricher` on several cores, with results in the order of the input and a bounded amount in flight.

A worker is a new interpreter on a pair of pipes. Unlike a fork, it inherits no thread and no lock on the store;
unlike `multiprocessing`, it does not run the caller's script again. It ends when its pipe closes.
"""

import atexit
import contextlib
import gc
import os
import queue
import signal
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Iterator
from typing import IO, Any, Self

from msgspec import msgpack

from chronotope.errors import ChronotopeError
from chronotope.interpreting.interpreter import Additions
from chronotope_indexer.enriching import Batch, Enricher, Task

MOST_BY_DEFAULT = 4
"""One process writes to the store, and it cannot keep more workers busy than this."""

_MOST_MEMORY = 3 * 2**30
_BATCHES_IN_FLIGHT = 32
"""For each worker: about two seconds of work, so that none runs dry while the store commits."""
_BYTES_IN_FLIGHT = 2**25
_PIPE_BYTES = 2**20
_LENGTH_BYTES = 8
_START = "import sys; sys.path[:] = sys.argv[1:]; from chronotope_indexer.workers import serve; serve()"


def default_count() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, MOST_BY_DEFAULT)


def collect_garbage_seldom() -> None:
    """A load's caches hold many objects and no cycles. The collector would spend a tenth of the time walking them."""
    gc.set_threshold(1_000_000, 50, 100)
    atexit.register(gc.freeze)


class Workers:
    """With a count of 1, the work is done in this process."""

    def __init__(self, count: int, additions: Additions) -> None:
        self._local = Enricher(additions)
        self._processes = [_start(additions) for _ in range(count if count > 1 else 0)]
        self._waiting: deque[tuple[list[Task], subprocess.Popen[bytes]]] = deque()
        self._waiting_bytes = 0
        self._turn = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        for process in self._processes:
            process.kill()
            with contextlib.suppress(OSError), process:
                pass

    @property
    def busy(self) -> bool:
        return bool(self._waiting)

    def submit(self, tasks: list[Task]) -> Iterator[tuple[list[Task], Batch]]:
        """Hand over a batch, and give the earlier ones that must be taken before there is room for another."""
        if not self._processes:
            yield tasks, self._local.enrich(tasks)
            return
        self._turn = (self._turn + 1) % len(self._processes)
        _send(self._processes[self._turn].stdin, tasks)
        self._waiting.append((tasks, self._processes[self._turn]))
        self._waiting_bytes += _size(tasks)
        while self._is_full():
            yield self._oldest()

    def drain(self) -> Iterator[tuple[list[Task], Batch]]:
        while self._waiting:
            yield self._oldest()

    def _is_full(self) -> bool:
        each = len(self._waiting) / len(self._processes)
        return each >= _BATCHES_IN_FLIGHT or (each > 1 and self._waiting_bytes > _BYTES_IN_FLIGHT)

    def _oldest(self) -> tuple[list[Task], Batch]:
        tasks, process = self._waiting.popleft()
        self._waiting_bytes -= _size(tasks)
        if (message := _receive(process.stdout)) is None:
            where = f"{tasks[0].file} at or after {tasks[0].chunk.position}".strip() if tasks else "the store"
            raise ChronotopeError(f"a worker process ended with status {process.wait()} while reading {where}")
        return tasks, msgpack.decode(message, type=Batch)


def _size(tasks: list[Task]) -> int:
    return sum([len(task.chunk.original.data) for task in tasks])


def _start(additions: Additions) -> "subprocess.Popen[bytes]":
    command = [sys.executable, "-c", _START, *sys.path]
    # Numerical libraries would start a thread for every core in every worker.
    environment = {"OPENBLAS_NUM_THREADS": "1", **os.environ}
    process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment)
    if sys.platform == "linux":
        import fcntl

        for pipe in filter(None, (process.stdin, process.stdout)):
            with contextlib.suppress(OSError):
                fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)
    _send(process.stdin, additions)
    return process


def _send(pipe: IO[bytes] | None, value: Any) -> None:
    _write(pipe, msgpack.encode(value))


def _write(pipe: IO[bytes] | None, message: bytes) -> None:
    assert pipe is not None
    # That the other end has gone shows when its answer is awaited.
    with contextlib.suppress(BrokenPipeError):
        pipe.write(len(message).to_bytes(_LENGTH_BYTES) + message)
        pipe.flush()


def _receive(pipe: IO[bytes] | None) -> bytes | None:
    assert pipe is not None
    length = int.from_bytes(pipe.read(_LENGTH_BYTES))
    message = pipe.read(length)
    return message if length and len(message) == length else None


def _cap_memory() -> None:
    """A record that runs away then fails by itself with a `MemoryError`, and is skipped."""
    if sys.platform == "linux":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
        if soft == resource.RLIM_INFINITY:
            resource.setrlimit(resource.RLIMIT_DATA, (_MOST_MEMORY, hard))


def serve() -> None:
    """A worker's life. Its pipes have threads of their own, so that neither side can block the other."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    answers: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)

    def listen() -> None:
        while message := _receive(incoming):
            requests.put(message)
        os._exit(0)

    def answer() -> None:
        while True:
            _write(outgoing, answers.get())

    for work in (listen, answer):
        threading.Thread(target=work, daemon=True).start()
    collect_garbage_seldom()
    _cap_memory()
    enricher = Enricher(msgpack.decode(requests.get(), type=Additions))
    if requests.empty():
        # The parent is still making the store, or waiting for it.
        enricher.warm_up()
    while True:
        answers.put(msgpack.encode(enricher.enrich(msgpack.decode(requests.get(), type=list[Task]))))
