"""The engine runs RapidOCR's two models: one finds text on a page, and one says what each slice of a line may be.

They are run directly. RapidOCR's own pipeline keeps only the likeliest character of each slice, where a repair needs
the odds of all of them, and it would download a model that it missed.
"""

import os
import string
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from importlib.metadata import distribution
from math import ceil
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from hp67.scans.images.grey import WHITE, Picture, cut, resized
from hp67.scans.images.runtime import onnxruntime
from hp67.scans.images.words import Box, PlacedWord, words_of
from hp67.scans.lookalikes import TWINS

# The first stands for no character, and the last for any that is not listed.
ALPHABET = "\0 " + string.ascii_letters + string.digits + string.punctuation + "⇄↓↑√Σ→÷×≠≤π·\ufffd"

# In pixels, as the models were trained: the height of a line, the width of a slice, and the finder's tile.
_LINE_HEIGHT, _SLICE_WIDTH, _TILE = 48, 8, 32
_LONGEST_LINE = 3200
# The finder marks only the core of a line, by odds above the first. The second widens the core to the whole line.
_IS_TEXT, _MARGIN = 0.3, 1.1
# A short line costs twice as much by itself as in a batch. So lines are padded to a multiple of the first width,
# and those of one width are read together, up to the second width in all.
_PADDED_WIDTH, _BATCH_WIDTH = 16, 1600
# A line is too small to keep more threads busy.
_MOST_THREADS = 4
# This is onnxruntime's number for that level of logging.
_ERRORS_ONLY = 3


class Slices(NamedTuple):
    """A line of text, cut into narrow slices from left to right."""

    # For each slice, the probability of each character of the alphabet.
    odds: NDArray[np.float32]

    def characters(self, start: int = 0, stop: int | None = None) -> list[tuple[int, str]]:
        """Returns the likeliest characters, each with the first of the slices that it fills."""
        best = self.odds.argmax(axis=1).tolist()
        found = [(at, ALPHABET[each]) for at, each in enumerate(best) if each and (not at or each != best[at - 1])]
        return [(at, shape) for at, shape in found if start <= at < (len(best) if stop is None else stop)]

    def text(self, start: int = 0, stop: int | None = None) -> str:
        return " ".join("".join(shape for _, shape in self.characters(start, stop)).split())


class ReadBox(NamedTuple):
    """A box of text on a page, and what the engine made of it."""

    box: Box
    slices: Slices

    def middles(self) -> NDArray[np.float64]:
        """Returns how far across the page the middle of each slice is."""
        count = len(self.slices.odds)
        return np.asarray(self.box.left + (np.arange(count) + 0.5) * self.box.width / count, np.float64)

    def words(self) -> Iterator[PlacedWord]:
        # A character is about half as wide as its line is high.
        middles, half = self.middles().tolist(), self.box.height / 4
        return words_of(
            [
                PlacedWord(shape, self.box._replace(left=middles[at] - half, right=middles[at] + half))
                for at, shape in self.slices.characters()
            ]
        )


class OcrEngine:
    def __init__(self) -> None:
        self._finder, self._reader = map(_model, model_paths())
        shapes = ["\0", *self._reader.get_modelmeta().custom_metadata_map["character"].splitlines(), " "]
        plain = [unicodedata.normalize("NFKC", shape).translate(TWINS).replace("∑", "Σ") for shape in shapes]
        self._known = [index for index, shape in enumerate(plain) if len(shape) == 1 and shape in ALPHABET]
        self._to_alphabet = np.eye(len(ALPHABET), dtype=np.float32)[[ALPHABET.index(plain[at]) for at in self._known]]

    def boxes(self, page: Picture, scale: float) -> list[Box]:
        """Returns where there is text, looking at the page at that scale."""
        width, height = (max(round(side * scale / _TILE), 1) * _TILE for side in page.shape[::-1])
        heat = self._finder.run(None, {"x": _as_input([resized(page, width, height)])})[0][0, 0]
        across, down = page.shape[1] / width, page.shape[0] / height
        cores = cv2.connectedComponentsWithStats((heat > _IS_TEXT).astype(np.uint8))[2][1:].tolist()
        found = []
        for x, y, width, height, area in cores:
            if min(width, height) > 1:
                margin = _MARGIN * area / (2 * (width + height)) + 1
                left, top, right, bottom = x - margin, y - margin, x + width + margin, y + height + margin
                found.append(Box(left * across, top * down, right * across, bottom * down))
        return found

    def read(self, lines: Sequence[Picture], stretch: float = 1) -> list[Slices]:
        """Reads pictures of one line each, made wider by `stretch`."""
        by_width = defaultdict(list)
        counts = []
        for index, line in enumerate(lines):
            wanted = min(line.shape[1] / line.shape[0] * stretch * _LINE_HEIGHT, _LONGEST_LINE)
            counts.append(max(round(wanted / _SLICE_WIDTH), 2))
            width = counts[-1] * _SLICE_WIDTH
            padded = np.full((_LINE_HEIGHT, ceil(width / _PADDED_WIDTH) * _PADDED_WIDTH), WHITE, np.uint8)
            padded[:, :width] = resized(line, width, _LINE_HEIGHT)
            by_width[padded.shape[1]].append((index, padded))
        found: dict[int, NDArray[np.float32]] = {}
        for width, alike in by_width.items():
            size = max(_BATCH_WIDTH // width, 1)
            for start in range(0, len(alike), size):
                indexes, batch = zip(*alike[start : start + size], strict=True)
                found.update(zip(indexes, self._odds(batch), strict=True))
        return [Slices(found[index][:count]) for index, count in enumerate(counts)]

    def read_boxes(self, page: Picture, boxes: Sequence[Box], stretch: float = 1) -> list[ReadBox]:
        return list(map(ReadBox, boxes, self.read([cut(page, box) for box in boxes], stretch)))

    def _odds(self, batch: Sequence[Picture]) -> NDArray[np.float32]:
        odds = self._reader.run(None, {"x": _as_input(batch)})[0][..., self._known]
        # A matrix product would wake the threads of numpy's BLAS, which then spin on every core.
        odds = np.einsum("lsk,ka->lsa", odds, self._to_alphabet)
        odds[..., -1] = (1 - odds.sum(axis=-1)).clip(0)
        return np.asarray(odds, np.float32)


def model_paths() -> list[Path]:
    """Returns the finder's file and the reader's. Raises `ImportError` if RapidOCR does not have them."""
    folder = Path(str(distribution("rapidocr").locate_file("rapidocr/models")))
    paths = [folder / f"PP-OCRv6_{job}_small.onnx" for job in ("det", "rec")]
    if not all(map(Path.is_file, paths)):
        raise ImportError("this release of rapidocr has other models")
    return paths


def _model(path: Path) -> onnxruntime.InferenceSession:
    options = onnxruntime.SessionOptions()
    options.log_severity_level = _ERRORS_ONLY
    # Threads that spin while they wait make a busy machine crawl.
    options.add_session_config_entry("session.intra_op.allow_spinning", "0")
    options.intra_op_num_threads = min(os.cpu_count() or 1, _MOST_THREADS)
    return onnxruntime.InferenceSession(str(path), options, providers=["CPUExecutionProvider"])


def _as_input(pictures: Sequence[Picture]) -> NDArray[np.float32]:
    """The models take three colours, each from -1 to 1."""
    grey = np.array(pictures, np.float32) * (2 / WHITE) - 1
    return np.repeat(grey[:, None], 3, axis=1)
