"""The query alone, for a site to run on a catalog of its own: `expand --as` and `/api/expand?as=`."""

from collections.abc import Mapping
from typing import Any

import msgspec
from msgspec import Struct

from chronotope.errors import ParameterError
from chronotope.search.parameters import PARAMETERS, Parameter, Search, choice
from chronotope.search.planning import Planner
from chronotope.translating.composing import translate
from chronotope.translating.indexes import LANGUAGES, PURPOSES, Indexes, Language, preset_indexes, with_names
from chronotope.translating.languages import write

DIALECT_PARAMETERS = {
    "as": choice("language", "Give only the query, in this language.", LANGUAGES),
    "preset": Parameter("preset", "The system whose index names the query is to use."),
    "field": Parameter(
        "fields", f"PURPOSE=NAME puts an index of your own in the query, for {', '.join(PURPOSES)}.", repeats=True
    ),
    "time": PARAMETERS["time"],
}


class Dialect(Struct, frozen=True):
    """With no `indexes`, it is that of a Chronotope store's own Elasticsearch index."""

    language: Language
    indexes: Indexes | None


def read_dialect(asked: Mapping[str, Any]) -> Dialect | None:
    """From the values of `DIALECT_PARAMETERS`; None when no language is asked for. Raises `ParameterError`."""
    language, preset, fields = asked.get("language"), asked.get("preset", ""), asked.get("fields", ())
    if language is None:
        if preset or fields:
            raise ParameterError("preset" if preset else "field", "it needs `as`, to say which language is meant")
        return None
    try:
        indexes = preset_indexes(language, preset)
    except ValueError as error:
        raise ParameterError("preset", str(error)) from None
    if language == "elasticsearch" and not fields and preset != "none":
        return Dialect(language, None)
    named: dict[str, list[str]] = {}
    for field in fields:
        purpose, equals, names = field.partition("=")
        if not equals:
            raise ParameterError("field", f"{field[:40]!r} is not PURPOSE=NAME")
        named.setdefault(purpose.strip(), []).extend(names.split(","))
    try:
        return Dialect(language, with_names(indexes, language, named))
    except ValueError as error:
        raise ParameterError("field", str(error)) from None


def query_text(search: Search, dialect: Dialect, planner: Planner) -> str:
    """The query on one line. For Elasticsearch it is the JSON body of a search."""
    plan = planner.plan(search)
    if dialect.indexes is not None:
        return write(translate(plan, search.time, dialect.indexes, planner).whole, dialect.language)
    if plan.reading is None and not plan.keywords:
        raise ParameterError("q", "give words or a period to search for")
    from chronotope.engines.elasticsearch.compiler import compile_query
    from chronotope.engines.elasticsearch.ranking import Ranking

    return msgspec.json.encode({"query": Ranking(plan.order).clauses(compile_query(plan.query))["query"]}).decode()
