"""The command line of scripts/bench."""

import os
import platform
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

import click

from benchmarks import collections_overview, harvesting, loading, searching, sru, starting
from benchmarks.workbench import Workbench
from servers.elasticsearch import elasticsearch
from servers.launch import LaunchError, scratch_folder

SECTIONS: dict[str, Callable[[Workbench], None]] = {
    "start": starting.cold_starts,
    "load": loading.beside_zebra,
    "sru": sru.beside_zebra,
    "overview": collections_overview.uncached,
    "scale": loading.at_scale,
    "search": searching.at_scale,
    "harvest": harvesting.at_scale,
}

_FOLDER = click.Path(file_okay=False, resolve_path=True, path_type=Path)
_COUNT = click.IntRange(1)


@click.command(context_settings={"show_default": True})
@click.argument("sections", nargs=-1, type=click.Choice(list(SECTIONS)))
@click.option("--corpus", envvar="CHRONOTOPE_CORPUS", required=True, type=_FOLDER, help="Real MARC is in its marc/.")
@click.option("--engine", default="embedded", type=click.Choice(["embedded", "elasticsearch"]))
@click.option("--work", type=_FOLDER, help="Keep records and stores here, and use those that are here already.")
@click.option("--records", default=30_000, type=_COUNT, help="The most real records to use.")
@click.option("--size", "sizes", multiple=True, default=[100_000, 1_000_000], type=_COUNT, help="May be repeated.")
@click.option("--collections", default=100_000, type=_COUNT, help="Collections in the overview.")
@click.option("--seconds", default=3, type=_COUNT, help="For each kind of SRU query; the mix has four times as long.")
@click.option("--repeats", default=3, type=_COUNT, help="Runs of each short measurement; the median is reported.")
def main(sections: tuple[str, ...], engine: str, work: Path | None, **options: object) -> None:
    """Measure Chronotope beside Zebra, and print Markdown tables. With no section named, all are run."""
    try:
        with ExitStack() as stack:
            folder = work or stack.enter_context(scratch_folder("bench"))
            folder.mkdir(parents=True, exist_ok=True)
            cluster = stack.enter_context(elasticsearch()) if engine == "elasticsearch" else None
            bench = Workbench(folder, cluster, **options)  # type: ignore[arg-type]
            print(
                f"Engine: {engine}. {bench.cores} cores ({platform.machine()}), Python {platform.python_version()}, "
                f"load average {os.getloadavg()[0]:.1f} at the start.",
                flush=True,
            )
            for name in sections or SECTIONS:
                SECTIONS[name](bench)
    except LaunchError as error:
        raise click.ClickException(str(error)) from error
