import pytest

from chronotope.time.dates import read_dates
from chronotope.time.ranges import read_text


@pytest.mark.parametrize("form", ["[{}]", "[{}?]", "©{}", "℗{}"])
def test_an_imprints_year_is_read_as_the_general_reader_reads_it(form):
    for text in map(form.format, range(1500, 2100, 7)):
        assert read_dates(text) == tuple(passage.span for passage in read_text(text).passages)
