"""The filter tries every plain instruction at one step at once, in floating point, to learn which deserve a trial.

The example is played once, on a machine whose numbers are arrays with a lane for each instruction. It costs as much as
some ten trials. This only puts the trials in order: floats round otherwise, and where lanes would part, all go the way
of the most. So what it misses is still tried in its turn, and what it finds is still tried on the real machine.
"""

import math
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, fields, replace
from decimal import Decimal
from functools import lru_cache
from itertools import compress
from typing import Any, NamedTuple

import numpy as np

from hp67.arithmetic import TEN_DIGITS, Arithmetic
from hp67.arithmetic.domains import CalculatorError
from hp67.arithmetic.wide import TEN
from hp67.machine import quantities
from hp67.machine.card import Card
from hp67.machine.instructions import INSTRUCTIONS, Effect
from hp67.machine.machine import Machine
from hp67.machine.program import Program
from hp67.machine.state import Handler, State, StepEnding
from hp67.mending.changes import StepChange
from hp67.mending.compiled_steps import PLAIN, BlockCompiler
from hp67.mending.trials import TrialMachine, WorkedExample
from hp67.scripts.actions import Action
from hp67.scripts.expectations import Expectation

_COUNTS = [each for each in INSTRUCTIONS if each.mnemonic in ("ISZI", "DSZI", "Σ+", "Σ-")]
_LANES = [*(INSTRUCTIONS[byte] for byte in PLAIN if INSTRUCTIONS[byte].family != "LBL"), *_COUNTS]
# These lanes are followed faithfully. The others would skip, or change how the next step takes its number.
_FAITHFUL = frozenset(each.byte for each in _LANES if each.effect is Effect.ENABLES and not each.skips)
# An unused byte, which ends entry and enables lift as most of them do, holds their place in the program.
_PLACE = next(each.byte for each in INSTRUCTIONS if not each.keyable)
_RADIANS = {"DEG": math.pi / 180, "RAD": 1.0, "GRD": math.pi / 200}
# Floats may miss the calculator's result by this share of it, besides a unit of the last printed digit.
_SLACK = 1e-4
# These lanes of the present pass were led down a branch that they would not have taken.
_outvoted = np.zeros(len(_LANES), bool)

_IN_FLOATS: dict[str, Callable[..., Any]] = {
    "add": lambda y, x: y + x,
    "subtract": lambda y, x: y - x,
    "multiply": lambda y, x: y * x,
    "divide": np.divide,
    "power": np.power,
    "sqrt": np.sqrt,
    "ln": np.log,
    "log": np.log10,
    "exp": np.exp,
    "exp10": lambda x: np.power(10.0, x),
    "sin": lambda x, mode: np.sin(x * _RADIANS[mode]),
    "cos": lambda x, mode: np.cos(x * _RADIANS[mode]),
    "tan": lambda x, mode: np.tan(x * _RADIANS[mode]),
    "asin": lambda x, mode: np.arcsin(x) / _RADIANS[mode],
    "acos": lambda x, mode: np.arccos(x) / _RADIANS[mode],
    "atan": lambda x, mode: np.arctan(x) / _RADIANS[mode],
    "negate": np.negative,
    "absolute": np.abs,
    "integer": np.trunc,
    "fraction": lambda x: x - np.trunc(x),
    "clamp": lambda x: x,
}


class _LaneNumbers(Decimal):
    """This holds a number for each lane. To the processor's range checks and to the printer it is 1."""

    __slots__ = ("lanes",)
    lanes: Any


class _LaneFloat(float):
    """This is one lane's number, which passes the processor's range checks."""

    __slots__ = ()

    def adjusted(self) -> int:
        return 0


def _lane_numbers(lanes: Any) -> Decimal:
    number = _LaneNumbers(1)
    number.lanes = lanes
    return number


def _floats(value: Any) -> Any:
    return value.lanes if type(value) is _LaneNumbers else float(value) if type(value) is Decimal else value


def _each_lane(*arguments: Any) -> Iterator[tuple[Any, ...]]:
    """Yield each lane's arguments for an exact function. A lane that is out of range has lost, and gets zeros."""
    columns = (
        map(TEN.create_decimal, (x if 1e-99 <= abs(x) < 1e100 else 0 for x in each.lanes.tolist()))
        if isinstance(each, _LaneNumbers)
        else [each] * len(_LANES)
        for each in arguments
    )
    return zip(*columns, strict=True)


def _by_majority(answers: Any) -> bool:
    """Return what most lanes answer to a test, and note the others, whose numbers are no longer their own."""
    most = bool(2 * np.count_nonzero(answers) > len(_LANES))
    _outvoted[answers != most] = True
    return most


def _for_all_lanes(name: str) -> Callable[..., Any]:
    exact, rough = getattr(TEN_DIGITS, name), _IN_FLOATS.get(name)
    failed = (math.nan, math.nan) if name in ("to_polar", "to_rectangular") else math.nan

    def or_nan(arguments: tuple[Any, ...]) -> Any:
        try:
            return exact(*arguments)
        except CalculatorError:
            return failed

    def function(*arguments: Any) -> Any:
        if _LaneNumbers not in map(type, arguments):
            return exact(*arguments)
        if rough:
            return _lane_numbers(rough(*map(_floats, arguments)))
        if name == "holds":
            return _by_majority(exact(*map(_floats, arguments)))
        if name == "address":
            return sorted(exact(*each) for each in _each_lane(*arguments))[len(_LANES) // 2]
        results = np.array(list(map(or_nan, _each_lane(*arguments))), float)
        return _lane_numbers(results) if results.ndim == 1 else tuple(map(_lane_numbers, results.T))

    return function


def _for_one_lane(rough: Callable[..., Any]) -> Any:
    return lambda *arguments: _LaneFloat(rough(*map(_floats, arguments)))


_FUNCTIONS: dict[str, Any] = {f.name: _for_all_lanes(f.name) for f in fields(Arithmetic) if f.name != "digits"}
_ALL_LANES = replace(TEN_DIGITS, **_FUNCTIONS)
# No lane can skip, so it need not be asked whether it would.
_ONE_LANE = replace(
    TEN_DIGITS, holds=lambda *_: False, **{name: _for_one_lane(rough) for name, rough in _IN_FLOATS.items()}
)


class _LaneMachine(TrialMachine):
    __slots__ = ("checked", "fits")
    blocks = BlockCompiler(_ALL_LANES)
    # These say how many expectations have been reached, and which lanes have met them all.
    checked: int
    fits: Any

    def carry_out(self, handler: Handler, byte: int, step: int | None) -> StepEnding | None:
        if step != self.changed or not self.ours_is_in:
            return handler(self)
        held = (self.x, self.y, self.z, self.t, self.last_x, *self.registers)
        numbers = np.empty((len(held), len(_LANES)))
        for at, number in enumerate(held):
            numbers[at] = _floats(number)
        one: Any = State(arithmetic=_ONE_LANE, angle_mode=self.angle_mode, running=True)
        after: list[float] = []
        for instruction, lane in zip(_LANES, numbers.T.tolist(), strict=True):
            one.x, one.y, one.z, one.t, one.last_x, *one.registers = lane
            one.lift, one.entry = self.lift, ""
            instruction.handler(one)
            after += one.x, one.y, one.z, one.t, one.last_x
            after += one.registers
        numbers = np.array(after, float).reshape(len(_LANES), -1).T
        self.x, self.y, self.z, self.t, self.last_x, *self.registers = map(_lane_numbers, numbers)
        return None


@dataclass(frozen=True, slots=True)
class _LaneExpectation(Action):
    """This takes the place of an expectation, and strikes out the lanes that miss it."""

    what: str
    value: Decimal

    def perform(self, m: Machine) -> None:
        assert isinstance(m, _LaneMachine)
        slack = 10.0 ** int(self.value.as_tuple().exponent) + _SLACK * abs(float(self.value))
        m.fits = m.fits & (abs(_floats(quantities.read(m, self.what)) - float(self.value)) <= slack)
        m.checked += 1
        if not m.fits.any():
            raise self.fault("no lane is left.")


class FilterVerdict(NamedTuple):
    """These bytes seem to give the example's numbers, and those seem not to. Of any other, the filter cannot tell."""

    passed: Sequence[int] = ()
    failed: Sequence[int] = ()


def filter_place(example: WorkedExample, place: StepChange, deadline: float, most: int) -> FilterVerdict:
    """Try every lane's instruction as the step that is changed or added at this place."""
    for_lanes, count = _example_for_lanes(example)
    if not count:
        return FilterVerdict()
    program = Program(place._replace(byte=_PLACE).applied(example.program.steps), example.program.status)
    m = _LaneMachine(example.model, Card(program, example.card.registers), place.step)
    m.fits, m.checked = np.ones(len(_LANES), bool), 0
    _outvoted[:] = False
    with np.errstate(all="ignore"):
        for_lanes.play_on(m, deadline, most)
    if m.checked < count and m.fits.any():
        return FilterVerdict()
    failed = [each.byte for each in compress(_LANES, ~(m.fits | _outvoted)) if each.byte in _FAITHFUL]
    return FilterVerdict([each.byte for each in compress(_LANES, m.fits)], failed)


@lru_cache(1)
def _example_for_lanes(example: WorkedExample) -> tuple[WorkedExample, int]:
    """Return the example with expectations that lanes can be held to, and how many of those there are."""
    checks: list[_LaneExpectation] = []

    def for_lanes(action: Expectation) -> Action:
        # A zero may be written with any exponent, even one that no float can hold.
        if (number := action.number) is None or abs(number.adjusted()) > sys.float_info.max_10_exp:
            return Action(action.text, action.place)
        checks.append(_LaneExpectation(action.text, action.place, action.what, number))
        return checks[-1]

    return example.replacing_expectations(for_lanes), len(checks)
