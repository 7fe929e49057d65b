"""`hp67 explain` shows the formulas that a key computes, and the digits that can be trusted."""

import click

from hp67.cli.calculator_options import digits_option, model_option, script_option
from hp67.cli.output import complain, json_option, say, say_json, waiting
from hp67.cli.reading import Files, file_arguments
from hp67.errors import InputError
from hp67.explain import explain
from hp67.machine.entry import MAX_DIGITS


@click.command("explain")
@click.option("--keys", multiple=True, metavar="TEXT", help='Keys to press, such as "3 ENTER 4 A". May be repeated.')
@script_option
@click.option("--of", multiple=True, metavar="WHAT", help="Explain only these results, such as X or R4,R5.")
@click.option("--rounding", is_flag=True, help="Also say which steps lost the digits that are wrong.")
@model_option
@digits_option
@json_option
@file_arguments()
def command(
    files: Files,
    keys: tuple[str, ...],
    script: str | None,
    of: tuple[str, ...],
    rounding: bool,
    model: str | None,
    digits: int | None,
    as_json: bool,
) -> None:
    """Show the formula that a key computes, and how many digits are right.

    The cards are read, any script is played, and then the keys are pressed. The last key that ran a program is
    explained. Its results are X, each number that it printed, and each register that it changed.

    The exit status is 1 if the program ends in Error or does not finish, or if a check in the script fails.

    \b
    Example:
      hp67 explain starter/loan --keys "10000 ENTER 6 ENTER 36 A"
    """
    scripts, cards = files.scripts_and_cards(script)
    script, *others = scripts or [""]
    if others:
        raise InputError(f"{script} and {others[0]} are both scripts, and only one can be explained. Join them in one.")
    card = cards.read()
    with waiting("Explaining; Ctrl-C stops"):
        explanation = explain(card, " ".join(keys), script=script, of=of, model=model, digits=digits, on_write=complain)
    if as_json:
        say_json(explanation.as_json())
    else:
        say(explanation.as_text(rounding=rounding))
        if not rounding and any(
            row.steps and row.digits < (digits or MAX_DIGITS) for row in explanation.accuracy.values()
        ):
            say("\nTo see which steps lost digits, add --rounding.")
    for failure in explanation.failures:
        complain(failure)
    raise click.exceptions.Exit(1 if explanation.failures else 0)
