"""Everyday queries against the bundled directory. The expected readings in queries.txt are model-labelled."""

from pathlib import Path

from chronotope.periods.directory import bundled
from chronotope.places import gazetteer

LINES = Path(__file__).with_name("queries.txt").read_text("utf-8").splitlines()
CASES = [line.split("|") for line in LINES if line and line[0] not in "#?"]


def place_names(reading):
    atlas = gazetteer.bundled()
    names = [place.label for place in reading.places]
    names += [
        name for place in reading.places if place.id for name in (atlas.get(place.id).name, *atlas.within(place.id))
    ]
    return " ".join(names).lower()


def is_read_rightly(query, start, end, slack, places, keywords):
    expansion = bundled().expand(query)
    if not expansion.readings:
        return False
    reading = expansion.readings[0]
    ends = ((reading.span.start_year, start), (reading.span.end_year, end))
    return (
        all(year is not None and abs(year - int(wanted)) <= int(slack) for year, wanted in ends)
        and any(place in place_names(reading) for place in places.split(","))
        and " ".join(expansion.keywords).lower() == keywords
    )


def test_everyday_names_are_read_with_their_years_place_and_keywords():
    named = [case for case in CASES if len(case) > 1]
    assert len(named) > 500
    assert [case[0] for case in named if not is_read_rightly(*case)] == []


def test_people_places_and_topics_are_not_expanded():
    ordinary = [case[0] for case in CASES if len(case) == 1]
    assert len(ordinary) > 300
    assert [query for query in ordinary if bundled().expand(query).readings] == []
