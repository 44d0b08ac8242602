"""Harvesting a Solr core by cursor, through pysolr."""

from collections.abc import Iterator, Mapping
from datetime import datetime
from types import SimpleNamespace
from typing import Any

import pysolr
from msgspec.structs import replace

from chronotope.errors import InputError, LimitError
from chronotope.formats.jsontext import parse_json
from chronotope.formats.reader import Piece
from chronotope.formats.solr import piece_of
from chronotope.formats.statements import chosen_fields
from chronotope_indexer.harvesting.address import Address
from chronotope_indexer.harvesting.oai import OVERLAP
from chronotope_indexer.harvesting.progress import Bookmarks, Page, Progress
from chronotope_indexer.harvesting.session import RefusalError, Session

PAGE_SIZE = 1000

_STAMP_FIELDS = ("timestamp", "last_indexed")
# The applications' handlers default to a query language for patrons, with facets and a short list of fields.
_PLAINLY = {"defType": "lucene", "facet": "false", "spellcheck": "false", "hl": "false", "group": "false", "start": 0}
_NOT_SOLR = "the answer is not Solr's JSON; give the address of a core, such as http://localhost:8983/solr/catalog"


class SolrHarvest:
    def __init__(self, address: Address, session: Session, options: Mapping[str, str]) -> None:
        self._address, self._options = address, options
        core = address.url.rstrip("/").removesuffix("/select")
        self._solr = pysolr.Solr(core, decoder=SimpleNamespace(decode=_decoded), session=session)
        self._key = next((name for name, field in chosen_fields(options).items() if field == "id"), "id")

    def pages(self, query: str, bookmarks: Bookmarks) -> Iterator[Page]:
        key = bookmarks.key(self._address.url, self._address.public_parameters, query, self._options)
        progress = bookmarks.read(key)
        if not progress.token:
            progress = replace(progress, began=self._newest(), token="*")
        filters = list(filter(None, (query, _changed_since(progress.since))))
        cursors, count, rows = {progress.token}, 0, PAGE_SIZE
        while True:
            try:
                answer = self._search(fq=filters, fl="*", sort=f"{self._key} asc", rows=rows, cursorMark=progress.token)
            except LimitError:
                if rows == 1:
                    raise
                rows = max(rows // 10, 1)  # Documents with full text are large.
                continue
            documents, cursor = answer["response"]["docs"], answer.get("nextCursorMark")
            if not isinstance(cursor, str):
                raise InputError("the answer has no cursor; Solr 4.7 or later is needed")
            is_last = not documents or cursor == progress.token
            if cursor in cursors and not is_last:
                raise InputError("the server sent the same cursor again")
            cursors.add(cursor)
            pieces: list[Piece] = [
                piece_of(document, f"document {number}", self._options)
                for number, document in enumerate(documents, count + 1)
            ]
            count += len(documents)
            progress = Progress(progress.began) if is_last else replace(progress, token=cursor)
            total = answer["response"].get("numFound")
            yield Page(pieces, bookmarks.checkpoint(key, progress), total if isinstance(total, int) else 0)
            if is_last:
                return

    def _newest(self) -> str:
        """The field that says when documents were indexed, and its latest value. Empty if the core has none."""
        for field in _STAMP_FIELDS:
            try:
                found = self._search(fq=f"{field}:[* TO *]", fl=field, sort=f"{field} desc", rows=1)["response"]["docs"]
            except _QueryError:
                continue
            if found and isinstance(found[0], dict) and isinstance(stamp := found[0].get(field), str):
                return f"{field} {stamp}"
        return ""

    def _search(self, **parameters: Any) -> dict[str, Any]:
        try:
            answer: dict[str, Any] = self._solr.search("*:*", **_PLAINLY, **parameters).raw_response
        except RefusalError as refusal:
            raise _explained(refusal) from None
        return answer


class _QueryError(InputError):
    """Solr could not run a query, such as one on a field that it lacks."""


def _decoded(text: str) -> dict[str, Any]:
    answer = parse_json(text) if text.lstrip().startswith("{") else {}
    if not isinstance(found := answer.get("response"), dict) or not isinstance(found.get("docs"), list):
        raise InputError(_NOT_SOLR)
    if isinstance(header := answer.get("responseHeader"), dict) and header.get("partialResults"):
        raise InputError("Solr answered only in part, so documents could be missed; try again")
    return dict(answer)


def _explained(refusal: RefusalError) -> InputError:
    try:
        words = str(parse_json(refusal.body.decode(errors="replace"))["error"]["msg"])
    except (InputError, KeyError, TypeError):
        words = "there is no Solr core at this address" if refusal.status == 404 else ""
    message = ": ".join(filter(None, (str(refusal), " ".join(words.split())[:300])))
    return _QueryError(message) if refusal.status == 400 else InputError(message)


def _changed_since(mark: str) -> str:
    """A filter that leaves out what is known to be older, and so keeps documents that have no stamp."""
    field, _, stamp = mark.partition(" ")
    try:
        start = datetime.fromisoformat(stamp) - OVERLAP
    except (ValueError, OverflowError):
        return ""
    return f"-{field}:[* TO {start:%Y-%m-%dT%H:%M:%SZ}}}"
