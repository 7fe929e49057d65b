"""These instructions steer a program, or set its flags and modes.

Before you change a handler, read the rules above `Handler` in state.py: other code runs these on stand-ins for numbers.
"""

from hp67.arithmetic.domains import CalculatorError
from hp67.arithmetic.functions import Relation
from hp67.arithmetic.numbers import ZERO, all_digits
from hp67.machine import timing
from hp67.machine.display import number_text
from hp67.machine.program import STEPS
from hp67.machine.state import INDEX, Handler, State, StepEnding
from hp67.machine.storage import indirect

# This is the byte of each label, in the order in which GTO (i) numbers them.
LABELS = dict(zip("0123456789ABCDEabcde", (*range(0xF0, 0xFF), *range(0xEA, 0xEF)), strict=True))
MAX_RETURNS = 3


def wrapped(step: int) -> int:
    """The step after 224 is 001, and the one before 001 is 224."""
    return (step - 1) % STEPS + 1


def nothing(m: State) -> None:
    """Labels and the unused bytes only end digit entry and enable stack lift."""


def signal(ending: StepEnding) -> Handler:
    """Returns the handler of R/S, RTN or MERGE, whose whole work is the processor's."""
    return lambda m: ending


def pause(m: State) -> StepEnding:
    m.note_output(m.x)
    m.flash("PSE", number_text(m, m.x))
    return StepEnding.PAUSE


def go_to(label: str) -> Handler:
    def handler(m: State) -> StepEnding:
        m.step = _destination(m, label)
        return StepEnding.JUMP

    return handler


def go_sub(label: str) -> Handler:
    def handler(m: State) -> StepEnding:
        destination = _destination(m, label)
        m.returns = (*m.returns, m.step)[-MAX_RETURNS:]
        m.step = destination
        return StepEnding.CALL

    return handler


def compare_with_y(relation: Relation) -> Handler:
    return lambda m: None if m.arithmetic.holds(relation, m.x, m.y) else StepEnding.SKIP


def compare_with_zero(relation: Relation) -> Handler:
    return lambda m: None if m.arithmetic.holds(relation, m.x, ZERO) else StepEnding.SKIP


def set_flag(number: int, on: bool) -> Handler:
    return lambda m: m.set_flag(number, on)


def test_flag(number: int) -> Handler:
    def handler(m: State) -> StepEnding | None:
        if not m.flags[number]:
            return StepEnding.SKIP
        if number >= 2:
            m.set_flag(number, False)
        return None

    return handler


def select(mode: str, value: str) -> Handler:
    return lambda m: setattr(m, mode, value)


def display_digits(digits: int | None) -> Handler:
    def handler(m: State) -> None:
        m.display_digits = indirect(m, 9, "DSP setting") if digits is None else digits

    return handler


def _destination(m: State, label: str) -> int:
    if label == "i":
        index = m.arithmetic.address(m.registers[INDEX])
        if not -1000 < index < len(LABELS):
            raise CalculatorError(f"nowhere to go for (i): I is {all_digits(m.registers[INDEX])}, outside -999 to 19")
        if index < 0:
            destination = wrapped((m.step or 1) + index)
            m.clock += timing.jump_back(destination)
            return destination
        label = list(LABELS)[index]
    # The real machine leaves 000 before it searches, even if the search then fails.
    m.step = m.step or 1
    steps, byte = m.program.steps, LABELS[label]
    found = steps.find(byte, m.step - 1) + 1 or steps.find(byte) + 1
    m.clock += timing.search(steps, m.step, found)
    if not found:
        raise CalculatorError(f"no label {label}")
    return found
