"""Requests to a cluster, and its failures as our errors.

This uses the transport layer of the `elasticsearch` package. The client above that layer insists on Elastic's
product header and on one major version; plain JSON serves Elasticsearch 8 and 9 and OpenSearch alike.
"""

import asyncio
import re
import ssl
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import elastic_transport as transport
import msgspec

from chronotope.engines.elasticsearch.address import Address
from chronotope.errors import ChronotopeError, LimitError, SettingsError, StoreError, StoreUnavailableError
from chronotope.settings import Elasticsearch

Json = dict[str, Any]

_CONNECTIONS = 64
_REASON_LENGTH = 300
_TOO_COMPLEX = re.compile(
    "too_many_(nested_)?clauses|maxClauseCount|max_nested_depth|too_complex_to_determinize|too_many_buckets"
    "|automaton is too large|nesting depth"
)


class RefusedError(StoreError):
    """The cluster understood a request and said no."""

    def __init__(self, message: str, status: int, kind: str) -> None:
        super().__init__(message)
        self.status = status
        self.kind = kind


class MissingIndexError(StoreError):
    """An index or alias is not there, or a rebuild has just removed it."""


class PartialAnswerError(StoreUnavailableError):
    """The cluster is up, but some shard did not answer."""


class _Serializer(transport.Serializer):
    mimetype = "application/json"

    def dumps(self, data: Any) -> bytes:
        return data if isinstance(data, bytes) else msgspec.json.encode(data)

    def loads(self, data: bytes) -> Any:
        try:
            return msgspec.json.decode(data)
        except msgspec.DecodeError:
            return None


class Cluster:
    """What is common to every connection."""

    def __init__(self, url: str, settings: Elasticsearch) -> None:
        self.address = Address(url, settings)
        self.location = self.address.location
        self.settings = settings
        self._trust = _trust(settings.ca_file) if self.address.scheme == "https" else None

    def transport_options(self) -> Json:
        address = self.address
        headers = {"authorization": address.authorization} if address.authorization else {}
        nodes = [
            transport.NodeConfig(
                address.scheme,
                host,
                port,
                path_prefix=address.prefix,
                headers={"accept": "application/json", **headers},
                connections_per_node=_CONNECTIONS,
                ssl_context=self._trust,
            )
            for host, port in address.nodes
        ]
        return {
            "node_configs": nodes,
            "serializers": {"application/json": _Serializer(), "application/x-ndjson": _Serializer()},
            # Each node gets its turn, and one more try covers a kept-alive connection that has gone stale.
            "max_retries": len(nodes),
            "retry_on_status": (),
            "meta_header": False,
        }

    def request_options(self, body: Json | bytes | None, timeout: float | None) -> Json:
        return {
            "body": body,
            "headers": {"content-type": "application/x-ndjson" if isinstance(body, bytes) else "application/json"},
            "request_timeout": timeout or self.settings.timeout,
        }

    @contextmanager
    def failures(self) -> Iterator[None]:
        """The transport's errors hold request headers, so they are not chained."""
        try:
            yield
        except transport.TlsError as error:
            if "CERTIFICATE_VERIFY_FAILED" in f"{error.message} {error.errors}":
                raise StoreError(
                    f"the certificate of {self.location} is not trusted or is for another host: "
                    "set elasticsearch.ca_file to its authority's certificate"
                ) from None
            raise StoreUnavailableError(f"no TLS connection to {self.location}: does it speak https?") from None
        except transport.ConnectionTimeout:
            raise StoreUnavailableError(f"Elasticsearch at {self.location} did not answer in time") from None
        except transport.TransportError:
            raise StoreUnavailableError(f"cannot reach Elasticsearch at {self.location}") from None

    def answer(self, response: transport.TransportApiResponse) -> Json:
        """The body of a whole, successful response. That no document has an id is a success."""
        status, body = response.meta.status, response.body
        if not isinstance(body, dict):
            raise self.error(status, "the answer is not Elasticsearch's")
        if status >= 300 and body.get("found") is not False:
            raise self.error(status, body.get("error") or {})
        if body.get("timed_out") or body.get("terminated_early") is True or body.get("_shards", {}).get("failed"):
            raise PartialAnswerError(f"Elasticsearch at {self.location} answered only in part")
        return body

    def error(self, status: int, error: Json | str) -> ChronotopeError:
        """Our error for one that the cluster reported, of a whole request or of one item."""
        kind = error.get("type", "") if isinstance(error, dict) else ""
        if status == 401:
            return RefusedError(
                f"Elasticsearch at {self.location} refused to sign us in: "
                "check elasticsearch.api_key, or the username and password",
                status,
                kind,
            )
        if kind == "index_not_found_exception":
            return MissingIndexError(f"there is no store at {self.location}")
        if _TOO_COMPLEX.search(str(error)):
            return LimitError("the query is too large: use fewer terms, less nesting or narrower masks")
        message = f"Elasticsearch at {self.location} answered {status}: {self.reason(error)}"
        if status >= 500 or "search_context_missing" in str(error):
            return PartialAnswerError(message)
        return StoreUnavailableError(message) if status in (408, 429) else RefusedError(message, status, kind)

    def reason(self, error: Json | str) -> str:
        """The innermost cause."""
        while isinstance(error, dict) and (error.get("caused_by") or error.get("root_cause")):
            error = error.get("caused_by") or error["root_cause"][0]
        text = str(error.get("reason") or error.get("type") or "no reason given") if isinstance(error, dict) else error
        if token := self.address.authorization.partition(" ")[2]:
            text = text.replace(token, "***")  # a proxy may quote the request
        return text[:_REASON_LENGTH]


class Connection:
    """For a writer. Threads can share it."""

    def __init__(self, cluster: Cluster) -> None:
        self.cluster = cluster
        self._transport = transport.Transport(**cluster.transport_options())

    def ask(self, method: str, path: str, body: Json | bytes | None = None, *, timeout: float | None = None) -> Json:
        with self.cluster.failures():
            response = self._transport.perform_request(method, path, **self.cluster.request_options(body, timeout))
        return self.cluster.answer(response)

    def close(self) -> None:
        self._transport.close()


class AsyncConnection:
    """For readers. Its sockets belong to the event loop that first used them, so each loop gets its own."""

    def __init__(self, cluster: Cluster) -> None:
        self.cluster = cluster
        self._transports: dict[asyncio.AbstractEventLoop, transport.AsyncTransport] = {}

    async def ask(self, method: str, path: str, body: Json | None = None, *, timeout: float | None = None) -> Json:
        loop = asyncio.get_running_loop()
        if loop not in self._transports:
            self._transports = {each: kept for each, kept in self._transports.items() if not each.is_closed()}
            self._transports[loop] = transport.AsyncTransport(**self.cluster.transport_options())
        options = self.cluster.request_options(body, timeout)
        with self.cluster.failures():
            response = await self._transports[loop].perform_request(method, path, **options)
        return self.cluster.answer(response)

    async def close(self) -> None:
        if opened := self._transports.pop(asyncio.get_running_loop(), None):
            await opened.close()


def _trust(ca_file: str) -> ssl.SSLContext:
    try:
        context = ssl.create_default_context(cafile=ca_file or None)
    except ssl.SSLError:
        raise SettingsError(f"elasticsearch.ca_file: {ca_file} holds no certificate in PEM form") from None
    except OSError as error:
        raise SettingsError(f"elasticsearch.ca_file: {ca_file}: {error.strerror}") from None
    # Python 3.13 asks for extensions that the authority which Elasticsearch generates for itself lacks.
    context.verify_flags &= ~ssl.VERIFY_X509_STRICT
    return context
