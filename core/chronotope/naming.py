"""The names of sources and the ids of items. Both are stable, and need no escaping in a URL or an OAI identifier."""

import hashlib
import re
import unicodedata
from pathlib import PurePath

from chronotope.errors import ParameterError

BUNDLED_SOURCES = ("lcsh", "geologic", "everyday")

_LONGEST_SOURCE = 100
_LONGEST_KEY = 150
_PACKING = re.compile(r"(?:\.(?:gz|zip|tar|tgz))+$", re.IGNORECASE)
_EXTENSION = re.compile(r"(?<=.)\.[A-Za-z][A-Za-z0-9]{1,6}$")
_NOT_IN_SOURCE = re.compile(r"[^A-Za-z0-9._-]+")
_NOT_IN_KEY = re.compile(r"[^A-Za-z0-9._:-]")


def source_name(given: str) -> str:
    """A name that the user chose, in the characters that an id may hold."""
    if not given.strip():
        raise ParameterError("source", "the name is empty")
    name = _plain(given)
    if name.lower() in BUNDLED_SOURCES:
        raise ParameterError("source", f"{name!r} is the name of a bundled source; choose another")
    return name


def default_source(path: PurePath, *, is_folder: bool) -> str:
    """`catalog` for catalog.mrc, catalog.xml.gz and the folder catalog."""
    name = _plain(path.name if is_folder else _EXTENSION.sub("", _PACKING.sub("", path.name)))
    return f"{name}-loaded" if name.lower() in BUNDLED_SOURCES else name


def item_id(source: str, identifier: str) -> str:
    """Other characters are written as `~` and their bytes in hexadecimal, so no two identifiers share an id."""
    key = _NOT_IN_KEY.sub(lambda found: "~" + found[0].encode(errors="replace").hex("~").upper(), identifier)
    if len(key) > _LONGEST_KEY:
        key = f"{key[:100]}~~{content_hash(key.encode())}"
    return f"{source}:{key}"


def content_hash(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:20]


def _plain(text: str) -> str:
    letters = "".join(each for each in unicodedata.normalize("NFKD", text) if not unicodedata.combining(each))
    name = _NOT_IN_SOURCE.sub("-", letters).strip("-.")
    if name and letters.isascii() and len(name) <= _LONGEST_SOURCE:
        return name
    # Names in other scripts would otherwise all be the same.
    return f"{name[:_LONGEST_SOURCE] or 'source'}-{content_hash(letters.encode(errors='replace'))[:8]}"
