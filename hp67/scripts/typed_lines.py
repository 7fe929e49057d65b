"""At the prompt key text comes a line at a time, and a number can run on from one line into the next."""

from copy import deepcopy

from hp67.machine.state import State
from hp67.scripts.actions import Action
from hp67.scripts.keytext import KeyText
from hp67.scripts.slips import Slips
from hp67.scripts.words import NUMBER, Word

# Beyond this many words, earlier lines are not gone over again.
_MOST_WORDS = 100


class TypedLines:
    """Judges `3`, `4` and `+` on three lines as it would on one."""

    def __init__(self) -> None:
        # These are the lines that lead up to the number being keyed, and how things stood before them.
        self._words: list[Word] = []
        self._before = Slips()

    def parse(self, text: str, m: State, follows_on: bool) -> list[Action]:
        """Reads a line. It `follows_on` if nothing has happened to the machine since the last one was pressed."""
        key_text = KeyText.typed_at(m)
        words = key_text.words(text)
        follows_on = follows_on and bool(m.entry) and 0 < len(self._words) < _MOST_WORDS
        if follows_on:
            together = deepcopy(self._before).marked([*self._words, *words])[len(self._words) :]
            words = [alone if alone.doubt else joined for alone, joined in zip(words, together, strict=True)]
        if follows_on and all(word.meaning == NUMBER for word in words):
            self._words += words
        else:
            self._words, self._before = words, Slips(m, whole=False)
        return key_text.actions_for(words)
