"""The keys that join an item's subject headings to a period's, whatever subdivisions stand between."""

import re
from collections.abc import Sequence

from chronotope.text import fold

_YEAR = re.compile(r"\d")
_CIRCA = re.compile(r"\b(?:ca|circa|approximately) ?(?=\d)")


def part_key(part: str) -> str:
    return _CIRCA.sub("", fold(part))


def is_dated(part: str) -> bool:
    return _YEAR.search(part) is not None


def under(main: str, dated: str) -> str:
    """The key of a dated subdivision below a main term. Both are `part_key`s."""
    return f"{main}|{dated}"


def under_any_place(dated: str) -> str:
    return under("@", dated)


def heading_keys(parts: Sequence[str], *, geographic: bool) -> list[str]:
    """The keys under which an item with this heading is indexed."""
    main = part_key(parts[0])
    keys = [main]
    for dated in map(part_key, filter(is_dated, parts[1:])):
        keys += [under(main, dated), under_any_place(dated) if geographic else dated]
    return keys
