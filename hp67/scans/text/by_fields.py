"""This module reads text that has each step number, name and keycode on a line of its own, in blocks or in turn."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from hp67.listings.keycodes import BY_CODES
from hp67.listings.spellings import lookup
from hp67.machine.program import STEPS
from hp67.scans.fragments import Fragment, Page
from hp67.scans.lookalikes import agreement, as_digits, from_codes, from_name
from hp67.scans.pairs import is_page_number, is_telling

_NUMBER = re.compile(r"(\d{3})\W?(?:\s+(.*))?")
_NUMBER_DIGITS = 3
# No field is longer than the first. A line no longer than the second is taken for a name, however damaged.
_LONGEST_FIELD, _SHORT_NAME = 16, 4
# This many lines of other text end a page, and so do more names than two programs have.
_LONGEST_GAP, _MOST_ROWS = 8, 2 * STEPS
# The list of names and the list of keycodes may be this many lines out of step.
_MOST_DRIFT = 30
# A page needs this many names that agree with their keycodes, because prose has one or two by chance.
_LEAST_SURE = 3
# A pairing gains the first for each name that agrees with its keycodes, and the second for any other pair.
_AGREE, _SIDE_BY_SIDE = 4, 1


class _Field(NamedTuple):
    line: int
    text: str
    # A step number on the same line.
    number: str = ""


_NONE = _Field(0, "")


class _Blocks(NamedTuple):
    numbers: list[_Field]
    names: list[_Field]
    codes: list[_Field]


def pages_of_fields(lines: Sequence[tuple[int, str]], model: str | None) -> Iterator[Page]:
    """Yields the pages among some numbered lines on which most names agree with their keycodes."""
    for page in _pages(lines):
        options = [
            (each, [row for blocks in page for row in _rows(blocks, each)]) for each in ([model] if model else BY_CODES)
        ]
        found, rows = max(options, key=lambda option: sum(_agree(row.name, row.codes, option[0]) for row in option[1]))
        sure = [at for at, row in enumerate(rows) if _agree(row.name, row.codes, found)]
        if (
            len(sure) >= _LEAST_SURE
            and 2 * len(sure) > sure[-1] - sure[0]
            and any(is_telling(rows[at].name) for at in sure)
        ):
            ends = [sure[0], sure[-1], *(at for at, row in enumerate(rows) if row.name and row.codes)]
            yield Page([rows[min(ends) : max(ends) + 1]], found)


def _pages(lines: Sequence[tuple[int, str]]) -> Iterator[list[_Blocks]]:
    page, gap = [_Blocks([], [], [])], 0
    for line, whole in lines:
        text = " ".join(whole.split())
        if not text or is_page_number(text):
            continue
        numbered = _NUMBER.fullmatch(text) or (
            len(text) == _NUMBER_DIGITS and not lookup(text) and _NUMBER.fullmatch(as_digits(text))
        )
        number, text = (numbered[1], numbered[2] or "") if numbered else ("", text)
        is_codes = any(from_codes(text, model) for model in BY_CODES) and (text[-2:].isdigit() or not lookup(text))
        is_name = len(text) <= _LONGEST_FIELD and not is_codes and (len(text) <= _SHORT_NAME or bool(from_name(text)))
        gap = 0 if number or is_codes or from_name(text[:_LONGEST_FIELD]) else gap + 1
        if gap > _LONGEST_GAP or len(page[-1].names + page[-1].codes) > 2 * _MOST_ROWS:
            yield page
            page, gap = [_Blocks([], [], [])], 0
        if number and page[-1].names and page[-1].codes:
            page.append(_Blocks([], [], []))
        if not text:
            page[-1].numbers.append(_Field(line, number))
        elif is_codes or is_name:
            (page[-1].codes if is_codes else page[-1].names).append(_Field(line, text, number))
    yield page


def _rows(blocks: _Blocks, model: str) -> list[Fragment]:
    rows = [
        Fragment(name.line or codes.line, name.number or codes.number, name.text, codes.text)
        for name, codes in _side_by_side(blocks.names, blocks.codes, model)
    ]
    numbers = [field.text for field in blocks.numbers]
    if rows and numbers:
        # Where the counts differ, a row is lost or is noise, and only the ends are known.
        known = dict(enumerate(numbers)) if len(numbers) == len(rows) else {len(rows) - 1: numbers[-1], 0: numbers[0]}
        rows = [row._replace(number=known.get(at, row.number)) for at, row in enumerate(rows)]
    return rows


def _side_by_side(names: Sequence[_Field], codes: Sequence[_Field], model: str) -> list[tuple[_Field, _Field]]:
    """Returns the pairing, in order, under which most agree. Either list may have lost lines, or gained some."""
    if not names or not codes:
        return []
    best = {(0, 0): (0, (0, 0))}
    least, most = min(0, len(codes) - len(names)) - _MOST_DRIFT, max(0, len(codes) - len(names)) + _MOST_DRIFT
    for i in range(len(names) + 1):
        for j in range(max(i + least, 0), min(i + most, len(codes)) + 1):
            ways = [(best[at][0], at) for at in ((i - 1, j), (i, j - 1)) if at in best]
            if (i - 1, j - 1) in best:
                gain = _AGREE if _agree(names[i - 1].text, codes[j - 1].text, model) else _SIDE_BY_SIDE
                ways.append((best[i - 1, j - 1][0] + gain, (i - 1, j - 1)))
            if ways:
                best[i, j] = max(ways)
    trail = [(len(names), len(codes))]
    while trail[-1] != (0, 0):
        trail.append(best[trail[-1]][1])
    return [
        (names[i] if k > i else _NONE, codes[j] if m > j else _NONE) for (i, j), (k, m) in pairwise(reversed(trail))
    ]


def _agree(name: str, codes: str, model: str) -> bool:
    return agreement(name, codes, model) is not None
