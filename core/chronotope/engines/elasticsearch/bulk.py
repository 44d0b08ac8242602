"""Sending documents in bounded memory: one batch is in flight while the next is gathered."""

from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor

import msgspec
from msgspec import Struct

from chronotope.engines.elasticsearch.connection import Connection, Json, RefusedError
from chronotope.engines.elasticsearch.patience import PATIENCE_SECONDS, patiently
from chronotope.engines.elasticsearch.source import bounding_boxes, document_id, to_source
from chronotope.engines.interface import Write
from chronotope.errors import StoreError, StoreUnavailableError

BATCH_BYTES = 4_000_000

_OPTIONS = "require_alias=true&timeout=20s&filter_path=items.*.status,items.*.error"
_encode = msgspec.json.Encoder().encode


class _Action(Struct, frozen=True):
    write: Write
    lines: bytes
    fallbacks: int = 0
    """1 when its shapes have given way to their boxes, and 2 when those are left out too."""


class Bulk:
    def __init__(self, connection: Connection, alias: str, confirm_lease: Callable[[], None]) -> None:
        self._connection = connection
        self._path = f"/{alias}/_bulk?{_OPTIONS}"
        self._confirm_lease = confirm_lease
        self._sender = ThreadPoolExecutor(1, thread_name_prefix="bulk")
        self._in_flight: Future[None] | None = None
        self._batch: list[_Action] = []
        self._bytes = 0
        self._warnings: list[tuple[str, str]] = []
        self._closing = False

    def add(self, writes: Sequence[Write]) -> list[tuple[str, str]]:
        """Gives (id, message) for the parts that were left out."""
        warnings = []
        for write in writes:
            source, problems = to_source(write)
            warnings += [(write.document.id, problem) for problem in problems]
            self._batch.append(_Action(write, _lines(write, source)))
            self._bytes += len(self._batch[-1].lines)
            if self._bytes >= BATCH_BYTES:
                self._dispatch()
        if any("shape" in write.document.fields for write in writes):
            # Only the server knows whether it takes a shape, and the caller is owed the answer.
            self.flush()
            warnings += self._warnings
            self._warnings.clear()
        return warnings

    def flush(self) -> None:
        """Return when the cluster has acknowledged everything. After one failure this always raises."""
        self._dispatch()
        self._wait()

    def close(self) -> None:
        """Drop what has not been sent."""
        self._closing = True
        self._sender.shutdown()

    def _wait(self) -> None:
        if self._in_flight:
            self._in_flight.result()

    def _dispatch(self) -> None:
        self._wait()
        if batch := self._batch:
            self._batch, self._bytes = [], 0
            self._in_flight = self._sender.submit(self._deliver, batch)

    def _deliver(self, actions: list[_Action]) -> None:
        try:
            patiently(lambda: self._send(actions))
        except RefusedError as error:
            if error.status != 413:
                raise
            if len(actions) == 1:
                raise StoreError(f"{actions[0].write.document.id} is larger than the cluster takes: {error}") from None
            self._deliver(actions[: len(actions) // 2])
            self._deliver(actions[len(actions) // 2 :])

    def _send(self, actions: list[_Action]) -> None:
        """Take the acknowledged actions out of the list. Raises `StoreUnavailableError` if some must wait."""
        cluster = self._connection.cluster
        while actions and not self._closing:
            self._confirm_lease()
            payload = b"".join([action.lines for action in actions])
            items = self._connection.ask("POST", self._path, payload, timeout=PATIENCE_SECONDS).get("items", ())
            if len(items) != len(actions):
                raise StoreUnavailableError(f"Elasticsearch at {cluster.location} answered only in part")
            remaining, delay = [], None
            for action, item in zip(actions, items, strict=True):
                status, error = item["index"]["status"], item["index"].get("error", {})
                # A conflict means that a later write of this id is already there.
                if status < 300 or status == 409:
                    continue
                if status == 429 or status >= 500:
                    remaining.append(action)
                    delay = StoreUnavailableError(str(cluster.error(status, error)))
                elif status == 400 and action.fallbacks < 2 and "shape" in action.write.document.fields:
                    remaining.append(self._with_simpler_shapes(action, cluster.reason(error)))
                else:
                    raise StoreError(f"cannot write {action.write.document.id}: {cluster.error(status, error)}")
            actions[:] = remaining
            if delay:
                raise delay

    def _with_simpler_shapes(self, action: _Action, reason: str) -> _Action:
        write = action.write
        source, _ = to_source(write)
        source["shape"] = None if action.fallbacks else bounding_boxes(write.document.fields["shape"])
        outcome = "it is indexed with no shape" if action.fallbacks else "its bounding box is indexed instead"
        self._warnings.append((write.document.id, f"Elasticsearch refused a shape ({reason}); {outcome}"))
        return _Action(write, _lines(write, source), action.fallbacks + 1)


def _lines(write: Write, source: Json) -> bytes:
    # With the stamp as its version, a write that is repeated or arrives late never undoes a later one.
    action = {"_id": document_id(write.document.id), "version": write.stamp, "version_type": "external_gte"}
    return b"%b\n%b\n" % (_encode({"index": action}), _encode(source))
