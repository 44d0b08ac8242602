import json

import pytest
from click.testing import CliRunner

from chronotope_cli.main import main
from tests.support.periods import KILN, dataset, load_as


@pytest.fixture
def command(embedded, tmp_path):
    load_as(embedded, tmp_path / "survey.json", dataset())

    def run(*arguments, **options):
        return CliRunner().invoke(main, ["--store", embedded.settings.store, *map(str, arguments)], **options)

    return run


def test_export_writes_to_standard_output_or_to_a_file_named_for_its_format(command, tmp_path):
    assert json.loads(command("export", "--format", "periodo").stdout) == dataset()
    done = command("export", "Kiln", "Phase", "-o", tmp_path / "kiln.ttl")
    assert (done.stdout, done.stderr) == ("", "Exported 1 period.\n")
    assert '"Kiln Phase"' in (tmp_path / "kiln.ttl").read_text("utf-8")


def test_a_refused_export_leaves_the_file_alone(command, tmp_path):
    path = tmp_path / "kept.xml"
    path.write_text("earlier")
    done = command("export", "-o", path)
    assert (done.exit_code, "periodo, turtle" in done.stderr, path.read_text()) == (1, True, "earlier")


def test_a_patch_is_proposed_shown_accepted_and_listed(command):
    patch = json.dumps([{"op": "add", "path": f"{KILN}/note", "value": "Café\n+ forged \x1b[2J"}], ensure_ascii=False)
    proposed = command("patch", "propose", "-", "--by", "Desk", "-m", "Fuller", input=patch.encode("utf-16"))
    assert "    - note: From the chart.\n    + note: Café\\n+ forged \ufffd[2J\n" in proposed.stdout
    assert command("patch", "show", 1).stdout == proposed.stdout
    assert command("patch", "accept", 1, "--by", "Head").stdout.startswith("Patch 1, accepted: 1 period changed")
    assert "accepted already, by Head" in command("patch", "reject", 1).stderr
    listed = json.loads(command("patch", "list", "--json").stdout)
    assert (listed["proposed_by"], listed["message"], listed["periods"]) == ("Desk", "Fuller", ["periodo:p0zz2bbk7n2"])
    assert "Fuller" in command("patch", "list", "--status", "accepted").stdout


def test_a_refused_patch_names_its_file_and_operation(command, tmp_path):
    path = tmp_path / "fix.json"
    path.write_text('[{"op": "remove", "path": "/authorities/p0none"}]')
    done = command("patch", "propose", path)
    assert done.exit_code == 1
    assert "fix.json: operation 1 (remove /authorities/p0none): there is no authority 'p0none'" in done.stderr
