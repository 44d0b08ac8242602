import os
import sys
from collections.abc import AsyncGenerator, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO

import click

from chronotope.exporting.formats import FORMATS, PARAMETERS, read_export
from chronotope.exporting.streaming import Exporter
from chronotope.search.parameters import as_pairs
from chronotope.store import Store
from chronotope_cli.options import json_option, parameter_options, with_store
from chronotope_cli.output import warn

# Both tpd and MARCXML end in .xml, so that extension says nothing.
_BY_EXTENSION = {f".{each.extension}": name for name, each in FORMATS.items() if each.extension != "xml"}


@click.command("export")
@click.argument("text", nargs=-1)
@parameter_options({name: each for name, each in PARAMETERS.items() if name != "q"})
@click.option(
    "--output",
    "-o",
    type=click.Path(dir_okay=False, path_type=Path),
    help="The file to write, in place of standard output. Its extension can stand for --format.",
)
@json_option
@with_store
def command(
    text: tuple[str, ...], parameters: dict[str, Any], output: Path | None, store: Store, as_json: bool
) -> None:
    """Write out periods, or every hit of a search.

    \b
    chronotope export --format periodo --no-bundled
    chronotope export --format csv --kind period --place Greece
    chronotope export --format marcxml Elizabethan drama
    """
    implied = "jsonl" if as_json else _BY_EXTENSION.get(output.suffix.lower()) if output else None
    export = read_export(as_pairs({"q": " ".join(text), "format": implied, **parameters}))
    exporter = Exporter(store.catalog, store.snapshot(), export)
    pieces = exporter.pieces()
    with _destination(output) as stream:
        while (piece := store.run(_next(pieces))) is not None:
            stream.write(piece)
        stream.flush()
    warn(f"Exported {exporter.count:,} {'period' if export.of_periods else 'hit'}{'' if exporter.count == 1 else 's'}.")
    if not exporter.count and not export.of_periods and "kind" not in parameters:
        warn("Records and collections were searched; for periods, add --kind period.")


async def _next(pieces: AsyncGenerator[bytes, None]) -> bytes | None:
    return await anext(pieces, None)


@contextmanager
def _destination(path: Path | None) -> Iterator[BinaryIO]:
    """A file is replaced only by a whole export."""
    if path is None or str(path) == "-":
        yield sys.stdout.buffer
    elif path.exists() and not path.is_file():
        with path.open("wb") as stream:
            yield stream
    else:
        path = path.resolve()
        if not path.parent.is_dir():
            raise click.BadParameter(f"there is no folder {path.parent}", param_hint="--output")
        partial = path.with_name(f".{path.name}.{os.getpid()}.part")
        try:
            with partial.open("wb") as stream:
                yield stream
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
