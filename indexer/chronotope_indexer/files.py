"""Finding the files under the paths that were given, telling their formats and feeding their pieces to a source."""

import os
import re
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path, PurePath
from typing import BinaryIO, NamedTuple, cast

from chronotope.errors import InputError
from chronotope.formats import registry
from chronotope.formats.codepages import Recoded, foreign_code_page
from chronotope.formats.reader import Notice, Piece
from chronotope.formats.rows import head_columns
from chronotope.formats.table_columns import usual_field
from chronotope_indexer.pipeline import Feed
from chronotope_indexer.unpacking import Guarded, Meter, is_hidden, members

_DATA_SUFFIXES = frozenset(
    {".mrc", ".marc", ".mrk", ".xml", ".json", ".jsonl", ".ndjson", ".jsonld", ".geojson", ".csv", ".tsv", ".xlsx"}
)
_DOCUMENTATION = re.compile(
    r"(?<![a-z])(?:read_?me|licen[cs]e|copying|changelog|notice|sources|manifest|checksums|data.dictionary)(?![a-z])",
    re.IGNORECASE,
)
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_NEVER_DATA = frozenset({".md", ".html", ".htm", ".xsd", ".xsl", ".xslt", ".dtd", ".ent", ".svg", ".docx", ".pdf"})
_UNKNOWN = "it is in no format that can be loaded; name its format with --format if it is one of: "


class File(NamedTuple):
    path: Path
    key: tuple[str, ...]
    """Its path from the folder that was given, or its name."""
    size: int
    in_folder: bool
    failure: str = ""


def files_under(path: Path) -> list[File]:
    """A file, or those of a folder in the order of their paths. Links to folders are not followed."""
    if not path.is_dir():
        return [_file(path, (path.name,), in_folder=False)]
    found: list[File] = []

    def unreadable(error: OSError) -> None:
        found.append(File(Path(error.filename), (), 0, True, error.strerror or str(error)))

    for folder, folders, names in os.walk(path, onerror=unreadable):
        folders[:] = [name for name in folders if not is_hidden((name,))]
        paths = (Path(folder, name) for name in names if not is_hidden((name,)))
        regular = (each for each in paths if each.is_file() or not each.exists())
        found += [_file(each, each.relative_to(path).parts, in_folder=True) for each in regular]
    return sorted(found, key=lambda file: file.key)


def _file(path: Path, key: tuple[str, ...], *, in_folder: bool) -> File:
    try:
        return File(path, key, path.stat().st_size, in_folder)
    except OSError as error:
        return File(path, key, 0, in_folder, error.strerror or str(error))


class FileReader:
    """Reads the files of one source."""

    def __init__(self, feed: Feed, format_name: str | None, options: Mapping[str, str], encoding: str = "") -> None:
        self._feed, self._format, self._options, self._encoding = feed, format_name, options, encoding
        self._keys: set[str] = set()
        self.attempts = 0
        """How many files were read or refused, and not passed over."""

    def read(self, file: File, advance: Callable[[int], None]) -> None:
        if file.failure:
            self._refuse(shown(file.path), file.failure)
            return
        for member in members(file.path, Meter(advance)):
            name = shown(PurePath(file.path, *(part.strip("/") for part in member.inner)))
            if member.stream is None:
                self._refuse(name, member.failure)
                continue
            plain_name = PurePath(PurePath(name).name.removesuffix(".gz"))
            among_others = file.in_folder or bool(member.inner)
            if among_others and _is_documentation(plain_name, member.stream.head):
                self._feed.take([Notice("passed over: it looks like documentation, not data")], name)
                continue
            format_name = self._format or registry.detect(member.stream.head, plain_name.name)
            if format_name and member.stream.head:
                self.attempts += 1
                self._feed.take(self._pieces(format_name, member.stream), name, self._key(file, member.inner))
            elif among_others and plain_name.suffix.lower() not in _DATA_SUFFIXES:
                self._feed.take([Notice("passed over: it is in no format that can be loaded")], name)
            else:
                self._refuse(name, _UNKNOWN + ", ".join(registry.NAMES) if member.stream.head else "the file is empty")

    def _refuse(self, name: str, cause: str) -> None:
        self.attempts += 1
        self._feed.fail(name, cause)

    def _pieces(self, format_name: str, stream: Guarded) -> Iterator[Piece]:
        try:
            is_text = not stream.head.startswith(_WORKBOOKS)
            if is_text and self._encoding:
                stream = Guarded(cast(BinaryIO, Recoded(stream.binary, self._encoding)), lambda _: None)
            elif is_text and (advice := foreign_code_page(stream.head)):
                # Each MARC record has its own character set, and a few strange ones must not keep the rest out.
                if format_name not in ("marc", "mrk"):
                    raise InputError(advice)
                yield Notice(advice)
            yield from registry.split(format_name, stream.binary, self._options)
        except InputError as error:
            raise stream.failure or error from None
        except Exception as error:
            raise InputError(f"it could not be read as {format_name} ({error!r:.200})") from error
        if stream.failure:
            raise stream.failure

    def _key(self, file: File, inner: tuple[str, ...]) -> str:
        """A name for the file that no other of this source has. It is the same whether or not the file is packed."""
        parts = (*file.key, *inner) if file.in_folder or not inner else inner
        key = shown(":".join(parts)).removesuffix(".gz")
        outer = [shown(part) for part in file.path.absolute().parts[1:]]
        while key in self._keys:
            key = f"{outer.pop(-2 if len(outer) > 1 and not inner else -1) if outer else 'again'}:{key}"
        self._keys.add(key)
        return key


def shown(path: PurePath | str) -> str:
    """A file's name need not be UTF-8."""
    return os.fsencode(path).decode(errors="backslashreplace")


def _is_documentation(name: PurePath, head: bytes) -> bool:
    """A table with a name such as `SOURCES.tsv` is about the other files, unless its rows have titles."""
    suffix = name.suffix.lower()
    if suffix in _NEVER_DATA:
        return True
    if not _DOCUMENTATION.search(name.stem):
        return False
    if suffix in (".csv", ".tsv"):
        columns = head_columns(head, lambda column: bool(usual_field(column)))
        return "title" not in map(usual_field, columns) and registry.detect(head, name.name) == "table"
    return suffix in ("", ".txt", ".rst") and registry.detect(head, name.name) in (None, "table", "periods", "profile")
