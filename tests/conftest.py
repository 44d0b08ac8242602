import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from msgspec.structs import replace

from chronotope import Store
from tests.support.stores import leave_out_bundle

pytest_plugins = ["tests.support.elasticsearch", "tests.support.solr"]

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=100, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def corpus():
    """The folder of real public data, which is not part of the repository."""
    folder = os.environ.get("CHRONOTOPE_CORPUS")
    if not folder:
        pytest.skip("CHRONOTOPE_CORPUS is not set")
    return Path(folder).resolve()


@pytest.fixture(autouse=True, scope="session")
def _away_from_the_users_store(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CHRONOTOPE_STORE", str(tmp_path_factory.mktemp("default") / "store"))
        patch.delenv("CHRONOTOPE_SETTINGS", raising=False)
        yield


@pytest.fixture(params=["embedded", "elasticsearch"])
def location(request, tmp_path):
    """Where a new store can be made, on each engine in turn. `-k embedded` leaves Elasticsearch out."""
    return str(tmp_path / "store") if request.param == "embedded" else request.getfixturevalue("elasticsearch_store")


@pytest.fixture
def store(location):
    """An empty store on each engine in turn. `Store(location)` would also index the bundled periods."""
    with Store(location) as store:
        leave_out_bundle(store)
        yield store


@pytest.fixture
def embedded(tmp_path):
    """An empty embedded store, for behaviour that no engine has a part in."""
    with Store(tmp_path / "embedded") as store:
        leave_out_bundle(store)
        yield store


@pytest.fixture
def gateway(aiohttp_client):
    """`await gateway(store, **settings)` gives a client of a gateway in this process."""
    from chronotope_gateway.app import create_app

    async def start(store, **changed):
        return await aiohttp_client(create_app(replace(store.settings, **changed)))

    return start
