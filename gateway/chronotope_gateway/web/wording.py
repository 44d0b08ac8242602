"""Numbers, names and codes in the words that the pages use."""

import unicodedata
from collections.abc import Sequence

from chronotope.periods.period import Period
from chronotope.periods.reading import display_name
from chronotope.places import gazetteer
from chronotope.places.place import PlaceRef
from chronotope.record import Description
from chronotope.time.span import Span
from chronotope.time.wording import span_text

UNTYPED = "untyped"

_TYPE_NAMES = {
    "conflict": "Wars and conflicts",
    "control": "Reigns and regimes",
    "age": "Ages and eras",
    "geologic": "Geologic time",
    "disaster": "Disasters",
    "other": "Other events",
    UNTYPED: "With no type",
}

_LANGUAGES = {
    "Arabic": "ara ar", "Chinese": "chi zho zh", "Czech": "cze ces cs", "Danish": "dan da", "Dutch": "dut nld nl",
    "English": "eng en", "Finnish": "fin fi", "French": "fre fra fr", "German": "ger deu de",
    "Greek": "gre ell el", "Ancient Greek": "grc", "Hebrew": "heb he", "Hindi": "hin hi", "Hungarian": "hun hu",
    "Italian": "ita it", "Japanese": "jpn ja", "Korean": "kor ko", "Latin": "lat la", "Norwegian": "nor no",
    "Ottoman Turkish": "ota", "Persian": "per fas fa", "Polish": "pol pl", "Portuguese": "por pt",
    "Russian": "rus ru", "Spanish": "spa es", "Swedish": "swe sv", "Turkish": "tur tr", "Ukrainian": "ukr uk",
    "Urdu": "urd ur", "Yiddish": "yid yi", "Several languages": "mul", "Undetermined": "und", "No language": "zxx",
}  # fmt: skip
_LANGUAGE_OF = {code: name for name, codes in _LANGUAGES.items() for code in codes.split()}


def number(value: float) -> str:
    """Small amounts keep their fraction: 0.25, 12.5, 1,204."""
    places = 0 if value >= 100 else 1 if value >= 1 else 2
    return f"{value:,.{places}f}".rstrip("0").rstrip(".") if places else f"{value:,.0f}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def feet(value: float | None) -> str:
    return "size unknown" if value is None else f"{number(value)} linear {'foot' if value == 1 else 'feet'}"


def words(code: str) -> str:
    """`civil-war` as "Civil war"."""
    text = code.replace("-", " ").replace("_", " ")
    return text[:1].upper() + text[1:]


def type_name(term: str) -> str:
    return _TYPE_NAMES.get(term) or words(term)


def language(code: str) -> str:
    """A common language's name; any other's code."""
    return _LANGUAGE_OF.get(code.lower(), code)


def heading(text: str) -> str:
    return text.replace("--", " — ")


def years(first: int | None, last: int | None) -> str:
    return span_text(Span.of_years(first, last))


def widest(places: Sequence[PlaceRef]) -> Sequence[PlaceRef]:
    """The first place alone when it holds most of the others, as the United States does for the Civil War's ninety."""
    if len(places) < 3:
        return places
    broader = gazetteer.bundled().broader
    inside = sum(1 for each in places[1:] if each.id and places[0].id in broader(each.id))
    return places[:1] if inside >= 0.8 * (len(places) - 1) else places


def place_names(places: Sequence[PlaceRef], most: int = 3) -> str:
    labels = list(dict.fromkeys(place.label for place in widest(places)))
    more = len(labels) - most
    return f"{'; '.join(labels[:most])} and {more} more" if more > 1 else "; ".join(labels)


def model_facts(period: Period) -> str:
    """Which of a listed period's name, dates and places a model supplied. Empty when none."""
    if period.model_labelled:
        return "period"
    return " and ".join([*(["name"] if display_name(period) != period.label else []), *period.model_labelled_facts])


def original_title(item: Description) -> str:
    """The title in its own script, where the main one is romanised."""
    return "" if _has_other_script(item.title) else next(filter(_has_other_script, item.other_titles), "")


def _has_other_script(text: str) -> bool:
    letters = [unicodedata.name(char, "") for char in text[:40] if char.isalpha()]
    return 2 * sum(name.startswith(("LATIN", "MODIFIER")) for name in letters) < len(letters)
