import json

import yaml
from click.testing import CliRunner

from chronotope_cli.commands import overview, snapshot
from tests.support.finding_aids import FOLKLORE, aid, load_texts


def invoke(module, store, *arguments):
    return CliRunner().invoke(module.command, [*map(str, arguments), "--store", store.engine.location])


def test_the_overview_prints_both_sides_of_each_tag(embedded, tmp_path):
    def text(feet, subject):
        did = f"<unitdate>1901</unitdate><physdesc>{feet} linear feet</physdesc>"
        return aid(did, f"<controlaccess><subject>{subject}</subject></controlaccess>")

    load_texts(embedded, tmp_path, {"a.xml": text(3, "Tobacco--Maryland"), "b.xml": text(40, "Tobacco")})
    printed = invoke(overview, embedded, "--tag", "Maryland", "--tag-limit", 5).stdout
    assert ["Tobacco", "3", "40", "1", "█"] in [line.split() for line in printed.splitlines()]
    assert json.loads(invoke(overview, embedded, "--json").stdout) == embedded.overview()


def test_a_snapshot_of_a_file_equals_that_of_the_loaded_collection(embedded, tmp_path):
    load_texts(embedded, tmp_path, {"f.yaml": FOLKLORE.read_text(encoding="utf-8")})
    of_file, of_item = (invoke(snapshot, embedded, each, "--t", 1970).stdout for each in (FOLKLORE, "test:folklore"))
    assert of_file == of_item
    assert yaml.safe_load(of_file)["collection"]["location"] == "Museum of University"


def test_any_dimension_can_be_given(embedded, tmp_path):
    (file := tmp_path / "c.yaml").write_text(
        "collection:\n  title:\n  - {value: Spoons, context: lang = en}\n  - {value: Löffel, context: lang != en}",
        encoding="utf-8",
    )
    assert json.loads(invoke(snapshot, embedded, file, "--at", "lang=de", "--json").stdout)["title"] == "Löffel"


def test_the_check_fails_only_where_contexts_overlap(embedded, tmp_path):
    assert invoke(snapshot, embedded, FOLKLORE, "--check").exit_code == 0
    (file := tmp_path / "f.yaml").write_text(FOLKLORE.read_text(encoding="utf-8").replace("..2000", "..2005"))
    result = invoke(snapshot, embedded, file, "--check")
    assert result.exit_code == 1
    assert "size of 'Subcollection of cultural objects' must be single" in result.stdout
