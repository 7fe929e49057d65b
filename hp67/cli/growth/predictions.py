"""This module has the part of a report that `hp67 growth fit --predict` adds."""

from typing import Any

from hp67.cli.growth.report import GrowthReport
from seasonal_growth import Fit, GroupFits, Prediction
from seasonal_growth.wording import grouped_notes


def add_predictions(report: GrowthReport, found: Fit[Any] | GroupFits, ages: list[float], level: float) -> None:
    """Add the predictions. Each group has its own, and the report's list holds them all with their `group`."""
    if isinstance(found, GroupFits):
        report.values["predictions"] = []
        by_group = {name: each.predict(ages, level) for name, each in found.groups.items()}
        for name, predicted in by_group.items():
            rows = report.values["groups"][name]["predictions"] = _rows(predicted)
            report.values["predictions"] += [{"group": name} | row for row in rows]
            report.paragraphs.append(f"Predicted for {name}:\n{predicted.table()}")
        notes = grouped_notes((name, predicted.notes) for name, predicted in by_group.items())
    else:
        predicted = found.predict(ages, level)
        report.values["predictions"] = _rows(predicted)
        report.paragraphs.append(predicted.table())
        notes = list(predicted.notes)
    report.notes = [*report.notes, *notes]


def _rows(predicted: Prediction) -> list[dict[str, Any]]:
    keys = ("age", "length", "confidence", "prediction")
    columns = (getattr(predicted, key).tolist() for key in keys)
    return [dict(zip(keys, row, strict=True)) for row in zip(*columns, strict=True)]
