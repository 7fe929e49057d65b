"""`hp67 explain` shows the formulas that a key computes, and the digits that can be trusted."""

import click

from hp67.cli.calculator_options import digits_option, model_option, script_option
from hp67.cli.output import complain, json_option, say, say_json, waiting
from hp67.cli.reading import Files, file_arguments
from hp67.errors import InputError
from hp67.explain import explain


@click.command("explain")
@click.option("--keys", multiple=True, metavar="TEXT", help='Keys to press, such as "3 ENTER 4 A". May be repeated.')
@script_option
@click.option("--of", multiple=True, metavar="WHAT", help="Only these results, such as X or R4,R5. May be repeated.")
@model_option
@digits_option
@json_option
@file_arguments()
def command(
    files: Files,
    keys: tuple[str, ...],
    script: str | None,
    of: tuple[str, ...],
    model: str | None,
    digits: int | None,
    as_json: bool,
) -> None:
    """Show a program's formulas, and how many digits are right.

    It takes the last key that ran a program, and gives X, each printed number and each changed register in terms of
    what was there before. The accuracy counts all rounding since power-on. Any script is played before the keys. The
    status is 1 if the program ends in Error or does not finish, or if a check in the script fails.

    \b
    Example:
      hp67 explain --script pauly-gaschuetz-1979/example-1.keys
    """
    scripts, cards = files.scripts_and_cards(script)
    script, *others = scripts or [""]
    if others:
        raise InputError(f"{script} and {others[0]} are both scripts, and only one can be explained. Join them in one.")
    card = cards.read()
    with waiting("Explaining; Ctrl-C stops"):
        explanation = explain(card, " ".join(keys), script=script, of=of, model=model, digits=digits)
    if as_json:
        say_json(explanation.as_json())
    else:
        say(str(explanation))
    for failure in explanation.failures:
        complain(failure)
    raise click.exceptions.Exit(1 if explanation.failures else 0)
