import io

import pytest

from chronotope.formats.decoding import BLOCK_BYTES, text_lines


@pytest.mark.parametrize("end", ["\n", "\r", "\r\n"])
def test_lines_longer_than_a_block_keep_their_ends(end):
    lines = ["a" * (BLOCK_BYTES - 1) + end, "b" * (2 * BLOCK_BYTES - 1) + end, "c" * BLOCK_BYTES]
    assert list(text_lines(io.BytesIO("".join(lines).encode()))) == lines
