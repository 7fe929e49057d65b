"""Commands share the FILE... argument, and the options that settle what a file leaves open."""

import functools
from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any, NamedTuple

import click

from hp67.cards import bundled, read_card
from hp67.cards.loading import imports_announced_to
from hp67.cli.output import complain
from hp67.errors import InputError
from hp67.files import StandardInput
from hp67.listings.contents import LAYOUTS, Choices
from hp67.machine.card import Card
from hp67.machine.keyboard import MODELS

Command = Callable[..., Any]
Decorator = Callable[[Command], Command]


def file_name(name: str) -> str:
    """Converts the name of a file to read, for Click. A `-` becomes standard input."""
    if name != "-":
        return name
    taken = click.get_current_context().meta
    if "hp67.stdin" in taken:
        raise click.UsageError("- is given twice, but standard input holds only one file. Give the other by its name.")
    taken["hp67.stdin"] = True
    return StandardInput()


def announcing_imports() -> AbstractContextManager[None]:
    """Within this block, each import is announced once on standard error, however often its file is read."""
    return imports_announced_to(functools.cache(complain))


def together(*decorators: Decorator) -> Decorator:
    return lambda command: functools.reduce(lambda inner, decorate: decorate(inner), reversed(decorators), command)


_reading_options = together(
    click.option("--keycodes", type=click.Choice(MODELS), help="Which model's keycodes a listing has, if hp67 asks."),
    click.option(
        "--layout",
        type=click.Choice(LAYOUTS),
        metavar="NAME",
        help=f"How to read a listing, if hp67 asks: {', '.join(LAYOUTS)}.",
    ),
    click.option(
        "--side", type=click.IntRange(1, 2), metavar="1|2", help="Which side to read, if a card has two programs."
    ),
)


class Files(NamedTuple):
    """These are the listings or card files that a command was given."""

    names: tuple[str, ...]
    choices: Choices

    def read(self) -> Card:
        """Returns what they hold between them, which is an empty card if there are none."""
        return read_card(*self.names, **self.choices._asdict()) if self.names else Card()

    def refuse_scripts(self) -> None:
        """Raises `InputError` if one of them is a script, for a command that plays none."""
        for name in self.scripts_and_cards(None)[0]:
            raise InputError(f"{name}: is a script of keys, and not a listing. To play it, use hp67 verify {name}")

    def scripts_and_cards(self, script: str | None) -> tuple[list[str], "Files"]:
        """Returns the scripts among them, followed by any that --script names, and then the other files."""
        scripts = [name for name in self.names if not isinstance(name, StandardInput) and bundled.is_script(name)]
        cards = self._replace(names=tuple(name for name in self.names if name not in scripts))
        return [*scripts, script] if script else scripts, cards


def file_arguments(required: bool = False) -> Decorator:
    """Gives a command FILE... and the reading options, which it receives together as `files: Files`."""

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def with_files(files: tuple[str, ...], **options: Any) -> Any:
            choices = Choices(*(options.pop(name) for name in Choices._fields))
            with announcing_imports():
                return command(files=Files(files, choices), **options)

        metavar = "FILE..." if required else "[FILE]..."
        argument = click.argument("files", nargs=-1, type=file_name, required=required, metavar=metavar)
        return argument(_reading_options(with_files))

    return decorate
