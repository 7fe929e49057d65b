"""These instructions work on the registers, statistics included. A register number of None means (i).

Before you change a handler, read the rules above `Handler` in state.py: other code runs these on stand-ins for numbers.
"""

from decimal import Decimal
from operator import lt

from hp67.arithmetic import TEN_DIGITS
from hp67.arithmetic.domains import CalculatorError
from hp67.arithmetic.numbers import ONE, ZERO, all_digits, overflows
from hp67.machine.card import data_sides
from hp67.machine.stack import push, replace_x, replace_xy
from hp67.machine.state import INDEX, PRIMARY, Handler, State, StepEnding, swap_secondary

SUM_X, SUM_XX, SUM_Y, SUM_YY, SUM_XY, COUNT = range(14, 20)


def indirect(m: State, highest: int = INDEX, what: str = "register") -> int:
    index = m.registers[INDEX]
    number = abs(m.arithmetic.address(index))
    if number > highest:
        raise CalculatorError(f"no such {what} for (i): I is {all_digits(index)} and the highest is {highest}")
    return number


def store(number: int | None) -> Handler:
    def handler(m: State) -> None:
        m.registers[indirect(m) if number is None else number] = m.x

    return handler


def recall(number: int | None) -> Handler:
    if number is None:
        return lambda m: push(m, m.registers[indirect(m)])

    def handler(m: State) -> None:
        # `push`, written out: RCL is the commonest step of all, and the call would double its cost.
        if m.lift:
            m.t, m.z, m.y = m.z, m.y, m.x
        m.x = m.registers[number]

    return handler


def store_with(function: str, number: int | None) -> Handler:
    usual = getattr(TEN_DIGITS, function)

    def handler(m: State) -> None:
        target = indirect(m) if number is None else number
        result = (usual if m.arithmetic is TEN_DIGITS else getattr(m.arithmetic, function))(m.registers[target], m.x)
        if not -100 < result.adjusted() < 100:
            if overflows(result):
                raise CalculatorError("overflow in storage arithmetic")
            result = m.arithmetic.clamp(result)
        m.registers[target] = result

    return handler


def count(number: int | None, by: int) -> Handler:
    """Returns the handler of ISZ or DSZ."""
    change = Decimal(by)

    def handler(m: State) -> StepEnding | None:
        target = indirect(m) if number is None else number
        arithmetic = m.arithmetic
        result = m.registers[target] = arithmetic.clamp(arithmetic.add(m.registers[target], change))
        return StepEnding.SKIP if arithmetic.holds(lt, arithmetic.absolute(result), ONE) else None

    return handler


def exchange_xi(m: State) -> None:
    m.x, m.registers[INDEX] = m.registers[INDEX], m.x


def exchange_secondary(m: State) -> None:
    swap_secondary(m.registers)
    m.swapped = not m.swapped


def clear_registers(m: State) -> None:
    for number in PRIMARY.values():
        m.registers[number] = ZERO


def write_data(m: State) -> StepEnding:
    m.to_write = tuple(data_sides(m.registers, m.status))
    return StepEnding.CARD


def accumulate(function: str) -> Handler:
    """Returns the handler of Σ+ or Σ-. The real machine clamps the sums, and never stops for them."""

    def handler(m: State) -> None:
        combine, multiply = getattr(m.arithmetic, function), m.arithmetic.multiply
        terms = (m.x, multiply(m.x, m.x), m.y, multiply(m.y, m.y), multiply(m.x, m.y), ONE)
        for number, term in enumerate(terms, SUM_X):
            m.registers[number] = m.arithmetic.clamp(combine(m.registers[number], term))
        replace_x(m, m.registers[COUNT])

    return handler


def recall_sums(m: State) -> StepEnding | None:
    return replace_xy(m, m.registers[SUM_X], m.registers[SUM_Y])


def mean(m: State) -> StepEnding | None:
    sums, of = m.registers, m.arithmetic.mean
    return replace_xy(m, of(sums[SUM_X], sums[COUNT]), of(sums[SUM_Y], sums[COUNT]))


def deviation(m: State) -> StepEnding | None:
    sums, of = m.registers, m.arithmetic.deviation
    return replace_xy(m, of(sums[SUM_X], sums[SUM_XX], sums[COUNT]), of(sums[SUM_Y], sums[SUM_YY], sums[COUNT]))
