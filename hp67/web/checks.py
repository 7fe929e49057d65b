"""This module gathers what the checks of the present script have found so far."""

from hp67.debugger import Debugger
from hp67.scripts.expectations import Outcome
from hp67.workspace.workspace import Workspace


class ScriptChecks:
    """Checks are gathered move by move, because a long script outruns the history. Going back takes them back."""

    def __init__(self) -> None:
        self._debugger: Debugger | None = None
        self._first_move = self._last_move = 0
        # Each batch has the number of the move by which it was complete.
        self._batches: list[tuple[int, list[Outcome]]] = []

    @property
    def outcomes(self) -> list[Outcome]:
        return [outcome for _, batch in self._batches for outcome in batch]

    @property
    def begun(self) -> bool:
        return self._debugger is not None

    def begin(self, workspace: Workspace) -> None:
        self._debugger, self._batches = workspace.debugger, []
        self._first_move = self._last_move = workspace.debugger.history.moves

    def clear(self) -> None:
        self._debugger, self._batches = None, []

    def follow(self, workspace: Workspace) -> None:
        if workspace.debugger is not self._debugger:
            return
        moves = workspace.debugger.history.moves
        if moves < self._last_move:
            self._batches = [(end, batch) for end, batch in self._batches if end <= moves]
            self._last_move = self._batches[-1][0] if self._batches else self._first_move
        if batch := workspace.outcomes(self._last_move):
            self._batches.append((moves, batch))
        self._last_move = max(moves, self._first_move)
