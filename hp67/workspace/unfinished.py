"""This module keeps what a state leaves out: a number being keyed, a shift key, an Error, `Crd` and a run under way.

A state file is for another day, when these would only swallow the first key. A page that is closed and opened again
should look just as it did, so it keeps this beside the state.
"""

import re
from collections.abc import Callable, Mapping
from typing import Any

from hp67.errors import InputError
from hp67.machine.card import Side
from hp67.machine.machine import Machine
from hp67.machine.program import STEPS
from hp67.machine.state import INDEX, HalfRead
from hp67.workspace.state_text import MOST_RETURNS

_ENTRY = re.compile(r"(-?[0-9]{0,10}\.?[0-9]{0,10}(e-?[0-9]{2})?)", re.ASCII)
_SWITCHES = ("program_mode", "lift", "unechoed", "running", "paused", "until_return", "merge")
# A card has two sides, and the longest sequence of keys is GTO . n n n with a shift key.
_MOST_SIDES, _MOST_PENDING = 2, 6


def unfinished_work(m: Machine) -> dict[str, Any]:
    """Returns the unfinished work as data that JSON can hold."""
    return {
        **{name: getattr(m, name) for name in (*_SWITCHES, "entry", "error", "step")},
        "pending": list(m.pending),
        "returns": list(m.returns),
        "half_read": m.half_read and [m.half_read.half, min(m.half_read.last_register, INDEX)],
        "to_write": [list(side.words) for side in m.to_write],
    }


def restore_unfinished_work(m: Machine, data: Mapping[str, Any]) -> None:
    """Puts unfinished work back into a machine that has resumed the same state. Bad data changes nothing."""
    try:
        values = {name: read(data[name]) for name, read in _readers(m).items()}
    except (KeyError, TypeError, ValueError):
        raise InputError("What was under way on the calculator could not be read, so it has been ended.") from None
    for name, value in values.items():
        setattr(m, name, value)


def _readers(m: Machine) -> dict[str, Callable[[Any], object]]:
    steps = range(STEPS + 1)
    return {
        **dict.fromkeys(_SWITCHES, lambda value: _checked(value, isinstance(value, bool))),
        "entry": lambda text: _checked(text, _ENTRY.fullmatch(text)),
        "error": lambda text: _checked(text, text is None or isinstance(text, str)),
        "step": lambda step: _numbers([step], steps, 1)[0],
        "returns": lambda calls: _numbers(calls, steps, MOST_RETURNS),
        "pending": lambda keys: _numbers(keys, m.keyboard.keys, _MOST_PENDING),
        "half_read": lambda half: None if half is None else HalfRead(*_numbers(half, range(INDEX + 1), 2)),
        "to_write": lambda sides: tuple(
            Side(tuple(map(int, words))) for words in _checked(sides, len(sides) <= _MOST_SIDES)
        ),
    }


def _numbers(values: Any, allowed: Any, most: int) -> tuple[int, ...]:
    return tuple(
        _checked(values, len(values) <= most and all(type(each) is int and each in allowed for each in values))
    )


def _checked(value: Any, is_sound: object) -> Any:
    if not is_sound:
        raise ValueError(value)
    return value
