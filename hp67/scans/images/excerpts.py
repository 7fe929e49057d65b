"""This module makes the small pictures of a page and of its rows that the proof sheet shows."""

import io

from PIL import Image

from hp67.scans.fragments import PageBox, PagePicture
from hp67.scans.images.grey import Picture, cut, resized, shrunk_to
from hp67.scans.images.words import Box

# These keep the sheet for a page of 112 steps to a few hundred kilobytes, and its print legible.
_PAGE_SIDE, _PAGE_QUALITY = 1400, 60
_STRIP_HEIGHT, _STRIP_BITS = 44, 4
# A strip shows this share of a line's height above and below its row, and twice that on each side.
_MARGIN = 0.25


def page_picture(picture: Picture, place: str) -> PagePicture:
    image = Image.fromarray(shrunk_to(picture, _PAGE_SIDE))
    image.save(file := io.BytesIO(), "JPEG", quality=_PAGE_QUALITY)
    return PagePicture(place, file.getvalue(), *image.size)


def page_box(picture: Picture, box: Box) -> PageBox:
    height, width = picture.shape
    return PageBox(box.left / width, box.top / height, box.right / width, box.bottom / height)


def row_strip(picture: Picture, box: Box) -> bytes:
    """Returns a row as a small PNG file."""
    margin = _MARGIN * box.height
    strip = cut(picture, Box(box.left - 2 * margin, box.top - margin, box.right + 2 * margin, box.bottom + margin))
    image = Image.fromarray(resized(strip, strip.shape[1] * _STRIP_HEIGHT / strip.shape[0], _STRIP_HEIGHT))
    image.quantize(2**_STRIP_BITS).save(file := io.BytesIO(), "PNG", bits=_STRIP_BITS)
    return file.getvalue()
