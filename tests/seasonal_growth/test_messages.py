"""A message names an option as its reader would give it."""

import pytest

from seasonal_growth import GrowthError, GrowthWarning, fit, read_lengths
from seasonal_growth.errors import naming_flags, worded


@pytest.mark.parametrize(
    ("source", "in_python", "at_the_command_line"),
    [
        ("Give --age-unit.", "Give age_unit=.", "Give --age-unit."),
        ("(see --age-unit=months)", "(see age_unit='months')", "(see --age-unit months)"),
        ("add --where='site=North Bay'.", "add where='site=North Bay'.", "add --where 'site=North Bay'."),
        ("--length=2, or", "length=2, or", "--length 2, or"),
        ("--fix=linf=N", "fix={'linf': N}", "--fix linf=N"),
        ("--bound=c=0:1.", "bounds={'c': (0, 1)}.", "--bound c=0:1."),
        ("--keep-summary-rows", "keep_summary_rows=True", "--keep-summary-rows"),
        ("a--b.csv: '--age' is no number", "a--b.csv: '--age' is no number", "a--b.csv: '--age' is no number"),
    ],
)
def test_the_two_wordings(source, in_python, at_the_command_line):
    assert worded(source) == in_python
    with naming_flags():
        assert worded(source) == at_the_command_line


def test_errors_and_notes_name_keywords():
    with pytest.raises(GrowthError, match="date= needs birthday='MM-DD'"):
        read_lengths("pout", date=1)
    assert "bounds={'c': (0, 1)}" in fit("shiner").notes[0]


def test_a_warning_points_to_the_callers_line():
    with pytest.warns(GrowthWarning) as caught:
        fit({"age": [1, 2, 3, 4, 5], "length": [10, 17, None, 24, 26]})
    assert caught[0].filename == __file__
