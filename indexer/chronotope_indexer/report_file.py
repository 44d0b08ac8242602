"""Writing a load's report as JSON, as a table for a spreadsheet, or as text."""

import csv
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import msgspec

from chronotope.errors import ParameterError
from chronotope_indexer.files import shown
from chronotope_indexer.report import Report

_SECTIONS = {
    "date": ("dates", "Dates that could not be read"),
    "place": ("places", "Places that could not be resolved"),
    "coverage": ("coverage", "Coverage that is neither a date nor a place"),
}
_DELIMITERS = {".csv": ",", ".tsv": "\t"}
_STARTS_A_FORMULA = ("=", "+", "-", "@", "\t", "\r")


def check_writable(path: Path) -> None:
    """Find out before the work, and not after it, that its report cannot be written."""
    try:
        path.open("a").close()
    except OSError as error:
        raise ParameterError("report", f"{shown(path)}: {error.strerror}") from error


def write_report(report: Report, path: Path) -> None:
    """The file's extension chooses the form."""
    suffix = path.suffix.lower()
    if suffix == ".json":
        path.write_bytes(msgspec.json.format(msgspec.json.encode(_as_json(report))) + b"\n")
    elif suffix in _DELIMITERS:
        # Excel reads a file as UTF-8 only when it starts with the mark.
        with path.open("w", encoding="utf-8-sig", newline="") as file:
            csv.writer(file, delimiter=_DELIMITERS[suffix]).writerows(map(_inert, row) for row in _rows(report))
    else:
        path.write_text("".join(f"{line}\n" for line in _lines(report)), encoding="utf-8")


def _as_json(report: Report) -> dict[str, Any]:
    return {
        "summary": report.summary,
        **{name: report.values(kind) for kind, (name, _) in _SECTIONS.items()},
        "skipped": report.skipped,
        "warnings": report.warnings.most_frequent(),
    }


def _rows(report: Report) -> Iterator[tuple[object, ...]]:
    yield "kind", "value", "count", "examples"
    for kind, tally in (*report.unread.items(), ("warning", report.warnings)):
        yield from (
            (kind, each["value"], each["count"], " | ".join(each["examples"])) for each in tally.most_frequent()
        )
    yield from (("skipped", problem.cause, 1, problem.where) for problem in report.skipped)
    yield from (("failed", failure, 1, "") for failure in report.summary.failures)


def _inert(cell: object) -> object:
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(_STARTS_A_FORMULA) else cell


def _lines(report: Report) -> Iterator[str]:
    summary = report.summary
    yield (
        f"Read {summary.read:,}: {summary.loaded:,} loaded, {summary.unchanged:,} unchanged, "
        f"{summary.deleted:,} deleted, {summary.skipped:,} skipped."
    )
    yield from _section("Inputs that could not be read", summary.failures)
    for kind, (_, title) in _SECTIONS.items():
        values, unread = report.values(kind), report.unread[kind].total
        share = "" if kind == "coverage" else f" of {values['values']:,}"
        yield from _section(f"{title}: {unread:,}{share}", list(map(_counted, values["unread"])))
    yield from _section("Skipped records", list(map(str, report.skipped)))
    yield from _section("Warnings", list(map(_counted, report.warnings.most_frequent())))


def _counted(each: dict[str, Any]) -> str:
    return f"{each['count']:>7,}  {each['value']}    e.g. {', '.join(each['examples'])}"


def _section(title: str, lines: list[str]) -> Iterator[str]:
    if lines:
        yield from ("", title, *("".join(each if each.isprintable() else " " for each in line) for line in lines))
