import pytest
from lxml import etree

from chronotope.settings import Oai
from tests.support.protocols import validated


class Harvester:
    def __init__(self, client):
        self.client = client

    async def ask(self, verb, **arguments):
        """`from_` stands for `from`."""
        named = {name.rstrip("_"): value for name, value in arguments.items()}
        return await self.send(self.client.get("/oai", params={"verb": verb, **named}))

    async def send(self, request):
        response = await request
        assert (response.status, response.content_type) == (200, "text/xml")
        return validated(etree.fromstring(await response.read()))

    async def error(self, verb, **arguments):
        return (await self.ask(verb, **arguments)).find("{*}error").get("code")

    async def pages(self, verb="ListIdentifiers", **arguments):
        pages = [await self.ask(verb, **arguments)]
        while token := pages[-1].findtext(".//{*}resumptionToken"):
            pages.append(await self.ask(verb, resumptionToken=token))
        return pages

    async def ids(self, verb="ListIdentifiers", **arguments):
        """The item ids of a whole list."""
        pages = await self.pages(verb, **{"metadataPrefix": "oai_dc"} | arguments)
        return [each.text.split(":", 2)[2] for page in pages for each in page.iterfind(".//{*}header/{*}identifier")]


@pytest.fixture
def harvester(gateway):
    """`await harvester(store)` starts a gateway whose pages hold two items."""

    async def start(store, **settings):
        return Harvester(await gateway(store, **{"oai": Oai(page_size=2)} | settings))

    return start
