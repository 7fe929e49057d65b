"""`hp67 debug`: the debugger's prompt."""

import io
import sys
from collections.abc import Iterator

import click

from hp67.cli.calculator_options import (
    digits_option,
    max_steps_option,
    model_option,
    printer_option,
    script_option,
    state_option,
)
from hp67.cli.output import waiting, warn
from hp67.cli.reading import Files, file_arguments, file_name
from hp67.cli.starting import exit_on_signals, return_to_terminal, start
from hp67.debugger.history import MAX_MOVES
from hp67.errors import InputError
from hp67.files import MAX_FILE_BYTES, decode, read_bytes
from hp67.prompt import Prompt
from hp67.prompt.reporting import HOW_TO_SAVE
from hp67.workspace.autosave import Autosave
from hp67.workspace.recovery import recovery_notices
from hp67.workspace.workspace import Workspace


@click.command("debug")
@script_option
@state_option
@click.option("--commands", type=file_name, metavar="FILE", help="Read the commands from this file.")
@model_option
@printer_option
@digits_option
@max_steps_option
@click.option(
    "--history",
    type=click.IntRange(1, 10**9),
    default=MAX_MOVES,
    metavar="N",
    help=f"How many steps and keys can be undone (default {MAX_MOVES:,}). Each takes under 1 kB.",
)
@file_arguments()
def command(
    files: Files,
    script: str | None,
    state: str | None,
    commands: str | None,
    model: str | None,
    printer: str | None,
    digits: int | None,
    max_steps: int,
    history: int,
) -> None:
    """Step through a program, forwards and backwards.

    FILE is a listing, a card file, a script (.keys), or a name such as tutorial/heron. At the prompt, type keys such
    as 3 ENTER 4 +, or type help for the commands.

    Commands can also come from a pipe or a file. The exit status is then 2 if any of them was refused.

    \b
    Example:
      hp67 debug tutorial/heron
    """
    calc, scripts, state_file = start(
        files, script=script, state=state, model=model, printer=printer, digits=digits, max_steps=max_steps
    )
    lines = decode(read_bytes(commands)).splitlines() if commands else _piped_lines()
    if not (commands or return_to_terminal(*files.names, script)):
        raise InputError("- has taken standard input, and there is no terminal to type at. Give --commands FILE.")
    for notice in recovery_notices("debug", state_file.path if state_file else None):
        warn(notice)
    on_terminal = not commands and sys.stdin.isatty()
    workspace = Workspace(calc, Autosave(state_file, attended=on_terminal), how_to_save=HOW_TO_SAVE, history=history)
    workspace.debugger.script(scripts)
    prompt = Prompt(workspace, while_running=lambda: waiting("Running; Ctrl-C stops"))
    with exit_on_signals():
        try:
            if on_terminal:
                prompt.interact()
            else:
                prompt.play(lines)
        finally:
            workspace.close(discard=prompt.gave_up_program)
    if (prompt.bad_commands and not on_terminal) or (state_file and workspace.autosave.problem):
        raise click.exceptions.Exit(2)


def _piped_lines() -> Iterator[str]:
    """Yields one line at a time, so that another program can hold a conversation."""
    if isinstance(sys.stdin, io.TextIOWrapper):
        sys.stdin.reconfigure(encoding="utf-8-sig", errors="replace")
    while line := sys.stdin.readline(MAX_FILE_BYTES):
        if len(line) == MAX_FILE_BYTES:
            raise InputError("standard input: a line is over the limit of 1 MB. Give one command a line.")
        yield line.rstrip()
