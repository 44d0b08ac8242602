import multiprocessing
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from chronotope.errors import ChronotopeError
from chronotope.places.database import Database
from chronotope.places.gazetteer import Gazetteer, bundled
from chronotope.places.outlines import extent, overlaps
from chronotope.places.place import Box, Place


def id_of(heading):
    return bundled().heading([heading]).id


def is_in(inner, outer):
    return not set(bundled().lineage(id_of(inner))).isdisjoint(bundled().covers(id_of(outer)))


@pytest.mark.parametrize(
    ("inner", "outer"),
    [
        ("London (England)", "Great Britain"),
        ("London (England)", "Europe"),
        ("Scotland", "Great Britain"),
        ("Chelsea (London, England)", "London (England)"),
        ("Brooklyn (New York, N.Y.)", "New York (N.Y.)"),
        ("Boston (Mass.)", "New England"),
        ("New England", "United States"),
        ("Korea (North)", "Korea"),
        ("Seoul (Korea)", "Korea"),
        ("Cairo (Egypt)", "Middle East"),
        ("Dhaka (Bangladesh)", "Bengal (India)"),
        ("Pompeii (Extinct city)", "Rome"),
        ("Gaul", "Rome"),
        ("Kyiv (Ukraine)", "Soviet Union"),
        ("Prussia (Germany)", "Germany"),
        ("Leipzig (Germany)", "Germany (East)"),
        ("Virginia", "Confederate States of America"),
    ],
)
def test_a_place_is_in_what_holds_it(inner, outer):
    assert is_in(inner, outer)
    assert id_of(outer) in bundled().broader(id_of(inner))
    assert not is_in(outer, inner) or outer == "Germany"


@pytest.mark.parametrize(
    ("inner", "outer"),
    [
        ("Dublin (Ireland)", "Great Britain"),
        ("Cairo (Egypt)", "Asia"),
        ("Munich (Germany)", "Germany (East)"),
        ("Scotland", "Rome"),
        ("Georgia (Republic)", "United States"),
    ],
)
def test_a_neighbour_is_not(inner, outer):
    assert not is_in(inner, outer)


def test_ids_never_change(gazetteer):
    stored = {"gn:2643743": "London", "gn:2635167": "United Kingdom", "ct:ancient-rome": "Ancient Rome"}
    assert {each: gazetteer.get(each).name for each in stored} == stored
    assert gazetteer.get("2643743") is None
    assert gazetteer.get("gn:" + "9" * 40) is None


def test_within_goes_outwards(gazetteer):
    assert gazetteer.within(id_of("Magdeburg (Germany)")) == ("Saxony-Anhalt", "Germany", "Europe")


def test_a_polity_has_years_and_says_that_a_model_placed_it(gazetteer):
    empire = gazetteer.get(id_of("Byzantine Empire"))
    assert (empire.years, empire.model_labelled) == ((330, 1453), True)
    assert id_of("Greece") in empire.approximated_by


def test_every_written_place_has_known_parts_and_is_not_its_own_ancestor(gazetteer):
    places = gazetteer.coded("kind", "other")
    assert sum(place.kind == "historical" for place in places) > 250
    for place in places:
        assert all(gazetteer.get(each) for each in (*place.parents, *place.approximated_by)), place.id
        assert all(place.id not in gazetteer.lineage(parent) for parent in place.parents), place.id
        assert place.lat is not None, place.id


@pytest.mark.parametrize(
    ("name", "first"),
    [
        ("paris", "Paris"),
        ("Deutschland", "Germany"),
        ("MÜNCHEN", "Munich"),
        ("Россия", "Russia"),
        ("U.S.", "United States"),
    ],
)
def test_find_puts_the_likeliest_first(gazetteer, name, first):
    assert gazetteer.find(name)[0].name == first


def test_find_offers_the_namesakes_too(gazetteer):
    assert {"France", "Texas"} <= {outer for place in gazetteer.find("Paris") for outer in gazetteer.within(place.id)}
    assert len(gazetteer.find("Springfield", limit=3)) == 3


def test_suggest_ranks_by_size(gazetteer):
    assert gazetteer.suggest("lond", 3)[0].id == id_of("London (England)")
    assert gazetteer.suggest("", 3) == []


@pytest.mark.parametrize(
    ("word", "name"),
    [("Spanish", "Spain"), ("american", "United States"), ("Roman", "Ancient Rome"), ("Texan", "Texas")],
)
def test_an_adjective_leads_to_its_place(gazetteer, word, name):
    assert gazetteer.by_adjective(word)[0].name == name


def test_an_everyday_word_is_not_plainly_a_place(gazetteer):
    assert gazetteer.plainly("Hastings").name == "Hastings"
    assert gazetteer.plainly("industry") is None
    assert gazetteer.plainly("Magdeburg", at_least=1_000_000) is None


def test_children_start_with_the_widest(gazetteer):
    assert {"England", "Wales"} <= {place.name for place in gazetteer.children(id_of("Great Britain"))[:6]}


class TestExtraPlaces:
    mill = Place(
        "local:mill",
        "Quarry Mill",
        "feature",
        ("gn:2643743",),
        ("Old Mill",),
        51.5,
        -0.1,
        uris=("http://example.org/m",),
    )

    def test_they_take_part_in_every_lookup(self, gazetteer):
        extended = gazetteer.with_places([self.mill])
        assert extended.find("old mill")[0] == extended.suggest("quarry mi", 5)[0] == self.mill
        assert extended.heading(["Quarry Mill (England)"]).id == self.mill.id
        assert extended.by_uri("https://example.org/m/").id == self.mill.id
        assert id_of("Great Britain") in extended.lineage(self.mill.id)
        assert self.mill in extended.children("gn:2643743")
        assert self.mill.id in extended.in_box(Box(-0.11, 51.49, -0.09, 51.51))[1]
        assert gazetteer.get(self.mill.id) is None

    def test_parents_that_form_a_circle_do_no_harm(self, gazetteer):
        places = [Place(f"local:{a}", a, "region", (f"local:{b}",)) for a, b in ("ab", "bc", "cb")]
        extended = gazetteer.with_places(places)
        assert set(extended.lineage("local:a")) == {"local:a", "local:b", "local:c"}
        assert extended.within("local:a") == ("b", "c")
        assert extended.outline("local:b") is None


def matches_box(heading, box):
    whole, touching = bundled().in_box(box)
    return id_of(heading) in touching or not set(whole).isdisjoint(bundled().lineage(id_of(heading)))


def test_a_box_finds_places_by_their_outlines():
    around_dublin = Box(-6.4, 53.2, -6.1, 53.5)
    assert matches_box("Dublin (Ireland)", around_dublin)
    assert matches_box("Ireland", around_dublin)
    assert not matches_box("Great Britain", around_dublin)
    assert not matches_box("Cork (Ireland)", around_dublin)


def test_a_box_may_cross_the_antimeridian():
    assert matches_box("Suva (Fiji)", Box(177, -19, -178, -16))
    assert not matches_box("Harare (Zimbabwe)", Box(177, -19, -178, -16))


@given(st.integers(-125, 30), st.integers(25, 55), st.integers(1, 25), st.integers(1, 15))
def test_a_city_matches_a_box_just_when_its_point_is_inside(gazetteer, west, south, width, height):
    box = Box(west + 0.5, south + 0.5, west + width + 0.5, south + height + 0.5)
    for heading in ("Erie (Pa.)", "Mobile (Ala.)", "Magdeburg (Germany)", "Boise (Idaho)", "Toledo (Spain)"):
        assert matches_box(heading, box) == overlaps(extent(gazetteer.get(id_of(heading))), box)


@pytest.mark.parametrize(
    ("wkt", "names"),
    [
        ("POINT (-80.07 42.11)", ["Erie County"]),
        ("POINT (11.63 52.13)", ["Saxony-Anhalt"]),
        ("POLYGON ((-110 41.2, -105 41.2, -105 44.8, -110 44.8, -110 41.2))", ["Wyoming"]),
        ("POLYGON ((-10 37, 30 37, 30 60, -10 60, -10 37))", ["Europe"]),
        ("POINT (-30 30)", []),
        ("not a shape", []),
    ],
)
def test_coordinates_are_located_in_the_smallest_place(gazetteer, wkt, names):
    assert [ref.label for ref in gazetteer.locate(wkt)] == names


@pytest.mark.parametrize(("wkt", "country"), [("POINT (-6.26 53.35)", "Ireland"), ("POINT (-53 4)", "French Guiana")])
def test_an_outline_decides_and_not_a_hull_or_an_owner(gazetteer, wkt, country):
    [ref] = gazetteer.locate(wkt)
    assert [each.name for each in gazetteer.countries() if each.id in gazetteer.lineage(ref.id)] == [country]


def test_outlines_are_there_to_draw_the_world(gazetteer):
    assert sum(gazetteer.outline(country.id) is not None for country in gazetteer.countries()) > 240
    scandinavia = shapely.geometry.shape(gazetteer.outline(id_of("Scandinavia")))
    assert any(part.contains(shapely.Point(15, 62)) for part in scandinavia.geoms)
    assert gazetteer.outline(id_of("Texas"))["type"] == "MultiPolygon"
    assert gazetteer.outline(id_of("Mobile (Ala.)")) is None


def _look_up(name):
    return bundled().database.named(name)[0].place.name


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_threads_and_forked_processes_can_share_it():
    names = ["magdeburg", "texas", "peru"] * 5
    expected = [_look_up(name) for name in names]
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map(_look_up, names) == expected
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(_look_up, names)) == expected


def test_names_boxes_and_points_do_not_import_shapely():
    script = """
import sys
from chronotope.places import gazetteer, geocode, shapes
assert geocode.geocode("Erie, Pa., 42.1, -80.1", gazetteer.bundled()).shapes
assert shapes.from_034("W0020000", "E0010000", "N0530000", "N0500000").wkt
assert "shapely" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], check=True)


def test_a_damaged_file_is_named(tmp_path):
    (tmp_path / "gazetteer.sqlite").write_text("no database" * 100)
    with pytest.raises(ChronotopeError, match=r"gazetteer\.sqlite: the gazetteer cannot be read"):
        Gazetteer(Database(tmp_path / "gazetteer.sqlite")).find("Paris")
