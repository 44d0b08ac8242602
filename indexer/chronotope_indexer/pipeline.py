"""The path that every item takes into a store, whether from a file or a harvest: enrich, then record."""

from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager

from msgspec import Struct, structs

from chronotope.changes import WAIT_SECONDS, Changes, changing
from chronotope.engines.entry import Entry
from chronotope.errors import InputError
from chronotope.formats.periodo.updating import Definitions
from chronotope.formats.reader import Chunk, Damage, Note, Notice, Piece
from chronotope.interpreting.interpreter import Additions
from chronotope.item import Original
from chronotope.naming import item_id
from chronotope.places.place import PLACE_TOPIC
from chronotope.search.documents import loaded_periods, note_document, noted_places
from chronotope.search.query import term
from chronotope.store import Store
from chronotope_indexer.aids import aid_id
from chronotope_indexer.enriching import Batch, Outcome, Task
from chronotope_indexer.recording import Recorder, Writing
from chronotope_indexer.report import Problem, Report
from chronotope_indexer.workers import Workers

BATCH_ITEMS = 128
BATCH_BYTES = 2**19

_WORTH_AN_EARLY_COMMIT = 10_000


class Checkpoint(Struct, frozen=True):
    """A note to save once all that came before it is safe in the store, such as how far a harvest has got."""

    topic: str
    key: str
    data: bytes


class Feed:
    """One source's way into the store. Pieces go in; `Pipeline.source` finishes it."""

    def __init__(self, workers: Workers, recorder: Recorder, report: Report, definitions: Definitions) -> None:
        self._workers, self._recorder, self._report = workers, recorder, report
        self._definitions = definitions
        self._tasks: list[Task] = []
        self._bytes = 0

    def take(self, pieces: Iterable[Piece | Checkpoint], file: str, file_key: str = "") -> bool:
        """Load one file's or one server's pieces. False when they end in an `InputError`, which is reported.

        `file` names them in messages. `file_key` is what a finding aid with no outside identifier is known by.
        """
        source, aids = self._recorder.source, 0
        try:
            for piece in pieces:
                if not isinstance(piece, Chunk):
                    self._take_other(piece, file)
                elif piece.original.format == "ead" and file_key and not piece.identifier:
                    aids += 1
                    key = file_key if aids == 1 else f"{file_key}:{aids}"
                    own_id, warnings = aid_id(self._recorder.stored, source, key, piece.original.data)
                    self._add(Task(structs.replace(piece, warnings=piece.warnings + warnings), file, own_id, source))
                elif piece.original.format == "periodo":
                    # PeriodO's CSV says less than its JSON, so a row updates what is stored and does not replace it.
                    latest = structs.replace(piece, original=self._definitions.latest(piece.original))
                    self._add(Task(latest, file, "", source))
                else:
                    self._add(Task(piece, file, "", source))
        except InputError as error:
            self.fail(file, str(error))
            return False
        return True

    def fail(self, file: str, cause: str) -> None:
        self._recorder.fail(Problem("failed", file, "", "", cause))

    def flush(self) -> None:
        """Write all that was taken so far."""
        self._submit()
        if self._workers.busy:
            # A commit has work for one core only. Most of the last one can be done while the workers finish.
            self._recorder.commit(at_least=_WORTH_AN_EARLY_COMMIT)
        for done in self._workers.drain():
            self._recorder.record(*done)
        self._recorder.settle()

    def _take_other(self, piece: Damage | Note | Notice | Checkpoint, file: str) -> None:
        if isinstance(piece, Damage):
            own_id = item_id(self._recorder.source, piece.identifier) if piece.identifier else ""
            self._recorder.skip(Problem("skipped", file, piece.position, own_id, piece.cause), piece.foreign)
        elif isinstance(piece, Notice):
            self._report.tell(Problem("warning", file, "", "", piece.message))
        elif isinstance(piece, Checkpoint):
            self.flush()
            self._recorder.put_note(piece.topic, piece.key, piece.data)
            self._recorder.commit()
        elif piece.topic == PLACE_TOPIC:
            # A place is what its file is loaded for, so it is counted as an item is.
            document = note_document(piece.topic, piece.key, piece.data)
            task = Task(Chunk(Original(piece.topic, b""), f"place {piece.key}"), file)
            self._recorder.record([task], Batch([Outcome(document.id, document)], {}))
        else:
            self._recorder.put_note(piece.topic, piece.key, piece.data)

    def _add(self, task: Task) -> None:
        self._tasks.append(task)
        self._bytes += len(task.chunk.original.data)
        if len(self._tasks) >= BATCH_ITEMS or self._bytes >= BATCH_BYTES:
            self._submit()

    def _submit(self) -> None:
        tasks, self._tasks, self._bytes = self._tasks, [], 0
        for done in self._workers.submit(tasks) if tasks else ():
            self._recorder.record(*done)


class Pipeline:
    def __init__(self, changes: Changes | None, writing: Writing | None, workers: Workers, report: Report) -> None:
        self.changes = changes
        """For reading notes under the lock. None in a dry run where there is no store yet."""
        self._writing, self._workers, self._report = writing, workers, report
        self._definitions = Definitions(
            lambda: ((each.id, each.original) for each in changes.scan(term("group", "directory"))) if changes else ()
        )

    @contextmanager
    def source(self, name: str, *, replace: bool = False) -> Iterator[Feed]:
        """With `replace`, the source's items that the block does not take are deleted at its end."""
        self._report.summary.sources.append(name)
        with closing(Recorder(name, self.changes, self._writing, self._report)) as recorder:
            feed = Feed(self._workers, recorder, self._report, self._definitions)
            yield feed
            feed.flush()
            recorder.tell_clashes()
            if replace:
                recorder.delete_the_rest()


@contextmanager
def open_pipeline(
    store: Store, report: Report, *, workers: int = 1, dry_run: bool = False, wait: float = WAIT_SECONDS
) -> Iterator[Pipeline]:
    """Take the store for writing. What the block loads is committed as it goes, and at its end."""
    with ExitStack() as stack:
        running = stack.enter_context(Workers(workers, additions_of(store)))
        changes = None
        if not dry_run:
            changes = stack.enter_context(store.changing(wait=wait))
        elif store.run(store.engine.state()):
            changes = stack.enter_context(changing(store.engine, wait=wait))
        writing = Writing(changes, report) if changes and not dry_run else None
        yield Pipeline(changes, writing, running, report)
        if writing:
            writing.commit()


def additions_of(store: Store) -> Additions:
    async def gather() -> list[Entry]:
        exists = await store.engine.state()
        return [entry async for entry in store.catalog.scan(term("group", "directory"))] if exists else []

    entries = store.run(gather())
    return Additions(periods=loaded_periods(entries), places=noted_places(entries))
