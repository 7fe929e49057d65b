"""This module starts the page's calculator from the files and options that `hp67 web` was given."""

import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from hp67.errors import FileExistsAlready, InputError
from hp67.files import refuse_unwritable
from hp67.web.given_files import GivenFiles, read_given
from hp67.web.on_disk import DiskHost, usual_state_file
from hp67.web.session import HOW_TO_SAVE, PageSession
from hp67.workspace.autosave import Autosave
from hp67.workspace.recovery import recovery_notices
from hp67.workspace.startup import Startup, start_up
from hp67.workspace.workspace import Workspace


class StartOptions(NamedTuple):
    cards: Sequence[str] = ()
    scripts: Sequence[str] = ()
    # These are the keywords of `read_card` that settle what a file leaves open.
    choices: Mapping[str, Any] = {}
    state: str | None = None
    model: str | None = None
    printer: str | None = None
    digits: int | None = None
    real_speed: bool = False


def start_host(options: StartOptions) -> DiskHost:
    """Resumes the last visit, loads the first card, and lines up the scripts. Warnings become notices."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        given = read_given(options.cards, options.scripts, options.choices)
        if options.state is None:
            options = options._replace(
                state=str(usual_state_file()), model=options.model or _needed_model(given, options)
            )
        calc, script, state_file = _start_up(given, options)
    assert state_file
    session = PageSession(Workspace(calc, Autosave(state_file), how_to_save=HOW_TO_SAVE))
    for message in [*(str(warning.message) for warning in caught), *recovery_notices("web", state_file.path)]:
        session.tell(message, "warning")
    host = DiskHost(session, state_file.path)
    given.add_to(session)
    if options.real_speed:
        session.workspace.runner.real_speed = True
    if script.actions:
        session.checks.begin(session.workspace)
        session.workspace.debugger.guards_edits = True
        session.workspace.debugger.script(script)
        session.settings.pane = "script"
    return host


def opening_session(options: StartOptions) -> PageSession:
    """Returns what the single file opens with. Its scripts are opened, and not played."""
    given = read_given(options.cards, options.scripts, options.choices)
    session = PageSession(Workspace(_start_up(given, options).calculator, real_speed=options.real_speed))
    given.add_to(session)
    return session


def check_output(path: Path, force: bool) -> None:
    """Refuses a name that the single file should not take. A page that was made this way before may be made again."""
    refuse_unwritable(path)
    if path.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{path}: a browser would not open a file of this name. End the name in .html.")
    if not path.absolute().parent.is_dir():
        raise InputError(f"{path}: cannot be written, because its folder is missing. Choose another place.")
    old = path.read_bytes() if path.is_file() and not force else b""
    # A copy that the page saved of itself holds someone's work, and has lost this mark.
    if old and b'<meta name="generator" content="hp67 web">' not in old:
        raise InputError(FileExistsAlready(path).advising("give --force"))


def _start_up(given: GivenFiles, options: StartOptions) -> Startup:
    return start_up(
        given.first_card,
        given.first_names,
        options.scripts,
        state=options.state,
        model=options.model,
        follows_notation=True,
        printer=options.printer,
        digits=options.digits,
    )


def _needed_model(given: GivenFiles, options: StartOptions) -> str | None:
    """Returns the model that the options or the card call for, which wins over the one that was last in use."""
    if options.printer not in (None, "MAN"):
        return "97"
    program = given.first_card.program
    return (program.model or program.notation) if program and not options.scripts else None
