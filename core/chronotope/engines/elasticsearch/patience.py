"""Trying again while a cluster is busy or is losing a node."""

import random
import time
from collections.abc import Callable
from typing import TypeVar

from chronotope.errors import StoreUnavailableError

T = TypeVar("T")

PATIENCE_SECONDS = 60.0

_FIRST_PAUSE = 0.1
_LONGEST_PAUSE = 4.0


def patiently(attempt: Callable[[], T], passing: type[StoreUnavailableError] = StoreUnavailableError) -> T:
    """Repeat an idempotent step, with growing pauses, until it works or `PATIENCE_SECONDS` have passed."""
    deadline, pause = time.monotonic() + PATIENCE_SECONDS, _FIRST_PAUSE
    while True:
        try:
            return attempt()
        except passing:
            if time.monotonic() + pause > deadline:
                raise
        time.sleep(pause * random.uniform(0.5, 1))
        pause = min(pause * 2, _LONGEST_PAUSE)
