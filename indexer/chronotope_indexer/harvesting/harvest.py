"""Harvesting a server into a store."""

import os
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from msgspec import structs

from chronotope.changes import WAIT_SECONDS
from chronotope.errors import InputError, ParameterError
from chronotope.formats.reader import Chunk, Damage, Piece
from chronotope.formats.solr_presets import PRESETS
from chronotope.naming import source_name
from chronotope.store import Store
from chronotope_indexer.harvesting.address import Address
from chronotope_indexer.harvesting.progress import Bookmarks, Page
from chronotope_indexer.pipeline import Checkpoint, Feed, open_pipeline
from chronotope_indexer.report import Problem, Report, Summary
from chronotope_indexer.report_file import check_writable, write_report

if TYPE_CHECKING:
    from chronotope_indexer.harvesting.mirroring import PeriodMirror

TIMEOUT_SECONDS = 120.0
RETRIES = 5

_OAI_ARGUMENTS = ("verb", "set", "metadataPrefix", "from", "until", "resumptionToken", "identifier")
_SOLR_ARGUMENTS = ("q", "wt", "rows", "start", "sort", "fl", "indent", "cursorMark", "defType")


def harvest(
    store: Store,
    url: str,
    *,
    source: str | None = None,
    protocol: Literal["oai", "solr"] | None = None,
    set: str = "",
    format: str = "",
    since: str = "",
    until: str = "",
    preset: str = "",
    query: str = "",
    columns: Mapping[str, str] | None = None,
    full: bool = False,
    replace: bool = False,
    limit: int | None = None,
    day_first: bool = False,
    dry_run: bool = False,
    report: str | os.PathLike[str] | None = None,
    timeout: float = TIMEOUT_SECONDS,
    retries: int = RETRIES,
    workers: int | None = None,
    wait: float = WAIT_SECONDS,
    on_problem: Callable[[Problem], None] = lambda _: None,
    on_progress: Callable[[int, int, Summary], None] = lambda *_: None,
) -> Summary:
    """Fetch what is new at an OAI-PMH repository or a Solr core, as `chronotope harvest` does.

    A fault of the server is listed in the summary's `failures`. What came before it is kept, and the next call goes on
    from there. `on_progress` is given the records read, the size of the list if it is known, and the counts so far.
    """
    from chronotope_indexer.harvesting.mirroring import PeriodMirror
    from chronotope_indexer.harvesting.oai import OaiHarvest, Selection, is_datestamp
    from chronotope_indexer.harvesting.repository import Repository
    from chronotope_indexer.harvesting.session import Session
    from chronotope_indexer.harvesting.solr import SolrHarvest

    address = Address.parse(url)
    for_solr = {"preset": preset, "query": query, "map": columns}
    for_oai = {"set": set, "format": format, "from": since, "until": until}
    protocol = protocol or ("solr" if any(for_solr.values()) or "/solr/" in address.url else "oai")
    _check_protocol(protocol, for_oai if protocol == "solr" else for_solr, preset)
    # An address that was copied from a browser has the arguments in it.
    pasted, own = address.parameters, _SOLR_ARGUMENTS if protocol == "solr" else _OAI_ARGUMENTS
    address = structs.replace(address, parameters={name: pasted[name] for name in pasted if name not in own})
    given = zip(for_oai.values(), _OAI_ARGUMENTS[1:], strict=False)
    selection = Selection(*(value or pasted.get(name, "") for value, name in given))
    query = query or (pasted.get("q", "") if protocol == "solr" and pasted.get("q") != "*:*" else "")
    for option, text in (("from", selection.since), ("until", selection.until)):
        if text and not is_datestamp(text):
            raise ParameterError(option, f"{text[:50]!r} is not of the form 2024-03-05 or 2024-03-05T15:00:00Z")
    if replace and (selection.since or selection.until or limit):
        raise ParameterError("replace", "it needs the whole list, so it cannot go with --from, --until or --limit")
    if replace and source is None and (selection.set or query):
        raise ParameterError("replace", "it would delete what other sets or queries brought; name the --source")
    if report is not None:
        check_writable(Path(report))

    name = address.source if source is None else source_name(source)
    options = {f"map:{column}": field for column, field in (columns or {}).items()}
    options |= ({"day_first": "true"} if day_first else {}) | ({"preset": preset} if preset else {})
    findings = Report(on_problem)

    def tell(kind: Literal["warning", "failed"], message: str) -> None:
        findings.tell(Problem(kind, address.url, "", "", address.without_secrets(message)))

    with Session(address, timeout, retries, lambda message: tell("warning", message)) as session:
        server: OaiHarvest | SolrHarvest
        try:
            if protocol == "solr":
                server = SolrHarvest(address, session, options)
            else:
                server = OaiHarvest(address, Repository(address.url, session), options)
        except InputError as error:
            tell("failed", str(error))
            if report is not None:
                write_report(findings, Path(report))
            return findings.summary
        with (
            open_pipeline(store, findings, workers=workers or 1, dry_run=dry_run, wait=wait) as pipeline,
            pipeline.source(name, replace=replace) as feed,
        ):
            bookmarks, mirror = Bookmarks(pipeline.changes, name, afresh=full or replace), None
            if isinstance(server, SolrHarvest):
                pages = server.pages(query, bookmarks)
            else:
                pages = server.pages(selection, bookmarks)
                if server.is_chronotope:
                    mirror = PeriodMirror(pipeline.changes, name, findings.summary, dry_run=dry_run)
            _take(pages, feed, address, mirror, limit, lambda done, total: on_progress(done, total, findings.summary))
    if report is not None:
        write_report(findings, Path(report))
    return findings.summary


def _take(
    pages: Iterator[Page],
    feed: Feed,
    address: Address,
    mirror: "PeriodMirror | None",
    limit: int | None,
    advance: Callable[[int, int], None],
) -> None:
    count = 0
    try:
        for page in pages:
            pieces: list[Piece | Checkpoint] = [*(mirror.sift(page.pieces) if mirror else page.pieces), page.checkpoint]
            count += sum(isinstance(piece, Chunk | Damage) for piece in pieces)
            if not feed.take(pieces, address.url):
                return
            advance(count, page.total)
            if limit and count >= limit:
                return
    except InputError as error:
        advice = "; what came before is kept, and the same command goes on from there" if count else ""
        feed.fail(address.url, address.without_secrets(f"{error}{advice}"))


def _check_protocol(protocol: str, foreign: Mapping[str, object], preset: str) -> None:
    if protocol not in ("oai", "solr"):
        raise ParameterError("protocol", f"{protocol!r} is not oai or solr")
    if preset and preset not in PRESETS:
        raise ParameterError("preset", f"{preset!r} is not one of {', '.join(PRESETS)}")
    for option in filter(foreign.get, foreign):
        raise ParameterError(option, f"it is not for {'Solr' if protocol == 'solr' else 'OAI-PMH'}; see --protocol")
