"""Small files that each show a kind of fault met in real people's listings."""

from decimal import Decimal
from pathlib import Path

import pytest

from hp67 import InputError, InputWarning, read_card, read_program

pytestmark = pytest.mark.filterwarnings("error")

FAULTS = Path(__file__).with_name("faults")


@pytest.mark.parametrize(
    ("name", "steps"),
    [
        ("one-line-numbered", "FA 1B 1B 18 39 37 0E"),
        ("shift-ignored", "FA 50 1C 0E"),
        ("columns-2digit", "FA 02 03 91 37 0E"),
        ("separator", "FA C2 72 0E"),
        ("separator-2", "FA 01 12 39 0E"),
        ("separator-3", "FB 02 0E"),
        ("twice", "FC 02 0E"),
        ("teenix-codes", "FA 01 0E"),
    ],
)
def test_it_is_read_without_a_warning(name, steps):
    assert read_program(FAULTS / f"{name}.txt").steps == bytes.fromhex(steps)


@pytest.mark.parametrize(
    ("name", "told"),
    [
        ("misspelt-first", "line 1: 'Rlc 1' .* Did you mean 'RCL 1'"),
        ("dropped-top", "line 1: 'LBL \"CUBE\"'"),
        ("one-line-prose", "line 1: 'LBL A .* has 'RTN'"),
        ("sibling", "line 1: .* HP-65"),
        ("sibling-2", "line 1: .* HP-41"),
    ],
)
def test_the_line_is_quoted(name, told):
    with pytest.raises((InputError, InputWarning), match=told):
        read_program(FAULTS / f"{name}.txt")


def test_keycodes_rescue_an_unknown_name():
    with pytest.warns(InputWarning, match="line 2: 'xNEy' is no known name. The keycodes 32 61 are X≠Y"):
        assert read_program(FAULTS / "unknown-name.txt").steps == bytes.fromhex("FA 50 37 0E")


@pytest.mark.parametrize(
    ("name", "held"), [("printed-number", {0: "12.5", 20: "-0.025"}), ("register-table", {0: "425", 2: "-0.0015"})]
)
def test_registers_as_the_calculator_prints_them(name, held):
    assert read_card(FAULTS / f"{name}.txt").registers == tuple(Decimal(held.get(n, 0)) for n in range(26))


@pytest.mark.parametrize(
    ("text", "lines", "step"),
    [
        ("001 LBL A\n002 SIN\n003 RTN\n\nThe faster one:\n\n001 LBL A\n002 COS\n003 RTN\n", "1-3 and 7-9", "002"),
        ("LBL A\nSIN\n1/X\nRTN\n\nHere is a better version of it.\n\nLBL A\nSIN\nX^2\nRTN\n", "1-4 and 8-11", "003"),
    ],
)
def test_two_different_programs_are_refused_with_their_lines(saved, text, lines, step):
    with pytest.raises(InputError, match=f"two different programs, on lines {lines}. They part at step {step}"):
        read_program(saved(text))


@pytest.mark.parametrize("space", ["\x1c", "\x1f", "\x0c", "\u2003", "\u3000"])
def test_any_white_space_parts_fields(names_in, space):
    assert names_in(f"001{space}LBL A\n002 SIN{space}{space}the sine\n003 RTN{space}\n") == "*LBLA SIN RTN"


def test_a_listing_saved_from_a_terminal_has_its_colours_taken_off(names_in):
    assert names_in("\x1b[1;32mLBL A\x1b[0m\n\x1b[33mSIN\x1b[m\nRTN\n") == "*LBLA SIN RTN"


def test_a_line_with_far_too_many_steps_is_refused_unread(saved):
    with pytest.raises(InputError, match="line 2: has more than 224 steps, or far more text"):
        read_program(saved("LBL A\n" + "2 , " * 19_000))


def test_a_full_program_fits_on_one_line(saved):
    line = " ".join(f"{number:03d} STO + 4 33 61 04" for number in range(1, 225))
    assert read_program(saved(line)).steps == b"\xc4" * 224
