"""The address of a server, with its credentials kept apart from what may be shown or stored."""

import re
from pathlib import PurePath
from typing import Self
from urllib.parse import parse_qsl, quote, quote_plus, unquote, urlsplit

from msgspec import Struct

from chronotope.errors import ParameterError
from chronotope.naming import default_source

_PORTS = {"http": 80, "https": 443}
_SAYS_NOTHING = frozenset(("", "oai", "oai2", "oai2d", "oai-pmh", "oai.php", "request", "solr", "select"))
_SECRET_NAME = re.compile(r"key|token|secret|pass|auth|sig", re.IGNORECASE)


class Address(Struct, frozen=True):
    url: str
    """With no user, password or query, and so safe to show."""
    parameters: dict[str, str] = {}
    login: tuple[str, str] | None = None

    @classmethod
    def parse(cls, text: str) -> Self:
        try:
            parts = urlsplit(text.strip())
            usable = parts.scheme in _PORTS and parts.hostname and parts.port != 0
        except ValueError:
            usable = False
        # An @ in the path is a password with a slash in it.
        if not usable or "@" in parts.path + parts.fragment:
            raise ParameterError("url", "give an http or https address, with any / ? # in a password percent-encoded")
        login = (unquote(parts.username), unquote(parts.password or "")) if parts.username is not None else None
        url = f"{parts.scheme}://{parts.netloc.rpartition('@')[2].lower()}{parts.path}"
        return cls(url, dict(parse_qsl(parts.query)), login)

    @property
    def source(self) -> str:
        """`archive.example.org-maps` for https://archive.example.org/maps/oai."""
        parts = urlsplit(self.url)
        steps = [step for step in parts.path.split("/") if step.lower() not in _SAYS_NOTHING]
        return default_source(PurePath("-".join([parts.netloc, *steps])), is_folder=True)

    @property
    def public_parameters(self) -> dict[str, str]:
        return {name: value for name, value in self.parameters.items() if not _SECRET_NAME.search(name)}

    def holds(self, url: str) -> bool:
        """Whether a URL is on this server. A move from http to https stays on it."""
        own = urlsplit(self.url)
        try:
            other = urlsplit(url)
            doors = [(each.scheme, each.port or _PORTS.get(each.scheme)) for each in (own, other)]
        except ValueError:
            return False
        # Libraries disagree about where the host begins in an address with a user or a backslash.
        plain = "@" not in other.netloc and "\\" not in other.netloc
        return plain and other.hostname == own.hostname and (doors[0] == doors[1] or doors == list(_PORTS.items()))

    def without_secrets(self, message: str) -> str:
        """A server's words may quote the request."""
        secrets = [value for name, value in self.parameters.items() if _SECRET_NAME.search(name)]
        for secret in filter(None, (*secrets, *(self.login or ())[1:])):
            for spelling in (secret, quote(secret, safe=""), quote_plus(secret)):
                message = message.replace(spelling, "***")
        return message

    def __repr__(self) -> str:
        return f"Address({self.url!r})"
