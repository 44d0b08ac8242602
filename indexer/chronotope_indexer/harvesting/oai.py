"""Harvesting OAI-PMH: which lists to ask for, from when, and how to go on after an interruption."""

import re
from collections.abc import Iterator, Mapping
from datetime import UTC, datetime, timedelta

from msgspec import Struct
from msgspec.structs import replace

from chronotope.errors import InputError
from chronotope.formats.reader import Chunk, Damage, Notice, Piece
from chronotope.formats.serialising import SCHEMAS
from chronotope_indexer.harvesting.address import Address
from chronotope_indexer.harvesting.progress import Bookmarks, Page, Progress
from chronotope_indexer.harvesting.repository import Answer, ProtocolError, Repository

OVERLAP = timedelta(hours=1)
"""A repository may show a record some time after it stamps it, so each run starts this long before the last did."""
MAX_IDLE_PAGES = 1000
"""Pages in a row that bring nothing new. A repository that filters after paging sends many."""

_RICHEST_FIRST = ("loc.gov/MARC21/slim", "loc.gov/mods/v3", "/qdc", "/oai_dcq", "purl.org/dc/terms")
_EAD = re.compile(r"urn:isbn:1-931666-22-9|(?<![a-z])ead(?![a-z])", re.IGNORECASE)
_MIRRORED = {"periods": "tpd", "collections": "ead", "records": "marcxml"}


class Selection(Struct, frozen=True):
    """The arguments of ListRecords, as the user gave them. Any may be empty."""

    set: str = ""
    prefix: str = ""
    since: str = ""
    until: str = ""


class OaiHarvest:
    def __init__(self, address: Address, repository: Repository, options: Mapping[str, str]) -> None:
        self._address, self._repository, self._options = address, repository, options
        self._has_seconds = repository.has_seconds()
        self._formats = repository.formats()
        self.is_chronotope = self._formats.get("tpd") == SCHEMAS["tpd"].namespace

    def pages(self, selection: Selection, bookmarks: Bookmarks) -> Iterator[Page]:
        lists = [selection]
        if self.is_chronotope and not selection.prefix:
            specs = [selection.set] if selection.set else list(_MIRRORED)
            lists = [replace(selection, set=spec, prefix=_MIRRORED.get(spec.partition(":")[0], "")) for spec in specs]
        for each in lists:
            yield from self._list(each, bookmarks)

    def _advice(self, selection: Selection, prefix: str) -> list[Piece]:
        """EAD is not chosen unasked, since a repository seldom has all of its items in it."""
        aids = [name for name, uri in self._formats.items() if _EAD.search(f"{name} {uri}")]
        if selection.prefix or not aids or prefix in aids:
            return []
        return [Notice(f"{prefix} is harvested; for whole finding aids, with their sizes, give --format {aids[0]}")]

    def _list(self, selection: Selection, bookmarks: Bookmarks) -> Iterator[Page]:
        key = bookmarks.key(self._address.url, self._address.public_parameters, selection, self._options)
        progress = bookmarks.read(key)
        progress = replace(progress, prefix=selection.prefix or progress.prefix or self._richest())
        opening = self._arguments(selection, progress)
        circles, may_restart, number = _Circles(), True, 0
        while True:
            pieces = [] if number or progress.since else self._advice(selection, progress.prefix)
            try:
                answer = self._ask({"resumptionToken": progress.token} if progress.token else opening)
            except ProtocolError as error:
                if error.code != "badResumptionToken" or not (progress.token and may_restart):
                    raise
                pieces.append(Notice("the resumption token has expired, so the list is asked for again"))
                circles, may_restart, progress = _Circles(), False, replace(progress, token="")
                answer = self._ask(opening)
            circles.check(answer)
            if selection.set and not (
                answer.pieces or answer.token or progress.token or "from" in opening or self.is_chronotope
            ):
                pieces.append(Notice(f"the set {selection.set} has no records as {progress.prefix}; check its name"))
            number += 1
            began = progress.began if progress.token else answer.date
            if answer.token:
                progress = replace(progress, began=began, token=answer.token)
            else:
                progress = Progress(began if _moment(began) else progress.since, prefix=progress.prefix)
            pieces += (_on_page(piece, number) for piece in answer.pieces)
            yield Page(pieces, bookmarks.checkpoint(key, progress), answer.total)
            if not answer.token:
                return

    def _ask(self, arguments: dict[str, str]) -> Answer:
        try:
            return self._repository.records(arguments, self._options)
        except ProtocolError as error:
            if error.code == "cannotDisseminateFormat" and self._formats:
                raise InputError(f"{error}; it offers {', '.join(list(self._formats)[:30])}") from None
            raise

    def _richest(self) -> str:
        offered = (prefix for mark in _RICHEST_FIRST for prefix, uri in self._formats.items() if mark in uri)
        return next(offered, "oai_dc")

    def _arguments(self, selection: Selection, progress: Progress) -> dict[str, str]:
        start, end = _moment(selection.since), _moment(selection.until)
        if end and "T" not in selection.until:
            end += timedelta(days=1, seconds=-1)
        if not (start or end) and (start := _moment(progress.since)) and not self.is_chronotope:
            # A Chronotope dates its responses so that nothing is missed.
            start -= OVERLAP
        arguments = {"metadataPrefix": progress.prefix, "set": selection.set}
        arguments |= {"from": self._datestamp(start), "until": self._datestamp(end)}
        return {name: value for name, value in arguments.items() if value}

    def _datestamp(self, moment: datetime | None) -> str:
        if moment is None:
            return ""
        return moment.isoformat("T", "seconds").replace("+00:00", "Z") if self._has_seconds else str(moment.date())


class _Circles:
    """Notices a list that will never end. A repeated token alone is no sign: some repositories only ever send one."""

    def __init__(self) -> None:
        self._tokens: dict[int, str] = {}
        self._idle = 0

    def check(self, answer: Answer) -> None:
        records = tuple(
            (piece.identifier, piece.original.data if isinstance(piece, Chunk) else b"")
            for piece in answer.pieces
            if isinstance(piece, Chunk | Damage)
        )
        content = hash(records)
        if records and answer.token and self._tokens.get(content) == answer.token:
            raise InputError("the repository sent the same records with the same resumption token again")
        self._idle = self._idle + (1 if not records else MAX_IDLE_PAGES // 10) if content in self._tokens else 0
        if answer.token and self._idle >= MAX_IDLE_PAGES:
            raise InputError("the repository keeps sending resumption tokens, but no new records")
        self._tokens[content] = answer.token


def _moment(text: str) -> datetime | None:
    try:
        moment = datetime.fromisoformat(text)
        return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        return None


def is_datestamp(text: str) -> bool:
    return _moment(text) is not None


def _on_page(piece: Piece, number: int) -> Piece:
    return replace(piece, position=f"page {number}, {piece.position}") if isinstance(piece, Chunk | Damage) else piece
