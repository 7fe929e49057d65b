"""This module reads each cell of a listing. The reading model is slow, so it is shown as little as will do.

The words that found the grid settle most cells. Each of the others is read again as one strip, and a strip that is
still unsure is read twice more, in other ways.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import permutations
from typing import NamedTuple

import cv2
import numpy as np

from hp67.listings.spellings import MAX_WORDS
from hp67.machine.instructions import BY_MNEMONIC
from hp67.scans.fragments import Fragment
from hp67.scans.images.engine import ALPHABET, OcrEngine, ReadBox, Slices
from hp67.scans.images.grey import INK, WHITE, Picture, cut
from hp67.scans.images.grid import GridCell, ListingGrid
from hp67.scans.images.matching import KEYABLE, Costs, Matcher, StripMatch
from hp67.scans.images.words import Box, text_of
from hp67.scans.lookalikes import Reading

# The matcher's costs are natural logarithms of odds. The thresholds on them were set on made-up pages.
# This much is one slip, the unit in which the costs of a text are counted.
_SLIP = 3.5
# A field is plain below the first cost, and bears a reading out below the second. Above the third a strip is no step.
_PLAIN, _FITS, _HOPELESS = 1.0, 7.0, 24.0
# A plain reading is settled if it leads the next by the first. A name alone seldom leads by more than the second.
_SETTLED, _SETTLED_ALONE = 7.0, 4.5
# The first words were read narrowed, so they must lead by more than two zeros read as eights would.
_SETTLED_BY_WORDS = 8.0
_MOST_READINGS = 8
# A name with fewer characters than this may be a lone sign.
_SHORTEST_WORD = 3

# In heights of a line: the margin beside a strip's text, and the width to which a wider gap in it is closed up.
_MARGIN, _WIDEST_GAP = 0.25, 0.6
# A column of pixels with none darker than this is blank. It is paler than `INK`, so that faint strokes are kept.
_FAINTEST = (INK + WHITE) // 2
# A page's zeros are slashed if more than this share of the zeros that begin its numbers were read as eights.
_EIGHTS_FOR_ZEROS = 0.04


class _Look(NamedTuple):
    """A way of showing a strip to the engine."""

    stretch: float = 1
    # In heights of a line. A blur joins the dots of a printer's characters.
    blur: float = 0


_FURTHER_LOOKS = _Look(stretch=1.4), _Look(stretch=0.85, blur=1 / 30)
# The engine reads x̄ as a plain x, so only the picture tells it from ×. Both bar and letter are at least this many
# heights of a line wide, which a speck is not.
_MEAN, _LEAST_BAR = KEYABLE.index(BY_MNEMONIC["x̄"]), 0.2
_GAP = np.eye(len(ALPHABET), dtype=np.float32)[[0, ALPHABET.index(" ")]]


class StripReader:
    def __init__(self, engine: OcrEngine, page: Picture, grid: ListingGrid, read: Sequence[ReadBox]) -> None:
        """`read` is the text in which the grid was found."""
        self._engine, self._page, self._read, self._has_codes = engine, page, read, grid.has_codes
        self._matcher = Matcher(grid.convention, grid.has_codes, _spellings_used(grid), _has_slashed_zeros(grid))

    def fragments(self, cells: Sequence[GridCell]) -> list[Fragment]:
        inked = {at: cell for at, cell in enumerate(cells) if cut(self._page, cell.box).min() < INK}
        looks = {at: [match] for at, cell in inked.items() if (match := self._settled_by_words(cell))}
        strips = {at: cell for at, cell in inked.items() if at not in looks}
        first = self._look(strips, _Look())
        # A long name may go on beyond the column's edge.
        wider = {
            at: cell._replace(box=cell.box._replace(right=cell.reach))
            for at, cell in strips.items()
            if cell.reach > cell.box.right and first[at].both.min() > _SLIP
        }
        for at, match in self._look(wider, _Look()).items():
            if match.both.min() < first[at].both.min() - _SLIP:
                strips[at], first[at] = wider[at], match
        looks |= {at: [match] for at, match in first.items()}
        unsure = {
            at: cell
            for at, cell in strips.items()
            if not self._is_settled(first[at]) and not (cell.is_outside and first[at].both.min() > 2 * _FITS)
        }
        for look in _FURTHER_LOOKS:
            for at, match in self._look(unsure, look).items():
                looks[at].append(match)
        return [self._fragment(cell, looks.get(at, [])) for at, cell in enumerate(cells)]

    def _is_settled(self, match: StripMatch) -> bool:
        if self._has_codes:
            return _leads_by(match.both, _SETTLED)
        return _leads_by(np.delete(match.both, _MEAN), _SETTLED_ALONE)

    def _settled_by_words(self, cell: GridCell) -> StripMatch | None:
        """Without keycodes, nothing would show that the words had missed a part of the name."""
        if not (self._has_codes and cell.words):
            return None
        levels = {word.box.level for word in cell.words}
        parts = [_GAP]
        for each in sorted((each for each in self._read if each.box.level in levels), key=lambda each: each.box.left):
            middles = each.middles()
            parts += [each.slices.odds[(cell.box.left < middles) & (middles < cell.box.right)], _GAP]
        match = self._matcher.match(Slices(np.concatenate(parts)))
        return match if _leads_by(match.both, _SETTLED_BY_WORDS) else None

    def _look(self, cells: Mapping[int, GridCell], look: _Look) -> dict[int, StripMatch]:
        strips, skipped = [], []
        for cell in cells.values():
            strip = self._closed_up(cell, cell.box.left, cell.box.right)
            # The engine overlooks a lone sign, unless it is shown the step number before it.
            number = strip[:, :0]
            if cell.number and not self._has_codes and len(text_of(cell.words)) < _SHORTEST_WORD:
                number = self._closed_up(cell, cell.number.box.left, cell.number.box.right)
            strip = np.hstack([number, strip])
            if look.blur:
                strip = np.asarray(cv2.GaussianBlur(strip, (0, 0), look.blur * cell.box.height), np.uint8)
            strips.append(strip)
            skipped.append(number.shape[1] / strip.shape[1])
        return {
            at: self._matcher.match(Slices(odds[int(len(odds) * share) :]))
            for at, (odds,), share in zip(cells, self._engine.read(strips, look.stretch), skipped, strict=True)
        }

    def _closed_up(self, cell: GridCell, left: float, right: float) -> Picture:
        """Returns part of a row with its wide gaps narrowed, because blank paper costs as much to read as print."""
        margin = round(_MARGIN * cell.box.height)
        strip = cut(self._page, cell.box._replace(left=left - margin, right=right + margin))
        strip = np.pad(strip, ((0, 0), (margin, margin)), constant_values=WHITE)
        inked = np.flatnonzero(strip.min(axis=0) < _FAINTEST)
        if not inked.size:
            return strip
        distance = np.abs(np.arange(strip.shape[1])[:, None] - inked).min(axis=1)
        return strip[:, distance <= _WIDEST_GAP * cell.box.height / 2]

    def _fragment(self, cell: GridCell, matches: Sequence[StripMatch]) -> Fragment:
        if not matches:
            return Fragment(0, readings=[])
        plainest = min(matches, key=lambda match: match.both.min())
        return Fragment(0, "", plainest.name_text, plainest.codes_text, list(self._readings(cell, matches)))

    def _readings(self, cell: GridCell, matches: Sequence[StripMatch]) -> Iterator[Reading]:
        both = np.mean([match.both for match in matches], axis=0)
        name, codes = np.min([(match.name, match.codes) for match in matches], axis=0)
        if not self._has_codes:
            codes = np.full_like(name, np.inf)
            if both[_MEAN] < _HOPELESS and not _has_bar_over_letter(cut(self._page, cell.box)):
                both[_MEAN] += _SETTLED
        for at in np.argsort(both, kind="stable")[:_MOST_READINGS]:
            if both[at] < _HOPELESS or min(name[at], codes[at]) < _PLAIN:
                yield Reading(KEYABLE[at], float(both[at]) / _SLIP, bool(name[at] < _FITS), bool(codes[at] < _FITS))


def _leads_by(costs: Costs, lead: float) -> bool:
    """Returns whether the best reading is plain, and that far ahead of the next."""
    best, second = np.partition(costs, 1)[:2]
    return bool(best < _PLAIN and second - best >= lead)


def _has_bar_over_letter(strip: Picture) -> bool:
    blots = cv2.connectedComponentsWithStats((strip < INK).astype(np.uint8))[2][1:].tolist()
    wide = [Box(x, y, x + width, y + height) for x, y, width, height, _ in blots if width > _LEAST_BAR * len(strip)]
    return any(
        bar.width > 2 * bar.height and bar.bottom <= letter.top < bar.bottom + bar.width and bar.overlap(letter) > 0
        for bar, letter in permutations(wide, 2)
    )


def _spellings_used(grid: ListingGrid) -> set[str]:
    """Returns the names of the sure steps, and any other long name that a cell begins with."""
    cells = (cell for column in grid.columns for cell in column)
    texts = {text_of(cell.words[:count]).strip(".,") for cell in cells for count in range(1, MAX_WORDS + 1)}
    return {*grid.names, *(text for text in texts if re.search("[A-Za-z]{3}", text))}


def _has_slashed_zeros(grid: ListingGrid) -> bool:
    """No step number begins with 8, and no keycode is 80 or 85 to 89."""
    words = [word.text for column in grid.columns for cell in column for word in (cell.number, *cell.words) if word]
    firsts = [word[0] for word in words if re.fullmatch(r"[08](\d\d|[05-9])", word)]
    return firsts.count("8") > _EIGHTS_FOR_ZEROS * len(firsts)
