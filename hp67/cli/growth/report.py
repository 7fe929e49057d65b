"""This module prints a growth command's result, as text or as JSON."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from hp67.cli.output import say, say_json, warn
from seasonal_growth.datafiles.frequencies import FrequencySamples
from seasonal_growth.errors import worded
from seasonal_growth.samples import Sample
from seasonal_growth.wording import with_notes


@dataclass
class GrowthReport:
    values: dict[str, Any]
    paragraphs: list[str]
    notes: Sequence[str] = ()
    first: Sequence[str] = ()
    """These are the notes that are printed before the results."""

    def show(self, data: Sample | FrequencySamples, as_json: bool) -> None:
        """Print the report, which opens with what was read."""
        self.notes = [worded(note) for note in self.notes]
        if as_json:
            for note in self.notes:
                warn(note)
            say_json(_finite({"read": _read(data), **self.values, "notes": self.notes}))
        else:
            say(with_notes(self.paragraphs, self.notes, read=data.read, first=self.first))


def _read(data: Sample | FrequencySamples) -> dict[str, Any]:
    keys = ("columns", "unit", "unit_assumed", "rows", "left_out", "reasons")
    return {key: getattr(data.read, key) for key in keys}


def _finite(value: Any) -> Any:
    """JSON has no NaN or infinity, so they become null."""
    if isinstance(value, dict):
        return {key: _finite(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(each) for each in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
