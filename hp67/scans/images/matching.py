"""This module weighs how well each instruction fits the engine's odds for one strip of a page.

The engine's own best text is often no instruction at all. So every name and every keycode is laid along the strip in
its best way (the Viterbi path), at a cost of how much less likely that is than the best text, in natural logarithms.
"""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hp67.listings.spellings import lookup, plain_name
from hp67.listings.writer import keys_67
from hp67.machine.display import keycodes_text
from hp67.machine.instructions import INSTRUCTIONS, Instruction
from hp67.machine.keyboard import SHIFT_KEYS
from hp67.scans.images.engine import ALPHABET, Slices
from hp67.scans.pairs import Convention

Costs = NDArray[np.float32]

KEYABLE = [each for each in INSTRUCTIONS if each.keyable]

# What the engine may give for a character, and the share of those odds that counts for it. The shares are generous,
# because a name and its keycodes check each other. They were set on made-up pages.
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
    "+": {"÷t*": 0.05, "\0 ": 0.002},
    "-": {".·": 0.2, "\0 ": 0.03},
    ".": {",·": 1, "\0 ": 0.1},
    "*": {"+xX×#": 0.3},
    "/": {"1Il|": 0.2},
    "?": {"72": 0.2},
    "<": {"(": 0.5},
    ">": {")": 0.5},
    "(": {"/<[": 0.1},
    ")": {"/>]": 0.1},
}
# On a page of names alone, every generous share makes a rival. These pairs of characters were confused about once in a
# hundred times or less, so there the engine's own odds decide.
_READ_AS_ALONE: dict[str, dict[str, float]] = {
    "0": {"D": 0.02, "B96": 0.005, "8": 0.015},
    "8": {"B": 0.02},
    "B": {"8b": 0.01},
    **{letter: {letter.swapcase(): 0.01} for letter in "abdeADE"},
    "+": {"÷": 0.01},
    "S": {"5": 0.01},
    "÷": {"+": 0.02, "-": 0.005},
    "-": {"\0 ": 0.003},
    ".": {"\0 ": 0.01},
    "\0": {".,·'`": 0.3, "-": 0.005},
}
# The engine seldom knows these signs, and gives anything for them, or less often nothing.
# With no keycodes to go by the share is smaller, or any name would have one of them as a rival.
_STRANGE = "⇄↓↑√Σ→≠≤π"
_ANYTHING, _ANYTHING_ALONE, _OR_NOTHING = 0.15, 0.005, 0.2
# What the engine gives for a speck, and the share of those odds that counts for a gap.
_SPECKS, _SPECK = ".,:;'`\"·|!-*\ufffd", 0.1
_ZERO, _EIGHT = map(ALPHABET.index, "08")
# Where zeros pass for eights, a near tie goes to the zero, which is commoner. If a zero has odds above the first, the
# eight keeps only the second share of its own.
_NEAR_TIE, _EIGHT_IN_A_TIE = 0.25, 0.5
# No slice is trusted beyond this.
_FLOOR = 3e-4
# A slice with higher odds than this for no character is blank. A run of those says no more than one of them does.
_BLANK = 0.999
# Costs that differ by less than the first are equal, and the second stands for a text that cannot fit at all.
_EQUAL, _IMPOSSIBLE = 1e-3, 1e3
# Where the case of one of these letters tells two steps apart, the other case counts for little.
_CASE_MATTERS, _OTHER_CASE_IF_IT_MATTERS, _OTHER_CASE = "abdei", 0.2, 0.8


class StripMatch(NamedTuple):
    """How well each instruction fits one strip."""

    # For each of `KEYABLE`: the cost of its name, of its keycodes, and of both as they share the strip.
    name: Costs
    codes: Costs
    both: Costs
    # The engine's own text for the two fields, parted where those of the best instruction meet.
    name_text: str
    codes_text: str


class Matcher:
    def __init__(self, convention: Convention, has_codes: bool, names: Iterable[str], slashed: bool = False) -> None:
        """`names` are spellings that the page is known to use, and `slashed` says that its zeros pass for eights."""
        self._support = _support(has_codes)
        self._slashed = slashed
        self.convention, self.has_codes = convention, has_codes
        spelled = {(_shapes(name), each) for each in KEYABLE for name in _spellings(each)}
        spelled |= {(_shapes(name), each) for name in names if (each := lookup(name)) and each.keyable}
        ordered = sorted(spelled, key=lambda pair: (pair[1].byte, pair[0]))
        self._firsts = [[each for _, each in ordered].index(each) for each in KEYABLE]
        self._names = _Texts([name for name, _ in ordered], backwards=convention.codes_first)
        codes = [_shapes(keycodes_text(each, convention.model)) if has_codes else "" for each in KEYABLE]
        self._codes = _Texts(codes, backwards=not convention.codes_first)

    def match(self, slices: Slices) -> StripMatch:
        is_blank = slices.odds[:, 0] > _BLANK
        slices = Slices(slices.odds[~(is_blank & np.append(False, is_blank[:-1]))])
        relative = slices.odds / slices.odds.max(axis=1, keepdims=True)
        # A matrix product would wake the threads of numpy's BLAS, which then spin on every core.
        odds = np.einsum("sa,ab->sb", relative, self._support).clip(_FLOOR, 1)
        if self._slashed:
            # The engine is then far too sure of its eights.
            odds[:, _ZERO] = np.maximum(odds[:, _ZERO], np.sqrt(odds[:, _ZERO] * odds[:, _EIGHT]))
            odds[odds[:, _ZERO] > _NEAR_TIE, _EIGHT] *= _EIGHT_IN_A_TIE
        costs = -np.log(odds)
        names, codes = np.minimum.reduceat(self._names.along(costs), self._firsts, axis=1), self._codes.along(costs)
        both = (names + codes).min(axis=0)
        best = int(both.argmin())
        borders = np.flatnonzero(names[:, best] + codes[:, best] <= both[best] + _EQUAL)
        border = int(borders[len(borders) // 2]) if self.has_codes else len(costs)
        texts = [slices.text(0, border), slices.text(border)][:: -1 if self.convention.codes_first else 1]
        return StripMatch(names[border], codes[border], both, texts[0], texts[1])


class _Texts:
    """Texts to be laid along a strip from one end, with a gap before, between and after their characters."""

    def __init__(self, texts: Sequence[str], backwards: bool) -> None:
        self._direction = -1 if backwards else 1
        self._states = np.zeros((2 * max(map(len, texts)) + 1, len(texts)), np.intp)
        for column, text in enumerate(texts):
            self._states[1 : 2 * len(text) : 2, column] = [ALPHABET.index(shape) for shape in text[:: self._direction]]
        # A text may end on its last gap or on its last character. These index the flattened states.
        last = np.array([2 * len(text) for text in texts])
        self._ends = np.array([last, (last - 1).clip(0)]) * len(texts) + np.arange(len(texts))
        # Two like characters with no gap between them would be one wide one.
        self._leap = np.where(self._states[2:] != self._states[:-2], 0, np.inf).astype(np.float32)

    def along(self, costs: Costs) -> Costs:
        """Returns, for each border between slices, the cost of each text filling the strip from its end to there."""
        reached = np.full(self._states.shape, np.inf, np.float32)
        reached[0] = 0
        found = [reached.take(self._ends)]
        for here in costs[:: self._direction]:
            best = reached.copy()
            np.minimum(best[1:], reached[:-1], out=best[1:])
            np.minimum(best[2:], reached[:-2] + self._leap, out=best[2:])
            reached = best + here.take(self._states)
            found.append(reached.take(self._ends))
        return np.asarray(np.min(found[:: self._direction], axis=1).clip(max=_IMPOSSIBLE), np.float32)


def _spellings(instruction: Instruction) -> set[str]:
    """Returns the names that a printer, a handbook and a typewriter give it, with and without the shift key."""
    keys, plain = keys_67(instruction), plain_name(instruction)
    typed = {plain, plain.replace("^", ""), plain.replace("!=", "#")}
    names = {instruction.mnemonic, instruction.mnemonic.lstrip("*"), keys, *typed}
    shift, _, rest = keys.partition(" ")
    if shift in SHIFT_KEYS["67"] and not instruction.operand.islower():
        names |= {rest, *(f"{shift} {name}" for name in typed)}
    return names


def _shapes(text: str) -> str:
    """Returns the characters that the engine would see. A star is a sign of multiplication, except before a label."""
    plain = re.sub(r"\*(?!L)", "×", unicodedata.normalize("NFKC", text).replace("−", "-"))
    return "".join(shape for shape in plain if shape in ALPHABET[2:-1])


def _support(has_codes: bool) -> Costs:
    """Returns how much the odds of each character, by row, count for each, by column. Column 0 is for a gap."""
    anything = _ANYTHING if has_codes else _ANYTHING_ALONE
    support = np.eye(len(ALPHABET), dtype=np.float32)
    support[1, 0] = 1
    support[[ALPHABET.index(shape) for shape in _SPECKS], 0] = _SPECK
    for column, shape in enumerate(ALPHABET):
        others = {}
        if shape.isascii():
            others[shape.swapcase()] = _OTHER_CASE_IF_IT_MATTERS if shape.lower() in _CASE_MATTERS else _OTHER_CASE
        if shape in _STRANGE:
            others |= {ALPHABET[2:]: anything, "\0 ": anything * _OR_NOTHING}
        shares = [*others.items(), *_READ_AS.get(shape, {}).items()]
        if not has_codes:
            shares += _READ_AS_ALONE.get(shape, {}).items()
        for shapes, share in shares:
            support[[ALPHABET.index(each) for each in shapes if each != shape], column] = share
    return support
