"""A stop tells the user why the debugger has come to rest."""

from dataclasses import dataclass

from hp67.arithmetic.numbers import all_digits
from hp67.debugger.writes import Write
from hp67.scripts.player import Move


@dataclass(frozen=True)
class Stop:
    """Says why the debugger stopped.

    `reason` is `done`, `breakpoint`, `watch`, `error`, `overflow`, `expectation` (one that failed), `limit`,
    `interrupted`, `start` (of history), or `edits` (see `Debugger.guards_edits`).
    """

    reason: str
    message: str = ""


DONE = Stop("done")


def describe_move(move: Move | Write) -> str:
    return f"step {move.step:03d} ({move.text})" if move.step else f"'{move.text}'"


def describe_write(write: Write) -> str:
    return f"{describe_move(write)}, which wrote {all_digits(write.new)} over {all_digits(write.old)} in {write.name}."
