"""Driving the panel with no terminal, on a clock that the test moves."""

import asyncio

from hp67 import Calculator
from hp67.panel.app import Panel
from hp67.panel.face import Display


class Clock:
    now = 0.0

    def __call__(self):
        return self.now


def programmed(model="97", steps=""):
    calc = Calculator(model)
    if steps:
        calc.keys(f"PRGM {steps} RUN RTN")
    return calc


def drive(calc, scenario, size=(80, 24)):
    async def main():
        async with Panel(calc, Clock()).run_test(size=size) as pilot:
            await scenario(pilot)

    asyncio.run(main())


async def wait(pilot, seconds=0):
    """One tick of the panel's clock, that much later."""
    pilot.app.desk.clock.now += seconds
    pilot.app.desk.tick()
    await pilot.pause()


def display(pilot):
    return pilot.app.desk.query_one(Display).text.strip()


def screen_text(pilot):
    return "\n".join(strip.text for strip in pilot.app.screen._compositor.render_strips())


async def answer(pilot, key, text):
    await pilot.press(key)
    pilot.app.screen.query_one("Input").value = str(text)
    await pilot.press("enter")
