"""The page's table is made a slice of time at a time, on a copy of the calculator as it was at the start."""

import time
from typing import Any

from hp67.calculator import Calculator
from hp67.errors import InputError
from hp67.tabulating import ResultTable
from hp67.tabulating.table import table_in_slices
from hp67.workspace.real_time import SLICE_SECONDS

# A browser is slow to draw more rows than this.
MAX_ROWS = 5000
# In the browser, this many of the slowest steps take about one slice of time.
_STEPS_BETWEEN_LOOKS_AT_THE_CLOCK = 50


class TableInProgress:
    def __init__(
        self, number: int, calculator: Calculator, keys: str, ranges: str, of: str, against: str, carry: bool
    ) -> None:
        # Tabs may share a session, and each knows its own table by the number.
        self.number, self.ended = number, False
        self._summary = "Working on the first row…"
        self._work = table_in_slices(
            calculator,
            keys,
            [line.strip() for line in ranges.splitlines() if line.strip()],
            columns=None,
            of=of.strip() or "X",
            against=against.strip() or None,
            tolerance=None,
            carry=carry,
            progress=self._count,
            slice_steps=_STEPS_BETWEEN_LOOKS_AT_THE_CLOCK,
        )

    def advance(self) -> dict[str, Any]:
        deadline = time.perf_counter() + SLICE_SECONDS
        # An error ends the work too.
        self.ended = True
        try:
            next(self._work)
            while time.perf_counter() < deadline:
                next(self._work)
        except StopIteration as end:
            return {"summary": end.value.summary, "table": _as_data(end.value)}
        self.ended = False
        return {"summary": self._summary, "number": self.number}

    def _count(self, done: int, total: int) -> None:
        if total > MAX_ROWS:
            raise InputError(
                f"That is {total:,} rows, and the page takes {MAX_ROWS:,}. "
                "Ask for fewer rows, or use hp67 table on the command line."
            )
        self._summary = f"Working: {done:,} of {total:,} rows are done."


def _as_data(table: ResultTable) -> dict[str, Any]:
    errors = [row.error for row in table.rows]
    # The column of errors is too wide for the pane, so the page writes each under its row.
    headings, *rows = (cells[:-1] if any(errors) else cells for cells in table.cells())
    return {"headings": headings, "rows": rows, "errors": errors, "csv": table.as_csv()}
