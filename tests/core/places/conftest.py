from collections.abc import Callable

import pytest

from chronotope.places.gazetteer import Gazetteer, bundled
from chronotope.places.place import PlaceRef


@pytest.fixture(scope="session")
def gazetteer() -> Gazetteer:
    return bundled()


@pytest.fixture(scope="session")
def describe(gazetteer: Gazetteer) -> Callable[[PlaceRef], str]:
    """A reference as "Erie city in Illinois", or "somewhere in Illinois division" when it is not exact."""

    def describe(ref: PlaceRef) -> str:
        place = gazetteer.get(ref.id or "")
        if place is None:
            return "unknown"
        text = f"{place.name} {place.kind}"
        if place.kind == "city":
            holders = [gazetteer.get(each) for each in gazetteer.lineage(place.id)]
            country = next(each for each in holders if each.kind == "country")
            state = next((each for each in holders if each.parents[:1] == (country.id,)), country)
            text += f" in {state.name if country.name in ('United States', 'United Kingdom') else country.name}"
        return text if ref.exact else f"somewhere in {text}"

    return describe
