"""A growth command's result, as text or as JSON."""

import math
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from hp67.cli.output import say, say_json, warn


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


def _finite(value: Any) -> Any:
    """JSON has no NaN or infinity, so they become null."""
    if isinstance(value, dict):
        return {key: _finite(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(each) for each in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
