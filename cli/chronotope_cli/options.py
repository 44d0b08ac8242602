"""Options that several subcommands share. `--store`, `--settings` and `--json` may also stand before the subcommand."""

import functools
import sys
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from chronotope.search.parameters import Parameter
    from chronotope.settings import Settings

Callback = Callable[..., Any]

_store = click.option("--store", "location", metavar="FOLDER|URL", help="The store. [env: CHRONOTOPE_STORE]")
_settings = click.option(
    "--settings", "settings_file", metavar="FILE", help="TOML settings. [env: CHRONOTOPE_SETTINGS]"
)
_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object a line.")

wait_option = click.option(
    "--wait",
    type=click.FloatRange(0),
    default=10.0,
    metavar="SECONDS",
    show_default=True,
    help="How long to wait for another writer to finish.",
)

_METAVARS = {
    "authority": "ID",
    "period": "ID",
    "from": "DATE",
    "to": "DATE",
    "t": "DATE",
    "bbox": "W,S,E,N",
    "field": "PURPOSE=NAME",
    "interval": "YEARS",
    "language": "CODE",
    "preset": "NAME",
    "repository": "NAME",
    "source": "NAME",
    "tag_q": "WORDS",
}

TEXT_MAY_START_WITH_A_DASH = {"ignore_unknown_options": True, "help_option_names": ["--help"]}


def remember_for_subcommand(callback: Callback) -> Callback:
    @functools.wraps(callback)
    def remember(**options: Any) -> None:
        click.get_current_context().meta.update(options)
        callback()

    return _store(_settings(_json(remember)))


def json_option(callback: Callback) -> Callback:
    """Adds `--json`, passed as `as_json`."""

    @functools.wraps(callback)
    def run(as_json: bool, **options: Any) -> Any:
        return callback(as_json=as_json or bool(_given_before("as_json")), **options)

    return _json(run)


def workers_option(default: str) -> Callable[[Callback], Callback]:
    help_text = f"Processes that read records; {default} by default."
    return click.option("--workers", type=click.IntRange(1, 64), metavar="N", help=help_text)


def with_settings(callback: Callback) -> Callback:
    """Adds `--store` and `--settings`, passed as `settings`."""

    @functools.wraps(callback)
    def run(location: str | None, settings_file: str | None, **options: Any) -> Any:
        return callback(settings=_read_settings(location, settings_file), **options)

    return _store(_settings(run))


def with_store(callback: Callback) -> Callback:
    """Adds `--store` and `--settings`, and passes an open `store`."""

    @functools.wraps(callback)
    def run(settings: "Settings", **options: Any) -> Any:
        from chronotope.store import Store

        with Store(settings=settings) as store:
            return callback(store=store, **options)

    return with_settings(run)


def parameter_options(parameters: "dict[str, Parameter]") -> Callable[[Callback], Callback]:
    """An option for each of the API's parameters. They are passed together as `parameters`, by their API names."""

    def decorate(callback: Callback) -> Callback:
        @functools.wraps(callback)
        def run(**options: Any) -> Any:
            given = {name: options.pop(f"parameter_{name}") for name in parameters}
            return callback(
                parameters={name: each for name, each in given.items() if each not in (None, ())}, **options
            )

        for name, parameter in reversed(parameters.items()):
            text = parameter.description.replace("`q`", "TEXT").replace("`", "")
            if parameter.schema.get("type") == "boolean":
                text = text.replace("False", f"--no-{name}")
                run = click.option(f"--{name}/--no-{name}", f"parameter_{name}", default=None, help=text)(run)
            else:
                option = click.option(
                    f"--{name.replace('_', '-')}",
                    f"parameter_{name}",
                    multiple=parameter.repeats,
                    metavar=_metavar(name, parameter),
                    help=text,
                )
                run = option(run)
        return run

    return decorate


def _metavar(name: str, parameter: "Parameter") -> str:
    if choices := parameter.schema.get("enum"):
        return "|".join(map(str, choices))
    return _METAVARS.get(name) or ("N" if parameter.schema.get("type") == "integer" else name.upper())


def texts(words: Iterable[str]) -> Iterator[str]:
    """The words as one text; with none, each line of standard input."""
    words = list(words)
    for word in words:
        if word.startswith("--") and word[2:3].isalpha():
            raise click.NoSuchOption(word)
    if words:
        yield " ".join(words).encode(errors="replace").decode()
        return
    yield from _lines(sys.stdin.buffer)


def _lines(stream: Any) -> Iterator[str]:
    """Lines as they come, in UTF-8 or Windows-1252, or in UTF-16 with its mark."""
    first: bytes = stream.readline()
    if first[:2] in (b"\xff\xfe", b"\xfe\xff"):
        yield from (first + stream.read()).decode("utf-16", errors="replace").splitlines()
        return
    line = first.removeprefix(b"\xef\xbb\xbf")
    while line:
        try:
            text = line.decode()
        except UnicodeDecodeError:
            text = line.decode("cp1252", errors="replace")
        yield text.rstrip("\r\n")
        line = stream.readline()


def _given_before(name: str) -> Any:
    return click.get_current_context().meta.get(name)


def _read_settings(location: str | None, settings_file: str | None) -> "Settings":
    from msgspec.structs import replace

    from chronotope.settings import read_settings

    settings = read_settings(settings_file or _given_before("settings_file"))
    return replace(settings, store=location or _given_before("location") or settings.store)
