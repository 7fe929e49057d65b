"""`hp67 panel`: the front panel."""

import sys
import warnings

import click

from hp67.cards.loading import imports_announced_to
from hp67.cli.calculator_options import digits_option, model_option, printer_option, state_option
from hp67.cli.output import complain, warn
from hp67.cli.reading import Files, file_arguments
from hp67.cli.starting import exit_on_signals, return_to_terminal, start
from hp67.errors import InputError
from hp67.workspace.autosave import Autosave
from hp67.workspace.recovery import recovery_notices
from hp67.workspace.signals import ending_signals, status_after
from hp67.workspace.workspace import Workspace


@click.command("panel")
@state_option
@model_option
@printer_option
@digits_option
@click.option(
    "--real-speed", is_flag=True, help="Run programs as slowly as the real machine. Press w to change the speed."
)
@file_arguments()
def command(
    files: Files, state: str | None, model: str | None, printer: str | None, digits: int | None, real_speed: bool
) -> None:
    """Use the calculator in your terminal, by mouse or keyboard.

    FILE is a listing, a card file, a script (.keys), or a name such as starter/guess.

    Press ? for help and q to quit.
    """
    # The panel covers the terminal, so it shows these lines too.
    notices: list[str] = []
    with warnings.catch_warnings(record=True) as caught, imports_announced_to(notices.append):
        calc, script, state_file = start(
            files, state=state, model=model, printer=printer, digits=digits, follows_notation=True
        )
    for line in notices:
        complain(line)
    for warning in [
        *(str(each.message) for each in caught),
        *recovery_notices("panel", state_file.path if state_file else None),
    ]:
        warn(warning)
        notices.append(warning)
    if not (return_to_terminal(*files.names) and sys.stdin.isatty() and sys.stdout.isatty()):
        raise InputError("The panel needs a terminal. In a pipe, use hp67 run or hp67 debug.")
    # Imported here so that `hp67 --help` does not wait for Textual.
    from hp67.panel.app import Panel

    first_path = state_file and state_file.path
    workspace = Workspace(calc, Autosave(state_file), how_to_save="Ctrl-S", real_speed=real_speed)
    workspace.debugger.script(script)
    panel = Panel(workspace, notices, ending_signals())
    with exit_on_signals(), imports_announced_to(panel.main_screen.tell):
        try:
            panel.run()
        finally:
            workspace.close(discard=panel.was_quit)
    if state_file and state_file.path != first_path:
        warn(f"{first_path} was changed by another command, so this calculator is saved in {state_file.path}.")
    if panel.ended_by:
        raise click.exceptions.Exit(status_after(panel.ended_by))
    if state_file and workspace.autosave.problem:
        raise InputError(workspace.autosave.problem)
    raise click.exceptions.Exit(panel.return_code or 0)
