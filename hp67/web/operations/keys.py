"""These operations work the keys and switches, also from text that is typed or pasted."""

from hp67.errors import InputError
from hp67.machine.keyboard import MODELS
from hp67.web.session import PageSession
from hp67.workspace.legends import SWITCHES, key_labels

__all__ = ["advance_paper", "change_model", "download_tape", "paste", "press", "slide", "slide_on", "type_keys"]


def press(session: PageSession, key: int) -> None:
    if session.switched_on:
        session.workspace.runner.press(key, key_labels(session.workspace.debugger.calculator.model).get(key, ""))


def slide(session: PageSession, position: str) -> None:
    workspace = session.workspace
    view = workspace.view()
    if position == "ON":
        session.switched_on = True
    elif position == "OFF":
        if session.switched_on:
            session.carry_out(workspace.request_switch_off())
            session.switched_on = False
    elif not any(position in positions for positions in SWITCHES[view.model].values()):
        raise InputError(f"The HP-{view.model} has no switch with that position.")
    elif position not in (view.switch, view.printer):
        workspace.runner.switch(position)


def slide_on(session: PageSession, switch: str) -> None:
    """Moves a switch to its next position, if this model has that switch."""
    view = session.workspace.view()
    if positions := SWITCHES[view.model].get(switch):
        present = positions.index(view.switch if switch == "mode" else view.printer)
        slide(session, positions[(present + 1) % len(positions)])


def advance_paper(session: PageSession) -> None:
    session.workspace.debugger.advance_paper()


def download_tape(session: PageSession) -> None:
    workspace = session.workspace
    lines = workspace.tape() if workspace.view().model == "97" else workspace.shown()
    if not lines:
        raise InputError("Nothing has been printed or flashed yet.")
    session.offer_download("tape.txt", "".join(f"{line}\n" for line in lines).encode())


def type_keys(session: PageSession, text: str) -> None:
    session.carry_out(session.workspace.request_keys(text))


def paste(session: PageSession, text: str) -> None:
    session.carry_out(session.workspace.request_paste(text))


def change_model(session: PageSession, model: str) -> None:
    if model not in MODELS:
        raise InputError(f"There is no such model. Choose {' or '.join(MODELS)}.")
    workspace = session.workspace
    if model != workspace.view().model:
        tape, shown = workspace.tape(), workspace.shown()
        workspace.change_model(model)
        workspace.restore_output(tape, shown)
