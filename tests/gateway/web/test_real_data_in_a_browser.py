"""Every view in Chromium, over real catalog records, finding aids and PeriodO."""

import re

import pytest
from playwright.sync_api import expect

from tests.support.browsing import PHONE, click_on, drag, number_in, overflow, parameters, serious_findings
from tests.support.stores import run, served

FILES = (
    "marc/usgpo-cataloging-records--extract-chronological.mrc",
    "marc/LibraryCarpentry-lc-marcedit--marc_sample_data.mrc.gz",
    "marc/NYULibraries-aco-karms--extract-history.mrc.gz",
    "ead/brooklyn-historical",
    "ead/uw-milwaukee",
    "periodo/periodo-2018-06.json",
)

# Each view: where to start, a link to follow from there, and what shows that it has been drawn.
VIEWS = {
    "home": ("/", None, "input[role=combobox]"),
    "search": ("/?q=Civil+War", None, ".columns.lively"),
    "arabic search": ("/?q=مصر", None, ".columns.lively"),
    "period": ("/?q=Early+Bronze+Age+Greece", "#reading a", "#rivals .sure"),
    "record": ("/?q=مصر", ".hit a", ".description"),
    "collection": ("/?q=Civil+War&kind=collection", ".hit a", ".description"),
    "countries": ("/countries", None, ".index a"),
    "states": ("/states", None, ".index a"),
    "cities": ("/cities?type=siege", None, ".index a"),
    "types": ("/types", None, ".classes a"),
    "list": ("/periods?place=Albania", None, ".chronology a"),
    "map": ("/map", None, ".world .listed"),
    "timeline": ("/timeline?place=Japan", None, ".lane a"),
    "archives": ("/archives?tag=Photographs", None, ".world .listed"),
}


@pytest.fixture(scope="module")
def site(corpus, tmp_path_factory):
    store = tmp_path_factory.mktemp("pages") / "store"
    run("load", "--store", store, *(corpus / each for each in FILES))
    with served(store) as address:
        yield address


def api(page, path, **asked):
    return page.request.get(path, params=asked).json()


@pytest.mark.parametrize("view", VIEWS)
def test_a_view_is_accessible_in_light_and_dark_and_fits_a_phone(open_page, view):
    path, link, drawn = VIEWS[view]
    page = open_page(path)
    if link:
        page.locator(link).first.click()
    expect(page.locator(drawn).first).to_be_attached()
    assert serious_findings(page) == []
    page.set_viewport_size(PHONE)
    page.emulate_media(color_scheme="dark")
    assert serious_findings(page) == []
    assert overflow(page) == 0


def test_a_suggestion_is_chosen_by_keyboard(open_page):
    page = open_page("/")
    page.get_by_role("combobox").press_sequentially("american civ")
    expect(page.get_by_role("option").first).to_contain_text("American Civil War")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(page.locator("#reading")).to_have_text("Civil War, 1861–1865, United States")
    expect(page.get_by_role("combobox").first).to_have_value("American Civil War")


def test_the_histogram_drills_from_centuries_to_years(open_page):
    page = open_page("/?q=history&from=1000&interval=100")
    for first, label in ((1800, "1800–1899"), (1860, "1860–1869"), (1863, "1863")):
        expect(page.locator(".columns.lively")).to_be_visible()
        click_on(page, page.locator(f".column[data-from='{first}']"))
        expect(page.locator(".chips")).to_have_text(f"Remove {label} ×")
    assert number_in(page.locator("#count")) == api(page, "/api/search", **parameters(page))["total"] > 0


def test_dragging_across_the_histogram_narrows_the_years(open_page):
    page = open_page("/?q=history&from=1800&to=1899&interval=10")
    before = number_in(page.locator("#count"))
    drag(page, page.locator(".lively .plot"), 0.2, 0.5)
    expect(page.locator(".chips")).to_contain_text("1820–1849")
    assert 0 < number_in(page.locator("#count")) < before


def test_search_period_and_item_pages_work_without_scripts(open_page):
    page = open_page("/", java_script_enabled=False)
    page.get_by_role("searchbox").fill("American Civil War")
    page.keyboard.press("Enter")
    expect(page.locator(".why").first).to_contain_text("Filed under")
    expect(page.locator(".reading .locator")).to_be_visible()
    page.locator(".columns summary").click()
    page.get_by_role("link", name="1860–1869").click()
    page.locator("#reading a").click()
    expect(page.locator("h1")).to_contain_text("American Civil War")
    page.locator("#holdings .hit a").first.click()
    title = page.locator("h1").inner_text()
    page.locator("dt:text-is('Subjects') + dd a").first.click()
    assert parameters(page)["part"] == "subject"
    assert title in [hit["title"] for hit in api(page, "/api/search", **parameters(page), limit=1000)["hits"]]


def test_an_arabic_title_runs_from_right_to_left(open_page):
    page = open_page("/?q=مصر")
    text = page.locator(".hit [dir=auto]").filter(has_text=re.compile("^\\s*[\u0621-\u064a]")).first
    expect(text).to_have_css("direction", "rtl")


def test_the_time_bar_shades_the_map_again(open_page):
    page = open_page("/map")
    states = page.locator(".world path[data-tip^='United States\\a']")
    expect(states).to_have_class("listed")
    before = number_in(page.locator("#beside-heading"))
    page.get_by_role("slider", name="Last years").fill("8")
    expect(page.locator("#heading")).to_contain_text("BCE")
    assert 0 < number_in(page.locator("#beside-heading")) < before
    expect(page.locator(".world path[data-tip='New Zealand']")).not_to_have_class("listed")
    page.go_back()
    expect(page.locator("#heading")).to_have_text("Periods")
    expect(page.locator(".world path[data-tip^='New Zealand']")).to_have_class("listed")


def test_the_map_zooms_to_states_and_lists_the_periods_of_a_place(open_page):
    page = open_page("/map")
    colorado = page.locator(".world path[data-tip^='Colorado']")
    expect(page.locator(".world .listed").first).to_be_visible()
    expect(colorado).to_be_hidden()
    click_on(page, page.locator(".world path[data-tip^='Brazil']"))
    expect(page.locator("#beside-heading")).to_contain_text("in Brazil")
    page.goto("/map?place=United+States")
    expect(colorado).to_be_in_viewport()
    page.get_by_role("button", name="Show the whole world").click()
    page.get_by_role("button", name="Zoom in").click()
    expect(page.locator(".world svg > g")).to_have_attribute("transform", re.compile(r"scale\(2\)"))


def test_no_names_touch_on_a_timeline_of_thousands_of_periods(open_page):
    page = open_page("/timeline")
    expect(page.locator(".lane a").first).to_be_visible()
    assert number_in(page.locator("#list-heading")) > 10_000
    boxes = page.locator(".lane a text").evaluate_all("all => all.map(each => each.getBoundingClientRect().toJSON())")
    assert len(boxes) > 50
    for index, one in enumerate(boxes):
        assert not any(
            one["left"] < other["right"] and other["left"] < one["right"] and abs(one["top"] - other["top"]) < 12
            for other in boxes[:index]
        )


def test_the_timeline_zooms_pans_and_reaches_geologic_time(open_page):
    page = open_page("/timeline?from=1800&to=1899")
    page.get_by_role("button", name="Zoom in").click()
    expect(page.locator("#heading")).to_have_text("Periods, 1830–1869")
    drag(page, page.locator("#timeline svg"), 0.25, 0.75)
    expect(page.locator("#heading")).to_have_text("Periods, 1810–1849")
    page.get_by_role("link", name="Mesozoic", exact=True).first.click()
    page.locator(".lane a", has_text=re.compile("^Jurassic$")).click()
    expect(page.locator(".title .lede")).to_contain_text("million years ago")


def test_the_explorers_slider_moves_the_subjects_and_zooms_to_years(open_page):
    page = open_page("/archives")
    subjects = page.locator("#subjects").inner_text()
    page.get_by_role("slider", name="Last years").focus()
    for _ in range(12):
        page.keyboard.press("ArrowLeft")
    last = page.get_by_role("slider", name="Last years").get_attribute("aria-valuetext")[-4:]
    expect(page.locator("#to")).to_have_value(last)
    expect(page.get_by_role("slider", name="Last years")).to_be_focused()
    assert page.locator("#subjects").inner_text() != subjects
    overview = api(page, "/api/collections/overview", **parameters(page))
    assert number_in(page.locator("[data-summary]")) == pytest.approx(overview["linear_feet"], abs=0.5)
    expect(page.locator(".subjects tbody th").first).to_have_text(overview["tags"][0]["tag"])
    page.get_by_role("link", name="Zoom in to years").click()
    expect(page.locator(".column").last).to_have_attribute("data-label", last)


def test_a_subject_is_found_by_typing_and_makes_the_bars_two_sided(open_page):
    page = open_page("/archives")
    page.get_by_role("searchbox", name="Find a subject").press_sequentially("photographs")
    expect(page).to_have_url(re.compile("tag_q=photographs"))
    row = page.locator(".subjects tbody tr").first
    row.hover()
    expect(page.get_by_role("tooltip")).to_contain_text(re.compile(r"Photographs\s+[\d,.]+ linear feet in \d+"))
    row.locator(".overlap").click()
    expect(page.locator("th.overlap")).to_have_text("With Photographs")
    tag = api(page, "/api/collections/overview", tag="Photographs")["tags"][0]
    assert number_in(row.locator(".overlap")) == pytest.approx(tag["overlap"], abs=0.5)
    assert number_in(row.locator(".rest")) == pytest.approx(tag["rest"], abs=0.5)
    expect(row.locator(".spark polygon")).to_be_visible()


def test_the_colours_that_a_user_chooses_are_kept(open_page):
    page = open_page("/archives?tag=Photographs")
    bar = page.locator("td.overlap rect").first
    page.get_by_label("With it", exact=True).fill("#ff00aa")
    page.reload()
    expect(bar).to_have_css("fill", "rgb(255, 0, 170)")
    page.get_by_role("button", name="Reset colours").click()
    expect(bar).not_to_have_css("fill", "rgb(255, 0, 170)")
