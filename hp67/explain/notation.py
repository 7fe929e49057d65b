"""Each function of `Arithmetic` is written here twice: for a reader, and as Python over floats and `math`."""

import ast
import re
from collections.abc import Sequence
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from hp67.arithmetic.numbers import all_digits
from hp67.explain.record import RecordEntry


class Notation(NamedTuple):
    """In both expressions, `a` and `b` stand for the operands."""

    text: str
    python: str

    def uses(self, operand: int) -> int:
        return len(re.findall(rf"\b{'ab'[operand]}\b", self.python))


def form(text: str, python: str = "") -> Notation:
    return Notation(text, python or text)


def _whole(expression: str) -> str:
    # In floats 4.35 * 100 is just under 435. Ten decimals mend that, and change no whole part of a ten-digit number.
    return f"trunc(round({expression}, 10))"


NEGATION, SQUARE, SIZE, WHOLE_PART = form("-a"), form("a ** 2"), form("abs(a)"), form("int(a)", _whole("a"))
_PLAIN = {
    "pi": form("pi"),
    "add": form("a + b"),
    "subtract": form("a - b"),
    "multiply": form("a * b"),
    "divide": form("a / b"),
    "negate": NEGATION,
    "absolute": SIZE,
    "sqrt": form("sqrt(a)"),
    "ln": form("ln(a)", "log(a)"),
    "log": form("log10(a)"),
    "exp": form("exp(a)"),
    "exp10": form("10 ** a", "pow(10, a)"),
    "power": form("a ** b", "pow(a, b)"),
    "whole_factorial": form("factorial(a)", "gamma(a + 1)"),
    "integer": WHOLE_PART,
    "fraction": form("frac(a)", f"a - {_whole('a')}"),
    "to_radians": form("radians(a)"),
    "to_degrees": form("degrees(a)"),
    "to_hms": form("hms(a)", f"0.36 * a + 0.004 * {_whole('60 * a')} + 0.4 * {_whole('a')}"),
    "from_hms": form("hours(a)", f"(250 * a - {_whole('100 * a')} - 60 * {_whole('a')}) / 90"),
}
# These give the common logarithm of a result that may be too large even for a float.
LOGARITHMS = {
    _PLAIN["exp"]: form("a / ln(10)", "a / log(10)"),
    _PLAIN["exp10"]: form("a"),
    _PLAIN["power"]: form("b * log10(abs(a))"),
    _PLAIN["whole_factorial"]: form("log10(factorial(a))", "lgamma(a + 1) / log(10)"),
}
_IN_RADIANS = {"RAD": "a", "DEG": "radians(a)", "GRD": "a * pi / 200"}
_FROM_RADIANS = {"RAD": "{}", "DEG": "degrees({})", "GRD": "{} * 200 / pi"}


def form_of(entry: RecordEntry) -> Notation:
    match entry.operation, *entry.settings:
        case ("sin" | "cos" | "tan") as name, mode:
            return form(f"{name}({_IN_RADIANS[mode]})")
        case ("asin" | "acos" | "atan") as name, mode:
            return form(_FROM_RADIANS[mode].format(f"{name}(a)"))
        case "to_rectangular", mode:
            return form(f"b * {'sin' if entry.part else 'cos'}({_IN_RADIANS[mode]})")
        case "to_polar", mode if entry.part:
            # Adding 0 takes the sign from a float's −0, which would turn the angle round.
            python = "atan2(a, b)" if entry.operands[0] else "atan2(a + 0, b + 0)"
            return form(*map(_FROM_RADIANS[mode].format, ("atan2(a, b)", python)))
        case "to_polar", _:
            return form("hypot(b, a)")
        case "shift", int(places):
            return form(f"a {'/' if places < 0 else '*'} {all_digits(Decimal(10 ** abs(places)))}")
        # The calculator rounds a tie away from zero, and Python does once the number is nudged that way.
        case "round_as_shown", "FIX", decimals:
            return form(f"round(a, {decimals})", f"round(a * (1 + 1e-14), {decimals})")
        case "round_as_shown", _, int(decimals):
            return form(f"significant(a, {decimals + 1})", f"float(format(a * (1 + 1e-14), '.{decimals}e'))")
    return _PLAIN[entry.operation]


def constant(number: Decimal) -> ast.expr:
    # It is written as a name, so that the digits stay those that were keyed.
    size = ast.Name(all_digits(number.copy_abs()))
    return _negated(size) if number < 0 else size


def filled(template: str, operands: Sequence[ast.expr]) -> ast.expr:
    """Puts the operands into the template, and drops each two minus signs that cancel."""

    def fill(node: ast.expr) -> ast.expr:
        match node:
            case ast.Name("a" | "b" as letter):
                return operands["ab".index(letter)]
            case ast.UnaryOp(_, operand):
                return _negated(fill(operand))
            case ast.BinOp(left, operator, right):
                return _joined(fill(left), operator, fill(right))
            case ast.Call(function, arguments):
                return ast.Call(function, list(map(fill, arguments)), [])
        return node

    return fill(parsed(template))


def for_reading(expression: ast.expr) -> str:
    text = re.sub(r" \*\* 2(?![\d.e]| \*\*)", "²", ast.unparse(expression))
    text = re.sub(r"(?<!\de)-", "−", text).replace(" ** ", "^").replace("*", "·")
    return re.sub(r"\bpi\b", "π", text)


@cache
def parsed(template: str) -> ast.expr:
    return ast.parse(template, mode="eval").body


def _joined(left: ast.expr, operator: ast.operator, right: ast.expr) -> ast.expr:
    """A minus sign on the right moves to the left, where it can meet another. That changes no rounding."""
    if isinstance(operator, ast.Pow) or not _is_negative(right):
        return ast.BinOp(left, operator, right)
    if isinstance(operator, ast.Mult | ast.Div):
        return ast.BinOp(_negated(left), operator, _negated(right))
    return ast.BinOp(left, ast.Sub() if isinstance(operator, ast.Add) else ast.Add(), _negated(right))


def _is_negative(expression: ast.expr) -> bool:
    match expression:
        case ast.BinOp(left, ast.Mult() | ast.Div()):
            return _is_negative(left)
    return isinstance(expression, ast.UnaryOp)


def _negated(expression: ast.expr) -> ast.expr:
    match expression:
        case ast.UnaryOp(_, operand):
            return operand
        case ast.BinOp(left, ast.Mult() | ast.Div() as operator, right):
            return ast.BinOp(_negated(left), operator, right)
    return ast.UnaryOp(ast.USub(), expression)
