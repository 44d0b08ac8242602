"""Searching a target by Z39.50. YAZ runs without blocking, on the target's own threads, and we wait on its socket."""

import asyncio
import ctypes
import io
import selectors
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from urllib.parse import unquote, urlsplit

from chronotope.errors import InputError
from chronotope.formats import xmlitems
from chronotope.formats.marc import iso2709
from chronotope.formats.reader import Chunk, Damage, Piece
from chronotope.item import Original
from chronotope_gateway.federation import zoom
from chronotope_gateway.federation.targets import Target
from chronotope_gateway.federation.visits import TargetError, Visit

_USUAL_PORT = 210
_LARGEST_READ = 2**23
_FIRST_CLIENT_ERROR = 10_000
# YAZ's own messages for these quote the address.
_FAULTS = {
    10_000: "it cannot be reached",
    10_003: "its answer is not Z39.50",
    10_004: "its answer broke off",
    10_005: "it refused the connection: check `username` and `password`",
}


class Z3950Client:
    def __init__(self, target: Target) -> None:
        self._threads = ThreadPoolExecutor(target.connections, f"target-{target.name}")

    async def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)

    async def search(self, query: str, limit: int, visit: Visit) -> int:
        count, pieces = await asyncio.get_running_loop().run_in_executor(self._threads, _search, query, limit, visit)
        for piece in pieces:
            visit.keep(piece)
        return count


def _search(query: str, limit: int, visit: Visit) -> tuple[int, list[Piece]]:
    yaz, target = zoom.library(), visit.target
    address = urlsplit(target.url)
    host = f"[{address.hostname}]" if ":" in (address.hostname or "") else address.hostname
    options = {
        "async": "1",
        "implementationName": "Chronotope",
        "databaseName": unquote(address.path.strip("/")),
        "user": target.username,
        "password": target.password,
        "rpnCharset": target.charset,
        "preferredRecordSyntax": target.syntax,
        "elementSetName": "F" if target.syntax == "usmarc" else "marcxml",
        "preferredMessageSize": str(target.max_bytes),
        "maximumRecordSize": str(target.max_bytes),
        "count": str(limit),
    }
    connection, results = yaz.ZOOM_connection_create(None), None
    try:
        for name, value in options.items():
            if value:
                yaz.ZOOM_connection_option_set(connection, name.encode(), value.encode())
        yaz.ZOOM_connection_connect(connection, f"tcp:{host}:{address.port or _USUAL_PORT}".encode(), 0)
        results = yaz.ZOOM_connection_search_pqf(connection, query.encode())
        received = _converse(connection, visit)
        code, message, details = zoom.diagnostic(yaz.ZOOM_connection_error_x, connection)
        if code >= _FIRST_CLIENT_ERROR:
            raise TargetError(_FAULTS.get(code, message))
        if code:
            raise TargetError(f"it gave Z39.50 diagnostic {code}: {message}: {details}".rstrip(": "))
        count = int(yaz.ZOOM_resultset_size(results))
        records = [_record(results, position) for position in range(min(count, limit))]
    finally:
        yaz.ZOOM_resultset_destroy(results)
        yaz.ZOOM_connection_destroy(connection)
    # YAZ may have read more than was seen waiting.
    visit.spend(max(sum(len(each) for each in records if isinstance(each, bytes)) - received, 0))
    return count, [piece for each in records for piece in (_pieces(each) if isinstance(each, bytes) else [each])]


def _converse(connection: int, visit: Visit) -> int:
    """Let YAZ send and receive until it has nothing left to do. Gives the bytes that were seen to arrive."""
    yaz, handles = zoom.library(), (ctypes.c_void_p * 1)(connection)
    received, between_messages = 0, True
    while True:
        while yaz.ZOOM_event_nonblock(1, handles):
            between_messages |= yaz.ZOOM_connection_last_event(connection) == zoom.EVENT_RECEIVED_APDU
        descriptor, wanted = yaz.ZOOM_connection_get_socket(connection), yaz.ZOOM_connection_get_mask(connection)
        if descriptor < 0 or not wanted & (zoom.READ | zoom.WRITE):
            return received
        ready = _wait(descriptor, wanted, visit.seconds_left)
        if ready & zoom.READ and not wanted & zoom.WRITE and (waiting := _peek(descriptor, visit.target.max_bytes)):
            # YAZ would take text for HTTP, and follow a redirect in it. Every Z39.50 message starts with a high byte.
            if between_messages and waiting[:1].isascii():
                raise TargetError("its answer is not Z39.50")
            received, between_messages = received + len(waiting), False
            visit.spend(len(waiting))
        yaz.ZOOM_connection_fire_event_socket(connection, ready)


def _wait(descriptor: int, wanted: int, seconds: float) -> int:
    pairs = ((zoom.READ, selectors.EVENT_READ), (zoom.WRITE, selectors.EVENT_WRITE))
    with selectors.DefaultSelector() as selector:
        selector.register(descriptor, sum(event for mask, event in pairs if wanted & mask))
        if seconds <= 0 or not (ready := selector.select(seconds)):
            raise TimeoutError
    return sum(mask for mask, event in pairs if ready[0][1] & event)


def _peek(descriptor: int, most: int) -> bytes:
    with suppress(OSError), socket.socket(fileno=socket.dup(descriptor)) as same:
        return same.recv(min(most + 1, _LARGEST_READ), socket.MSG_PEEK)
    return b""


def _record(results: int, position: int) -> bytes | Damage:
    yaz, place = zoom.library(), f"record {position + 1}"
    if not (record := yaz.ZOOM_resultset_record_immediate(results, position)):
        return Damage(place, "the server did not send it")
    code, message, _ = zoom.diagnostic(yaz.ZOOM_record_error, record)
    if code:
        return Damage(place, f"the server gave diagnostic {code} in its place: {message}")
    length = ctypes.c_int()
    data = yaz.ZOOM_record_get(record, b"raw", length)
    return ctypes.string_at(data, length.value) if data and length.value > 0 else Damage(place, "it is not MARC or XML")


def _pieces(data: bytes) -> list[Piece]:
    if not data.lstrip().startswith(b"<"):
        return [Chunk(Original(iso2709.FORMAT, data), "a record")]
    try:
        return list(xmlitems.split(io.BytesIO(data), {}))
    except InputError as error:
        return [Damage("a record", str(error))]
