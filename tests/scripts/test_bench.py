import io
import subprocess
import sys
from pathlib import Path

import pymarc

from benchmarks.records import varied_copies
from chronotope.formats.marc.fields import BLANK_LEADER, MarcRecord
from tests.support import needs

BENCH = Path(__file__).parents[2] / "scripts/bench"

RECORD = MarcRecord(
    BLANK_LEADER,
    ["001", "008", "020", "100", "245", "260", "650", "651"],
    [
        "mill-1",
        "990101s1998    pau           000 0 eng d",
        "  \x1fa9780306406157",
        "1 \x1faWheeler, Candace.",
        "10\x1faWater mills /\x1fcCandace Wheeler.",
        "  \x1faErie :\x1fbRace Press,\x1fc1998.",
        " 0\x1faFlour mills\x1fzPennsylvania.",
        " 0\x1faUnited States\x1fxHistory\x1fyCivil War, 1861-1865.",
    ],
)


def test_copies_are_sound_records_that_differ_in_numbers_title_and_year():
    copies = list(pymarc.MARCReader(io.BytesIO(b"".join(varied_copies([RECORD], 100)))))

    assert len({each["001"].data for each in copies}) == len({each.isbn for each in copies}) == 100
    assert len({each.title for each in copies}) == 100
    assert len({each["008"].data for each in copies}) > 30
    assert all(each["260"]["c"] == each["008"].data[7:11] + "." for each in copies)
    assert {each["651"]["y"] for each in copies} == {"Civil War, 1861-1865."}


def test_the_benchmark_prints_a_table_for_each_section_that_is_named(tmp_path):
    needs.tool("zebraidx")
    (tmp_path / "marc").mkdir()
    (tmp_path / "marc/mills.mrc").write_bytes(b"".join(varied_copies([RECORD], 30)))
    options = ["--corpus", tmp_path, "--work", tmp_path / "work", "--size", "450", "--repeats", "1"]

    done = subprocess.run([sys.executable, BENCH, "load", "harvest", *options], capture_output=True, text=True)

    assert done.returncode == 0, done.stderr
    assert "### Loading 30 real records" in done.stdout
    assert "| Zebra |" in done.stdout
    assert "| 450 | 3 |" in done.stdout
    assert "### SRU" not in done.stdout
