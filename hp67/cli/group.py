"""Command groups: lazy loading, and the one place where errors and warnings become messages."""

import importlib
import io
import sys
import warnings
from collections.abc import Mapping
from typing import Any

import click

from hp67.cli.output import BadInput, warn
from hp67.errors import FileExistsAlready, InputError, InputWarning
from hp67.files import printable


class LazyGroup(click.Group):
    """Imports a subcommand's module on use, which keeps numpy and Textual out of `hp67 run`."""

    def __init__(self, name: str, modules: Mapping[str, str], **settings: Any) -> None:
        super().__init__(name, **settings)
        self.modules = modules

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.modules)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.modules:
            return None
        command: click.Command = importlib.import_module(self.modules[cmd_name]).command
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] == "help":
            if args[1:] in ([], ["help"]):
                click.echo(ctx.get_help())
                ctx.exit()
            args = [*args[1:], "--help"]
        if args[0] not in self.modules and not args[0].startswith("-") and not ctx.resilient_parsing:
            ctx.fail(f"No such command {printable(args[0])!r}.{self._suggestion(ctx, args[0])}")
        return super().resolve_command(ctx, args)

    def _suggestion(self, ctx: click.Context, word: str) -> str:
        from difflib import get_close_matches

        if close := get_close_matches(word[:40].lower(), [*self.modules, "help"], 1):
            return f" Did you mean '{close[0]}'?"
        first = next(iter(self.modules))
        if any(sign in word for sign in "./\\"):
            return f" For a file, try '{ctx.command_path} {first} {printable(word)}'."
        return ""


class MainGroup(LazyGroup):
    def main(self, *args: Any, **settings: Any) -> Any:
        for stream in (sys.stdout, sys.stderr):
            # Listings are full of signs such as ⇄ that a legacy code page cannot hold.
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(encoding="utf-8", errors="replace")
        # On Windows, Click would turn the key * into the names of files, and change ~, $ and % in key text too.
        settings.setdefault("windows_expand_args", False)
        return super().main(*args, **settings)

    def invoke(self, ctx: click.Context) -> Any:
        with warnings.catch_warnings():
            warnings.simplefilter("always", InputWarning)
            warnings.showwarning = lambda message, *_, **__: warn(str(message))
            try:
                return super().invoke(ctx)
            except FileExistsAlready as error:
                raise BadInput(error.advising("ask to overwrite it (--force)")) from None
            except InputError as error:
                raise BadInput(str(error)) from None
            except BrokenPipeError:
                # Click ends quietly when a pipe's reader has had enough.
                raise
            except OSError as error:
                # The disk behind standard output may be full, for example.
                place = error.filename or "the output"
                raise BadInput(f"{place}: {error.strerror or error}. Mend that, and try again.") from None
