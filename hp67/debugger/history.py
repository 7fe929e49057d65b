"""The history holds the machine's past, and the moves that stepping back has undone."""

from collections import Counter, deque
from collections.abc import Iterator
from typing import NamedTuple

from hp67.debugger.sections import Section, Tally, section_at
from hp67.machine.program import Program
from hp67.machine.state import Snapshot, State
from hp67.scripts.agenda import Agenda
from hp67.scripts.player import Move, Player

# At under 1 kB a move, this many take less than 100 MB.
MAX_MOVES = 100_000


class Moment(NamedTuple):
    """A moment is the state after a move. A move is one program step, or one word of key text, card or setting."""

    snapshot: Snapshot
    agenda: Agenda
    move: Move
    # This belongs to the program that the move left in memory.
    tally: Tally
    # The move added `time` to the clock, which is put down to `timed_step`.
    time: int
    timed_step: int
    # This is what `State.swapped` was when the program last stood still with no Error.
    swapped_at_rest: bool


class _Undone(NamedTuple):
    moment: Moment
    tape: list[str]
    shown: list[str]


class History:
    """A history keeps a moment for each move. Going back restores the machine and the keys that were waiting."""

    def __init__(self, player: Player, max_moves: int) -> None:
        self._player = player
        self._machine = m = player.calculator.machine
        self._tallies: dict[tuple[str, bytes], Tally] = {}
        self.now = Moment(m.snapshot(), player.agenda, Move(0, ""), self._tally_for(m.program), 0, 0, m.swapped)
        self._past = deque([self.now], max_moves + 1)
        self._future: list[_Undone] = []
        # This and the tallies count from the start, and so include the moves that have been forgotten.
        self.moves = 0
        self._clock = m.clock

    @property
    def upcoming(self) -> Moment | None:
        """This is the move that `redo` would make."""
        return self._future[-1].moment if self._future else None

    @property
    def forgotten(self) -> int:
        return self.moves - len(self._past) + 1

    def times(self) -> Counter[Section]:
        """Adds up the time by label, over all the programs that have been in memory."""
        total: Counter[Section] = Counter()
        for tally in self._tallies.values():
            for step, time in enumerate(tally.times):
                total[section_at(tally.program, step)] += time
        return +total

    def record(self, move: Move, outside: bool = False) -> None:
        m, now = self._machine, self.now
        self._future.clear()
        tally = now.tally if now.tally.program is m.program else self._tally_for(m.program)
        # A key's time, such as the search for its label, goes to where it leaves the pointer.
        timed_step = move.step or (0 if outside else m.step or 1)
        # Switching off sets the clock back, and takes no time.
        time = m.clock - self._clock if m.clock > self._clock else 0
        swapped = now.swapped_at_rest if m.running or m.error else m.swapped
        self._append(Moment(m.snapshot(now.snapshot), self._player.agenda, move, tally, time, timed_step, swapped))

    def catch_up(self, text: str = "a change outside the debugger") -> None:
        """Takes in whatever has been done since the latest move, as one move more."""
        if self._machine.snapshot() != self.now.snapshot or self._player.agenda is not self.now.agenda:
            self.record(Move(0, text), outside=True)

    def plan(self, agenda: Agenda) -> None:
        """Changes what is to be played from here on, which gives up the undone future."""
        self._future.clear()
        self._past[-1] = self.now = self.now._replace(agenda=agenda)
        self._player.agenda = agenda

    def undo(self) -> Moment | None:
        """Returns the move undone, or None at the oldest moment kept."""
        if len(self._past) == 1:
            return None
        m, moment = self._machine, self._past.pop()
        self.now = self._past[-1]
        earlier = self.now.snapshot
        self._future.append(_Undone(moment, m.tape[earlier.tape_length :], m.shown[earlier.shown_length :]))
        m.restore(earlier)
        self._player.agenda = self.now.agenda
        self._count(moment, -1)
        return moment

    def redo(self) -> None:
        """Restores the latest undone move without running it again, so that no card is read or written twice."""
        moment, tape, shown = self._future.pop()
        self._machine.tape += tape
        self._machine.shown += shown
        self._machine.restore(moment.snapshot)
        self._player.agenda = moment.agenda
        self._append(moment)

    def one_move_ago(self) -> State:
        """Returns the machine before the latest move, or as it is if there has been none."""
        return state_at(self._past[-2] if len(self._past) > 1 else self.now)

    def forwards(self) -> Iterator[Moment]:
        return iter(self._past)

    def backwards(self) -> Iterator[Moment]:
        yield from reversed(self._past)

    def _append(self, moment: Moment) -> None:
        self._past.append(moment)
        self.now = moment
        self._count(moment, 1)

    def _count(self, moment: Moment, sign: int) -> None:
        self.moves += sign
        moment.tally.counts[moment.move.step] += sign
        moment.tally.times[moment.timed_step] += sign * moment.time
        self._clock = self._machine.clock

    def _tally_for(self, program: Program) -> Tally:
        tally = self._tallies.setdefault((program.title, program.steps), Tally(program))
        # The same card read again is another object, and `record` knows a program by its identity.
        tally.program = program
        return tally


def state_at(moment: Moment) -> State:
    """Returns a copy of the machine as it was, without its tape."""
    state = State()
    state.restore(moment.snapshot)
    return state
