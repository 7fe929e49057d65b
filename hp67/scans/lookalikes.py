"""This module lists what a badly scanned name and keycodes may have been. Each supposed slip adds to the cost."""

import math
import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations, product
from typing import NamedTuple

from hp67.listings.keycodes import BY_CODES
from hp67.listings.spellings import MAX_WORDS, lookup
from hp67.machine.instructions import Instruction

# Characters of much the same shape, any of which may be read for another of its group.
_SHAPES = (
    "0OQDC",
    "0896",
    "38B",
    "5S$",
    "56",
    "6GC",
    "1Il|!",
    "7T",
    "17",
    "2Z",
    "4A",
    "EF",
    "PR",
    "RK",
    "NH",
    "+÷t4",
    "-÷",
)
_ALIKE = {
    shape: {other for group in _SHAPES if shape in group for other in group} - {shape} for shape in "".join(_SHAPES)
}
# The same shapes exactly, from other alphabets, and what a short dash turns into.
TWINS = str.maketrans("АВСЕНКМОРТХасеорхΑΒΕΗΙΚΜΝΟΡΤΧΥΖØø十一−–—‐‑~_", "ABCEHKMOPTXaceopxABEHIKMNOPTXYZ00+--------")
_TO_DIGITS = str.maketrans("OoQDIl|!iZzSsGbTB", "00001111122556678")
_SPECKS = "-.,:'`·•"

# Costs are in slips, where one slip is one character read for its look-alike. They were set on a scanned paper.
_MOST_SLIPS = 2
# A stray word or speck beside a name, or a letter among keycodes, is half a slip. A lost sign is a whole one.
_UNTIDY, _LOST_SIGN = 0.5, 1
# To ignore a whole field costs more than the most slips, and more again for each of its first few characters.
_IGNORED_FIELD, _IGNORED_CHARACTER, _MOST_IGNORED = 2.5, 0.25, 4
# No spelling has more characters than the first. Noise seldom looks like a name with as many as the second.
_LONGEST, _LONG_NAME = 12, 3

_BY_DIGITS = {
    model: {"".join(f"{code:02d}" for code in codes): each for codes, each in table.items() if each.keyable}
    for model, table in BY_CODES.items()
}


class Reading(NamedTuple):
    instruction: Instruction
    cost: float
    # Whether the name, and the keycodes, can be taken for this instruction.
    by_name: bool
    by_codes: bool

    @property
    def confirmed(self) -> bool:
        return self.by_name and self.by_codes

    @property
    def has_long_name(self) -> bool:
        """Whether the name is too long for noise to look like it."""
        return len(self.instruction.mnemonic) >= _LONG_NAME


def readings(name: str, codes: str, model: str) -> list[Reading]:
    """Returns every instruction that either text could be, the likeliest first."""
    names, coded = from_name(name), from_codes(codes, model)
    found = []
    for instruction in {**coded, **names}:
        name_cost = names.get(instruction, _with_lost_sign(name, instruction))
        code_cost = coded.get(instruction)
        cost = (_to_ignore(name) if name_cost is None else name_cost) + (
            _to_ignore(codes) if code_cost is None else code_cost
        )
        found.append(Reading(instruction, cost, name_cost is not None, code_cost is not None))
    return sorted(found, key=lambda reading: (reading.cost, not reading.by_codes, reading.instruction.byte))


@lru_cache(maxsize=4096)
def agreement(name: str, codes: str, model: str) -> float | None:
    """Returns the cost of taking a name and keycodes for one instruction, if they agree with no stray words."""
    coded = from_codes(codes, model)
    variants = _variants(name.translate(TWINS), 1) if coded and len(name) <= _LONGEST else ()
    costs = [
        (slips + coded[found], found) for variant, slips in variants if (found := lookup(variant)) in coded and found
    ]
    costs += [
        (cost + _LOST_SIGN, each)
        for each, cost in coded.items()
        if (pattern := _sign_pattern(each.mnemonic)) and pattern.fullmatch(name)
    ]
    # Two small numbers side by side can be bent into a digit and its keycode.
    return min((cost for cost, each in costs if cost <= (0 if each.family == "digit" else _MOST_SLIPS)), default=None)


def as_digits(text: str) -> str:
    return text.translate(TWINS).translate(_TO_DIGITS).replace(" ", "")


@lru_cache(maxsize=4096)
def from_codes(text: str, model: str) -> dict[Instruction, float]:
    digits, table = as_digits(text).strip(".,'"), _BY_DIGITS[model]
    if not re.fullmatch(r"-?\d\d(?:-?\d\d){0,2}", digits, re.ASCII):
        return {}
    base = 0 if digits == text.replace(" ", "") else _UNTIDY
    # A minus sign is easily lost, or made out of a speck.
    bare = digits.replace("-", "")
    signed = {
        digits: 0,
        **{form: _LOST_SIGN for form in (bare, f"-{bare}", f"{bare[:2]}-{bare[2:]}") if form != digits},
    }
    costs: dict[Instruction, float] = {}
    for form, sign_cost in signed.items():
        for variant, slips in _variants(form, _MOST_SLIPS - sign_cost, digits_only=True):
            if variant in table:
                costs[table[variant]] = min(costs.get(table[variant], math.inf), base + sign_cost + slips)
    return costs


@lru_cache(maxsize=4096)
def from_name(text: str) -> dict[Instruction, float]:
    costs: dict[Instruction, float] = {}
    for variant, cost in _name_variants(text):
        if (instruction := lookup(variant)) and instruction.keyable:
            costs[instruction] = min(costs.get(instruction, math.inf), cost)
    return costs


@lru_cache(maxsize=4096)
def _name_variants(text: str) -> list[tuple[str, float]]:
    """Returns what a name may have been, with and without the stray words and specks around it, and at what cost."""
    plain = text.translate(TWINS)
    words = plain.split()[:MAX_WORDS]
    runs = {" ".join(words[start:end]) for start, end in combinations(range(len(words) + 1), 2)}
    runs |= {run.strip(_SPECKS) for run in runs}
    if any(len(word) >= _LONG_NAME and lookup(word) for word in words):
        # Beside a whole name, a dash or a dot is a speck rather than the step.
        runs = {run for run in runs if run.strip(_SPECKS)}
    return [
        (variant, slips if run == text else slips + _UNTIDY)
        for run in runs
        if 0 < len(run) <= _LONGEST
        for variant, slips in _variants(run, _MOST_SLIPS if len(run) <= _LONGEST / 2 else 1)
    ]


def _variants(text: str, most: int, digits_only: bool = False) -> Iterator[tuple[str, int]]:
    options = [[each for each in _ALIKE.get(shape, ()) if each.isdigit() or not digits_only] for shape in text]
    # Changing half of a short text would let it pass for anything.
    for slips in range(min(most, (len(text) + 1) // 2) + 1):
        for places in combinations(range(len(text)), slips):
            for shapes in product(*(options[place] for place in places)):
                changed = dict(zip(places, shapes, strict=True))
                yield "".join(changed.get(place, shape) for place, shape in enumerate(text)), slips


def _with_lost_sign(name: str, instruction: Instruction) -> float | None:
    """Software that reads text does not know ⇄, ↓, √ or Σ, and writes anything in their place."""
    pattern = _sign_pattern(instruction.mnemonic)
    if pattern is None:
        return None
    costs = (cost for text, cost in _name_variants(name) if cost < _MOST_SLIPS and pattern.fullmatch(text))
    return min((cost + _LOST_SIGN for cost in costs), default=None)


@lru_cache(maxsize=256)
def _sign_pattern(mnemonic: str) -> re.Pattern[str] | None:
    if mnemonic.isascii() or len(mnemonic) == 1:
        return None
    shapes = (
        re.escape(shape) if shape.isascii() else r" ?\S{0,2} ?"
        for shape in mnemonic
        if not unicodedata.combining(shape)
    )
    return re.compile("".join(shapes), re.IGNORECASE)


def _to_ignore(text: str) -> float:
    """The longer a text is, the less likely it is to be all noise."""
    return _IGNORED_FIELD + _IGNORED_CHARACTER * min(len(text.replace(" ", "")), _MOST_IGNORED)
