import json
import re
import subprocess
import urllib.request

import pytest

from tests.support.stores import COMMAND, put, record, run


def objects(done):
    return [json.loads(line) for line in done.stdout.splitlines()]


def test_date_answers_each_line_in_order():
    dates = objects(run("date", "--json", input="ca. 1590\n\nn.d.\nVictorian\n"))
    assert [(each["start_year"], each["end_year"]) for each in dates] == [
        (1590, 1590),
        (None, None),
        (None, None),
        (1837, 1901),
    ]
    assert dates[0]["spans"][0]["approximate"]


def test_a_date_may_start_with_a_minus():
    assert objects(run("date", "-0043", "--json"))[0]["start_year"] == -43
    assert "No such option" in run("date", "--jsno", check=False).stderr


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_standard_input_may_come_from_windows(encoding):
    done = subprocess.run([*COMMAND, "date", "--json"], input="19e siècle\r\n".encode(encoding), capture_output=True)
    assert json.loads(done.stdout)["text"] == "19e siècle"


def test_expand_and_place_need_no_store_and_make_none(tmp_path):
    store = tmp_path / "store"
    [expansion] = objects(run("--store", store, "--json", "expand", "Elizabethan", "drama"))
    assert (expansion["periods"][0]["start_year"], expansion["keywords"]) == (1558, ["drama"])
    mobile, nothing = objects(run("place", "--store", store, "--json", input="Mobile (Ala.)\n58 x 75 cm\n"))
    assert (mobile["name"], "Alabama" in mobile["within"], nothing["id"]) == ("Mobile", True, None)
    assert not store.exists()


def test_search_prints_the_reading_and_a_table_with_no_control_characters(embedded):
    put(embedded, record("1", "[bold]Tamburlaine\x1b[2J", created=["1590"], origins=["London (England)"]))
    printed = run("search", "Elizabethan period", "--store", embedded.engine.location).stdout
    assert re.search(r"Read as: .*1558–1603", printed)
    assert "[bold]Tamburlaine" in printed
    assert "Dated 1590" in printed
    assert "\x1b" not in printed


def test_search_takes_the_apis_parameters(embedded):
    put(embedded, record("old", created=["250 B.C."]), record("new", created=["1990"]))
    [results] = objects(run("search", "--from", "-300", "--to", "-200", "--json", "--store", embedded.engine.location))
    assert [hit["source_id"] for hit in results["hits"]] == ["old"]
    failed = run("search", "--limit", "many", "--store", embedded.engine.location, check=False)
    assert (failed.returncode, "Traceback" in failed.stderr, "limit" in failed.stderr) == (1, False, True)


def test_a_new_store_holds_the_bundled_directory(location):
    [status] = objects(run("status", "--store", location, "--json"))
    assert status["periods"] >= 6000
    assert (status["records"], status["format"]) == (0, 1)


def test_a_folder_of_other_files_is_not_taken_for_a_store(tmp_path):
    (tmp_path / "letter.txt").write_text("Dear all")
    assert "holds other files" in run("status", "--store", tmp_path, check=False).stderr
    assert [each.name for each in tmp_path.iterdir()] == ["letter.txt"]


def test_the_demo_prints_a_query_that_finds_something():
    with subprocess.Popen([*COMMAND, "demo", "--port", "0"], stdout=subprocess.PIPE, text=True) as demo:
        try:
            url = next(line.strip() for line in demo.stdout if "/api/search" in line)
            with urllib.request.urlopen(url, timeout=60) as response:
                assert json.load(response)["total"] >= 3
        finally:
            demo.terminate()
