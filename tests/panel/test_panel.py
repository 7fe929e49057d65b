import asyncio

import pytest

from hp67 import Calculator, Program, read_card, read_program
from hp67.machine.keyboard import keyboard
from hp67.panel.app import Panel
from hp67.panel.clockwork import Clockwork
from hp67.panel.face import Display, Key
from hp67.panel.layouts import PADS
from hp67.scripts.keytext import KeyText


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


@pytest.mark.parametrize("model", ["67", "97"])
def test_the_legends_say_what_the_keys_do(model):
    """Prefixes such as LBL, and legends that only make sense beside their neighbour, are no instruction alone."""
    caps = [cap for pad in PADS[model] for cap in pad.caps]
    assert sorted(cap.key for cap in caps) == sorted(keyboard(model).keys)
    shifts = {cap.label: (cap.key,) for cap in caps if cap.label in ("f", "g", "h")}
    in_context = {"PRGM": "PRINT PRGM", "(i)": None}
    for cap in caps:
        for shift, legend in {"f": cap.f, "g": cap.g, "h": cap.h, "": cap.label}.items():
            keys = (*shifts.get(shift, ()), cap.key)
            text = in_context.get(legend, legend)
            if text and keys in keyboard(model).meanings:
                [word] = KeyText(model).words(f"{shift} {text}")
                assert keyboard(model).meanings[word.keys] == keyboard(model).meanings[keys], legend


@pytest.mark.parametrize("model", ["67", "97"])
@pytest.mark.parametrize("size", [(80, 24), (110, 36), (150, 45)])
def test_every_key_and_pane_is_in_view(model, size):
    async def scenario(pilot):
        await pilot.pause()
        desk = pilot.app.desk
        for key in desk.query(Key):
            assert desk.get_widget_at(*key.region.offset)[0] is key
            assert desk.get_widget_at(*key.region.bottom_right_inclusive)[0] is key
        text = screen_text(pilot)
        assert "…" not in text
        assert all(word in text for word in (">001", "LASTX", "PRGM", "Step", "Quit"))

    drive(programmed(model), scenario, size)


@pytest.mark.parametrize(("model", "keys"), [("67", [9, 31, 9]), ("97", [9, 54])])
def test_by_mouse(model, keys):
    async def scenario(pilot):
        for key in keys:
            await pilot.click(f"#key{key}")
        assert display(pilot) == "3.00"
        await pilot.click("#mode", offset=(1, 0))
        assert display(pilot) == "000"

    drive(programmed(model), scenario)


def test_by_keyboard_with_the_printer_on():
    async def scenario(pilot):
        await pilot.press("m", "1", ".", "5", "enter", "4", "n", "*")
        assert display(pilot) == "-6.00"
        assert "-6.00  ***" in screen_text(pilot)
        await answer(pilot, ":", "ABS x^2")
        assert display(pilot) == "36.00"

    drive(programmed(), scenario)


def test_a_key_stops_an_endless_program():
    calc = programmed(steps="LBL A ISZ GTO A")

    async def scenario(pilot):
        await pilot.press("a")
        await wait(pilot)
        assert "Running" in screen_text(pilot)
        await pilot.press("7")
        count = calc.registers[25]
        await wait(pilot, 5)
        assert (calc.registers[25], calc.x) == (count, 0) and count > 0

    drive(calc, scenario)


def test_a_pause_waits_and_takes_keys():
    async def scenario(pilot):
        await pilot.press("a")
        await wait(pilot)
        await wait(pilot, 1)
        assert display(pilot) == "3.00"
        await pilot.press("1")
        await wait(pilot, 1)
        await pilot.press("2")
        await wait(pilot, 1.3)
        assert display(pilot) == "36.00"

    drive(programmed("67", "LBL A 3 PSE * RTN"), scenario)


def test_the_hp67_flashes_the_stack_one_number_at_a_time():
    clockwork = Clockwork(programmed("67", "LBL A STK CLX RTN"))
    clockwork.type("1 ENTER 2 ENTER 3 ENTER 4 A", 0)
    seen = []
    for now in range(0, 10, 2):
        clockwork.tick(now)
        seen.append(clockwork.display.strip())
    assert seen == ["1.00", "2.00", "3.00", "4.00", "0.00"]


def test_breakpoints_step_back_and_run():
    calc = programmed(steps="LBL A 2 * 1 + RTN")

    async def scenario(pilot):
        await pilot.click("Listing", offset=(4, 3))
        assert "● 003" in screen_text(pilot)
        await pilot.press("5", "a")
        await wait(pilot)
        assert (calc.step, "Breakpoint at 003" in screen_text(pilot)) == (3, True)
        await pilot.press("]", "]", "[")
        assert (calc.step, calc.x) == (4, 10)
        await pilot.press(">")
        assert display(pilot) == "11.00"
        await pilot.press("<")
        assert calc.step == 3

    drive(calc, scenario)


def test_an_error_shows_its_reason():
    async def scenario(pilot):
        await pilot.press("/")
        assert display(pilot) == "Error" and "division by zero" in screen_text(pilot)

    drive(programmed(), scenario)


def test_cards_are_loaded_and_saved(tmp_path):
    async def scenario(pilot):
        await answer(pilot, "ctrl+o", "tutorial/heron")
        assert "a↑b↑c" in screen_text(pilot)
        await answer(pilot, "ctrl+s", tmp_path / "heron.crd")
        await pilot.press("7", "s", "1", "f", "0")
        assert display(pilot) == "Crd"
        await answer(pilot, "ctrl+s", tmp_path / "heron.crd")
        assert pilot.app.screen is not pilot.app.desk, "an existing file is refused"
        await pilot.press("escape")
        await answer(pilot, "ctrl+s", tmp_path / "data.crd")
        assert display(pilot) == "7.00"

    drive(programmed(), scenario)
    assert read_program(tmp_path / "heron.crd").memory == read_program("tutorial/heron").memory
    assert read_card(tmp_path / "data.crd").registers[1] == 7


def test_a_users_text_stays_text():
    calc = Calculator()
    calc.load(Program(b"\x11", title="[red]T[/]\x1b[2J", captions={"A": "[b]x"}, comments={1: "[/nope]\x07"}))

    async def scenario(pilot):
        text = screen_text(pilot)
        assert all(literal in text for literal in ("[red]T[/]", "[b]x", "[/nope]"))
        assert "\x1b" not in text and "\x07" not in text

    drive(calc, scenario)


def test_the_moon_lander_can_be_played(outside):
    calc = Calculator("67")
    calc.load(read_program(outside / "programs" / "teenix-SD1-14A.txt"))

    async def scenario(pilot):
        await pilot.press("a")
        await wait(pilot)
        seen = []
        for _ in range(10):
            seen.append(display(pilot))
            if seen[-1] == "0.":
                await pilot.press("5")
            await wait(pilot, 1.3)
        assert seen == ["-50.0500"] * 2 + ["60.", "3.", "2.", "1.", "0."] + ["-45.0453"] * 2 + ["55."]

    drive(calc, scenario)
