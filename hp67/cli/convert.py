"""`hp67 convert` turns any listing or card file into any other."""

from dataclasses import replace

import click

from hp67.cards.saving import FORMATS, write_card
from hp67.cli.output import force_option, json_option, say, say_json
from hp67.cli.reading import Files, file_arguments
from hp67.errors import InputError
from hp67.machine.card import Card
from hp67.machine.keyboard import MODELS


@click.command("convert")
@click.option(
    "--to", "format", type=click.Choice(FORMATS), help="The format to write (default: by the output's suffix)."
)
@click.option("--output", "-o", required=True, metavar="PATH", help="The file to write.")
@click.option(
    "--model",
    type=click.Choice(MODELS),
    help="Whose keys a listing shows (default 97), or which calculator an hpp is for (default 67).",
)
@click.option("--only", type=click.Choice(["program", "data"]), help="Write one part of a file that holds both.")
@force_option
@json_option
@file_arguments(required=True)
def command(
    files: Files, format: str | None, output: str, model: str | None, only: str | None, force: bool, as_json: bool
) -> None:
    """Convert between listings and other emulators' card files.

    A listing is written in hp67's own format, so converting a pasted text to .txt makes its import permanent. Its
    titles and prose are kept as comments.

    Give both files of a two-sided card, in either order. Some formats have one file for each side. A long program is
    then written as NAME-1 and NAME-2 (NAME_1 and NAME_2 for hpp). hp67 reads the pair back under the name NAME.

    A warning names whatever the format cannot hold.

    \b
    Examples:
      hp67 convert pasted.txt --output clean.txt
      hp67 convert pauly-gaschuetz-1979/card-1 --to hp67card --output growth.hp67card
    """
    files.refuse_scripts()
    card = _part(files.read(), only) if only else files.read()
    if card == Card():
        raise InputError(f"{files.names[0]}: holds no {only}. Leave out --only.")
    written = [str(path) for path in write_card(card, output, format, force, model=model)]
    if as_json:
        say_json({"files": written})
    else:
        say(f"Wrote {' and '.join(written)}.")


def _part(card: Card, only: str) -> Card:
    card = replace(card, sides=tuple(side for side in card.sides if side.holds_program == (only == "program")))
    return replace(card, registers=None) if only == "program" else replace(card, program=None)
