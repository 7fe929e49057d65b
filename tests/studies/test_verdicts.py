import pytest

from hp67.studies.verdicts import fits, judge, misprint


@pytest.mark.parametrize(
    ("value", "printed", "expected"),
    [(0.0945, "0.095", True), (0.09449, "0.095", False), (0.99995, "1.00", True), (float("nan"), "<1", False)],
)
def test_a_value_is_rounded_half_up_to_the_digits_printed(value, printed, expected):
    assert fits(value, printed) is expected


@pytest.mark.parametrize(
    ("reference", "excuse", "emulator", "verdict"),
    [
        (1.117, None, None, "agrees"),
        (1.177, None, None, "differs"),
        (1.177, misprint("1.177", 1.177, ""), None, "misprint"),
        (1.277, misprint("1.177", 1.177, ""), None, "differs"),
        (1.177, misprint("1.177", 1.177, "", evidence=False), None, "differs"),
        (1.1173, None, "1.117", "differs"),
    ],
)
def test_a_finding_excuses_only_the_value_that_it_explains(reference, excuse, emulator, verdict):
    assert judge("A paper", "data", "K", "1.117", reference, excuse, emulator=emulator).verdict == verdict
