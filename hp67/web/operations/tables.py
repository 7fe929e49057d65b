"""These operations make a table of the present card, from ranges and lists."""

import time
from copy import copy
from typing import Any

from hp67.errors import InputError
from hp67.tabulating import tabulate
from hp67.web.session import PageSession

__all__ = ["download_table", "make_table"]

# Keys wait while a table is made, so the page takes only small ones.
MAX_ROWS, MAX_SECONDS = 5000, 20
# The real machine takes about three hours over this many steps.
_MAX_STEPS = 200_000
_ADVICE = "Ask for fewer rows, or use hp67 table on the command line."


def make_table(session: PageSession, keys: str, ranges: str, of: str, against: str, carry: bool) -> dict[str, Any]:
    deadline = time.monotonic() + MAX_SECONDS

    def within_limits(done: int, total: int) -> None:
        if total > MAX_ROWS:
            raise InputError(f"That is {total:,} rows, and the page takes {MAX_ROWS:,}. {_ADVICE}")
        if done < total and time.monotonic() > deadline:
            raise InputError(f"Only {done:,} of the {total:,} rows were done in {MAX_SECONDS} seconds. {_ADVICE}")

    calculator = copy(session.workspace.debugger.calculator)
    calculator.max_steps = _MAX_STEPS
    lines = [line.strip() for line in ranges.splitlines() if line.strip()]
    session.table = tabulate(
        calculator,
        keys,
        lines,
        of=of.strip() or "X",
        against=against.strip() or None,
        carry=carry,
        progress=within_limits,
    )
    headings, *rows = session.table.cells()
    return {"headings": headings, "rows": rows, "summary": session.table.summary}


def download_table(session: PageSession) -> None:
    if session.table is None:
        raise InputError("There is no table yet. Make one first.")
    session.offer_download("table.csv", session.table.as_csv().encode())
