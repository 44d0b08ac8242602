"""Searching a target's Solr core with pysolr."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any, NamedTuple

from chronotope.errors import InputError
from chronotope.formats.jsontext import parse_json
from chronotope.formats.reader import Piece
from chronotope.formats.solr import piece_of
from chronotope_gateway.federation.targets import Target
from chronotope_gateway.federation.transport import Reply, Transport
from chronotope_gateway.federation.visits import TargetError, Visit

# ArcLight's documents are Blacklight's, with these fields besides.
_ARCLIGHT = {"access_subjects_ssim": "subject", "geogname_ssim": "spatial", "normalized_date_ssm": "date"}


class SolrClient:
    def __init__(self, target: Target) -> None:
        self._target = target
        self._transport = Transport(target)
        self._threads = ThreadPoolExecutor(target.connections, f"target-{target.name}")

    async def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        await self._transport.close()

    async def search(self, query: str, limit: int, visit: Visit) -> int:
        loop = asyncio.get_running_loop()
        session = _Session(self._transport, visit, loop)
        count, pieces = await loop.run_in_executor(self._threads, self._select, query, limit, session)
        for piece in pieces:
            visit.keep(piece)
        return count

    def _select(self, query: str, limit: int, session: "_Session") -> tuple[int, list[Piece]]:
        import pysolr

        solr = pysolr.Solr(self._target.url, decoder=_Decoder(), results_cls=dict, session=session)
        # These undo the defaults that discovery applications give their search handlers.
        parameters = {"defType": "lucene", "rows": limit, "fl": "*", "sort": "score desc", "facet": "false"}
        parameters |= {"hl": "false", "spellcheck": "false", "fq": self._target.filter or []}
        match solr.search(query, **parameters):
            case {"response": {"numFound": int(count), "docs": list(documents)}}:
                dated = map(_with_dates, documents[:limit])
                return max(count, 0), [piece_of(each, "a document", self._options(each)) for each in dated]
        raise TargetError("its answer is not a Solr response")

    def _options(self, document: Any) -> dict[str, str]:
        preset, chosen = self._target.preset, self._target.map
        if preset == "arclight" and isinstance(document, dict):
            chosen = {name: field for name, field in _ARCLIGHT.items() if name in document} | chosen
        options = {f"map:{name}": field for name, field in chosen.items()}
        return options | {"preset": preset} if preset in ("geoblacklight", "vufind") else options


def _with_dates(document: Any) -> Any:
    """ArcLight lists every year of a collection. Where it gives no wording, the list stands for one."""
    match document:
        case {"date_range_isim": [int(), *_] as years} if "normalized_date_ssm" not in document:
            with suppress(TypeError):
                return {**document, "normalized_date_ssm": f"{min(years)}/{max(years)}"}
    return document


class _Response(NamedTuple):
    status_code: int
    content: bytes


class _Session:
    """Carries pysolr's requests. Its own session follows redirects, and has no limit on size or on the whole time."""

    def __init__(self, transport: Transport, visit: Visit, loop: asyncio.AbstractEventLoop) -> None:
        self._transport, self._visit, self._loop = transport, visit, loop

    def post(self, url: str, data: bytes | None = None, **_: Any) -> _Response:
        sent = asyncio.run_coroutine_threadsafe(self._transport.request(url, data, self._visit), self._loop)
        reply = sent.result(max(self._visit.seconds_left, 0))
        if message := _complaint(reply):
            raise TargetError(f"it answered with HTTP status {reply.status}: {message}")
        reply.check()
        return _Response(reply.status, reply.body)

    get = post


class _Decoder:
    def decode(self, text: str) -> dict[str, Any]:
        with suppress(InputError):
            if isinstance(answer := parse_json(text), dict) and isinstance(answer.get("response"), dict):
                return {"response": answer["response"]}
        raise TargetError("its answer is not a Solr response")


def _complaint(reply: Reply) -> str:
    with suppress(InputError):
        match parse_json(reply.body.decode(errors="replace")) if reply.status != 200 else None:
            case {"error": {"msg": str(message)}}:
                return message
    return ""
