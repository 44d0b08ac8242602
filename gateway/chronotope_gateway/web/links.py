"""The addresses that a page links to. All begin with the path of `repository.public_url`."""

import re
from collections.abc import Iterable
from urllib.parse import quote, urlencode, urlsplit

from aiohttp import web

from chronotope_gateway.context import SETTINGS
from chronotope_gateway.web.assets import assets_version

Pairs = list[tuple[str, str]]

_POSITIONS = ("offset", "cursor", "tag_offset")
"""A place in one list means nothing in another, so these go whenever something else changes."""

_WEB_ADDRESS = re.compile(r"https?://[^\s/\\]\S*", re.IGNORECASE)
_LIFE_DATES = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|(?<![^\s,])(?:(?:b|d|ca|fl)\.|active|approximately|-?\d).*")
_TITLES = re.compile(r"(?:sir|dame|lord|lady|mrs?|dr|jr|sr|saint)\.?|.* of .*", re.IGNORECASE)


class Links:
    """Links from one page. A keyword sets a parameter, or removes it when None; `from_` stands for `from`."""

    def __init__(self, request: web.Request) -> None:
        self.root = urlsplit(request.app[SETTINGS].repository.public_url).path.rstrip("/")
        self.path = request.rel_url.raw_path
        self.pairs: Pairs = [(name, value) for name, value in request.query.items() if value.strip()]

    def value(self, name: str) -> str:
        return next(reversed(self.values(name)), "")

    def values(self, name: str) -> list[str]:
        return [value for each, value in self.pairs if each == name]

    def others(self, *names: str) -> Pairs:
        """The parameters that a form must carry when it has fields of these names."""
        return [pair for pair in self.pairs if pair[0] not in (*names, *_POSITIONS)]

    def to(self, path: str, **changes: object) -> str:
        return self._address(path, [], changes)

    def here(self, **changes: object) -> str:
        return self._staying(self.others(), changes)

    def across(self, path: str, names: Iterable[str], **changes: object) -> str:
        """Another view, with those of this page's parameters that it shares."""
        shared = set(names)
        return self._address(path, [pair for pair in self.pairs if pair[0] in shared], changes)

    def toggling(self, name: str, value: str) -> str:
        """This page with one value of a repeatable parameter added, or taken away if it is there."""
        pairs = [pair for pair in self.others("tag_q") if pair != (name, value)]
        return self._staying(pairs if value in self.values(name) else [*pairs, (name, value)], {})

    def period(self, period_id: str) -> str:
        return self.to(f"/periods/{_in_path(period_id)}")

    def item(self, item_id: str) -> str:
        """A collection that was found as it was at some date opens as it was then."""
        return self.across(f"/items/{_in_path(item_id)}", ["t"])

    def data(self, kind: str, item_id: str, names: Iterable[str] = (), **changes: object) -> str:
        return self.across(f"/api/{kind}/{_in_path(item_id)}", names, **changes)

    def static(self, name: str) -> str:
        return self.to(f"/static/{assets_version()}/{name}")

    def _staying(self, pairs: Pairs, changes: dict[str, object]) -> str:
        address = self._address(self.path, pairs, changes)
        # A search that loses its last filter is a search for everything, and not the front page.
        return f"{address}?q=" if address == f"{self.root}/" else address

    def _address(self, path: str, pairs: Pairs, changes: dict[str, object]) -> str:
        changed = {name.removesuffix("_"): value for name, value in changes.items()}
        kept = [pair for pair in pairs if pair[0] not in changed]
        given = [(name, str(value)) for name, value in changed.items() if value not in (None, "")]
        query = urlencode(kept + given, safe=":,", errors="replace")
        return f"{self.root}{path}?{query}" if query else f"{self.root}{path}"


def _in_path(item_id: str) -> str:
    # Some proxies refuse an encoded slash, but browsers and proxies rewrite `/../` and `//`.
    plain = all(part.strip(".") for part in item_id.split("/"))
    return quote(item_id, safe=":/" if plain else ":", errors="replace")


def is_web_address(text: object) -> bool:
    """Only these become links: a record's `javascript:` or `file:` address stays text."""
    return isinstance(text, str) and _WEB_ADDRESS.fullmatch(text) is not None


def wikipedia(name: str) -> str:
    """Wikipedia's article on a person, or its search for one, from a name as catalogs give it."""
    first, *rest = [part.strip() for part in _LIFE_DATES.sub("", name[:300]).split(",")]
    forename = next((part for part in rest if part and not _TITLES.fullmatch(part)), "")
    spoken = " ".join(f"{forename} {first}".split()) or name
    return f"https://en.wikipedia.org/w/index.php?{urlencode({'search': spoken}, errors='replace')}"
