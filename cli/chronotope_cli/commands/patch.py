import getpass
from collections.abc import Callable
from typing import Any, BinaryIO, get_args

import click

from chronotope.curation import patches
from chronotope.curation.differences import readable
from chronotope.curation.operations import MAX_PATCH_BYTES
from chronotope.curation.patches import Content, Patch, Status, patch_json
from chronotope.errors import ConflictError, InputError
from chronotope.formats.period_links import global_id
from chronotope.store import Store
from chronotope_cli.options import Callback, json_option, with_store
from chronotope_cli.output import print_json, print_table, say, warn

_number = click.argument("number", type=click.IntRange(1))


def _user() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        return "unknown"


def _clean(_context: click.Context, _parameter: click.Parameter, text: str) -> str:
    return text.encode(errors="replace").decode()


def _signed(message_help: str) -> Callable[[Callback], Callback]:
    by = click.option(
        "--by", metavar="NAME", default=_user, callback=_clean, help="For the history; your login by default."
    )
    message = click.option("--message", "-m", default="", callback=_clean, help=message_help)
    return lambda callback: by(message(json_option(with_store(callback))))


@click.group("patch")
def command() -> None:
    """Propose and review changes to periods.

    A change is a JSON Patch to the document that `chronotope export --format periodo` writes.
    """


@command.command()
@click.argument("file", type=click.File("rb"))
@_signed("Why the change is needed.")
def propose(file: BinaryIO, by: str, message: str, store: Store, as_json: bool) -> None:
    """Check a patch and put it up for review. FILE may be - for standard input."""
    data = file.read(MAX_PATCH_BYTES + 1)
    try:
        with store.changing() as changes:
            patch, content = patches.propose(changes, data, by, message)
    except (InputError, ConflictError) as error:
        raise type(error)(f"{getattr(file, 'name', 'the patch')}: {error}") from None
    _show(patch, content, as_json)
    if not as_json:
        warn(f"\nNothing has changed yet. To apply it: chronotope patch accept {patch.id}")


@command.command()
@_number
@json_option
@with_store
def show(number: int, store: Store, as_json: bool) -> None:
    """Show a patch and the difference that it makes."""
    store.prepare()
    _show(*store.run(patches.find_patch(store.catalog, number)), as_json)


@command.command()
@_number
@_signed("The reason for the decision.")
def accept(number: int, by: str, message: str, store: Store, as_json: bool) -> None:
    """Apply an open patch, and mint ids for its new periods."""
    with store.changing() as changes:
        patch, _ = patches.accept(changes, number, by, store.settings.curation.naan, message)
    _show(patch, None, as_json)


@command.command()
@_number
@_signed("The reason for the decision.")
def reject(number: int, by: str, message: str, store: Store, as_json: bool) -> None:
    """Close an open patch without applying it."""
    with store.changing() as changes:
        patch, _ = patches.reject(changes, number, by, message)
    _show(patch, None, as_json)


@command.command("list")
@click.option("--status", type=click.Choice(get_args(Status)), help="Only the patches in this state.")
@click.option("--period", metavar="ID", default="", help="Only those that change this period: its history.")
@json_option
@with_store
def list_patches(status: str | None, period: str, store: Store, as_json: bool) -> None:
    """List patches, the newest first."""
    store.prepare()
    found = store.run(patches.history(store.catalog, status or "", period))
    if as_json:
        for patch in found:
            print_json(patch_json(patch))
    elif found:
        print_table(("Patch", "Status", "Changes", "Proposed", "Decided", "Message"), map(_row, found))
    else:
        say("No patches.")


def _row(patch: Patch) -> tuple[Any, ...]:
    decided = f"{patch.decided_at[:10]} {patch.decided_by}" if patch.decided_at else ""
    return (
        patch.id,
        patch.status,
        patch.summary,
        f"{patch.proposed_at[:10]} {patch.proposed_by}",
        decided,
        patch.message,
    )


def _show(patch: Patch, content: Content | None, as_json: bool) -> None:
    if as_json:
        print_json(patch_json(patch, content))
        return
    say(f"Patch {patch.id}, {patch.status}: {patch.summary}")
    _event("Proposed", patch.proposed_by, patch.proposed_at, patch.message)
    if patch.decided_by and patch.decided_at:
        _event(patch.status.capitalize(), patch.decided_by, patch.decided_at, patch.comment)
    for key, ark in patch.minted.items():
        say(f"Minted {ark} for {key}" + (f", as {global_id(ark)}" if global_id(ark) in patch.periods else ""))
    if content:
        say("\n".join(["", *readable(content.differences)]))


def _event(verb: str, by: str, time: str, message: str) -> None:
    say(" ".join(f"{verb} by {by} at {time}{': ' if message else ''}{message}".splitlines()))
