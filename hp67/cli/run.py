"""`hp67 run`: load a program, press keys, show the tape and the display."""

import warnings
from typing import NamedTuple

import click

from hp67.arithmetic.numbers import all_digits
from hp67.calculator import Calculator
from hp67.cards.loading import find
from hp67.cli.calculator_options import (
    digits_option,
    max_steps_option,
    model_option,
    printer_option,
    script_option,
    state_option,
)
from hp67.cli.live_output import LiveOutput
from hp67.cli.output import complain, json_option, say, say_json, waiting
from hp67.cli.reading import Files, file_arguments
from hp67.cli.sitting import Sitting
from hp67.durations import duration_text
from hp67.errors import InputError, StepLimitWarning
from hp67.scripts.keytext import KeyText
from hp67.scripts.pause_loops import MANY_PAUSES, PAUSE_ADVICE
from hp67.scripts.script import Script

# As shells report a command that Ctrl-C ended.
_INTERRUPTED = 130


@click.command("run")
@click.option("--keys", multiple=True, metavar="TEXT", help='Keys to press, such as "3 ENTER 4 + A". May be repeated.')
@script_option
@state_option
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
    state: str | None,
    model: str | None,
    printer: str,
    digits: int | None,
    max_steps: int,
    timed: bool,
    as_json: bool,
) -> None:
    """Load a program, press keys, and show the tape and the display.

    FILE is a listing, a card file, a script (.keys), or a name from hp67 programs. Cards are read first, then any
    script is played, and then the keys. The status is 1 if the calculator ends in Error, a check fails or the step
    limit is reached.

    \b
    Example:
      hp67 run pauly-gaschuetz-1979/card-1 --keys "10 ENTER 5 y^x f a"
    """
    if not keys and (stray := [name for name in files.names[1:] if _is_key_text(name, model or "97")]):
        raise InputError(f'{stray[0]}: there is no such file. To press keys, use --keys "{" ".join(stray)}".')
    sitting = Sitting(
        files, script=script, state=state, model=model, printer=printer, digits=digits, max_steps=max_steps
    )
    calc = sitting.calculator
    try:
        played = sitting.script.followed_by(" ".join(keys), calc.machine)
    except InputError as error:
        raise InputError(f"--keys: {error}") from None

    ending = _play(calc, played, show=not as_json)
    sitting.end()
    if as_json:
        say_json(_state(calc) | {"stopped": ending.stopped})
    else:
        say(f"Display: {calc.display}".rstrip())
        if timed:
            say(f"Time:     {duration_text(calc.seconds)} on a real HP-{calc.model}")
    for problem in ending.problems:
        complain(problem)
    raise click.exceptions.Exit(_INTERRUPTED if ending.interrupted else int(bool(ending.problems)))


class _Ending(NamedTuple):
    # Why a program was cut short, if one was.
    stopped: str | None
    interrupted: bool
    problems: list[str]


def _play(calc: Calculator, script: Script, show: bool) -> _Ending:
    failures, stopped, interrupted = [], None, False
    with warnings.catch_warnings(action="ignore", category=StepLimitWarning), waiting("Running; Ctrl-C stops") as done:

        def write(text: str) -> None:
            done()
            say(text)

        output = LiveOutput(calc.machine, write if show else None)
        try:
            outcomes = calc.play(script, watch=output.follow)
            failures = [outcome.complaint for outcome in outcomes if outcome.verdict == "differs"]
            stopped = calc.limit_reached and f"{calc.limit_reached} If it is meant to run so long, see --max-steps."
        except KeyboardInterrupt:
            calc.machine.stop()
            stopped, interrupted = f"Stopped by Ctrl-C at step {calc.step:03d}.", True
        finally:
            output.finish(cut_short=bool(stopped))
    advice = stopped and output.pauses >= MANY_PAUSES and PAUSE_ADVICE
    problems = (*failures, calc.error and f"Error: {calc.error}", stopped, advice)
    return _Ending(stopped, interrupted, [problem for problem in problems if problem])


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
