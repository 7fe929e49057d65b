"""These operations make the debugger's moves, set its breakpoints, and answer questions about a number."""

from collections.abc import Callable

from hp67.debugger import Stop
from hp67.errors import InputError
from hp67.web.session import PageSession

__all__ = ["back_to_write", "move", "set_value", "toggle_breakpoint", "why"]


def move(session: PageSession, move: str) -> None:
    runner, debugger = session.workspace.runner, session.workspace.debugger
    moves: dict[str, Callable[[], Stop]] = {"step": debugger.step, "back": debugger.back, "reverse": debugger.reverse}
    if move in moves:
        runner.hold(moves[move])
    elif move == "run":
        runner.release()
    elif move != "hold":
        raise InputError("The debugger has no such move.")
    elif runner.busy:
        runner.hold(lambda: Stop("interrupted", "Held. Run goes on from here."))
    # Going back undoes switching off too.
    session.switched_on = True


def toggle_breakpoint(session: PageSession, step: int) -> None:
    debugger = session.workspace.debugger
    if step in debugger.breakpoint_steps:
        debugger.remove_breakpoint(step)
    else:
        debugger.add_breakpoint(step)


def set_value(session: PageSession, name: str, value: str) -> None:
    session.workspace.debugger.set(name, value.strip())


def why(session: PageSession, name: str) -> str:
    return session.workspace.debugger.why(name)


def back_to_write(session: PageSession, name: str) -> None:
    """Goes back to just before the move that last wrote a value."""
    workspace = session.workspace
    workspace.runner.hold(lambda: workspace.debugger.reverse(name))
