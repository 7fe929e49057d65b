"""This module opens the pages of images and PDFs. A file over a limit is refused before any of it is drawn."""

import io
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial

import numpy as np
import pypdfium2 as pdfium
from PIL import Image, ImageOps

from hp67.cards.foreign import IMAGE_FORMATS
from hp67.errors import InputError
from hp67.scans.images.grey import WHITE, Picture
from hp67.scans.images.words import Box, PlacedWord, words_of

# A3 at 600 dots an inch has 70 million.
MOST_PIXELS = 80_000_000
# A PDF's page is drawn with as many pixels as A4 has at 300 dpi, but a small one at no more than 600 dpi.
_DRAWN_PIXELS, _MOST_DOTS_A_POINT = 9_000_000, 600 / 72
# Text that was turned into outlines has a path for each letter or word.
_MANY_PATHS = 200
_UNKNOWN_CHARACTER = 0xFFFD
_IMAGE, _PATH = pdfium.raw.FPDF_PAGEOBJ_IMAGE, pdfium.raw.FPDF_PAGEOBJ_PATH


@dataclass(frozen=True)
class DocumentPage:
    """One page of a file."""

    draw: Callable[[], Picture]
    # A PDF's own text, at its places in the picture.
    words: list[PlacedWord] = field(default_factory=list)
    # Whether the page may show more than that text, as a scan does.
    has_pictures: bool = True


class Images:
    """An image file. Only a TIFF file may have several pages."""

    def __init__(self, data: bytes, source: str) -> None:
        self.source = source
        with _opening(source):
            self._image = Image.open(io.BytesIO(data), formats=IMAGE_FORMATS)
            # The further frames of any other file are previews or an animation.
            self.count: int = getattr(self._image, "n_frames", 1) if self._image.format == "TIFF" else 1

    def page(self, number: int) -> DocumentPage:
        with _opening(self.source):
            self._image.seek(number - 1)
        _check_pixels(*self._image.size, f"{self.source}, page {number}")
        return DocumentPage(partial(self._draw, number))

    def _draw(self, number: int) -> Picture:
        with _opening(self.source):
            self._image.seek(number - 1)
            image = ImageOps.exif_transpose(self._image)
            if image.mode[0] in "IF":
                # Pillow would clip 16 bits to 8, and leave the page white.
                levels = np.asarray(image, np.float32)
                return np.asarray(levels * (WHITE / (levels.max() or 1)), np.uint8)
            if image.has_transparency_data:
                image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))
            return np.asarray(image.convert("L"))


class Pdf:
    def __init__(self, data: bytes, source: str) -> None:
        self.source = source
        with _opening(source):
            self._document = pdfium.PdfDocument(data)
            self.count = len(self._document)

    def page(self, number: int) -> DocumentPage:
        with _opening(self.source):
            page = self._document[number - 1]
            drawn = list(page.get_objects([_IMAGE, _PATH]))
            sizes = [each.get_px_size() for each in drawn if each.type == _IMAGE]
            width, height = page.get_size()
            scale = min((_DRAWN_PIXELS / (width * height)) ** 0.5, _MOST_DOTS_A_POINT)
            words = list(words_of(list(_characters(page, round(width * scale), round(height * scale)))))
        for size in sizes:
            _check_pixels(size[0], size[1], f"{self.source}, page {number}")
        return DocumentPage(partial(self._draw, page, scale), words, bool(sizes) or len(drawn) > _MANY_PATHS)

    def _draw(self, page: pdfium.PdfPage, scale: float) -> Picture:
        with _opening(self.source):
            return np.asarray(page.render(scale, grayscale=True).to_pil().convert("L"))


def _characters(page: pdfium.PdfPage, width: int, height: int) -> Iterator[PlacedWord]:
    text, place = page.get_textpage(), pdfium.PdfPosConv(page, (0, 0, width, height, 0))
    for index in range(text.count_chars()):
        left, bottom, right, top = text.get_charbox(index, loose=True)
        across, down = zip(place.to_bitmap(left, top), place.to_bitmap(right, bottom), strict=True)
        # PDFium gives this code for a hyphen at the end of a line, which here is a minus sign.
        shape = chr(min(pdfium.raw.FPDFText_GetUnicode(text, index), _UNKNOWN_CHARACTER)).replace("\x02", "-")
        yield PlacedWord(shape, Box(min(across), min(down), max(across), max(down)))


def _check_pixels(width: int, height: int, place: str) -> None:
    if width * height > MOST_PIXELS:
        raise _too_large(place)


def _too_large(place: str) -> InputError:
    return InputError(f"{place}: is over the limit of {MOST_PIXELS // 10**6} million pixels. Scan it at 300 dpi.")


@contextmanager
def _opening(source: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except Image.DecompressionBombError:
        raise _too_large(source) from None
    # The decoders have no one class of error for a damaged file.
    except Exception as error:
        if isinstance(error, pdfium.PdfiumError) and error.err_code == pdfium.raw.FPDF_ERR_PASSWORD:
            raise InputError(f"{source}: is locked with a password. Save a copy without one.") from None
        raise InputError(f"{source}: is damaged or cut short. Copy it again, or save it anew as PNG or PDF.") from None
