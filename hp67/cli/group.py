"""Command groups: lazy loading, and the one place where errors and warnings become messages."""

import atexit
import gc
import importlib
import io
import os
import sys
import warnings
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import click

from hp67.cli.output import BadInput, warn
from hp67.errors import FileExistsAlready, InputError, InputWarning
from hp67.files import printable

# The shells of Windows pass on *.txt and ~ as they are.
SHELL_LEAVES_PATTERNS = os.name == "nt"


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

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """Lists each command with its whole first sentence, which Click would cut off at the edge of the terminal."""
        commands = {name: self.get_command(ctx, name) for name in self.modules}
        with formatter.section("Commands"):
            formatter.write_dl(
                [(name, command.get_short_help_str(sys.maxsize)) for name, command in commands.items() if command]
            )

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
        name, command, arguments = super().resolve_command(ctx, args)
        if SHELL_LEAVES_PATTERNS and command and not isinstance(command, click.Group):
            arguments = list(_expanded(arguments, command))
        return name, command, arguments

    def _suggestion(self, ctx: click.Context, word: str) -> str:
        from difflib import get_close_matches

        if close := get_close_matches(word[:40].lower(), [*self.modules, "help"], 1):
            return f" Did you mean '{close[0]}'?"
        first = next(iter(self.modules))
        if any(sign in word for sign in "./\\"):
            return f" For a file, try '{ctx.command_path} {first} {printable(word)}'."
        return ""


def _expanded(arguments: Sequence[str], command: click.Command) -> Iterator[str]:
    """Does what a POSIX shell would with ~ and with a pattern among the files. An option's value is never a pattern."""
    import glob

    options = (each for each in command.params if isinstance(each, click.Option) and not each.is_flag)
    value_counts = {name: option.nargs for option in options for name in option.opts}
    values_to_come = 0
    for argument in map(os.path.expanduser, arguments):
        if values_to_come or argument.startswith("-") or os.path.lexists(argument):
            values_to_come = values_to_come - 1 if values_to_come else value_counts.get(argument, 0)
            yield argument
        else:
            yield from sorted(glob.glob(argument, recursive=True)) or [argument]  # noqa: PTH207


class MainGroup(LazyGroup):
    def main(self, *args: Any, **settings: Any) -> Any:
        for stream in (sys.stdout, sys.stderr):
            # Listings are full of signs such as ⇄ that a legacy code page cannot hold.
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(encoding="utf-8", errors="replace")
        # On Windows, Click would turn the key * into the names of files. `_expanded` takes its place.
        settings.setdefault("windows_expand_args", False)
        # Python's last search for garbage takes a tenth of a short command's time, and the system frees it all anyway.
        atexit.register(gc.freeze)
        return super().main(*args, **settings)

    def invoke(self, ctx: click.Context) -> Any:
        with warnings.catch_warnings():
            warnings.simplefilter("always", InputWarning)
            warnings.showwarning = lambda message, *_, **__: warn(str(message))
            try:
                return super().invoke(ctx)
            except FileExistsAlready as error:
                raise BadInput(error.advising("add --force to overwrite it")) from None
            except InputError as error:
                raise BadInput(str(error)) from None
            except BrokenPipeError:
                # Click ends quietly when a pipe's reader has had enough.
                raise
            except OSError as error:
                # The disk behind standard output may be full, for example.
                place = error.filename or "the output"
                raise BadInput(f"{place}: {error.strerror or error}. Mend that, and try again.") from None
