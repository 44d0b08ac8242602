"""Settings, from one TOML file and the environment. The environment wins."""

import os
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

import msgspec
from msgspec import Meta, Struct

from chronotope.errors import SettingsError

Positive = Annotated[int, Meta(gt=0)]
Seconds = Annotated[float, Meta(gt=0)]


class Section(Struct, frozen=True, forbid_unknown_fields=True):
    def __repr__(self) -> str:
        # Sections hold passwords and tokens, which must not reach a log or a traceback.
        return f"{type(self).__name__}(...)"


class Repository(Section, frozen=True):
    name: str = "Chronotope"
    admin_email: Annotated[str, Meta(pattern=r"^\S+@(\S+\.)+\S+$")] = "admin@example.org"
    namespace: Annotated[str, Meta(pattern=r"^[a-zA-Z][a-zA-Z0-9-]*(\.[a-zA-Z][a-zA-Z0-9-]*)+$")] = "chronotope.local"
    public_url: Annotated[str, Meta(pattern=r"^(https?://[^\s?#]+)?$")] = ""


class Elasticsearch(Section, frozen=True):
    api_key: str = ""
    username: str = ""
    password: str = ""
    ca_file: str = ""
    shards: Positive = 1
    replicas: Annotated[int, Meta(ge=0)] = 1
    timeout: Seconds = 10.0


class Curation(Section, frozen=True):
    proposer_tokens: tuple[str, ...] = ()
    curator_tokens: tuple[str, ...] = ()
    naan: Annotated[str, Meta(pattern=r"^[0-9]{5,9}$")] = "99999"
    """The number of the naming authority under which ARKs are minted. This one is set aside for local use."""


class Collections(Section, frozen=True):
    stop_tags: tuple[str, ...] = ("Archives", "Correspondence", "History", "Sources")


class Oai(Section, frozen=True):
    page_size: Annotated[int, Meta(gt=0, le=1000)] = 200


class Gateway(Section, frozen=True):
    max_requests: Positive = 256


class Settings(Section, frozen=True):
    store: str = ""
    repository: Repository = Repository()
    elasticsearch: Elasticsearch = Elasticsearch()
    curation: Curation = Curation()
    collections: Collections = Collections()
    oai: Oai = Oai()
    gateway: Gateway = Gateway()
    targets: tuple[dict[str, Any], ...] = ()
    """Outside catalogs. The gateway's federation package checks these tables."""


def read_settings(path: str | os.PathLike[str] | None = None, environ: Mapping[str, str] = os.environ) -> Settings:
    """Read the file at `path`, or the one that CHRONOTOPE_SETTINGS names, then CHRONOTOPE_<SECTION>_<KEY>."""
    path = path or environ.get("CHRONOTOPE_SETTINGS")
    tables = _read_file(Path(path)) if path else {}
    _convert(tables, str(path))
    if store := environ.get("CHRONOTOPE_STORE"):
        tables["store"] = store
    for section in msgspec.structs.fields(Settings):
        if not isinstance(section.default, Section):
            continue
        for key in msgspec.structs.fields(section.default):
            variable = f"CHRONOTOPE_{section.name}_{key.name}".upper()
            if value := environ.get(variable):
                listed = [each.strip() for each in value.split(",") if each.strip()]
                tables.setdefault(section.name, {})[key.name] = listed if isinstance(key.default, tuple) else value
                _convert(tables, variable)
    return _convert(tables, "settings")


def _read_file(path: Path) -> dict[str, Any]:
    try:
        data = path.read_bytes()
        return tomllib.loads(data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"))
    except OSError as error:
        raise SettingsError(f"{path}: {error.strerror}") from error
    except UnicodeDecodeError as error:
        raise SettingsError(f"{path}: byte {error.start} is not UTF-8; save the file as UTF-8") from error
    except tomllib.TOMLDecodeError as error:
        raise SettingsError(f"{path}: {error}") from error


def _convert(tables: dict[str, Any], origin: str) -> Settings:
    try:
        return msgspec.convert(tables, Settings, strict=False)
    except msgspec.ValidationError as error:
        raise SettingsError(f"{origin}: {error}".replace("`$.", "`")) from None
