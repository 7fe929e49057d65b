"""`hp67 run`: load a program, press keys, show the tape and the display."""

import signal
import sys
import warnings
from typing import TYPE_CHECKING, NamedTuple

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
from hp67.cli.output import complain, json_option, say, say_json, waiting, warn
from hp67.cli.reading import Files, file_arguments
from hp67.cli.starting import exit_on_signals, start
from hp67.durations import duration_text
from hp67.errors import InputError, StepLimitWarning
from hp67.scripts.keytext import KeyText
from hp67.scripts.pause_loops import MANY_PAUSES, PAUSE_ADVICE
from hp67.scripts.script import Script
from hp67.workspace.live_output import LiveOutput
from hp67.workspace.signals import Terminated, status_after
from hp67.workspace.startup import with_keys

if TYPE_CHECKING:
    from hp67.workspace.autosave import Autosave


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
    printer: str | None,
    digits: int | None,
    max_steps: int,
    timed: bool,
    as_json: bool,
) -> None:
    """Load a program, press keys, and show the tape and the display.

    FILE is a listing, a card file, a script (.keys), or a name that 'hp67 programs' lists. The program is loaded first.
    Then any script is played, and then the keys are pressed.

    The exit status is 1 if the display ends at Error, a script's check fails, or a program reaches the step limit.

    \b
    Examples:
      hp67 run --keys "3 ENTER 4 +"
      hp67 run starter/loan --keys "10000 ENTER 6 ENTER 36 A"
    """
    if not keys and (stray := [name for name in files.names[1:] if _is_key_text(name, model or "97")]):
        raise InputError(f'{stray[0]}: there is no such file. To press keys, use --keys "{" ".join(stray)}".')
    calc, scripts, state_file = start(
        files, script=script, state=state, model=model, printer=printer, digits=digits, max_steps=max_steps
    )
    try:
        played = with_keys(scripts, " ".join(keys), calc)
    except InputError as error:
        raise InputError(f"--keys: {error}") from None
    if sys.stderr.isatty():
        # This and the next are imported here so that a plain run does not wait for them.
        from hp67.workspace.recovery import recovery_notices

        for notice in recovery_notices("debug", state_file.path if state_file else None):
            warn(notice)
    autosave = None
    if state_file:
        from hp67.workspace.autosave import Autosave

        autosave = Autosave(state_file, attended=False)

    with exit_on_signals():
        try:
            ending = _play(calc, played, autosave, show=not as_json)
        except InputError:
            # Once it is corrected, the same command must start from the same state.
            if state_file:
                state_file.revert()
            raise
        if autosave:
            autosave.close(calc)
    if ending.output_error:
        raise ending.output_error
    if as_json:
        say_json(_state(calc) | {"stopped": ending.stopped})
    else:
        say(f"Display: {calc.display}".rstrip())
        if timed:
            say(f"Time:     {duration_text(calc.seconds)} on a real HP-{calc.model}")
    for problem in ending.problems:
        complain(problem)
    if autosave and autosave.problem:
        raise click.exceptions.Exit(2)
    raise click.exceptions.Exit(ending.status)


class _Ending(NamedTuple):
    # Why a program was cut short, if one was.
    stopped: str | None
    problems: list[str]
    status: int
    # Why the output broke off, if it did.
    output_error: OSError | None


def _play(calc: Calculator, script: Script, autosave: "Autosave | None", show: bool) -> _Ending:
    failures, stopped, status, output_error = [], None, 0, None
    with warnings.catch_warnings(action="ignore", category=StepLimitWarning), waiting("Running; Ctrl-C stops") as done:

        def write(text: str) -> None:
            nonlocal output_error
            try:
                done()
                if not output_error:
                    say(text)
            except OSError as error:
                # The state must get all of the keys, even if nobody reads on, as after `| head`.
                if not autosave:
                    raise
                output_error = error

        def watch() -> None:
            if autosave:
                autosave.poll(calc)
            output.follow()

        def report(line: str) -> None:
            done()
            complain(line)

        output = LiveOutput(calc, write if show else None)
        try:
            outcomes = calc.play(script, watch=watch, on_write=report)
            failures = [outcome.complaint for outcome in outcomes if outcome.verdict == "differs"]
            stopped = calc.limit_reached and f"{calc.limit_reached} If it is meant to run so long, see --max-steps."
        except KeyboardInterrupt as interrupt:
            output.stop_program()
            if isinstance(interrupt, Terminated):
                stopped, status = f"Stopped by a signal at step {calc.step:03d}.", interrupt.status
            else:
                stopped, status = f"Stopped by Ctrl-C at step {calc.step:03d}.", status_after(signal.SIGINT)
        finally:
            output.finish(cut_short=bool(stopped))
    advice = stopped and output.pauses >= MANY_PAUSES and PAUSE_ADVICE
    problems = [each for each in (*failures, calc.error and f"Error: {calc.error}", stopped, advice) if each]
    return _Ending(stopped, problems, status or int(bool(problems)), output_error)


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
