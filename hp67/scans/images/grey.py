"""This module has the ways of cutting and scaling grey pictures that the others share."""

import cv2
import numpy as np
from numpy.typing import NDArray

from hp67.scans.images.words import Box

# A picture is an array of grey levels, with ink dark.
Picture = NDArray[np.uint8]
WHITE = 255
# Once a page has been made black on white, a pixel darker than this is ink.
INK = 170


def cut(page: Picture, box: Box) -> Picture:
    """Returns a part of a page. Whatever lies beyond the page's edges is white."""
    left, top = round(box.left), round(box.top)
    size = max(round(box.width), 1), max(round(box.height), 1)
    shift = np.array([[1, 0, -left], [0, 1, -top]], np.float32)
    return np.asarray(cv2.warpAffine(page, shift, size, flags=cv2.INTER_NEAREST, borderValue=(WHITE,)), np.uint8)


def resized(picture: Picture, width: float, height: float) -> Picture:
    method = cv2.INTER_AREA if height < picture.shape[0] else cv2.INTER_LINEAR
    size = max(round(width), 1), max(round(height), 1)
    return np.asarray(cv2.resize(picture, size, interpolation=method), np.uint8)


def shrunk(picture: Picture, scale: float) -> Picture:
    """Returns the picture at that scale, but never larger than it is."""
    return resized(picture, picture.shape[1] * scale, picture.shape[0] * scale) if scale < 1 else picture


def shrunk_to(picture: Picture, longer_side: int) -> Picture:
    return shrunk(picture, longer_side / max(picture.shape))
