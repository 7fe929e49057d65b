"""These operations change the choices that the page remembers."""

from hp67.errors import InputError
from hp67.web.session import PANES, PageSession

__all__ = ["choose_pane", "set_real_speed", "set_sound"]


def choose_pane(session: PageSession, pane: str) -> None:
    if pane not in PANES:
        raise InputError("The page has no such pane.")
    session.settings.pane = pane


def set_sound(session: PageSession, on: bool) -> None:
    session.settings.sound = on


def set_real_speed(session: PageSession, on: bool) -> None:
    session.workspace.runner.real_speed = on
