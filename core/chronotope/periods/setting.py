"""What stands around a period's name in a query."""

from collections.abc import Sequence
from typing import NamedTuple

from chronotope.periods.whereabouts import Bearing
from chronotope.periods.wording import Term


class Setting(NamedTuple):
    terms: Sequence[Term]
    """Those that match the name's key."""
    before: Sequence[Term]
    after: Sequence[Term]
    """The terms on either side of the name and its cues, nearest first."""
    cues: frozenset[str]
    bearing: Bearing | None
    """That of the place beside it, if there is one."""
    dated: bool
    qualified: bool
    """Whether a proper name that is not the period's place stands just before it."""
    completed: bool
    """Whether the next word after it, joining words aside, is its place or year."""
    whole: bool
    """Whether the name, with its place and year, leaves no keywords."""
    literal: bool
    namesakes: int
    """How many periods have a name with this key."""
    known_alone: bool
    """Whether the everyday table has these words as a name with no cue."""

    @property
    def capitals(self) -> bool:
        return all(term.capital or term.word.isdecimal() for term in self.terms)

    @property
    def placed(self) -> bool:
        return self.bearing is Bearing.SAME

    @property
    def following(self) -> str:
        return self.after[0].word if self.after else ""

    @property
    def preceding(self) -> str:
        return self.before[0].word if self.before else ""
