"""What the fields of Blacklight, GeoBlacklight and VuFind hold."""

import re
from collections.abc import Collection
from functools import lru_cache

from chronotope.formats.table_columns import usual_field

# Each field's sources, best first. Of those joined by `|`, which are one value in several forms, the first present is
# read. Blacklight's are given without the suffix that says how Solr indexes them.
_BLACKLIGHT = {
    "title": "title_display|title|title_245ab|normalized_title|full_title",
    "subtitle": "subtitle_display|subtitle",
    "alternative": "title_vern other_title uniform_title title_addl title_series|series",
    "creator": "author|author_person_display|creator author_corp_display author_vern",
    "contributor": "author_addl contributor",
    "subject": "subject_display|lc_subject|subject|subject_topic",
    "genre": "genre_display|form_genre|genre",
    "description": "summary_note|notes_summary|abstract scopecontent",
    "note": "notes general_note contents",
    "publisher": "publisher|publisher_name|pub_citation",
    "edition": "edition_display|edition",
    "date": "pub_date|unitdate|date_created|date|pub_year",
    "other_date": "pub_date_start",
    "temporal": "subject_era|era|temporal",
    "spatial": "subject_geo|geographic|geocode|geogname|places|spatial find_place",
    "coverage": "coverage",
    "coordinates": "coordinates|geo",
    "origin": "published|publication_place issue_place",
    "type": "format",
    "format": "phys_desc|material_type|extent description",
    "language": "language_code|language",
    "isbn": "isbn",
    "issn": "issn",
    "link": "url_fulltext url_suppl url",
    "rights": "rights rights_reproductions_note",
}
# The Aardvark schema, then version 1.0.
_GEOBLACKLIGHT = {
    "id": "id|layer_slug_s",
    "title": "dct_title_s|dc_title_s",
    "alternative": "dct_alternative_sm",
    "creator": "dct_creator_sm|dc_creator_sm",
    "subject": "dct_subject_sm|dc_subject_sm dcat_theme_sm dcat_keyword_sm",
    "genre": "gbl_resourceType_sm|layer_geom_type_s",
    "description": "dct_description_sm|dc_description_s",
    "note": "schema_provider_s|dct_provenance_s",
    "publisher": "dct_publisher_sm|dc_publisher_s|dc_publisher_sm",
    "date": "dct_issued_s",
    "temporal": "dct_temporal_sm|gbl_indexYear_im|solr_year_i gbl_dateRange_drsim",
    "spatial": "dct_spatial_sm",
    "coordinates": "locn_geometry|dcat_bbox|solr_geom|dcat_centroid",
    "type": "gbl_resourceClass_sm|dc_type_s",
    "format": "dct_format_s|dc_format_s",
    "language": "dct_language_sm|dc_language_s|dc_language_sm",
    "identifier": "dct_identifier_sm|dc_identifier_s",
    "link": "dct_references_s",
    "rights": "dct_rights_sm dct_license_sm dct_accessRights_s|dc_rights_s",
}
_VUFIND = {
    "title": "title|title_full|title_short",
    "alternative": "title_alt series",
    "creator": "author author_corporate",
    "contributor": "author2",
    "subject": "topic|topic_facet",
    "genre": "genre|genre_facet",
    "description": "description",
    "note": "contents",
    "publisher": "publisher",
    "edition": "edition",
    "date": "publishDate|publishDateSort",
    "temporal": "era|era_facet",
    "spatial": "geographic_facet|geographic",
    "coordinates": "long_lat",
    "type": "format",
    "format": "physical",
    "language": "language",
    "isbn": "isbn",
    "issn": "issn",
    "link": "url",
}
PRESETS = {"blacklight": _BLACKLIGHT, "geoblacklight": _GEOBLACKLIGHT, "vufind": _VUFIND}

SUFFIX = r"_(?:(?:te?|s|i|it|dt|b)s?i?m?v?|display|facet|sort|srpt|bbox)"
_SUFFIX = re.compile(f"{SUFFIX}$")
_VUFIND_MARKS = frozenset(("fullrecord", "record_format", "recordtype", "publishDate", "title_short", "title_full"))


def detect(names: Collection[str]) -> str:
    """The application that a document with these fields comes from."""
    if "dct_title_s" in names or "layer_slug_s" in names or "solr_geom" in names:
        return "geoblacklight"
    return "blacklight" if _VUFIND_MARKS.isdisjoint(names) else "vufind"


@lru_cache(1024)
def fields_of(preset: str, names: tuple[str, ...]) -> list[tuple[str, str]]:
    """(Solr's name, the record's field) for those of a document's fields that are read."""
    by_stem: dict[str, str] = {}
    if preset == "blacklight":
        for name in sorted(names, key=_fitness):
            by_stem.setdefault(_SUFFIX.sub("", name), name)
    by_stem |= {name: name for name in names}
    found = []
    for field, sources in ({"id": "id"} | PRESETS[preset]).items():
        for forms in sources.split():
            if present := next((by_stem[form] for form in forms.split("|") if form in by_stem), None):
                found.append((present, field))
    if preset == "blacklight":
        # Every site adds fields of its own. They fill what the preset leaves empty, if they have the usual names.
        taken, filled = {name for name, _ in found}, {field for _, field in found}
        local = ((name, usual_field(stem)) for stem, name in by_stem.items() if name not in taken)
        found += [(name, field) for name, field in local if field and field not in filled and not _is_holding(name)]
    # A title for display has its subtitle in it already.
    whole = any(field == "title" and name.startswith("title_display_") for name, field in found)
    return [(name, field) for name, field in found if not (whole and field == "subtitle")]


def _fitness(name: str) -> int:
    """Forms for display come first. Those for sorting have lost their capitals and punctuation."""
    suffix = name.rpartition("_")[2]
    return 0 if suffix == "display" else 3 if suffix in ("sort", "si") else 2 if suffix == "facet" else 1


def _is_holding(name: str) -> bool:
    """In a library's index a location is a shelf."""
    return name.startswith(("location", "call_number"))
