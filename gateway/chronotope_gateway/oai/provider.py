"""The six verbs.

A list runs in the order of stamps, up to the horizon: the moment before which every change is visible. The horizon is
also the responseDate, so whatever a harvest could not see is stamped no earlier than the date that it was given.
"""

import asyncio
import time
from collections.abc import Sequence

from msgspec.structs import replace

from chronotope.catalog import Catalog
from chronotope.changes import now
from chronotope.engines.entry import Entry
from chronotope.engines.interface import BY_STAMP, Request
from chronotope.formats.markup import element, wrap
from chronotope.formats.serialising import SCHEMAS
from chronotope.search.query import Query, Range, all_of, term
from chronotope.settings import Settings
from chronotope_gateway.exchange import MAX_PAGE_BYTES, is_light
from chronotope_gateway.oai import responses
from chronotope_gateway.oai.arguments import item_id_of
from chronotope_gateway.oai.datestamps import window
from chronotope_gateway.oai.errors import ProtocolError
from chronotope_gateway.oai.sets import KIND_SETS, all_sets, members, set_title
from chronotope_gateway.oai.tokens import Selection, SetsAfter, bad_token, read_token, write_token

PREFIXES = ("oai_dc", "marcxml", "mods", "tpd", "ead")
WAIT_FOR_A_LOAD = 15.0
"""Seconds that the first page of a list waits for changes that were stamped before it was asked for."""

_POLL_SECONDS = 0.1
_FINDING_AIDS_A_PAGE = 20


class Provider:
    """Answers one request."""

    def __init__(self, catalog: Catalog, settings: Settings, base_url: str, horizon: int) -> None:
        self.horizon = horizon
        self.address = f"{base_url}/oai"
        self._catalog = catalog
        self._engine = catalog.engine
        self._repository = settings.repository
        self._page_size = settings.oai.page_size
        self._base_url = base_url

    async def answer(self, arguments: dict[str, str]) -> bytes:
        verb = arguments["verb"]
        match verb:
            case "Identify":
                content = (await self._identify()).encode()
            case "ListMetadataFormats":
                content = (await self._formats(arguments.get("identifier"))).encode()
            case "ListSets":
                content = (await self._sets(arguments.get("resumptionToken"))).encode()
            case "GetRecord":
                content = await self._record(arguments["identifier"], arguments["metadataPrefix"])
            case _:
                content = await self._list(await self._selection(arguments), whole=verb == "ListRecords")
        return b"<%b>%b</%b>" % (verb.encode(), content, verb.encode())

    async def _identify(self) -> str:
        oldest = (await self._engine.search(Request(term("sets", *KIND_SETS), BY_STAMP, 1, count=False))).hits
        earliest = min(oldest[0].entry.stamp, self.horizon) if oldest else self.horizon
        return responses.identity(
            self._repository, self.address, earliest, oldest[0].entry.id if oldest else "source:1"
        )

    async def _formats(self, identifier: str | None) -> str:
        entry = await self._entry(identifier) if identifier else None
        if entry and entry.deleted:
            raise ProtocolError("noMetadataFormats", "the item was deleted")
        prefixes = [prefix for prefix in PREFIXES if entry is None or entry.kind in SCHEMAS[prefix].kinds]
        return "".join(responses.metadata_format(prefix, self._base_url) for prefix in prefixes)

    async def _sets(self, token: str | None) -> str:
        after = read_token(token, SetsAfter).set_spec if token else ""
        specs = await all_sets(self._engine)
        cursor = sum(spec <= after for spec in specs)
        if not (page := specs[cursor : cursor + self._page_size]):
            raise bad_token()
        content = "".join(wrap("set", element("setSpec", spec) + element("setName", set_title(spec))) for spec in page)
        following = write_token(SetsAfter(page[-1])) if page[-1] != specs[-1] else ""
        return content + (responses.resumption(following, cursor, len(specs)) if following or cursor else "")

    async def _record(self, identifier: str, prefix: str) -> bytes:
        _check_prefix(prefix)
        entry = await self._entry(identifier)
        record = None
        if entry.kind in SCHEMAS[prefix].kinds:
            arguments = (entry, self._repository.namespace, prefix)
            light = is_light([entry])
            record = responses.record(*arguments) if light else await asyncio.to_thread(responses.record, *arguments)
        if record is None:
            raise ProtocolError("cannotDisseminateFormat", f"this {entry.kind} is not to be had as {prefix}")
        return record

    async def _entry(self, identifier: str) -> Entry:
        item_id = item_id_of(self._repository.namespace, identifier)
        entry = await self._engine.get(item_id) if item_id else None
        if entry is None or not entry.sets:  # the store's own entries are in no set
            raise ProtocolError("idDoesNotExist", "no item of this repository has that identifier")
        return entry

    async def _selection(self, arguments: dict[str, str]) -> Selection:
        if "resumptionToken" in arguments:
            selection = read_token(arguments["resumptionToken"], Selection)
            if selection.prefix not in PREFIXES:
                raise bad_token()
            return selection
        _check_prefix(arguments["metadataPrefix"])
        first, last = window(arguments.get("from"), arguments.get("until"))
        await self._catch_up(now() if last is None else min(now(), last))
        return Selection(arguments["metadataPrefix"], arguments.get("set", ""), first, last)

    async def _catch_up(self, stamp: int) -> None:
        """Many harvesters take their next `from` from their own clock, not from the responseDate."""
        deadline = time.monotonic() + WAIT_FOR_A_LOAD
        while True:
            self.horizon = (await self._catalog.snapshot()).horizon
            if self.horizon >= stamp or time.monotonic() >= deadline:
                return
            await asyncio.sleep(_POLL_SECONDS)

    async def _list(self, selection: Selection, *, whole: bool) -> bytes:
        query = await self._query(selection)
        size = min(self._page_size, _FINDING_AIDS_A_PAGE) if whole and selection.prefix == "ead" else self._page_size
        # The list is counted for its first page, and again only if it has grown past that count.
        recount = selection.cursor + size >= selection.size
        page = await self._engine.search(Request(query, BY_STAMP, size + 1, count=recount))
        entries = [hit.entry for hit in page.hits]
        parts, taken = await asyncio.to_thread(self._written, entries[:size], selection.prefix if whole else None)
        total = selection.cursor + page.total if recount else selection.size
        if taken == len(entries):
            token, total = "", selection.cursor + taken
        else:
            rest = replace(selection, first=entries[taken - 1].stamp + 1, cursor=selection.cursor + taken, size=total)
            if not parts:
                return await self._list(rest, whole=whole)
            token = write_token(rest)
        if not parts:
            raise ProtocolError("noRecordsMatch", "no item matches these arguments")
        if token or selection.cursor:
            parts.append(responses.resumption(token, selection.cursor, total).encode())
        return b"".join(parts)

    async def _query(self, selection: Selection) -> Query:
        last = self.horizon - 1 if selection.last is None else min(selection.last, self.horizon - 1)
        kinds = term("sets", *(f"{kind}s" for kind in SCHEMAS[selection.prefix].kinds))
        in_set = await members(self._engine, selection.set_spec) if selection.set_spec else kinds
        return all_of(Range("stamp", selection.first, last), *{kinds, in_set})

    def _written(self, entries: Sequence[Entry], prefix: str | None) -> tuple[list[bytes], int]:
        """Records, or headers for no prefix, and how many of the entries the page had room for."""
        namespace, parts, size = self._repository.namespace, [], 0
        for taken, entry in enumerate(entries, 1):
            if part := responses.record(entry, namespace, prefix) if prefix else responses.header(entry, namespace):
                parts.append(part)
                if (size := size + len(part)) > MAX_PAGE_BYTES:
                    return parts, taken
        return parts, len(entries)


def _check_prefix(prefix: str) -> None:
    if prefix not in PREFIXES:
        raise ProtocolError("cannotDisseminateFormat", f"the formats are {', '.join(PREFIXES)}")
