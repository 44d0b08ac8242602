import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).parent.parent


def test_the_wheel_is_small_and_works_away_from_the_checkout(tmp_path):
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    [wheel] = tmp_path.glob("*.whl")
    assert wheel.stat().st_size < 25_000_000
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
        names = archive.namelist()
    for kind in (".html", ".css", ".js", ".xsd", ".mrk", "sources.txt", "py.typed"):
        assert any(name.endswith(kind) for name in names), kind
    script = "import chronotope, json; print(json.dumps([chronotope.__file__, chronotope.Store('s').expand('Meiji')]))"
    environment = {**os.environ, "PYTHONPATH": str(tmp_path / "site")}
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, env=environment, capture_output=True, check=True
    )
    module, expansion = json.loads(done.stdout)
    assert Path(module).is_relative_to(tmp_path)
    assert expansion["periods"][0]["places"][0]["name"] == "Japan"
