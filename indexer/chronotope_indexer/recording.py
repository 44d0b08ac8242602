"""Applying one source's outcomes to a store, under the rules about repeats, deletions and replacement.

A new item is written at once. A change to a stored item waits until the source's end, because a later record with
the same identifier may undo it; that is why loading a file with repeats again leaves every datestamp alone.
"""

import time
from collections.abc import Iterator, Sequence
from itertools import islice

from chronotope.changes import Changes
from chronotope.engines.entry import TOMBSTONE_DIGEST, Document, Entry
from chronotope.item import ITEM_KINDS
from chronotope.search.query import all_of, term
from chronotope_indexer.enriching import Batch, Outcome, Task
from chronotope_indexer.ledger import Ledger, Line
from chronotope_indexer.report import Fate, Problem, Report

COMMIT_SECONDS = 8.0
COMMIT_ITEMS = 100_000

_PAGE = 1000


class Writing:
    """A load's writes. They are committed often enough that a harvester never waits long for them."""

    def __init__(self, changes: Changes, report: Report) -> None:
        self.changes = changes
        self._report = report
        self._committed_at = time.monotonic()

    def put(self, documents: list[Document], known: dict[str, int] | None = None) -> None:
        self.changes.put(documents, known)
        if self.changes.uncommitted >= COMMIT_ITEMS or time.monotonic() - self._committed_at > COMMIT_SECONDS:
            self.commit()

    def delete(self, entries: Iterator[Entry]) -> int:
        deleted = 0
        while page := list(islice(entries, _PAGE)):
            deleted += self.changes.delete(page)
            self.put([])
        return deleted

    def commit(self) -> None:
        self.changes.commit()
        self._committed_at = time.monotonic()
        for item_id, message in self.changes.warnings:
            self._report.tell(Problem("warning", "the store", "", item_id, message))
        self.changes.warnings.clear()


class Recorder:
    """In a dry run there is no `writing`, and no `stored` either if there is no store yet."""

    def __init__(self, source: str, stored: Changes | None, writing: Writing | None, report: Report) -> None:
        self.source = source
        self.stored = stored
        self._writing = writing
        self._report = report
        self._ledger = Ledger()
        self._files: dict[str, int] = {}
        self._file_names: list[str] = []
        self._doubt = ""
        self._clashes = 0
        self._any_item = self._any_skip = False

    def close(self) -> None:
        self._ledger.close()

    def record(self, tasks: Sequence[Task], batch: Batch) -> None:
        self._report.understood.update(batch.understood)
        ids = [outcome.id for outcome in batch.outcomes if not outcome.cause]
        known = self.stored.digests(ids) if self.stored else {}
        stored, lines = dict(known), self._ledger.lines(ids)
        new = []
        for task, outcome in zip(tasks, batch.outcomes, strict=True):
            if outcome.cause:
                self.skip(
                    Problem("skipped", task.file, task.chunk.position, outcome.id, outcome.cause), outcome.foreign
                )
                continue
            self._remark_on(task, outcome)
            lines[outcome.id] = self._judge(task, outcome, lines.get(outcome.id), known.get(outcome.id))
            document, digest = outcome.document, known.get(outcome.id)
            if self._writing is None:
                continue
            if document and digest is None:
                new.append(document)
                known[outcome.id] = document.digest
            elif (digest or TOMBSTONE_DIGEST) != (document.digest if document else TOMBSTONE_DIGEST):
                self._ledger.hold(outcome.id, document)
        self._ledger.enter(lines.values())
        if self._writing:
            self._writing.put(new, stored)

    def skip(self, problem: Problem, foreign: bool) -> None:
        self._report.summary.read += 1
        self._report.summary.skipped += 1
        self._report.tell(problem)
        self._any_skip = True
        if problem.id:
            self._ledger.spare(problem.id)
        elif not foreign:
            self._doubt = self._doubt or f"{problem.where} is damaged, and may be one of the stored items"

    def fail(self, problem: Problem) -> None:
        self._report.tell(problem)
        self._doubt = f"{problem.where} could not be read"

    def put_note(self, topic: str, key: str, data: bytes) -> None:
        if self._writing:
            self._writing.changes.put_note(topic, key, data)

    def settle(self) -> None:
        """Write what was held back. The caller commits."""
        if self._writing is None:
            return
        for page in self._ledger.take_held():
            self._writing.put([document for _, document in page if document])
            if deleted := [item_id for item_id, document in page if document is None]:
                self.commit()
                self._writing.delete(self._writing.changes.scan(term("id", *deleted)))

    def delete_the_rest(self) -> None:
        """Leave a tombstone for each of the source's items that the input no longer holds, if that is certain."""
        if self._any_skip and not self._any_item:
            self._doubt = self._doubt or "no record could be loaded"
        if self._doubt:
            message = f"nothing was deleted from the source {self.source}, because {self._doubt}"
            self._report.tell(Problem("warning", "--replace", "", "", message))
        elif self.stored:
            stored = self.stored.scan(all_of(term("source", self.source), term("kind", *ITEM_KINDS)))
            gone = (entry for entry in stored if not self._ledger.mentions(entry.id))
            self._report.summary.deleted += self._writing.delete(gone) if self._writing else sum(1 for _ in gone)

    def tell_clashes(self) -> None:
        if self._clashes:
            message = (
                f"{self._clashes:,} of its records gave way to a record with the same identifier in another file. "
                "If they come from different catalogs, make each file a source: give folder/* or use --source"
            )
            self._report.tell(Problem("warning", f"the source {self.source}", "", "", message))

    def commit(self, at_least: int = 0) -> None:
        """Commit, if so many changes are waiting."""
        if self._writing and self._writing.changes.uncommitted >= at_least:
            self._writing.commit()

    def _judge(self, task: Task, outcome: Outcome, earlier: Line | None, digest: int | None) -> Line:
        summary, position = self._report.summary, task.chunk.position
        summary.read += 1
        self._any_item = True
        before = earlier.before if earlier else digest
        if earlier:
            self._supersede(earlier, task)
        fate: Fate
        if outcome.document:
            fate = "unchanged" if outcome.document.digest == before else "loaded"
        elif before == TOMBSTONE_DIGEST:
            fate = "unchanged"
        elif before is not None or (earlier and earlier.fate != "skipped"):
            fate = "deleted"
        else:
            fate = "skipped"
            cause = "it is marked as deleted or withheld, and the store has no such item"
            self._report.tell(Problem("skipped", task.file, position, outcome.id, cause))
        summary.add(fate)
        if task.file not in self._files:
            self._files[task.file] = len(self._file_names)
            self._file_names.append(task.file)
        return Line(outcome.id, fate, before, self._files[task.file], position)

    def _supersede(self, earlier: Line, task: Task) -> None:
        self._ledger.release(earlier.id)
        if earlier.fate == "skipped":
            return
        self._report.summary.add(earlier.fate, -1)
        self._report.summary.skipped += 1
        file = self._file_names[earlier.file]
        is_ark = earlier.id.startswith("periodo:")
        # An ARK or a place is the same in any source, so more sources would not keep two of them apart.
        self._clashes += file != task.file and earlier.id.startswith(f"{self.source}:") and not is_ark
        later = task.chunk.position if file == task.file else f"{task.chunk.position} of {task.file}"
        cause = f"a later record has the same identifier and replaces it: {later}"
        self._report.tell(Problem("skipped", file, earlier.position, earlier.id, cause))

    def _remark_on(self, task: Task, outcome: Outcome) -> None:
        for warning in outcome.warnings:
            self._report.tell(Problem("warning", task.file, task.chunk.position, outcome.id, warning))
        for kind, text in outcome.unread:
            self._report.unread[kind].add(text, outcome.id)
