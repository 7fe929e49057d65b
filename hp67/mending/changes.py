"""This module lists the small changes that might mend a program, and says how likely each is.

The odds here only put the trials in order, so none of them can make or rule out a mend. They are estimates, adjusted by
planting slips in card I and counting the trials. A cost is the negative logarithm of some odds.
"""

import heapq
import math
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import cache
from typing import Literal, NamedTuple

from hp67.machine import processor
from hp67.machine.display import keycodes_text
from hp67.machine.instructions import BY_MNEMONIC, INSTRUCTIONS, Instruction
from hp67.machine.keyboard import MODELS
from hp67.machine.machine import Machine
from hp67.machine.program import STEPS
from hp67.scans.lookalikes import from_codes, from_name

_KEYABLE = [each for each in INSTRUCTIONS if each.keyable]

# These are the odds that a step was miscopied as one particular other step.
_LOOKALIKE = 0.06
_SAME_FAMILY = 0.015
_ANY_OTHER = 0.002
# These are the odds of the other slips in copying.
_LEFT_OUT = 0.02
_PUT_IN = 0.0005
_DOUBLED = 0.05
_SWAPPED = 0.05
# How well the next step would suit this place scales the odds of a swap, within these bounds.
_LEAST_SWAP_FACTOR = 0.1
_MOST_SWAP_FACTOR = 10
# These are the odds of an ordinary step in its place, and of an unused byte, which nobody can key.
_USUAL_ODDS = 0.03
_UNUSED_BYTE_ODDS = 1e-6

# Each of these multiplies the odds of a change or an instruction.
_IF_DOUBTFUL = 30
_IF_IT_CALLS_AN_IDLE_LABEL = 30
_IF_IT_ENDS_A_ROUTINE = 50
_IF_IT_PARTS_A_USUAL_PAIR = 1 / 4
_IF_SEEN_IN_THIS_CONTEXT = 1.35

# These say how much a program is expected to use a kind of instruction, where an ordinary function counts 1.
_SELDOM = 0.02
_WITH_OPERAND = 3
_MATCHES_A_LABEL = 5
_ONLY_ANGLE_MODE = 10
# Each use of an instruction or of its kind elsewhere in the program counts this much.
_FOR_EACH_USE = 0.5

# These change no number, and so seldom mend one.
_COSMETIC = ("DSP", "FIX", "SCI", "ENG", "PRTX", "SPC", "PSE", "PREG", "PRST", "WDTA", "MRG")
_MODES = ("DEG", "RAD", "GRAD")
_ANGULAR = ("SIN", "COS", "TAN", "SIN⁻¹", "COS⁻¹", "TAN⁻¹", "→P", "→R")


class StepChange(NamedTuple):
    kind: Literal["changed", "dropped", "added", "swapped"]
    # The number is that before the change. A step is added before this one, and a swap is with the next.
    step: int
    # This is the new byte, for a step that is changed or added.
    byte: int = 0

    def applied(self, steps: bytes) -> bytes:
        """Return the steps with this change made. As on the calculator, a step pushed out of memory is lost."""
        before, rest = steps[: self.step - 1], steps[self.step - 1 :]
        if self.kind == "swapped":
            return before + rest[1::-1] + rest[2:]
        new = b"" if self.kind == "dropped" else bytes([self.byte])
        after = rest if self.kind == "added" else rest[1:]
        return (before + new + after)[:STEPS]

    def described(self, steps: bytes) -> str:
        """Return the change in words. `steps` are those before it."""
        old, following = (INSTRUCTIONS[byte].mnemonic for byte in steps[self.step - 1 :].ljust(2, b"\0")[:2])
        new, step = INSTRUCTIONS[self.byte].mnemonic, f"step {self.step:03d}"
        is_full = len(steps.rstrip(b"\0")) == STEPS
        lost = f", which pushes the last step, {INSTRUCTIONS[steps[-1]].mnemonic}, out of memory" if is_full else ""
        return {
            "changed": f"{step} changed from {old} to {new}",
            "dropped": f"{step}, {old}, dropped",
            "added": f"{new} added as {step}{lost}",
            "swapped": f"{step}, {old}, swapped with {following} after it",
        }[self.kind]


@cache
def lookalikes(instruction: Instruction) -> frozenset[Instruction]:
    """Return the instructions whose name or keycodes are one slip of the eye away."""
    costs = [from_name(instruction.mnemonic.lstrip("*"))]
    costs += [from_codes(keycodes_text(instruction, model), model) for model in MODELS]
    alike = {each for found in costs for each, cost in found.items() if cost <= 1}
    # Some differ only in case, as RCLi and RCLI do.
    alike |= {each for each in _KEYABLE if each.mnemonic.lower() == instruction.mnemonic.lower()}
    return frozenset(alike - {instruction})


def rival_readings(rivals: Mapping[int, Sequence[Instruction]]) -> Iterator[tuple[StepChange, ...]]:
    """Yield every choice among the rivals of some steps, the fewest steps first and then the likeliest rivals."""
    options = [
        (rank, StepChange("changed", step, each.byte)) for step in rivals for rank, each in enumerate(rivals[step])
    ]
    waiting: list[tuple[int, int, tuple[StepChange, ...]]] = [(0, 0, ())]
    while waiting:
        count, ranks, changes = heapq.heappop(waiting)
        if changes:
            yield changes
        for rank, change in options:
            if not changes or change.step > changes[-1].step:
                heapq.heappush(waiting, (count + 1, ranks + rank, (*changes, change)))


class SlipOdds:
    """A program says the same few things again and again, so a step is judged by the habits of the rest of it."""

    def __init__(self, steps: bytes, doubtful: Collection[int], output_counts: bool) -> None:
        self.steps, self.doubtful = [INSTRUCTIONS[byte] for byte in steps], doubtful
        self.labels = {each.operand for each in self.steps if each.family == "LBL"}
        self.wanted = {each.operand for each in self.steps if each.family in ("GTO", "GSB")} | set("ABCDEabcde")
        self._habits = Counter(habit for at in range(len(steps)) for habit in self._habits_at(at))
        sizes = Counter(map(_kind, _KEYABLE))
        self._shares = {each: self._expected_use(each, output_counts) / sizes[_kind(each)] for each in _KEYABLE}

    def slips(self, run: Collection[int]) -> Iterator[tuple[float, StepChange]]:
        """Yield each change of one step that could matter, with its cost. `run` has the steps that the example ran."""
        calls = self._lost_calls(run)
        new_labels = [each for each in _KEYABLE if each.family == "LBL" and each.operand not in self.labels]
        # A scan with doubts may have gained a step at its end, which can then be spared.
        has_room = len(self.steps) < STEPS or not self.steps[-1].byte or bool(self.doubtful)
        for at in range(min(len(self.steps) + 1, STEPS)):
            # A test may skip a step, and which one it skips matters.
            is_reached = at + 1 in run or (at in run and self.steps[at - 1].skips)
            # Where the example never goes, only a new label can matter.
            news = _KEYABLE if is_reached else new_labels
            found = list(self._additions(at, news)) if has_room else []
            if at < len(self.steps):
                found += self._alterations(at, news, is_reached, is_next_run=at + 2 in run)
            for odds, change in found:
                yield -math.log(odds * (_IF_IT_CALLS_AN_IDLE_LABEL if change.byte in calls else 1)), change

    def _additions(self, at: int, news: Sequence[Instruction]) -> Iterator[tuple[float, StepChange]]:
        odds = self._between(at - 1, at)
        is_usual_pair = self._habits[self._at(at - 1), self._at(at), None] > 1
        left_out = _LEFT_OUT * (_IF_IT_PARTS_A_USUAL_PAIR if is_usual_pair else 1)
        return ((odds[new] * left_out, StepChange("added", at + 1, new.byte)) for new in news)

    def _alterations(
        self, at: int, news: Sequence[Instruction], is_reached: bool, is_next_run: bool
    ) -> Iterator[tuple[float, StepChange]]:
        """Yield the ways to change, drop or swap a step, each with its odds."""
        step, old, following = at + 1, self.steps[at], self._at(at + 1)
        odds = self._between(at - 1, at + 1)
        # A rare step is suspect, but every program has many, so its odds are drawn halfway to the usual.
        own = math.sqrt(odds.get(old, _UNUSED_BYTE_ODDS) * _USUAL_ODDS) / (_IF_DOUBTFUL if step in self.doubtful else 1)
        for new in news:
            if new is not old:
                yield odds[new] / own * _miscopying_odds(new, old), StepChange("changed", step, new.byte)
        if is_reached:
            yield (_DOUBLED if old is self._at(at - 1) else _PUT_IN / own), StepChange("dropped", step)
        if following and following is not old and (is_reached or is_next_run):
            factor = min(odds.get(following, 0) / own + _LEAST_SWAP_FACTOR, _MOST_SWAP_FACTOR)
            yield _SWAPPED * factor, StepChange("swapped", step)

    def _lost_calls(self, run: Collection[int]) -> set[int]:
        """Return the jumps to labels that no step names and the example never reaches."""
        named = {each.operand for each in self.steps if each.family in ("GTO", "GSB")}
        idle = {each.operand for step, each in enumerate(self.steps, 1) if each.family == "LBL" and step not in run}
        return {each.byte for each in _KEYABLE if each.family in ("GTO", "GSB") and each.operand in idle - named}

    def _at(self, at: int) -> Instruction | None:
        return self.steps[at] if 0 <= at < len(self.steps) else None

    def _habits_at(self, at: int) -> list[tuple[object, ...]]:
        own = self._at(at)
        return _habits(self._at(at - 1), own, self._at(at + 1)) if own else []

    def _between(self, left: int, right: int) -> dict[Instruction, float]:
        """Return the probability of each instruction between two steps, from the rest of the program."""
        before, after = self._at(left), self._at(right)
        own = Counter(
            habit
            for at in range(left, right + 1)
            for habit in self._habits_at(at)
            if at not in (left, right) or right == left + 1
        )
        weights = {}
        for each, share in self._shares.items():
            itself, kind, *contexts = (self._habits[habit] - own[habit] for habit in _habits(before, each, after))
            weight = _FOR_EACH_USE * itself + share * (1 + _FOR_EACH_USE * kind)
            weights[each] = weight * _IF_SEEN_IN_THIS_CONTEXT ** sum(map(bool, contexts))
        # A routine seldom runs on into a key's label, or off the end.
        if after is None or (after.family == "LBL" and after.operand.isalpha()):
            weights[BY_MNEMONIC["RTN"]] *= _IF_IT_ENDS_A_ROUTINE if before and not _ends(before) else 1
        total = sum(weights.values())
        return {each: weight / total for each, weight in weights.items()}

    def _expected_use(self, instruction: Instruction, output_counts: bool) -> float:
        family, operand = instruction.family, instruction.operand
        if family == "LBL":
            return _MATCHES_A_LABEL if operand in self.wanted - self.labels else _SELDOM
        if family in ("GTO", "GSB"):
            return _MATCHES_A_LABEL if operand in self.labels else 1 if operand == "i" else _SELDOM**2
        if family in ("SF", "CF") and not any(each.family == "F?" for each in self.steps):
            return _SELDOM
        if instruction.mnemonic in _MODES:
            names = {each.mnemonic for each in self.steps}
            return _SELDOM if names.isdisjoint(_ANGULAR) else _ONLY_ANGLE_MODE if names.isdisjoint(_MODES) else 1
        return _SELDOM if _kind(instruction) in _COSMETIC and not output_counts else _WITH_OPERAND if family else 1


def _ends(instruction: Instruction) -> bool:
    return instruction.family == "GTO" or instruction.mnemonic in ("RTN", "R/S")


def _habits(before: Instruction | None, own: Instruction, after: Instruction | None) -> list[tuple[object, ...]]:
    """Return the patterns that a step is counted under: itself, its kind, and then each context."""
    kinds = _kind(before), _kind(own), _kind(after)
    pairs = [(before, own, None), (None, own, after), (*kinds[:2], None), (None, *kinds[1:])]
    return [(own,), (kinds[1],), *pairs, kinds, (before, own, after)]


def _kind(instruction: Instruction | None) -> str:
    return instruction.family or instruction.mnemonic if instruction else ""


def _miscopying_odds(meant: Instruction, written: Instruction) -> float:
    if meant in lookalikes(written):
        return _LOOKALIKE
    if written.family:
        is_akin = bool(meant.family) and (meant.family == written.family or meant.operand == written.operand)
    else:
        is_akin = _stack_moves(meant) == _stack_moves(written)
    return _SAME_FAMILY if is_akin else _ANY_OTHER


@cache
def _stack_moves(instruction: Instruction) -> tuple[object, ...]:
    """Return whether an instruction skips, and where in the stack it takes X, Y, Z and T from."""
    before = [Decimal(number) for number in ("0.37", "0.41", "0.43", "0.47")]
    m = Machine()
    m.x, m.y, m.z, m.t = before
    m.lift = True
    processor.key_instruction(m, instruction)
    return instruction.skips, *(before.index(each) if each in before else None for each in (m.x, m.y, m.z, m.t))
