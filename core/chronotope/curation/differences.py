"""What a patch changes, in terms that a curator can read."""

from collections.abc import Iterator, Sequence
from typing import Any, Literal

import msgspec
from msgspec import Struct

from chronotope.formats.periodo.context import Json
from chronotope.formats.periodo.definition import identifier, listed, table, text
from chronotope.formats.periodo.reading import stated_years

Change = Literal["add", "remove", "change"]

_SIGNS = {"add": "+", "remove": "-", "change": "~"}
_BOOKKEEPING = ("id", "type")
_SHOWN_FIRST = ("label", "start", "stop", "spatialCoverageDescription", "spatialCoverage")


class Difference(Struct, frozen=True):
    """A whole period or authority that is added or removed, or one field that is."""

    change: Change
    about: Literal["period", "authority", "context"]
    authority: str
    period: str
    label: str
    field: str = ""
    before: Any = None
    after: Any = None

    @property
    def substance(self) -> tuple[object, ...]:
        """All but the label, which only helps the reader."""
        return self.change, self.about, self.authority, self.period, self.field, self.before, self.after


def differences(before: Json, after: Json) -> list[Difference]:
    """Between two datasets whose authorities and periods are objects."""
    found = list(_fields(Difference("change", "context", "", "", "@context"), before["@context"], after["@context"]))
    for name in sorted({*before["authorities"], *after["authorities"]}):
        old, new = (each["authorities"].get(name) for each in (before, after))
        title = title_of(new or old) or name
        found += _node(Difference("change", "authority", name, "", title), _head(old), _head(new))
        was, now = (table(table(each).get("periods")) for each in (old, new))
        for key in sorted({*was, *now}):
            label = text((was.get(key) or now.get(key, {})).get("label"))
            found += _node(Difference("change", "period", name, key, label), was.get(key), now.get(key))
    return found


def title_of(authority: object) -> str:
    source = table(table(authority).get("source"))
    return text(source.get("title")) or text(table(source.get("partOf")).get("title")) or text(source.get("citation"))


def _head(authority: Json | None) -> Json | None:
    return None if authority is None else {key: value for key, value in authority.items() if key != "periods"}


def _node(subject: Difference, old: Json | None, new: Json | None) -> Iterator[Difference]:
    if old is None or new is None:
        yield msgspec.structs.replace(subject, change="add" if old is None else "remove", before=old, after=new)
    elif old != new:
        yield from _fields(subject, old, new)


def _fields(subject: Difference, old: Json, new: Json) -> Iterator[Difference]:
    for field in sorted({*old, *new}):
        change: Change = "add" if field not in old else "remove" if field not in new else "change"
        if change != "change" or old[field] != new[field]:
            yield msgspec.structs.replace(
                subject, change=change, field=field, before=old.get(field), after=new.get(field)
            )


def readable(found: Sequence[Difference]) -> list[str]:
    """Lines of text: a heading for each period or authority, and under it what is added (+) and removed (-)."""
    lines, last = [], None
    for each in found:
        subject = (each.about, each.authority, each.period)
        if subject != last or not each.field:
            sign = "~" if each.field else _SIGNS[each.change]
            where = f" ({each.period} in {each.authority})" if each.period else f" ({each.authority})"
            lines.append(
                f"{sign} the context" if each.about == "context" else f"{sign} {each.about} “{each.label}”{where}"
            )
        last = subject
        for sign, value, is_there in (
            ("-", each.before, each.change != "add"),
            ("+", each.after, each.change != "remove"),
        ):
            fields = {each.field: value} if each.field else _without_bookkeeping(table(value))
            lines += [f"    {sign} {field}: {_worded(field, shown)}" for field, shown in fields.items() if is_there]
    # A proposer's line break must not pass for a line of the difference.
    return ["\\n".join(line.splitlines()) for line in lines]


def _without_bookkeeping(node: Json) -> Json:
    first = {field: node[field] for field in _SHOWN_FIRST if field in node}
    return first | {field: value for field, value in node.items() if field not in _BOOKKEEPING}


def _worded(field: str, value: Any) -> str:
    if isinstance(value, str):
        return value
    if field in ("start", "stop") and isinstance(value, dict) and set(value) <= {"label", "in"}:
        return f"{text(value.get('label'))} [{' to '.join(stated_years(value)) or 'no year'}]"
    if field == "spatialCoverage" and all(isinstance(each, dict) for each in listed(value)):
        return "; ".join(
            f"{text(each.get('label'))} <{identifier(each)}>".removesuffix(" <>") for each in listed(value)
        )
    if field == "localizedLabels" and isinstance(value, dict):
        return "; ".join(f"{label} ({tag})" for tag, labels in value.items() for label in listed(labels))
    return msgspec.json.format(msgspec.json.encode(value), indent=0).decode()
