"""Quirks that were measured on the firmware, in the forms that no vector happens to hold."""

from decimal import Decimal

import pytest

from hp67 import Calculator, Card, Program, Side, Status, parse_program, read_card
from hp67.machine.card import data_sides, program_sides

# These tests press keys that are lost or look like slips on purpose.
pytestmark = pytest.mark.filterwarnings("ignore::hp67.InputWarning")


def after(keys, model="97", **settings):
    calc = Calculator(model, **settings)
    calc.keys(keys)
    return calc


@pytest.mark.parametrize(
    ("keys", "display", "rounded"),
    [
        ("SCI DSP 0 9.94e99", " 9.9         99", "9.9e99"),
        ("SCI DSP 1 -9.9996e99", "-9.9996      99", "-9.9996e99"),
        ("ENG DSP 0 9.96e99", " 9.96        99", "9.96e99"),
        ("SCI DSP 0 9.4e99", " 9.          99", "9e99"),
    ],
)
def test_near_the_top_of_the_range_digits_are_added_one_at_a_time(keys, display, rounded):
    assert after(f"{keys} ENTER").display == display
    assert after(f"{keys} RND").x == Decimal(rounded)


@pytest.mark.parametrize(
    ("model", "keys", "left"),
    [
        ("97", "1 PREG", "0"),
        ("97", "PRGM 1 PREG RUN RTN R/S", "0"),
        ("97", "1 ENTER PREG", "0.004"),
        ("97", "SCI 1 PREG", "0.004"),
        ("97", "DSP 3 1 PREG", "0.004"),
        ("67", "1 PREG", "0.004"),
    ],
)
def test_print_reg_during_entry_destroys_an_r0_that_is_too_small_to_show(model, keys, left):
    assert after(f".004 STO 0 STO 1 {keys}", model).registers[:2] == (Decimal(left), Decimal("0.004"))


def test_s_loses_the_hundreds_of_its_exponent_but_only_in_the_calculators_own_arithmetic():
    tiny = "P<>S 1e-99 STO 4 STO 6 19 STO 9 P<>S S"
    assert (after(tiny).x, after(tiny).y) == (Decimal("0.5407380704"),) * 2
    assert after(tiny, digits=10).x == 0
    # With n = 1.0001, s is 9e99 / sqrt(1.0001 * 0.0001), or 8.99955e101.
    assert round(after("P<>S 9e99 STO 4 1.0001 STO 9 P<>S S").x, 4) == Decimal("89.9955")


@pytest.mark.parametrize(
    ("model", "keys", "steps"),
    [
        pytest.param("67", [22, 83, 1, 2, 31, 11], "CA", id="GTO . 1 2 f A is GTO a"),
        pytest.param("67", [22, 83, 31, 9], "03", id="GTO . f 9 is the root"),
        pytest.param("97", [22, -62, 11], "FA", id="GTO . A is LBL A"),
        pytest.param("97", [22, -62, 0, 11], "0A", id="GTO . 0 A is SIN"),
        pytest.param("97", [22, -62, 16, 12], "EB", id="GTO . f B is LBL b"),
        pytest.param("97", [22, -62, 0, 16, 13], "FC", id="the high digit wraps"),
        pytest.param("97", [22, -62, 7, -62, 15], "FE", id="a point starts again"),
        pytest.param("97", [22, -62, 7, 16, 41], "2A", id="f stays in force"),
        pytest.param("97", [22, 16, 16, 41], "DA", id="GTO f f SIN is GTO A"),
        pytest.param("97", [23, 16, 16, 24], "BE", id="GSB f f RTN is GSB E"),
        pytest.param("97", [21, 16, 16, 51], "F0", id="LBL f f R/S is LBL 0"),
        pytest.param("97", [21, 16, 16, 11], "AA", id="LBL f f A is GSB a"),
        pytest.param("97", [35, 16, 16, 41], "2A", id="STO f f SIN is the arc sine"),
    ],
)
def test_slips_in_key_sequences(model, keys, steps):
    calc = after("PRGM", model)
    for key in keys:
        calc.press(key)
    assert calc.program.steps.rstrip(b"\0") == bytes.fromhex(steps)


def test_the_switch_waits_for_the_second_side_and_then_takes_effect():
    first, second = program_sides(Program(b"\xfa" + b"\x02" * 150))
    calc = Calculator()
    calc.feed(first)
    calc.program_mode = True
    assert (calc.display.strip(), calc.feed(second)) == ("Crd", None)
    assert (calc.display.strip(), calc.program.steps.count(2)) == ("000", 150)


def test_a_script_writes_the_data_that_crd_asked_for_whatever_the_switch_says(saved):
    script = saved("5 STO 1 W/DATA PRGM\nwrite data.txt\nexpect DISPLAY 000", "test.keys")
    assert [outcome.verdict for outcome in Calculator().play(script)] == ["agrees"]
    assert read_card(script.with_name("data.txt")).registers[1] == 5


def test_a_fresh_move_to_prgm_clears_an_error_that_outlasted_the_first():
    calc = Calculator(auto_run=False)
    calc.load(parse_program("LBL A\n0\nLN"))
    calc.keys("A PRGM")
    calc.run()
    displays = []
    for position in (True, False, True):
        calc.program_mode = position
        displays.append(calc.display.split()[0])
    assert displays == ["Error", "Error", "003"]


@pytest.mark.parametrize(
    ("keys", "byte"),
    [((22, -62, 16, 16, 53), 0xF2), ((22, -62, 7, 16, 16, 16, 54), 0x73), ((23, 16, 16, 16, 16, 52), 0xB1)],
)
def test_a_doubled_f_makes_a_byte_of_the_next_key(keys, byte):
    calc = Calculator("97")
    calc.program_mode = True
    for key in keys:
        calc.press(key)
    assert calc.program.steps[:2] == bytes([byte, 0])


def test_the_echo_of_a_cleared_number_outlasts_a_bad_card_but_not_a_good_one():
    (good,) = program_sides(Program(b"\x02"))
    tapes = []
    for side in (Side((*good.words[:-1], 1)), good):
        calc = Calculator("97", "NORM")
        calc.keys("5 CLX")
        calc.feed(side)
        calc.keys("CLX SIN" if calc.error else "SIN")
        tapes.append(calc.tape[-1].split())
    assert tapes == [["0.00", "SIN"], ["SIN"]]


@pytest.mark.parametrize(("keys", "steps"), [("PRGM SIN", "0afa02"), ("PRGM SST DEL", "020000")])
def test_the_instructions_stay_above_the_first_step(keys, steps):
    calc = Calculator()
    calc.load(Program(bytes.fromhex("fa02"), headings={1: "Key x, and press A."}))
    calc.keys(keys)
    assert (calc.program.steps[:3].hex(), calc.program.headings) == (steps, {1: "Key x, and press A."})


def test_another_card_takes_away_all_that_described_the_old_program():
    calc = Calculator()
    calc.load(Program(b"\xfa", title="Old", headings={1: "Press A."}, register_names={"R1": "n"}, model="67"))
    calc.feed(*program_sides(Program(b"\xfb")))
    assert (calc.program.title, calc.program.instructions, calc.program.register_names) == ("", "", {})
    assert calc.program.model is None


def test_a_side_is_read_after_half_a_card_was_loaded_in_prgm_mode():
    first, second = program_sides(Program(b"\x02" * 150))
    calc = after("PRGM")
    calc.load(Card(sides=(first,)))
    assert (calc.feed(second), calc.program.steps.count(2)) == (None, 150)


def test_cancelling_crd_enables_lift():
    calc = Calculator()
    calc.feed(program_sides(Program(b"\x02" * 150))[0])
    # No key can disable lift here without cancelling Crd, but a debugger or a state file can.
    calc["X"], calc.machine.lift = 5, False
    calc.keys("CLX 3")
    assert calc.stack[:2] == (3, 5)


def test_the_comment_lines_above_a_deleted_step_stay():
    calc = Calculator()
    calc.load(Program(b"\x11\x12\x13", headings={2: "two", 3: "three"}))
    calc.keys("GTO .002 PRGM DEL")
    assert calc.program.headings == {2: "two\nthree"}


@pytest.mark.parametrize(("length", "kept"), [(112, 38), (113, 0)])
def test_a_listing_that_fits_on_one_side_keeps_the_side_2_that_was_just_read(length, kept):
    calc = Calculator()
    calc.feed(program_sides(Program(b"\x02" * 150))[1])
    calc.load(Program(b"\x03" * length))
    assert (calc.program.steps.count(3), calc.program.steps.count(2), calc.wants_card) == (length, kept, False)


@pytest.mark.parametrize(("s0", "s1"), [(0, 7), (1, 0)])
def test_data_that_fit_on_one_side_keep_the_side_2_that_was_just_read(s0, s1):
    calc = Calculator()
    calc.feed(data_sides([Decimal(7)] * 26, Status())[1])
    calc.load(Card(registers=tuple(map(Decimal, [5] * 10 + [s0] + [0] * 15))))
    assert (calc["R0"], calc["S1"], calc.wants_card) == (5, s1, False)


def test_a_whole_card_leaves_no_crd_after_its_side_2_alone():
    sides = tuple(program_sides(Program(b"\x02" * 150)))
    calc = Calculator()
    calc.feed(sides[1])
    calc.load(Card(sides=sides))
    assert (calc.wants_card, calc.program.steps.count(2)) == (False, 150)
