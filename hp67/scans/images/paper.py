"""This module finds the paper in a photograph, and shows it as if it lay flat under even light."""

import cv2
import numpy as np
from numpy.typing import NDArray

from hp67.scans.images.grey import WHITE, Picture, shrunk_to

Outline = NDArray[np.int32]

# The paper and the light are judged on a copy with this many pixels on its longer side.
_SMALL_SIDE = 500
# On that copy, a square of this side is wider than any stroke of print.
_WIDER_THAN_PRINT = 13
# Across its edge, paper is at least this many times as bright as a desk, even in shadow. A soft shadow has no edge.
_LEAST_CONTRAST, _EDGE_WIDTH = 1.2, 5
# Print is darker than this share of the paper around it. The grain of a desk is not.
_PRINT = 0.75
# An area with this share of all the print is paper, and the desk in all must have less.
_SOME_PRINT = 0.02
# A sheet's corners are known only if less than this share of its outline is the edge of the picture.
_MOST_CUT_OFF = 0.1
# The corners may miss the outline by this share of its length, which allows for a tape that curls.
_CORNER_TOLERANCE = 0.025
# A curled edge bulges beyond the corners, so this share of the sheet's length is kept on each side.
_BULGE = 0.04


def under_even_light(page: Picture) -> Picture:
    """Returns the page with shadows, stains and any desk turned white, and only the print left dark."""
    small = shrunk_to(page, _SMALL_SIDE)
    # The blur keeps a stain from leaving steps. Taking the darker of the two keeps it from blackening the desk.
    blank = _without_print(small)
    light = np.minimum(cv2.blur(blank, (_WIDER_THAN_PRINT, _WIDER_THAN_PRINT)), blank)
    return np.asarray(cv2.divide(page, cv2.resize(light, page.shape[::-1]), scale=WHITE), np.uint8)


def flattened(photo: Picture) -> Picture:
    """Returns the paper under even light, cut from its desk and seen from straight above. A scan is only lit evenly."""
    small, even = shrunk_to(photo, _SMALL_SIDE), under_even_light(photo)
    inside = _paper(small)
    if not inside.any() or inside.all():
        return even
    # The very edge of the paper goes too, because it would be read as a rule.
    on_paper = cv2.resize(cv2.erode(inside, np.ones((3, 3), np.uint8)), photo.shape[::-1]) == WHITE
    even = np.where(on_paper, even, np.uint8(np.median(even[on_paper])))
    outlines = _outlines(inside)
    corners = cv2.approxPolyDP(outlines[0], _CORNER_TOLERANCE * cv2.arcLength(outlines[0], True), True)[:, 0]
    if len(outlines) > 1 or len(corners) != 4 or _cut_off(outlines[0], small) > _MOST_CUT_OFF:
        return even
    return _seen_from_above(even, corners * (photo.shape[0] / small.shape[0]))


def _without_print(small: Picture) -> Picture:
    square = np.ones((_WIDER_THAN_PRINT, _WIDER_THAN_PRINT), np.uint8)
    return np.asarray(cv2.morphologyEx(small, cv2.MORPH_CLOSE, square), np.uint8)


def _paper(small: Picture) -> Picture:
    """Returns a mask of the areas between sharp edges that hold the print. It is empty if they cannot be told."""
    blank, square = _without_print(small), np.ones((_EDGE_WIDTH, _EDGE_WIDTH), np.uint8)
    is_smooth = cv2.dilate(blank, square) < _LEAST_CONTRAST * cv2.erode(blank, square)
    areas = cv2.connectedComponents(is_smooth.astype(np.uint8), connectivity=4)[1]
    printed = areas[is_smooth & (small < _PRINT * blank)]
    sheets = np.isin(areas, np.flatnonzero(np.bincount(printed) > _SOME_PRINT * printed.size))
    inside = np.zeros_like(small)
    cv2.drawContours(inside, _outlines(cv2.dilate(sheets.astype(np.uint8), square)), -1, (WHITE,), cv2.FILLED)
    on_desk = is_smooth & (small < _PRINT * blank) & (inside == 0)
    return inside if on_desk.sum() <= _SOME_PRINT * printed.size else np.zeros_like(small)


def _outlines(mask: NDArray[np.generic]) -> list[Outline]:
    found = cv2.findContours(mask.astype(np.uint8), cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_NONE)[0]
    return [np.asarray(each, np.int32) for each in found]


def _cut_off(outline: Outline, picture: Picture) -> float:
    """Returns the share of an outline that is only the edge of the picture."""
    x, y = outline[:, 0].T
    return float(np.mean((x == 0) | (y == 0) | (x == picture.shape[1] - 1) | (y == picture.shape[0] - 1)))


def _seen_from_above(photo: Picture, corners: NDArray[np.floating]) -> Picture:
    # Clockwise from the top left, so that the sheet is not mirrored.
    across, down = (corners - corners.mean(axis=0)).T
    corners = corners[np.argsort(np.arctan2(down, across))]
    top, right, bottom, left = np.linalg.norm(corners - np.roll(corners, -1, axis=0), axis=1)
    width, height = max(top, bottom), max(left, right)
    margin = _BULGE * max(width, height)
    flat = np.array([(0, 0), (width, 0), (width, height), (0, height)]) + margin
    slant = cv2.getPerspectiveTransform(corners.astype(np.float32), flat.astype(np.float32))
    size = round(width + 2 * margin), round(height + 2 * margin)
    paper = (float(np.median(photo)),)
    return np.asarray(cv2.warpPerspective(photo, slant, size, flags=cv2.INTER_CUBIC, borderValue=paper), np.uint8)
