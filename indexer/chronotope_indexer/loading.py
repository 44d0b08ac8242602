"""Loading files and folders into a store."""

import os
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

from chronotope.changes import WAIT_SECONDS
from chronotope.errors import ParameterError
from chronotope.formats import registry
from chronotope.formats.codepages import encoding_name
from chronotope.naming import default_source, source_name
from chronotope.store import Store
from chronotope_indexer.files import File, FileReader, files_under, shown
from chronotope_indexer.pipeline import open_pipeline
from chronotope_indexer.report import Problem, Report, Summary
from chronotope_indexer.report_file import check_writable, write_report
from chronotope_indexer.workers import default_count

PathName = str | os.PathLike[str]

_WORTH_WORKERS = 6 * 2**20
"""Bytes of input below which starting workers costs more time than it saves."""
_USUAL_EXPANSION = 5


def load(
    store: Store,
    paths: PathName | Iterable[PathName],
    *,
    source: str | None = None,
    replace: bool = False,
    format: str | None = None,
    encoding: str | None = None,
    day_first: bool = False,
    columns: Mapping[str, str] | None = None,
    dry_run: bool = False,
    report: PathName | None = None,
    workers: int | None = None,
    wait: float = WAIT_SECONDS,
    on_problem: Callable[[Problem], None] = lambda _: None,
    on_progress: Callable[[int, int, Summary], None] = lambda *_: None,
) -> Summary:
    """Load files, folders and archives, as `chronotope load` does.

    An input that cannot be read is listed in the summary's `failures`, and the others still load.
    `on_progress` is given the bytes read, the bytes in all and the counts so far.
    """
    if format is not None and format not in registry.NAMES:
        raise ParameterError("format", f"{format!r} is not one of {', '.join(registry.NAMES)}")
    encoding = encoding_name(encoding) if encoding else ""
    sources = _by_source([paths] if isinstance(paths, str | os.PathLike) else paths, source)
    every_file = [file for inputs in sources.values() for _, files in inputs for file in files]
    if report is not None:
        _check_report(Path(report), every_file)
    options = {f"map:{column}": name for column, name in (columns or {}).items()}
    options |= {"day_first": "true"} if day_first else {}
    findings = Report(on_problem)
    total, done, file_end = sum(file.size for file in every_file), 0, 0

    def advance(size: int) -> None:
        nonlocal done
        done = min(done + size, file_end)
        on_progress(done, total, findings.summary)

    # With nothing to read, a mistyped path does not leave a new store behind.
    dry_run = dry_run or all(file.failure for file in every_file)
    count = workers or _worker_count(every_file)
    with open_pipeline(store, findings, workers=count, dry_run=dry_run, wait=wait) as pipeline:
        for name, inputs in sources.items():
            with pipeline.source(name, replace=replace) as feed:
                reader = FileReader(feed, format, options, encoding)
                for path, files in inputs:
                    attempts = reader.attempts
                    for file in files:
                        file_end += file.size
                        reader.read(file, advance)
                        advance(file.size)
                    if reader.attempts == attempts:
                        feed.fail(shown(path), "it holds no file that can be loaded")
    if report is not None:
        write_report(findings, Path(report))
    return findings.summary


def _by_source(paths: Iterable[PathName], source: str | None) -> dict[str, list[tuple[Path, list[File]]]]:
    """Each source's paths with their files. A file that is reached twice is read once."""
    sources: dict[str, list[tuple[Path, list[File]]]] = {}
    seen: set[tuple[str, str]] = set()
    for path in map(Path, paths):
        named = path if path.name not in ("", "..") else path.resolve()
        name = default_source(named, is_folder=path.is_dir()) if source is None else source_name(source)
        found = files_under(path)
        files = [file for file in found if (name, os.path.realpath(file.path)) not in seen]
        seen.update((name, os.path.realpath(file.path)) for file in files)
        if files or not found:
            sources.setdefault(name, []).append((path, files))
    return sources


def _check_report(path: Path, files: list[File]) -> None:
    if path.exists() and any(not file.failure and path.samefile(file.path) for file in files):
        raise ParameterError("report", f"{shown(path)} is one of the files to load")
    check_writable(path)


def _worker_count(files: list[File]) -> int:
    packed = (".gz", ".zip", ".tgz")
    size = sum(file.size * (_USUAL_EXPANSION if file.path.suffix in packed else 1) for file in files)
    return default_count() if size > _WORTH_WORKERS else 1
