"""The kinds of index, and how each turns a relation and a term into the query tree."""

from collections.abc import Iterator
from typing import ClassVar

from msgspec import Struct
from msgspec.structs import replace

from chronotope.engines.interface import Order
from chronotope.errors import ParameterError
from chronotope.formats.dc_writing import DCMI_TYPES
from chronotope.formats.standard_numbers import standard_number
from chronotope.formats.terms import language_code, resource_type
from chronotope.periods.reading import Expansion
from chronotope.search.fields import TEXT_FIELDS
from chronotope.search.filters import boxed, find_place, placed
from chronotope.search.indexing import MAX_KEYWORD
from chronotope.search.keywords import MAX_WORDS, keyword_ladder
from chronotope.search.parameters import MAX_TEXT, Role, Search, read_box
from chronotope.search.planning import Plan, Planner, tag_filter
from chronotope.search.query import EVERYTHING, NOTHING, Not, Pattern, Phrase, Query, all_of, any_of, term
from chronotope.text import BOUNDARY
from chronotope_gateway.sru.diagnostics import Code, Diagnostic
from chronotope_gateway.sru.terms import Term, is_masked


class Condition(Struct, frozen=True):
    """A clause less its index. Its relation and modifiers are in lower case, with no prefixes."""

    relation: str
    term: Term
    modifiers: dict[str, str]
    planner: Planner

    @property
    def role(self) -> Role:
        about, created = "about" in self.modifiers, "created" in self.modifiers
        return "any" if about == created else "about" if about else "created"

    def text(self) -> str:
        text = self.term.text()
        if len(text) > MAX_TEXT:
            raise Diagnostic(Code.TERM_LENGTH, MAX_TEXT, f"the limit is {MAX_TEXT}")
        return text

    def each_value(self) -> Iterator["Condition"]:
        """A condition for each value in a term of `all` or `any`."""
        return (replace(self, relation="=", term=replace(self.term, raw=raw)) for raw in self.term.raw.split())


class Matching(Struct, frozen=True):
    relations: ClassVar[tuple[str, ...]] = ("=",)
    modifiers: ClassVar[tuple[str, ...]] = ()
    """Those that it takes besides the ones that every index does."""

    def match(self, condition: Condition) -> Query | Plan:
        """A plan where the clause has a reading or an order of its own."""
        raise NotImplementedError


class Words(Matching, frozen=True):
    fields: tuple[str, ...] = TEXT_FIELDS
    equals: str = "adj"
    """The relation that `=` stands for."""

    relations = ("=", "==", "<>", "adj", "all", "any")
    modifiers: ClassVar[tuple[str, ...]] = ("word", "string")

    def match(self, condition: Condition) -> Query | Plan:
        relation = condition.relation
        if "string" in condition.modifiers:
            if relation not in ("=", "==", "<>"):
                raise Diagnostic(Code.RELATION_MODIFIER, "string")
            relation = "==" if relation == "=" else relation
        query = self._query(self.equals if relation == "=" else relation, condition.term)
        if "relevant" not in condition.modifiers or not condition.term.is_plain:
            return query
        ladder = keyword_ladder([word.parts for word in condition.term.words()], condition.term.text())
        return Plan(query, Order(ladders=(ladder,)), Expansion(condition.term.raw, ()))

    def _query(self, relation: str, asked: Term) -> Query:
        if asked.masked and asked.raw.strip() == "*" and relation != "<>":
            return EVERYTHING if self.fields == TEXT_FIELDS else self._phrase((BOUNDARY,))
        if relation in ("all", "any"):
            found = [self._phrase(word.phrase) for word in asked.words()]
            return all_of(*found) if found and relation == "all" else any_of(*found)
        phrase = asked.phrase()
        if phrase and relation != "adj":
            phrase = (BOUNDARY, *(word for word in phrase if word != BOUNDARY), BOUNDARY)
        return Not(self._phrase(phrase)) if relation == "<>" else self._phrase(phrase)

    def _phrase(self, words: tuple[str, ...]) -> Query:
        if any(map(is_masked, words)):
            return any_of(*(Pattern(field, words) for field in self.fields))
        return any_of(*(Phrase(field, words) if len(words) > 1 else term(field, *words) for field in self.fields))


class Expanded(Words, frozen=True):
    """With `=`, a term is read as /api/search reads it. With another relation, a mask or an anchor, it is words."""

    equals: str = "all"
    or_words: bool = False
    """Whether items that merely hold the words match too."""

    modifiers: ClassVar[tuple[str, ...]] = (*Words.modifiers, "about", "created", "authority")

    def match(self, condition: Condition) -> Query | Plan:
        if condition.relation != "=" or not condition.term.is_plain or condition.modifiers.keys() & Words.modifiers:
            if periodic := condition.modifiers.keys() & PeriodName.modifiers:
                raise Diagnostic(Code.MODIFIER_COMBINATION, min(periodic), "this term is not read as a period")
            return Words.match(self, condition)
        if not condition.term.words():
            return NOTHING
        plan = self._plan(condition)
        if self.or_words and plan.match:
            return replace(plan, query=any_of(plan.query, self._query("all", condition.term)), match=None)
        return plan

    def _plan(self, condition: Condition) -> Plan:
        return _planned(condition, condition.text())


class PeriodLookup(Expanded, frozen=True):
    """A term as /api/periods reads it: as the name of the period that is wanted."""

    modifiers = Words.modifiers

    def _plan(self, condition: Condition) -> Plan:
        try:
            return condition.planner.plan_browse(Search(condition.text()))
        except ParameterError as error:
            raise Diagnostic(Code.TERM_LENGTH, MAX_WORDS, error.cause) from None


class PeriodName(Matching, frozen=True):
    """A period's name or id. A term that names no period finds nothing."""

    relations = ("=", "==", "adj", "all")
    modifiers = ("about", "created", "authority")

    def match(self, condition: Condition) -> Query | Plan:
        text = condition.text()
        plan = _planned(condition, "", text) if condition.planner.directory.get(text) else _planned(condition, text)
        return plan if plan.match else NOTHING


def _planned(condition: Condition, text: str, period_id: str = "") -> Plan:
    search = Search(text, period=period_id, time=condition.role, authority=condition.modifiers.get("authority", ""))
    try:
        return condition.planner.plan_text(search)
    except ParameterError as error:
        if error.parameter == "authority":
            raise Diagnostic(Code.RELATION_MODIFIER, "authority", error.cause) from None
        raise Diagnostic(Code.TERM_LENGTH, MAX_WORDS, error.cause) from None


class Whole(Matching, frozen=True):
    """An index of whole values. With `all` or `any`, a term lists several, parted by spaces."""

    relations: ClassVar[tuple[str, ...]] = ("=", "==", "<>", "adj", "all", "any")
    modifiers: ClassVar[tuple[str, ...]] = ("string", "word", "uri", "number")

    def match(self, condition: Condition) -> Query:
        if condition.relation in ("all", "any"):
            each = map(self._value, condition.each_value())
            return (all_of if condition.relation == "all" else any_of)(*each)
        return Not(self._value(condition)) if condition.relation == "<>" else self._value(condition)

    def _value(self, condition: Condition) -> Query:
        raise NotImplementedError


class Codes(Whole, frozen=True):
    field: str

    def _value(self, condition: Condition) -> Query:
        text = condition.text()[:MAX_KEYWORD]
        return term(self.field, *dict.fromkeys((text, text.lower())))


class Types(Codes, frozen=True):
    """Our own words, and those that the records are served with: `Text`, `StillImage`, `cartographic`."""

    def _value(self, condition: Condition) -> Query:
        text = condition.text()
        kinds = [kind for kind, name in DCMI_TYPES.items() if name.lower() == text.lower()]
        whole_kind = term("kind", text.lower()) if text.lower() in ("collection", "period") else NOTHING
        return any_of(
            Codes._value(self, condition), term(self.field, *kinds, *filter(None, [resource_type(text)])), whole_kind
        )


class Languages(Codes, frozen=True):
    """MARC's codes, ISO 639-1 and the names of common languages."""

    def _value(self, condition: Condition) -> Query:
        return any_of(Codes._value(self, condition), term(self.field, language_code(condition.text())[:MAX_KEYWORD]))


class Tags(Whole, frozen=True):
    def _value(self, condition: Condition) -> Query:
        return tag_filter((condition.text(),))


class Identifiers(Whole, frozen=True):
    """Standard numbers in any spelling. The scheme `local` is an item's id, or the one that its source gave it."""

    schemes: tuple[str, ...]

    def _value(self, condition: Condition) -> Query:
        stem = condition.term.stem()
        text = stem or condition.text()
        values = [f"{scheme}:{value}"[:MAX_KEYWORD] for scheme in self.schemes for value in _spellings(scheme, text)]
        found = [term("identifier", *values), term("id", text) if "local" in self.schemes else NOTHING]
        if stem:
            found += [Pattern("identifier", (f"{value}*",)) for value in values if not is_masked(value)]
        return any_of(*found)


def _spellings(scheme: str, text: str) -> list[str]:
    """The normal form of a number; or, where it is not a whole one, the text itself."""
    # A cataloger's OCLC number may have a remark after it, but the start of an ISSN must not pass for one.
    whole = scheme != "oclc" or text.lstrip("()OCoLcmn ").isdigit()
    if whole and (number := standard_number(scheme, text)):
        return [number.value]
    return list(dict.fromkeys((text, text.replace("-", "").replace(" ", "") or text)))


class Places(Whole, frozen=True):
    """A place's name or id. Places inside it count."""

    relations = ("=", "==", "<>", "adj", "within")
    modifiers = ("about", "created")

    def _value(self, condition: Condition) -> Query:
        gazetteer = condition.planner.gazetteer
        return placed([find_place(condition.text(), gazetteer)], condition.role, gazetteer)


class Boxes(Matching, frozen=True):
    relations = ("=", "overlaps")

    def match(self, condition: Condition) -> Query:
        try:
            box = read_box(condition.text())
        except ValueError as error:
            raise Diagnostic(Code.TERM_FORMAT, condition.term.raw, str(error)) from None
        return boxed(box, condition.planner.gazetteer)
