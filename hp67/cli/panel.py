"""`hp67 panel`: the front panel."""

import sys

import click

from hp67.calculator import Calculator
from hp67.cli.calculator_options import digits_option, model_option, printer_option
from hp67.cli.reading import Files, file_arguments
from hp67.errors import InputError


@click.command("panel")
@model_option
@printer_option
@digits_option
@click.option("--real-speed", is_flag=True, help="Run programs as slowly as the real machine. The key w switches.")
@file_arguments()
def command(files: Files, model: str | None, printer: str, digits: int | None, real_speed: bool) -> None:
    """Use the calculator's front panel, by mouse or keyboard.

    FILE is a listing, a card file, or a bundled program such as pauly-gaschuetz-1979/card-1. Press ? for help and q
    to quit.
    """
    calc = Calculator(model or "97", printer, digits=digits)
    calc.load(files.read())
    if not (sys.stdin.isatty() and sys.stdout.isatty()):
        raise InputError("The panel needs a terminal. In a pipe, use hp67 run or hp67 debug.")
    # Imported here so that `hp67 --help` does not wait for Textual.
    from hp67.panel.app import Panel

    Panel(calc, real_speed=real_speed).run()
