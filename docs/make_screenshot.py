"""Writes panel.svg, the README's picture of the front panel, part of the way through card I."""

import asyncio
import re
from pathlib import Path

from hp67 import Calculator, read_program
from hp67.panel.app import Panel
from hp67.workspace.workspace import Workspace

PICTURE = Path(__file__).with_name("panel.svg")


async def screenshot(model: str = "97", size: tuple[int, int] = (132, 40)) -> str:
    calc = Calculator(model, "NORM")
    calc.load(read_program("pauly-gaschuetz-1979/card-1"))
    calc.keys("10 ENTER 5 y^x f a  0.25 ENTER 7.3 ENTER 20 A  0.333 ENTER 8.8 ENTER 20 A")
    workspace = Workspace(calc)
    panel = Panel(workspace)
    async with panel.run_test(size=size) as pilot:
        workspace.debugger.add_breakpoint(32)
        workspace.runner.hold(lambda: workspace.debugger.keys("0.417 ENTER 9.4 ENTER 20 A"))
        panel.main_screen.redraw()
        await pilot.pause()
        picture = panel.export_screenshot()
    # Rich names a web font, which a reader of the README should not have to fetch.
    return re.sub(r"@font-face \{.*?\}", "", picture, flags=re.DOTALL).replace("Fira Code", "DejaVu Sans Mono")


if __name__ == "__main__":
    PICTURE.write_text(asyncio.run(screenshot()), encoding="utf-8")
