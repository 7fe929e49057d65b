"""Work is saved as it goes on: to the state file or, while there is none that works, to a recovery file."""

import time
import warnings
from collections.abc import Callable

from hp67.calculator import Calculator
from hp67.errors import InputError, InputWarning
from hp67.workspace.recovery import RecoveryFile
from hp67.workspace.state_file import StateFile
from hp67.workspace.state_text import state_text

# This is well within the second that is promised, and seldom enough that a running program is not slowed.
SAVE_SECONDS = 0.25


class Autosave:
    """An autosave has no thread. A front end calls `poll` often, and `flush` before it waits for the user.

    A failure never raises. It gives one `InputWarning`, stays in `problem`, and is tried again.
    """

    def __init__(
        self, state_file: StateFile | None, attended: bool = True, clock: Callable[[], float] = time.monotonic
    ) -> None:
        """`attended` says that a person is at the keys, who is asked before a program is replaced.

        Their unsaved program goes to a recovery file if there is no state file. Commands from a file or a pipe need
        none, since they can be given again. They ask nobody, so a state's program that they replace is kept in a copy.
        """
        self.state_file = state_file
        # This says why the latest save failed, and is "" if it did not.
        self.problem = ""
        self._attended, self._recovery = attended, RecoveryFile()
        self._clock, self._due = clock, clock() + SAVE_SECONDS
        self._saved: object = None

    @property
    def keeps_state(self) -> bool:
        """Says whether the calculator will be there again at the next start."""
        return self.state_file is not None and not self.problem

    def poll(self, calc: Calculator, edited: bool = False) -> None:
        """Flushes, but not more often than every `SAVE_SECONDS`."""
        if self._clock() >= self._due:
            self.flush(calc, edited)

    def flush(self, calc: Calculator, edited: bool = False) -> None:
        """Saves now, if anything has changed. `edited` says that the program is on no card."""
        # Two programs are equal whatever their comments say, and so their identity counts too.
        now = (calc.machine.snapshot(), id(calc.machine.program), edited)
        if now == self._saved and not self.problem:
            return
        problem = self._save(calc, edited)
        if problem and problem != self.problem:
            warnings.warn(problem, InputWarning, stacklevel=2)
        self._saved, self.problem, self._due = now, problem, self._clock() + SAVE_SECONDS

    def close(self, calc: Calculator, edited: bool = False, discard: bool = False) -> None:
        """Saves for the last time. `discard` says that the user has agreed to lose an unsaved program."""
        self.flush(calc, edited)
        if discard and not self.state_file:
            self._recovery.remove()
        self._recovery.leave()

    def _save(self, calc: Calculator, edited: bool) -> str:
        """Returns what went wrong, if anything did."""
        problem = ""
        if self.state_file:
            try:
                if not self._attended:
                    self.state_file.keep_lost_program(calc)
                self.state_file.save(calc)
            except InputError as error:
                problem = f"The state is NOT saved. {error}"
        if not problem and (self.state_file or not (edited and self._attended)):
            self._recovery.remove()
            return ""
        try:
            path = self._recovery.write(state_text(calc))
        except InputError as error:
            return problem or f"The program would be lost with this window, so save it. {error}"
        return problem and f"{problem} Meanwhile it is kept in {path}."
