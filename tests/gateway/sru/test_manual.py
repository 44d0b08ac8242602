from pathlib import Path

from chronotope_gateway.sru.indexes import CATALOG_INDEXES


def test_the_manual_names_every_index_and_alias():
    manual = (Path(__file__).parents[3] / "docs" / "sru.md").read_text()
    assert [name for each in CATALOG_INDEXES.listings() for name in each.names if f"`{name}`" not in manual] == []
