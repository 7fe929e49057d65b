"""The part of a report that `hp67 growth fit --predict` adds."""

from typing import Any

import numpy as np

from hp67.cli.growth.report import GrowthReport
from seasonal_growth import Fit, GroupFits, LengthAtAge, Prediction


def add_predictions(report: GrowthReport, found: Fit[Any] | GroupFits, ages: list[float], level: float) -> None:
    """For groups, each has its own, and the report's list holds them all with their `group`."""
    notes = []
    if isinstance(found, GroupFits):
        report.values["predictions"] = []
        for name, each in found.groups.items():
            predicted = each.predict(ages, level)
            rows = report.values["groups"][name]["predictions"] = _rows(predicted)
            report.values["predictions"] += [{"group": name} | row for row in rows]
            report.paragraphs.append(f"Predicted for {name}:\n{predicted}")
            notes += [f"{name}: {note}" for note in _notes(each, predicted)]
    else:
        predicted = found.predict(ages, level)
        report.values["predictions"] = _rows(predicted)
        report.paragraphs.append(str(predicted))
        notes = _notes(found, predicted)
    if isinstance(found.data, LengthAtAge) and found.data.age_unit != "years":
        notes.append(f"The ages of --predict are in years, although those of the data are in {found.data.age_unit}.")
    report.notes = [*report.notes, *notes]


def _rows(predicted: Prediction) -> list[dict[str, Any]]:
    keys = ("age", "length", "confidence", "prediction")
    columns = (getattr(predicted, key).tolist() for key in keys)
    return [dict(zip(keys, row, strict=True)) for row in zip(*columns, strict=True)]


def _notes(found: Fit[Any], predicted: Prediction) -> list[str]:
    notes = []
    if isinstance(found.data, LengthAtAge):
        low, high = found.data.age.min(), found.data.age.max()
        if len(beyond := predicted.age[(predicted.age < low) | (predicted.age > high)]):
            notes.append(
                f"The data run from {low:.4g} to {high:.4g} years, so the length at "
                f"{', '.join(f'{age:g}' for age in beyond)} is an extrapolation."
            )
    if np.isnan(predicted.confidence).any():
        notes.append("The predictions have no intervals, because the data do not determine every parameter.")
    return notes
