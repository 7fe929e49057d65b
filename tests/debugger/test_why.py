import pytest

from hp67 import Calculator, InputError, parse_program
from hp67.debugger import Debugger
from hp67.debugger.why import why
from hp67.explain import explain

EXAMPLE_1 = "pauly-gaschuetz-1979/example-1.keys"
THIRDS = parse_program("LBL A\n3\n÷\nSTO 1\n3\n×\nRTN\nLBL B\nRCL 1\nPAUSE\n×\nRTN")


def asked(debugger, name="X"):
    return " ".join(why(debugger.history, name).split())


@pytest.fixture
def debugger():
    debugger = Debugger()
    debugger.load(THIRDS)
    return debugger


def test_it_agrees_with_the_command_across_cards():
    debugger = Debugger()
    debugger.script(EXAMPLE_1)
    debugger.resume()
    assert why(debugger.history, "R5") == explain(script=EXAMPLE_1, of="R5").as_text(rounding=True)
    assert "X = ts + 0.5 at the keyboard" in asked(debugger)
    # R² is from the key before the last.
    assert asked(debugger, "RB").startswith("Key A: 153 steps") and "+3.74e-5" in asked(debugger, "RB")


def test_it_follows_the_history_back_and_forth(debugger):
    debugger.keys("1 A")
    assert "X = x at 006" in asked(debugger) and "X 0.9999999999 1 10" in asked(debugger)
    debugger.back(4)
    assert "Key A: 3 steps" in asked(debugger) and "X = x / 3" in asked(debugger)
    debugger.step(4)
    assert "X = x at 006" in asked(debugger)


def test_keys_on_a_held_program_and_values_that_are_set(debugger):
    debugger.add_breakpoint(5)
    debugger.keys("1 A")
    debugger.keys("√X")
    assert "X = sqrt(x / 3)" in asked(debugger) and "0.577350269189626" in asked(debugger)
    debugger.set("R1", "0.3333333333")
    assert "was not calculated" in asked(debugger, "R1")


def test_a_key_that_only_stops_a_program_is_not_carried_out(debugger):
    debugger.add_breakpoint(5)
    debugger.keys("1 A")
    debugger.press(54, held=False)
    assert "X = x / 3 at 004" in asked(debugger) and "count as exact" not in asked(debugger)


def test_a_number_keyed_in_a_pause_is_a_constant(debugger):
    debugger.keys("1 A")
    debugger.add_breakpoint(11)
    debugger.keys("B")
    debugger.keys("7")
    assert "X = 7 · r1" in asked(debugger) and "X 2.333333333 2.33333333333333 10" in asked(debugger)


def test_a_calculation_by_hand():
    debugger = Debugger(Calculator(digits=4))
    debugger.keys("2 √X STO 3 1 -")
    assert "X = sqrt(2) − 1 at the keyboard" in asked(debugger) and "X 0.414 0.414213562 3" in asked(debugger)


def test_no_file_is_read_or_written_again(debugger, tmp_path):
    card = tmp_path / "data.hp67"
    debugger.keys("1 A W/DATA")
    debugger.write(card)
    debugger.keys(f"CLRG card {card}")
    card.unlink()
    assert "R1 = x / 3" in asked(debugger, "R1") and not card.exists()


def test_it_says_what_the_history_does_not_cover():
    debugger = Debugger(history=4)
    debugger.load(THIRDS)
    debugger.keys("1 A")
    assert "at the oldest move that is remembered count as exact" in asked(debugger)
    debugger = Debugger()
    debugger.calculator.keys("3 1/x")
    assert "left by 'a change outside the debugger' count as exact" in asked(debugger)


def test_a_flag_has_no_formula(debugger):
    with pytest.raises(InputError, match="F1 is a flag"):
        why(debugger.history, "f1")


def test_at_the_prompt(hp67):
    output = hp67("debug", "tutorial/heron", input="3 ENTER 4 ENTER 5 A\nwhy r0\nwhy\n").output
    assert "R0 = (x + y + z) / 2" in output and "X = R0 · (z − R0) · (y − R0) · (x − R0)" in output


def test_the_heading_says_when_keys_by_hand_are_part_of_the_formula(debugger):
    debugger.keys("1 A 7 ÷")
    assert asked(debugger).startswith("Key A: 7 steps of card 1, and then keys pressed by hand.")
    assert asked(debugger, "R1").startswith("Key A: 7 steps of card 1. ")
