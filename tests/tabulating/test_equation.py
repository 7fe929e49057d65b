import math
from decimal import Decimal

import pytest

from hp67 import InputError
from hp67.tabulating.equation import Equation, NoValueError


def value(text, digits=30):
    return Equation(text).value({"x": Decimal(3), "L∞": Decimal("0.5")}, digits)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        *(("-x^2", -9), ("2^3^2", 512), ("2**-1", 0.5), ("8/2/2", 2), ("8-2-2", 4), ("1+2*x", 7), ("(-2)^x", -8)),
        *(("2·[x − 1]×L∞÷4", 0.5), ("-x² + x³", 18), ("√(x + 1)", 2), ("+.5e1", 5), ("1e−1*10", 1), ("0^0", 1)),
        *(("0.1 + 0.2 - 0.3", 0), ("sin(pi)", 0), ("cos(π/2)", 0), ("ln(0.1*10)", 0), ("(1e99 + 1e-99) - 1e99", 1e-99)),
        *(("int(4.35*100)", 435), ("int(-2.5)", -2), ("floor(-2.5)", -3), ("ceil(0.1*30)", 3), ("frac(-2.25)", -0.25)),
        *(("round(2.345, 2)", 2.35), ("round(-2.5)", -3), ("factorial(x)", 6), ("gamma(x)", 2), ("(-1)^(0.1*30)", -1)),
        *(("min(x, 2) - max(x, 2)", -1), ("abs(-x)*sign(-x)", -3), ("exp(-1e99)", 0), ("0.5^1e99", 0), ("LN(e)", 1)),
    ],
)
def test_exact_values(text, expected):
    assert value(text) == Decimal(str(expected))


@pytest.mark.parametrize(
    "call",
    [
        *(f"{name}(0.3)" for name in ("sqrt", "exp", "log", "log10", "log2", "sin", "cos", "tan")),
        *(f"{name}(0.3)" for name in ("asin", "acos", "atan", "sinh", "cosh", "tanh")),
        *("asinh(0.3)", "acosh(1.3)", "atanh(0.3)", "radians(0.3)", "degrees(0.3)"),
        *("atan2(1, -2)", "hypot(1, 2)", "pow(2, 0.3)"),
    ],
)
def test_functions_are_those_of_math(call):
    assert float(value(call)) == pytest.approx(eval(call, vars(math).copy()), rel=1e-15)


def test_it_has_many_digits():
    assert str(value("4*arctan(1)", 40)) == "3.141592653589793238462643383279502884197"


@pytest.mark.parametrize(
    "text",
    [
        *("1/(0.3 - 0.1*x)", "tan(pi/2)", "0^-1", "sqrt(-1)", "ln(0)", "ln(-1)", "asin(2)", "(-8)^(1/3)", "gamma(0)"),
        *("9^9^9^9", "exp(exp(exp(9)))", "factorial(1e99)", "sinh(1e99)", "sin(1e99^9)", "1e99^200", "round(1, 1e99)"),
    ],
)
def test_what_has_no_value_says_so_at_once(text):
    with pytest.raises(NoValueError):
        value(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2pi", r"needs a sign here.*\n  2pi\n   \^"),
        ("(1)(2)", "needs a sign here"),
        ("sin x", "needs a sign here"),
        ("K(1 - x)", r"'K', which is not a function. For a product, write K\*"),
        ("sqr(x)", "Did you mean sqrt"),
        ("sin(1, 2)", "gives 2 values to sin, which takes 1"),
        ("L = x", "right-hand side"),
        ("0,5*x", "decimal point"),
        ("(x", "ends too soon"),
        ("", "ends too soon"),
        ("x.real", "cannot have '.' here"),
        ("__import__('os')", "cannot have ''' here"),
        ("1e999", "outside the calculator's range"),
        ("x+" * 1000 + "x", "Shorten it"),
    ],
)
def test_bad_formulas(text, message):
    with pytest.raises(InputError, match=message):
        Equation(text)


def test_depth_needs_no_recursion():
    assert value("-" * 1500 + "x") == 3
