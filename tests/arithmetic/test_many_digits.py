import csv
from decimal import Decimal
from pathlib import Path

import pytest

from hp67 import Calculator, InputError


def result(keys, digits=30):
    calc = Calculator(digits=digits)
    calc.keys(keys)
    return calc.error or calc.x


@pytest.mark.parametrize(
    ("keys", "value"),
    [
        ("Pi", "3.14159265358979323846264338328"),
        ("1 e^x", "2.71828182845904523536028747135"),
        ("2 LN", "0.693147180559945309417232121458"),
        ("2 SQRT", "1.41421356237309504880168872421"),
        ("2 ENTER 3 /", "0.666666666666666666666666666667"),
        ("RAD 1e22 SIN", "-0.852200849767188801772705893753"),
        ("30 SIN", "0.5"),
        ("180 SIN", "0"),
        ("GRD 50 TAN", "1"),
        ("90 TAN", "9.999999999e99"),
        ("0.5 ACOS", "60"),
        ("-2 ENTER 5 y^x", "-32"),
        ("1000 LOG", "3"),
        ("25 N!", "15511210043330985984000000"),
        ("1.2575 ->HMS", "1.1527"),
        ("1.1527 HMS->", "1.2575"),
        ("1 ENTER 0.5 HMS+", "1.5"),
        ("3 1/x CHS ->HMS", "-0.2"),
        ("3 1/x 3 * ->HMS", "1"),
        ("0.3333333333 ->HMS", "0.195999999988"),
        ("1e99 e^x", "9.999999999e99"),
    ],
)
def test_thirty_digits_are_correctly_rounded(keys, value):
    assert result(keys) == Decimal(value)


def test_an_exact_tie_rounds_up():
    assert result("1.5 ENTER 3 y^x", digits=3) == Decimal("3.38")


def test_it_is_the_same_calculator():
    """The same Errors and, where the problem is well conditioned, the firmware's results to its own accuracy."""
    with (Path(__file__).parents[1] / "vectors" / "functions.tsv").open(encoding="utf-8") as file:
        cases = list(csv.DictReader(file, delimiter="\t"))[::3]
    for case in cases:
        found = result(f"{case['angle']} {case['y']} ENTER {case['x']} {case['function']}")
        assert isinstance(found, str) == (case["result_x"] == "Error"), case
        if case["result_x"] != "Error" and all(0.1 < abs(float(case[name])) < 80 for name in ("x", "result_x")):
            ordinary_angle = case["function"] != "→R" or abs(float(case["y"])) < 400
            assert not ordinary_angle or float(found) == pytest.approx(float(case["result_x"]), rel=1e-6), case


def test_digits_are_bounded():
    with pytest.raises(InputError, match="1 to 1000"):
        Calculator(digits=1001)
