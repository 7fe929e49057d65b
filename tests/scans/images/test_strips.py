import numpy as np
import pytest

from hp67.scans.images.engine import ALPHABET, ReadBox, Slices
from hp67.scans.images.grid import GridCell, ListingGrid
from hp67.scans.images.strips import StripReader
from hp67.scans.images.words import Box
from hp67.scans.pairs import Convention

BOX = Box(0, 0, 200, 20)


def as_slices(text):
    return Slices(np.eye(len(ALPHABET), dtype=np.float32)[[ALPHABET.index(each) for each in "\0".join(text)]])


class StandIn:
    """This engine reads every strip as one text, and notes the widths that it was shown."""

    def __init__(self, text):
        self.text, self.widths = text, []

    def read(self, lines, stretch=1):
        self.widths += [line.shape[1] for line in lines]
        return [as_slices(self.text) for _ in lines]


def read(engine, words, has_codes=True, bar=False):
    page = np.full((20, 200), 255, np.uint8)
    page[8:18, 10:20] = page[8:18, 170:190] = 0
    if bar:
        page[3:5, 10:20] = 0
    seen = ReadBox(BOX, as_slices(words))
    cell = GridCell(BOX, list(seen.words()), None, BOX.right, False)
    grid = ListingGrid(Convention("97", False), has_codes, [[cell]], [], [])
    return StripReader(engine, page, grid, [seen]).fragments([cell])[0].readings


def test_a_cell_that_its_words_settle_is_not_read_again():
    engine = StandIn("COS 42")
    assert (read(engine, "SIN 41")[0].instruction.mnemonic, engine.widths) == ("SIN", [])


def test_any_other_is_read_once_more_with_its_gaps_closed_up():
    engine = StandIn("+ -55")
    assert read(engine, "-55")[0].instruction.mnemonic == "+"
    # Two blots, of 10 and 20 pixels, each keep 6 pixels of paper on either side.
    assert engine.widths == [54]


def test_a_strip_that_is_still_unsure_is_looked_at_in_two_more_ways():
    engine = StandIn("SIN 42")
    read(engine, "SIN 42")
    assert len(engine.widths) == 3


@pytest.mark.parametrize(("bar", "close"), [(False, ["×"]), (True, ["x̄", "×"])])
def test_only_an_x_with_a_bar_may_be_the_mean(bar, close):
    found = read(StandIn("x"), "x", has_codes=False, bar=bar)
    assert [each.instruction.mnemonic for each in found if each.cost < 1] == close
