"""These tests cover pasting, the picker and captions, and show that nothing is lost in silence."""

import asyncio

import pytest
from textual.events import Key, Paste

from hp67 import Calculator, Program, parse_program, read_program
from hp67.listings.writer import annotated
from hp67.machine.card import Card
from hp67.panel.dialogs import Confirmation
from hp67.workspace import StateFile
from hp67.workspace.autosave import Autosave
from tests.panel.driving import answer, display, drive, programmed, screen_text, wait
from tests.workspace.clocks import Clock

HERON = read_program("tutorial/heron")


async def paste(pilot, text):
    pilot.app.post_message(Paste(text))
    await pilot.pause()
    await wait(pilot)


def notices(pilot):
    return " ".join(notice.message for notice in pilot.app._notifications)


def test_numbers_and_key_text_can_be_pasted_and_a_comma_is_a_point():
    async def scenario(pilot):
        for text, shown in [
            ("-7,25\n", "-7.25"),
            ("ENTER 4 *", "-29.00"),
            ("1,5e2  # a length\r\nENTER\r\n3\r\n/", "50.00"),
            ("PRGM LBL A 2 * RTN RUN A", "100.00"),
        ]:
            await paste(pilot, text)
            assert display(pilot) == shown
        await pilot.press("2", ",", "5")
        assert (display(pilot), notices(pilot)) == ("2.5", "")
        await paste(pilot, "ENTER 1,234")
        assert "keyed as 1.234" in notices(pilot)
        await paste(pilot, "1.5\n2.5 SNI")
        assert display(pilot) == "1.234" and "Put ENTER between them" in notices(pilot) + screen_text(pilot)

    drive(programmed(), scenario)


@pytest.mark.parametrize(
    ("text", "steps"),
    [
        ("\r".join(annotated(Card(HERON), "67")), HERON.memory),
        ("LBL A x^2 RTN", Program(bytes.fromhex("FA020E")).memory),
        ("001 X^2\n002 RTN", Program(bytes.fromhex("020E")).memory),
    ],
)
def test_a_pasted_listing_is_loaded(text, steps):
    calc = Calculator()
    drive(calc, lambda pilot: paste(pilot, text))
    assert (calc.program.steps, calc.x) == (steps, 0)


@pytest.mark.slow
def test_all_the_lines_pasted_into_a_question_are_kept():
    async def scenario(pilot):
        await pilot.press(":")
        await paste(pilot, "3 ENTER\n4,5 +")
        await pilot.press("enter")
        assert display(pilot) == "7.50"

    drive(programmed(), scenario)


@pytest.mark.parametrize(
    ("burst", "shown"),
    [
        (": 1 2 enter n", "-12."),
        pytest.param(": 1 9 backspace 2 enter : 4 enter 5", "1245.", marks=pytest.mark.slow),
        pytest.param(": 9 escape 7", "7.", marks=pytest.mark.slow),
        pytest.param(": 8 tab enter 7", "87.", marks=pytest.mark.slow),
        pytest.param("q enter 7 q n 8", "78.", marks=pytest.mark.slow),
        pytest.param("ctrl+o down enter n 7", "7.", marks=pytest.mark.slow),
        pytest.param("? y escape q escape 7", "7.", marks=pytest.mark.slow),
    ],
)
def test_keys_that_come_at_once_pass_through_a_dialog_in_order(burst, shown):
    async def scenario(pilot):
        for key in burst.split():
            name = {":": "colon", "?": "question_mark"}.get(key, key)
            pilot.app.post_message(Key(name, key if len(key) == 1 else None))
        taken = asyncio.Event()
        pilot.app.call_later(taken.set)
        await taken.wait()
        await pilot.pause()
        assert pilot.app.screen is pilot.app.main_screen and not pilot.app.was_quit
        assert display(pilot) == shown

    drive(programmed(steps="LBL A SIN RTN"), scenario)


def test_an_edit_is_not_lost_to_quit_load_paste_or_key_text_without_a_question(tmp_path):
    calc = programmed(steps="LBL A SIN RTN")
    keyed = calc.program.steps

    async def scenario(pilot):
        for threat in (
            lambda: pilot.press("q"),
            lambda: pilot.press("ctrl+q"),
            lambda: answer(pilot, "ctrl+o", "tutorial/heron"),
            lambda: answer(pilot, ":", "card tutorial/heron"),
            lambda: paste(pilot, "LBL B\nRTN"),
        ):
            await threat()
            await pilot.pause()
            assert isinstance(pilot.app.screen, Confirmation)
            await pilot.press("enter")
            assert pilot.app.screen is pilot.app.main_screen and calc.program.steps == keyed
        await answer(pilot, "ctrl+o", "tutorial/heron")
        await pilot.press("y")
        assert calc.program.steps == HERON.memory
        await pilot.press("p", "7", "p", "3")
        await answer(pilot, "ctrl+s", tmp_path / "mine")
        await answer(pilot, "ctrl+s", tmp_path / "mine")
        assert "tick Overwrite" in " ".join(screen_text(pilot).replace("│", " ").split())
        await pilot.press("escape", "q")
        assert pilot.app.return_code == 0

    drive(calc, scenario)
    assert read_program(tmp_path / "mine.txt").status == HERON.status


@pytest.mark.slow
def test_the_picker_shows_the_programs_and_goes_up_a_folder(tmp_path, monkeypatch):
    (tmp_path / "inner").mkdir()
    (tmp_path / "my square.txt").write_text("LBL A\nX^2\nRTN\n")
    monkeypatch.chdir(tmp_path / "inner")
    calc = Calculator()

    async def scenario(pilot):
        await pilot.press("ctrl+o", "down")
        row, line = next((n, line) for n, line in enumerate(screen_text(pilot).split("\n")) if "tutorial/her" in line)
        assert "Triangle area" in line
        await pilot.click(offset=(10, row))
        assert calc.program.title == "Triangle area"
        await pilot.press("ctrl+o", "down", "end", "enter", "end", "enter", "7", "a")
        await wait(pilot)
        assert calc.x == 49

    drive(calc, scenario)


@pytest.mark.parametrize("model", ["67", "97"])
@pytest.mark.slow
def test_captions_are_whole_where_there_is_room_and_in_the_help_where_there_is_none(model):
    captions = {"A": "deposit↑years", "E": "→ balance at the end", "B": "→ interest", "c": "rate in percent"}
    calc = Calculator(model)
    calc.load(Program(b"\x11", captions=captions))

    async def scenario(pilot):
        await pilot.pause()
        assert all(caption in screen_text(pilot) for caption in captions.values())
        await pilot.resize_terminal(80, 24)
        await pilot.pause()
        assert "rate in percent" in screen_text(pilot) and "deposit↑years" not in screen_text(pilot)
        await pilot.press("?")
        assert all(caption in screen_text(pilot) for caption in captions.values())

    drive(calc, scenario, (80, 26))


def test_a_window_that_is_too_small_is_said_to_be():
    async def scenario(pilot):
        await pilot.pause()
        assert "too small: 60×20" in screen_text(pilot)
        await pilot.resize_terminal(80, 24)
        await pilot.pause()
        assert "too small" not in screen_text(pilot)

    drive(programmed(), scenario, (60, 20))


@pytest.mark.slow
def test_a_pause_goes_on_after_its_data_card(tmp_path):
    calc = programmed(steps="LBL A 1 PSE 2 + RTN")

    async def scenario(pilot):
        await pilot.press("a")
        await wait(pilot)
        await answer(pilot, ":", "W/DATA")
        await answer(pilot, "ctrl+s", tmp_path / "data.txt")
        await wait(pilot, 0.3)
        await pilot.press("7")
        await wait(pilot, 1.4)
        assert calc.x == 9

    drive(calc, scenario)


@pytest.mark.slow
def test_typed_keys_stop_a_running_program_as_any_key_does_and_lost_ones_are_told_of():
    calc = programmed(steps="LBL A ISZ GTO A LBL B PSE RTN")

    async def scenario(pilot):
        for keys in ("R/S", "9"):
            await pilot.press("a")
            await wait(pilot)
            await answer(pilot, ":", keys)
            assert (calc.running, calc.x) == (False, 0)
        assert notices(pilot) == "A program was running. The first key of '9' only stopped it."
        await answer(pilot, ":", "B 10 *")
        await wait(pilot)
        await pilot.press("5")
        assert "(10 *)" in notices(pilot)

    drive(calc, scenario)


@pytest.mark.parametrize(("steps", "result"), [("LBL A\nRCL 1\nRCL B\n*\nRTN", 15), ("", 10)])
@pytest.mark.slow
def test_the_data_lines_of_a_pasted_listing_fill_the_registers(steps, result):
    calc = Calculator()
    calc.load(parse_program("LBL A RCL 1 RCL B + 1.5 + RTN"))

    async def scenario(pilot):
        await paste(pilot, f"data R1: 2.5\ndata RB: 6\n\n{steps}")
        await paste(pilot, "A")
        assert (calc.x, notices(pilot)) == (result, "")

    drive(calc, scenario)


@pytest.mark.parametrize(("text", "shown"), [("1\r\n2\r\n3\r\n", "0.00"), ("1\t2", "0.00"), ("1 2", "12.")])
@pytest.mark.slow
def test_a_pasted_column_or_row_of_digits_is_not_keyed_as_one_number(text, shown):
    async def scenario(pilot):
        await paste(pilot, text)
        assert display(pilot) == shown and ("'1' and '2' would run together" in notices(pilot)) == (shown == "0.00")

    drive(Calculator(), scenario)


@pytest.mark.slow
def test_keys_that_an_error_holds_back_are_named():
    async def scenario(pilot):
        await paste(pilot, "0 1/x CLX 1.25")
        assert display(pilot) == "Error" and notices(pilot).count("still waiting (CLX 1.25)") == 1
        await pilot.press(">")
        assert display(pilot) == "1.25"

    drive(Calculator(), scenario)


@pytest.mark.parametrize("model", ["67", "97"])
@pytest.mark.slow
def test_in_the_smallest_window_captions_that_are_cut_go_on_the_status_line_if_they_fit(model):
    calc = Calculator(model)
    calc.load(Program(b"\x11", captions={"A": "deposit↑years", "B": "→ interest"}))

    async def scenario(pilot):
        await pilot.pause()
        assert "FIX 2  A deposit↑years   B → interest" in screen_text(pilot)

    drive(calc, scenario)


def test_the_instructions_are_wrapped_and_the_registers_named():
    rules = "Key any fraction and press A. " * 3 + "Seven guesses are always enough."
    calc = Calculator("67")
    calc.load(parse_program(f"name R1: the secret\n# {rules}\nLBL A\nRTN"))

    async def scenario(pilot):
        await pilot.resize_terminal(80, 24)
        await pilot.pause()
        beside_the_face = " ".join(line[47:].strip(" ▇") for line in screen_text(pilot).split("\n"))
        assert rules in beside_the_face
        await pilot.press("pagedown")
        assert "└ the secret" in screen_text(pilot)
        await pilot.press("?")
        assert "always enough." in screen_text(pilot)

    drive(calc, scenario)


def test_with_a_state_the_panel_saves_at_its_next_tick_and_quits_with_no_question(tmp_path):
    file, clock = StateFile(tmp_path / "state.txt"), Clock()

    async def scenario(pilot):
        await pilot.press("p", "7")
        clock.now += 0.5
        await wait(pilot)
        assert read_program(file.path).steps == parse_program("001 7\n002 RTN").steps[:1]
        await pilot.press("q")
        assert pilot.app.was_quit

    drive(file.resume(), scenario, autosave=Autosave(file, clock=clock))


def test_a_file_that_a_script_writes_is_told_of(tmp_path):
    script = tmp_path / "data.keys"
    script.write_text("W/DATA\nwrite out.txt\n")

    async def scenario(pilot):
        await answer(pilot, "ctrl+o", script)
        await wait(pilot)
        assert f"Wrote {tmp_path / 'out.txt'}." in notices(pilot)

    drive(Calculator(), scenario)
