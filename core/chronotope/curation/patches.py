"""Proposing, accepting and rejecting patches. They are notes in the store, so every gateway sees the same ones."""

from collections.abc import Iterable
from datetime import UTC, datetime
from typing import Any, Literal

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from chronotope.catalog import Catalog
from chronotope.changes import Changes
from chronotope.curation.differences import Difference, readable
from chronotope.curation.holdings import Holdings
from chronotope.curation.operations import read_patch
from chronotope.curation.revision import Revision
from chronotope.engines.entry import Document
from chronotope.errors import ConflictError, InputError, NotFoundError
from chronotope.formats.period_links import global_id
from chronotope.search.documents import note_document

Status = Literal["open", "accepted", "rejected"]

_TOPIC = "patch"
_CONTENT_TOPIC = "patch-content"


class Patch(Struct, frozen=True):
    """A patch's record: who asked for what and when, and what became of it."""

    id: int
    status: Status
    summary: str
    message: str
    proposed_by: str
    proposed_at: str
    periods: tuple[str, ...]
    """The ids of the periods that it changes. Those of new ones are known once it is accepted."""
    decided_by: str | None = None
    decided_at: str | None = None
    comment: str = ""
    minted: dict[str, str] = {}


class Content(Struct, frozen=True):
    """It is kept apart, so that listing patches does not read it."""

    operations: list[Any]
    differences: list[Difference]


def propose(changes: Changes, data: bytes, by: str, message: str = "") -> tuple[Patch, Content]:
    operations = read_patch(data)
    revision = Revision(operations, Holdings(changes))
    if not revision.differences:
        raise InputError("the patch changes nothing")
    number = 1 + sum(1 for _ in changes.notes(_TOPIC))
    periods = tuple(dict.fromkeys(revision.period_ids))
    patch = Patch(number, "open", _summary(revision.differences), message, by, _now(), periods)
    content = Content(operations, revision.differences)
    changes.put([note_document(_CONTENT_TOPIC, str(number), msgspec.json.encode(content)), _note(patch)])
    return patch, content


def accept(changes: Changes, number: int, by: str, naan: str, comment: str = "") -> tuple[Patch, Content]:
    """Apply a patch if it still makes the very difference that was shown. The caller's one commit covers it all."""
    patch, content = _open_patch(changes, number)
    stale = f"patch {number} is stale, and nothing was changed"
    try:
        revision = Revision(content.operations, Holdings(changes))
    except (ConflictError, InputError) as error:
        raise ConflictError(f"{stale}: {error}") from None
    if moved := _first_unlike(content.differences, revision.differences):
        what = " ".join(
            filter(None, (moved.field and f"`{moved.field}` of", f"the {moved.about}", moved.period or moved.authority))
        )
        raise ConflictError(f"{stale}: {what} has changed since it was proposed")
    time = _now()
    documents = revision.documents(naan, patch.proposed_by, time)
    patch = replace(patch, status="accepted", decided_by=by, decided_at=time, comment=comment)
    patch = replace(patch, minted=revision.minted, periods=tuple(dict.fromkeys(revision.period_ids)))
    changes.put([*documents, _note(patch)])
    return patch, content


def reject(changes: Changes, number: int, by: str, comment: str = "") -> tuple[Patch, Content]:
    patch, content = _open_patch(changes, number)
    patch = replace(patch, status="rejected", decided_by=by, decided_at=_now(), comment=comment)
    changes.put([_note(patch)])
    return patch, content


async def find_patch(catalog: Catalog, number: int) -> tuple[Patch, Content]:
    await catalog.engine.state()  # so that another gateway's last commit is seen
    return _decoded(number, await catalog.note(_TOPIC, str(number)), await catalog.note(_CONTENT_TOPIC, str(number)))


async def history(catalog: Catalog, status: str = "", period: str = "") -> list[Patch]:
    """The newest first."""
    await catalog.engine.state()
    period = global_id(period) or period
    patches = (msgspec.json.decode(data, type=Patch) for data in await catalog.notes(_TOPIC))
    wanted = (each for each in patches if status in ("", each.status) and (not period or period in each.periods))
    return sorted(wanted, key=lambda each: -each.id)


def patch_json(patch: Patch, content: Content | None = None) -> dict[str, Any]:
    shown: dict[str, Any] = msgspec.to_builtins(patch)
    if content:
        shown |= {"diff": "\n".join(readable(content.differences)), **msgspec.to_builtins(content)}
    return shown


def _open_patch(changes: Changes, number: int) -> tuple[Patch, Content]:
    patch, content = _decoded(number, changes.note(_TOPIC, str(number)), changes.note(_CONTENT_TOPIC, str(number)))
    if patch.status != "open":
        raise ConflictError(f"patch {number} was {patch.status} already, by {patch.decided_by} at {patch.decided_at}")
    return patch, content


def _decoded(number: int, record: bytes | None, content: bytes | None) -> tuple[Patch, Content]:
    if record is None or content is None:
        raise NotFoundError(f"there is no patch {number}")
    return msgspec.json.decode(record, type=Patch), msgspec.json.decode(content, type=Content)


def _note(patch: Patch) -> Document:
    return note_document(_TOPIC, str(patch.id), msgspec.json.encode(patch))


def _now() -> str:
    return datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def _first_unlike(shown: list[Difference], found: list[Difference]) -> Difference | None:
    def by_place(differences: list[Difference]) -> dict[tuple[str, ...], Difference]:
        return {(each.about, each.authority, each.period, each.field): each for each in differences}

    then, now = by_place(shown), by_place(found)
    for place, each in (then | now).items():
        if place not in then or place not in now or then[place].substance != now[place].substance:
            return each
    return None


def _summary(differences: Iterable[Difference]) -> str:
    """Such as "2 periods added, 1 authority changed"."""
    subjects: dict[tuple[str, str], set[tuple[str, str]]] = {}
    for each in differences:
        verb = "changed" if each.field else {"add": "added", "remove": "removed"}[each.change]
        subjects.setdefault((each.about, verb), set()).add((each.authority, each.period))
    plurals = {"period": "periods", "authority": "authorities"}
    return ", ".join(
        f"the context {verb}"
        if about == "context"
        else f"{len(some):,} {about if len(some) == 1 else plurals[about]} {verb}"
        for (about, verb), some in sorted(subjects.items(), reverse=True)
    )
