"""The small changes that might mend a program, and how likely each is. Costs are negative logarithms of odds."""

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
# The odds of each slip in copying, where it gives one particular step.
_LOOKALIKE, _SAME_FAMILY, _ANY_OTHER = 0.06, 0.015, 0.002
_LEFT_OUT, _PUT_IN, _DOUBLED, _SWAPPED = 0.02, 0.0005, 0.05, 0.05
_IF_DOUBTFUL, _USUAL_ODDS = 30, 0.03
# These change no number, and so seldom mend one.
_COSMETIC = ("DSP", "FIX", "SCI", "ENG", "PRTX", "SPC", "PSE", "PREG", "PRST", "WDTA", "MRG")
_MODES, _ANGULAR = ("DEG", "RAD", "GRAD"), ("SIN", "COS", "TAN", "SIN⁻¹", "COS⁻¹", "TAN⁻¹", "→P", "→R")
_SELDOM, _ENDS, _UNCALLED = 0.02, 50, 30


class StepChange(NamedTuple):
    kind: Literal["changed", "dropped", "added", "swapped"]
    # As the steps were numbered before. A step is added before this one, and a swap is with the next.
    step: int
    # The new byte, for a step that is changed or added.
    byte: int = 0

    def applied(self, steps: bytes) -> bytes:
        before, rest = steps[: self.step - 1], steps[self.step - 1 :]
        if self.kind == "swapped":
            return before + rest[1::-1] + rest[2:]
        new = b"" if self.kind == "dropped" else bytes([self.byte])
        return (before + new + rest[self.kind != "added" :])[:STEPS]


@cache
def lookalikes(instruction: Instruction) -> frozenset[Instruction]:
    """Those whose name or keycodes are one slip of the eye away."""
    costs = [from_name(instruction.mnemonic.lstrip("*"))]
    costs += [from_codes(keycodes_text(instruction, model), model) for model in MODELS]
    alike = {each for found in costs for each, cost in found.items() if cost <= 1}
    # RCLi and RCLI, or GTOA and GTOa.
    alike |= {each for each in _KEYABLE if each.mnemonic.lower() == instruction.mnemonic.lower()}
    return frozenset(alike - {instruction})


def rival_readings(rivals: Mapping[int, Sequence[Instruction]]) -> Iterator[tuple[StepChange, ...]]:
    """Every choice among the rivals of some steps: the fewest steps first, and then the likeliest rivals."""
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
    """Judges a step by the habits of the rest of its program, which says the same few things again and again."""

    def __init__(self, steps: bytes, doubtful: Collection[int], output_counts: bool) -> None:
        self.steps, self.doubtful = [INSTRUCTIONS[byte] for byte in steps], doubtful
        self.labels = {each.operand for each in self.steps if each.family == "LBL"}
        self.wanted = {each.operand for each in self.steps if each.family in ("GTO", "GSB")} | set("ABCDEabcde")
        self._habits = Counter(habit for at in range(len(steps)) for habit in self._habits_at(at))
        sizes = Counter(map(_kind, _KEYABLE))
        self._shares = {each: self._use(each, output_counts) / sizes[_kind(each)] for each in _KEYABLE}

    def slips(self, run: Collection[int]) -> Iterator[tuple[float, StepChange]]:
        """Where the example never goes, only a new label can matter."""
        calls = self._lost_calls(run)
        for at in range(min(len(self.steps) + 1, STEPS)):
            step, old = at + 1, self._at(at)
            # A test may skip a step, and which one it skips matters.
            is_near = step in run or (at in run and self.steps[at - 1].skips)
            news = [each for each in _KEYABLE if is_near or (each.family == "LBL" and each.operand not in self.labels)]
            odds = (
                self._between(at - 1, at) if len(self.steps) < STEPS or not self.steps[-1].byte or self.doubtful else {}
            )
            usual = 1 + (self._habits[self._at(at - 1), old, None] > 1) * 3
            found = [(odds[new] * _LEFT_OUT / usual, StepChange("added", step, new.byte)) for new in news if odds]
            if old:
                odds = self._between(at - 1, at + 1)
                # A rare step is suspect, but every program has many.
                own = math.sqrt(odds.get(old, 1e-6) * _USUAL_ODDS) / (_IF_DOUBTFUL if step in self.doubtful else 1)
                others = (new for new in news if new is not old)
                found += [(odds[new] / own * _slip(new, old), StepChange("changed", step, new.byte)) for new in others]
                if is_near:
                    found.append(
                        ((_DOUBLED if old is self._at(at - 1) else _PUT_IN / own), StepChange("dropped", step))
                    )
                if (following := self._at(at + 1)) and following is not old and (is_near or step + 1 in run):
                    found.append((_SWAPPED * min(odds.get(following, 0) / own + 0.1, 10), StepChange("swapped", step)))
            yield from ((-math.log(chance * (_UNCALLED if each.byte in calls else 1)), each) for chance, each in found)

    def _lost_calls(self, run: Collection[int]) -> set[int]:
        """The jumps to labels that no step names and the example never reaches."""
        named = {each.operand for each in self.steps if each.family in ("GTO", "GSB")}
        idle = {each.operand for step, each in enumerate(self.steps, 1) if each.family == "LBL" and step not in run}
        return {each.byte for each in _KEYABLE if each.family in ("GTO", "GSB") and each.operand in idle - named}

    def _at(self, at: int) -> Instruction | None:
        return self.steps[at] if 0 <= at < len(self.steps) else None

    def _habits_at(self, at: int) -> list[tuple[object, ...]]:
        own = self._at(at)
        return _habits(self._at(at - 1), own, self._at(at + 1)) if own else []

    def _between(self, left: int, right: int) -> dict[Instruction, float]:
        """The probability of each instruction between two steps, from the rest of the program."""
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
            weights[each] = (itself / 2 + share * (1 + kind / 2)) * math.prod(
                1.35 if count else 1 for count in contexts
            )
        # A routine seldom runs on into a key's label, or off the end.
        if after is None or (after.family == "LBL" and after.operand.isalpha()):
            weights[BY_MNEMONIC["RTN"]] *= _ENDS if before and not _ends(before) else 1
        total = sum(weights.values())
        return {each: weight / total for each, weight in weights.items()}

    def _use(self, instruction: Instruction, output_counts: bool) -> float:
        family, operand = instruction.family, instruction.operand
        if family == "LBL":
            return 5 if operand in self.wanted - self.labels else _SELDOM
        if family in ("GTO", "GSB"):
            return 5 if operand in self.labels else 1 if operand == "i" else _SELDOM**2
        if family in ("SF", "CF") and not any(each.family == "F?" for each in self.steps):
            return _SELDOM
        if instruction.mnemonic in _MODES:
            names = {each.mnemonic for each in self.steps}
            return _SELDOM if names.isdisjoint(_ANGULAR) else 10 if names.isdisjoint(_MODES) else 1
        return _SELDOM if _kind(instruction) in _COSMETIC and not output_counts else 3 if family else 1


def _ends(instruction: Instruction) -> bool:
    return instruction.family == "GTO" or instruction.mnemonic in ("RTN", "R/S")


def _habits(before: Instruction | None, own: Instruction, after: Instruction | None) -> list[tuple[object, ...]]:
    kinds = _kind(before), _kind(own), _kind(after)
    pairs = [(before, own, None), (None, own, after), (*kinds[:2], None), (None, *kinds[1:])]
    return [(own,), (kinds[1],), *pairs, kinds, (before, own, after)]


def _kind(instruction: Instruction | None) -> str:
    return instruction.family or instruction.mnemonic if instruction else ""


def _slip(meant: Instruction, written: Instruction) -> float:
    if meant in lookalikes(written):
        return _LOOKALIKE
    is_kin = meant.family and written.family and (meant.family == written.family or meant.operand == written.operand)
    is_kin = is_kin or (not written.family and _stack_moves(meant) == _stack_moves(written))
    return _SAME_FAMILY if is_kin else _ANY_OTHER


@cache
def _stack_moves(instruction: Instruction) -> tuple[object, ...]:
    """Return whether an instruction skips, and where in the stack it takes X, Y, Z and T from. It is found by trying."""
    before = [Decimal(number) for number in ("0.37", "0.41", "0.43", "0.47")]
    m = Machine()
    m.x, m.y, m.z, m.t = before
    m.lift = True
    processor.key_instruction(m, instruction)
    return instruction.skips, *(before.index(each) if each in before else None for each in (m.x, m.y, m.z, m.t))
