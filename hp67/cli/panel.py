"""`hp67 panel`: the front panel."""

import sys
import warnings

import click

from hp67.cli.calculator_options import digits_option, model_option, printer_option, state_option
from hp67.cli.output import warn
from hp67.cli.reading import Files, file_arguments
from hp67.cli.sitting import Sitting, return_to_terminal
from hp67.errors import InputError


@click.command("panel")
@state_option
@model_option
@printer_option
@digits_option
@click.option("--real-speed", is_flag=True, help="Run programs as slowly as the real machine. The key w switches.")
@file_arguments()
def command(
    files: Files, state: str | None, model: str | None, printer: str, digits: int | None, real_speed: bool
) -> None:
    """Use the calculator's front panel, by mouse or keyboard.

    FILE is a listing, a card file, a script (.keys), or a name such as pauly-gaschuetz-1979/card-1. Press ? for help
    and q to quit.
    """
    with warnings.catch_warnings(record=True) as caught:
        sitting = Sitting(files, state=state, model=model, printer=printer, digits=digits)
    # The panel covers the terminal, so it shows them too.
    notices = [str(warning.message) for warning in caught]
    for notice in notices:
        warn(notice)
    if not (return_to_terminal(*files.names) and sys.stdin.isatty() and sys.stdout.isatty()):
        raise InputError("The panel needs a terminal. In a pipe, use hp67 run or hp67 debug.")
    # Imported here so that `hp67 --help` does not wait for Textual.
    from hp67.panel.app import Panel

    panel = Panel(sitting.calculator, real_speed=real_speed, keeps_program=state is not None, notices=notices)
    panel.desk.debugger.script(sitting.script)
    try:
        panel.run()
    finally:
        sitting.end()
