"""Running the gateway: one process, or several that share a listening socket."""

import contextlib
import gc
import logging
import multiprocessing
import multiprocessing.connection
import os
import signal
import socket
import tempfile
import threading
import time
from collections.abc import Callable
from multiprocessing.process import BaseProcess

from chronotope.errors import ChronotopeError, StoreUnavailableError
from chronotope.settings import Settings
from chronotope.store import Store
from chronotope_gateway.logs import log_as_json

log = logging.getLogger("chronotope.gateway")

DRAIN_SECONDS = 25.0
"""How long requests in flight may take to finish after SIGTERM."""

_MAX_REQUEST_LINE = 65_536
_BACKLOG = 1024
_PAUSE_BEFORE_RESTART = 1.0


def serve(settings: Settings, host: str, port: int, workers: int, listening: Callable[[str], None]) -> None:
    """Serve until SIGTERM or SIGINT. `listening` is given the address once connections are accepted."""
    with _bind(host, port) as listener:
        # A store that can never open stops the start. One that is only down is waited for.
        with Store(settings=settings) as store, contextlib.suppress(StoreUnavailableError):
            store.prepare()
        listener.listen(_BACKLOG)
        log_as_json()
        listening(f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}")
        if workers == 1:
            _answer(settings, listener)
        else:
            with tempfile.TemporaryDirectory(prefix="chronotope-metrics-") as folder:
                os.environ["PROMETHEUS_MULTIPROC_DIR"] = folder
                _supervise(settings, listener, workers)


def is_free(host: str, port: int) -> bool:
    try:
        _bind(host, port).close()
    except ChronotopeError:
        return False
    return True


def _bind(host: str, port: int) -> socket.socket:
    listener = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET)
    try:
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind((host, port))
    except OSError as error:
        listener.close()
        raise ChronotopeError(f"cannot listen on {host}:{port}: {error.strerror}") from error
    return listener


def _answer(settings: Settings, listener: socket.socket) -> None:
    from aiohttp import web

    from chronotope_gateway.app import create_app

    loop = None
    with contextlib.suppress(ImportError):
        import uvloop

        loop = uvloop.new_event_loop()

    async def spare_the_collector(app: web.Application) -> None:
        # The directory lives as long as the process. Walking its objects would pause requests for 100 ms at a time.
        gc.freeze()

    app = create_app(settings)
    app.on_startup.append(spare_the_collector)
    web.run_app(
        app,
        sock=listener,
        loop=loop,
        print=None,
        access_log=None,
        backlog=_BACKLOG,
        shutdown_timeout=DRAIN_SECONDS,
        max_line_size=_MAX_REQUEST_LINE,
    )


def _work(settings: Settings, listener: socket.socket) -> None:
    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os.kill(os.getpid(), signal.SIGTERM)

    threading.Thread(target=follow_parent, daemon=True).start()
    log_as_json()
    _answer(settings, listener)


def _supervise(settings: Settings, listener: socket.socket, count: int) -> None:
    """Keep `count` workers running until a signal comes, then let them drain."""

    def start() -> BaseProcess:
        worker = multiprocessing.get_context("spawn").Process(target=_work, args=(settings, listener))
        worker.start()
        return worker

    signal.signal(signal.SIGTERM, signal.default_int_handler)
    workers: list[BaseProcess] = []
    try:
        while True:
            workers += [start() for _ in range(count - len(workers))]
            ended = multiprocessing.connection.wait([worker.sentinel for worker in workers])
            workers = [worker for worker in workers if worker.sentinel not in ended]
            log.error("a worker ended; starting another")
            time.sleep(_PAUSE_BEFORE_RESTART)
    except KeyboardInterrupt:
        listener.close()
        for worker in workers:
            worker.terminate()
        for worker in workers:
            worker.join()
