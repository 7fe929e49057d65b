"""This module says what must be true for a run to take the same path again."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from hp67.explain.formulas import FormulaWriter, PlainFormula
from hp67.explain.loops import Loops, RepeatedTurns
from hp67.explain.record import ADDRESS, FLAG, RecordEntry, StepPlace
from hp67.explain.terms import OperationTerm, TermComparison

_SIGNS = {"==": "=", "!=": "≠", "<=": "≤", ">=": "≥"}
# The calculator cannot tell numbers apart that differ by less than this part of their size.
_LAST_DIGIT = 1e-9


@dataclass(frozen=True, slots=True)
class PathCondition:
    # This is None for the test of a flag, which is no number, and for what is beyond a float.
    python: str | None
    text: str
    place: StepPlace
    repeat: RepeatedTurns | None = field(repr=False)
    # This is None for the test of a flag.
    comparison: TermComparison | None = field(default=None, repr=False)
    # This is true if the run itself had already settled the flag.
    foregone: bool = False


class FloatEvaluator:
    """It evaluates the formulas as Python would, from the values before the run."""

    def __init__(self, before: Mapping[str, Decimal], formulas: Sequence[PlainFormula]) -> None:
        self._names: dict[str, Any] = vars(math) | {name: float(value) for name, value in before.items()}
        for formula in formulas:
            self._names[formula.name] = self.value(formula.python)

    def value(self, python: str) -> float:
        try:
            # The text is the writer's own, and holds nothing of the user's but digits.
            return float(eval(python, self._names))
        except (ArithmeticError, ValueError):
            return math.nan


def conditions(
    comparisons: Sequence[TermComparison],
    entries: Sequence[RecordEntry],
    writer: FormulaWriter,
    floats: FloatEvaluator,
    loops: Loops,
) -> Iterator[PathCondition]:
    """Yields the comparisons and the tests of flags, in the order of the run."""
    compared = {comparison.entry: comparison for comparison in comparisons}
    for entry in entries:
        if entry.operation == FLAG:
            flag, foregone = entry.settings
            text = f"flag {flag} is {'set' if entry.value else 'clear'}"
            yield PathCondition(None, text, entry.place, loops.repeat(entry.time), foregone=foregone)
        elif comparison := compared.get(entry):
            left, right = writer.written(comparison.left), writer.written(comparison.right)
            python: str | None = f"{left.python} {comparison.relation} {right.python}"
            if floats.value(f"{python}") != 1:
                python = _near_tie(comparison, writer, floats)
            text = f"{left.text} {readable_relation(comparison.relation)} {right.text}"
            yield PathCondition(python, text, entry.place, loops.repeat(entry.time), comparison)


def readable_relation(relation: str) -> str:
    return _SIGNS.get(relation, relation)


def _near_tie(comparison: TermComparison, writer: FormulaWriter, floats: FloatEvaluator) -> str | None:
    """Where floats round the other way, what is true in them is that the two sides are close."""
    left, _, right, entry = comparison
    if entry.operation == ADDRESS and isinstance(left, OperationTerm):
        left, right = left.operands[0], entry.operands[0]
    sides = writer.written(left).python, writer.written(right).python
    a, b = map(floats.value, sides)
    gap = 2 * abs(a - b) + _LAST_DIGIT * abs(a)
    return f"isclose({sides[0]}, {sides[1]}, abs_tol={gap:.0e})" if math.isfinite(gap) else None
