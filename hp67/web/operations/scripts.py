"""These operations open and play scripts, which on the page read only the library's cards and write no files."""

from hp67.debugger import Stop
from hp67.errors import InputError
from hp67.scripts.script import parse_script
from hp67.web.library import file_name
from hp67.web.operations.keys import change_model
from hp67.web.session import PageSession

__all__ = ["edit_script", "open_script", "play_script"]

_NEW_SCRIPT = "script"


def open_script(session: PageSession, name: str) -> None:
    """Opens a script of the library, or an empty one if the name is "". A script that the user has changed is kept."""
    settings, library = session.settings, session.library
    entry = library.entry(name) if name else None
    if entry and not entry.is_script:
        raise InputError(f"{entry.name}: is a card, and no script. Load it under Cards.")
    text = entry.text if entry else ""
    if settings.script_edited and settings.script_text.strip():
        stem = file_name(settings.script_name.rpartition("/")[2] or _NEW_SCRIPT).removesuffix(".keys")
        kept = library.keep(f"{stem}.keys", settings.script_text)
        session.tell(f"The script that you were editing is kept in the list, as {kept.name}.")
    settings.script_name, settings.script_text, settings.script_edited = name, text, False
    session.script_cards = dict(list(entry.files.items())[1:]) if entry else {}
    session.checks.clear()


def edit_script(session: PageSession, text: str) -> None:
    if text != session.settings.script_text:
        session.settings.script_text, session.settings.script_edited = text, True


def play_script(session: PageSession, text: str, run: bool) -> None:
    """Plays a script on the model that it names. Without `run`, it is only lined up for the debugger."""
    edit_script(session, text)
    workspace = session.workspace
    script = parse_script(text, session.settings.script_name or _NEW_SCRIPT, usual_model=workspace.view().model)
    session.ask(workspace.request_script(script).question)
    change_model(session, script.model)
    session.checks.begin(workspace)
    session.switched_on = True
    # The user has just been asked, and need not be stopped again.
    workspace.debugger.guards_edits = False
    if run:
        workspace.request_script(script).perform()
    else:
        workspace.debugger.script(script)
        workspace.runner.hold(lambda: Stop("interrupted", "The script is lined up. Step or Run plays it."))
