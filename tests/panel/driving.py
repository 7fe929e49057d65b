"""These helpers drive the panel with no terminal, on a clock that the test moves."""

import asyncio
from unittest.mock import patch

from hp67 import Calculator
from hp67.panel.app import Panel
from hp67.panel.face import Display
from hp67.workspace.workspace import Workspace
from tests.workspace.clocks import Clock, stopwatch


def programmed(model="97", steps=""):
    calc = Calculator(model)
    if steps:
        calc.keys(f"PRGM {steps} RUN RTN")
    return calc


def drive(calc, scenario, size=(80, 24), autosave=None):
    async def main():
        clock = Clock()
        workspace = Workspace(calc, autosave, how_to_save="Ctrl-S", clock=clock, stopwatch=stopwatch())
        async with Panel(workspace, clock=clock).run_test(size=size) as pilot:
            await scenario(pilot)

    # Only `wait` makes the panel tick, so that a busy computer changes nothing.
    with patch("hp67.panel.app._TICK_SECONDS", 3600):
        asyncio.run(main())


async def wait(pilot, seconds=0):
    """Moves the panel's clock on by that much, and ticks once."""
    pilot.app.main_screen.clock.now += seconds
    pilot.app.main_screen.tick()
    await pilot.pause()


def display(pilot):
    return pilot.app.main_screen.query_one(Display).text.strip()


def screen_text(pilot):
    return "\n".join(strip.text for strip in pilot.app.screen._compositor.render_strips())


async def answer(pilot, key, text):
    await pilot.press(key)
    pilot.app.screen.query_one("Input").value = str(text)
    await pilot.press("enter")
