"""Keeping several worker processes alive, and stopping them together."""

import logging
import multiprocessing
import os
import signal
import socket
import threading
import time
from collections.abc import Callable
from multiprocessing.connection import Connection, wait

from chronotope.errors import ChronotopeError
from chronotope_gateway.logs import log_as_json

log = logging.getLogger("chronotope.gateway")

STOP_SIGNALS = (signal.SIGTERM, signal.SIGINT)

Work = Callable[[Callable[[], None]], None]
"""Runs until a stop signal, and calls its argument once it is ready. It must be fit to pickle."""

_FIRST_PAUSE = 0.5
_LONGEST_PAUSE = 30.0


class _Worker:
    def __init__(self, work: Work) -> None:
        context = multiprocessing.get_context("spawn")
        self.reports, reporting = context.Pipe(duplex=False)
        self.process = context.Process(target=_run, args=(work, reporting))
        self.process.start()
        reporting.close()
        self.ready = False

    def hear(self) -> str | None:
        """Take the worker's next report: None when it is ready, else the cause of its end."""
        try:
            cause: str | None = self.reports.recv()
        except EOFError:
            self.process.join()
            return f"a worker ended with status {self.process.exitcode}"
        self.ready = cause is None
        return cause

    def bury(self, patience: float) -> None:
        from prometheus_client import multiprocess

        self.process.join(max(patience, 0))
        self.process.kill()
        self.process.join()
        self.reports.close()
        # Its requests are no longer in flight. Its counts stay in the totals.
        multiprocess.mark_process_dead(self.process.pid)  # type: ignore[no-untyped-call]


def supervise(work: Work, count: int, *, ready: Callable[[], None], stopping: Callable[[], None], grace: float) -> None:
    """Keep `count` workers running until a stop signal, then give them `grace` seconds to finish.

    Until all have been ready once, the end of one ends the others and raises its cause.
    """
    signalled, signalling = socket.socketpair()
    with signalled, signalling:
        signalling.setblocking(False)
        signal.set_wakeup_fd(signalling.fileno())
        for number in STOP_SIGNALS:
            signal.signal(number, lambda *_: None)
        workers: list[_Worker] = []
        try:
            _keep(workers, work, count, signalled, ready)
        finally:
            signal.set_wakeup_fd(-1)
            stopping()
            for worker in workers:
                worker.process.terminate()
            deadline = time.monotonic() + grace
            for worker in workers:
                worker.bury(deadline - time.monotonic())


def _keep(workers: list[_Worker], work: Work, count: int, signalled: socket.socket, ready: Callable[[], None]) -> None:
    started, pause = False, _FIRST_PAUSE
    while True:
        workers += [_Worker(work) for _ in range(count - len(workers))]
        heard = wait([signalled, *(worker.reports for worker in workers)])
        if signalled in heard:
            return
        worker = next(each for each in workers if each.reports in heard)
        if (cause := worker.hear()) is None:
            if not started and all(each.ready for each in workers):
                started = True
                ready()
            continue
        if not started:
            raise ChronotopeError(cause)
        workers.remove(worker)
        worker.bury(_FIRST_PAUSE)
        pause = _FIRST_PAUSE if worker.ready else min(2 * pause, _LONGEST_PAUSE)
        # A service manager signals the whole group, and a worker may be quicker to obey than we are to hear.
        if wait([signalled], pause):
            return
        log.error("replacing a worker", extra={"fields": {"worker": worker.process.pid, "cause": cause}})


def _run(work: Work, reporting: Connection) -> None:
    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os.kill(os.getpid(), signal.SIGTERM)

    signal.signal(signal.SIGINT, signal.SIG_DFL)
    threading.Thread(target=follow_parent, daemon=True).start()
    log_as_json()
    try:
        work(lambda: reporting.send(None))
    except ChronotopeError as error:
        reporting.send(str(error))
