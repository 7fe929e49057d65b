"""This module reads a user's formula with Lark, and works it out with many digits."""

import operator
from collections.abc import Callable, Mapping
from decimal import Decimal
from difflib import get_close_matches
from functools import cache, partial
from importlib.resources import files
from typing import Any, NamedTuple

import mpmath
from lark import Lark, Token, Tree, UnexpectedInput

from hp67.errors import InputError
from hp67.listings.numbers import parse_number

# These are enough to add the calculator's smallest number to its largest, and keep fifty.
_DIGITS = 250
# The working's own rounding may have spoilt all digits beyond these.
_SURE_DIGITS = 230
# A value above 2 to this power, which is about 1e9999, is too large to go on with. One below its inverse is 0.
_MOST_BITS = 33_000
_LARGEST_ANGLE = 1e200
_LONGEST_TEXT = 2000

_mp = mpmath.mp.clone()
_mp.dps = _DIGITS
_NOISE = _mp.mpf(10) ** -_SURE_DIGITS


class NoValueError(ArithmeticError):
    """The formula has no value for these inputs. The message says why."""


def _unless_noise(result: Any, size: Any) -> Any:
    """Gives 0 for what only rounding keeps from it, as in 0.1 + 0.2 − 0.3 or sin(pi)."""
    return result if abs(result) > _NOISE * abs(size) else _mp.zero


def _whole_if_near(x: Any) -> Any:
    """Gives 435 for 4.35 × 100, which in binary falls just short of it."""
    whole = _mp.nint(x)
    return x if _unless_noise(x - whole, x) else whole


def _within_range(x: Any) -> Any:
    """Refuses an argument whose result would take too long to find, and be too large in any case."""
    if abs(x) > _MOST_BITS:
        raise OverflowError
    return x


def _exp(x: Any) -> Any:
    return _mp.zero if x < -_MOST_BITS else _mp.exp(_within_range(x))


def _power(base: Any, exponent: Any) -> Any:
    exponent = _whole_if_near(exponent)
    # The logarithm shows quickly whether a large power is within range.
    if base and abs(exponent) > _DIGITS and not _exp(exponent * _mp.ln(abs(base))):
        return _mp.zero
    return base**exponent


def _of_angle(function: Callable[[Any], Any], angle: Any) -> Any:
    # Of a larger angle, too few digits are left once its whole turns are taken away.
    if abs(angle) > _LARGEST_ANGLE:
        raise OverflowError
    return _unless_noise(function(angle), angle)


def _ln(x: Any) -> Any:
    return _unless_noise(_mp.ln(x), 1)


def _int(x: Any) -> Any:
    return _mp.sign(x) * _mp.floor(_whole_if_near(abs(x)))


def _round(x: Any, decimals: Any = 0) -> Any:
    """Rounds a tie away from zero, as the calculator does."""
    scale = _power(_mp.mpf(10), _int(decimals))
    return _int(x * scale + _mp.sign(x) / 2) / scale


class _Function(NamedTuple):
    calculate: Callable[..., Any]
    argument_counts: tuple[int, ...] = (1,)


_OPERATORS: dict[str, Callable[..., Any]] = {
    "add": lambda a, b: _unless_noise(a + b, a),
    "subtract": lambda a, b: _unless_noise(a - b, a),
    "multiply": operator.mul,
    "divide": operator.truediv,
    "negate": operator.neg,
    "power": _power,
    "square": lambda a: a * a,
    "cube": lambda a: a * a * a,
}
_FUNCTIONS = {
    "sqrt": _Function(_mp.sqrt),
    "√": _Function(_mp.sqrt),
    "exp": _Function(_exp),
    "ln": _Function(_ln),
    "log": _Function(_ln),
    "log10": _Function(lambda x: _ln(x) / _mp.ln10),
    "log2": _Function(lambda x: _ln(x) / _mp.ln2),
    "pow": _Function(_power, (2,)),
    "sin": _Function(partial(_of_angle, _mp.sin)),
    "cos": _Function(partial(_of_angle, _mp.cos)),
    "tan": _Function(lambda x: _of_angle(_mp.sin, x) / _of_angle(_mp.cos, x)),
    "asin": _Function(lambda x: _mp.asin(_whole_if_near(x))),
    "acos": _Function(lambda x: _mp.acos(_whole_if_near(x))),
    "atan": _Function(_mp.atan),
    "atan2": _Function(_mp.atan2, (2,)),
    "hypot": _Function(_mp.hypot, (2,)),
    "sinh": _Function(lambda x: _mp.sinh(_within_range(x))),
    "cosh": _Function(lambda x: _mp.cosh(_within_range(x))),
    "tanh": _Function(lambda x: _mp.tanh(max(-_MOST_BITS, min(x, _MOST_BITS)))),
    "asinh": _Function(_mp.asinh),
    "acosh": _Function(lambda x: _mp.acosh(_whole_if_near(x))),
    "atanh": _Function(_mp.atanh),
    "radians": _Function(_mp.radians),
    "degrees": _Function(_mp.degrees),
    "abs": _Function(abs),
    "sign": _Function(_mp.sign),
    "int": _Function(_int),
    "frac": _Function(lambda x: _unless_noise(x - _int(x), x)),
    "floor": _Function(lambda x: _mp.floor(_whole_if_near(x))),
    "ceil": _Function(lambda x: _mp.ceil(_whole_if_near(x))),
    "round": _Function(_round, (1, 2)),
    "min": _Function(min, (2,)),
    "max": _Function(max, (2,)),
    "factorial": _Function(lambda x: _mp.factorial(_within_range(_whole_if_near(x)))),
    "gamma": _Function(lambda x: _mp.gamma(_within_range(_whole_if_near(x)))),
}
_OTHER_SPELLINGS = {"arcsin": "asin", "arccos": "acos", "arctan": "atan", "trunc": "int"}
CONSTANTS = {"pi": +_mp.pi, "Pi": +_mp.pi, "PI": +_mp.pi, "π": +_mp.pi, "e": +_mp.e}


class _Call(NamedTuple):
    name: str
    calculate: Callable[..., Any]
    argument_count: int


class Equation:
    """It is kept in reverse Polish order, so that no depth of brackets needs recursion.

    `names` has the names of the values that it uses, and `functions` those of its functions.
    """

    def __init__(self, text: str) -> None:
        self.text = text = " ".join(text.split())
        self._steps: list[_Call | str | Any] = []
        waiting = [_parsed(text)]
        while waiting:
            node = waiting.pop()
            operands = [child for child in node.children if isinstance(child, Tree)]
            self._steps.append(_step(node, len(operands)))
            waiting += operands
        self._steps.reverse()
        self.names = tuple(dict.fromkeys(step for step in self._steps if isinstance(step, str)))
        self.functions = {step.name for step in self._steps if isinstance(step, _Call)}

    def value(self, known: Mapping[str, Decimal], digits: int) -> Decimal:
        """Returns the value to so many digits. A name that is not among the known ones must be a constant."""
        numbers = CONSTANTS | {name: _mp.mpf(str(number)) for name, number in known.items()}
        stack: list[Any] = []
        for step in self._steps:
            if isinstance(step, _Call):
                stack[-step.argument_count :] = [_called(step, stack[-step.argument_count :])]
            else:
                stack.append(numbers[step] if isinstance(step, str) else step)
        return Decimal(_mp.nstr(stack[0], min(digits, _SURE_DIGITS)))


def _called(call: _Call, arguments: list[Any]) -> Any:
    try:
        result = call.calculate(*arguments)
    except ZeroDivisionError:
        raise NoValueError("it divides by zero") from None
    except OverflowError:
        raise NoValueError("a number in it is too large") from None
    except ValueError:
        result = _mp.nan
    if not isinstance(result, _mp.mpf) or not _mp.isfinite(result):
        raise NoValueError(f"{call.name}({', '.join(_mp.nstr(each, 10) for each in arguments)}) is not a real number")
    if result and _mp.mag(result) > _MOST_BITS:
        raise NoValueError("a number in it is too large")
    return result if _mp.mag(result) > -_MOST_BITS else _mp.zero


@cache
def _parser() -> Lark:
    return Lark(files(__package__).joinpath("equation.lark").read_text("utf-8"), start="sum", parser="lalr")


def _parsed(text: str) -> Tree[Token]:
    if len(text) > _LONGEST_TEXT:
        raise InputError(f"The formula has more than {_LONGEST_TEXT:,} characters. Shorten it.")
    try:
        return _parser().parse(text)
    except UnexpectedInput as error:
        ended = getattr(getattr(error, "token", None), "type", "") == "$END"
        position = len(text) if ended else error.pos_in_stream or 0
        raise InputError(f"{_advice(text, position)}\n  {text}\n  {' ' * position}^") from None


def _advice(text: str, position: int) -> str:
    before, found = text[:position].rstrip()[-1:], text[position : position + 1]
    if not found:
        return "The formula ends too soon. Close each bracket, and put a value after each sign."
    if found == "=":
        return "The formula has an equals sign. Give only the right-hand side of the equation."
    if found == "," and before.isdigit():
        return "The formula has a comma outside a function. Write numbers with a decimal point."
    if (before.isalnum() or before in tuple(")]}²³∞")) and (found.isalnum() or found in "([{"):
        return "The formula needs a sign here. Write * for each product, and brackets for each function: sin(2*pi*t)."
    return f"The formula cannot have '{found}' here. It may use numbers, names, + - * / ^, brackets and functions."


def _step(node: Tree[Token], operand_count: int) -> Any:
    text = str(node.children[0]) if isinstance(node.children[0], Token) else ""
    if node.data == "number":
        return _mp.mpf(str(parse_number(text)))
    if node.data == "name":
        return text.strip("{}").strip()
    if node.data != "call":
        return _Call(str(node.data), _OPERATORS[node.data], operand_count)
    name = _OTHER_SPELLINGS.get(text.lower(), text.lower())
    if name not in _FUNCTIONS:
        close = get_close_matches(name, _FUNCTIONS, 1)
        cure = f"Did you mean {close[0]}?" if close else f"For a product, write {text}*(…)."
        raise InputError(f"The formula calls '{text}', which is not a function. {cure}")
    calculate, counts = _FUNCTIONS[name]
    if operand_count not in counts:
        raise InputError(f"The formula gives {operand_count} values to {text}, which takes {counts[-1]}.")
    return _Call(name, calculate, operand_count)
