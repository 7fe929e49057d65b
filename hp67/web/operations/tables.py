"""These operations make a table of the present card. They work a slice at a time, so that keys need not wait."""

from typing import Any

from hp67.errors import InputError
from hp67.web.session import PageSession
from hp67.web.table_in_progress import TableInProgress

__all__ = ["begin_table", "continue_table"]


def begin_table(session: PageSession, keys: str, ranges: str, of: str, against: str, carry: bool) -> dict[str, Any]:
    """Begins a table in place of any other, and returns what `continue_table` does."""
    number = session.table.number + 1 if session.table else 1
    session.table = TableInProgress(number, session.workspace.debugger.calculator, keys, ranges, of, against, carry)
    return session.table.advance()


def continue_table(session: PageSession, number: int) -> dict[str, Any]:
    """Returns a summary, with the finished `table` or else the `number` by which to ask for more."""
    if not session.table or session.table.number != number or session.table.ended:
        raise InputError("Another table has been begun since, perhaps in another tab. Make this one again.")
    return session.table.advance()
