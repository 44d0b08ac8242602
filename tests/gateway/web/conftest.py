import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.browsing import DESKTOP
from tests.support.needs import tool


# Playwright runs an event loop of its own, which must be gone before the next module's asynchronous tests.
@pytest.fixture(scope="module")
def browser():
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=tool("chromium"))
        yield chromium
        chromium.close()


@pytest.fixture
def open_page(browser, site):
    """Opens a path of the module's `site`. An error in the console or a request to another host fails the test."""
    faults, contexts = [], []

    def start(path, **options):
        context = browser.new_context(**{"base_url": site, "viewport": DESKTOP, "reduced_motion": "reduce", **options})
        contexts.append(context)
        page = context.new_page()
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(error))
        page.on("request", lambda request: request.url.startswith(site) or faults.append(request.url))
        assert page.goto(path).ok
        return page

    yield start
    for context in contexts:
        context.close()
    assert faults == []
