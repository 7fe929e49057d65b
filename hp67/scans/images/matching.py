"""How well each instruction fits the engine's odds for one strip of a page.

The engine's own best text is often no instruction at all. So every name and every keycode is laid along the strip in
its best way (the Viterbi path), at a cost of how much less likely that is than the best text, in natural logarithms.
"""

import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hp67.listings.spellings import lookup, plain_name
from hp67.listings.writer import keys_67
from hp67.machine.display import keycodes_text
from hp67.machine.instructions import INSTRUCTIONS, Instruction
from hp67.scans.images.engine import ALPHABET, Slices
from hp67.scans.pairs import Convention

Costs = NDArray[np.float32]

KEYABLE = [each for each in INSTRUCTIONS if each.keyable]

# What the engine may give for a character, and the share of those odds that counts for it.
_READ_AS: dict[str, dict[str, float]] = {
    "0": {"OoQD": 0.5, "8B96": 0.02},
    "O": {"0QD": 0.7, "8": 0.05},
    "1": {"Il|!i": 0.3},
    "I": {"1l|": 0.5},
    "i": {"1l|;:": 0.3},
    "5": {"S": 0.3},
    "S": {"5$": 0.3},
    "2": {"Z": 0.3},
    "Z": {"2": 0.3},
    "8": {"B": 0.1},
    "B": {"8": 0.1},
    "A": {"R": 0.2},
    "N": {"HM": 0.3},
    "X": {"×": 1},
    "×": {"xX": 1, "*": 0.3},
    "⇄": {"=≠#2Z": 0.15},
    "÷": {"+:=": 0.1, "-": 0.02},
    "+": {"÷t*": 0.05},
    "-": {".·": 0.2, "\0 ": 0.03},
    ".": {",·": 1, "\0 ": 0.1},
    "*": {"\0 ": 0.3, "+xX×#": 0.3},
    "?": {"72": 0.2},
}
# Signs that the engine seldom knows, for which it gives anything or nothing.
_STRANGE, _ANYTHING = "⇄↓↑√Σ→≠≤π", 0.15
# With no keycodes to go by, any name would otherwise have one of them as a rival.
_ANYTHING_ALONE = 0.005
_SPECKS, _SPECK = ".,:;'`\"·|!-*\ufffd", 0.1
_ZERO, _EIGHT = map(ALPHABET.index, "08")
# No slice is trusted beyond this.
_FLOOR = 3e-4


class StripMatch(NamedTuple):
    """For each of `KEYABLE`: the cost of its name, of its keycodes, and of both as they share the strip."""

    name: Costs
    codes: Costs
    both: Costs
    # The engine's own text on each side, and the slice at which the best instruction's fields meet.
    name_text: str
    codes_text: str
    border: int


class Matcher:
    def __init__(self, convention: Convention, has_codes: bool, names: Iterable[str], slashed: bool = False) -> None:
        """`names` are spellings that the page is known to use, and `slashed` says that its zeros pass for eights."""
        self._support = _support(_ANYTHING if has_codes else _ANYTHING_ALONE)
        self._slashed = slashed
        self.convention, self.has_codes = convention, has_codes
        spelled = {(_shapes(name), each) for each in KEYABLE for name in _spellings(each)}
        spelled |= {(_shapes(name), each) for name in names if (each := lookup(name)) and each.keyable}
        ordered = sorted(spelled, key=lambda pair: (pair[1].byte, pair[0]))
        self._firsts = [[each for _, each in ordered].index(each) for each in KEYABLE]
        self._names = _Texts([name for name, _ in ordered], backwards=convention.codes_first)
        codes = [_shapes(keycodes_text(each, convention.model)) * has_codes for each in KEYABLE]
        self._codes = _Texts(codes, backwards=not convention.codes_first)

    def match(self, slices: Slices) -> StripMatch:
        relative = slices.odds / slices.odds.max(axis=1, keepdims=True)
        odds = (relative @ self._support).clip(_FLOOR, 1)
        if self._slashed:
            # The engine is then far too sure of its eights.
            odds[:, _ZERO] = np.maximum(odds[:, _ZERO], np.sqrt(odds[:, _ZERO] * odds[:, _EIGHT]))
        costs = -np.log(odds)
        names, codes = np.minimum.reduceat(self._names.along(costs), self._firsts, axis=1), self._codes.along(costs)
        both = (names + codes).min(axis=0)
        best = int(both.argmin())
        borders = np.flatnonzero(names[:, best] + codes[:, best] <= both[best] + 1e-3)
        border = int(borders[len(borders) // 2]) if self.has_codes else len(costs)
        texts = [slices.text(0, border), slices.text(border)][:: -1 if self.convention.codes_first else 1]
        return StripMatch(names[border], codes[border], both, texts[0], texts[1], border)


class _Texts:
    """Texts to be laid along a strip from one end, with a gap before, between and after their characters."""

    def __init__(self, texts: Sequence[str], backwards: bool) -> None:
        self._direction = -1 if backwards else 1
        self._states = np.zeros((len(texts), 2 * max(map(len, texts)) + 1), int)
        for row, text in enumerate(texts):
            self._states[row, 1 : 2 * len(text) : 2] = [ALPHABET.index(shape) for shape in text[:: self._direction]]
        self._ends = np.array([2 * len(text) for text in texts])
        # Two like characters with no gap between them would be one wide one.
        self._leap = np.where(self._states[:, 2:] != self._states[:, :-2], 0, np.inf).astype(np.float32)

    def along(self, costs: Costs) -> Costs:
        """For each border between slices, the cost of each text filling the strip from its own end to there."""
        rows = np.arange(len(self._states))
        reached = np.full(self._states.shape, np.inf, np.float32)
        reached[:, 0] = 0
        found = [reached[rows, self._ends]]
        for here in costs[:: self._direction]:
            best = reached.copy()
            np.minimum(best[:, 1:], reached[:, :-1], out=best[:, 1:])
            np.minimum(best[:, 2:], reached[:, :-2] + self._leap, out=best[:, 2:])
            reached = best + here[self._states]
            found.append(np.minimum(reached[rows, self._ends], reached[rows, (self._ends - 1).clip(0)]))
        return np.array(found[:: self._direction]).clip(max=1e3)


def _spellings(instruction: Instruction) -> set[str]:
    keys = keys_67(instruction)
    unshifted = keys[2:] if keys[:2] in ("f ", "g ", "h ") and not instruction.operand.islower() else keys
    return {instruction.mnemonic, instruction.mnemonic.lstrip("*"), keys, unshifted, plain_name(instruction)}


def _shapes(text: str) -> str:
    plain = unicodedata.normalize("NFKC", text).replace("−", "-")
    return "".join(shape for shape in plain if shape in ALPHABET[2:-1])


def _support(anything: float) -> Costs:
    """How much the odds of each character, by row, count for each, by column. The first column is for a gap."""
    support = np.eye(len(ALPHABET), dtype=np.float32)
    support[1, 0] = 1
    support[[ALPHABET.index(shape) for shape in _SPECKS], 0] = _SPECK
    for column, shape in enumerate(ALPHABET):
        others = {shape.swapcase(): 0.2 if shape.lower() in "abdei" else 0.8} if shape.isascii() else {}
        others |= {ALPHABET[2:]: anything, "\0 ": anything / 5} if shape in _STRANGE else {}
        others |= _READ_AS.get(shape, {})
        for shapes, share in others.items():
            support[[ALPHABET.index(each) for each in shapes if each != shape], column] = share
    return support
