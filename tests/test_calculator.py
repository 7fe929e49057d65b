import copy
import pickle
import tomllib
import warnings
from decimal import Decimal
from pathlib import Path

import pytest

import hp67.calculator
import hp67.scripts.limits
from hp67 import Calculator, InputError, Program, StepLimitWarning, read_card
from hp67.machine.machine import Machine

LOOP = Program(bytes.fromhex("FA5CDA"))


def test_the_step_limit_stops_a_program_and_drops_the_keys_after_it():
    calc = Calculator(max_steps=30)
    calc.load(LOOP)
    with pytest.warns(StepLimitWarning, match="step 001, at the limit of 30 steps"):
        calc.keys("A 5")
    assert (calc.registers[25], calc.x, calc.error) == (10, 0, None)
    calc.keys("5")
    assert (calc.x, calc.limit_reached) == (5, None)


def test_a_program_that_ends_on_the_limit_is_not_cut_short():
    calc = Calculator(max_steps=3)
    calc.load(Program(bytes.fromhex("FA110E")))
    calc.keys("A")
    assert calc.limit_reached is None


def test_endless_printing_is_stopped(monkeypatch):
    for module in (hp67.calculator, hp67.scripts.limits):
        monkeypatch.setattr(module, "MAX_LINES", 100)
    calc = Calculator()
    with pytest.warns(StepLimitWarning, match="100 lines of output"):
        calc.keys("PRGM LBL A PREG GTO A RUN A")


def test_ctrl_c_stops_a_program_between_steps(monkeypatch):
    def interrupted(m, limit):
        m.x = None
        raise KeyboardInterrupt

    calc = Calculator()
    calc.load(LOOP)
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Machine, "run", interrupted)
        calc.keys("3 A")
    calc.keys("4 +")
    assert calc.x == 7


@pytest.mark.parametrize(
    ("mistake", "cure"),
    [
        (lambda: Calculator("41"), '"67" or "97"'),
        (lambda: Calculator(printer="ON"), "MAN, NORM or TRACE"),
        (lambda: Calculator("67", printer="TRACE"), "no printer"),
        (lambda: Calculator("67").press(-21), "no key -21"),
        (lambda: Program(bytes(225)), "holds 224"),
    ],
)
def test_mistakes_name_their_cure(mistake, cure):
    with pytest.raises(InputError, match=cure):
        mistake()


def test_numbers_come_without_trailing_zeros_or_a_negative_zero():
    calc = Calculator()
    calc.keys("0 ENTER -5 * 600 ENTER 3 /")
    assert (str(calc.x), str(calc.y)) == ("200", "0")


def driven(steps, **settings):
    calc = Calculator(auto_run=False, **settings)
    calc.keys(f"PRGM {steps} RUN RTN A")
    return calc


def test_without_auto_run_a_key_only_starts_a_program():
    calc = driven("LBL A 1 PSE 2 + W/DATA RTN")
    seen = [
        (calc.run(steps), calc.step, calc.running, calc.paused, calc.wants_card) for steps in (0, 1, 1000, 0, None, 5)
    ]
    assert seen == [
        (0, 1, True, False, False),
        (1, 2, True, False, False),
        (2, 3, True, True, False),
        (0, 4, True, False, False),
        (3, 7, True, False, True),
        (0, 7, True, False, True),
    ]
    assert calc.feed().intact
    assert (calc.running, calc.run(), calc.running, calc.run(), calc.x) == (True, 1, False, 0, 3)


def test_a_number_of_steps_is_run_in_full_whatever_the_step_limit():
    calc = driven("LBL A ISZ GTO A", max_steps=10)
    assert (calc.run(12_000), calc.registers[25], calc.running) == (12_000, 4000, True)
    with pytest.raises(InputError, match="Give 0 or more"):
        calc.run(-1)


def test_the_step_limit_spans_the_pauses_of_one_key_press():
    calc, steps = driven("LBL A PSE GTO A", max_steps=29), 0
    with pytest.warns(StepLimitWarning, match="step 003, at the limit of 29 steps"):
        while calc.running:
            steps += calc.run()
    assert (steps, len(calc.shown), calc.paused) == (29, 10, False)


def test_values_are_read_and_set_by_name():
    calc = Calculator()
    calc["RA"], calc["x"], calc["Y"], calc["F1"], calc["I"] = 6, 0.1, "1.5e-3", True, Decimal(12)
    calc["(i)"] = 2 / 3
    calc.keys("RCL A *")
    assert calc.stack == (Decimal("0.6"), Decimal("0.0015"), 0, 0)
    assert (calc["S2"], calc["LASTX"], calc.flags[1]) == (Decimal("0.6666666667"), 6, True)


@pytest.mark.parametrize(
    ("name", "value", "cure"),
    [("Q", 1, "R0-R9"), ("X", float("nan"), "not a number"), ("X", 1e100, "range"), ("F0", 2, "0 or 1")],
)
def test_a_value_that_cannot_be_held_is_refused(name, value, cure):
    with pytest.raises(InputError, match=cure):
        Calculator()[name] = value


def test_a_number_in_place_of_text_is_told_what_to_give():
    with pytest.raises(TypeError, match=r"a string.*not 3\. press takes a keycode"):
        Calculator().keys(3)
    with pytest.raises(TypeError, match='"R4"'):
        Calculator()[4]


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, lambda calc: pickle.loads(pickle.dumps(calc))])
def test_a_copy_goes_on_alone_from_the_middle_of_a_program(duplicate):
    calc = driven("LBL A 3 PRTX PSE 1/x STO 1 PRTX RTN", digits=12)
    calc.run()
    other = duplicate(calc)
    other.run()
    assert (other["R1"], len(other.tape), other.running) == (Decimal("0.333333333333"), 2, False)
    assert (calc["R1"], len(calc.tape), calc.paused) == (0, 1, True)


def test_reprs_show_the_display_or_the_title():
    calc, card = Calculator("67"), read_card("tutorial/heron")
    calc.load(card)
    calc.keys("Pi")
    assert repr(calc) == "<Calculator HP-67 [3.14] 'Triangle area'>"
    assert repr(card) == "<Card: <Program 'Triangle area': 26 steps>>"


def test_the_version_is_the_packages():
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert hp67.__version__ == project["version"]


@pytest.mark.parametrize("limit", [3, 100, 1001, 5003])
@pytest.mark.parametrize("loop", ["PSE", "CHS PRTX PSE x<>y PSE", "DSZ GTO 1 1 STO I LBL 1 PSE", "1 + PSE"])
def test_skipping_the_laps_of_an_endless_pause_loop_changes_nothing(loop, limit):
    """Driven by hand, a calculator runs every lap."""
    skipping, by_hand = (Calculator(max_steps=limit, auto_run=automatic) for automatic in (True, False))
    with warnings.catch_warnings(action="ignore", category=StepLimitWarning):
        for calc in skipping, by_hand:
            calc.keys(f"PRGM LBL A {loop} GTO A RUN 9 STO I 5 A")
        while by_hand.running:
            by_hand.run()
    assert skipping.machine.snapshot() == by_hand.machine.snapshot()
    assert (skipping.tape, skipping.shown) == (by_hand.tape, by_hand.shown)
