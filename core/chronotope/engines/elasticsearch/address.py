"""Where a store on a cluster is, and how to sign in. No message here quotes the URL, which may hold a password."""

import base64
import re
from urllib.parse import unquote, urlsplit

from chronotope.errors import SettingsError
from chronotope.settings import Elasticsearch

_FORM = "an Elasticsearch store is written https://host:9200/name"
_NAME = re.compile(r"[a-z0-9][a-z0-9._-]{0,99}")
_HOST = re.compile(r"([\w.-]+|\[[0-9a-fA-F:.]+\])(:\d{1,5})?")
_PREFIX = re.compile(r"[\w./~%-]*", re.ASCII)
_TOKEN = re.compile(r"[!-~]+")


class Address:
    """`scheme://[user:password@]host[:port][,host[:port]...][/prefix]/name`, with the settings' credentials."""

    def __init__(self, url: str, settings: Elasticsearch) -> None:
        scheme, _, rest = url.strip().partition("://")
        # The last @ ends the credentials, so that a password works whether or not it was percent-encoded.
        credentials, _, rest = rest.rpartition("@")
        hosts, slash, path = rest.rstrip("/").partition("/")
        self.scheme = scheme.lower()
        self.prefix, _, self.name = (slash + path).rpartition("/")
        self.nodes = [self._node(host) for host in hosts.split(",")]
        if not _NAME.fullmatch(self.name) or not _PREFIX.fullmatch(self.prefix):
            raise SettingsError(f"{_FORM}, where the name is up to 100 lower-case letters, digits, '.', '_' and '-'")
        self.location = f"{self.scheme}://{hosts}{self.prefix}/{self.name}"
        self.authorization = _authorization(credentials, settings)
        """The value of that header, or nothing."""

    def _node(self, host: str) -> tuple[str, int]:
        try:
            parts = urlsplit(f"//{host}")
            if parts.hostname and _HOST.fullmatch(host):
                return parts.hostname, parts.port or (443 if self.scheme == "https" else 80)
        except ValueError:
            pass
        raise SettingsError(f"{_FORM}, and this one's host or port cannot be read")


def _authorization(credentials: str, settings: Elasticsearch) -> str:
    username, _, password = map(unquote, credentials.partition(":"))
    if (key := settings.api_key.strip()) and not credentials:
        if not _TOKEN.fullmatch(key):
            raise SettingsError("elasticsearch.api_key has characters that no key has")
        return f"ApiKey {_base64(key) if ':' in key else key}"
    if username := username or settings.username:
        return f"Basic {_base64(f'{username}:{password or settings.password}')}"
    if password or settings.password:
        raise SettingsError("there is a password for Elasticsearch but no elasticsearch.username")
    return ""


def _base64(text: str) -> str:
    return base64.b64encode(text.encode(errors="surrogateescape")).decode()
