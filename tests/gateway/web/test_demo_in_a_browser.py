"""`chronotope demo` has something in every view."""

import re
import subprocess

import pytest
from playwright.sync_api import expect

from tests.support.browsing import PHONE, overflow, serious_findings
from tests.support.stores import COMMAND


@pytest.fixture(scope="module")
def printed():
    """The addresses that a running demo has printed."""
    command = [*COMMAND, "demo", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as demo:
        try:
            addresses = []
            for line in demo.stdout:
                addresses += re.findall(r"http://[\d.]+:\d+/\S*", line)
                if "/api/" in line:
                    break
            yield addresses
        finally:
            demo.terminate()


@pytest.fixture(scope="module")
def site(printed):
    return re.match(r"http://[^/]+", printed[0])[0]


def test_every_address_that_the_demo_prints_has_something(open_page, printed):
    page = open_page("/")
    assert len(printed) > 3
    for address in printed[:-1]:
        assert page.goto(address).ok
        expect(page.locator(".hit, .profile, .lane a, .world .listed").first).to_be_visible()


def test_every_example_on_the_front_page_finds_something(open_page):
    page = open_page("/")
    for address in page.locator(".examples a").evaluate_all("links => links.map(link => link.href)"):
        page.goto(address)
        expect(page.locator("#reading")).to_be_visible()
        expect(page.locator("#results > .hits .why").first).to_be_visible()


@pytest.mark.parametrize(
    ("path", "selector", "least"),
    [
        ("/countries", ".index a", 150),
        ("/states", ".index a", 50),
        ("/cities", ".index a", 200),
        ("/types", ".classes section", 10),
        ("/periods/sample:bronze-age-high", "#rivals tbody tr", 3),
        ("/archives", ".subjects polygon", 15),
        ("/archives", ".subjects line", 1),
        ("/archives", "#collections .facet li", 4),
        ("/archives", ".world .listed", 20),
    ],
)
def test_a_view_is_filled(open_page, path, selector, least):
    expect(open_page(path).locator(selector).nth(least - 1)).to_be_attached()


def test_a_collection_is_shown_as_it_was_and_for_the_time_of_its_content(open_page):
    page = open_page("/items/sample:household-crafts", viewport=PHONE)
    page.locator("#world").get_by_role("link", name="1998").click()
    expect(page.locator(".description")).to_contain_text("Sample State Archives")
    expect(page.locator("#profile")).not_to_contain_text("Kitchen tools")
    page.get_by_label("As it was in").fill("2005")
    page.get_by_label("Content about").fill("1750")
    page.keyboard.press("Enter")
    expect(page.locator("#profile")).to_contain_text("Olive wood")
    expect(page.locator("#profile")).not_to_contain_text("Tinned copper")
    assert (serious_findings(page), overflow(page)) == ([], 0)


def test_a_finger_chooses_a_decade(open_page):
    page = open_page("/archives", viewport=PHONE, has_touch=True)
    page.locator(".lively .plot").tap()
    expect(page.locator(".chips")).to_contain_text(re.compile(r"\d{3}0–\d{3}9"))


def test_outside_catalogs_arrive_after_the_page(open_page):
    page = open_page("/")
    held = []
    page.route("**/outside?*", lambda route: held.append(route))
    with page.expect_request("**/outside?*"):
        page.goto("/?q=French+Revolution")
    expect(page.locator("#results > .hits .hit").first).to_be_visible()
    expect(page.locator("#outside")).to_contain_text("Asking the other catalogs")
    held[0].continue_()
    expect(page.locator("#outside")).to_contain_text("La grande peur")
    assert serious_findings(page) == []


def test_outside_catalogs_are_a_link_away_without_scripts(open_page):
    page = open_page("/?q=French+Revolution", java_script_enabled=False)
    page.get_by_role("link", name="Search the other catalogs").click()
    expect(page.locator("#outside-results")).to_contain_text("La grande peur")
