"""RapidOCR's two models: one finds text on a page, and one says what each slice of a line may be.

They are run directly. RapidOCR's own pipeline keeps only the likeliest character of each slice, where a repair needs
the odds of all of them, and it would download a model that it missed.
"""

import os
import string
import unicodedata
from collections.abc import Iterator
from importlib.metadata import distribution
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from hp67.scans.images.runtime import onnxruntime
from hp67.scans.images.words import Box, PlacedWord, words_of
from hp67.scans.lookalikes import TWINS

# Grey levels, with ink dark.
Picture = NDArray[np.uint8]

# The first stands for no character, and the last for any that is not listed.
ALPHABET = "\0 " + string.ascii_letters + string.digits + string.punctuation + "⇄↓↑√Σ→÷×≠≤π·\ufffd"

# What the models were trained on.
_LINE_HEIGHT, _SLICE_WIDTH, _TILE = 48, 8, 32
_IS_TEXT, _MARGIN = 0.3, 1.1
_LONGEST_LINE = 3200


class Slices(NamedTuple):
    """A line of text from left to right."""

    # For each slice, the probability of each character of the alphabet.
    odds: NDArray[np.float32]

    def characters(self, start: int = 0, stop: int | None = None) -> list[tuple[int, str]]:
        """The likeliest text, each character with its slice. One that is wide fills several."""
        best = self.odds.argmax(axis=1).tolist()
        found = [(at, ALPHABET[each]) for at, each in enumerate(best) if each and (not at or each != best[at - 1])]
        return [(at, shape) for at, shape in found if start <= at < (len(best) if stop is None else stop)]

    def text(self, start: int = 0, stop: int | None = None) -> str:
        return " ".join("".join(shape for _, shape in self.characters(start, stop)).split())


class OcrEngine:
    def __init__(self) -> None:
        self._finder, self._reader = map(_model, model_paths())
        shapes = ["\0", *self._reader.get_modelmeta().custom_metadata_map["character"].splitlines(), " "]
        plain = [unicodedata.normalize("NFKC", shape).translate(TWINS).replace("∑", "Σ") for shape in shapes]
        self._known = [index for index, shape in enumerate(plain) if len(shape) == 1 and shape in ALPHABET]
        self._to_alphabet = np.eye(len(ALPHABET), dtype=np.float32)[[ALPHABET.index(plain[at]) for at in self._known]]

    def boxes(self, page: Picture, scale: float) -> list[Box]:
        """Where there is text, looking at the page at that scale."""
        size = [max(round(side * scale / _TILE), 1) * _TILE for side in page.shape[::-1]]
        heat = self._finder.run(None, {"x": _as_input(page, *size)})[0][0, 0]
        across, down = page.shape[1] / size[0], page.shape[0] / size[1]
        cores = cv2.connectedComponentsWithStats((heat > _IS_TEXT).astype(np.uint8))[2][1:].tolist()
        found = []
        for x, y, width, height, area in cores:
            if min(width, height) > 1:
                # The model marks only the core of a line.
                margin = _MARGIN * area / (2 * (width + height)) + 1
                left, top, right, bottom = x - margin, y - margin, x + width + margin, y + height + margin
                found.append(Box(left * across, top * down, right * across, bottom * down))
        return found

    def slices(self, line: Picture, stretch: float = 1) -> Slices:
        count = round(line.shape[1] / line.shape[0] * stretch * _LINE_HEIGHT / _SLICE_WIDTH)
        width = min(max(count, 2) * _SLICE_WIDTH, _LONGEST_LINE)
        odds = self._reader.run(None, {"x": _as_input(line, width, _LINE_HEIGHT)})[0][0]
        odds = odds[:, self._known] @ self._to_alphabet
        odds[:, -1] = (1 - odds.sum(axis=1)).clip(0)
        return Slices(odds)

    def words(self, page: Picture, box: Box) -> Iterator[PlacedWord]:
        slices = self.slices(cut(page, box))
        step, half = box.width / len(slices.odds), box.height / 4
        middles = [(box.left + (at + 0.5) * step, shape) for at, shape in slices.characters()]
        return words_of([PlacedWord(shape, box._replace(left=x - half, right=x + half)) for x, shape in middles])


def cut(page: Picture, box: Box) -> Picture:
    """White beyond the page's edges."""
    left, top = round(box.left), round(box.top)
    size = max(round(box.width), 1), max(round(box.height), 1)
    shift = np.array([[1, 0, -left], [0, 1, -top]], np.float32)
    return np.asarray(cv2.warpAffine(page, shift, size, flags=cv2.INTER_NEAREST, borderValue=(255,)), np.uint8)


def model_paths() -> list[Path]:
    """Of the finder and the reader. Raises `ImportError` unless the right release of RapidOCR is installed."""
    folder = Path(str(distribution("rapidocr").locate_file("rapidocr/models")))
    paths = [folder / f"PP-OCRv6_{job}_small.onnx" for job in ("det", "rec")]
    if not all(map(Path.is_file, paths)):
        raise ImportError("this release of rapidocr has other models")
    return paths


def _model(path: Path) -> onnxruntime.InferenceSession:
    options = onnxruntime.SessionOptions()
    options.log_severity_level = 3
    # Threads that spin while they wait make a busy machine crawl, and a line is too small for many.
    options.add_session_config_entry("session.intra_op.allow_spinning", "0")
    options.intra_op_num_threads = min(os.cpu_count() or 1, 4)
    return onnxruntime.InferenceSession(str(path), options, providers=["CPUExecutionProvider"])


def _as_input(picture: Picture, width: int, height: int) -> NDArray[np.float32]:
    method = cv2.INTER_AREA if height < picture.shape[0] else cv2.INTER_LINEAR
    grey = cv2.resize(picture, (width, height), interpolation=method).astype(np.float32) / 127.5 - 1
    return np.repeat(grey[None, None], 3, axis=1)
