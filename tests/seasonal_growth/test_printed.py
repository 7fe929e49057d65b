"""A table of any numbers is read with its digits as they were printed."""

import pytest

from seasonal_growth import GrowthError, GrowthWarning
from seasonal_growth.datafiles.printed import read_printed_columns


def test_digits_and_gaps_are_kept(saved):
    path = saved("Table 2\n\nt (years);T;L\n0,50;−2;1 234,5\n1,00;-;7,30\nSource: ours\n")
    with pytest.warns(GrowthWarning, match="1 closing row"):
        found = read_printed_columns(path, ["t", "T", "3", "t*2"], optional=["t*2"])
    assert found.cells == [["0.50", "1.00"], ["-2", None], ["1234.5", "7.30"], None]
    assert (found.headings, found.rows) == (["t (years)", "T", "L", None], [4, 5])


def test_with_no_header_the_names_take_the_columns_in_order(saved):
    path = saved("1 2.0\n3 4.0\n")
    assert read_printed_columns(path, ["x", "y"], optional=["y"]).cells == [["1", "3"], ["2.0", "4.0"]]
    assert read_printed_columns(path, ["x", "y", "z"], optional=["z"]).cells[2] is None


def test_an_absent_column_is_refused_with_those_that_there_are(saved):
    with pytest.raises(GrowthError, match=r"no column 'z'\. Its columns are 'x', 'y'"):
        read_printed_columns(saved("x,y\n1,2\n3,4\n"), ["z"])
