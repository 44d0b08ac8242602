import os
import socket
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlencode

import pytest

from tests.support.elasticsearch import ask

SCRIPTS = Path(__file__).parents[2] / "scripts"

# A launcher like the real ones, around a server that starts at once.
LAUNCHER = """
import sys
from contextlib import contextmanager
from servers.launch import free_port, run_beside, scratch_folder, serving

@contextmanager
def variables():
    port = str(free_port())
    command = [sys.executable, "-m", "http.server", "--bind", "127.0.0.1", port]
    with scratch_folder("test") as folder, serving(command, folder, f"http://127.0.0.1:{port}", {}) as server:
        server.wait_for("/")
        yield {"PORT": port}

sys.exit(run_beside(variables, "Usage"))
"""


def launch(script, tmp_path):
    command = [sys.executable, "-c", LAUNCHER, "sh", "-c", script]
    variables = {**os.environ, "TMPDIR": str(tmp_path)}
    return subprocess.Popen(command, cwd=SCRIPTS, env=variables, stdin=subprocess.PIPE, stdout=subprocess.PIPE)


def test_a_launcher_passes_on_the_status_and_leaves_nothing_behind(tmp_path):
    with launch("echo $PORT; exit 7", tmp_path) as launcher:
        port = int(launcher.stdout.readline())
    assert (launcher.returncode, list(tmp_path.iterdir())) == (7, [])
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection(("127.0.0.1", port))


@pytest.mark.parametrize(("stop", "status"), [(subprocess.Popen.terminate, 143), (subprocess.Popen.kill, -9)])
def test_the_server_ends_when_its_launcher_is_stopped(tmp_path, stop, status):
    with (
        launch("echo $PORT; exec cat", tmp_path) as launcher,
        socket.create_connection(("127.0.0.1", int(launcher.stdout.readline())), timeout=60) as connection,
    ):
        stop(launcher)
        assert launcher.wait() == status
        with pytest.raises(ConnectionError):
            connection.recv(1) or connection.sendall(b"x" * 10**7)


@pytest.mark.parametrize("name", ["with-elasticsearch", "with-solr"])
def test_a_launcher_starts_no_server_for_a_command_that_cannot_run(name):
    usage, missing = (
        subprocess.run([SCRIPTS / name, *each], capture_output=True, text=True) for each in ([], ["no-such"])
    )
    assert (usage.returncode, missing.returncode) == (2, 127)
    assert f"scripts/{name} COMMAND" in usage.stderr
    assert "no-such: command not found" in missing.stderr


@pytest.mark.parametrize(
    ("application", "fields", "condition"),
    [
        ("blacklight", {"pub_date_ssim": ["1590"], "a_bbox": "ENVELOPE(0, 2, 2, 0)"}, "pub_date_ssim:[1558 TO 1603]"),
        ("geoblacklight", {"gbl_dateRange_drsim": ["[1500 TO 1560]"]}, "{!field f=gbl_dateRange_drsim}[1558 TO 1603]"),
        (
            "geoblacklight",
            {"locn_geometry": "POLYGON((0 0,2 0,2 2,0 0))"},
            'locn_geometry:"Intersects(POINT(1.5 0.5))"',
        ),
        ("arclight", {"date_range_isim": [950, 1590]}, "date_range_isim:[1558 TO 1603]"),
        ("vufind", {"long_lat": ["ENVELOPE(0, 2, 2, 0)"]}, 'long_lat:"Intersects(ENVELOPE(1, 3, 3, 1))"'),
    ],
)
def test_each_solr_core_filters_as_its_application_does(solr_core, application, fields, condition):
    title = {"title" if application == "vufind" else "title_tsim": "Abbey"}
    core = solr_core(application, [{"id": "in", **title, **fields}, {"id": "out", **title}])
    found = ask("GET", f"{core}/select?{urlencode({'q': 'abbey', 'fq': condition})}")["response"]["docs"]
    assert [each["id"] for each in found] == ["in"]
