"""The HTTP session that Sickle and pysolr are given: one server, bounded answers, and patience with a busy one."""

from collections.abc import Callable
from email.utils import mktime_tz, parsedate_tz
from importlib.metadata import version
from time import monotonic, sleep, time
from typing import Any
from urllib.parse import urljoin, urlsplit

import requests
import urllib3
from requests.auth import HTTPBasicAuth

from chronotope.errors import InputError, LimitError, ParameterError
from chronotope.formats.limits import MEGABYTE, megabytes
from chronotope_indexer.harvesting.address import Address

MAX_RESPONSE_BYTES = 64 * MEGABYTE
MAX_REDIRECTS = 5
MAX_WAIT_SECONDS = 3600

_BUSY = (429, 500, 502, 503, 504)
_BLOCK = 2**16
_LONGEST_PAUSE = 60


class RefusalError(InputError):
    """The server answered with an HTTP error. The body may say why."""

    def __init__(self, response: requests.Response) -> None:
        advice = "; check the user and password" if response.status_code == requests.codes.unauthorized else ""
        super().__init__(f"the server answered HTTP {response.status_code} {(response.reason or '')[:80]}{advice}")
        self.status = response.status_code
        self.body = response.content


class Session(requests.Session):
    """Every failure is an `InputError` whose message holds no part of the request."""

    def __init__(self, address: Address, timeout: float, retries: int, warn: Callable[[str], None]) -> None:
        super().__init__()
        self._address, self._timeout, self._retries, self._warn = address, timeout, retries, warn
        self._has_answered = False
        if address.login:
            # As text, a password would have to be in Latin-1.
            self.auth = HTTPBasicAuth(*(part.encode() for part in address.login))
        self.headers.update({"User-Agent": f"Chronotope/{version('chronotope')}", "Accept-Encoding": "gzip, deflate"})

    def get_redirect_target(self, resp: requests.Response) -> None:
        """Requests would otherwise read a redirect's body, however long, even when told not to follow it."""

    def request(self, method: Any, url: Any, *_: Any, **options: Any) -> requests.Response:
        options["params"] = self._address.parameters | (options.get("params") or {})
        attempt = 0
        while True:
            wait = min(2.0**attempt, _LONGEST_PAUSE)
            try:
                response = self._followed(method, url, options)
            except (requests.RequestException, urllib3.exceptions.HTTPError, OSError) as error:
                failure = InputError(self._cause(error))
                if not self._has_answered:
                    raise failure from None  # More likely a mistyped address than a passing fault.
            else:
                self._has_answered = True
                if response.status_code == requests.codes.ok:
                    return response
                failure = RefusalError(response)
                if response.status_code not in _BUSY:
                    raise failure
                wait = _retry_after(response, wait)
            if attempt == self._retries:
                raise failure
            if wait > MAX_WAIT_SECONDS:
                raise LimitError(f"{failure} and asks for a wait of {wait:,.0f} s; the limit is {MAX_WAIT_SECONDS:,}")
            self._warn(f"{failure}; trying again in {wait:.0f} s")
            sleep(wait)
            attempt += 1

    def _followed(self, method: str, url: str, options: dict[str, Any]) -> requests.Response:
        options = options | {"timeout": self._timeout, "stream": True, "allow_redirects": False}
        deadline = monotonic() + self._timeout
        for _ in range(MAX_REDIRECTS + 1):
            with super().request(method, url, **options) as response:
                if not response.is_redirect:
                    response._content = _body(response, deadline)
                    return response
            try:
                url = urljoin(response.url, response.headers["location"])
                target = Address.parse(url).url
            except (ValueError, ParameterError):
                raise InputError("the server redirects to an address that is not http or https") from None
            if not self._address.holds(url):
                raise InputError(
                    f"the server redirects to {target[:200]}, another server; harvest that if you trust it"
                )
            if urlsplit(url).query:
                options["params"] = None
        raise LimitError(f"the server redirects more than {MAX_REDIRECTS} times")

    def _cause(self, error: BaseException) -> str:
        if isinstance(error, requests.exceptions.SSLError):
            return (
                "the server's TLS certificate or protocol was not accepted; REQUESTS_CA_BUNDLE names other authorities"
            )
        while deeper := error.__cause__ or error.__context__:
            error = deeper
        if isinstance(error, TimeoutError):
            return f"no whole answer came within {self._timeout:g} s (--timeout)"
        return f"the connection failed: {getattr(error, 'strerror', None) or type(error).__name__}"


def _body(response: requests.Response, deadline: float) -> bytes:
    blocks, size = [], 0
    while block := response.raw.read1(_BLOCK, decode_content=True):
        blocks.append(block)
        size += len(block)
        if size > MAX_RESPONSE_BYTES:
            raise LimitError(f"an answer is larger than the limit of {megabytes(MAX_RESPONSE_BYTES)}")
        if monotonic() > deadline:
            raise TimeoutError
    return b"".join(blocks)


def _retry_after(response: requests.Response, otherwise: float) -> float:
    """The header gives seconds, or a date by the server's own clock."""
    given = response.headers.get("Retry-After", "").strip()
    if given.isdecimal():
        return float(given[:12])
    then, now = parsedate_tz(given), parsedate_tz(response.headers.get("Date", ""))
    try:
        return max(mktime_tz(then) - (mktime_tz(now) if now else time()), 0) if then else otherwise
    except (ValueError, OverflowError):
        return otherwise
