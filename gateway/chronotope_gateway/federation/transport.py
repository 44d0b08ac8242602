"""HTTP to one target, within a visit's limits of time and size."""

import asyncio
import base64
import ssl
from http import HTTPStatus
from importlib.metadata import version
from typing import NamedTuple

import aiohttp

from chronotope_gateway.federation.targets import Target
from chronotope_gateway.federation.visits import TargetError, Visit

RELAYS_HEADER = "Chronotope-Relays"

_FAULTS: tuple[tuple[type[Exception], str], ...] = (
    (aiohttp.ClientSSLError, "its TLS certificate or handshake was not accepted"),
    (aiohttp.ClientConnectorDNSError, "its host name is not known"),
    (aiohttp.ClientConnectorError, "it cannot be reached"),
    (aiohttp.ClientResponseError, "its answer is not HTTP"),
)


class Reply(NamedTuple):
    status: int
    body: bytes

    def check(self) -> None:
        if self.status != HTTPStatus.OK:
            raise TargetError(f"it answered with HTTP status {self.status}")


class Transport:
    def __init__(self, target: Target) -> None:
        self._target = target
        self._session: aiohttp.ClientSession | None = None

    async def close(self) -> None:
        if self._session:
            await self._session.close()

    async def request(self, url: str, form: bytes | None, visit: Visit) -> Reply:
        """A GET, or with a form a POST."""
        headers = {RELAYS_HEADER: ",".join(visit.relays)}
        if form is not None:
            headers["Content-Type"] = "application/x-www-form-urlencoded; charset=utf-8"
        method = "GET" if form is None else "POST"
        try:
            async with (
                asyncio.timeout(visit.seconds_left),
                self._opened().request(method, url, data=form, headers=headers, allow_redirects=False) as response,
            ):
                if HTTPStatus.MULTIPLE_CHOICES <= response.status < HTTPStatus.BAD_REQUEST:
                    raise TargetError("it redirects, and redirects are not followed: put its new address in `url`")
                blocks = []
                async for block in response.content.iter_any():
                    visit.spend(len(block))
                    blocks.append(block)
                return Reply(response.status, b"".join(blocks))
        except aiohttp.ClientError as error:
            # The library's own messages quote the address.
            cause = next((cause for kind, cause in _FAULTS if isinstance(error, kind)), "its answer broke off")
            raise TargetError(cause) from None

    def _opened(self) -> aiohttp.ClientSession:
        if self._session is None:
            target = self._target
            headers = {"User-Agent": f"Chronotope/{version('chronotope')}", "Accept-Encoding": "gzip"}
            if target.username:
                credentials = base64.b64encode(f"{target.username}:{target.password}".encode()).decode()
                headers["Authorization"] = f"Basic {credentials}"
            trust: ssl.SSLContext | bool = ssl.create_default_context(cafile=target.ca_file) if target.ca_file else True
            self._session = aiohttp.ClientSession(
                connector=aiohttp.TCPConnector(ssl=trust, limit=target.connections),
                headers=headers,
                cookie_jar=aiohttp.DummyCookieJar(),
            )
        return self._session
