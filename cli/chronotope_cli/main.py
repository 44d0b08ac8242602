"""The `chronotope` command. A subcommand's module is imported only when it runs, so that the start is quick."""

import io
import os
import pkgutil
import sys
from importlib import import_module
from typing import Any

import click

from chronotope.errors import ChronotopeError
from chronotope_cli import commands
from chronotope_cli.options import remember_for_subcommand
from chronotope_cli.output import printable


class Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(module.name for module in pkgutil.iter_modules(commands.__path__))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        command: click.Command = import_module(f"{commands.__name__}.{cmd_name}").command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except ChronotopeError as error:
            raise click.ClickException(printable(str(error))) from error
        except BrokenPipeError:
            # The reader, such as `head`, has all that it wants. Python would complain again when it flushes.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return None
        except OSError as error:
            cause = f"{error.filename}: {error.strerror}" if error.filename else str(error)
            raise click.ClickException(printable(cause)) from error


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(package_name="chronotope")
@remember_for_subcommand
def main() -> None:
    """Search library, archive and museum catalogs by the names of historical periods."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
