"""The indices of a store called NAME.

NAME                  an alias of the current index of entries
NAME-vF-TIME-XXXX     an index of entries in store format F; a rebuild makes another and moves the alias
NAME-control          the control document
"""

import re
import secrets
import time
from contextlib import suppress

from chronotope.engines.elasticsearch.connection import Connection, Json, MissingIndexError, RefusedError
from chronotope.engines.elasticsearch.control import check_format, control_index, format_of
from chronotope.engines.elasticsearch.mapping import WINDOW, control_mapping, entries_mapping
from chronotope.engines.elasticsearch.patience import PATIENCE_SECONDS, patiently
from chronotope.engines.entry import STORE_FORMAT

# Shorter than a lease, so that what a killed writer sent is visible before readers stop waiting for it.
_REFRESH_INTERVAL = "5s"


class Indices:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._settings = connection.cluster.settings
        self.name = connection.cluster.address.name

    def current(self) -> str | None:
        """The index behind the alias. Refuses one that is someone else's or of a later format."""
        return self._checked(self.name)

    def ensure_control(self) -> None:
        if self._checked(control_index(self.name)) is None:
            settings = {"number_of_shards": 1, "auto_expand_replicas": f"0-{max(self._settings.replicas, 1)}"}
            self._create(control_index(self.name), {"settings": settings, "mappings": control_mapping()})

    def create(self, *, draft: bool) -> str:
        """Make an index of entries: the current one, or a draft that is written through `draft_alias`."""
        index = f"{self.name}-v{STORE_FORMAT}-{time.strftime('%Y%m%d%H%M%S', time.gmtime())}-{secrets.token_hex(2)}"
        settings = {
            "number_of_shards": self._settings.shards,
            "number_of_replicas": self._settings.replicas,
            "refresh_interval": _REFRESH_INTERVAL,
            "max_result_window": WINDOW,
        }
        aliases: Json = {draft_alias(index) if draft else self.name: {}}
        self._create(index, {"settings": settings, "mappings": entries_mapping(), "aliases": aliases})
        return index

    def refresh(self, index: str) -> None:
        self._connection.ask("POST", f"/{index}/_refresh", timeout=PATIENCE_SECONDS)

    def promote(self, draft: str, old: str) -> None:
        """Move the alias in one step."""
        actions = [
            {"remove": {"index": old, "alias": self.name, "must_exist": True}},
            {"remove": {"index": draft, "alias": draft_alias(draft)}},
            {"add": {"index": draft, "alias": self.name}},
        ]

        def attempt() -> None:
            if self.current() != draft:
                self._connection.ask("POST", "/_aliases", {"actions": actions}, timeout=PATIENCE_SECONDS)

        patiently(attempt)

    def remove_others(self) -> None:
        """Delete the drafts and old indices of this store. Only the holder of the lease may."""
        ours = re.compile(rf"{re.escape(self.name)}-v\d+-\d{{14}}-[0-9a-f]{{4}}")
        for index, found in self._connection.ask("GET", f"/{self.name}-v*/_alias").items():
            if ours.fullmatch(index) and self.name not in found["aliases"]:
                with suppress(MissingIndexError):
                    self._connection.ask("DELETE", f"/{index}", timeout=PATIENCE_SECONDS)

    def _checked(self, name: str) -> str | None:
        try:
            found = self._connection.ask("GET", f"/{name}/_mapping")
        except MissingIndexError:
            return None
        for index in found.values():
            check_format(format_of(index), self._connection.cluster.location)
        return next(iter(found), None)

    def _create(self, index: str, definition: Json) -> None:
        try:
            self._connection.ask("PUT", f"/{index}", definition, timeout=PATIENCE_SECONDS)
        except RefusedError as error:
            if error.kind != "resource_already_exists_exception":
                raise


def draft_alias(index: str) -> str:
    # A bulk request to a missing index would create it; one that requires an alias fails instead.
    return f"{index}-draft"
