"""These instructions move the stack, or calculate on it.

Functions are named by their attribute in `Arithmetic`. Each is computed before anything changes, so that an Error
leaves the stack as it was.

Before you change a handler, read the rules above `Handler` in state.py: other code runs these on stand-ins for numbers.
"""

from decimal import Decimal

from hp67.arithmetic import TEN_DIGITS
from hp67.arithmetic.numbers import ZERO, overflows
from hp67.machine.state import Handler, State, StepEnding


def push(m: State, number: Decimal) -> None:
    if m.lift:
        m.t, m.z, m.y = m.z, m.y, m.x
    m.x = number


def enter(m: State) -> None:
    m.t, m.z, m.y = m.z, m.y, m.x


def clear_x(m: State) -> None:
    m.x = ZERO


def exchange_xy(m: State) -> None:
    m.x, m.y = m.y, m.x


def roll_down(m: State) -> None:
    m.x, m.y, m.z, m.t = m.y, m.z, m.t, m.x


def roll_up(m: State) -> None:
    m.x, m.y, m.z, m.t = m.t, m.x, m.y, m.z


def last_x(m: State) -> None:
    push(m, m.last_x)


def pi(m: State) -> None:
    push(m, m.arithmetic.pi())


def round_x(m: State) -> StepEnding | None:
    return replace_x(m, m.arithmetic.round_as_shown(m.x, m.display_format, m.display_digits))


def replace_x(m: State, result: Decimal) -> StepEnding | None:
    """Ends a function: LAST x takes the old X, and the result is range-checked."""
    m.last_x = m.x
    if -100 < result.adjusted() < 100:
        m.x = result
        return None
    m.x = m.arithmetic.clamp(result)
    return StepEnding.OVERFLOW if overflows(result) else None


def replace_xy(m: State, x: Decimal, y: Decimal) -> StepEnding | None:
    m.y = m.arithmetic.clamp(y)
    return replace_x(m, x)


def of_x(function: str) -> Handler:
    return lambda m: replace_x(m, getattr(m.arithmetic, function)(m.x))


def angular(function: str) -> Handler:
    return lambda m: replace_x(m, getattr(m.arithmetic, function)(m.x, m.angle_mode))


def keeping_y(function: str) -> Handler:
    return lambda m: replace_x(m, getattr(m.arithmetic, function)(m.y, m.x))


def coordinates(function: str) -> Handler:
    return lambda m: replace_xy(m, *getattr(m.arithmetic, function)(m.y, m.x, m.angle_mode))


def dropping(function: str) -> Handler:
    """A third of a typical program's steps come through here, so the usual case saves a look-up and a call."""
    usual = getattr(TEN_DIGITS, function)

    def handler(m: State) -> StepEnding | None:
        result = (usual if m.arithmetic is TEN_DIGITS else getattr(m.arithmetic, function))(m.y, m.x)
        m.y, m.z = m.z, m.t
        if -100 < result.adjusted() < 100:
            m.last_x, m.x = m.x, result
            return None
        return replace_x(m, result)

    return handler
