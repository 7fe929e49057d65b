"""Keys in a PAUSE and in a running program, on both models. The vectors hold many more cases."""

import pytest

from hp67 import Calculator

# These tests press keys that are lost or look like slips on purpose.
pytestmark = [pytest.mark.filterwarnings("ignore::hp67.InputWarning"), pytest.mark.parametrize("model", ["67", "97"])]


def started(model, program, steps=None):
    calc = Calculator(model, auto_run=False)
    calc.keys(f"PRGM LBL A {program} RUN RTN A")
    calc.run(steps)
    return calc


def finished(calc):
    while calc.running and not calc.wants_card:
        calc.run()
    return calc


@pytest.mark.parametrize(
    ("program", "keys", "x", "step"),
    [
        pytest.param("1 PSE 2 + RTN LBL B 5 RTN", "B", 7, 7, id="a label key calls"),
        pytest.param("1 PSE 2 + RTN LBL B 5 RTN", "GTO B", 5, 10, id="GTO does not come back"),
        pytest.param("1 PSE 2 + RTN LBL B 5 RTN", "GTO .005", 1, 7, id="GTO . nnn"),
        pytest.param("GSB 1 9 RTN LBL 1 PSE 8 RTN", "RTN", 9, 5, id="RTN returns"),
        pytest.param("1 PSE 2 RTN", "RTN", 1, 4, id="RTN stops"),
        pytest.param("1 PSE CHS X^2 RTN", "3 X=0?", 9, 7, id="a test skips"),
        pytest.param("PSE 2 + RTN", "3 ENTER CLX", 2, 6, id="lift is enabled at the end"),
        pytest.param("GSB 1 9 RTN LBL 1 PSE 8 RTN", "SST", 8, 3, id="SST ends the run at a RTN"),
        pytest.param("X^2 PSE RTN", "3 BST", 9, 5, id="BST carries out a step"),
        pytest.param("PSE 2 RTN", "0 1/x", 0, 2, id="an Error stays on the PAUSE"),
    ],
)
def test_a_key_in_a_pause_acts_as_a_step_there(model, program, keys, x, step):
    calc = started(model, program)
    calc.keys(keys)
    assert (finished(calc).x, calc.step) == (x, step)


def test_step_000_is_a_byte_made_from_r0(model):
    calc = started(model, "PSE")
    calc.keys("2 STO 0 3 GTO .000")
    assert (calc.x, calc.step, calc.running, calc.paused) == (9, 1, True, False)


def test_the_switch_waits_for_the_program_to_stop(model):
    calc = started(model, "PSE X^2 RTN")
    calc.keys("PRGM 3")
    assert (calc.program_mode, calc.display.strip()) == (True, "3.")
    assert (finished(calc).x, calc.display[:4]) == (9, " 005")


def test_a_key_that_stops_a_program_ends_digit_entry(model):
    calc = started(model, "1 2 3", steps=3)
    calc.keys("9")
    assert calc.display.strip() == "12.00"
    calc.keys("7")
    assert (calc.x, calc.y) == (7, 12)


@pytest.mark.parametrize("review", ["PRTX", "PRST", "PREG"])
def test_a_key_during_a_review_stops_on_the_next_step_with_the_stack_as_it_was(model, review):
    calc = started(model, f"1 ENTER 2 {review} + RTN", steps=5)
    calc.keys("7")
    assert (calc.running, calc.step, calc.x, calc.y) == (False, 6, 2, 1)


def test_the_key_that_cancels_crd_stops_an_hp67_but_never_ends_a_pause(model):
    calc = started(model, "W/DATA 5 RTN")
    calc.keys("7")
    assert (calc.running, calc.step) == (model == "97", 3)
    calc = started(model, "PSE 5 RTN")
    calc.keys("W/DATA")
    assert (calc.wants_card, calc.run(10), calc.paused) == (True, 0, True)
    calc.keys("7")
    assert (calc.wants_card, calc.paused, calc.x) == (False, True, 0)


def test_each_key_in_a_pause_starts_its_wait_again(model):
    calc = started(model, "PSE RTN")
    before = calc.seconds
    calc.keys("12")
    assert calc.seconds - before == pytest.approx(2 * 1.27, abs=0.02)
