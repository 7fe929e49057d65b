"""From one page of an image or a PDF to the fragments of its listing."""

import io
import re
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from statistics import median
from typing import NamedTuple

import cv2
import numpy as np
from PIL import Image

from hp67.listings.spellings import lookup
from hp67.scans.fragments import Column, Fragment, Page, PageBox, PagePicture
from hp67.scans.images.documents import DocumentPage
from hp67.scans.images.engine import OcrEngine, Picture, Slices, cut
from hp67.scans.images.grid import GridCell, ListingGrid, find_grid
from hp67.scans.images.matching import KEYABLE, Matcher, StripMatch
from hp67.scans.images.straightening import upright, without_rules
from hp67.scans.images.words import Box
from hp67.scans.lookalikes import Reading, readings

# The engine's costs are logarithms of odds. This many make one slip, in which the costs of a text are counted.
_SLIP = 3.5
# A field bears a reading out below the first cost, and above the second a strip is no step at all.
_FITS, _HOPELESS = 7.0, 24.0
# A strip whose best reading leads by less is looked at again, in other ways.
_SETTLED = 7.0
_MOST_READINGS = 8
# In heights of a line: a box as long as the first may be prose, and the second is enough of it to tell.
_LONG, _GLANCE = 20, 9
_STRIP_HEIGHT = 44


class PageReading(NamedTuple):
    # Without columns if there is no listing.
    page: Page
    by_engine: bool
    # Parts of steps that are in none of the columns.
    strays: list[str]
    picture: Picture


class PageReader:
    def __init__(self, model: str | None) -> None:
        self.model = model

    @cached_property
    def engine(self) -> OcrEngine:
        return OcrEngine()

    def read(self, leaf: DocumentPage, place: str) -> PageReading:
        return self._from_own_text(leaf, place) or self._from_picture(leaf.draw(), place)

    def _from_own_text(self, leaf: DocumentPage, place: str) -> PageReading | None:
        """None unless a PDF's text is sound. Over a scan it is another engine's work, and has to be faultless."""
        grid = find_grid(leaf.words, self.model)
        if not grid.columns:
            is_prose = 2 * sum(bool(re.fullmatch(r"\W*[A-Za-z]?[a-z]+\W*", word.text)) for word in leaf.words) > len(
                leaf.words
            )
            return _found(grid, [], False, leaf.draw()) if is_prose and not leaf.has_pictures else None
        picture = leaf.draw()
        columns = _columns(grid, picture, place, lambda cell: _as_typed(cell, grid))
        rows = [each for column in columns for each in column if each.name or each.codes or leaf.has_pictures]
        sound = sum(bool(each.readings and each.readings[0].cost == 0) for each in rows)
        if leaf.has_pictures:
            return (
                _found(grid, columns, False, picture)
                if sound == len(rows) and grid.has_codes and not grid.strays
                else None
            )
        return _found(grid, columns, False, picture) if sound >= 0.9 * len(rows) else None

    def _from_picture(self, scanned: Picture, place: str) -> PageReading:
        picture, boxes = upright(scanned, self.engine)
        clean = without_rules(picture, median(box.height for box in boxes)) if boxes else picture
        words = [word for box in boxes if not self._is_prose(clean, box) for word in self.engine.words(clean, box)]
        grid = find_grid(words, self.model)
        matcher = Matcher(grid.convention, grid.has_codes, grid.names, _has_slashed_zeros(grid))
        return _found(
            grid, _columns(grid, picture, place, lambda cell: self._as_seen(clean, cell, matcher)), True, picture
        )

    def _is_prose(self, picture: Picture, box: Box) -> bool:
        """A report is mostly long lines of prose, and reading them all would take most of the time."""
        if box.width < _LONG * box.height:
            return False
        glance = self.engine.slices(cut(picture, box._replace(right=box.left + _GLANCE * box.height))).text()
        return not re.search(r"\d\d|[A-Z]{3}", glance) and 2 * sum(map(str.islower, glance)) > len(glance)

    def _as_seen(self, picture: Picture, cell: GridCell, matcher: Matcher) -> Fragment:
        box = cell.box
        if cut(picture, box).min() > 200:
            return Fragment(0, readings=[])
        # The engine overlooks a lone sign, unless it is shown the step number before it.
        start = cell.number.box.left if cell.number and not matcher.has_codes else box.left

        def look(right: float, stretch: float = 1, blur: float = 0) -> StripMatch:
            strip = cut(picture, box._replace(left=start - box.height / 4, right=right + box.height / 4))
            if blur:
                strip = np.asarray(cv2.GaussianBlur(strip, (0, 0), blur * box.height), np.uint8)
            odds = self.engine.slices(strip, stretch).odds
            return matcher.match(Slices(odds[round(len(odds) * (box.left - start) / strip.shape[1]) :]))

        right, matches = box.right, [look(box.right)]
        if (
            cell.reach > right
            and (cost := matches[0].both.min()) > _SLIP
            and (wider := look(cell.reach)).both.min() < cost - _SLIP
        ):
            right, matches = cell.reach, [wider]
        best, second = np.sort(matches[0].both)[:2]
        if second - best < _SETTLED or best > 1 or not matcher.has_codes:
            matches += [look(right, stretch=1.4), look(right, stretch=0.85, blur=1 / 30)]
        plainest = min(matches, key=lambda match: match.both.min())
        return Fragment(0, "", plainest.name_text, plainest.codes_text, list(_readings(matches, matcher.has_codes)))


def _has_slashed_zeros(grid: ListingGrid) -> bool:
    """No step number begins with 8, and no keycode is 80 or 85 to 89."""
    words = [word.text for column in grid.columns for cell in column for word in (cell.number, *cell.words) if word]
    firsts = [word[0] for word in words if re.fullmatch(r"[08](\d\d|[05-9])", word)]
    return firsts.count("8") > 0.04 * len(firsts)


def _readings(matches: Sequence[StripMatch], has_codes: bool) -> Iterator[Reading]:
    both = np.mean([match.both for match in matches], axis=0)
    name, codes = np.min([(match.name, match.codes) for match in matches], axis=0)
    for at in np.argsort(both, kind="stable")[:_MOST_READINGS]:
        by_name, by_codes = bool(name[at] < _FITS), bool(has_codes and codes[at] < _FITS)
        if both[at] < _HOPELESS or min(name[at], codes[at] if has_codes else _FITS) < 1:
            yield Reading(KEYABLE[at], float(both[at]) / _SLIP, by_name, by_codes)


def _as_typed(cell: GridCell, grid: ListingGrid) -> Fragment:
    """The words parted into the name and keycodes that agree best."""
    words = [word.text for word in cell.words]
    if not grid.has_codes:
        named = lookup(name := " ".join(words))
        return Fragment(0, "", name, "", [Reading(named, 0, True, False)] if named else [])
    order = -1 if grid.convention.codes_first else 1
    fields = [(" ".join(words[:border]), " ".join(words[border:]))[::order] for border in range(len(words) + 1)]
    options = [Fragment(0, "", name, codes, readings(name, codes, grid.convention.model)) for name, codes in fields]
    return min(options, key=lambda each: each.readings[0].cost if each.readings else np.inf)


def _columns(grid: ListingGrid, picture: Picture, place: str, read: Callable[[GridCell], Fragment]) -> list[Column]:
    columns = []
    for count, cells in enumerate(grid.columns, 1):
        rows = [(cell, read(cell)._replace(number=cell.number.text if cell.number else "")) for cell in cells]
        # The grid has a row to spare at each end, where a heading may stand.
        for end in (0, -1):
            while rows and not _may_be_a_step(rows[end][1]):
                del rows[end]
        indents = [cell.box.left - cell.number.box.left for cell, _ in rows if cell.number]
        indent = median(indents) if indents else 0
        columns.append(
            [
                fragment._replace(
                    line=row,
                    place=f"{place}, column {count}",
                    strip=_strip(picture, cell.box, indent),
                    box=_page_box(picture, cell.box, indent),
                )
                for row, (cell, fragment) in enumerate(rows, 1)
            ]
        )
    return [column for column in columns if column]


def _may_be_a_step(fragment: Fragment) -> bool:
    if len(fragment.number) >= 3 and (fragment.name or fragment.codes):
        return True
    if not fragment.readings or not any(map(str.isalnum, fragment.name + fragment.codes)):
        return False
    best = fragment.readings[0]
    by_codes = best.by_codes and sum(map(str.isdigit, fragment.codes)) > 1
    return by_codes or best.cost < 1 or (best.by_name and len(best.instruction.mnemonic) > 2)


def page_picture(picture: Picture, place: str) -> PagePicture:
    image = Image.fromarray(picture)
    image.thumbnail((1400, 1400))
    image.save(file := io.BytesIO(), "JPEG", quality=60)
    return PagePicture(place, file.getvalue(), *image.size)


def _page_box(picture: Picture, box: Box, indent: float) -> PageBox:
    height, width = picture.shape
    return PageBox((box.left - indent) / width, box.top / height, box.right / width, box.bottom / height)


def _strip(picture: Picture, box: Box, indent: float) -> bytes:
    """The row with its step number, as a small PNG file."""
    margin = box.height / 4
    wide = Box(box.left - indent - 2 * margin, box.top - margin, box.right + 2 * margin, box.bottom + margin)
    image = Image.fromarray(cut(picture, wide))
    image = image.resize(
        (round(image.width * _STRIP_HEIGHT / image.height) or 1, _STRIP_HEIGHT), Image.Resampling.LANCZOS
    )
    image.quantize(16).save(file := io.BytesIO(), "PNG", bits=4)
    return file.getvalue()


def _found(grid: ListingGrid, columns: list[Column], by_engine: bool, picture: Picture) -> PageReading:
    return PageReading(
        Page(columns, grid.convention.model, grid.has_codes), by_engine, [word.text for word in grid.strays], picture
    )
