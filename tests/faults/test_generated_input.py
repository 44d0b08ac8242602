"""Seeded input for the parsers whose own tests give them only well-formed text, and for a load as a whole."""

import os
import random
import re
from contextlib import suppress

from hypothesis import given, settings
from hypothesis import strategies as st

from chronotope.collections.context import content_spans, is_possible, read_context, today, write_context
from chronotope.errors import InputError
from chronotope.time.dates import read_bound, read_dates
from chronotope_indexer import load
from tests.support.freezing import FILES

VARIANTS_A_FILE = int(os.environ.get("CHRONOTOPE_TEST_VARIANTS", 40))

VALUES = [
    "1950",
    "-300",
    "now",
    "start",
    "250 BC",
    "1950-02-30",
    "4 Ga",
    "red",
    '"a, b"',
    "",
    "9" * 40,
    "²",
    "1945-",
    "'",
]
_value = st.sampled_from(VALUES) | st.text(max_size=3)
_members = st.lists(_value | st.tuples(_value, _value).map("..".join), max_size=3).map(", ".join)
_condition = _value.map("= {}".format) | _value.map("!= {}".format) | _members.map("in {{{}}}".format)
_constraint = st.tuples(st.sampled_from(["t", "v", "colour", "t not", ""]), _condition).map(" ".join)


@settings(max_examples=300)
@given(st.lists(_constraint, max_size=3).map(", ".join).map("[{}]".format) | st.text("[]{}=!,. tvin1\"'"))
def test_any_specifier_is_refused_or_reads_back_as_itself(text):
    try:
        context = read_context(text, read_dates)
    except InputError:
        return
    is_possible(context, now=today())
    content_spans(context)
    assert read_context(write_context(context), read_dates) == context


@given(
    st.lists(_value | st.sampled_from(["-", "/", " ", "..", "Y", "E9", "X", "?", "T25:00"])).map("".join), st.booleans()
)
def test_any_bound_of_a_filter_is_refused_or_runs_forward(text, end):
    with suppress(ValueError):
        bound = read_bound(text, end=end)
        assert bound is None or bound.earliest <= bound.latest


PIECES = re.compile(rb'"[^"\n]*"|[\w.]+|.', re.DOTALL)
REPLACEMENTS = [
    *(
        b"",
        b'""',
        b"null",
        b"[]",
        b"{}",
        b"0",
        b"-1",
        b"1e999",
        b"9" * 30,
        b"true",
        b"\xff",
        b"\0",
        b",",
        b"\n",
        b"<a/>",
    ),
    *(
        b"Atlantis",
        b"London",
        b"0,0",
        b"POINT(0 0)",
        b"n.d.",
        b"1900-1800",
        b"Hadean",
        b'"9999"',
        b"--",
        b"()",
        b"\xc2\xb2",
    ),
]


def damaged(data, chance):
    pieces = PIECES.findall(data)
    words = [n for n, piece in enumerate(pieces) if len(piece) > 1]
    for _ in range(chance.randint(1, 2)):
        pieces[chance.choice(words)] = chance.choice([*REPLACEMENTS, *chance.sample(pieces, 5)])
    return b"".join(pieces)


def test_a_damaged_file_of_any_format_loads_or_is_refused_in_our_own_words(embedded, tmp_path):
    chance, problems = random.Random(1), []
    (tmp_path / "input").mkdir()
    for name, content in FILES.items():
        for number in range(VARIANTS_A_FILE):
            data = damaged(content if isinstance(content, bytes) else content.encode(), chance)
            (tmp_path / "input" / f"{number}-{name}").write_bytes(data)
    summary = load(embedded, tmp_path / "input", on_problem=problems.append)
    assert summary.loaded
    assert summary.failures
    # A load survives a reader's own fault, and quotes the exception.
    assert [str(each) for each in problems if re.search(r"\(\w+(Error|Exception|Iteration)\(", each.cause)] == []


def test_a_named_place_whose_coordinates_lie_at_sea_keeps_its_record(embedded, tmp_path):
    (tmp_path / "wrecks.csv").write_text('id,title,place,geometry\n1,A wreck,Gull Shoal,"POLYGON((0 0,1 0,0 1,0 0))"\n')
    assert load(embedded, tmp_path / "wrecks.csv").loaded == 1
