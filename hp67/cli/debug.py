"""`hp67 debug`: the debugger's prompt."""

import io
import sys
from collections.abc import Iterator

import click

from hp67.calculator import Calculator
from hp67.cli.calculator_options import digits_option, max_steps_option, model_option, printer_option, script_option
from hp67.cli.output import waiting
from hp67.cli.reading import Files, file_arguments
from hp67.debugger import Debugger
from hp67.debugger.history import MAX_MOVES
from hp67.debugger.prompt import Prompt
from hp67.errors import InputError
from hp67.files import MAX_FILE_BYTES, decode, read_bytes
from hp67.scripts.script import read_script


@click.command("debug")
@script_option
@click.option("--commands", metavar="FILE", help="Read the debugger's commands from a file, as from a pipe.")
@model_option
@printer_option
@digits_option
@max_steps_option
@click.option(
    "--history",
    type=click.IntRange(1, 10**9),
    default=MAX_MOVES,
    metavar="N",
    help=f"Remember the last N steps and keys, at under 1 kB each (default {MAX_MOVES:,}).",
)
@file_arguments()
def command(
    files: Files,
    script: str | None,
    commands: str | None,
    model: str | None,
    printer: str,
    digits: int | None,
    max_steps: int,
    history: int,
) -> None:
    """Step through a program, forwards and backwards.

    FILE is a listing, a card file, or a bundled program such as tutorial/heron. Type help at the prompt for the
    commands. When they come from a pipe or a file, the status is 2 if any of them was refused.
    """
    model = read_script(script, model).model if script else model
    calc = Calculator(model or "97", printer, digits=digits, max_steps=max_steps)
    calc.load(files.read())
    prompt = Prompt(Debugger(calc, history=history), while_running=lambda: waiting("Running; Ctrl-C stops"))
    if script:
        prompt.debugger.script(script)
    if commands is None and sys.stdin.isatty():
        prompt.interact()
    else:
        prompt.play(decode(read_bytes(commands)).splitlines() if commands else _piped_lines())
        if prompt.bad_commands:
            raise click.exceptions.Exit(2)


def _piped_lines() -> Iterator[str]:
    """One at a time, so that another program can hold a conversation."""
    if isinstance(sys.stdin, io.TextIOWrapper):
        sys.stdin.reconfigure(encoding="utf-8-sig", errors="replace")
    while line := sys.stdin.readline(MAX_FILE_BYTES):
        if len(line) == MAX_FILE_BYTES:
            raise InputError("standard input: a line is over the limit of 1 MB. Give one command a line.")
        yield line.rstrip()
