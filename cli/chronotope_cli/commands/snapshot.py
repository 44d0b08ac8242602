from collections.abc import Iterator
from pathlib import Path

import click

from chronotope.collections.collection import Collection
from chronotope.collections.context import TIME_DIMENSIONS
from chronotope.collections.reduction import conflicts, dimensions
from chronotope.collections.summary import profile_of
from chronotope.collections.worlds import in_world, read_world
from chronotope.errors import InputError, ParameterError
from chronotope.presenting.snapshots import MEDIA_TYPES, read_format, snapshot_json, snapshot_text
from chronotope.store import Store
from chronotope_cli.options import json_option, with_store
from chronotope_cli.output import print_json, say, warn


@click.command("snapshot")
@click.argument("target", metavar="ID|FILE")
@click.option("--t", "-t", metavar="DATE", help="A time in the collection's own history.")
@click.option("--v", "-v", metavar="DATE", help="A time that its content refers to: a date or a period's name.")
@click.option("--at", multiple=True, metavar="DIMENSION=VALUE", help="The value of any other dimension.")
@click.option(
    "--format", "format_name", default="yaml", metavar="|".join(MEDIA_TYPES), help="How to write it; yaml by default."
)
@click.option("--check", is_flag=True, help="Only name overlapping contexts where a value must be single.")
@json_option
@with_store
def command(
    target: str,
    t: str | None,
    v: str | None,
    at: tuple[str, ...],
    format_name: str,
    check: bool,
    store: Store,
    as_json: bool,
) -> None:
    """Show, convert or check a collection's profile.

    It is shown as it holds at --t, --v and --at. Contexts on other dimensions stay in the result.
    """
    format_name = "json" if as_json else read_format(format_name)
    pairs = [("t", t or ""), ("v", v or ""), *map(_pair, at)]
    collections = list(_from_file(Path(target)) if _is_file(target) else _from_store(target, store))
    known = {*TIME_DIMENSIONS, *(name for each in collections for name in dimensions(profile_of(each)))}
    if unknown := [name for name, _ in pairs if name not in known]:
        raise ParameterError("at", f"{unknown[0]!r} is not one of the dimensions {', '.join(sorted(known))}")
    if format_name in ("rdfxml", "jsonld") and len(collections) > 1 and not check:
        raise ParameterError("format", f"the file has several collections, and {format_name} holds one; use turtle")
    directory, faults = store.directory(), 0
    for number, collection in enumerate(collections):
        found = conflicts(profile_of(in_world(collection, read_world(pairs, collection, directory))))
        faults += len(found)
        for conflict in found:
            if check and as_json:
                print_json(conflict)
            else:
                (say if check else warn)(str(conflict))
        if check:
            continue
        if format_name == "json":
            print_json(snapshot_json(collection, pairs, directory, store.gazetteer()))
        else:
            divider = "---\n" if number and format_name == "yaml" else ""
            say(divider + snapshot_text(collection, pairs, directory, format_name).rstrip("\n"))
    if check and faults:
        raise click.exceptions.Exit(1)
    if check:
        warn("No contexts overlap where a value must be single.")


def _pair(text: str) -> tuple[str, str]:
    name, _, value = text.partition("=")
    if not value.strip():
        raise ParameterError("at", f"write {text!r} as DIMENSION=VALUE")
    return name.strip().lower(), value


def _is_file(target: str) -> bool:
    try:
        return Path(target).is_file()
    except OSError:
        return False


def _from_store(item_id: str, store: Store) -> Iterator[Collection]:
    store.prepare()
    entry = store.run(store.catalog.entry(item_id))
    if not isinstance(entry.item, Collection):
        raise InputError(f"{item_id} is a {entry.kind}, and only a collection has a profile")
    yield entry.item


def _from_file(path: Path) -> Iterator[Collection]:
    """A file's collections, which need not be loaded."""
    from chronotope.formats import registry
    from chronotope.formats.reader import Chunk, Damage, Notice
    from chronotope.interpreting.interpreter import Additions, StoreInterpreter

    interpreter = StoreInterpreter(Additions(), day_first=False)
    try:
        with path.open("rb") as stream:
            is_xml = registry.detect(stream.read(registry.HEAD_BYTES), path.name) == "xml"
            stream.seek(0)
            for piece in registry.split("ead" if is_xml else "profile", stream, {}):
                if isinstance(piece, Damage):
                    raise InputError(f"{piece.position}: {piece.cause}")
                if isinstance(piece, Notice):
                    warn(f"{path}: {piece.message}")
                elif isinstance(piece, Chunk) and not piece.deleted:
                    parsed = registry.parser(piece.original.format).parse(piece.original, interpreter)
                    if parsed.deleted:
                        warn(f"{path}, {piece.position}: it is marked as internal")
                    elif isinstance(parsed.item, Collection):
                        yield parsed.item
    except (InputError, OSError) as error:
        raise InputError(f"{path}: {getattr(error, 'strerror', None) or error}") from None
