from contextlib import ExitStack
from pathlib import Path

import pytest

import chronotope_cli
from chronotope import Store
from chronotope_indexer import load
from tests.support.elasticsearch import new_store
from tests.support.faults import catalog
from tests.support.stores import leave_out_bundle


@pytest.fixture(scope="session")
def stocked(request, tmp_path_factory):
    """The sample catalog and a thousand more records, in a folder or, if the parameter says so, on Elasticsearch."""
    folder = tmp_path_factory.mktemp("stocked")
    with ExitStack() as stack:
        location = folder / "store"
        if getattr(request, "param", "") == "elasticsearch":
            location = stack.enter_context(new_store(request.getfixturevalue("elasticsearch_url")))
        store = stack.enter_context(Store(location))
        if isinstance(location, str):
            leave_out_bundle(store)
        load(store, [Path(chronotope_cli.__file__).with_name("sample"), catalog(folder / "main.mrc", 1000)])
        yield store
