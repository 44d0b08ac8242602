"""Elasticsearch, from the minimal distribution that Elastic publishes for testing plugins."""

import json
import os
import shutil
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from .launch import DEPENDENCY_PLUGIN, Server, build, cached, free_port, scratch_folder, serving, tool

VERSION = "8.15.5"
"""The last release whose minimal distribution holds the geo_shape mapper."""

_ARTIFACT = f"org.elasticsearch.distribution.integ-test-zip:elasticsearch:{VERSION}:zip"
_DESCRIPTOR = f"""\
name=geo-shape
description=Registers the geo_shape field type
version=1
classname=GeoShapePlugin
java.version=17
elasticsearch.version={VERSION}
"""
_SETTINGS = {
    "network.host": "127.0.0.1",
    "discovery.type": "single-node",
    "path.repo": "snapshots",
    "xpack.security.enabled": False,
    "cluster.routing.allocation.disk.threshold_enabled": False,
}


def _fetch(folder: Path) -> None:
    build("mvn", "-B", f"{DEPENDENCY_PLUGIN}:copy", f"-Dartifact={_ARTIFACT}", "-DoutputDirectory=.", folder=folder)
    archive = folder / f"elasticsearch-{VERSION}.zip"
    with zipfile.ZipFile(archive) as files:
        files.extractall(folder)
    archive.unlink()
    home = (folder / f"elasticsearch-{VERSION}").rename(folder / "home")
    (home / "bin/elasticsearch").chmod(0o755)
    plugin = home / "plugins/geo-shape"
    plugin.mkdir()
    (plugin / "plugin-descriptor.properties").write_text(_DESCRIPTOR)
    source = Path(__file__).resolve().with_name("GeoShapePlugin.java")
    build("javac", "--release", "17", "-proc:none", "-cp", "home/lib/*", "-d", "classes", source, folder=folder)
    build("jar", "cf", plugin / "geo-shape.jar", "-C", "classes", ".", folder=folder)


@contextmanager
def node(settings: Mapping[str, object] = {}, *, java_options: str = "") -> Iterator[Server]:
    """A node that is starting. `settings` go into elasticsearch.yml, and None drops one of the defaults."""
    distribution = cached(f"elasticsearch-{VERSION}", _fetch)
    with scratch_folder("elasticsearch") as home:
        # The server refuses root, and the user that runs it cannot read root's cache.
        shutil.copytree(distribution / "home", home, dirs_exist_ok=True)
        (home / "tmp").mkdir()
        chosen = {**_SETTINGS, "http.port": free_port(), "transport.port": free_port(), **settings}
        lines = [f"{name}: {json.dumps(value)}\n" for name, value in chosen.items() if value is not None]
        (home / "config/elasticsearch.yml").write_text("".join(lines))
        variables = {
            "ES_JAVA_HOME": str(Path(tool("java")).resolve().parents[1]),
            "ES_JAVA_OPTS": f"-Xms1g -Xmx1g {java_options} {os.environ.get('ES_JAVA_OPTS', '')}",
            "ES_TMPDIR": str(home / "tmp"),
        }
        url = f"http://127.0.0.1:{chosen['http.port']}"
        with serving([home / "bin/elasticsearch"], home, url, variables, unprivileged=True) as server:
            yield server


@contextmanager
def elasticsearch(*, java_options: str = "") -> Iterator[str]:
    """The URL of a new server that is ready for use."""
    with node(java_options=java_options) as server:
        server.wait_for("/_cluster/health?wait_for_status=yellow&timeout=5s")
        yield server.url
