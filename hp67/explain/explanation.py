"""This module holds the `Explanation` that `explain` returns."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from hp67.arithmetic.numbers import all_digits
from hp67.explain import text
from hp67.explain.accuracy import Accuracy
from hp67.explain.exact import SURE_DIGITS
from hp67.explain.findings import RunFindings


class Explanation:
    """It has the formulas of one run and the accuracy of its results. `str` gives what `hp67 explain` prints."""

    def __init__(self, found: RunFindings, failures: Sequence[str] = ()) -> None:
        self._found = found
        needed = found.needed("X")
        self._formulas = [formula for formula in found.formulas if formula.name in needed]
        # These are the stack and the registers when the key was pressed, by their small names.
        self.before: dict[str, Decimal] = found.before
        # Each is a Python expression over `before`, the names of `math`, and those above it.
        self.formulas: dict[str, str] = {formula.name: formula.python for formula in self._formulas}
        self.conditions: list[str] = list(dict.fromkeys(each.python for each in found.conditions if each.python))
        self.accuracy: dict[str, Accuracy] = {row.name: row for row in found.accuracy}
        self.warnings: list[str] = text.warnings(found)
        # These say what went wrong on the calculator, such as an Error or a failed check.
        self.failures: list[str] = [*failures]
        if found.run.failure:
            self.failures.insert(0, f"Stopped by {found.run.failure}. The explanation goes only so far.")

    def __str__(self) -> str:
        return text.page(self._found)

    def __repr__(self) -> str:
        return f"<Explanation of {self._found.run.name or 'the keys'}: {len(self.formulas)} formulas>"

    def as_json(self) -> dict[str, Any]:
        found = self._found
        printed = {result.name: [entry.place.step for entry in result.outputs] for result in found.results}
        return {
            "key": found.run.name,
            "before": {name: all_digits(value) for name, value in self.before.items()},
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


def _row(row: Accuracy, digits: int) -> dict[str, Any]:
    return {
        "name": row.name,
        "value": all_digits(row.value),
        "exact": text.padded(row.exact, digits + SURE_DIGITS),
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
