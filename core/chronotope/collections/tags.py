"""Tags: the parts of subject headings, which collections share far more often than whole headings."""

import re
import unicodedata
from collections.abc import Iterable

from chronotope.record import Heading

MAX_TAG = 250

_DIVIDER = re.compile(
    r"[-–]{2,}|[—―]|\|[a-z]? |\$[vxyz](?=[ A-Z\d])"
    # A lone hyphen divides only between spaces, and no dash does between years.
    r"|(?<!\d) [-–] | [-–] (?!\d)|(?<=[a-z.)])–(?=[A-Z\d])|(?<=\d)–(?=[A-Z][a-z])"
)
_ABBREVIATION = re.compile(
    r"(?:\b[^\W\d]|\b(?:etc|Inc|Co|Corp|Ltd|Bros|Jr|Sr|Dept|St|Mrs?|Dr|Calif|Mass|Conn|Md|Va|Pa|Wis|Minn|Ga|Ill))\.$"
)


def split_heading(text: str) -> tuple[str, ...]:
    """A heading's main term and subdivisions, without the punctuation around them."""
    return tuple(filter(None, map(_trimmed, _DIVIDER.split(" ".join(text.split())))))


def tags_of(headings: Iterable[Heading]) -> tuple[str, ...]:
    """Each distinct part once. Stop tags are kept here and left out when tags are shown."""
    tags: dict[str, str] = {}
    for heading in headings:
        for tag in map(as_tag, heading.parts):
            if any(char.isalnum() for char in tag):
                tags.setdefault(tag.casefold(), tag)
    return tuple(tags.values())


def as_tag(part: str) -> str:
    """The form in which a tag is indexed, so that "diaries." and "Diaries" are one."""
    tag = unicodedata.normalize("NFC", _trimmed(" ".join(part.split())))
    return (tag[:1].upper() + tag[1:])[:MAX_TAG]


def _trimmed(part: str) -> str:
    part = part.strip(" ,;:")
    return part if _ABBREVIATION.search(part) else part.rstrip(". ,")
