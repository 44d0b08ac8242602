"""Asking an OAI-PMH repository, through Sickle.

Sickle's own parser recovers from any fault by dropping text, so its responses are read by the loader's instead.
"""

import io
import re
from collections.abc import Mapping
from typing import Any

import requests
from msgspec import Struct
from sickle import Sickle

from chronotope.errors import InputError, LimitError
from chronotope.formats import xmlitems
from chronotope.formats.decoding import decode
from chronotope.formats.reader import Piece
from chronotope.formats.xmltree import Element, local_name, parse_xml
from chronotope_indexer.harvesting.session import RefusalError, Session

_FIRST_RECORD = re.compile(r"<((?:[\w.-]{1,40}:)?record)[\s>]")
_NOT_OAI = "the answer is not OAI-PMH; give the repository's base URL, or --protocol solr for a Solr core"


class ProtocolError(InputError):
    def __init__(self, code: str, words: str) -> None:
        super().__init__(f"the repository answered {code[:50]}: {' '.join(words.split())[:300]}".rstrip(": "))
        self.code = code


class Answer(Struct, frozen=True):
    """One page of a list."""

    date: str
    pieces: list[Piece]
    token: str = ""
    total: int = 0


class _Client(Sickle):  # type: ignore[misc]
    def __init__(self, url: str, session: Session) -> None:
        super().__init__(url)
        self._session = session

    def _request(self, kwargs: dict[str, Any]) -> requests.Response:
        return self._session.get(self.endpoint, params=kwargs)


class Repository:
    def __init__(self, url: str, session: Session) -> None:
        self._client = _Client(url, session)

    def has_seconds(self) -> bool:
        """Whether datestamps have a time of day. Days are what every repository must accept."""
        root = _checked(self._ask({"verb": "Identify"})[0])
        return "hh" in (root.findtext("{*}Identify/{*}granularity") or "").lower()

    def formats(self) -> dict[str, str]:
        """The namespace of each prefix. Empty if the repository will not say."""
        try:
            root = self._ask({"verb": "ListMetadataFormats"})[0]
        except InputError:
            return {}
        return {
            _text(each, "metadataPrefix"): _text(each, "metadataNamespace") for each in root.iter("{*}metadataFormat")
        }

    def records(self, arguments: Mapping[str, str], options: Mapping[str, str]) -> Answer:
        root, content = self._ask({"verb": "ListRecords", **arguments})
        date = _text(root, "responseDate")
        if root.find("{*}error[@code='noRecordsMatch']") is not None:
            return Answer(date, [])
        if _checked(root).find("{*}ListRecords") is None:
            raise InputError("the answer to ListRecords holds neither a list nor an error")
        token = next(root.iter("{*}resumptionToken"), None)
        pieces = list(xmlitems.split(io.BytesIO(content), options))
        if token is None:
            return Answer(date, pieces)
        size = token.get("completeListSize", "")[:12]
        return Answer(date, pieces, (token.text or "").strip(), int(size) if size.isdecimal() else 0)

    def _ask(self, arguments: Mapping[str, str]) -> tuple[Element, bytes]:
        try:
            content = self._client.harvest(**arguments).http_response.content
        except RefusalError as refusal:
            # Some repositories give the protocol's errors an HTTP status too.
            if b"OAI-PMH" not in refusal.body or b"error" not in refusal.body or b" code=" not in refusal.body:
                raise
            content = refusal.body
        return _envelope(content), content


def _envelope(content: bytes) -> Element:
    """The response without its records, so that a damaged one cannot hide the resumption token."""
    text = decode(content)
    if (first := _FIRST_RECORD.search(text)) and (end := text.rfind(f"</{first[1]}>")) > 0:
        text = text[: first.start()] + text[end + len(f"</{first[1]}>") :]
    if "OAI-PMH" not in text:
        raise InputError(_NOT_OAI)
    try:
        root = parse_xml(text.encode())
    except LimitError:
        raise
    except InputError as error:
        raise InputError(_NOT_OAI if "<html" in text[:1000].lower() else f"the answer is damaged: {error}") from None
    if local_name(root) != "OAI-PMH":
        raise InputError(_NOT_OAI)
    return root


def _checked(root: Element) -> Element:
    if (error := root.find("{*}error")) is not None:
        raise ProtocolError(error.get("code", "an error"), "".join(error.itertext()))
    return root


def _text(element: Element, name: str) -> str:
    return (element.findtext(f"{{*}}{name}") or "").strip()
