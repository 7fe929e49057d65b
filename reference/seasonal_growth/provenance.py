"""This module records what a reader took from a table, and what it did not."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from seasonal_growth.errors import counted, names_flags


@dataclass(frozen=True)
class Provenance:
    """This is what was read. It prints as one line."""

    source: str
    columns: Mapping[str, str]
    """This maps each role, such as `age`, to its heading. A column with no heading is given by its number."""
    rows: int
    """So many rows were used."""
    reasons: Mapping[str, Sequence[int]] = field(repr=False)
    """These are the numbers of the rows left out, under a reason such as `where`, `missing` or `summary`."""
    unit: str | None = None
    """This is the unit of time, or None if the data have no times."""
    unit_assumed: bool = False

    @property
    def left_out(self) -> int:
        return sum(map(len, self.reasons.values()))

    def __str__(self) -> str:
        parts = [", ".join(f"{role.replace('_', ' ')} = {heading!r}" for role, heading in self.columns.items())]
        if self.unit:
            parts.append(f"time in {self.unit} (assumed)" if self.unit_assumed else f"time in {self.unit}")
        labels = {"where": "--where"} if names_flags() else {}
        why = ", ".join(f"{labels.get(reason, reason)}: {len(rows)}" for reason, rows in self.reasons.items())
        parts.append(f"{counted(self.rows, 'row')} used, {self.left_out} left out" + (f" ({why})" if why else ""))
        return f"Read {self.source}: {'; '.join(parts)}."
