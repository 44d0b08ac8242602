import json
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from chronotope.curation import arks, patches
from chronotope.curation.holdings import Holdings
from chronotope.curation.operations import MAX_OPERATIONS, MAX_PATCH_BYTES
from chronotope.curation.revision import Revision
from chronotope.errors import ConflictError, InputError, LimitError, NotFoundError
from chronotope.periods.bundle import bundled_periods
from chronotope.preparing import BUNDLE_NOTE, write_bundle
from chronotope_indexer import delete, load, reindex
from tests.support.periods import (
    KILN,
    TEMPORARY,
    accept,
    authority,
    dataset,
    definition,
    end,
    exported,
    in_old_layout,
    load_as,
    pointer,
    propose,
)
from tests.support.stores import put, record

KILN_ID = "periodo:p0zz2bbk7n2"
LATER = [{"op": "replace", "path": f"{KILN}/stop", "value": end("-0999", "1000 BC")}]


@pytest.fixture
def survey(embedded, tmp_path):
    load_as(embedded, tmp_path / "survey.json", dataset())
    return embedded


def as_exported(store):
    return json.loads(exported(store, "periodo"))


def history(store, **filters):
    return [(each.id, each.status) for each in store.run(patches.history(store.catalog, **filters))]


def test_a_patch_changes_nothing_until_it_is_accepted_and_then_reaches_searches(store, tmp_path):
    load_as(store, tmp_path / "survey.json", dataset())
    put(store, record("pot", about=["1050 B.C."], places=["Greece"]))
    patch = propose(store, LATER)
    assert patch["diff"].splitlines() == [
        "~ period “Kiln Phase” (p0zz2bbk7n2 in p0zz2bb)",
        "    - stop: -1099 [-1099]",
        "    + stop: 1000 BC [-0999]",
    ]
    assert (as_exported(store), store.search("Kiln Phase")["total"]) == (dataset(), 0)
    done = accept(store, patch)
    assert (done["status"], done["proposed_by"], done["decided_by"]) == ("accepted", "Proposer", "Curator")
    assert store.search("Kiln Phase")["total"] == 1
    reindex(store)
    assert store.period(KILN_ID)["end_year"] == -999
    assert (history(store, period="p0zz2bbk7n2"), history(store, period="periodo:p0zz2bbq4r5")) == (
        [(1, "accepted")],
        [],
    )


def test_a_rejected_patch_is_kept_and_cannot_be_accepted(survey):
    patch = propose(survey, LATER)
    with survey.changing() as changes:
        assert patches.reject(changes, patch["id"], "Curator", "No source")[0].comment == "No source"
    with pytest.raises(ConflictError, match="rejected already"):
        accept(survey, patch)
    with pytest.raises(NotFoundError):
        accept(survey, {"id": 2})
    assert (as_exported(survey), history(survey, status="rejected")) == (dataset(), [(1, "rejected")])


@pytest.mark.parametrize(
    "rival",
    [
        {"op": "replace", "path": f"{KILN}/stop/in/year", "value": "-1049"},
        {"op": "remove", "path": KILN},
        {"op": "remove", "path": "/authorities/p0zz2bb"},
    ],
)
def test_a_stale_patch_changes_nothing(survey, rival):
    stale = propose(survey, [{"op": "add", "path": "/authorities/p0zz3cc/editorialNote", "value": "Too"}, *LATER])
    accept(survey, propose(survey, [rival]))
    before = as_exported(survey)
    with pytest.raises(ConflictError, match="stale"):
        accept(survey, stale)
    assert (as_exported(survey), history(survey, status="open")) == (before, [(1, "open")])


def test_patches_to_different_fields_do_not_make_each_other_stale(survey):
    first, second = propose(survey, LATER), propose(survey, [{"op": "add", "path": f"{KILN}/label", "value": "Kilns"}])
    accept(survey, second)
    accept(survey, first)
    assert (survey.period(KILN_ID)["label"], survey.period(KILN_ID)["end_year"]) == ("Kilns", -999)


def nested(depth):
    return [nested(depth - 1)] if depth else "x"


@pytest.mark.parametrize(
    ("patch", "error", "cause"),
    [
        (b"[{", InputError, "not valid JSON"),
        ({"op": "remove"}, InputError, "an array"),
        ([{"op": "delete", "path": KILN}], InputError, "operation 1"),
        ([{"op": "add", "path": KILN}], InputError, "no `value`"),
        ([{"op": "add", "path": "", "value": {}}], InputError, "a path starts"),
        ([*LATER, {"op": "remove", "path": f"{KILN}x"}], ConflictError, "operation 2 .* no period"),
        ([{"op": "test", "path": f"{KILN}/label", "value": "Other"}, *LATER], ConflictError, "Kiln Phase"),
        ([{"op": "test", "path": f"{KILN}/label", "value": "Kiln Phase"}], InputError, "changes nothing"),
        ([{"op": "remove", "path": f"{KILN}/label"}], InputError, "needs a `label`"),
        ([{"op": "add", "path": f"{KILN}/stop", "value": end("-3000")}], InputError, "ends before it starts"),
        ([{"op": "add", "path": f"{KILN}/stop/in/year", "value": "soon"}], InputError, "not a year"),
        ([{"op": "add", "path": f"{KILN}/id", "value": "p0zz2bbxxxx"}], InputError, "id cannot change"),
        ([{"op": "add", "path": f"{KILN}/broader", "value": f"{TEMPORARY}1"}], InputError, "no period"),
        ([{"op": "add", "path": "/authorities/new", "value": {}}], InputError, "needs a `source`"),
        ([{"op": "copy", "from": KILN, "path": "/authorities/p0zz3cc/periods/p0zz2bbk7n2"}], InputError, "two auth"),
        ([{"op": "add", "path": f"{KILN}/deep", "value": nested(40)}], LimitError, "32 levels"),
        ([{"op": "copy", "from": KILN, "path": f"{KILN}/{n}"} for n in range(25)], LimitError, "copies or moves"),
        (LATER * (MAX_OPERATIONS + 1), LimitError, "operations"),
        (b" " * (MAX_PATCH_BYTES + 1), LimitError, "4 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_invalid_patch_is_refused_with_its_cause(survey, patch, error, cause):
    with pytest.raises(error, match=cause):
        propose(survey, patch)
    assert history(survey) == []


def test_new_periods_and_authorities_get_arks_and_keep_their_links(survey):
    whole, part, work, added = (f"{TEMPORARY}{name}" for name in ("whole", "part", "work", "added"))
    periods = (
        definition(whole, "Quarry Age", "0100", "0400"),
        definition(part, "Early Quarry", "0100", "0200", broader=whole),
    )
    done = accept(
        survey,
        propose(
            survey,
            [
                {"op": "add", "path": f"/authorities/{pointer(work)}", "value": authority(work, "Quarries", *periods)},
                {"op": "copy", "from": KILN, "path": f"/authorities/p0zz4dd/periods/{pointer(added)}"},
            ],
        ),
    )
    names = {key: ark.removeprefix("http://n2t.net/ark:/99999/") for key, ark in done["minted"].items()}
    assert re.fullmatch(r"c0\w{5}", names[work]) and re.fullmatch(rf"{names[work]}\w{{4}}", names[part])
    assert names[added].startswith("p0zz4dd") and names[added][-1] == arks.check_character(names[added][:-1])
    early = survey.period(survey.expand("Early Quarry")["periods"][0]["id"])
    assert (early["uri"], early["relations"][0]["name"]) == (done["minted"][part], "Quarry Age")
    assert sorted(done["periods"]) == sorted(f"ark:99999:{names[key]}" for key in (whole, part, added))
    assert b"genid" not in exported(survey, "periodo")
    path = f"/authorities/{names[work]}/periods/{names[part]}/label"
    accept(survey, propose(survey, [{"op": "replace", "path": path, "value": "First Quarry"}]))
    assert survey.period(early["id"])["label"] == "First Quarry"


@pytest.mark.parametrize("layout", [lambda data: data, in_old_layout], ids=["current", "old"])
def test_a_patch_in_the_old_layout_fits_data_in_either(embedded, tmp_path, layout):
    load_as(embedded, tmp_path / "survey.json", layout(dataset()))
    new = definition("p0zz3ccw2w2", "Late Loom", "-0999", "-0899")
    old_path = "/periodCollections/p0zz3cc/definitions"
    operations = [
        {"op": "add", "path": f"{old_path}/p0zz3ccw2w2", "value": in_old_layout(new)},
        {"op": "remove", "path": f"{old_path}/p0zz3ccm2m3"},
        {"op": "add", "path": "/periodCollections/p0zz2bb/source/title", "value": "Renamed"},
        {"op": "remove", "path": "/periodCollections/p0zz4dd"},
        {"op": "add", "path": "/@context/extra", "value": "http://example.org/extra"},
    ]
    accept(embedded, propose(embedded, operations))
    expected = dataset()
    expected["authorities"]["p0zz3cc"]["periods"] = {"p0zz3ccw2w2": new}
    expected["authorities"]["p0zz2bb"]["source"]["title"] = "Renamed"
    del expected["authorities"]["p0zz4dd"]
    expected["@context"]["extra"] = "http://example.org/extra"
    assert as_exported(embedded) == layout(expected)
    assert embedded.period(KILN_ID)["authority"]["title"] == "Renamed"


def test_a_period_can_move_to_another_authority_and_leave_its_own_empty(survey):
    move = {
        "op": "move",
        "from": "/authorities/p0zz3cc/periods/p0zz3ccm2m3",
        "path": "/authorities/p0zz4dd/periods/p0zz3ccm2m3",
    }
    accept(survey, propose(survey, [move]))
    assert {key: len(each["periods"]) for key, each in as_exported(survey)["authorities"].items()} == {
        "p0zz2bb": 2,
        "p0zz3cc": 0,
        "p0zz4dd": 1,
    }


def test_a_period_from_a_spreadsheet_can_be_patched(embedded, tmp_path):
    load_as(embedded, tmp_path / "local.csv", "id,name,start,end,type\nm,Mill Years,1820-03-02,1890,industry\n")
    before = embedded.period("local:m")
    accept(
        embedded, propose(embedded, [{"op": "add", "path": "/authorities/local/periods/local:m/note", "value": "New"}])
    )
    reindex(embedded)
    assert embedded.period("local:m") == {**before, "notes": ["New"]}


def test_a_bundled_period_keeps_its_patch_through_a_new_release_until_it_is_deleted(embedded, monkeypatch):
    kept, removed = [each for each in bundled_periods() if each.source == "lcsh" and each.places and each.headings][:2]
    before = embedded.period(kept.id)
    operations = [
        {"op": "add", "path": f"/authorities/lcsh/periods/{kept.id}/localizedLabels/cy", "value": ["Cyfnod Prawf"]},
        {"op": "remove", "path": f"/authorities/lcsh/periods/{removed.id}"},
    ]
    accept(embedded, propose(embedded, operations))
    with embedded.changing() as changes:
        changes.put_note(*BUNDLE_NOTE, b"an older release")
    monkeypatch.setattr("chronotope.preparing.bundled_periods", lambda: (kept, removed))
    write_bundle(embedded.engine)
    assert embedded.expand("Cyfnod Prawf")["periods"][0]["id"] == kept.id
    assert {**embedded.period(kept.id), "names": None} == {**before, "names": None}
    assert (embedded.directory().get(removed.id), embedded.periods()["total"]) == (None, 1)
    delete(embedded, [kept.id])
    assert embedded.period(kept.id) == before


def test_a_failure_while_writing_leaves_the_patch_open_and_the_data_alone(survey):
    patch = propose(survey, LATER)
    with pytest.raises(OSError), survey.changing() as changes:
        patches.accept(changes, patch["id"], "Curator", "99999")
        raise OSError
    assert (as_exported(survey), history(survey)) == (dataset(), [(1, "open")])


PATHS = st.sampled_from(
    ["/authorities", "/@context", "/authorities/p0zz2bb", "/authorities/p0zz2bb/periods", "/authorities/x", KILN]
    + [
        f"{KILN}/{rest}"
        for rest in ("start", "start/in", "spatialCoverage/0", "spatialCoverage/-", "label/0", "broader")
    ]
)
VALUES = st.sampled_from([None, 1, "x", [], {}, [[]], {"periods": 1}, {"a": None}, definition("n", "New", "1", "2")])
OPS = st.sampled_from(["add", "remove", "replace", "move", "copy", "test"])


def test_any_patch_is_applied_or_refused_with_a_message(survey):
    with survey.changing() as changes:
        holdings = Holdings(changes)

    @given(
        st.lists(
            st.fixed_dictionaries({"op": OPS, "path": PATHS, "from": PATHS, "value": VALUES}), min_size=1, max_size=2
        )
    )
    def check(operations):
        try:
            revision = Revision(operations, holdings)
        except (InputError, ConflictError):
            return
        assert bool(revision.documents("99999", "Proposer", "now")) == bool(revision.differences)

    check()


def test_the_real_patch_turns_its_before_into_its_after(embedded, corpus):
    folder = corpus / "periodo"
    load(embedded, folder / "patch-base" / "2018-06-19-data-before.json", workers=1)
    patch = propose(embedded, (folder / "patches" / "2018-06-19-delete-duplicate-lcsh-periods.json").read_bytes())
    assert accept(embedded, patch)["summary"] == "10 periods removed"
    assert as_exported(embedded) == json.loads((folder / "periodo-2018-06.json").read_bytes())


def test_the_patches_of_the_periodo_servers_own_tests_apply(embedded, corpus):
    folder = corpus / "periodo" / "server-fixtures"
    load(embedded, folder / "test-data.json")
    order = ["modify-context", "replace-values-1", "add-period", "adds-items", "remove-period", "replaces-periods"]
    for name in [*order, "replaces-authorities"]:
        assert accept(embedded, propose(embedded, (folder / f"test-patch-{name}.json").read_bytes()))["summary"]
    assert [each["label"] for each in embedded.periods()["periods"]] == ["Iron Age"]
