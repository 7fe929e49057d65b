import pytest

from hp67 import Calculator, Program, read_card, read_program
from hp67.panel.face import Key
from tests.panel.driving import answer, display, drive, programmed, screen_text, wait


@pytest.mark.parametrize("model", ["67", "97"])
@pytest.mark.parametrize(
    "size", [(80, 24), *(pytest.param(size, marks=pytest.mark.slow) for size in [(110, 36), (150, 45)])]
)
def test_every_key_and_pane_is_in_view(model, size):
    async def scenario(pilot):
        await pilot.pause()
        desk = pilot.app.main_screen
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


@pytest.mark.slow
def test_a_key_switches_to_real_speed_and_back():
    calc = programmed("67", "LBL A ISZ GTO A")

    async def scenario(pilot):
        await pilot.press("w", "a")
        await wait(pilot, 10)
        # A turn of the loop takes 84 + 178 + 235 cycles, and 370 more to search all round memory for its label.
        assert calc.registers[25] == 38 and "real speed" in screen_text(pilot)
        await pilot.press("w")
        await wait(pilot, 0.5)
        assert calc.registers[25] > 300 and "real speed" not in screen_text(pilot)

    drive(calc, scenario)


@pytest.mark.slow
def test_in_a_pause_a_label_key_is_a_call_and_the_switch_waits():
    calc = programmed("67", "LBL A 1 PSE 2 + RTN LBL B 5 RTN")

    async def scenario(pilot):
        await pilot.press("a")
        await wait(pilot)
        await pilot.press("p")
        assert display(pilot) == "1.00"
        await pilot.press("b")
        await wait(pilot)
        assert (calc.x, display(pilot)[:3]) == (7, "007")

    drive(calc, scenario)


@pytest.mark.slow
def test_a_pause_stands_still_behind_a_dialog():
    calc = programmed("67", "LBL A PSE 5 RTN")

    async def scenario(pilot):
        await pilot.press("a")
        await wait(pilot)
        await pilot.press("?")
        await wait(pilot, 60)
        await pilot.press("escape")
        await wait(pilot, 1)
        assert calc.paused
        await wait(pilot, 0.3)
        assert calc.x == 5

    drive(calc, scenario)


@pytest.mark.slow
def test_time_spent_at_crd_is_not_made_up_afterwards(tmp_path):
    calc = programmed("67", "LBL A W/DATA LBL 0 ISZ GTO 0")

    async def scenario(pilot):
        await pilot.press("w", "a")
        await wait(pilot, 0.3)
        await wait(pilot, 60)
        await answer(pilot, "ctrl+s", tmp_path / "data.crd")
        await wait(pilot, 1)
        assert 0 < calc.registers[25] < 6

    drive(calc, scenario)


@pytest.mark.slow
def test_a_click_in_a_scrolled_listing_marks_the_step_under_the_mouse():
    calc = Calculator()
    calc.load(Program(bytes([0x11] * 224), headings={2: "Two lines\nof comment"}))
    calc.keys("GTO .150")

    async def scenario(pilot):
        await pilot.pause()
        row, line = next((n, line) for n, line in enumerate(screen_text(pilot).split("\n")) if " 151 " in line)
        await pilot.click(offset=(line.index("151"), row))
        assert pilot.app.main_screen.debugger.breakpoints == ["151"]

    drive(calc, scenario)


def test_breakpoints_step_back_and_run():
    calc = programmed(steps="LBL A 2 * 1 + RTN")

    async def scenario(pilot):
        await pilot.click("ProgramPane", offset=(4, 3))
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
        assert pilot.app.screen is not pilot.app.main_screen, "an existing file is refused"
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


@pytest.mark.slow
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
