"""Reading a JSON Patch (RFC 6902) in either of PeriodO's layouts, and applying it within limits."""

import copy
from typing import Any

import msgspec
from msgspec import Struct

from chronotope.errors import ConflictError, InputError, LimitError
from chronotope.formats.decoding import decode
from chronotope.formats.jsontext import parse_json
from chronotope.formats.limits import MEGABYTE, megabytes
from chronotope.formats.period_links import short_name
from chronotope.formats.periodo.context import Json
from chronotope.formats.periodo.layouts import CURRENT_NAMES, renamed, renamed_context, renamed_members

MAX_PATCH_BYTES = 4 * MEGABYTE
MAX_OPERATIONS = 10_000
MAX_DEPTH = 32
"""Of a path and the value that is put there, together."""
MAX_CARRIED_BYTES = 8 * MEGABYTE
"""What `copy` and `move` may carry in all. A few copies of copies would otherwise fill any memory."""

Path = tuple[str, ...]

_NEEDS = {"add": "value", "remove": "path", "replace": "value", "move": "from", "copy": "from", "test": "value"}
_ROOTS = ("authorities", "@context")


class Operation(Struct, frozen=True):
    """In the current layout, with authorities and periods under their short names."""

    op: str
    path: Path
    origin: Path
    value: Any
    wording: str


def read_patch(data: bytes) -> list[Any]:
    """A patch as it was written, from bytes in any encoding."""
    if len(data) > MAX_PATCH_BYTES:
        raise LimitError(f"the patch is larger than the limit of {megabytes(MAX_PATCH_BYTES)}")
    written = parse_json(decode(data))
    if not isinstance(written, list) or not written:
        raise InputError("a JSON Patch is an array of one or more operations")
    if len(written) > MAX_OPERATIONS:
        raise LimitError(f"the patch has more than the limit of {MAX_OPERATIONS:,} operations")
    return written


def operations_of(written: list[Any]) -> list[Operation]:
    return [_operation(each, number) for number, each in enumerate(written, 1)]


def _operation(written: Any, number: int) -> Operation:
    op = written.get("op") if isinstance(written, dict) else None
    if not isinstance(op, str) or op not in _NEEDS:
        raise InputError(f"operation {number} is not an object whose `op` is one of {', '.join(_NEEDS)}")
    if missing := next((key for key in ("path", _NEEDS[op]) if key not in written), None):
        raise InputError(f"operation {number} ({op}) has no `{missing}`")
    wording = f"operation {number} ({op} {str(written['path'])[:200]})"
    path = _path(written["path"], wording)
    origin = _path(written["from"], wording) if _NEEDS[op] == "from" else ()
    _check_depth(path, written.get("value"), wording)
    return Operation(op, path, origin, _current(copy.deepcopy(written.get("value")), path), wording)


def _path(pointer: object, wording: str) -> Path:
    steps = pointer.split("/") if isinstance(pointer, str) else []
    path = [step.replace("~1", "/").replace("~0", "~") for step in steps[1:]]
    if not path or steps[0] or CURRENT_NAMES.get(path[0], path[0]) not in _ROOTS:
        raise InputError(f"{wording}: a path starts with /authorities, /periodCollections or /@context")
    if path[0] == "@context":
        return (path[0], *(CURRENT_NAMES.get(step, step) for step in path[1:2]), *path[2:])
    path[0:3:2] = [CURRENT_NAMES.get(step, step) for step in path[0:3:2]]
    keys = slice(1, 4 if path[2:3] == ["periods"] else 2, 2)
    path[keys] = map(short_name, path[keys])
    return tuple(path)


def _current(value: Any, path: Path) -> Any:
    """A value in the current layout, with whatever it lists under short names."""
    if path[0] == "@context":
        return renamed_context(value, CURRENT_NAMES) if len(path) == 1 else value
    among_periods = path[2:3] == ("periods",)
    if path[-1] == "type" and len(path) == (5 if among_periods else 3) and isinstance(value, str):
        return CURRENT_NAMES.get(value, value)
    if not isinstance(value, dict):
        return value
    if len(path) == 1:
        return {short_name(key): _current(each, (*path, key)) for key, each in value.items()}
    if len(path) == 2:
        value = renamed(value, CURRENT_NAMES)
        return {**value, "periods": _current(value["periods"], (*path, "periods"))} if "periods" in value else value
    if among_periods and len(path) == 3:
        return {short_name(key): each for key, each in renamed_members(value, CURRENT_NAMES).items()}
    return renamed(value, CURRENT_NAMES) if among_periods and len(path) == 4 else value


def _check_depth(path: Path, value: object, wording: str) -> None:
    depth, level = len(path), [value]
    while level := [
        inner
        for each in level
        if isinstance(each, dict | list)
        for inner in (each.values() if isinstance(each, dict) else each)
    ]:
        depth += 1
    if depth > MAX_DEPTH:
        raise LimitError(f"{wording}: it nests deeper than the limit of {MAX_DEPTH} levels")


def apply(operations: list[Operation], document: Json) -> None:
    """Change the document in place. Raises `ConflictError` at the first operation that does not fit it."""
    import jsonpatch
    from jsonpointer import JsonPointer

    carried = 0
    for each in operations:
        step = {"op": each.op, "path": JsonPointer.from_parts(each.path).path, "value": each.value}
        if each.origin:
            step["from"] = JsonPointer.from_parts(each.origin).path
            value = _at(document, each.origin, each)
            _check_depth(each.path, value, each.wording)
            if (carried := carried + len(msgspec.json.encode(value))) > MAX_CARRIED_BYTES:
                raise LimitError(f"the patch copies or moves more than the limit of {megabytes(MAX_CARRIED_BYTES)}")
        found = _at(document, each.path if each.op in ("remove", "replace", "test") else each.path[:-1], each)
        if each.op == "test" and not _same(found, each.value):
            raise ConflictError(f"{each.wording}: the value there is {msgspec.json.encode(found).decode()[:200]}")
        try:
            jsonpatch.JsonPatch([step]).apply(document, in_place=True)
        except (jsonpatch.JsonPatchException, jsonpatch.JsonPointerException, TypeError, ValueError, LookupError):
            raise ConflictError(f"{each.wording}: nothing can be put there") from None


def _same(one: Any, other: Any) -> bool:
    return bool(one == other) and isinstance(one, bool) == isinstance(other, bool)


def _at(document: Json, path: Path, operation: Operation) -> Any:
    value: Any = document
    for depth, step in enumerate(path):
        if isinstance(value, dict) and step in value:
            value = value[step]
        elif isinstance(value, list) and step.isdecimal() and len(step) < 10 and int(step) < len(value):
            value = value[int(step)]
        else:
            kind = {("authorities",): "authority ", ("authorities", *path[1:2], "periods"): "period "}.get(
                path[:depth], ""
            )
            raise ConflictError(f"{operation.wording}: there is no {kind}{step[:200]!r}")
    return value
