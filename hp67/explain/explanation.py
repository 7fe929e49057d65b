"""This module holds the `Explanation` that `explain` returns."""

import re
from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property
from typing import Any

from hp67.arithmetic.numbers import EXACT, ZERO, all_digits, context
from hp67.explain import page
from hp67.explain.accuracy import Accuracy
from hp67.explain.choosing import python_results
from hp67.explain.exact import SURE_DIGITS
from hp67.explain.findings import RunFindings
from hp67.explain.formulas import PlainFormula

_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")


class Explanation:
    """It has the formulas of one run and the accuracy of its results. `str` gives what `hp67 explain` prints."""

    def __init__(self, found: RunFindings, failures: Sequence[str] = ()) -> None:
        self._found = found
        self._formulas = _needed_formulas(found)
        # These are the stack and the registers when the key was pressed, by their small names.
        self.before: dict[str, Decimal] = found.before
        # Each is a Python expression over `before`, the names of `math`, and those above it.
        self.formulas: dict[str, str] = {formula.name: formula.python for formula in self._formulas}
        self.conditions: list[str] = list(dict.fromkeys(each.python for each in found.conditions if each.python))
        self.accuracy: dict[str, Accuracy] = {row.name: row for row in found.accuracy}
        self.warnings: list[str] = page.warnings(found, rounding=True)
        # These say what went wrong on the calculator, such as an Error or a failed check.
        self.failures: list[str] = [*failures]
        if found.run.failure:
            self.failures.insert(0, f"Stopped by {found.run.failure}. The explanation goes only so far.")

    @cached_property
    def results(self) -> dict[str, str | None]:
        """Each result has one simplified Python expression over `before`, or None if that would be too long to read."""
        return python_results(self._found)

    def as_text(self, *, rounding: bool = False) -> str:
        """With `rounding`, the text goes on to say which steps lost the digits that are wrong."""
        return page.page(self._found, rounding)

    def __str__(self) -> str:
        return self.as_text()

    def __repr__(self) -> str:
        return f"<Explanation of {self._found.run.name or 'the keys'}: {len(self.formulas)} formulas>"

    def as_json(self) -> dict[str, Any]:
        found = self._found
        printed = {result.name: [entry.place.step for entry in result.outputs] for result in found.results}
        return {
            "key": found.run.name,
            "before": {name: all_digits(value) for name, value in self.before.items()},
            "results": self.results,
            "formulas": [
                {"name": each.name, "python": each.python, "text": each.text, "printed": printed.get(each.name, [])}
                for each in self._formulas
            ],
            "conditions": self.conditions,
            "path": [{"step": each.place.step, "text": each.text} for each in found.conditions],
            "accuracy": [_row(row, found.digits) for row in found.accuracy],
            "warnings": self.warnings,
            "failures": self.failures,
        }


def _needed_formulas(found: RunFindings) -> list[PlainFormula]:
    """Returns the formulas of X and of the results that are shown, and those that they and the conditions use."""
    names = {"X", *(result.name for result in found.shown_results)}
    names.update(name for condition in found.conditions for name in _NAME.findall(condition.text))
    for formula in reversed(found.formulas):
        if formula.name in names:
            names.update(_NAME.findall(formula.text))
    return [formula for formula in found.formulas if formula.name in names]


def _padded(number: Decimal, digits: int) -> str:
    """Writes a number with just that many significant digits, even if the last are zeros."""
    if number.is_nan():
        return "NaN"
    rounded = context(digits).plus(number) or ZERO
    full = EXACT.quantize(rounded, EXACT.scaleb(1, rounded.adjusted() - digits + 1))
    return f"{full:f}" if -5 < rounded.adjusted() < 10 else f"{full:e}".replace("+", "")


def _row(row: Accuracy, digits: int) -> dict[str, Any]:
    return {
        "name": row.name,
        "value": all_digits(row.value),
        "exact": _padded(row.exact, digits + SURE_DIGITS),
        "digits": row.digits,
        "steps": [{"step": each.place.step, "card": each.place.card, "error": float(each.error)} for each in row.steps],
        "adds_up": not row.doubt,
        "magnified": [
            {
                "step": each.place.step,
                "card": each.place.card,
                "factor": float(each.factor),
                "calculation": each.calculation,
            }
            for each in row.magnifiers
        ],
    }
