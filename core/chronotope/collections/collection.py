"""An archival collection."""

from chronotope.collections.profile import Profile
from chronotope.record import Description
from chronotope.time.span import Span


class Collection(Description, frozen=True, omit_defaults=True, kw_only=True, tag="collection"):
    repository: str = ""
    scope: str = ""
    biography: str = ""
    components: tuple[str, ...] = ()
    """The titles of its series, files and items."""
    bulk: tuple[Span, ...] = ()
    """The dates of most of its material. They are shown, and never narrow a match."""
    linear_feet: float | None = None
    """None when the size is unknown."""
    extent: str = ""
    """The size in the source's words."""
    extent_rule: str = ""
    """The unit from which `linear_feet` was worked out."""
    tags: tuple[str, ...] = ()
    other_text: tuple[str, ...] = ()
    """The rest of its description. It is searched, and too long to show."""
    profile: Profile | None = None
    """Set when it was loaded from a profile. The other fields then gather the values of every context."""
