"""Key text with placeholders, such as `{t} ENTER 20 A`, is read once and filled with many numbers."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from hp67.errors import InputError
from hp67.listings.numbers import parse_number
from hp67.scripts.keytext import KeyText, number_word
from hp67.scripts.slips import Slips
from hp67.scripts.words import NUMBER, Word

_PLACEHOLDER = re.compile(r"\{\s*([^{}\s][^{}]*?)\s*\}")
# The keys that would go on with a number that has just been keyed, or take the next one as an exponent.
_PARTS_OF_A_NUMBER = (NUMBER, "EEX")


class _Input(NamedTuple):
    name: str
    # A CHS after it is taken into the number, since after 1e-5 that key would change the sign of the exponent.
    negated: bool = False


class KeyTemplate:
    """Each placeholder stands for one whole number. `names` has them in the order in which they first appear."""

    def __init__(self, text: str, model: str) -> None:
        if not isinstance(text, str):
            raise TypeError(f'Key text is a string, such as "{{t}} C", and not {text!r}.')
        self._model = model
        self._parts: list[Word | _Input] = []
        for position, piece in enumerate(_PLACEHOLDER.split(text)):
            if position % 2:
                self._add(_Input(piece))
            else:
                for word in self._read(piece):
                    self._add(word)
        self.names = tuple(dict.fromkeys(part.name for part in self._parts if isinstance(part, _Input)))

    @property
    def fixed_words(self) -> list[Word]:
        """Returns the words that are the same for every input."""
        return [part for part in self._parts if isinstance(part, Word)]

    def words(self, values: Mapping[str, str]) -> list[Word]:
        """Returns the words to press, given each name's number as it is written."""
        return [part if isinstance(part, Word) else self._number(_written(part, values)) for part in self._parts]

    def text(self, values: Mapping[str, str]) -> str:
        """Returns plain key text, given each name's number as it is written."""
        return " ".join(word.text for word in self.words(values))

    def _number(self, written: str) -> Word:
        word = number_word(written, self._model)
        if word is None:
            # This raises the usual error for text that is no number.
            parse_number(written)
        assert word
        return word

    def _read(self, text: str) -> list[Word]:
        if "{" in text or "}" in text:
            raise InputError(f"'{text.strip()[:40]}' has a stray brace. Write each placeholder like {{t}}.")
        slips = Slips(whole=False)
        slips.lose_track()
        return KeyText(self._model, slips).words(text)

    def _add(self, part: Word | _Input) -> None:
        last = self._parts[-1] if self._parts else None
        if isinstance(last, _Input) and isinstance(part, Word) and part.meaning == "CHS":
            self._parts[-1] = last._replace(negated=not last.negated)
            return
        if isinstance(part, _Input):
            runs_on = _ends_within_a_number(self._parts)
        else:
            runs_on = isinstance(last, _Input) and part.meaning in _PARTS_OF_A_NUMBER
        if last and runs_on:
            raise InputError(
                f"'{_shown(last)}' and '{_shown(part)}' would run together as one number. "
                "A placeholder stands for a whole number, so put ENTER or another key between them."
            )
        self._parts.append(part)


def with_values(text: str, values: Mapping[str, str]) -> str:
    """Returns any text, such as a label, with each placeholder that has a value replaced by it."""
    return _PLACEHOLDER.sub(lambda found: values.get(found[1], found[0]), text)


def _ends_within_a_number(parts: Sequence[Word | _Input]) -> bool:
    for part in reversed(parts):
        if isinstance(part, _Input) or part.meaning in _PARTS_OF_A_NUMBER:
            return True
        if part.meaning != "CHS":
            break
    return False


def _written(part: _Input, values: Mapping[str, str]) -> str:
    written = values[part.name]
    if not part.negated:
        return written
    return written[1:] if written.startswith(("-", "−")) else "-" + written.removeprefix("+")


def _shown(part: Word | _Input) -> str:
    return part.text if isinstance(part, Word) else f"{{{part.name}}}"
