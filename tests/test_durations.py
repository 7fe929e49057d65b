import pytest

from hp67.durations import duration_text


@pytest.mark.parametrize(
    ("seconds", "text"),
    [
        (0, "0 s"),
        (0.0333, "0.033 s"),
        (4.97, "5.0 s"),
        (12.9, "13 s"),
        (254, "250 s (4.2 min)"),
        (90_400, "90000 s (25 h)"),
    ],
)
def test_a_duration_has_two_significant_digits(seconds, text):
    assert duration_text(seconds) == text
