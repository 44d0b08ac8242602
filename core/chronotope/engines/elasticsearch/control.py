"""The control document: the store's format, its revision, and who is writing.

It has an index of its own, so that it outlasts a rebuild and can be read without waiting for a refresh.
"""

import os
import socket
import time
from functools import cache
from pathlib import Path
from typing import Any

import msgspec
from msgspec import Struct

from chronotope.engines.entry import STORE_FORMAT, refuse_later_format
from chronotope.engines.interface import State
from chronotope.errors import StoreError

LEASE_SECONDS = 10.0

SILENCE_SECONDS = 120.0
"""Readers wait this long past a lease's end for a writer that may only be cut off, and may yet commit."""


class Holder(Struct, frozen=True):
    token: str
    machine: str
    pid: int
    expires: float

    def is_dead(self) -> bool:
        """True only when its process is known to have ended."""
        if os.name != "posix" or self.machine != this_machine():
            return False
        try:
            os.kill(self.pid, 0)
        except OSError as error:
            return isinstance(error, ProcessLookupError)
        try:
            return Path(f"/proc/{self.pid}/stat").read_bytes().rpartition(b") ")[2].startswith(b"Z")
        except OSError:
            return False


class Control(Struct, frozen=True):
    format: int = STORE_FORMAT
    revision: str = ""
    """Empty until the store has its index of entries."""
    writing_since: int | None = None
    holder: Holder | None = None

    def is_held(self) -> bool:
        return self.holder is not None and time.time() < self.holder.expires and not self.holder.is_dead()

    def state(self) -> State:
        if self.writing_since is None or self.holder is None:
            return State(self.revision, None)
        # What a killed writer had sent becomes visible by itself, within the time of a lease.
        overdue = time.time() - self.holder.expires
        if overdue < 0 or (overdue < SILENCE_SECONDS and not self.holder.is_dead()):
            return State(self.revision, self.writing_since)
        return State(f"{self.revision} abandoned", None)


def control_index(name: str) -> str:
    return f"{name}-control"


def control_path(name: str) -> str:
    return f"/{control_index(name)}/_doc/control"


def read_control(source: dict[str, Any], location: str) -> Control:
    check_format(source.get("format"), location)
    try:
        return msgspec.convert(source, Control)
    except msgspec.ValidationError as error:
        raise StoreError(f"the control document of {location} is damaged: {error}") from None


def format_of(index: dict[str, Any]) -> Any:
    """The format stamped on an index, from its part of a `_mapping` answer. None for someone else's index."""
    return index.get("mappings", {}).get("_meta", {}).get("chronotope", {}).get("format")


def check_format(version: object, location: str) -> None:
    if not isinstance(version, int):
        raise StoreError(f"{location} names an index that is not a Chronotope store: choose another name")
    refuse_later_format(version, location)


@cache
def this_machine() -> str:
    """Names the space in which process ids mean the same. Containers can share a host name and not that space."""
    try:
        boot = Path("/proc/sys/kernel/random/boot_id").read_text().strip()
        return f"{socket.gethostname()} {boot} {Path('/proc/self/ns/pid').stat().st_ino}"
    except OSError:
        return socket.gethostname()
