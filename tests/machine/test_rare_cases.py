"""Quirks that were measured on the firmware, in the forms that no vector happens to hold."""

from decimal import Decimal

import pytest

from hp67 import Calculator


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
