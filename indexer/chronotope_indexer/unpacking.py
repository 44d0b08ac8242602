"""Opening a file and whatever is packed in it (.gz, .zip, .tar), within the limits on size and expansion."""

import gzip
import io
import shutil
import tarfile
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from pathlib import Path, PurePosixPath
from typing import IO, Any, BinaryIO, NamedTuple, cast

from chronotope.errors import InputError, LimitError
from chronotope.formats import limits
from chronotope.formats.registry import HEAD_BYTES

_UNPACKING_ERRORS = (OSError, EOFError, zlib.error, zipfile.BadZipFile, tarfile.TarError)
_WORKBOOK_PARTS = ("[Content_Types].xml", "mimetype")
_READ_BYTES = 2**18


class Member(NamedTuple):
    """A plain file: the one that was opened, or one inside it."""

    inner: tuple[str, ...]
    """Its path inside the archives that hold it."""
    stream: "Guarded | None"
    failure: str = ""


class Meter:
    """Compares what has been unpacked with what has been read from the disk."""

    def __init__(self, advance: Callable[[int], None]) -> None:
        self._advance = advance
        self.packed = self._unpacked = self._members = 0

    def read_from_disk(self, size: int) -> None:
        self.packed += size
        self._advance(size)
        if self.packed > limits.MAX_FILE_BYTES:
            raise LimitError(f"the file is larger than the limit of {limits.megabytes(limits.MAX_FILE_BYTES)}")

    def unpacked(self, size: int) -> None:
        self._unpacked += size
        if self._unpacked > max(limits.FREE_EXPANSION_BYTES, self.packed * limits.MAX_EXPANSION):
            raise LimitError(f"the archive expands past the limit of {limits.MAX_EXPANSION} times its size; unpack it")

    def member(self) -> None:
        self._members += 1
        if self._members > limits.MAX_ARCHIVE_MEMBERS:
            raise LimitError(f"the archive holds more than the limit of {limits.MAX_ARCHIVE_MEMBERS:,} files")


class _Disk(io.FileIO):
    def __init__(self, path: Path, meter: Meter) -> None:
        super().__init__(path)
        self._meter = meter

    def readinto(self, buffer: Any) -> int:
        size = super().readinto(buffer) or 0
        self._meter.read_from_disk(size)
        return size


class Guarded(io.BufferedIOBase):
    """A stream whose start can be looked at. Where it breaks off, all before the break is delivered first."""

    def __init__(self, stream: IO[bytes] | io.BufferedIOBase, count: Callable[[int], None]) -> None:
        self._read = getattr(stream, "read1", stream.read)
        self._count = count
        self._ahead = b""
        self.failure: InputError | None = None
        self.head = self._ahead = self.read(HEAD_BYTES)

    @property
    def binary(self) -> BinaryIO:
        return cast(BinaryIO, self)

    def readable(self) -> bool:
        return True

    def read(self, size: int | None = -1) -> bytes:
        wanted = limits.MAX_FILE_BYTES if size is None or size < 0 else size
        parts, self._ahead = [self._ahead[:wanted]], self._ahead[wanted:]
        wanted -= len(parts[0])
        while wanted and not self.failure and (part := self._next(min(wanted, _READ_BYTES))):
            parts.append(part)
            wanted -= len(part)
        data = b"".join(parts)
        if self.failure and (not data or isinstance(self.failure, LimitError)):
            raise self.failure
        return data

    def read1(self, size: int = -1) -> bytes:
        return self.read(size if size >= 0 else _READ_BYTES)

    def _next(self, size: int) -> bytes:
        try:
            part: bytes = self._read(size)
            self._count(len(part))
        except InputError as error:
            self.failure = error
        except _UNPACKING_ERRORS as error:
            self.failure = InputError(_cause(error))
        else:
            return part
        return b""


def members(path: Path, meter: Meter) -> Iterator[Member]:
    """Each member must be read before the next is asked for. A failure is given as a member, and never raised."""
    try:
        with io.BufferedReader(_Disk(path, meter), _READ_BYTES) as file:
            yield from _unpack(Guarded(file, lambda _: None), file if file.seekable() else None, (), meter, 0)
    except (InputError, *_UNPACKING_ERRORS) as error:
        yield Member((), None, _cause(error))


def is_hidden(parts: tuple[str, ...]) -> bool:
    """Hidden files, macOS's resource forks and the lock files of Office."""
    return any(part.startswith((".", "~$")) or part == "__MACOSX" for part in parts if part not in (".", ".."))


def _unpack(
    stream: Guarded, seekable: IO[bytes] | None, inner: tuple[str, ...], meter: Meter, depth: int
) -> Iterator[Member]:
    is_gzip, is_zip = stream.head.startswith(b"\x1f\x8b\x08"), stream.head.startswith((b"PK\x03\x04", b"PK\x05\x06"))
    if not (is_gzip or is_zip or stream.head[257:262] == b"ustar"):
        yield Member(inner, stream)
    elif depth >= limits.MAX_ARCHIVE_DEPTH:
        raise LimitError(f"archives are nested deeper than the limit of {limits.MAX_ARCHIVE_DEPTH}")
    elif is_gzip:
        yield from _unpack(Guarded(gzip.GzipFile(fileobj=stream), meter.unpacked), None, inner, meter, depth + 1)
    elif is_zip:
        with ExitStack() as stack:
            if seekable is None:
                seekable = stack.enter_context(tempfile.TemporaryFile())
                shutil.copyfileobj(stream, seekable)
            yield from _unzip(seekable, inner, meter, depth)
    else:
        with tarfile.open(fileobj=stream.binary, mode="r|") as archive:
            for entry in archive:
                meter.member()
                parts = PurePosixPath(entry.name).parts
                if entry.isfile() and not is_hidden(parts) and (file := archive.extractfile(entry)):
                    count = meter.unpacked if entry.issparse() else lambda _: None
                    yield from _unpack(Guarded(file, count), None, inner + parts, meter, depth + 1)


def _unzip(file: IO[bytes], inner: tuple[str, ...], meter: Meter, depth: int) -> Iterator[Member]:
    with zipfile.ZipFile(file) as archive:
        entries = sorted(archive.infolist(), key=lambda entry: entry.filename)
        if any(entry.filename in _WORKBOOK_PARTS for entry in entries):
            meter.read_from_disk(sum(entry.compress_size for entry in entries) if depth == 0 else 0)
            meter.unpacked(sum(entry.file_size for entry in entries))
            file.seek(0)
            yield Member(inner, Guarded(file, lambda _: None))
            return
        for entry in entries:
            meter.member()
            parts = PurePosixPath(entry.filename).parts
            if entry.is_dir() or is_hidden(parts):
                continue
            if entry.flag_bits & 1 or entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                # Other methods unpack a block whole, however large it grows.
                yield Member(
                    inner + parts, None, "it is encrypted, or packed by a method other than deflate; unpack it"
                )
                continue
            try:
                with archive.open(entry) as member:
                    stream = Guarded(member, meter.unpacked)
                    yield from _unpack(stream, None, inner + parts, meter, depth + 1)
            except LimitError:
                raise
            except (InputError, *_UNPACKING_ERRORS) as error:
                yield Member(inner + parts, None, _cause(error))
            else:
                if isinstance(stream.failure, LimitError):
                    return


def _cause(error: Exception) -> str:
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, EOFError):
        return "the archive is cut short"
    if isinstance(error, OSError) and error.strerror:
        return error.strerror
    return f"the archive is damaged: {error}"
