import re
import zipfile

import pytest
from lxml import etree

from chronotope.formats.ead.writing import NAMESPACE, write_ead
from chronotope_indexer import load, reindex
from tests.support.finding_aids import FOLKLORE, aid, ead3, load_texts, parse_all, read, titles, years

FULL = aid(
    '<origination><persname role="creator">Dawson, William, 1820-1899</persname></origination>'
    "<repository><corpname>Mill Archive</corpname>"
    "<address><addressline>1 Weir Lane</addressline></address></repository>"
    '<unitdate normal="1855/1870">1855-1870</unitdate><abstract>Letters of a weaver.</abstract>'
    '<physdesc><extent>3 boxes</extent></physdesc><langmaterial><language langcode="eng"/></langmaterial>',
    "<bioghist><head>Life</head><p>Born at a lighthouse.</p><p>Died inland.</p></bioghist>"
    '<descgrp><scopecontent><p>Mostly <extref href="http://example.org/">ledgers</extref>.</p></scopecontent></descgrp>'
    "<processinfo><p>Refoldered.</p></processinfo>"
    "<controlaccess><controlaccess><subject>Tobacco -- Maryland -- History -- 19th century.</subject>"
    "<geogname>Virginia--Commerce</geogname></controlaccess><persname>Lee, Thomas, 1690-1750</persname></controlaccess>"
    "<dsc><c01><did><unittitle>Dye recipes</unittitle></did>"
    "<c02><did><unittitle>Indigo</unittitle></did><odd><p>Stained.</p></odd></c02></c01></dsc>",
)
FULL_EAD3 = ead3(
    "<origination><persname><part>Dawson</part><part>William</part></persname></origination>"
    '<unitdatestructured><dateset><datesingle standarddate="1950">1950</datesingle>'
    "<daterange><fromdate>circa 1880</fromdate><todate>1890</todate></daterange></dateset></unitdatestructured>"
    '<unitdatestructured unitdatetype="bulk"><datesingle>1884</datesingle></unitdatestructured>'
    '<physdescset parallel="true" coverage="whole">'
    '<physdescstructured coverage="whole"><quantity>19</quantity><unittype>boxes</unittype></physdescstructured>'
    '<physdescstructured coverage="whole"><quantity>12.5</quantity>'
    "<unittype>linear feet</unittype></physdescstructured>"
    "</physdescset>",
    "<scopecontent><p>Ledgers.</p></scopecontent>"
    "<controlaccess><subject><part>Tobacco</part><part>Maryland</part></subject></controlaccess>"
    '<dsc><c level="series"><did><unittitle>Dyes</unittitle></did>'
    "<c><did><unittitle>Indigo</unittitle></did></c></c></dsc>",
)
SECRETS = aid(
    '<unitid audience="internal">secret1</unitid><unitdate audience="Internal" normal="1666">secret2</unitdate>'
    '<physdesc audience="internal"><extent>9 secret3 boxes</extent></physdesc><!-- secret4 -->',
    '<scopecontent><p>Open <persname audience="internal" normal="secret5">secret6</persname> text.</p>'
    '<p><ref target="secret7">See</ref></p></scopecontent>'
    '<controlaccess audience="internal"><geogname audience="external">Secret8</geogname></controlaccess>'
    '<dsc><c id="secret7" audience="internal"><did><unittitle>secret9</unittitle></did></c></dsc>',
).replace("<eadheader><eadid>mill", '<eadheader audience="internal"><eadid>secret0')


def test_every_part_of_a_description_is_read():
    collection = read(FULL)
    assert (collection.source_id, collection.title, collection.repository) == ("mill", "Mill papers", "Mill Archive")
    assert [(name.text, name.kind) for name in collection.names] == [("Dawson, William, 1820-1899", "person")]
    assert (collection.abstract, collection.scope) == ("Letters of a weaver.", "Mostly ledgers.")
    assert collection.biography == "Born at a lighthouse.\nDied inland."
    assert collection.components == ("Dye recipes", "Indigo")
    assert (collection.linear_feet, collection.extent, collection.extent_rule) == (1.5, "3 boxes", "boxes")
    assert collection.tags[:6] == ("Tobacco", "Maryland", "History", "19th century", "Virginia", "Commerce")
    assert [place.label for place in collection.places] == ["Maryland", "Virginia"]
    assert (years(collection.about), years(collection.created)) == ([(1800, 1899)], [(1855, 1870)])


def test_ead3_is_read_from_its_parts_and_structured_values():
    collection = read(FULL_EAD3)
    assert (collection.source_id, collection.names[0].text, collection.linear_feet) == (
        "mill3",
        "Dawson, William",
        12.5,
    )
    assert (years(collection.created), years(collection.bulk)) == ([(1950, 1950), (1880, 1890)], [(1884, 1884)])
    assert collection.tags == ("Tobacco", "Maryland")


def test_named_entities_resolve_with_nothing_fetched():
    text = '<!DOCTYPE ead SYSTEM "ead.dtd" [<!ENTITY org "Mill Archive">]>'
    text += "<ead><unittitle>&org; caf&eacute;</unittitle></ead>"
    assert read(text).title == "Mill Archive café"


def test_a_namespace_changes_nothing():
    prefixed = re.sub(r"<(/?)(?=\w)", r"<\1e:", FULL).replace("<e:ead ", f'<e:ead xmlns:e="{NAMESPACE}"')
    assert parse_all(FULL) == parse_all(FULL.replace("<ead ", f'<ead xmlns="{NAMESPACE}"')) == parse_all(prefixed)


def test_a_wrapped_finding_aid_is_the_same_as_a_bare_one():
    assert read(f'<m:mets xmlns:m="http://www.loc.gov/METS/"><m:xmlData>{FULL}</m:xmlData></m:mets>') == read(FULL)


@pytest.mark.parametrize(
    ("dates", "inclusive", "bulk"),
    [
        ('<unitdate normal="">1901-1905</unitdate>', [(1901, 1905)], []),
        ('<unitdate normal="1901 / 1905"/>', [(1901, 1905)], []),
        ('<unitdate normal="1905/1901"/>', [(1901, 1905)], []),
        ('<unitdate normal="1901/1905,1950"/>', [(1901, 1905), (1950, 1950)], []),
        ('<unitdate normal="0/0">1901</unitdate>', [(1901, 1901)], []),
        ('<unitdate normal="0000/1901">1880-1901</unitdate>', [(1880, 1901)], []),
        ('<unitdate normal="1986/2999">1986-</unitdate>', [(1986, None)], []),
        ('<unitdate normal="1880/1950">1880-1890, 1950</unitdate>', [(1880, 1890), (1950, 1950)], []),
        ("<unitdate>1933-1978, undated (Bulk 1942-1944)</unitdate>", [(1933, 1978)], [(1942, 1944)]),
        ('<unitdate type="bulk">1942-1944</unitdate>', [(1942, 1944)], [(1942, 1944)]),
        ("<unitdate>undated</unitdate>", [], []),
    ],
)
def test_dates_are_read_from_the_code_or_the_wording(dates, inclusive, bulk):
    collection = read(aid(dates))
    assert (years(collection.created), years(collection.bulk)) == (inclusive, bulk)


def test_a_circa_date_is_approximate_and_keeps_its_years():
    (span,) = read(aid("<unitdate>circa 1910-1925, undated</unitdate>")).created
    assert (span.start_year, span.end_year, span.approximate) == (1910, 1925, True)


def test_a_date_that_ends_the_title_is_a_date_and_no_part_of_the_title():
    collection = read(aid(title="Mill papers, <unitdate>1861-1865</unitdate> (inclusive)."))
    assert (collection.title, years(collection.created)) == ("Mill papers", [(1861, 1865)])
    assert read(aid(title="Letters of <unitdate>1914</unitdate> to the mill")).title == "Letters of 1914 to the mill"


def test_an_undated_collection_takes_the_years_of_its_components():
    components = "".join(f"<c><did><unitdate>{each}</unitdate></did></c>" for each in ("1901", "1902-1905", "1950"))
    assert years(read(aid(rest=f"<dsc>{components}</dsc>")).created) == [(1901, 1905), (1950, 1950)]


@pytest.mark.parametrize(
    ("physdesc", "feet"),
    [
        ("<physdesc><extent>1,200 linear feet</extent><extent>(800 boxes)</extent></physdesc>", 1200),
        ('<physdesc><extent unit="ml">3,048</extent><extent type="digitised">7</extent></physdesc>', 10),
        ("<physdesc><extent>3</extent> linear feet</physdesc>", 3),
        ("<physdesc>2 boxes <dimensions>3 feet</dimensions></physdesc>", 1),
        ('<physdesc altrender="part"><extent>2 linear feet</extent><extent>in 9 boxes</extent></physdesc>' * 2, 4),
        ("", None),
    ],
)
def test_extents_are_read_from_any_markup(physdesc, feet):
    assert read(aid(physdesc)).linear_feet == feet


def test_gaps_between_dates_are_kept_and_bulk_never_narrows_a_match(store, tmp_path):
    dates = '<unitdate normal="1880/1890"/><unitdate normal="1950"/><unitdate normal="1882/1884" type="bulk"/>'
    load_texts(store, tmp_path, {"mill.xml": aid(dates)})
    found = {year: store.search(from_=year, to=year)["total"] for year in (1889, 1920, 1950)}
    assert found == {1889: 1, 1920: 0, 1950: 1}


def test_the_whole_text_is_searched_and_each_part_alone(store, tmp_path):
    load_texts(store, tmp_path, {"mill.xml": FULL})
    homes = {"mill": {"title", "repository"}, "dawson": {"creator"}, "weaver": {"abstract"}, "ledgers": {"scope"}}
    homes |= {"lighthouse": {"biography"}, "indigo": {"components"}, "stained": set(), "refoldered": set()}
    parts = ("title", "creator", "repository", "abstract", "scope", "biography", "components")
    for word, expected in homes.items():
        assert titles(store, word) == ["Mill papers"]
        assert {part for part in parts if titles(store, word, part=part)} == expected


def test_a_collection_answers_a_period_query(embedded, tmp_path):
    load_texts(embedded, tmp_path, {"mill.xml": FULL, "late.xml": aid("<unitdate>1990</unitdate>", title="Late")})
    assert titles(embedded, "American Civil War") == ["Mill papers"]


def test_finding_aids_in_a_zip_stay_apart_although_they_share_an_eadid(embedded, tmp_path):
    with zipfile.ZipFile(tmp_path / "aids.zip", "w") as archive:
        archive.writestr("a.xml", aid(title="First"))
        archive.writestr("b.xml", aid(title="Second"))
    load(embedded, tmp_path / "aids.zip")
    assert titles(embedded) == ["First", "Second"]


def test_an_oai_response_gives_its_finding_aids_by_their_identifiers(embedded, tmp_path):
    records = "".join(
        f"<record><header><identifier>oai:x:{name}</identifier></header><metadata>{aid(title=name)}</metadata></record>"
        for name in ("First", "Second")
    )
    response = f'<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><ListRecords>{records}</ListRecords></OAI-PMH>'
    load_texts(embedded, tmp_path, {"page.xml": response})
    assert embedded.item("test:oai:x:Second")["title"] == "Second"
    assert titles(embedded) == ["First", "Second"]


def test_internal_parts_are_gone_before_anything_is_kept():
    (parsed,) = parse_all(SECRETS)
    assert "secret" not in repr(parsed).lower()
    assert (parsed.item.scope, parsed.item.created, parsed.item.linear_feet) == ("Open text.\nSee", (), None)


async def test_no_route_gives_an_internal_part(embedded, tmp_path, gateway):
    _, problems = load_texts(embedded, tmp_path, {"mill.xml": SECRETS})
    assert "secret" not in repr(problems).lower()
    client = await gateway(embedded)
    paths = ["/api/search", "/api/items/test:mill.xml", "/api/items/test:mill.xml?format=turtle"]
    paths += [f"/oai?verb=ListRecords&metadataPrefix={each}&set=collections" for each in ("ead", "oai_dc", "mods")]
    paths += [
        f"/sru?version=1.2&operation=searchRetrieve&query=mill&recordSchema={each}" for each in ("ead", "marcxml")
    ]
    for path in paths:
        text = await (await client.get(path)).text()
        assert "Mill papers" in text and "secret" not in text.lower(), path
    assert [embedded.search(f"secret{number}")["total"] for number in range(10)] == [0] * 10


@pytest.mark.parametrize(
    "hidden",
    [
        aid(root='audience="internal"'),
        aid(archdesc='audience="internal"'),
        f'<eadgrp audience="internal">{aid()}</eadgrp>',
        f'<eadgrp AUDIENCE="internal">{aid()}</eadgrp>',
    ],
)
def test_a_finding_aid_that_becomes_internal_is_withdrawn_and_reported(embedded, tmp_path, hidden):
    load_texts(embedded, tmp_path, {"mill.xml": aid()})
    summary, problems = load_texts(embedded, tmp_path, {"mill.xml": hidden})
    assert (summary.deleted, titles(embedded)) == (1, [])
    assert "internal" in problems[0].cause


@pytest.mark.parametrize("text", [FULL, FULL_EAD3, SECRETS])
def test_a_stored_original_reads_as_the_file_did(text):
    (first,) = parse_all(text)
    assert parse_all(first.original.data) == [first]


@pytest.mark.parametrize("text", [FULL, FULL_EAD3])
def test_written_ead_is_2002_and_reads_back(text):
    (parsed,) = parse_all(text)
    written = write_ead(parsed.item, parsed.original)
    assert etree.fromstring(written).tag == f"{{{NAMESPACE}}}ead"
    again = read(written)
    for field in ("title", "scope", "components", "tags", "linear_feet"):
        assert getattr(again, field) == getattr(parsed.item, field)
    assert years(again.created) == years(parsed.item.created)


@pytest.mark.parametrize("text", [FULL, FULL_EAD3, SECRETS, FOLKLORE.read_text(encoding="utf-8")])
def test_written_ead_is_valid(corpus, text):
    class Local(etree.Resolver):
        def resolve(self, url, public_id, context):
            if url.startswith("http"):
                return self.resolve_filename(str(next(corpus.glob("schemas/*/xlink.xsd"))), context)
            return None

    parser = etree.XMLParser()
    parser.resolvers.add(Local())
    schema = etree.XMLSchema(etree.parse(corpus / "schemas/ead/ead.xsd", parser))
    (parsed,) = parse_all(text)
    schema.assertValid(etree.fromstring(write_ead(parsed.item, parsed.original)))


def test_a_reindex_keeps_a_collection_as_it_was(embedded, tmp_path):
    load_texts(embedded, tmp_path, {"mill.xml": FULL})
    before = embedded.item("test:mill.xml")
    reindex(embedded)
    assert embedded.item("test:mill.xml") == before


def test_real_finding_aids_load_and_nearly_all_get_a_size(corpus):
    files = sorted((corpus / "ead").glob("*/*"))[::6]
    parsed = [each for file in files for each in parse_all(file.read_bytes()) if each.original and not each.deleted]
    stated = [each.item for each in parsed if each.item.extent]
    assert len(parsed) > 0.97 * len(files)
    assert sum(each.linear_feet is not None for each in stated) >= 0.95 * len(stated)


def test_each_broken_finding_aid_is_repaired_with_a_warning_or_refused_with_its_line(embedded, corpus):
    for file in (corpus / "ead-broken").iterdir():
        summary = load(embedded, file)
        assert (summary.loaded and summary.warnings) or re.search(r"line \d+: \w", summary.failures[0]), file


@pytest.mark.parametrize("root", ["", 'audience="internal"'])
def test_a_mets_package_gives_its_finding_aid_and_not_the_records_that_restate_it(root):
    twin = '<mods xmlns="http://www.loc.gov/mods/v3"><titleInfo><title>Mill papers</title></titleInfo></mods>'
    sections = (twin, f"<note>{'far apart ' * 200_000}</note>", aid(root=root), twin)
    package = f"<mets>{''.join(f'<dmdSec><xmlData>{each}</xmlData></dmdSec>' for each in sections)}</mets>"
    assert [(each.original.format, each.deleted) for each in parse_all(package)] == [("ead", bool(root))]
    assert len(parse_all(f"<mets><dmdSec>{twin}</dmdSec><dmdSec>{twin}</dmdSec></mets>")) == 2


def test_a_finding_aid_whose_every_part_turns_internal_is_withdrawn(store, tmp_path):
    load_texts(store, tmp_path, {"a.xml": aid()})
    summary, _ = load_texts(store, tmp_path, {"a.xml": aid().replace("<did>", '<did audience="internal">')})
    assert (summary.deleted, titles(store)) == (1, [])


def test_a_collection_with_no_place_among_its_subjects_is_placed_by_its_title_or_repository(store, tmp_path):
    date = "<unitdate>1862-1864</unitdate>"
    ohio = "<repository>Mill Archive<address><addressline>Dayton, OH 45402</addressline></address></repository>"
    texts = {
        "title.xml": aid(date, title="Farms of <geogname>Virginia</geogname>"),
        "code.xml": aid(f'{date}<unitid countrycode="us">1</unitid>', title="Coded"),
        "address.xml": aid(date + ohio, title="Addressed"),
        "abroad.xml": aid(f'{date}<unitid repositorycode="FR-751">1</unitid>', title="Abroad"),
        "elsewhere.xml": aid(date + ohio, "<controlaccess><geogname>Peru</geogname></controlaccess>", title="Peru"),
        "nowhere.xml": aid(date),
    }
    load_texts(store, tmp_path, texts)
    hits = store.search("American Civil War")["hits"]
    assert {hit["title"]: hit["tier"] for hit in hits} == {"Farms of Virginia": 3, "Coded": 3, "Addressed": 3}
