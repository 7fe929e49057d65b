"""`hp67 run`: load a program, press keys, show the tape and the display."""

import warnings

import click

from hp67.arithmetic.numbers import all_digits
from hp67.calculator import Calculator
from hp67.cards.loading import find
from hp67.cli.calculator_options import digits_option, max_steps_option, model_option, printer_option, script_option
from hp67.cli.output import complain, json_option, say, say_json, waiting
from hp67.cli.reading import Files, file_arguments
from hp67.durations import duration_text
from hp67.errors import InputError, StepLimitWarning
from hp67.scripts.keytext import KeyText
from hp67.scripts.script import Script, read_script

# As shells report a command that Ctrl-C ended.
_INTERRUPTED = 130


@click.command("run")
@click.option("--keys", multiple=True, metavar="TEXT", help='Keys to press, such as "3 ENTER 4 + A". May be repeated.')
@script_option
@model_option
@printer_option
@digits_option
@max_steps_option
@click.option("--time", "timed", is_flag=True, help="Say how long the real machine would have run.")
@json_option
@file_arguments()
def command(
    files: Files,
    keys: tuple[str, ...],
    script: str | None,
    model: str | None,
    printer: str,
    digits: int | None,
    max_steps: int,
    timed: bool,
    as_json: bool,
) -> None:
    """Load a program, press keys, and show the tape and the display.

    FILE is a listing, a card file, or a bundled program such as pauly-gaschuetz-1979/card-1. Any script is played
    before the keys. The status is 1 if the calculator ends in Error, a check fails or the step limit is reached.

    \b
    Example:
      hp67 run pauly-gaschuetz-1979/card-1 --keys "10 ENTER 5 y^x f a"
    """
    scripted = read_script(script, model) if script else Script(model or "97", ())
    try:
        key_text = KeyText(scripted.model)
        if scripted.actions:
            key_text.end_number()
        keyed = key_text.parse(" ".join(keys))
    except InputError as error:
        raise InputError(f"--keys: {error}") from None
    calc = Calculator(scripted.model, printer, digits=digits, max_steps=max_steps)
    if not keys and (stray := [name for name in files.names[1:] if _is_key_text(name, scripted.model)]):
        raise InputError(f'{stray[0]}: there is no such file. To press keys, use --keys "{" ".join(stray)}".')
    calc.load(files.read())

    failures, status = [], 0
    try:
        with warnings.catch_warnings(action="ignore", category=StepLimitWarning), waiting("Running; Ctrl-C stops"):
            outcomes = calc.play(Script(scripted.model, (*scripted.actions, *keyed)))
        failures = [outcome.complaint for outcome in outcomes if outcome.verdict == "differs"]
        stopped = calc.limit_reached and f"{calc.limit_reached} If it is meant to run so long, see --max-steps."
    except KeyboardInterrupt:
        stopped, status = f"Stopped by Ctrl-C at step {calc.step:03d}.", _INTERRUPTED

    if as_json:
        say_json(_state(calc) | {"stopped": stopped})
    else:
        shown = (f"Shown:   {text}".rstrip() for text in calc.shown)
        say("\n".join([*calc.tape, *shown, f"Display: {calc.display}".rstrip()]))
        if timed:
            say(f"Time:     {duration_text(calc.seconds)} on a real HP-{calc.model}")
    for problem in filter(None, (*failures, calc.error and f"Error: {calc.error}", stopped)):
        complain(problem)
        status = status or 1
    raise click.exceptions.Exit(status)


def _is_key_text(name: str, model: str) -> bool:
    try:
        return bool(KeyText(model).words(name)) and not find(name)[0][0].exists()
    except (InputError, OSError):
        return False


def _state(calc: Calculator) -> dict[str, object]:
    return {
        "display": calc.display,
        "stack": [all_digits(number) for number in calc.stack],
        "last_x": all_digits(calc.last_x),
        "registers": [all_digits(number) for number in calc.registers],
        "flags": calc.flags,
        "angle_mode": calc.angle_mode,
        "step": calc.step,
        "tape": calc.tape,
        "shown": calc.shown,
        "error": calc.error,
        "seconds": calc.seconds,
    }
