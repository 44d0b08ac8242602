"""Reading JSON in any text encoding, within limits of size and depth."""

import json
import re
from collections.abc import Iterator
from itertools import accumulate
from typing import Any, BinaryIO

from chronotope.errors import InputError, LimitError
from chronotope.formats.decoding import read_text, text_blocks
from chronotope.formats.limits import MAX_ITEM_BYTES, MAX_JSON_CONTAINERS, MAX_JSON_DEPTH, megabytes
from chronotope.formats.reader import Damage

_STRING = re.compile(rb'"[^"\\]*+(?:\\.[^"\\]*+)*+"?', re.DOTALL)
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))
_STEPS = {ord("["): 1, ord("{"): 1, ord("]"): -1, ord("}"): -1}
_BETWEEN_VALUES = re.compile(r"[\s,\[\]\ufeff\x1e]*")
_SURROGATE_ESCAPE = re.compile(r"\\u[dD][89a-fA-F]")
_TOO_DEEP = f"the JSON is nested deeper than the limit of {MAX_JSON_DEPTH} levels"
_LONGEST_TOKEN = 12
_DECODER = json.JSONDecoder(strict=False, parse_constant=lambda _: None)


def read_json(stream: BinaryIO) -> Any:
    """A stream that holds one JSON value."""
    return parse_json(read_text(stream))


def parse_json(text: str) -> Any:
    _check_nesting(text)
    try:
        return _without_lone_surrogates(_DECODER.decode(text), text)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: not valid JSON: {error.msg}") from None
    except ValueError:
        raise InputError("not valid JSON: a number is too long") from None


def json_values(stream: BinaryIO, limit: int = MAX_ITEM_BYTES) -> Iterator[tuple[int, Any] | Damage]:
    """The members of an array, or values that follow one another as in JSON Lines, each with its line.

    After a damaged value, reading goes on at the next line that opens an object at the same indentation.
    """
    window = _Window(stream)
    while window.pass_over_separators():
        line = window.line
        try:
            yield line, window.take_value(limit)
        except InputError as error:
            if not window.find_next_object():
                raise type(error)(f"line {line}: {error}") from None
            yield Damage(f"line {line}", str(error))
    if window.open_arrays > 0:
        raise InputError(f"line {window.line}: the JSON ends before its array does; the file may be cut short")


class _Window:
    """The part of a stream's text that is in memory, and a place in it."""

    def __init__(self, stream: BinaryIO) -> None:
        self._blocks = text_blocks(stream)
        self._text = ""
        self._at = 0
        self._indent = ""
        self.line = 1
        self.open_arrays = 0

    def pass_over_separators(self) -> bool:
        passed = ""
        while True:
            found = _BETWEEN_VALUES.match(self._text, self._at)
            assert found is not None
            self.open_arrays += found[0].count("[") - found[0].count("]")
            if self.open_arrays > MAX_JSON_DEPTH:
                raise LimitError(_TOO_DEEP)
            passed = (passed + found[0])[-200:]
            self._move_to(found.end())
            if self._at < len(self._text):
                self._indent = passed.rpartition("\n")[2].strip("[,")
                return True
            if not self._read_more():
                return False

    def take_value(self, limit: int) -> Any:
        while True:
            try:
                value, end = _DECODER.raw_decode(self._text, self._at)
            except RecursionError:
                raise LimitError(_TOO_DEEP) from None
            except json.JSONDecodeError as error:
                cut_off = error.pos > len(self._text) - _LONGEST_TOKEN or error.msg.startswith("Unterminated")
                if cut_off and len(self._text) - self._at > limit:
                    raise LimitError(f"a JSON value is larger than the limit of {megabytes(limit)}") from None
                if not (cut_off and self._read_more()):
                    raise InputError(f"not valid JSON: {error.msg}") from None
                _check_count(self._text)
            except ValueError:
                raise InputError("not valid JSON: a number is too long") from None
            else:
                source = self._text[self._at : end]
                _check_nesting(source)
                self._move_to(end)
                return _without_lone_surrogates(value, source)

    def find_next_object(self) -> bool:
        opening = f"\n{self._indent}{{"
        while (found := self._text.find(opening, self._at)) < 0:
            self._move_to(max(self._at, len(self._text) - len(opening)))
            if not self._read_more():
                return False
        self._move_to(found)
        return True

    def _move_to(self, end: int) -> None:
        self.line += self._text.count("\n", self._at, end)
        self._at = end

    def _read_more(self) -> bool:
        """Double what is held, so that a large value is not parsed once for every block."""
        parts, added = [self._text[self._at :]], 0
        while added <= len(parts[0]) and (block := next(self._blocks, "")):
            parts.append(block)
            added += len(block)
        self._text, self._at = "".join(parts), 0
        return added > 0


def _check_count(text: str) -> int:
    count = text.count("[") + text.count("{")
    if count > MAX_JSON_CONTAINERS:
        raise LimitError(f"the JSON has more than the limit of {MAX_JSON_CONTAINERS:,} arrays and objects")
    return count


def _check_nesting(text: str) -> None:
    if _check_count(text) > MAX_JSON_DEPTH:
        brackets = _STRING.sub(b"", text.encode(errors="replace")).translate(None, _NOT_BRACKETS)
        if max(accumulate(map(_STEPS.__getitem__, brackets)), default=0) > MAX_JSON_DEPTH:
            raise LimitError(_TOO_DEEP)


def _without_lone_surrogates(value: Any, source: str) -> Any:
    """JSON can spell half of a surrogate pair, which no UTF-8 can hold."""
    if not _SURROGATE_ESCAPE.search(source):
        return value
    return json.loads(json.dumps(value, ensure_ascii=False).encode(errors="replace"))
