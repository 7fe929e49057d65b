"""This module makes a page fit to read: white paper, level lines, the right way up, and without a form's rules."""

from statistics import median

import cv2
import numpy as np
from numpy.typing import NDArray

from hp67.scans.images.engine import ALPHABET, OcrEngine
from hp67.scans.images.grey import INK, WHITE, Picture, cut, shrunk, shrunk_to
from hp67.scans.images.paper import flattened
from hp67.scans.images.words import Box

# A page is kept at no more pixels than A4 has at 300 dpi, and text is first sought on it at about 115 dpi.
_KEPT_PIXELS, _FIRST_SOUGHT_PIXELS = 9_000_000, 1_250_000
# The engine finds text best at this height of a line. It is shown at most so many pixels to get there.
_BEST_HEIGHT, _MOST_SOUGHT_PIXELS = 18, 4_000_000
# Text is sought a second time if it was smaller or larger than the best height by more than these factors.
_TOO_SMALL, _TOO_LARGE = 1.3, 0.7

# Skew and negatives are judged on a copy with this many pixels on its longer side, on which print is still distinct.
_SMALL_SIDE = 1400
# On that copy, most of any square of this side is paper.
_MOSTLY_PAPER = 31
# On that copy, a blot lower than the first is a speck. Text is sought this far to each side of the other blots.
_LOWEST_PRINT, _SIDE_MARGIN = 5, 50
# The darkest fifth of the ink becomes black. Ink is taken to be at least so many grey levels darker than the paper.
_BLACK_PERCENT, _LEAST_CONTRAST = 20, 40
# What is paler than this share of the ink becomes white, as the print on the back of the sheet is.
_SHOWING_THROUGH = 0.15

# In degrees: the most skew that is sought, the steps of the rough and the fine search, and a skew too small to mend.
_MOST_SKEW, _ROUGH_STEP, _FINE_STEP, _HARMLESS_SKEW = 12, 0.25, 0.05, 0.12
# This many pixels of ink show the skew as well as all of them do.
_INK_SAMPLES = 30_000

# Which way is up is judged on this many boxes. They are to be so many heights long, and are cut off at so many.
_TURN_SAMPLES, _SHORTEST_SAMPLE, _LONGEST_SAMPLE = 10, 1.8, 5
# A character's odds are raised to this power, so that only those count of which the engine is sure.
_SURENESS_POWER = 8
# Half of the boxes are enough if one turn then reads this many times as well as any other.
_CLEARLY_UPRIGHT = 2

# In heights of a line: no character has a level stroke as long as the first, or an upright one as long as the second.
_LEVEL_RULE, _UPRIGHT_RULE = 2, 1.5


def upright(scanned: Picture, engine: OcrEngine) -> tuple[Picture, list[Box]]:
    """Returns the page, and the boxes in which it has text."""
    page = _positive(shrunk(scanned, (_KEPT_PIXELS / scanned.size) ** 0.5))
    page = _levelled(_black_on_white(flattened(page)))
    scale = min(1, (_FIRST_SOUGHT_PIXELS / page.size) ** 0.5)
    boxes = _text_boxes(page, scale, engine)
    if not boxes:
        return page, []
    turns = _quarter_turns(page, boxes, engine)
    page = np.ascontiguousarray(np.rot90(page, turns))
    height = median(min(box.width, box.height) for box in boxes)
    better = min(_BEST_HEIGHT / height, (_MOST_SOUGHT_PIXELS / page.size) ** 0.5)
    if turns or not _TOO_LARGE < better / scale < _TOO_SMALL:
        boxes = _text_boxes(page, better, engine)
    return page, boxes


def without_rules(page: Picture, line_height: float) -> tuple[Picture, list[Box]]:
    """Returns the page without its rules, and where the level ones were.

    A rule beside a step would be read as a 1, and one under it as a minus sign.
    """
    ink = (page < INK).astype(np.uint8)
    shapes = (1, round(_LEVEL_RULE * line_height) | 1), (round(_UPRIGHT_RULE * line_height) | 1, 1)
    level, standing = (
        cv2.dilate(cv2.morphologyEx(ink, cv2.MORPH_OPEN, np.ones(shape, np.uint8)), np.ones((3, 3), np.uint8))
        for shape in shapes
    )
    found = cv2.connectedComponentsWithStats(level)[2][1:].tolist()
    rules = [Box(x, y, x + width, y + height) for x, y, width, height, _ in found]
    return np.where(cv2.bitwise_or(level, standing), np.uint8(WHITE), page), rules


def _text_boxes(page: Picture, scale: float, engine: OcrEngine) -> list[Box]:
    """Spares the engine the blank paper on either side, which is most of a page that has a single tape."""
    small = shrunk_to(page, _SMALL_SIDE)
    x, _, width, height, _ = cv2.connectedComponentsWithStats((small < INK).astype(np.uint8))[2][1:].T
    if not (is_print := height >= _LOWEST_PRINT).any():
        return []
    enlarged = page.shape[1] / small.shape[1]
    left = max(round((int(x[is_print].min()) - _SIDE_MARGIN) * enlarged), 0)
    right = round((int((x + width)[is_print].max()) + _SIDE_MARGIN) * enlarged)
    boxes = engine.boxes(page[:, left:right], scale)
    return [box._replace(left=box.left + left, right=box.right + left) for box in boxes]


def _positive(page: Picture) -> Picture:
    """Inverts a negative, as from microfilm. Unlike a dark photograph, it has print lighter than what is around it."""
    small = shrunk_to(page, _SMALL_SIDE)
    standing_out = small.astype(np.float32) - cv2.medianBlur(small, _MOSTLY_PAPER)
    return WHITE - page if (standing_out * standing_out * standing_out).sum() > 0 else page


def _black_on_white(even: Picture) -> Picture:
    """Makes the paper white and pale ink black."""
    edge = cv2.threshold(even, 0, WHITE, cv2.THRESH_OTSU)[0]
    ink, white = even[even <= edge], float(np.median(even))
    black = min(float(np.percentile(ink, _BLACK_PERCENT)) if ink.size else 0, white - _LEAST_CONTRAST)
    white -= _SHOWING_THROUGH * (white - black)
    return np.interp(np.arange(WHITE + 1), (black, white), (0, WHITE)).astype(np.uint8)[even]


def _levelled(page: Picture) -> Picture:
    """Turns the page until its ink falls most sharply into rows and columns."""
    down, across = np.nonzero(shrunk_to(page, _SMALL_SIDE) < INK)
    if not down.size:
        return page
    # The samples are scattered within their pixels, or the grid of pixels would itself favour no turn at all.
    y, x = (axis[:: down.size // _INK_SAMPLES + 1] for axis in (down, across))
    y, x = np.random.default_rng(0).random((2, y.size)) + np.array([y, x])

    def sharpness(degrees: float) -> float:
        sine, cosine = np.sin(np.radians(degrees)), np.cos(np.radians(degrees))
        places = (y * cosine - x * sine, x * cosine + y * sine)
        return sum(float(np.square(np.diff(np.bincount(((at - at.min()) / 2).astype(int)))).sum()) for at in places)

    rough = max(np.arange(-_MOST_SKEW, _MOST_SKEW + _FINE_STEP, _ROUGH_STEP).tolist(), key=sharpness)
    skew = max((rough + np.arange(_FINE_STEP - _ROUGH_STEP, _ROUGH_STEP, _FINE_STEP)).tolist(), key=sharpness)
    if abs(skew) < _HARMLESS_SKEW:
        return page
    height, width = page.shape
    extra = abs(np.sin(np.radians(skew))) * np.array([height, width])
    turn = cv2.getRotationMatrix2D((width / 2, height / 2), skew, 1)
    turn[:, 2] += extra / 2
    size = width + int(extra[0]), height + int(extra[1])
    return np.asarray(cv2.warpAffine(page, turn, size, borderValue=(WHITE,)))


def _quarter_turns(page: Picture, boxes: list[Box], engine: OcrEngine) -> int:
    """Returns the turn at which a sample of the text reads best."""
    long = [box for box in boxes if max(box.width, box.height) > _SHORTEST_SAMPLE * min(box.width, box.height)] or boxes
    chosen = long[:: len(long) // _TURN_SAMPLES + 1]
    legible = _legibility(page, chosen[::2], engine)
    if legible.max() <= _CLEARLY_UPRIGHT * np.sort(legible)[-2]:
        legible += _legibility(page, chosen[1::2], engine)
    return int(legible.argmax())


def _legibility(page: Picture, boxes: list[Box], engine: OcrEngine) -> NDArray[np.float64]:
    """Returns, for each quarter turn, how many letters and digits in the boxes the engine is sure of."""
    samples = []
    for box in boxes:
        side = _LONGEST_SAMPLE * min(box.width, box.height)
        sample = cut(page, box._replace(right=min(box.right, box.left + side), bottom=min(box.bottom, box.top + side)))
        for turns in (0, 2) if box.width > box.height else (1, 3):
            samples.append((turns, np.ascontiguousarray(np.rot90(sample, turns))))
    plain = [index for index, shape in enumerate(ALPHABET) if shape.isascii() and shape.isalnum()]
    legible = np.zeros(4)
    for (turns, _), slices in zip(samples, engine.read([sample for _, sample in samples]), strict=True):
        legible[turns] += sum(float(slices.odds[at, plain].max()) ** _SURENESS_POWER for at, _ in slices.characters())
    return legible
