"""Running the gateway: one process, or several that share a listening socket."""

import asyncio
import contextlib
import gc
import logging
import os
import signal
import socket
import tempfile
from collections.abc import Callable
from functools import partial

from chronotope.errors import ChronotopeError, StoreUnavailableError
from chronotope.settings import Settings
from chronotope.store import Store
from chronotope_gateway.logs import log_as_json
from chronotope_gateway.supervising import STOP_SIGNALS, supervise

log = logging.getLogger("chronotope.gateway")

DRAIN_SECONDS = 25.0
"""How long requests in flight may take to finish after SIGTERM."""

MAX_REQUEST_LINE = 65_536

_BACKLOG = 1024
_LAST_SECONDS = 1.0
"""What aiohttp allows a request that outlasts the drain, before it cancels it and again after."""


def serve(settings: Settings, host: str, port: int, workers: int, listening: Callable[[str], None]) -> None:
    """Serve until SIGTERM or SIGINT. `listening` is given the address once every worker answers."""
    with _bind(host, port) as listener:
        # A store that can never open stops the start. One that is only down is waited for.
        with Store(settings=settings) as store, contextlib.suppress(StoreUnavailableError):
            store.prepare()
        listener.listen(_BACKLOG)
        log_as_json()
        ready = partial(listening, f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}")
        work = partial(_answer, settings, listener)
        if workers == 1:
            work(ready)
        else:
            with tempfile.TemporaryDirectory(prefix="chronotope-metrics-") as folder:
                os.environ["PROMETHEUS_MULTIPROC_DIR"] = folder
                supervise(work, workers, ready=ready, stopping=listener.close, grace=DRAIN_SECONDS + 3 * _LAST_SECONDS)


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


def _answer(settings: Settings, listener: socket.socket, ready: Callable[[], None]) -> None:
    new_loop = None
    with contextlib.suppress(ImportError):
        import uvloop

        new_loop = uvloop.new_event_loop
    with asyncio.Runner(loop_factory=new_loop) as runner:
        runner.run(_answer_until_stopped(settings, listener, ready))


async def _answer_until_stopped(settings: Settings, listener: socket.socket, ready: Callable[[], None]) -> None:
    """aiohttp's own `run_app` stops reading bodies at the first signal, and drops its requests at the second."""
    from aiohttp import web

    from chronotope_gateway.app import TRAFFIC, create_app

    loop, stop = asyncio.get_running_loop(), asyncio.Event()
    # Not the loop's own handlers: it restores the defaults as it closes, and a late signal would then be fatal.
    for number in STOP_SIGNALS:
        signal.signal(number, lambda *_: stop.is_set() or loop.is_closed() or loop.call_soon_threadsafe(stop.set))
    app = create_app(settings)
    runner = web.AppRunner(app, access_log=None, shutdown_timeout=_LAST_SECONDS, max_line_size=MAX_REQUEST_LINE)
    await runner.setup()
    try:
        # The directory lives as long as the process. Walking its objects would pause requests for 100 ms at a time.
        gc.freeze()
        site = web.SockSite(runner, listener, backlog=_BACKLOG)
        await site.start()
        ready()
        await stop.wait()
        await site.stop()
        log.info("stopping", extra={"fields": {"in_flight": app[TRAFFIC].in_flight}})
        await app[TRAFFIC].drain(DRAIN_SECONDS)
    finally:
        await runner.cleanup()
