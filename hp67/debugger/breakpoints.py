"""Where to stop, and on what condition."""

import operator
import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from hp67.errors import InputError
from hp67.listings.numbers import NUMBER, parse_number
from hp67.machine import quantities
from hp67.machine.control import LABELS
from hp67.machine.program import STEPS
from hp67.machine.state import State

_RELATIONS: dict[str, Callable[[Decimal, Decimal], bool]] = {
    "<=": operator.le,
    "≤": operator.le,
    ">=": operator.ge,
    "≥": operator.ge,
    "!=": operator.ne,
    "≠": operator.ne,
    "==": operator.eq,
    "=": operator.eq,
    "<": operator.lt,
    ">": operator.gt,
}
_RELATION = re.compile(f"({'|'.join(_RELATIONS)})")
_LABEL = re.compile(r"(?i:\*?LBL|label)? ?([0-9A-Ea-e])")

Test = Callable[[State], bool]


@dataclass(frozen=True)
class Breakpoint:
    """On a step, or on every step that holds a label, wherever editing moves it."""

    step: int | None
    label: str | None
    condition: str
    holds: Test

    @property
    def where(self) -> str:
        return f"LBL {self.label}" if self.label else f"{self.step:03d}"

    def is_on(self, m: State, step: int) -> bool:
        return m.program.steps[step - 1] == LABELS[self.label] if self.label else step == self.step

    def __str__(self) -> str:
        return f"{self.where} if {self.condition}" if self.condition else self.where


def parse_breakpoint(where: int | str, condition: str = "") -> Breakpoint:
    """A number is a step; a letter, or `LBL` and a digit, is a label."""
    text, holds = str(where).strip(), _condition(condition)
    if re.fullmatch(r"\.?[0-9]{1,9}", text):
        step = int(text.lstrip("."))
        if not 1 <= step <= STEPS:
            raise InputError(f"There is no step {text}. Steps run from 1 to {STEPS}.")
        return Breakpoint(step, None, condition, holds)
    if label := _LABEL.fullmatch(text):
        return Breakpoint(None, label[1], condition, holds)
    raise InputError(f"'{text}' is neither a step nor a label. Write it like 120, A or LBL 1.")


def _condition(text: str) -> Test:
    """Comparisons joined by `and` and `or`; `and` binds closer."""
    if not text.strip():
        return lambda m: True
    choices = [[_comparison(part) for part in choice.split(" and ")] for choice in text.split(" or ")]
    return lambda m: any(all(test(m) for test in tests) for tests in choices)


def _comparison(text: str) -> Test:
    match [part.strip() for part in _RELATION.split(text)]:
        case [left, relation, right] if left and right:
            holds, first, second = _RELATIONS[relation], _term(left), _term(right)
            return lambda m: holds(first(m), second(m))
        case [flag] if flag.removeprefix("not ").upper() in quantities.FLAGS:
            value = _term(flag.removeprefix("not "))
            return lambda m: bool(value(m)) != flag.startswith("not ")
    raise InputError(f"'{text.strip()}' is not a condition. Write it like X < 0, R4 >= R5 or not F2.")


def _term(text: str) -> Callable[[State], Decimal]:
    if NUMBER.fullmatch(text):
        number = parse_number(text)
        return lambda m: number
    name = quantities.canonical(text)
    return lambda m: quantities.read(m, name)
