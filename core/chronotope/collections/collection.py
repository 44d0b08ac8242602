"""An archival collection."""

from chronotope.record import Description
from chronotope.time.span import Span


class Collection(Description, frozen=True, omit_defaults=True, kw_only=True, tag="collection"):
    repository: str = ""
    scope: str = ""
    biography: str = ""
    components: tuple[str, ...] = ()
    """The titles of its series, files and items."""
    bulk: tuple[Span, ...] = ()
    linear_feet: float | None = None
    """None when the size is unknown."""
    tags: tuple[str, ...] = ()
