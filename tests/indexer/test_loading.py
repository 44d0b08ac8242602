import csv
import gzip
import io
import json
import re
import tarfile
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from chronotope import Store
from chronotope.errors import ConflictError, NotFoundError, ParameterError
from chronotope.formats import limits
from chronotope.formats.reader import Chunk
from chronotope.item import Original
from chronotope.naming import item_id
from chronotope.search.query import term
from chronotope_indexer import delete, load, reindex
from chronotope_indexer.pipeline import Checkpoint, open_pipeline
from chronotope_indexer.report import Report
from tests.support.marc import iso, marc

A, B, C = (iso(marc(number, f"Title {number}")) for number in "abc")
NEW_A, GONE_A = iso(marc("a", "Revised")), iso(marc("a", status="d"))


@pytest.fixture
def file(tmp_path):
    def write(data, name="catalog.mrc"):
        path = tmp_path / "in" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)
        return path

    return write


def counts(summary):
    return summary.read, summary.loaded, summary.unchanged, summary.deleted, summary.skipped


def contents(store):
    """Each id with its title, or None for a tombstone, and its datestamp."""

    async def scan():
        entries = store.catalog.scan(term("sets", "records", "collections"))
        return {each.id: (None if each.deleted else each.item.title, each.stamp) async for each in entries}

    return store.run(scan())


def titles(store):
    return {key: title for key, (title, _) in contents(store).items()}


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def tarred(name, data):
    buffer, entry = io.BytesIO(), tarfile.TarInfo(name)
    entry.size = len(data)
    with tarfile.open(fileobj=buffer, mode="w:gz") as archive:
        archive.addfile(entry, io.BytesIO(data))
    return buffer.getvalue()


def test_a_record_is_loaded_replaced_deleted_and_brought_back(store, file):
    assert counts(load(store, file(A + B))) == (2, 2, 0, 0, 0)
    assert counts(load(store, file(NEW_A + B))) == (2, 1, 1, 0, 0)
    assert titles(store) == {"catalog:a": "Revised", "catalog:b": "Title b"}
    assert counts(load(store, file(GONE_A))) == (1, 0, 0, 1, 0)
    assert titles(store)["catalog:a"] is None
    assert counts(load(store, file(A))) == (1, 1, 0, 0, 0)
    assert store.item("catalog:a")["title"] == "Title a"


@pytest.mark.parametrize(
    ("later", "title", "first_counts"), [(NEW_A, "Revised", (302, 301, 0, 0, 1)), (GONE_A, None, (302, 300, 0, 1, 1))]
)
def test_the_later_of_two_records_wins_and_loading_again_changes_nothing(store, file, later, title, first_counts):
    path, problems = file(A + iso(*(marc(str(number)) for number in range(300))) + later), []
    assert counts(load(store, path, on_problem=problems.append)) == first_counts
    assert [(each.kind, each.position, each.id) for each in problems] == [("skipped", "record 1", "catalog:a")]
    before = contents(store)
    assert before["catalog:a"][0] == title
    assert counts(load(store, path)) == (302, 0, 301, 0, 1)
    assert contents(store) == before


def test_deleting_what_was_never_stored_leaves_no_tombstone(embedded, file):
    assert counts(load(embedded, file(GONE_A))) == (1, 0, 0, 0, 1)
    assert contents(embedded) == {}


def test_records_with_no_001_are_known_by_their_content(embedded, file):
    path = file(iso(marc("", "One"), marc("", "Two")))
    assert (load(embedded, path).loaded, load(embedded, path).unchanged) == (2, 2)


def test_replace_deletes_only_what_its_source_no_longer_holds(store, file):
    load(store, [file(A + B), file(C, "other.mrc")])
    assert counts(load(store, file(A), replace=True)) == (1, 0, 1, 1, 0)
    assert titles(store) == {"catalog:a": "Title a", "catalog:b": None, "other:c": "Title c"}


@pytest.mark.parametrize(
    "data", [b"", b"\x00\x01 no format", gzip.compress(A + B)[:-30], A + B[:-10]], ids=["empty", "unknown", "gz", "cut"]
)
def test_replace_deletes_nothing_when_the_input_is_in_doubt(embedded, file, data):
    load(embedded, file(A + B + C))
    problems = []
    assert load(embedded, file(data), replace=True, on_problem=problems.append).deleted == 0
    assert "nothing was deleted" in problems[-1].cause
    assert all(titles(embedded).values())


def test_replace_spares_the_item_whose_record_is_damaged(embedded, file):
    load(embedded, file(A + B + C))
    assert counts(load(embedded, file(B[:-20] + A), replace=True)) == (2, 0, 1, 1, 1)
    assert titles(embedded) == {"catalog:a": "Title a", "catalog:b": "Title b", "catalog:c": None}


def test_packing_does_not_change_what_is_loaded(embedded, file):
    load(embedded, file(A + B))
    packed = {
        "catalog.mrc.gz": gzip.compress(A + B),
        "catalog.zip": zipped({"x/1.mrc": A, "2.mrc.gz": gzip.compress(B), "README.md": "Hi", "__MACOSX/._1": "?"}),
        "catalog.tar.gz": tarred("all.dat", A + B),
    }
    for name, data in packed.items():
        summary = load(embedded, file(data, name))
        assert (counts(summary), summary.failures) == ((2, 0, 2, 0, 0), [])


def test_a_folder_is_one_source_and_a_bad_file_does_not_stop_the_others(embedded, file):
    folder = file(A, "shelf/1.mrc").parent
    file(b"<collection><record>", "shelf/2.xml")
    file(B, "shelf/sub/3.mrc")
    file(b"\x89PNG\x00", "shelf/logo.png")
    summary = load(embedded, [folder, folder / "missing.mrc"])
    assert set(titles(embedded)) == {"shelf:a", "shelf:b"}
    assert [re.search(r"\w+\.\w+:", each)[0] for each in summary.failures] == ["2.xml:", "missing.mrc:"]


def test_finding_aids_in_different_files_are_different_items(embedded, file):
    aid = b"<ead><eadheader><eadid>1</eadid></eadheader><archdesc><did><unittitle>%s</unittitle></did></archdesc></ead>"
    load(embedded, [file(aid % b"One", "x/ead.xml"), file(aid % b"Two", "y/ead.xml")])
    assert sorted(titles(embedded).values()) == ["One", "Two"]


def test_an_archive_that_expands_too_far_or_nests_too_deep_is_refused(embedded, file, monkeypatch):
    monkeypatch.setattr(limits, "FREE_EXPANSION_BYTES", 2**20)
    padded = A + b"\x1d" * 100 + (b"\n" * 10_000 + b"\x1d") * 1000
    nested = gzip.compress(gzip.compress(gzip.compress(gzip.compress(A))))
    for data, cause in ((gzip.compress(padded), "expands"), (zipped({"a.mrc": padded}), "expands"), (nested, "nested")):
        (failure,) = load(embedded, file(data)).failures
        assert cause in failure


def test_a_record_past_the_size_limit_is_skipped(embedded, file):
    huge = b"00000" + B[5:-2] + b"x" * limits.MAX_MARC_BYTES + B[-2:]
    assert counts(load(embedded, file(A + huge + C))) == (3, 2, 0, 0, 1)


def test_a_dry_run_counts_and_changes_nothing(embedded, file, tmp_path):
    load(embedded, file(A + B))
    before = contents(embedded)
    assert counts(load(embedded, file(NEW_A + C), replace=True, dry_run=True)) == (2, 2, 0, 1, 0)
    assert contents(embedded) == before
    with Store(tmp_path / "none") as absent:
        assert load(absent, file(A), dry_run=True).loaded == 1
    assert not (tmp_path / "none").exists()


def test_the_report_lists_unread_values_most_frequent_first(embedded, file, tmp_path):
    lines = ["648 _4$a=Whenever", "648 _4$aXyzzy", "648 _4$aXyzzy", "648 _4$a1900", "651 _4$aQwfpgj"]
    path = file(iso(*(marc(str(number), "T", line) for number, line in enumerate(lines))))
    for name in ("r.json", "r.csv", "r.txt"):
        load(embedded, path, dry_run=True, report=tmp_path / name)
    report = json.loads((tmp_path / "r.json").read_text())
    assert report["dates"]["unread"][0] == {"value": "Xyzzy", "count": 2, "examples": ["catalog:1", "catalog:2"]}
    assert (report["dates"]["understood"], report["places"]["unread"][0]["value"]) == (1, "Qwfpgj")
    assert "'=Whenever" in [row[1] for row in csv.reader((tmp_path / "r.csv").read_text().splitlines())]
    assert "Qwfpgj" in (tmp_path / "r.txt").read_text()


def test_a_report_never_overwrites_an_input(embedded, file):
    with pytest.raises(ParameterError):
        load(embedded, file(A), report=file(A))


def test_day_first_is_kept_through_a_reindex(embedded, file):
    load(embedded, file(iso(marc("a", "T", "648 _4$a12/01/1992"))), day_first=True)
    reindex(embedded)
    assert embedded.item("catalog:a")["about"][0]["begin"] == "1992-01-12"


def test_workers_give_what_one_process_gives(store, file):
    path = file(iso(*(marc(str(number), "T", "651 _0$aWales$y19th century") for number in range(400))))
    assert load(store, path, workers=2).loaded == 400
    assert load(store, path, workers=1).unchanged == 400
    assert store.search(place="Wales", from_=1850, to=1850)["total"] == 400


def test_the_bundled_sources_names_are_reserved(embedded, file):
    with pytest.raises(ParameterError):
        load(embedded, file(A), source="lcsh")
    assert load(embedded, file(A, "lcsh.mrc")).sources == ["lcsh-loaded"]


@given(st.text(max_size=200), st.text(max_size=200))
def test_ids_need_no_escaping_and_never_collide(one, other):
    assert re.fullmatch(r"[A-Za-z0-9._:~-]{1,200}", item_id("s", one))
    assert (item_id("s", one) == item_id("s", other)) == (one == other)


def test_a_checkpoint_survives_an_interruption_with_all_before_it(embedded):
    def pieces():
        yield Chunk(Original("marc", A), "record 1")
        yield Checkpoint("harvest", "x", b"page 2")
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), open_pipeline(embedded, Report()) as pipeline, pipeline.source("s") as feed:
        feed.take(pieces(), "server")
    assert embedded.run(embedded.catalog.note("harvest", "x")) == b"page 2"
    assert set(titles(embedded)) == {"s:a"}


def test_delete_takes_ids_or_a_source_and_is_all_or_nothing(store, file):
    load(store, file(A + B + C))
    with pytest.raises(NotFoundError):
        delete(store, ["catalog:a", "catalog:nothing"])
    assert delete(store, ["catalog:a"]) == delete(store, ["b"], source="catalog") == 1
    assert delete(store, source="catalog") == 1
    assert list(titles(store).values()) == [None] * 3


def test_reindex_keeps_ids_datestamps_and_tombstones_in_place_and_between_engines(store, file, tmp_path):
    load(store, file(A + B + iso(marc("", "No number"))))
    delete(store, ["catalog:b"])
    before = contents(store)
    assert (reindex(store).tombstones, contents(store)) == (1, before)
    with Store(tmp_path / "copy") as copy:
        reindex(store, copy)
        assert contents(copy) == before
        assert copy.search("title")["total"] == 1
        with pytest.raises(ConflictError):
            reindex(copy, store)


def test_a_store_moves_onto_either_engine(embedded, store, file):
    load(embedded, file(A + B))
    reindex(embedded, store)
    assert contents(store) == contents(embedded)


@pytest.mark.parametrize("name", ["*many-errors*", "*bu_bibs*", "*sample100*", "*specTestRecs*", "*princeton*"])
def test_real_damaged_files_lose_no_record(embedded, corpus, name):
    problems = []
    summary = load(embedded, (corpus / "marc").glob(name), dry_run=True, on_problem=problems.append)
    assert summary.loaded > 50 and not summary.failures
    assert all("same identifier" in each.cause for each in problems if each.kind == "skipped")
