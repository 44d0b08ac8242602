"""What another catalog can search: the names of its indexes, with presets for the common systems."""

import re
from collections.abc import Mapping, Sequence
from typing import Literal, cast, get_args

from msgspec import Struct
from msgspec.structs import replace

Language = Literal["cql", "pqf", "solr", "elasticsearch"]
LANGUAGES: tuple[Language, ...] = get_args(Language)

DateType = Literal["year", "text", "date", "range"]
"""A year as a number; a year as four characters; a point in time; a range of dates."""

MOST_NAMES = 8


class Indexes(Struct, frozen=True):
    """For each purpose, the indexes of which any may match. That of a date may end in a colon and its `DateType`."""

    subject: tuple[str, ...] = ()
    title: tuple[str, ...] = ()
    keywords: tuple[str, ...] = ()
    place: tuple[str, ...] = ()
    about: tuple[str, ...] = ()
    created: tuple[str, ...] = ()
    box: tuple[str, ...] = ()
    period: tuple[str, ...] = ()
    """Takes the id of a bundled period. Only another Chronotope has one."""


PURPOSES = tuple(name for name in Indexes.__struct_fields__ if name != "period")

PRESETS: dict[Language, dict[str, Indexes]] = {
    "cql": {
        "dc": Indexes(("dc.subject",), ("dc.title",), ("cql.serverChoice",)),
        "chronotope": Indexes(
            ("dc.subject",),
            ("dc.title",),
            ("cql.keywords",),
            place=("tpd.place",),
            about=("tpd.about:range",),
            created=("tpd.created:range",),
            period=("tpd.period",),
        ),
    },
    "pqf": {"bib1": Indexes(("1=21",), ("1=4",), ("1=1016",))},
    "solr": {
        "blacklight": Indexes(
            ("subject_tsim", "subject_addl_tsim", "subject_ssim", "subject_era_ssim", "subject_geo_ssim"),
            ("title_tsim",),
            ("all_text_timv",),
            place=("subject_geo_ssim", "subject_tsim", "subject_addl_tsim"),
            created=("pub_date_ssim:text", "pub_date_si:text"),
        ),
        # These two keep headings and titles as whole strings, so that only the catch-all field has their words.
        "geoblacklight": Indexes(
            ("text",),
            (),
            ("text",),
            place=("dct_spatial_sm",),
            about=("gbl_dateRange_drsim:range", "gbl_indexYear_im"),
            box=("locn_geometry",),
        ),
        "arclight": Indexes(("text",), (), ("text",), created=("date_range_isim",)),
        "vufind": Indexes(
            ("topic", "geographic", "era", "era_facet"),
            ("title",),
            ("allfields",),
            place=("geographic", "geographic_facet", "topic"),
            created=("publishDate:text",),
            box=("long_lat",),
        ),
    },
    # A store's own index is searched by the store's own query, and needs no names.
    "elasticsearch": {"chronotope": Indexes()},
}
"""The first of each language is its default. `none` is always a preset too, and has no index."""

_FIELD = r"[A-Za-z_@][\w.-]{0,99}"
_NAMES: dict[Language, str] = {
    "cql": r"[A-Za-z][\w.-]{0,99}",
    "pqf": r"\d{1,2}=[\w-]{1,40}(?: \d{1,2}=[\w-]{1,40}){0,7}",
    "solr": r"[A-Za-z_][\w.]{0,99}",
    "elasticsearch": _FIELD,
}
_DATE_TYPES: dict[Language, tuple[DateType, ...]] = {
    "cql": ("text", "range"),
    "pqf": ("text",),
    "solr": get_args(DateType),
    "elasticsearch": get_args(DateType),
}
"""The first is the default. MARC catalogs compare years as text, in which -400 comes after 1999."""


def preset_indexes(language: Language, preset: str = "") -> Indexes:
    """Raises ValueError."""
    presets = {**PRESETS[language], "none": Indexes()}
    if preset and preset not in presets:
        raise ValueError(f"{preset[:40]!r} is not one of {', '.join(presets)}")
    return presets[preset or next(iter(presets))]


def with_names(indexes: Indexes, language: Language, named: Mapping[str, Sequence[str]]) -> Indexes:
    """The indexes with those of some purposes replaced; by none, where there are no names. Raises ValueError."""
    changed = {purpose: tuple(name.strip() for name in names if name.strip()) for purpose, names in named.items()}
    for purpose, names in changed.items():
        if purpose not in PURPOSES:
            raise ValueError(f"{purpose[:40]!r} is not one of {', '.join(PURPOSES)}")
        if len(names) > MOST_NAMES:
            raise ValueError(f"{purpose} has more than {MOST_NAMES} names")
        if names and purpose == "box" and language == "pqf":
            raise ValueError("a box cannot be searched by a prefix query")
        dated = purpose in ("about", "created")
        if dated:
            changed[purpose] = tuple(name if ":" in name else f"{name}:{_DATE_TYPES[language][0]}" for name in names)
        for name in changed[purpose]:
            _check_name(name, language, dated=dated)
    return replace(indexes, **changed)


def typed(index: str) -> tuple[str, DateType]:
    """The name and the type of an index of dates."""
    name, _, kind = index.partition(":")
    return name, cast(DateType, kind or "year")


def _check_name(index: str, language: Language, *, dated: bool) -> None:
    name, kind = typed(index) if dated else (index, "year")
    if not re.fullmatch(_NAMES[language], name, re.ASCII):
        wanted = "a list of attributes such as 1=21" if language == "pqf" else "the name of an index"
        raise ValueError(f"{name[:40]!r} is not {wanted}")
    if dated and kind not in _DATE_TYPES[language]:
        raise ValueError(f"the type of {name} is not one of {', '.join(_DATE_TYPES[language])}")
