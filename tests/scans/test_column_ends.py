import pytest

from hp67.scans.fragments import Fragment
from hp67.scans.images.column_ends import without_ends
from hp67.scans.images.grid import GridCell
from hp67.scans.images.words import Box
from hp67.scans.lookalikes import readings


def row(name, codes, is_outside=True):
    return GridCell(Box(0, 0, 9, 9), [], None, 9, is_outside), Fragment(0, "", name, codes, readings(name, codes, "97"))


@pytest.mark.parametrize(
    ("height", "below", "kept"),
    [
        (20, [("RTN", "24")], 1),
        (20, [("1", "01"), ("+", "-55")], 2),
        (20, [("x", "2"), ("1", "01")], 0),
        (20, [("", ""), ("RTN", "24")], 2),
        (20, [("", "-35")], 0),
        (55, [("", "-35")], 1),
        (55, [("", "3")], 0),
        (56, [("1", "01")], 0),
        (56, [("RTN", "24")], 1),
    ],
)
def test_a_row_beyond_the_closing_rule_needs_good_grounds(height, below, kept):
    rows = [row("KEY ENTRY", "KEY CODE"), *[row("SIN", "41", False)] * height, *(row(*each) for each in below)]
    assert without_ends(rows, True) == rows[1 : 1 + height + kept]
