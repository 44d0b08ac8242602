import pytest

from tests.support.targets import MARC
from tests.support.zebra import zebra_of


@pytest.fixture(scope="session")
def zebra():
    with zebra_of(MARC) as url:
        yield url


@pytest.fixture
def ask(gateway, embedded):
    """`await ask(targets, q, **parameters)` gives the JSON of /api/federated."""

    async def ask(targets, q="American Civil War", **parameters):
        client = await gateway(embedded, targets=tuple(targets))
        response = await client.get("/api/federated", params={"q": q, **parameters})
        assert response.status == 200, await response.text()
        return await response.json()

    return ask
