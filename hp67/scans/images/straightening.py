"""A scanned page made fit to read: white paper, level lines, the right way up, and without a form's rules."""

from statistics import median

import cv2
import numpy as np

from hp67.scans.images.engine import ALPHABET, OcrEngine, Picture, cut
from hp67.scans.images.words import Box

# The pixels at which a page is kept, and those at which text is first sought on it.
_KEPT, _SOUGHT = 9_000_000, 1_500_000
# The height of a line at which the engine finds text best, and the most pixels that it is shown to get there.
_BEST_HEIGHT, _MOST_SOUGHT = 18, 4_000_000
_MOST_SKEW = 12
_SAMPLES = 10


def upright(scanned: Picture, engine: OcrEngine) -> tuple[Picture, list[Box]]:
    """The page, and where it has text."""
    page = _levelled(_on_white(_scaled(scanned, min(1, (_KEPT / scanned.size) ** 0.5))))
    scale = min(1, (_SOUGHT / page.size) ** 0.5)
    boxes = engine.boxes(page, scale)
    if not boxes:
        return page, []
    turns = _quarter_turns(page, boxes, engine)
    page = np.ascontiguousarray(np.rot90(page, turns))
    height = median(min(box.width, box.height) for box in boxes)
    better = min(_BEST_HEIGHT / height, (_MOST_SOUGHT / page.size) ** 0.5)
    return page, boxes if not turns and 0.7 < better / scale < 1.3 else engine.boxes(page, better)


def without_rules(page: Picture, line_height: float) -> Picture:
    """A rule beside a step would be read as a 1, and one under it as a minus sign."""
    ink = (page < 160).astype(np.uint8)
    rules = np.zeros_like(ink)
    for shape in ((1, round(2 * line_height) | 1), (round(1.5 * line_height) | 1, 1)):
        rules |= cv2.morphologyEx(ink, cv2.MORPH_OPEN, np.ones(shape, np.uint8)).astype(np.uint8)
    return np.where(cv2.dilate(rules, np.ones((3, 3), np.uint8)), np.uint8(255), page)


def _scaled(page: Picture, scale: float) -> Picture:
    size = [max(round(side * scale), 1) for side in page.shape[::-1]]
    return np.asarray(cv2.resize(page, size, interpolation=cv2.INTER_AREA), np.uint8)


def _on_white(page: Picture) -> Picture:
    """Evens out dark paper and shadows, makes pale ink black, and turns a negative, as from microfilm, about."""
    small = _scaled(page, min(1, 400 / max(page.shape)))
    darkest, usual, lightest = np.percentile(small, (1, 50, 99))
    if usual < 100 and lightest - usual > 2 * (usual - darkest):
        page, small = 255 - page, 255 - small
    paper = cv2.blur(cv2.dilate(small, np.ones((15, 15), np.uint8)), (15, 15))
    even = np.asarray(cv2.divide(page, cv2.resize(paper, page.shape[::-1]), scale=255), np.uint8)
    edge = cv2.threshold(even, 0, 255, cv2.THRESH_OTSU)[0]
    ink, white = even[even <= edge], float(np.median(even))
    black = min(float(np.percentile(ink, 20)) if ink.size else 0, white - 40)
    return np.interp(np.arange(256), (black, white), (0, 255)).astype(np.uint8)[even]


def _levelled(page: Picture) -> Picture:
    """Turned until the ink falls most sharply into rows or columns."""
    small = _scaled(page, min(1, 1400 / max(page.shape)))
    down, across = np.nonzero(small < 180)
    if not down.size:
        return page
    # Scattered within their pixels, or the grid of pixels would itself favour no turn at all.
    y, x = (axis[:: down.size // 60_000 + 1] for axis in (down, across))
    y, x = np.random.default_rng(0).random((2, y.size)) + np.array([y, x])

    def sharpness(degrees: float) -> float:
        sine, cosine = np.sin(np.radians(degrees)), np.cos(np.radians(degrees))
        places = (y * cosine - x * sine, x * cosine + y * sine)
        return sum(float(np.square(np.diff(np.bincount(((at - at.min()) / 2).astype(int)))).sum()) for at in places)

    rough = max(np.arange(-_MOST_SKEW, _MOST_SKEW + 0.1, 0.25).tolist(), key=sharpness)
    skew = max((rough + np.arange(-0.2, 0.21, 0.05)).tolist(), key=sharpness)
    if abs(skew) < 0.12:
        return page
    height, width = page.shape
    extra = abs(np.sin(np.radians(skew))) * np.array([height, width])
    turn = cv2.getRotationMatrix2D((width / 2, height / 2), skew, 1)
    turn[:, 2] += extra / 2
    return np.asarray(cv2.warpAffine(page, turn, (width + int(extra[0]), height + int(extra[1])), borderValue=(255,)))


def _quarter_turns(page: Picture, boxes: list[Box], engine: OcrEngine) -> int:
    """The turn at which a sample of the text gives the most letters and digits that the engine is sure of."""
    plain = [index for index, shape in enumerate(ALPHABET) if shape.isascii() and shape.isalnum()]
    legible = [0.0] * 4
    long = [box for box in boxes if max(box.width, box.height) > 1.8 * min(box.width, box.height)] or boxes
    for box in long[:: len(long) // _SAMPLES + 1]:
        side = 8 * min(box.width, box.height)
        sample = cut(page, box._replace(right=min(box.right, box.left + side), bottom=min(box.bottom, box.top + side)))
        for turns in (0, 2) if box.width > box.height else (1, 3):
            slices = engine.slices(np.ascontiguousarray(np.rot90(sample, turns)))
            legible[turns] += sum(float(slices.odds[at, plain].max()) ** 8 for at, _ in slices.characters())
    return legible.index(max(legible))
