"""The formulas and conditions of small programs, each worked out by hand."""

import math
import re

import pytest

from hp67 import InputError, parse_program
from hp67.explain import explain

EXAMPLE_1 = "pauly-gaschuetz-1979/example-1.keys"


def key_a(steps, keys="", **options):
    return explain(parse_program("\n".join(["LBL A", *steps.split(), "RTN"])), f"{keys} A", **options)


def texts(explanation):
    return "; ".join(f"{each['name']} = {each['text']}" for each in explanation.as_json()["formulas"])


def path(explanation):
    return "; ".join(each["text"] for each in explanation.as_json()["path"])


def evaluated(explanation):
    names = vars(math) | {name: float(value) for name, value in explanation.before.items()}
    for name, python in explanation.formulas.items():
        names[name] = eval(python, names)
    assert all(eval(condition, names) for condition in explanation.conditions)
    return names


def test_key_e_of_card_2():
    found = explain(script=EXAMPLE_1)
    assert found.formulas == {
        "R4": "-r1",
        "R5": "-r0 / r1",
        "R6": "atan(-r3 / r2) / pi / 2",
        "R7": "1 / (sin(R6 * pi * 2) * R4 / (r3 * pi * 2))",
        "X": "R7",
    }
    assert "R5 = t0 = −b0 / b1 printed at 165 # t0 = −b0/b1" in " ".join(str(found).split())


@pytest.mark.parametrize(
    ("steps", "expected"),
    [
        ("+ +", "X = z + (y + x)"),
        ("+ X⇄Y +", "X = y + x + z"),
        ("- ×", "X = z · (y − x)"),
        ("× ÷", "X = z / (y · x)"),
        ("CHS CHS", "X = x"),
        ("CHS -", "X = y + x"),
        ("CHS X⇄Y CHS ÷", "X = x / y"),
        ("CHS × CHS", "X = y · x"),
        ("+ CHS", "X = −(y + x)"),
        ("CHS X²", "X = (−x)²"),
        ("X² CHS", "X = −x²"),
        ("Yˣ Yˣ", "X = z^y^x"),
        ("X² 3 Yˣ", "X = (x²)^3"),
        ("2 . 5 Yˣ", "X = x^2.5"),
        ("1 . 5 EEX 7 CHS ×", "X = x · 1.5e-7"),
        ("2 CHS +", "X = x − 2"),
        ("SIN LSTX ÷", "X = sin(radians(x)) / x"),
        ("GRAD COS⁻¹ RAD TAN", "X = tan(acos(x) · 200 / π)"),
        ("RAD →P +", "X = atan2(y, x) + hypot(x, y)"),
        ("%CH", "X = (x − y) · 100 / y"),
        ("R↓ R↓ R↓ R↓ R↑ LSTX +", "X = t + lastx"),
        ("+ ENT↑ LN ×", "u1 = y + x; X = u1 · ln(u1)"),
        ("+ STO1 LN RCL1 × STO1", "R1_1 = y + x; R1 = ln(R1_1) · R1_1; X = R1"),
        ("P⇄S RCL2 ST+3 P⇄S", "S3 = s3 + s2; X = s2"),
        ("RCL1 STO1 0 STO2", "R2 = 0; X = 0"),
        ("+ PRTX 1/X PSE √X", "P1 = y + x; P2 = 1 / P1; X = sqrt(P2)"),
        ("GSB1 GSB1 RTN LBL1 1 + 1/X", "X = 1 / (1 / (x + 1) + 1)"),
        ("Σ+", "S4 = s4 + x; S5 = s5 + x²; S6 = s6 + y; S7 = s7 + y²; S8 = s8 + x · y; S9 = s9 + 1; X = S9"),
    ],
)
def test_a_formula_keeps_the_order_of_the_program(steps, expected):
    assert texts(key_a(steps, "1.5 ENTER 2 ENTER 0.25")) == expected


def test_one_number_in_two_places_has_two_names():
    assert texts(key_a("RCL1 + +", "3 √X STO 1 ENTER")) == "X = y + (x + r1)"


@pytest.mark.parametrize(
    ("steps", "keys", "expected"),
    [
        ("X>Y? X⇄Y", "1 ENTER 2", "x > y"),
        ("X>Y? X⇄Y", "2 ENTER 1", "x ≤ y"),
        ("1 - X=0? PRTX CLX", "3", "x − 1 ≠ 0"),
        ("RCL(i)", "12.5 STO I", "int(i) = 12"),
        ("STOI GTO(i) LBL2", "2", "int(x) = 2"),
        ("DSZI PRTX", "5 STO I", "abs(I) ≥ 1"),
        ("F2? CHS F2? CHS", "SF 2", "flag 2 is set; flag 2 is clear"),
        ("X²", "1 EEX 60", "x² ≥ 1e100"),
        ("X²", "1 EEX 60 CHS", "abs(x²) < 1e-99"),
        ("eˣ", "5000", "x / ln(10) ≥ 100"),
    ],
)
def test_the_tests_that_chose_the_path(steps, keys, expected):
    found = key_a(steps, keys)
    assert path(found) == expected
    assert evaluated(found)["X"] == pytest.approx(float(found.accuracy["X"].value), abs=0)


@pytest.mark.parametrize(
    ("steps", "keys"),
    [
        ("+ . 3 X=Y? PRTX", ".1 ENTER .2"),
        ("3 ÷ 3 × 1 X=Y? PRTX", "1"),
        ("3 ÷ 3 × STOI RCL(i)", "1"),
    ],
)
def test_conditions_are_true_in_floats_even_where_rounding_decided(steps, keys):
    (condition,) = (found := key_a(steps, keys)).conditions
    assert condition.startswith("isclose(") and eval(condition, evaluated(found))


@pytest.mark.parametrize(
    ("steps", "keys", "expected"),
    [
        ("EEX 2 × INT", "4.35", 435),
        ("FRC EEX 2 × INT", "12.34", 34),
        ("INT", ".9999999999", 0),
        ("RND", "2.345", 2.35),
        ("RND", "0.125 CHS", -0.13),
        ("SCI DSP1 RND", "1250", 1300),
        ("HMS→", "1.15", 1.25),
        ("→HMS", "2.05 CHS", -2.03),
        ("HMS+", "1.4530 ENTER 0.2045", 2.0615),
        ("X⇄Y CHS X⇄Y →P X⇄Y", "0 ENTER 1 CHS", 180),
        ("N!", "5", 120),
    ],
)
def test_floats_land_on_the_calculators_side_of_a_jump(steps, keys, expected):
    assert evaluated(key_a(steps, keys))["X"] == pytest.approx(expected, rel=1e-12)


HARMONIC = "STOI 0 LBL1 RCLI 1/X + DSZI GTO1"


def test_a_long_loop_is_summarised_in_the_text_and_whole_in_python():
    found = key_a(HARMONIC, "1000")
    assert evaluated(found)["X"] == pytest.approx(7.485470860550345)
    page = str(found)
    assert len(page.splitlines()) < 40
    assert "u2 = u1 + 1 / (x − 1)" in page and "X = u999 + 1 / (x − 999)" in page
    assert page.count("for 997 more turns of steps 004 to 009") == 2


def test_turns_of_an_inner_loop_are_not_counted_as_the_outer_ones():
    # Each of the 40 outer turns takes 44 steps: 3 to begin, 5 inner turns of 8 less a skipped GTO, and 2 to end.
    nested = "STOI LBL1 5 STO0 LBL2 RCL0 ST+1 1 ST-0 RCL0 X≠0? GTO2 DSZI GTO1"
    pages = [str(key_a(nested, turns)) for turns in ("40", "41")]
    fewer, more = (int(re.search(r"for ([\d,]+) more steps within 003 to 015", p)[1].replace(",", "")) for p in pages)
    assert more - fewer == 44 and 38 * 44 <= fewer < 39 * 44 and "more turns" not in pages[0]


def test_a_short_loop_is_written_out():
    assert "X = 1 / x + 1 / (x − 1) + 1 / (x − 2) " in str(key_a(HARMONIC, "3"))


def test_a_loop_that_prints_is_summarised_too():
    found = key_a("STOI LBL1 RCLI √X PRTX DSZI GTO1", "500")
    assert len(str(found).splitlines()) < 40 and evaluated(found)["P499"] == math.sqrt(2)


def test_it_is_the_last_key_that_ran_a_program():
    program = parse_program("LBL A\nX²\nR/S\n+\nRTN")
    assert texts(explain(program, "3 A 7 STO 1")) == "X = x²"
    found = explain(program, "3 A 7 R/S")
    assert (texts(found), found.before["y"], found.before["x"]) == ("X = y + x", 9, 7)


def test_picked_results_come_with_what_they_need_and_x():
    found = explain(script=EXAMPLE_1, of="r5, r9")
    assert list(found.accuracy) == ["R5", "R9"]
    assert (found.formulas["R5"], found.formulas["R9"]) == ("-r0 / r1", "r9")
    assert evaluated(found)["X"] == pytest.approx(0.9999537641)


def test_keys_that_run_no_program_are_refused():
    with pytest.raises(InputError, match="No key ran a program"):
        explain(keys="1 ENTER 3 ÷")


def test_registers_that_were_only_moved_do_not_bury_the_results():
    found = key_a("P⇄S RCL1 +", "3 1/X 3 × 1 - STO 2 P⇄S 7 STO 1 P⇄S 2")
    page = str(found)
    assert "At the start: x = 2, s1 = 7\n" in page and "Only moved: R0 = s0, R1 = s1, R2 = s2," in page
    # The one that has lost its digits keeps its row.
    assert re.findall(r"^(\w+)  .*\d$", page, re.MULTILINE) == ["X", "S2"] and "in 19 other registers" in page
    assert found.formulas["S9"] == "r9" and len(found.accuracy) == 21


def test_a_printed_number_can_be_picked_even_in_the_middle_of_a_loop():
    found = explain(parse_program("LBL A\nSTO I\nLBL 1\nRCL I\n√X\nPRTX\nDSZ I\nGTO 1\nRTN"), "50 A", of="p15")
    assert {name: row.value for name, row in found.accuracy.items()} == {"P15": 6}
    assert "P15 = sqrt(x − 14)" in str(found) and re.search(r"P15 +6 +6 +10", str(found))


def test_it_says_when_later_keys_have_changed_x():
    program = parse_program("LBL A\nX²\nRTN")
    assert "Later keys left 10 in X." in str(explain(program, "3 A 1 +"))
    assert "Later keys" not in str(explain(program, "3 A STO 1"))


def test_the_model_is_taken_as_the_calculator_takes_it():
    program = parse_program("LBL A\nX²\nRTN")
    assert explain(program, "9 f 9 A", model=67).before["x"] == 3
    with pytest.raises(InputError, match="68"):
        explain(program, "A", model="68")
