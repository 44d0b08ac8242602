"""docs/limits.md names, in a comment on each row, the constant that the row states."""

import pkgutil
import re
from pathlib import Path

from chronotope.formats import limits

TABLE = (Path(__file__).parents[2] / "docs" / "limits.md").read_text("utf-8")
ROWS = re.findall(r"^\|[^|]+\| ([\d,]+) ?(\w*)[^|]*\|[^|]+<!-- (\S+) --> \|$", TABLE, re.MULTILINE)
UNITS = {"KB": 2**10, "MB": 2**20, "GB": 2**30, "TB": 2**40}


def value_of(name):
    path, is_setting, key = name.partition("().")
    return getattr(pkgutil.resolve_name(path)(), key) if is_setting else pkgutil.resolve_name(name)


def test_the_table_states_the_limits_that_the_code_keeps():
    assert len(ROWS) == TABLE.count("<!--")
    stated = {name: int(figure.replace(",", "")) * UNITS.get(unit, 1) for figure, unit, name in ROWS}
    assert stated == {name: value_of(name) for name in stated}


def test_the_table_has_every_limit_on_what_is_loaded():
    wanted = {f"{limits.__name__}.{name}" for name in vars(limits) if name.startswith("MAX_")}
    assert wanted - {name for _, _, name in ROWS} == set()
