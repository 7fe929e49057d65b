"""Simplified formulas, against hand calculations and against the plain formulas of random programs."""

import math
import random

import mpmath
import pytest

from hp67 import parse_program
from hp67.explain import explain

INPUTS = "0.7 STO 1 1.3 STO 2 1.5 ENTER 2 ENTER 0.25"


def key_a(steps, keys=INPUTS, header="", **options):
    return explain(parse_program(header + "\n".join(["LBL A", *steps.split(), "RTN"])), f"{keys} A", **options)


def lines(explanation):
    """The lines of the formulas, without their notes."""
    return [line.strip().split("    ")[0] for line in str(explanation).split("\n\n")[1].splitlines()]


@pytest.mark.parametrize(
    ("steps", "expected"),
    [
        ("1 RCL1 % + 1/X 1 × RCL2 ×", "r2 / (1 + r1 / 100)"),
        ("0 + 1 ÷ 1 Yˣ", "x"),
        ("0 × + ", "y"),
        ("+ LSTX -", "y"),
        ("ENT↑ ENT↑ + +", "3 · x"),
        ("ENT↑ ENT↑ × ×", "x^3"),
        ("÷ ÷", "z · x / y"),
        ("- -", "z − y + x"),
        ("CHS eˣ CHS 1 + ×", "y · (1 − exp(−x))"),
        ("eˣ 1 - × CHS", "y · (1 − exp(x))"),
        ("- × CHS", "−z · (y − x)"),
        ("+ CHS RCL1 ÷", "−(y + x) / r1"),
        ("+ CHS X²", "(y + x)²"),
        ("+ CHS 3 Yˣ", "−(y + x)^3"),
        ("2 ÷ X² Pi ×", "π · (x / 2)²"),
        ("9 . 8 1 × 2 × √X", "sqrt(2 · 9.81 · x)"),
        (". 5 × 2 ×", "x"),
        ("9 × 5 ÷ 3 2 +", "9 · x / 5 + 32"),
        ("1 2 0 0 ÷ 1 2 ×", "x / 100"),
        ("1 + . 5 + 2 -", "x − 0.5"),
        ("2 ÷ X⇄Y 2 ÷ + 2 ×", "x + y"),
        ("1 . 0 5 × 1 . 0 5 × 1 . 0 5 ×", "1.05^3 · x"),
        ("6 . 0 2 EEX 2 3 × 2 ×", "2 · 6.02e23 · x"),
        ("√X X²", "x"),
        ("X² √X", "abs(x)"),
        ("CHS ABS X²", "x²"),
        ("LN eˣ 10ˣ LOG LOG 10ˣ", "x"),
        ("1 eˣ X⇄Y Yˣ", "exp(x)"),
        ("SIN⁻¹ SIN", "x"),
        ("SIN SIN⁻¹", "degrees(asin(sin(radians(x))))"),
        ("TAN⁻¹ 2 ÷ SIN", "sin(atan(x) / 2)"),
        ("TAN⁻¹ 3 0 + COS", "cos(atan(x) + radians(30))"),
        ("GRAD TAN⁻¹ 2 × SIN", "sin(2 · atan(x))"),
        ("1 8 0 × Pi ÷ SIN", "sin(x)"),
        ("RAD CHS COS LSTX SIN +", "cos(x) + sin(−x)"),
        ("Pi × 1 8 0 ÷ R→D", "x"),
        ("1 - X² × CHS", "−y · (x − 1)²"),
        ("TAN⁻¹ D→R", "atan(x)"),
        ("2 . 5 INT × 1 . 5 FRC + 9 √X ÷", "(2 · x + 0.5) / 3"),
        ("0 COS × 1 LN +", "x"),
        ("2 √X ×", "x · sqrt(2)"),
    ],
)
def test_each_rule(steps, expected):
    assert lines(key_a(steps, of="X")) == [f"X = {expected}"]


def test_a_divisor_that_only_rounding_kept_from_zero_is_shown():
    assert lines(key_a("1 ENT↑ 3 ÷ 3 × 1 - ÷")) == ["X = x / 0"]


def test_results_are_python_in_the_inputs_alone():
    found = explain(script="pauly-gaschuetz-1979/example-1.keys")
    assert found.as_json()["results"] == {
        "R4": "-r1",
        "R5": "-r0 / r1",
        "R6": "atan(-r3 / r2) / (2 * pi)",
        **dict.fromkeys(["R7", "X"], "-2 * pi * r3 / (r1 * sin(atan(-r3 / r2)))"),
    }
    assert key_a("STOI 0 LBL1 RCLI 1/X + DSZI GTO1", "100").results == {"I": "x - 100", "X": None}


def test_a_formula_that_doubles_at_each_turn_is_given_up_and_not_written_out():
    found = key_a("STOI RCL1 LBL1 ENT↑ SIN X⇄Y COS + DSZI GTO1", ".5 STO 1 60", of="X")
    assert found.results == {"X": None} and len(str(found)) < 1500


def test_a_constant_that_grows_at_each_turn_is_not_worked_out():
    found = key_a("1 0 0 0 0 0 1 ENT↑ EEX 6 ÷ " + "X² " * 24)
    assert lines(found) == ["X = (1000001 / 1000000)^16777216"]


def test_a_long_formula_uses_the_other_results():
    steps = "STO1 R↓ STO2 R↓ STO3 RCL1 + RCL2 + 2 ÷ STO0 RCL0 RCL1 - × RCL0 RCL2 - × RCL0 RCL3 - × √X"
    assert lines(key_a(steps, "3 ENTER 4 ENTER 5", of="X")) == [
        "X = sqrt(R0 · (R0 − x) · (R0 − y) · (R0 − z))",
        "where",
        "R0 = (z + x + y) / 2",
    ]


def test_conditions_on_constants_are_dropped():
    found = key_a("1 STOI RCL(i) 2 X>0? X⇄Y SF1 F1? CHS F0? CHS F0? CHS X<0? CHS")
    assert found.conditions == ["-r1 < 0"]
    shown = [" ".join(line.split()) for line in str(found).split("\n\n")[3].splitlines()]
    assert shown[1:] == ["flag 0 is clear F0? at 011", "−r1 < 0 X<0? at 015"]
    assert "as long as" not in str(key_a("ENT↑ - X=0? CHS"))


NAMES = "name R1: interest rate, in per cent\nname R2: balance\nname R3: n\n"


def test_registers_go_by_the_names_on_the_card():
    found = key_a("STO3 1 RCL1 % + RCL3 Yˣ ST×2 RCL2", header=NAMES)
    assert lines(found) == ["X = R2 = balance = old_balance · (1 + interest_rate / 100)^n", "R3 = n = x"]
    assert "At the start: x = 0.25, interest_rate = 0.7, old_balance = 1.3" in str(found)
    assert found.results["X"] == "r2 * (1 + r1 / 100) ** x"
    assert list(key_a("STO3", header=NAMES, of="n, interest_rate").accuracy) == ["R1", "R3"]


def test_a_name_is_for_the_register_at_rest_and_follows_a_swap_within_a_run():
    assert lines(key_a("RCL2 ×", "P⇄S 2", NAMES, of="X")) == ["X = x · balance"]
    assert lines(key_a("P⇄S RCL2 × P⇄S", "2", NAMES, of="X")) == ["X = x · s2"]
    assert lines(key_a("ST+2 P⇄S 0 1/X", "2", NAMES, of="S2")) == ["S2 = balance = old_balance + x"]


@pytest.mark.parametrize(("caption", "expected"), [("→ total", "R3 = 2 · x"), ("→ n, total", "R3 = n = 2 · x")])
@pytest.mark.parametrize("other", ["→ n", "n → mean"])
def test_another_keys_value_does_not_lend_its_name_to_scratch_work(caption, other, expected):
    assert lines(key_a("2 × STO3", header=f"key A: {caption}\nkey B: {other}\n{NAMES}", of="R3")) == [expected]


def test_a_listing_is_explained_on_the_model_that_it_names():
    assert key_a("X²", "9 f 9", "model: 67\n").before["x"] == 3


@pytest.mark.parametrize(
    ("header", "expected"),
    [
        ("name R1: x\nname R2: t\n", "x + r1 + t"),
        ("name R1: a\nname R2: a\n", "x + r1 + r2"),
        ("name R1: pi\nname R2: 2n\n", "x + r1 + r2"),
        ("name R1: b-a\nname R2: L∞ (cm)\n", "x + b_a + L∞"),
    ],
)
def test_a_name_that_would_mislead_is_not_used(header, expected):
    assert lines(key_a("RCL1 + RCL2 +", header=header)) == [f"X = {expected}"]


# Pieces of programs that give the rules something to do, and often undo each other.
PIECES = [
    *("+", "-", "×", "÷", "+", "-", "×", "÷", "CHS", "CHS", "1/X", "X²", "√X", "ABS", "ENT↑", "X⇄Y", "R↓", "LSTX", "%"),
    *(
        "RCL1",
        "RCL1",
        "RCL2",
        "STO2",
        "ST×1",
        "ST-2",
        "Pi",
        "Pi ×",
        "Pi ÷",
        "1 8 0 ×",
        "1 8 0 ÷",
        "Yˣ",
        "%CH",
        "→P",
        "→R",
    ),
    *(f"{number} {sign}" for number in ("0", "1", "2", "3", ". 5", "2 . 5", "2 CHS") for sign in ("+", "×", "÷", "Yˣ")),
    *("LN", "eˣ", "LOG", "10ˣ", "SIN", "COS", "TAN", "SIN⁻¹", "COS⁻¹", "TAN⁻¹", "D→R", "R→D", "RAD", "GRAD", "DEG"),
    *("X² √X", "ABS LN", "TAN⁻¹ 2 × SIN", "SIN SIN⁻¹", "COS COS⁻¹", "TAN TAN⁻¹", "1 eˣ", "RCL1 +", "RCL2 -", "RCL1 ÷"),
    *(
        "2 . 5 CHS INT",
        "2 . 5 CHS FRC",
        "2 . 2 5 √X",
        "2 CHS ABS",
        "0 COS",
        "0 SIN",
        "1 COS⁻¹",
        "1 N!",
        "0 eˣ",
        "1 LOG",
    ),
]


def worked_out(formulas, inputs):
    """The values of some formulas with 60 digits, or None if any has no real value."""
    with mpmath.workdps(60):
        names = vars(mpmath) | {"pow": mpmath.power, "trunc": int, "round": lambda x, _: x, "pi": +mpmath.pi}
        names |= {name: mpmath.mpf(value) for name, value in inputs.items()}
        values = {}
        for name, python in formulas.items():
            try:
                values[name] = value = mpmath.mpmathify(eval(python, names | values))
            except (ArithmeticError, ValueError, TypeError):
                return None
            if not isinstance(value, mpmath.mpf) or not abs(value) < 1e12:
                return None
        return values


@pytest.mark.parametrize("seed", [*range(5), *(pytest.param(n, marks=pytest.mark.slow) for n in range(5, 40))])
def test_a_simplified_formula_equals_the_plain_one_wherever_that_has_a_value(seed):
    chance, compared = random.Random(seed), 0
    for _ in range(40):
        steps = " ".join(chance.choices(PIECES, k=chance.randint(2, 9)))
        found = key_a(steps, header="status: DEG FIX 2\n")
        # Where rounding decided whether there is a value at all, floats and exact numbers may both be right.
        if found.warnings:
            continue
        results = {name: python for name, python in found.results.items() if python}
        for _ in range(4):
            inputs = {name: chance.uniform(-1, 1) * chance.choice([1, 3]) for name in found.before}
            if not has_a_value_in_floats(found, inputs) or not (plain := worked_out(found.formulas, inputs)):
                continue
            simplified = worked_out(results, inputs)
            assert simplified is not None, (steps, results, inputs)
            for name, value in simplified.items():
                # A constant such as 1 / 3 is a float in both, so only some thirteen digits can agree.
                assert value == pytest.approx(plain[name], rel=1e-7, abs=1e-7), (steps, name, results[name], inputs)
            compared += 1
    assert compared > 40


def has_a_value_in_floats(found, inputs):
    """mpmath goes on through complex numbers, where `math` and the calculator stop."""
    names = vars(math) | inputs
    try:
        for name, python in found.formulas.items():
            names[name] = eval(python, names)
        return all(eval(condition, names) for condition in found.conditions)
    except (ArithmeticError, ValueError):
        return False


def test_key_a_of_card_2_does_not_call_its_scratch_work_linf():
    example = "pauly-gaschuetz-1979/example-1.keys"
    assert lines(explain(None, "A", script=example, of="RA")) == ["RA = n − 4"]
    assert lines(explain(None, "20 STO A 1 C", script=example, of="X"))[0].startswith("X = Linf · (1 − exp(")
