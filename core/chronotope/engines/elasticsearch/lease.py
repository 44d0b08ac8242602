"""The lease that makes a writer the store's only one.

Every change to the control document is conditional on the version last read. So two writers cannot both take the
lease, and one that lost it while it was paused or cut off finds out before it writes again.
"""

import os
import secrets
import threading
import time
from contextlib import suppress
from typing import Any

import msgspec
from msgspec.structs import replace

from chronotope.engines.elasticsearch.connection import Connection, PartialAnswerError, RefusedError
from chronotope.engines.elasticsearch.control import (
    LEASE_SECONDS,
    SILENCE_SECONDS,
    Control,
    Holder,
    control_path,
    read_control,
    this_machine,
)
from chronotope.engines.elasticsearch.patience import patiently
from chronotope.errors import StoreBusyError, StoreError

_RENEW_SECONDS = 2.0
_POLL_SECONDS = 0.2


class Lease:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._location = connection.cluster.location
        self._path = control_path(connection.cluster.address.name)
        self._token = secrets.token_hex(8)
        self._changing = threading.Lock()
        self._released = threading.Event()
        self._control = Control()
        self._condition = ""

    @property
    def control(self) -> Control:
        return self._control

    def take(self, wait: float) -> None:
        deadline = time.monotonic() + wait
        while True:
            # A new control index may still be starting. A cluster that is down fails at once.
            found = patiently(self._read, PartialAnswerError)
            if self._is_ours(found):
                self._control = found
                break
            if not found.is_held():
                if self._write(replace(found, holder=self._holder())):
                    break
            elif time.monotonic() >= deadline:
                raise StoreBusyError(f"another load is writing to {self._location}: try again when it has finished")
            else:
                time.sleep(_POLL_SECONDS)
        threading.Thread(target=self._keep, name="lease", daemon=True).start()

    def update(self, **changes: Any) -> None:
        """Change the control document and renew the lease. Raises `StoreBusyError` if it has been lost."""
        patiently(lambda: self._update(changes))

    def confirm(self) -> None:
        """Make sure that the lease is ours for some seconds yet. Usually this costs no request."""
        holder = self._control.holder
        if holder is None or holder.expires - time.time() < LEASE_SECONDS / 2:
            self._update({})

    def release(self, **changes: Any) -> None:
        """If the cluster is out of reach, the lease runs out by itself."""
        self._released.set()
        with suppress(StoreError):
            self._update({**changes, "holder": None})

    def _keep(self) -> None:
        while not self._released.wait(_RENEW_SECONDS):
            # The writer meets any lasting failure itself, at its next step.
            with suppress(StoreError):
                self._update({})

    def _update(self, changes: dict[str, Any]) -> None:
        with self._changing:
            holder = self._control.holder
            if holder is None or time.time() - holder.expires > SILENCE_SECONDS:
                raise self._lost()
            while not self._write(replace(self._control, **{"holder": self._holder(), **changes})):
                # The version also moves on when a write of ours arrived and its answer did not.
                if not self._is_ours(self._read()):
                    self._control = replace(self._control, holder=None)
                    raise self._lost()

    def _lost(self) -> StoreBusyError:
        return StoreBusyError(
            f"this writer was silent for too long and lost its hold on {self._location}: run it again"
        )

    def _is_ours(self, control: Control) -> bool:
        return control.holder is not None and control.holder.token == self._token

    def _holder(self) -> Holder:
        return Holder(self._token, this_machine(), os.getpid(), time.time() + LEASE_SECONDS)

    def _read(self) -> Control:
        answer = self._connection.ask("GET", self._path)
        if not answer.get("found"):
            self._condition = "op_type=create"
            return Control()
        self._remember(answer)
        return read_control(answer["_source"], self._location)

    def _write(self, control: Control) -> bool:
        """False when the document has changed since it was read."""
        try:
            answer = self._connection.ask("PUT", f"{self._path}?{self._condition}", msgspec.to_builtins(control))
        except RefusedError as error:
            if error.status == 409:
                return False
            raise
        self._remember(answer)
        self._control = control
        return True

    def _remember(self, answer: dict[str, Any]) -> None:
        self._condition = f"if_seq_no={answer['_seq_no']}&if_primary_term={answer['_primary_term']}"
