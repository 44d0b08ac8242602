"""What can be checked of the Docker files with no engine: that they fit the checkout, the settings and the command."""

import json
import re
import subprocess
import sys
import tomllib
from pathlib import Path
from urllib.parse import urlsplit

import yaml

from chronotope.engines.location import open_engine
from chronotope.settings import read_settings
from scripts.servers.elasticsearch import VERSION
from scripts.servers.launch import free_port
from tests.support.stores import served

ROOT = Path(__file__).parents[1]
DOCKERFILE = (ROOT / "docker/Dockerfile").read_text().replace("\\\n", " ")
SERVICES = yaml.safe_load((ROOT / "docker/compose.yaml").read_text())["services"]


def arguments_of(instruction):
    return re.findall(rf"^{instruction} (.*)", DOCKERFILE, re.MULTILINE)


def test_the_build_is_given_all_that_the_wheel_needs():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    packages = project["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]
    needed = {"pyproject.toml", project["project"]["readme"], *project["project"]["license-files"]}
    needed |= {package.split("/")[0] for package in packages}
    copied = {name for line in arguments_of("COPY") if "--from" not in line for name in line.split()[:-1]}
    let_in = set(re.findall("^!(.*)", (ROOT / "docker/Dockerfile.dockerignore").read_text(), re.MULTILINE))
    assert needed == copied == let_in


def test_the_image_runs_as_the_user_that_it_creates():
    [user] = arguments_of("USER")
    assert int(user) > 0
    assert f"useradd --uid {user} " in DOCKERFILE


def test_the_health_check_passes_only_while_the_store_answers(embedded):
    [check] = arguments_of("HEALTHCHECK")
    _, _, code = json.loads(check.partition("CMD")[2])
    for location, status in ((embedded.engine.location, 0), (f"http://127.0.0.1:{free_port()}/down", 1)):
        with served(location) as address:
            done = subprocess.run([sys.executable, "-c", code.replace("8000", str(urlsplit(address).port))])
        assert done.returncode == status


def test_the_compose_file_points_the_gateway_at_its_cluster():
    cluster, gateway = SERVICES["elasticsearch"], SERVICES["gateway"]
    settings = read_settings(environ=gateway["environment"])
    assert open_engine(settings).location == "http://elasticsearch:9200/chronotope"
    assert (settings.elasticsearch.username, settings.elasticsearch.replicas) == ("elastic", 0)
    assert settings.elasticsearch.password == cluster["environment"]["ELASTIC_PASSWORD"]
    assert cluster["image"] == f"elasticsearch:{VERSION}"
    assert "ports" not in cluster
