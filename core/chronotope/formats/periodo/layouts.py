"""PeriodO's two layouts. Until 2019 authorities were `periodCollections` and periods `definitions`.

Data is held in the current layout, and turned back for whoever wants the old one.
"""

from typing import Any

from chronotope.formats.periodo.context import Json

CURRENT_NAMES = {
    "periodCollections": "authorities",
    "definitions": "periods",
    "collection": "authority",
    "PeriodCollection": "Authority",
    "PeriodDefinition": "Period",
}
OLD_NAMES = {current: old for old, current in CURRENT_NAMES.items()}


def renamed(node: Any, names: dict[str, str]) -> Any:
    """A dataset, authority or period in the other layout. Only the names that differ between the two are touched."""
    if not isinstance(node, dict):
        return node
    result: Json = {}
    for key, value in node.items():
        name = names[key] if key in names and names[key] not in node else key
        if key in ("type", "@type") and isinstance(value, str):
            value = names.get(value, value)
        elif key == "@context":
            value = renamed_context(value, names)
        elif CURRENT_NAMES.get(key, key) in ("authorities", "periods"):
            value = renamed_members(value, names)
        result[name] = value
    return result


def renamed_members(members: Any, names: dict[str, str]) -> Any:
    if isinstance(members, list):
        return [renamed(each, names) for each in members]
    return {key: renamed(each, names) for key, each in members.items()} if isinstance(members, dict) else members


def renamed_context(context: Any, names: dict[str, str]) -> Any:
    if isinstance(context, list):
        return [renamed_context(part, names) for part in context]
    if not isinstance(context, dict):
        return context
    return {term if names.get(term) in context else names.get(term, term): each for term, each in context.items()}
