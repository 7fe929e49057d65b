"""`hp67 list` shows a program's steps as the HP-97 prints them, as keys for the HP-67, or on a form."""

from pathlib import Path

import click

from hp67.arithmetic.numbers import all_digits
from hp67.cli.output import complain, force_option, json_option, say, say_json
from hp67.cli.reading import Files, file_arguments
from hp67.errors import InputError
from hp67.files import refuse_to_overwrite, write_whole
from hp67.listings.header import status_text
from hp67.listings.writer import annotated, listed_steps, step_line, step_name
from hp67.machine.card import Card
from hp67.machine.display import keycodes_text
from hp67.machine.keyboard import MODELS
from hp67.machine.program import Program


@click.command("list")
@click.option(
    "--model",
    type=click.Choice(MODELS),
    help="97 lists the steps as the HP-97 prints them. 67 gives the keys to press on an HP-67. "
    "The default is the listing's model: line, or else 97.",
)
@click.option("--comments", is_flag=True, help="Also show the header, the instructions and the comments.")
@click.option("--form", metavar="FILE.html", help="Write the program as a form to print and file.")
@force_option
@json_option
@file_arguments(required=True)
def command(files: Files, model: str | None, comments: bool, form: str | None, force: bool, as_json: bool) -> None:
    """List the steps of a program, from any listing or card file.

    The list ends with the last step that is not R/S. For a data card, it shows the registers.

    \b
    Examples:
      hp67 list pauly-gaschuetz-1979/card-1 --model 67
      hp67 list starter/loan --form loan.html
    """
    files.refuse_scripts()
    card = files.read()
    if form is not None:
        _write_form(card, model, Path(form), files, force)
    notation = model or (card.program and card.program.model) or "97"
    if as_json:
        say_json(_described(card, notation))
    elif form is None:
        for line in _lines(card, notation, comments):
            say(line)


def _lines(card: Card, model: str, comments: bool) -> list[str]:
    if comments or card.program is None:
        return list(annotated(card, model))
    return [step_line(number, step, model) for number, step in enumerate(listed_steps(card.program), 1)]


def _write_form(card: Card, model: str | None, path: Path, files: Files, force: bool) -> None:
    # This is imported here, because the template library is slow to load.
    from hp67.reports.program_form import program_form

    if path.resolve() in {Path(name).resolve() for name in files.names}:
        raise InputError(f"{path}: is the file being listed. Give the form a name of its own.")
    if not force:
        refuse_to_overwrite([path])
    write_whole(path, program_form(card, model).encode())
    complain(f"Wrote {path}. Open it in a browser to print it.")


def _described(card: Card, model: str) -> dict[str, object]:
    program = card.program or Program()
    steps = [
        {
            "step": number,
            "byte": f"{instruction.byte:02X}",
            "name": step_name(instruction, model),
            "keycodes": keycodes_text(instruction, model),
            "comment": program.comments.get(number, ""),
        }
        for number, instruction in enumerate(listed_steps(program), 1)
    ]
    return {
        "model": model,
        "title": card.described.title,
        "status": program.status and status_text(program.status),
        "captions": dict(card.described.captions),
        "register_names": dict(card.described.register_names),
        "instructions": card.described.instructions,
        "steps": steps,
        "registers": card.registers and [all_digits(value) for value in card.registers],
    }
