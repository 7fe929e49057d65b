"""`hp67 list`: a program's steps, as the HP-97 prints them or as keys for the HP-67."""

import click

from hp67.arithmetic.numbers import all_digits
from hp67.cli.output import json_option, say, say_json
from hp67.cli.reading import Files, file_arguments
from hp67.listings.header import status_text
from hp67.listings.writer import annotated, keys_67, listed_steps, step_line
from hp67.machine.card import Card
from hp67.machine.display import keycodes_text
from hp67.machine.keyboard import MODELS
from hp67.machine.program import Program


@click.command("list")
@click.option(
    "--model",
    type=click.Choice(MODELS),
    default="97",
    help="97 (default) lists as PRINT PRGM; 67 gives the keys to press.",
)
@click.option("--comments", is_flag=True, help="Show the title, status, key captions and comments too.")
@json_option
@file_arguments(required=True)
def command(files: Files, model: str, comments: bool, as_json: bool) -> None:
    """List a program, for either model, from any listing or card file.

    The listing runs through the last step that is not R/S. A data card gives its registers.

    \b
    Example:
      hp67 list pauly-gaschuetz-1979/card-1 --model 67
    """
    card = files.read()
    if as_json:
        say_json(_described(card, model))
    elif comments or card.program is None:
        say("\n".join(annotated(card, model)))
    else:
        for number, instruction in enumerate(listed_steps(card.program), 1):
            say(step_line(number, instruction, model))


def _described(card: Card, model: str) -> dict[str, object]:
    program = card.program or Program()
    steps = [
        {
            "step": number,
            "byte": f"{instruction.byte:02X}",
            "name": instruction.mnemonic if model == "97" else keys_67(instruction),
            "keycodes": keycodes_text(instruction, model),
            "comment": program.comments.get(number, ""),
        }
        for number, instruction in enumerate(listed_steps(program), 1)
    ]
    return {
        "model": model,
        "title": program.title,
        "status": program.status and status_text(program.status),
        "captions": dict(program.captions),
        "steps": steps,
        "registers": card.registers and [all_digits(value) for value in card.registers],
    }
