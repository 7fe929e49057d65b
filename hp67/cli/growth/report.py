"""A growth command's result, as text or as JSON."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from hp67.cli.output import say, say_json, warn

NEGATIVE_K = "K is negative: these lengths fall with age. Check the columns."


@dataclass
class Report:
    values: dict[str, Any]
    paragraphs: list[str]
    notes: Sequence[str] = field(default=())

    def show(self, as_json: bool) -> None:
        if as_json:
            for note in self.notes:
                warn(note)
            say_json(_finite({**self.values, "notes": self.notes}))
        else:
            notes = [textwrap.fill(f"Note: {note}", 100, break_on_hyphens=False) for note in self.notes]
            say("\n\n".join([*self.paragraphs, *notes]))


def figure(value: float | None, digits: int = 6) -> str:
    """A number for a table."""
    return "-" if value is None or math.isnan(value) else f"{value + 0.0:.{digits}g}"


def estimate_rows(parameters: Mapping[str, float], errors: Mapping[str, float]) -> list[list[str]]:
    """Under their heading. A parameter with no standard error was fixed."""
    return [["", "Estimate", "Std. error"]] + [
        [name, figure(value), figure(errors[name], 4) if name in errors else "fixed"]
        for name, value in parameters.items()
    ]


def in_a_line(parameters: Mapping[str, float]) -> str:
    return "  ".join(f"{name} {figure(value, 4)}" for name, value in parameters.items())


def _finite(value: Any) -> Any:
    """JSON has no NaN or infinity, so they become null."""
    if isinstance(value, dict):
        return {key: _finite(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(each) for each in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
