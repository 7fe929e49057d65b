"""Exact values, right digits and shares, against hand calculations and against runs with more digits."""

from decimal import Decimal, localcontext

import pytest

from hp67 import Calculator, parse_program
from hp67.explain import explain

EXAMPLE_1 = "pauly-gaschuetz-1979/example-1.keys"


def key_a(steps, keys="", **options):
    return explain(parse_program("\n".join(["LBL A", *steps.split(), "RTN"])), f"{keys} A", **options)


def shares(row):
    return {share.place.step: float(share.error) for share in row.steps}


def test_each_share_is_a_steps_rounding_as_it_reaches_the_result():
    # 1/3 is low by 1/3e10, which × 7 carries on. The product 2.3333333331 then loses its last digit.
    row = key_a("3 ÷ 7 ×", "1").accuracy["X"]
    assert (row.value, row.digits) == (Decimal("2.333333333"), 10)
    assert shares(row) == pytest.approx({3: -7 / 3e10, 5: -1e-10}, rel=1e-12, abs=0)
    assert str(row.exact) == "2." + "3" * 29


def test_the_subtraction_that_magnified_an_error_is_named():
    # √100001 = 316.22934715171527 and √100000 = 316.22776601683793.
    found = key_a("1 + √X X⇄Y √X -", "100000 ENTER ENTER")
    row = found.accuracy["X"]
    assert (row.value, row.digits) == (Decimal("0.0015812"), 4)
    assert shares(row) == pytest.approx({4: 4.828473e-8, 6: 1.683793e-8}, rel=1e-5, abs=0)
    (magnifier,) = row.magnifiers
    assert (magnifier.place.step, round(magnifier.factor, -3)) == (7, 200_000)
    page = found.as_text(rounding=True)
    assert "subtraction at step 007 (-):\n    200000 times in 316.2293472 − 316.227766 = 0.0015812" in page
    assert "Magnified" not in str(found)


def test_a_subtraction_whose_result_hardly_matters_is_not_named():
    assert key_a("√X 1 . 4 1 - EEX 3 ÷ 7 1/X +", "2").accuracy["X"].magnifiers == ()


def test_a_step_has_one_share_for_all_its_runs():
    row = key_a("STOI 0 LBL1 3 1/X + DSZI GTO1", "3").accuracy["X"]
    assert shares(row) == pytest.approx({6: -1e-10}, rel=1e-12, abs=0)


def test_rounding_by_hand_and_in_earlier_runs_counts():
    row = key_a("3 ×", "1 ENTER 3 ÷").accuracy["X"]
    assert [(share.place.card, share.place.step) for share in row.steps] == [("keyboard", 0)]
    assert (row.exact, row.error, row.digits) == (1, Decimal("-1e-10"), 10)
    # 1 / 0.1428571429 = 6.9999999979
    assert shares(key_a("1/X", "7 A").accuracy["X"]) == pytest.approx({2: -2e-9}, rel=1e-9, abs=0)


def test_card_1_loses_five_digits_of_the_pouts_r2():
    found = explain(script=EXAMPLE_1, keys="A", of="X")
    row = found.accuracy["X"]
    calc = Calculator(digits=60)
    calc.play(EXAMPLE_1)
    calc.keys("A")
    assert abs(row.exact - calc.x) < Decimal("1e-29")
    assert (row.value, row.digits, found.warnings) == (Decimal("0.978982705"), 4, [])
    assert float(sum(share.error for share in row.steps)) == pytest.approx(float(row.value - calc.x), rel=1e-9)
    assert all(share.place.card.endswith(" I") for share in row.steps[:10])
    # The updates of P01, P11 and P00.
    assert {each.place.step for each in row.magnifiers} == {154, 179, 156}


def test_the_past_of_a_number_survives_a_data_card(tmp_path):
    script = tmp_path / "two.keys"
    (tmp_path / "use.txt").write_text("LBL A\nRCL 1\n3\n×\nRTN")
    script.write_text("3 1/x STO 1 W/DATA\nwrite data.hp67\nOFF ON\ncard data.hp67\ncard use.txt\nA\n")
    row = explain(script=script).accuracy["X"]
    assert (row.value, row.exact) == (Decimal("0.9999999999"), 1)


@pytest.mark.parametrize(
    ("steps", "keys", "exact", "digits"),
    [
        ("+ LSTX -", "1 EEX 99 CHS ENTER 1 EEX 99", "1e-99", 0),
        ("RAD COS 1 -", "1 EEX 40 CHS", "-5e-81", 0),
        ("RAD Pi SIN", "", "0", 0),
        ("√X X² 2 -", "2", "0", 0),
        ("3 ÷ 3 × INT", "1", "1", 0),
        ("X²", "1 EEX 60", "1e120", 0),
        ("X²", "1 EEX 60 CHS", "1e-120", 0),
        ("+", "2 ENTER 3", "5", 10),
    ],
)
def test_exact_means_exact(steps, keys, exact, digits):
    row = key_a(steps, keys).accuracy["X"]
    assert (row.exact, row.digits) == (Decimal(exact), digits)


@pytest.mark.parametrize("minutes", range(1, 60))
def test_whole_minutes_are_exact_in_hms(minutes):
    for steps, keys in [("HMS+", f"1 ENTER 0.{minutes:02d}"), ("6 0 ÷ 1 + →HMS", f"{minutes}")]:
        found = key_a(steps, keys)
        row = found.accuracy["X"]
        assert (row.exact, row.digits, found.warnings) == (Decimal(f"1.{minutes:02d}"), 10, [])


def test_a_time_on_a_whole_minute_passes_on_no_error():
    # 1.5 ÷ 7 = 0.21428571428571…, and the sum of the times was right.
    found = key_a("HMS+ 7 ÷", "1 ENTER 0.5")
    assert found.warnings == []
    assert shares(found.accuracy["X"])[4] == pytest.approx(1e-10 / 7, rel=1e-9, abs=0)
    assert all(abs(share) < 1e-10 for share in shares(found.accuracy["X"]).values())


LOGISTIC = "STOI . 3 LBL1 ENT↑ X² - 4 × DSZI GTO1"


def test_chaos_gets_as_many_digits_as_it_needs():
    with localcontext(prec=400):
        x = Decimal("0.3")
        for _ in range(400):
            x = 4 * (x - x * x)
    found = key_a(LOGISTIC, "400")
    assert abs(found.accuracy["X"].exact - x) < Decimal("1e-29")
    assert "do not add up, because the error is no longer small" in found.warnings[0]


@pytest.mark.parametrize(
    ("steps", "keys", "reason"),
    [
        pytest.param(LOGISTIC, "1500", "still changes between 240 and 960 digits", marks=pytest.mark.slow),
        ("3 ÷ 3 × 1 - 1/X", "1", "exact arithmetic meets division by zero at step 008"),
        ("N!", "100", "too large to follow at step 002"),
    ],
)
def test_where_there_is_no_exact_value_it_says_why(steps, keys, reason):
    found = key_a(steps, keys)
    row = found.as_json()["accuracy"][-1]
    assert (row["exact"], row["digits"], row["adds_up"]) == ("NaN", 0, False)
    assert reason in found.warnings[-1] and reason in str(found)


def test_a_jump_is_no_small_error():
    (warning,) = key_a("3 ÷ 3 × INT", "1").warnings
    assert (
        warning == "For X, the shares do not add up, because the error is no longer small at step 006 (INT) of card 1."
    )


@pytest.mark.parametrize(
    ("steps", "keys"),
    [("3 ÷ 3 × 1 X⇄Y - √X", "1"), ("3 ÷ 3 × 1 - 1 CHS →P X⇄Y", "1"), ("Yˣ COS", "900 ENTER 30"), (LOGISTIC, "400")],
)
def test_no_share_is_given_from_a_slope_that_does_not_hold(steps, keys):
    found = key_a(steps, keys)
    row = found.accuracy["X"]
    assert (row.steps, row.magnifiers) == ((), ()) and "do not add up" in found.warnings[0]


def test_what_the_shares_miss_is_shown():
    # The square of an error of 1e-10 where 2e-10 is exact: 9e-20 − 4e-20, of which the slope explains 4e-20.
    found = key_a("3 ÷ 3 × 1 X⇄Y - 2 EEX 1 0 CHS + X²", "1")
    page = found.as_text(rounding=True)
    assert "do not add up" in page and "do not add up" not in str(found)
    assert "error of +5.00e-20" in page and "+1.00e-20  is not accounted for" in page


@pytest.mark.parametrize(
    ("steps", "expected"),
    [
        ("3 ÷ 3 × 1 X=Y? PRTX", "More digits would have taken another branch at step 007 (X=Y?)"),
        ("3 ÷ 3 × STOI RCL(i)", "More digits would have used another address at step 007 (RCLi)"),
    ],
)
def test_it_says_when_rounding_chose_the_path(steps, expected):
    (warning,) = key_a(steps, "1").warnings
    assert warning.startswith(expected)
    assert key_a(steps, "3").warnings == []


def test_another_arithmetic_is_judged_by_its_own_digits():
    row = key_a("1 . 2 3 4 5 6 ×", "2", digits=4).accuracy["X"]
    assert (row.value, row.exact) == (Decimal("2.47"), Decimal("2.46912"))
    assert key_a("1/X", "3", digits=400).accuracy["X"].digits == 400
