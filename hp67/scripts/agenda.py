"""An agenda holds the keys and script lines that are yet to be played. It never changes, so history can keep it."""

from collections.abc import Sequence
from typing import NamedTuple

from hp67.scripts.actions import Action, OnPause, Press

# The longest word is a number with ten digits, a point, an exponent and two signs.
_MOST_KEYS_A_WORD = 20


class Queue(NamedTuple):
    actions: Sequence[Action] = ()
    position: int = 0

    def __bool__(self) -> bool:
        return self.position < len(self.actions)

    @property
    def first(self) -> Action:
        return self.actions[self.position]

    @property
    def rest(self) -> "Queue":
        return Queue(self.actions, self.position + 1)

    def preceded_by(self, actions: Sequence[Action]) -> "Queue":
        return Queue((*actions, *self.actions[self.position :])) if actions else self

    def words(self, most: int) -> list[str]:
        ahead = self.actions[self.position : self.position + _MOST_KEYS_A_WORD * most]
        return [action.text for action in ahead if not isinstance(action, Press) or action.last][:most]


class Agenda(NamedTuple):
    # What the user has just typed comes before the script.
    typed: Queue = Queue()
    script: Queue = Queue()
    for_pauses: tuple[OnPause, ...] = ()

    # The present PAUSE has yet to be offered an `on-pause` line.
    new_pause: bool = False
    # The typed keys were typed in the present PAUSE, and do not wait for the program to stop.
    typed_in_pause: bool = False

    @property
    def has_keys(self) -> bool:
        return bool(self.typed or self.script)

    def take(self) -> tuple[Action, "Agenda"]:
        if self.typed:
            return self.typed.first, self._replace(typed=self.typed.rest)
        return self.script.first, self._replace(script=self.script.rest)
