import json

import pytest

from chronotope.errors import InputError
from tests.support.records import pieces, records, sites, years

BLACKLIGHT = {
    "id": "b1", "title_tsim": ["The mill /"], "title_si": "mill", "author_tsim": ["Stainer, John"], "format": "Book",
    "pub_date_ssim": ["1890"], "subject_era_ssim": ["18th century"], "subject_geo_ssim": ["Ohio"],
    "location_ssim": ["Annex"],
}  # fmt: skip
AARDVARK = {
    "id": "b1", "dct_title_s": "The mill", "dct_creator_sm": ["Stainer, John"], "dct_issued_s": "1890",
    "gbl_dateRange_drsim": ["[1700 TO 1799]"], "dct_spatial_sm": ["Ohio"], "locn_geometry": "ENVELOPE(-84,-81,41,39)",
    "dct_references_s": '{"http://schema.org/url": "https://example.org/b1"}',
}  # fmt: skip
VUFIND = {
    "id": "b1", "title": "The mill", "author": ["Stainer, John"], "publishDate": ["1890"],
    "era_facet": ["18th century"],
    "geographic_facet": ["Ohio"],
}  # fmt: skip
MARCXML = (
    '<record><leader>00000nam a2200000 a 4500</leader><datafield tag="245" ind1="0" ind2="0">'
    '<subfield code="a">From the MARC record</subfield></datafield></record>'
)
ISO_2709 = "00063nam a2200037 a 4500245002500000#30;00#31;aFrom the MARC record#30;#29;"


@pytest.mark.parametrize("document", [BLACKLIGHT, AARDVARK, VUFIND])
def test_each_application_is_told_from_its_fields(document):
    (record,) = records(json.dumps(document))
    assert (record.source_id, record.title, record.names[0].text) == ("b1", "The mill", "Stainer, John")
    assert (years(record.created), years(record.about), sites(record.places)) == (
        [(1890, 1890)],
        [(1700, 1799)],
        ["Ohio"],
    )


def test_geoblacklight_gives_a_shape_and_a_landing_page():
    (record,) = records(json.dumps(AARDVARK))
    assert (record.shapes[0][:7], record.links) == ("POLYGON", ("https://example.org/b1",))


@pytest.mark.parametrize(
    "text",
    [
        json.dumps([BLACKLIGHT, VUFIND]),
        f"{json.dumps(BLACKLIGHT)}\n{json.dumps(VUFIND)}\n",
        json.dumps({"responseHeader": {}, "response": {"numFound": 2, "docs": [BLACKLIGHT, VUFIND]}}),
    ],
)
def test_documents_are_found_however_they_were_saved(text):
    assert [each.title for each in records(text)] == ["The mill", "The mill"]


@pytest.mark.parametrize(
    ("stored", "title"),
    [
        ({"marc_ss": MARCXML}, "From the MARC record"),
        ({"fullrecord": ISO_2709}, "From the MARC record"),
        ({"marc_ss": MARCXML[:60]}, "The mill"),
    ],
)
def test_a_stored_marc_record_is_preferred_if_it_is_whole(stored, title):
    assert records(json.dumps({"title_tsim": "The mill", "id": "b1", **stored}))[0].title == title


def test_reindexing_solr_does_not_change_a_record():
    first, second = (pieces(json.dumps(BLACKLIGHT | {"_version_": n, "timestamp": str(n)}))[0] for n in (1, 2))
    assert first == second


def test_map_reads_a_local_field():
    (record,) = records(json.dumps(BLACKLIGHT | {"made_at_s": "Boston, Mass."}), options={"map:made_at_s": "origin"})
    assert sites(record.origins) == ["Boston, Massachusetts"]


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ({"responseHeader": {}, "error": {"msg": "no field x"}}, "no field x"),
        ({"id": "a", "zz_s": "b", "_version_": 1}, "zz_s"),
    ],
)
def test_what_holds_no_record_says_why(value, cause):
    with pytest.raises(InputError, match=cause):
        records(json.dumps(value))
