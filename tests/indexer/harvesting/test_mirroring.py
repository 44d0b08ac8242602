import json
import os

import pytest
from msgspec.structs import replace

from chronotope import Store
from chronotope.formats.tpd import write_tpd
from chronotope.periods.bundle import bundled_periods
from chronotope.search.query import term
from chronotope_indexer import delete, harvest, load
from tests.support.records import sites, years
from tests.support.stores import run, served

FILES = {
    "books.mrk": "=LDR  00000nam a2200000 a 4500\n=001  b1\n=245  00$aThe mill\n=999  \\\\$alocal\n",
    "photos.csv": "id,title,date,period,place,lat,lon\np1,Weir,12/01/1911,Victorian,Erie,41.656,-90.079\n"
    "p2,Race,1912,,Murray,47.627,-115.858\np3,Dam,1913,,,,\n",
    "papers.xml": "<ead><eadheader><eadid>e1</eadid></eadheader><archdesc level='collection'><did>"
    "<unittitle>Mill papers</unittitle><physdesc><extent>3 linear feet</extent></physdesc></did></archdesc></ead>",
    "eras.csv": "id,period,start,end,place\nm1,Millwright era,1820,1880,Ohio\nm2,Canal fever,1790,1810,England\n",
}


def held(store, source):
    with store.changing() as changes:
        entries = [each for each in changes.scan(term("source", source)) if not each.deleted]
    return {each.item.label if each.kind == "period" else each.item.title: each for each in entries}


@pytest.fixture(scope="module")
def upstream(tmp_path_factory):
    folder = tmp_path_factory.mktemp("upstream")
    for name, text in FILES.items():
        (folder / name).write_text(text)
    with Store(folder / "store") as store:
        assert load(store, [folder / name for name in FILES], source="mill", day_first=True).loaded == 7
        with served(folder / "store", env=os.environ | {"CHRONOTOPE_OAI_PAGE_SIZE": "1000"}) as address:
            yield store, f"{address}/oai", folder


def test_the_command_harvests_one_set_and_then_only_what_is_new(upstream, tmp_path):
    arguments = (
        "harvest",
        upstream[1],
        "--store",
        tmp_path / "store",
        "--set",
        "records",
        "--format",
        "mods",
        "--json",
    )
    assert [json.loads(run(*arguments).stdout)["loaded"] for _ in range(2)] == [4, 0]
    failed = run("harvest", upstream[1].removesuffix("oai") + "nothing", "--store", tmp_path / "other", check=False)
    assert (failed.returncode, "HTTP 404" in failed.stderr, (tmp_path / "other").exists()) == (1, True, False)


def test_a_mirror_carries_every_kind_of_item_and_follows_changes(upstream, store):
    origin, url, folder = upstream
    load(origin, [folder / name for name in FILES], source="mill", day_first=True)
    summary = harvest(store, url, source="copy")
    assert (summary.loaded, summary.failures) == (7, [])
    theirs, ours = held(origin, "mill"), held(store, "copy")
    assert {name: each.kind for name, each in ours.items()} == {name: each.kind for name, each in theirs.items()}
    assert ours["The mill"].original.data == theirs["The mill"].original.data
    assert ours["Mill papers"].item.linear_feet == 3
    assert (ours["Canal fever"].id, ours["Canal fever"].item.span) == ("mill:m2", theirs["Canal fever"].item.span)
    weir = ours["Weir"].item
    assert (weir.created[0].begin, years(weir.about)) == ("1911-01-12", [(1837, 1901)])
    assert (sites(weir.places), weir.shapes) == (["Erie, Illinois"], theirs["Weir"].item.shapes)
    assert ours["Race"].item.places == theirs["Race"].item.places

    delete(origin, ["mill:p3", "mill:m2", theirs["Mill papers"].id])
    (folder / "more.csv").write_text("id,title\np1,New weir\n")
    load(origin, folder / "more.csv", source="mill")
    summary = harvest(store, url, source="copy")
    assert (summary.loaded, summary.deleted, summary.skipped) == (1, 3, 0)
    assert held(store, "copy").keys() == held(origin, "mill").keys()

    bundled = bundled_periods()[0]
    (folder / "revised.xml").write_bytes(write_tpd(replace(bundled, label="A better name")))
    load(origin, folder / "revised.xml", source="mill")
    assert harvest(store, url, source="copy").loaded == 1
    assert held(store, "copy")["A better name"].id == bundled.id
    delete(origin, [bundled.id])
    assert harvest(store, url, source="copy").deleted == 1
    assert "A better name" not in held(store, "copy")
