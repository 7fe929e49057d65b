"""This module reads a breakpoint's condition, such as `R4 >= R5 and not F2`."""

import operator
import re
from collections.abc import Callable
from decimal import Decimal

from hp67.errors import InputError
from hp67.listings.numbers import NUMBER, parse_number
from hp67.machine import quantities
from hp67.machine.state import State
from hp67.scripts.values import INDIRECT, addressed, checked_name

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
RELATION = re.compile(f"({'|'.join(_RELATIONS)})")

Test = Callable[[State], bool]


def parse_condition(text: str) -> Test:
    """Reads comparisons that are joined by `and` and `or`, of which `and` binds closer."""
    if not text.strip():
        return lambda m: True
    choices = [[_comparison(part) for part in choice.split(" and ")] for choice in text.split(" or ")]
    return lambda m: any(all(test(m) for test in tests) for tests in choices)


def _comparison(text: str) -> Test:
    match [part.strip() for part in RELATION.split(text)]:
        case [left, relation, right] if left and right:
            holds, first, second = _RELATIONS[relation], _term(left), _term(right)
            return lambda m: (a := first(m)) is not None and (b := second(m)) is not None and holds(a, b)
        case [flag] if flag.removeprefix("not ").upper() in quantities.FLAGS:
            value = _term(flag.removeprefix("not "))
            return lambda m: bool(value(m)) != flag.startswith("not ")
    raise InputError(f"'{text.strip()}' is not a condition. Write it like X < 0, R4 >= R5 or not F2.")


def _term(text: str) -> Callable[[State], Decimal | None]:
    """The term (i) gives None while I is out of range, and then no comparison with it holds."""
    if NUMBER.fullmatch(text):
        number = parse_number(text)
        return lambda m: number
    if (name := checked_name(text)) == INDIRECT:
        return lambda m: quantities.read(m, register) if (register := addressed(m)) else None
    return lambda m: quantities.read(m, name)
