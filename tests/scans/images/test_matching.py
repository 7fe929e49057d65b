import numpy as np
import pytest

from hp67.scans.images.engine import ALPHABET, Slices
from hp67.scans.images.matching import KEYABLE, Matcher
from hp67.scans.pairs import Convention


def slices(*shapes):
    """Each is one character, or the odds of several. A gap follows each."""
    odds = np.zeros((2 * len(shapes), len(ALPHABET)), np.float32)
    odds[1::2, 0] = 1
    for at, shape in enumerate(shapes):
        for each, share in ({shape: 1} if isinstance(shape, str) else shape).items():
            odds[2 * at, ALPHABET.index(each)] = share
    return Slices(odds)


def test_the_engines_second_choice_counts_at_its_odds():
    match = Matcher(Convention("97", False), True, []).match(slices(*"RCL4 36 0", {"7": 0.8, "4": 0.2}))
    assert (KEYABLE[match.both.argmin()].mnemonic, match.name_text, match.codes_text) == ("RCL4", "RCL4", "36 07")
    assert match.both.min() == pytest.approx(np.log(0.8 / 0.2), abs=1e-4)


def test_keycodes_may_stand_first():
    match = Matcher(Convention("67", True), True, []).match(slices(*"31 62 f SIN"))
    assert (KEYABLE[match.both.argmin()].mnemonic, match.name_text, match.both.min()) == ("SIN", "f SIN", 0)


def costs_alone(*shapes):
    match = Matcher(Convention("97", False), False, []).match(slices(*shapes))
    return {each.mnemonic: float(cost) for each, cost in zip(KEYABLE, match.both, strict=True)}


def test_a_name_alone_has_only_the_rivals_that_the_engine_confuses():
    assert costs_alone(*"RCLB")["RCL8"] == pytest.approx(-np.log(0.02), abs=1e-3)
    assert costs_alone(*"RCL1")["RCLI"] == pytest.approx(-np.log(0.5), abs=1e-3)


def test_the_star_of_a_label_may_be_missing_but_not_that_of_a_multiplication():
    assert costs_alone(*"LBL5")["*LBL5"] == 0
    assert costs_alone(*"STO5")["ST×5"] > 7


@pytest.mark.parametrize(("slashed", "meant"), [(False, "RCL8"), (True, "RCL0")])
def test_a_near_tie_goes_to_the_zero_where_zeros_pass_for_eights(slashed, meant):
    digit = {"8": 0.6, "0": 0.4}
    match = Matcher(Convention("97", False), True, [], slashed).match(slices(*"RCL", digit, *" 36 0", digit))
    assert KEYABLE[match.both.argmin()].mnemonic == meant
