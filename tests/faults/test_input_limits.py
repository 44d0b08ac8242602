"""Files past each limit, given to a real load whose memory and processor time are capped."""

import gzip
import io
import json
import random
import socket
import tarfile
import zipfile

import pytest

from chronotope.formats import limits, profile, rows
from chronotope.places import shapes
from chronotope_indexer import load
from tests.support.faults import capped, catalog, entries, records
from tests.support.finding_aids import aid
from tests.support.stores import run

MARCXML = (
    '<record xmlns="http://www.loc.gov/MARC21/slim"><leader>00000nam a2200000 a 4500</leader>'
    '<datafield tag="245" ind1="0" ind2="0"><subfield code="a">{}</subfield></datafield></record>'
)
MODS = '<mods xmlns="http://www.loc.gov/mods/v3"><titleInfo><title>{}</title></titleInfo></mods>'
DC = '<record xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>{}</dc:title></record>'
RDF = (
    '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:dc="http://purl.org/dc/elements/1.1/">'
    '<rdf:Description rdf:about="urn:x"><rdf:type rdf:resource="http://purl.org/dc/dcmitype/Collection"/>'
    "<dc:title>{}</dc:title></rdf:Description></rdf:RDF>"
)
DOCUMENTS = {"marcxml": MARCXML, "ead": aid(title="{}"), "mods": MODS, "dc": DC, "rdf": RDF}


def doubling_entities(levels, times):
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * times}">' for n in range(levels))
    return f'<!DOCTYPE x [<!ENTITY e0 "ha">{entities}]>'


def zipped(members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return packed.getvalue()


def nested_zips(depth):
    return zipped({"inner.zip": nested_zips(depth - 1)}) if depth else zipped({"aid.xml": aid()})


def gzip_of_two_gigabytes(start, filling):
    return gzip.compress(start) + gzip.compress(filling * (2**23 // len(filling))) * 256


def tar_with_a_huge_header():
    header = tarfile.TarInfo("name")
    header.type, header.size = tarfile.XHDTYPE, 2**31
    return gzip_of_two_gigabytes(header.tobuf(tarfile.USTAR_FORMAT), b"\0")


def workbook(strings):
    import openpyxl

    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["title"])
    book.save(saved)
    with zipfile.ZipFile(saved) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    return zipped({**parts, "xl/sharedStrings.xml": strings})


def past_a_limit():
    """Each file's name, its content, and what its refusal must say."""
    big, deep = limits.MAX_ITEM_BYTES + 1, 50_000
    for name, document in DOCUMENTS.items():
        yield f"entities-{name}.xml", doubling_entities(10, 10) + document.format("&e10;"), "entit"
        yield f"deep-{name}.xml", document.format("<emph>" * deep + "</emph>" * deep), "256"
    yield "wide-entity.xml", f'<!DOCTYPE x [<!ENTITY e "{"a" * 50_000}">]>' + aid(title="&e;" * 50_000), "entit"
    yield "entity-chain.xml", doubling_entities(2000, 1) + aid(title="&e2000;"), "entit"
    yield "entity-loop.xml", '<!DOCTYPE x [<!ENTITY a "&b;"><!ENTITY b "&a;">]>' + aid(title="&a;"), "entit"
    yield "big-aid.xml", aid(rest=f"<odd><p>{'a' * 1000}</p></odd>" * (big // 1000)), "64 MB"
    yield "many-tags.xml", aid(rest="<a/>" * (limits.MAX_ITEM_TAGS + 1)), "3,000,000"
    yield "big-record.xml", MARCXML.format("a" * (limits.MAX_MARC_BYTES + 1)), "1 MB"
    yield "big-record.mrk", "=LDR  00000nam a2200000 a 4500\n=245  00$a" + "a" * 2 * limits.MAX_MARC_BYTES, "1 MB"
    yield "deep-marc.json", '[{"leader": "00000nam a2200000 a 4500", "fields": ' + "[" * deep + "]" * deep + "}]", "100"
    yield "deep-periodo.json", '{"authorities": ' + '{"a":' * deep + "1" + "}" * (deep + 1), "100"
    yield "deep.geojson", '{"type": "FeatureCollection", "features": ' + "[" * deep + "]" * deep + "}", "100"
    yield "many-arrays.json", '{"authorities": {}, "a": [' + "[]," * limits.MAX_JSON_CONTAINERS + "[]]}", "3,000,000"
    yield "big.json", '{"authorities": {}, "a": "' + "a" * big + '"}', "64 MB"
    yield "deep.yaml", "collections: " + "[" * deep + "]" * deep, "nesting"
    aliases = "".join(f"  a{n + 1}: &a{n + 1} [{f'*a{n},' * 10}]\n" for n in range(10))
    yield "aliases.yaml", f"collection:\n  a0: &a0 [ha]\n{aliases}  title: *a10", "alias"
    yield "big.yaml", "collection:\n  title: " + "a" * profile.MAX_FILE_BYTES, "16 MB"
    yield "big-cell.csv", "id,title\n1," + "a" * 2 * rows.MAX_CELL_CHARACTERS, "1 MB"
    yield "wide.csv", "id,title" + ",a" * rows.MAX_COLUMNS + "\n1,Plays", "2,000"
    yield "expanding.xlsx", workbook(b"<sst>" + b" " * 2 * limits.FREE_EXPANSION_BYTES + b"</sst>"), "200 times"
    yield "expanding.xml.gz", gzip_of_two_gigabytes(b"<collection>", b" "), "200 times"
    yield "expanding.csv.gz", gzip_of_two_gigabytes(b"id,title\n", b"a"), "200 times"
    yield "expanding.tar.gz", tar_with_a_huge_header(), "200 times"
    yield "expanding.zip", zipped({"a.xml": b"<ead>" + b" " * 2 * limits.FREE_EXPANSION_BYTES}), "200 times"
    yield "nested.zip", nested_zips(limits.MAX_ARCHIVE_DEPTH), "3"


def load_capped(folder, store):
    return run("load", folder, "--store", store.engine.location, "--workers", 1, check=False, **capped())


def test_each_file_past_a_limit_is_refused_by_name_and_the_next_one_loads(embedded, tmp_path):
    folder, causes = tmp_path / "input", {}
    folder.mkdir()
    for name, content, cause in past_a_limit():
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        causes[name] = cause
    catalog(folder / "zz.mrc", 2)
    done = load_capped(folder, embedded)
    for file in folder.iterdir():
        file.unlink()
    assert done.returncode == 1
    assert "Traceback" not in done.stderr
    assert "MemoryError" not in done.stderr
    lines = done.stderr.splitlines()
    said = {name: " ".join(line.partition(f"/{name}")[2] for line in lines).strip() for name in causes}
    assert {name: said[name] for name, cause in causes.items() if cause not in said[name]} == {}
    assert {key for key, entry in entries(embedded.engine.location).items() if entry.kind != "note"} == {
        "input:0",
        "input:1",
    }


def test_a_shape_past_a_limit_is_simplified_or_left_out_and_its_record_loads(embedded, tmp_path):
    def zigzag(points):
        return f"POLYGON((0 0,{','.join(f'{n / points:.6f} {1 + n % 2}' for n in range(points))},1 0,0 0))"

    def tangle(points):
        chance = random.Random(1)
        corners = ",".join(f"{chance.random():.6f} {chance.random():.6f}" for _ in range(points))
        return f"POLYGON((0 0,{corners},0 0))"

    outlines = {
        "many": zigzag(100 * shapes.MAX_VERTICES),
        "tangled": tangle(20 * shapes.MAX_VERTICES),
        "long": zigzag(shapes.MAX_TEXT_LENGTH // 10),
        "deep": "GEOMETRYCOLLECTION(" * 20_000 + "POINT(0.5 0.5)" + ")" * 20_000,
    }
    documents = [{"id": name, "dct_title_s": name, "locn_geometry": wkt} for name, wkt in outlines.items()]
    (tmp_path / "maps.json").write_text(json.dumps(documents))
    done = load_capped(tmp_path / "maps.json", embedded)
    assert done.returncode == 0, done.stderr
    assert set(records(embedded.engine.location)) == {f"maps:{name}" for name in outlines}
    assert all(f"(maps:{name})" in done.stderr for name in outlines), done.stderr
    assert {hit["id"] for hit in embedded.search(bbox="0.4,0.4,0.6,0.6")["hits"]} == {"maps:many", "maps:tangled"}


@pytest.mark.parametrize(("limit", "name"), [("MAX_FILE_BYTES", "main.mrc"), ("MAX_ARCHIVE_MEMBERS", "main.zip")])
def test_the_limits_too_large_to_reach_here_hold_when_lowered(embedded, tmp_path, monkeypatch, limit, name):
    monkeypatch.setattr(limits, limit, 3)
    (tmp_path / "main.zip").write_bytes(zipped({f"{n}.xml": aid() for n in range(4)}))
    catalog(tmp_path / "main.mrc", 1)
    [failure] = load(embedded, tmp_path / name).failures
    assert name in failure
    assert "the limit of" in failure


def outside_references(address, file):
    """Ways in which a document asks its reader to open something else."""
    for target in (address, file.as_uri()):
        yield f'<!DOCTYPE x [<!ENTITY e SYSTEM "{target}">]>', "&e;"
        yield f'<!DOCTYPE x SYSTEM "{target}">', "&inner;"
        yield f'<!DOCTYPE x [<!ENTITY % p PUBLIC "-//X//EN" "{target}"> %p;]>', "&inner;"
        yield "", f'<include xmlns="http://www.w3.org/2001/XInclude" parse="text" href="{target}"/>'


async def test_no_reader_opens_an_external_entity_a_dtd_or_a_context(embedded, gateway, tmp_path):
    secret, folder = tmp_path / "secret.ent", tmp_path / "input"
    secret.write_text("<!ENTITY inner 'swordfish'>")
    folder.mkdir()
    client = await gateway(embedded)
    with socket.create_server(("127.0.0.1", 0)) as listener:
        address = f"http://127.0.0.1:{listener.getsockname()[1]}/x"
        for number, (doctype, reference) in enumerate(outside_references(address, secret)):
            for name, document in DOCUMENTS.items():
                (folder / f"{name}{number}.xml").write_text(
                    doctype + document.format(f"Plays {name}{number} {reference}")
                )
            strings = f"{doctype}<sst><si><t>title{reference}</t></si></sst>"
            (folder / f"book{number}.xlsx").write_bytes(workbook(strings))
            envelope = (
                f'{doctype}<Envelope xmlns="http://schemas.xmlsoap.org/soap/envelope/"><Body>'
                '<searchRetrieveRequest xmlns="http://www.loc.gov/zing/srw/"><version>1.2</version>'
                f"<query>{reference}</query></searchRetrieveRequest></Body></Envelope>"
            )
            response = await client.post("/sru", data=envelope, headers={"Content-Type": "text/xml"})
            assert "swordfish" not in await response.text()
        linked = {
            "@id": "urn:x",
            "@type": "http://purl.org/dc/dcmitype/Collection",
            "http://purl.org/dc/terms/title": "A",
        }
        for number, context in enumerate(
            [address, [{"@import": address}], {"a": {"@id": "urn:a", "@context": address}}]
        ):
            (folder / f"linked{number}.jsonld").write_text(json.dumps({"@context": context, **linked, "a": {"b": 1}}))
        done = run("load", folder, "--store", embedded.engine.location, check=False)
        listener.setblocking(False)
        with pytest.raises(BlockingIOError):
            listener.accept()
    loaded = [each for each in entries(embedded.engine.location).values() if each.kind != "note"]
    assert {each.original.format for each in loaded} >= {"marc", "ead", "mods", "dc"}
    assert "swordfish" not in done.stderr + "".join(f"{each.item} {each.original}" for each in loaded)
    assert "Traceback" not in done.stderr
