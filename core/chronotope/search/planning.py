"""From a search's parameters to the query tree and an order."""

from msgspec import Struct
from msgspec.structs import replace

from chronotope.collections.tags import as_tag
from chronotope.collections.worlds import read_dimension
from chronotope.engines.entry import STATE
from chronotope.engines.interface import Order
from chronotope.errors import ParameterError
from chronotope.item import ItemKind
from chronotope.periods.directory import Directory
from chronotope.periods.reading import Expansion, Reading, reading_of
from chronotope.places.gazetteer import Gazetteer
from chronotope.search.fields import TEXT_FIELDS
from chronotope.search.filters import boxed, dated, dated_and_placed, find_place, placed
from chronotope.search.keywords import Keyword, keyword_ladder, keyword_query, read_keywords
from chronotope.search.parameters import PARTS, Role, Search, Sort
from chronotope.search.query import EVERYTHING, NOTHING, During, Not, Query, all_of, any_of, term
from chronotope.search.tiers import Match, Matcher
from chronotope.time.days import FIRST_DAY, LAST_DAY

_NAMED_PERIODS = 30


class Plan(Struct, frozen=True):
    """With a `match`, the first ladder of a relevance order is the match's."""

    query: Query
    order: Order
    expansion: Expansion
    match: Match | None = None
    keywords: tuple[Keyword, ...] = ()

    @property
    def reading(self) -> Reading | None:
        return self.expansion.readings[0] if self.expansion.readings else None


class Planner:
    """Plans searches against one state of the directory and the gazetteer."""

    def __init__(self, directory: Directory, gazetteer: Gazetteer) -> None:
        self.directory = directory
        self.gazetteer = gazetteer
        self.matcher = Matcher(directory, gazetteer)

    def warm(self) -> None:
        """Build the indices of names, misspellings, headings and suggestions, which otherwise wait for a first use."""
        for text in ("American Civil War letters", "Elizabethen drama"):
            self.plan(Search(q=text))
        self.directory.suggest("a", 1)
        self.directory.candidates("siege", limit=1)

    def plan(self, search: Search) -> Plan:
        """The whole search: text, kinds and filters."""
        plan = self.plan_text(search)
        query = all_of(plan.query, self._kinds(search), self._filters(search, plan.reading))
        order = plan.order if search.sort == "relevance" else sorted_by(search.sort, search.time)
        return replace(plan, query=query, order=order)

    def plan_text(self, search: Search) -> Plan:
        """Only `q` and `period`, in order of relevance."""
        expansion = self.expand(search)
        fields = [PARTS[part] for part in search.parts] or TEXT_FIELDS
        if not expansion.readings:
            keywords = read_keywords(search.q)
            if not keywords:
                return Plan(EVERYTHING if search.q.strip() in ("", "*") else NOTHING, Order(), expansion)
            query = keyword_query(keywords, fields)
            order = Order(ladders=(keyword_ladder(keywords, search.q),), implied=None if search.parts else query)
            return Plan(query, order, expansion, None, tuple(keywords))
        match = self.matcher.match(expansion.readings[0], search.time)
        keywords = read_keywords(" ".join(expansion.keywords))
        ladders = (match.ladder, keyword_ladder(keywords)) if keywords else (match.ladder,)
        query = all_of(keyword_query(keywords, fields), match.query)
        return Plan(query, Order(ladders=ladders, implied=match.query), expansion, match, tuple(keywords))

    def plan_browse(self, search: Search) -> Plan:
        """Periods by name, time, place and type. With no name they stand in order of time."""
        plain = replace(search, kinds=("period",), expand=False)
        if not search.q:
            return self.plan(replace(plain, sort="date") if search.sort == "relevance" else plain)
        words = self.plan_text(plain)
        named = [term("id", each.period.id) for each in self.directory.candidates(search.q, limit=_NAMED_PERIODS)]
        rest = self.plan(replace(plain, q=""))
        ladder = (*named, *(words.order.ladders[-1] if words.keywords else ()))
        order = Order("about_order", False, (ladder,)) if search.sort == "relevance" else rest.order
        return replace(words, query=all_of(any_of(*named, words.query), rest.query), order=order, match=None)

    def expand(self, search: Search) -> Expansion:
        """The readings of `q`. A period chosen by its id comes first."""
        plain = Expansion(search.q, tuple(search.q.split()))
        expansion = plain
        if search.expand and search.q and not search.parts:
            expansion = self.directory.expand(search.q, authority=search.authority or None)
        if not search.period:
            return expansion
        period = self.directory.get(search.period)
        if period is None:
            raise ParameterError("period", f"no period has the id {search.period!r}")
        chosen = next((each for each in expansion.readings if each.period.id == period.id), None)
        if chosen is None:
            defines = [each for each in expansion.readings if each.agreement and period in each.agreement.periods]
            chosen = replace(reading_of(period), keywords=defines[0].keywords if defines else plain.keywords)
        others = (each for each in expansion.readings if each is not chosen)
        return Expansion(search.q, chosen.keywords, (chosen, *others), clear=True)

    def _kinds(self, search: Search) -> Query:
        """With `t`, a collection whose description changed is matched by its state on that day."""
        live = kind_filter(search.kinds)
        days = read_dimension("t", search.t, self.directory).bounds if search.t else None
        if days is None or "collection" not in search.kinds:
            return live
        state = all_of(term("kind", STATE), During("history", "overlaps", *days))
        return any_of(all_of(live, Not(term("has", "history"))), state)

    def _filters(self, search: Search, reading: Reading | None) -> Query:
        places = [find_place(each, self.gazetteer) for each in search.places]
        filters = [*(term("topic", each) for each in search.subjects), tag_filter(search.tags)]
        if search.start or search.stop:
            first = search.start.earliest if search.start else FIRST_DAY
            last = search.stop.latest if search.stop else LAST_DAY
            filters.append(dated_and_placed(search.time, search.relation, first, last, places, self.gazetteer))
        else:
            filters += [placed([place], search.time, self.gazetteer) for place in places]
            if reading and search.relation != "overlaps":
                filters.append(dated(search.time, search.relation, reading.span.first_day, reading.span.last_day))
        if search.bbox:
            filters.append(boxed(search.bbox, self.gazetteer))
        if search.authority and search.kinds == ("period",) and not reading:
            filters.append(
                any_of(term("identifier", f"authority:{search.authority}"), term("source", search.authority))
            )
        alternatives = {
            "source": search.sources,
            "type": search.types,
            "language": search.languages,
            "repository": search.repositories,
        }
        return all_of(*filters, *(term(field, *values) for field, values in alternatives.items() if values))


def kind_filter(kinds: tuple[ItemKind, ...]) -> Query:
    """The live items of these kinds."""
    return term("group", "catalog") if set(kinds) == {"record", "collection"} else term("kind", *sorted(set(kinds)))


def tag_filter(tags: tuple[str, ...]) -> Query:
    """The collections that have all these tags, in any letter case."""
    return all_of(*(term("tag_key", as_tag(each).casefold()) for each in tags))


def sorted_by(sort: Sort, role: Role = "any") -> Order:
    """An order by date, title or name. Items that lack the date or name come last either way."""
    key, descending = sort.removeprefix("-"), sort.startswith("-")
    field = {"date": "about_order" if role == "about" else "created_order"}.get(key, f"{key}_order")
    return Order(field, descending, () if key == "title" or descending else ((term("has", key),),))
