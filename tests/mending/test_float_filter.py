import math
import random

import pytest

from hp67 import read_card
from hp67.machine.card import Card
from hp67.machine.instructions import BY_MNEMONIC, INSTRUCTIONS
from hp67.machine.program import Program
from hp67.mending.changes import StepChange
from hp67.mending.float_filter import filter_place
from hp67.mending.trials import WorkedExample, checked_script

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def passing(script, steps, place):
    example = WorkedExample(checked_script(script), Card(Program(steps)))
    return [INSTRUCTIONS[byte].mnemonic for byte in filter_place(example, place, math.inf, 300).passed]


@pytest.mark.parametrize("step", [17, 25, 109, 207])
def test_it_singles_out_a_step_that_card_one_has_lost(step):
    card = read_card("pauly-gaschuetz-1979/card-1")
    wrong = StepChange("dropped", step).applied(card.program.steps)
    found = passing("pauly-gaschuetz-1979/example-1", wrong, StepChange("added", step))
    assert found == [INSTRUCTIONS[card.program.steps[step - 1]].mnemonic]


def test_it_follows_a_loop_and_a_function_that_has_no_float_form(saved):
    # Three times round: 1.5, 2.25 and 3.375 hours, which is 3 h 22 min 30 s.
    names = "*LBLA 3 STOI 1 *LBL1 1 . 5 + DSZI GTO1 →HMS RTN"
    steps = bytes(BY_MNEMONIC[name].byte for name in names.split())
    assert passing(saved("A\nexpect X 3.2230\n", "a.keys"), steps, StepChange("changed", 9)) == ["×"]


def test_no_instruction_upsets_it(saved):
    script = saved("2 ENTER 3 A\n.5 A\nexpect X 2\nexpect DISPLAY 1.00\n", "a.keys")
    choose, calm = random.Random(1), [each.byte for each in INSTRUCTIONS if each.family not in ("GTO", "GSB")]
    label, store, two, end = (BY_MNEMONIC[name].byte for name in ("*LBLA", "STOI", "2", "RTN"))
    passed = 0
    for each in INSTRUCTIONS:
        steps = bytes([label, label, store, each.byte, *choose.choices(calm, k=3), store, two, end])
        passed += bool(passing(script, steps, StepChange("changed", 2)))
    assert passed > 150


@pytest.mark.parametrize("expected", ["1.000000000e98", "0e400", "0e-400"])
def test_numbers_beyond_a_float_give_no_warning(expected, saved):
    steps = bytes(BY_MNEMONIC[name].byte for name in ["*LBLA", "CHS", "X²", "X²", "eˣ", "→HMS", "RTN"])
    assert "X²" not in passing(
        saved(f"1e99 A\nexpect X {expected}\nexpect R0 5\n", "a.keys"), steps, StepChange("changed", 2)
    )


def test_a_lane_that_would_have_branched_otherwise_is_not_failed(saved):
    # Only a step that makes X negative, as COS does of 120°, leads to the π that is expected.
    steps = bytes(BY_MNEMONIC[name].byte for name in ["*LBLA", "ABS", "X<0?", "Pi", "RTN"])
    example = WorkedExample(checked_script(saved("120 A\nexpect X 3.14\n", "a.keys")), Card(Program(steps)))
    failed = filter_place(example, StepChange("changed", 2), math.inf, 300).failed
    assert (BY_MNEMONIC["SIN"].byte in failed, BY_MNEMONIC["COS"].byte in failed) == (True, False)
