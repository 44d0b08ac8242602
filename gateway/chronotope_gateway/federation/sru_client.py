"""Searching a target by SRU."""

import asyncio
from urllib.parse import quote, urlencode

from msgspec import Struct

from chronotope.errors import InputError
from chronotope.formats import xmlitems
from chronotope.formats.reader import Piece
from chronotope.formats.xmltree import Element, local_name, parse_xml
from chronotope_gateway.federation.targets import Target
from chronotope_gateway.federation.transport import Reply, Transport
from chronotope_gateway.federation.visits import TargetError, Visit

_LONGEST_GET = 2000


class Page(Struct, frozen=True):
    count: int
    records: int
    pieces: list[Piece]


class SruClient:
    def __init__(self, target: Target) -> None:
        self._target = target
        self._transport = Transport(target)

    async def close(self) -> None:
        await self._transport.close()

    async def search(self, query: str, limit: int, visit: Visit) -> int:
        taken = 0
        while True:
            page = await asyncio.to_thread(read_page, await self._ask(query, taken + 1, limit - taken, visit))
            for piece in page.pieces:
                visit.keep(piece)
            taken += page.records
            # Many servers give fewer records at a time than they are asked for.
            if not page.records or visit.is_full or taken >= min(limit, page.count):
                return page.count

    async def _ask(self, query: str, start: int, most: int, visit: Visit) -> Reply:
        target = self._target
        parameters = {"query": query, "startRecord": start, "maximumRecords": most, "recordSchema": target.schema}
        if target.version != "2.0":
            parameters = {"version": target.version, "operation": "searchRetrieve", **parameters}
        form = urlencode(parameters, quote_via=quote)
        if len(form) > _LONGEST_GET:
            return await self._transport.request(target.url, form.encode(), visit)
        return await self._transport.request(f"{target.url}{'&' if '?' in target.url else '?'}{form}", None, visit)


def read_page(reply: Reply) -> Page:
    try:
        root = parse_xml(reply.body)
    except InputError:
        reply.check()
        raise TargetError("its answer is not well-formed XML") from None
    records = root.findall("{*}records/{*}record")
    count = (root.findtext("{*}numberOfRecords") or "").strip()
    known = int(count) if count.isascii() and count.isdigit() and len(count) < 19 else None
    # A diagnostic beside hits is only a warning.
    if not (records or known) and (refusal := _refusal(root)):
        raise TargetError(refusal)
    reply.check()
    if local_name(root) != "searchRetrieveResponse":
        raise TargetError("its answer is not an SRU response")
    pieces = [piece for record in records for piece in xmlitems.items_in(record, {})]
    if not records and (refusal := _refusal(root, beside_hits=True)):
        raise TargetError(refusal)
    return Page(max(known or 0, len(records)), len(records), pieces)


def _refusal(root: Element, *, beside_hits: bool = False) -> str:
    for diagnostic in root.iter("{*}diagnostic"):
        number = (diagnostic.findtext("{*}uri") or "").strip().rpartition("/")[2]
        # 61 is how some servers say that there is no first record; 59 and 60 mean partial results.
        if number == "61" or (beside_hits and number in ("59", "60")):
            continue
        said = (" ".join((diagnostic.findtext(f"{{*}}{part}") or "").split()) for part in ("message", "details"))
        return ": ".join([f"it gave SRU diagnostic {number}".strip(), *dict.fromkeys(filter(None, said))])
    return ""
