"""Expressions simplify themselves as they are built, by rules that hold wherever the original has a value.

The rules keep what a reader would recognise. Nothing is multiplied out unless that makes it shorter, sums keep the
program's order, and a constant such as 9.81 is never merged into another.
"""

import math
from collections.abc import Hashable, Iterable, Iterator
from decimal import Decimal
from fractions import Fraction

from hp67.arithmetic.numbers import EXACT
from hp67.explain.notation import Notation, form

# A whole number from here up, such as 6.02e23, is a constant to recognise and not one to calculate with.
_LARGE = 10**10
# A power of a constant is worked out only if it keeps within about ten digits.
_MOST_BITS = 34
# A constant adds one to the size of an expression for about every six digits.
_BITS_OF_A_NAME = 20


class Expression:
    """Two are equal if they differ only in the order of terms or factors. `size` counts names, numbers and calls."""

    __slots__ = ("_hash", "key", "size")

    def __init__(self, key: Hashable, size: int) -> None:
        self.key, self._hash, self.size = key, hash(key), size

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Expression) and self.key == other.key

    def __hash__(self) -> int:
        return self._hash

    @property
    def parts(self) -> tuple["Expression", ...]:
        return ()


class Symbol(Expression):
    __slots__ = ("name",)

    def __init__(self, name: str) -> None:
        super().__init__(name, 1)
        self.name = name


class DecimalConstant(Expression):
    """This is a positive number that keeps its digits, such as 9.81. Whole numbers are coefficients."""

    __slots__ = ("value",)

    def __init__(self, value: Decimal) -> None:
        super().__init__(value, 1)
        self.value = value


Factors = tuple[tuple[Expression, int], ...]


class Product(Expression):
    """This is a fraction times some factors, each with a whole exponent. With no factors it is a number."""

    __slots__ = ("coefficient", "factors")

    def __init__(self, coefficient: Fraction, factors: Factors = ()) -> None:
        top, bottom = abs(coefficient.numerator), coefficient.denominator
        size = sum(1 + number.bit_length() // _BITS_OF_A_NAME for number in (top, bottom) if number != 1)
        size += sum(base.size + abs(exponent).bit_length() // _BITS_OF_A_NAME for base, exponent in factors)
        super().__init__((coefficient.numerator, bottom, frozenset(factors)), size or 1)
        self.coefficient, self.factors = coefficient, factors

    @property
    def parts(self) -> tuple[Expression, ...]:
        return tuple(base for base, _ in self.factors)


class Sum(Expression):
    """It has two terms or more. None of them is a sum, and no two differ only in their coefficients."""

    __slots__ = ("terms",)

    def __init__(self, terms: tuple[Expression, ...]) -> None:
        super().__init__(frozenset(terms), sum(term.size for term in terms))
        self.terms = terms

    @property
    def parts(self) -> tuple[Expression, ...]:
        return self.terms


class FunctionCall(Expression):
    """The rules know a function by its name. One with no name is left as its notation has it."""

    __slots__ = ("name", "notation", "operands")

    def __init__(self, name: str, notation: Notation, operands: tuple[Expression, ...]) -> None:
        super().__init__((notation, operands), 1 + sum(operand.size for operand in operands))
        self.name, self.notation, self.operands = name, notation, operands

    @property
    def parts(self) -> tuple[Expression, ...]:
        return self.operands


_UNITY = Fraction(1)
ZERO, ONE, PI = Product(Fraction(0)), Product(_UNITY), Symbol("pi")
_POWER = form("a ** b")
# Each function here undoes the other. That does not hold the other way round for sin, cos and tan.
_UNDOES = {"exp": "ln", "ln": "exp", "sin": "asin", "cos": "acos", "tan": "atan"}
_KNOWN_VALUES: dict[tuple[str, Expression], Expression] = {
    **{(name, ZERO): ZERO for name in ("sin", "tan", "asin", "atan", "radians", "degrees", "hms", "hours")},
    **{(name, ZERO): ONE for name in ("cos", "exp", "factorial")},
    **{(name, ONE): ZERO for name in ("ln", "log10", "acos")},
    ("factorial", ONE): ONE,
}


def number(value: Decimal) -> Expression:
    exact = Fraction(value)
    if exact.denominator == 1 and abs(exact) < _LARGE:
        return Product(exact)
    size = DecimalConstant(value.copy_abs())
    return size if value > 0 else negated(size)


def value_of(expression: Expression) -> Fraction | None:
    """Returns the value of a plain number, and None for anything else."""
    value, factors = split(expression)
    for base, exponent in factors:
        if not isinstance(base, DecimalConstant):
            return None
        constant = Fraction(base.value)
        if abs(exponent) > 1 and not _stays_small(constant, exponent):
            return None
        value *= constant**exponent
    return value


def symbols(expression: Expression) -> Iterator[str]:
    """Yields the names of the values in an expression, without π."""
    if isinstance(expression, Symbol) and expression != PI:
        yield expression.name
    for part in expression.parts:
        yield from symbols(part)


def split(expression: Expression) -> tuple[Fraction, Factors]:
    """Returns the coefficient and the factors of any expression."""
    if isinstance(expression, Product):
        return expression.coefficient, expression.factors
    return _UNITY, ((expression, 1),)


def is_negative(expression: Expression) -> bool:
    """Says whether it is written with a minus sign before it, or before each of its terms."""
    if isinstance(expression, Sum):
        return all(map(is_negative, expression.terms))
    return isinstance(expression, Product) and expression.coefficient.numerator < 0


def negated(expression: Expression) -> Expression:
    if isinstance(expression, Sum):
        return Sum(tuple(map(negated, expression.terms)))
    coefficient, factors = split(expression)
    if coefficient == -1 and len(factors) == 1 and factors[0][1] == 1:
        return factors[0][0]
    return Product(-coefficient, factors)


def added(parts: Iterable[Expression]) -> Expression:
    """Adds up, and collects the terms that differ only in their coefficients."""
    alike: dict[Hashable, list[Expression]] = {}
    for part in parts:
        for term in part.terms if isinstance(part, Sum) else (part,):
            kind = frozenset(split(term)[1]) if value_of(term) is None else None
            alike.setdefault(kind, []).append(term)
    terms = tuple(term for group in alike.values() if (term := _collected(group)) != ZERO)
    if len(terms) < 2:
        return terms[0] if terms else ZERO
    return added(terms) if any(isinstance(term, Sum) for term in terms) else Sum(terms)


def multiplied(powers: Iterable[tuple[Expression, int]], coefficient: Fraction = _UNITY) -> Expression:
    """Multiplies each base to its exponent. It raises `ZeroDivisionError` if a divisor has come to 0."""
    exponents: dict[Expression, int] = {}
    for base, exponent in powers:
        if is_negative(base):
            base, coefficient = negated(base), -coefficient if exponent % 2 else coefficient
        scale, factors = split(base)
        if not _opens(scale, factors, exponent):
            scale, factors = _UNITY, ((base, 1),)
        if scale != 1:
            coefficient *= scale**exponent
        for factor, times in factors:
            exponents[factor] = exponents.get(factor, 0) + times * exponent
    if not coefficient:
        return ZERO
    merged = tuple(power for power in exponents.items() if power[1])
    reduced = tuple(_reduced(*power) for power in merged)
    if reduced != merged or any(isinstance(base, Product) and abs(exponent) == 1 for base, exponent in merged):
        return multiplied(reduced, coefficient)
    return _product(*_with_constants_cancelled(coefficient, merged))


def raised(base: Expression, exponent: Expression) -> Expression:
    value = value_of(exponent)
    if value is not None and value.denominator == 1 and abs(value) < _LARGE:
        return multiplied([(base, int(value))])
    if isinstance(base, FunctionCall) and base.name == "exp" and base.operands == (ONE,):
        return applied("exp", base.notation, (exponent,))
    if base == Product(Fraction(10)) and isinstance(exponent, FunctionCall) and exponent.name == "log10":
        return exponent.operands[0]
    return ONE if base == ONE else FunctionCall("power", _POWER, (base, exponent))


def applied(name: str, notation: Notation, operands: tuple[Expression, ...]) -> Expression:
    """Applies a function, which `name` gives as a reader knows it."""
    simpler = _simpler_call(name, operands[0]) if len(operands) == 1 else None
    return simpler or FunctionCall(name, notation, operands)


def _call(name: str, operand: Expression) -> Expression:
    return applied(name, form(f"{name}(a)"), (operand,))


def _collected(terms: list[Expression]) -> Expression:
    if len(terms) == 1:
        return terms[0]
    if value_of(terms[0]) is None:
        return multiplied(split(terms[0])[1], sum((split(term)[0] for term in terms), Fraction(0)))
    total = sum(filter(None, map(value_of, terms)), Fraction(0))
    return _as_decimal(total) if any(split(term)[1] for term in terms) else Product(total)


def _as_decimal(value: Fraction) -> Expression:
    """Writes a value with a decimal point if its digits come to an end, and otherwise as a fraction."""
    places = value.denominator.bit_length()
    digits, rest = divmod(value.numerator * 10**places, value.denominator)
    return Product(value) if rest else number(EXACT.scaleb(Decimal(digits), -places))


def _stays_small(base: Fraction, exponent: int) -> bool:
    return max(base.numerator.bit_length(), base.denominator.bit_length()) * abs(exponent) <= _MOST_BITS


def _opens(coefficient: Fraction, factors: Factors, exponent: int) -> bool:
    """Says whether a power is taken of each factor in turn. (d / 2)² stays whole, as a textbook has it."""
    if abs(exponent) <= 1:
        return True
    if not factors:
        return coefficient in (0, 1) or _stays_small(coefficient, exponent)
    return coefficient == 1 and len(factors) == 1


def _reduced(base: Expression, exponent: int) -> tuple[Expression, int]:
    if isinstance(base, FunctionCall) and not exponent % 2:
        if base.name == "sqrt":
            return base.operands[0], exponent // 2
        if base.name == "abs":
            return base.operands[0], exponent
    return base, exponent


def _with_constants_cancelled(coefficient: Fraction, factors: Factors) -> tuple[Fraction, Factors]:
    """Merges the constants of a product if they come to a whole number or one over it, as 2 × 0.5 does."""
    constants = tuple(power for power in factors if isinstance(power[0], DecimalConstant))
    if not constants or (len(constants) == 1 and constants[0][1] == 1 and abs(coefficient) == 1):
        return coefficient, factors
    value = value_of(Product(coefficient, constants))
    if value is None or 1 not in (abs(value.numerator), value.denominator) or not _LARGE > abs(value) > 1 / _LARGE:
        return coefficient, factors
    return value, tuple(power for power in factors if power not in constants)


def _product(coefficient: Fraction, factors: Factors) -> Expression:
    """Makes the product, or multiplies a constant into a sum where that is shorter, as in 2 · (x / 2 + y / 2)."""
    if abs(coefficient) == 1 and len(factors) == 1 and factors[0][1] == 1:
        return factors[0][0] if coefficient == 1 else negated(factors[0][0])
    product = Product(coefficient, factors)
    constants = [power for power in factors if isinstance(power[0], DecimalConstant) or power[0] == PI]
    match [power for power in factors if power not in constants]:
        case [(Sum() as inner, 1)]:
            spread = added(multiplied([(term, 1), *constants], coefficient) for term in inner.terms)
            if spread.size < product.size:
                return spread
    return product


def _simpler_call(name: str, operand: Expression) -> Expression | None:
    if (name, operand) in _KNOWN_VALUES:
        return _KNOWN_VALUES[name, operand]
    if (value := value_of(operand)) is not None and (result := _of_number(name, value)):
        return result
    if name in ("radians", "degrees"):
        return _converted(name, operand)
    if name in ("abs", "cos") and is_negative(operand):
        return _call(name, negated(operand))
    match name, operand:
        case _, FunctionCall(name=inner) if inner == _UNDOES.get(name):
            return operand.parts[0]
        case ("abs", FunctionCall(name="abs" | "sqrt" | "exp" | "hypot")) | ("int", FunctionCall(name="int")):
            return operand
        case "log10", FunctionCall(name="power", operands=(base, exponent)) if value_of(base) == 10:
            return exponent
        case "sqrt", Product(coefficient=1, factors=((base, 2),)):
            return _call("abs", base)
    return None


def _of_number(name: str, value: Fraction) -> Expression | None:
    if name == "int":
        return _as_decimal(Fraction(math.trunc(value)))
    if name == "frac":
        return _as_decimal(value - math.trunc(value))
    if name == "abs":
        return _as_decimal(abs(value))
    if name == "sqrt" and value >= 0:
        root = Fraction(math.isqrt(value.numerator), math.isqrt(value.denominator))
        return _as_decimal(root) if root * root == value else None
    return None


def _converted(name: str, angle: Expression) -> Expression | None:
    """Cancels a change of angle unit against its opposite, which a program may also have written as 180 / π."""
    if isinstance(angle, Sum):
        spread = added(_call(name, term) for term in angle.terms)
        return spread if spread.size <= angle.size else None
    opposite, sign = ("degrees", 1) if name == "radians" else ("radians", -1)
    coefficient, factors = split(angle)
    for position, (base, exponent) in enumerate(factors):
        if isinstance(base, FunctionCall) and base.name == opposite and exponent == 1:
            return multiplied([*factors[:position], (base.operands[0], 1), *factors[position + 1 :]], coefficient)
    if (PI, -sign) in factors:
        return multiplied([(angle, 1), (PI, sign)], Fraction(1, 180) ** sign)
    return None
