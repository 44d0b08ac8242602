"""The YAZ library's ZOOM interface, through ctypes. The library is optional, and loaded when first needed."""

import ctypes
from ctypes import POINTER, c_char_p, c_int, c_size_t, c_void_p
from ctypes.util import find_library
from functools import cache
from typing import Any

from chronotope_gateway.federation.visits import TargetError

LIBRARY_NAMES = ("libyaz.so.5", "libyaz.5.dylib", "yaz5.dll")

READ, WRITE = 1, 2
EVENT_RECEIVED_APDU = 7

_DIAGNOSTIC = (POINTER(c_char_p), POINTER(c_char_p), POINTER(c_char_p))
_SIGNATURES: dict[str, tuple[Any, ...]] = {
    "ZOOM_connection_create": (c_void_p, c_void_p),
    "ZOOM_connection_option_set": (None, c_void_p, c_char_p, c_char_p),
    "ZOOM_connection_connect": (None, c_void_p, c_char_p, c_int),
    "ZOOM_connection_search_pqf": (c_void_p, c_void_p, c_char_p),
    "ZOOM_connection_error_x": (c_int, c_void_p, *_DIAGNOSTIC),
    "ZOOM_connection_last_event": (c_int, c_void_p),
    "ZOOM_connection_get_socket": (c_int, c_void_p),
    "ZOOM_connection_get_mask": (c_int, c_void_p),
    "ZOOM_connection_fire_event_socket": (c_int, c_void_p, c_int),
    "ZOOM_connection_destroy": (None, c_void_p),
    "ZOOM_event_nonblock": (c_int, c_int, POINTER(c_void_p)),
    "ZOOM_resultset_size": (c_size_t, c_void_p),
    "ZOOM_resultset_record_immediate": (c_void_p, c_void_p, c_size_t),
    "ZOOM_resultset_destroy": (None, c_void_p),
    "ZOOM_record_error": (c_int, c_void_p, *_DIAGNOSTIC),
    "ZOOM_record_get": (c_void_p, c_void_p, c_char_p, POINTER(c_int)),
}
"""Each function's result type, then its arguments'."""


@cache
def library() -> ctypes.CDLL:
    yaz = next(filter(None, map(_opened, LIBRARY_NAMES)), None) or _opened(find_library("yaz"))
    if yaz is None:
        raise TargetError("Z39.50 needs the YAZ library, which is not installed (on Debian: apt install libyaz5)")
    for name, (result, *arguments) in _SIGNATURES.items():
        function = getattr(yaz, name)
        function.restype, function.argtypes = result, arguments
    return yaz


def diagnostic(function: Any, handle: int) -> tuple[int, str, str]:
    """The code, message and details that one of the two error functions gives. The code is 0 for no error."""
    message, details, scheme = c_char_p(), c_char_p(), c_char_p()
    code = function(handle, message, details, scheme)
    return code, (message.value or b"").decode(errors="replace"), (details.value or b"").decode(errors="replace")


def _opened(name: str | None) -> ctypes.CDLL | None:
    try:
        return ctypes.CDLL(name) if name else None
    except OSError:
        return None
