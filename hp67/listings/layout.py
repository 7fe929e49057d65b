"""The layout of a listing, settled for the whole file before any line is taken for a step."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from hp67.listings.contents import Choices, Contents, quoted
from hp67.listings.entries import NAME_FIRST, ORDERS, Entry, Order, best_entry, read_entry
from hp67.listings.keycodes import valid
from hp67.listings.lines import Line
from hp67.machine.card import SIDE_STEPS

_SAMPLE = 24


class Layout(NamedTuple):
    order: Order
    # Whether most steps have a step number, whether any has, and whether most have keycodes or a byte.
    numbered: bool
    some_numbers: bool
    coded: bool

    @property
    def bare(self) -> bool:
        """Names and nothing else, so that a line may hold several steps, and "35" is two of them."""
        return not (self.some_numbers or self.coded)


def settle(lines: Sequence[Line], choices: Choices, contents: Contents) -> Layout:
    if choices.layout in ("run-on", "commented"):
        return Layout(NAME_FIRST, numbered=False, some_numbers=False, coded=False)
    candidates = [line for line in lines if line.words]
    order = _order(candidates[:: len(candidates) // _SAMPLE + 1])
    numbered, others = [], []
    for line in candidates:
        with_number, without = (read_entry(line, 0, order, has_number) for has_number in (True, False))
        # "3 03" is the digit with its keycode, and not step 3.
        if with_number and with_number.fit >= 0.9 and not (without and without.fit > max(with_number.fit, 1)):
            numbered.append(with_number)
        elif without and without.fit:
            others.append(without)
    padded = any(entry.padded for entry in numbered)
    counted = padded or _count_up([entry.number or 0 for entry in numbered]) or choices.layout == "numbered"
    # Key tables in the prose ("A  start") read as steps, and must not outvote a short listing.
    firm = [entry for entry in others if entry.confirmations or entry.end == len(entry.line.words)]
    # On a program form, steps that are as sure as any have no number.
    sparse = 2 * sum(bool(entry.confirmations) for entry in others) >= len(numbered)
    everywhere = counted and len(numbered) >= len(firm) and not sparse
    entries = numbered if everywhere else [best_entry(each.line, 0, order) or each for each in numbered] + others
    coded = order != NAME_FIRST or 2 * sum(map(_has_codes, entries)) >= len(entries) > 0 or _all_codes(entries)
    if everywhere and not (padded or coded or choices.layout) and _could_be_digits(numbered):
        raise contents.error(
            f"{quoted(numbered[0].line.text)} may begin with a step number or with a digit to key. "
            "Say which with --layout numbered or --layout run-on.",
            numbered[0].line.number,
        )
    return Layout(order, everywhere, everywhere or padded or (coded and any(e.number for e in entries)), coded)


def _order(sample: Sequence[Line]) -> Order:
    best, best_fit = NAME_FIRST, 0.0
    for order in ORDERS:
        entries = [entry for line in sample if (entry := best_entry(line, 0, order))]
        # Keycodes with no name before them are no evidence that names come first.
        fit = sum(entry.fit for entry in entries if entry.meanings or order != NAME_FIRST)
        if fit > best_fit:
            best, best_fit = order, fit
        if best_fit >= 2 * len(sample):
            break
    return best


def _has_codes(entry: Entry) -> bool:
    if entry.confirmations:
        return True
    if not entry.codes or not valid(entry.codes[0]):
        return False
    return len(entry.codes[0]) > 1 or (bool(entry.meanings) and entry.line.ends_cell(entry.end - 1))


def _all_codes(entries: Sequence[Entry]) -> bool:
    """Keycodes alone, in which the lines of one code, such as "24", outnumber the rest."""
    only_codes = all(word.kind == "CODE" for entry in entries for word in entry.line.words)
    negative = any(entry.codes[0][0] < 0 and valid(entry.codes[0]) for entry in entries if entry.codes)
    return only_codes and (negative or any(map(_has_codes, entries)))


def _count_up(numbers: Sequence[int]) -> bool:
    """Whether these are step numbers. They go up by more than one where the steps run across the page."""
    rises = [after - before for before, after in pairwise(numbers)]
    steady = max(rises.count(rise) for rise in (1, 2, 3, 4))
    begins = 1 in numbers or SIDE_STEPS + 1 in numbers
    return 2 * steady >= len(rises) and (steady >= 4 or (begins and 1 in rises))


def _could_be_digits(entries: Sequence[Entry]) -> bool:
    """A few lines such as "1 STO 1" and "2 STO 2", with nothing else to go by."""
    return len(entries) <= 3 and all(
        re.match(r"\s*[1-9] \S", entry.line.text) and not any(each.family == "LBL" for each in entry.meanings)
        for entry in entries
    )
