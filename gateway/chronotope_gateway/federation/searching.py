"""Asking all targets at once, each within its own limits."""

import asyncio
import hashlib
import logging
import time
from collections.abc import Callable, Iterable, Sequence
from contextvars import ContextVar
from typing import Any
from urllib.parse import parse_qsl, urlsplit

from msgspec import Struct

from chronotope.errors import ParameterError
from chronotope.search.effort import planned
from chronotope.search.parameters import Search
from chronotope.search.planning import Plan, Planner
from chronotope.translating.composing import narrowed, translate
from chronotope.translating.languages import write
from chronotope_gateway.federation.merging import Duplicates, merge
from chronotope_gateway.federation.ranking import Finding, findings
from chronotope_gateway.federation.solr_client import SolrClient
from chronotope_gateway.federation.sru_client import SruClient
from chronotope_gateway.federation.targets import Protocol, Target, read_targets
from chronotope_gateway.federation.visits import Client, TargetError, Visit
from chronotope_gateway.federation.z3950_client import Z3950Client

log = logging.getLogger("chronotope.federation")

MOST_RELAYS = 3

RELAYS: ContextVar[tuple[str, ...]] = ContextVar("relays", default=())
"""The federations that passed on the request in hand."""

_CLIENTS: dict[Protocol, Callable[[Target], Client]] = {"sru": SruClient, "z3950": Z3950Client, "solr": SolrClient}
_LONGEST_ERROR = 300
_SHORTEST_KEY = 8


class LoopError(ParameterError):
    """A search has come back to a federation that passed it on."""


class Report(Struct, frozen=True):
    target: Target
    query: str | None
    count: int | None
    """All that the target has, of which `found` holds the first."""
    found: Sequence[Finding]
    skipped: int
    seconds: float
    error: str | None


class Answer(Struct, frozen=True):
    plan: Plan
    hits: list[Duplicates]
    reports: list[Report]


class Federation:
    """The targets of one settings file. It is used from one event loop."""

    def __init__(self, tables: Iterable[dict[str, Any]]) -> None:
        self.targets = read_targets(tables)
        self._clients = {target.name: _CLIENTS[target.protocol](target) for target in self.targets}
        self._turns = {target.name: asyncio.Semaphore(target.connections) for target in self.targets}
        # Every worker of a gateway has the same mark, and it gives away no address.
        addresses = " ".join(f"{each.name} {each.url.partition('?')[0]}" for each in self.targets)
        self._mark = hashlib.sha256(addresses.encode()).hexdigest()[:12]

    async def close(self) -> None:
        for client in self._clients.values():
            await client.close()

    async def search(self, search: Search, planner: Planner, names: Sequence[str] = ()) -> Answer:
        """Ask the named targets, or all. A target's failure is in its report; only the request's own is raised."""
        plan = await planned(search, planner.plan_text)
        if plan.reading is None and not plan.keywords:
            raise ParameterError("q", "give words or a period to search for")
        for name in names:
            if name not in self._clients:
                raise ParameterError("target", f"the settings name no target {name[:64]!r}")
        relays = RELAYS.get()
        if self._mark in relays or len(relays) >= MOST_RELAYS:
            raise LoopError("q", f"the search has been here before, or has passed through {MOST_RELAYS} federations")
        visits = [Visit(each, (*relays, self._mark)) for each in self.targets if not names or each.name in names]
        reports = await asyncio.gather(*(self._report(visit, search, plan, planner) for visit in visits))
        return Answer(plan, merge(each for report in reports for each in report.found), reports)

    async def _report(self, visit: Visit, search: Search, plan: Plan, planner: Planner) -> Report:
        target = visit.target
        query = error = None
        try:
            translation = narrowed(
                translate(plan, search.time, target.indexes, planner), search, target.indexes, planner
            )
            query = write(translation.whole, target.language)
            # Solr is told in the query what to rank first.
            best = write(translation.best, target.language) if translation.best and target.protocol != "solr" else None
            visit.started = time.monotonic()
            async with asyncio.timeout(target.timeout), self._turns[target.name]:
                await self._fetch(visit, query, best)
        except TimeoutError:
            error = f"it did not answer within {target.timeout:g} s"
        except (TargetError, ParameterError) as failure:
            error = getattr(failure, "cause", str(failure))
        except Exception as failure:
            # Its message may quote the address or the patron's words.
            error = f"its answer could not be used ({type(failure).__name__})"
        seconds = time.monotonic() - visit.started
        found = await asyncio.to_thread(findings, visit, search, plan, planner) if visit.chunks else []
        if visit.unreadable and not found and not error:
            error = f"none of its records could be read: {next(iter(visit.unreadable))}"
        if error:
            log.info("a target failed", extra={"fields": {"target": target.name, "cause": error.partition(":")[0]}})
        skipped = sum(visit.unreadable.values())
        return Report(target, query, visit.count, found, skipped, seconds, error and _discreet(error, target))

    async def _fetch(self, visit: Visit, query: str, best: str | None) -> None:
        """A catalog's first hits are seldom our best, so the period's own headings are asked for first."""
        client, limit = self._clients[visit.target.name], visit.target.max_records
        if best:
            visit.count = await client.search(best, limit, visit)
        if not visit.is_full:
            visit.unreadable.clear()  # The whole query brings them again.
        visit.count = await client.search(query, 0 if visit.is_full else limit, visit)


def _discreet(error: str, target: Target) -> str:
    """A server's complaint may repeat what it was sent."""
    address = urlsplit(target.url)
    keys = [value for _, value in parse_qsl(address.query) if len(value) >= _SHORTEST_KEY]
    for secret in filter(None, (target.password, target.username, *keys, address.netloc)):
        error = error.replace(secret, "…")
    return " ".join(error.split())[:_LONGEST_ERROR]
