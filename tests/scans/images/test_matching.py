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
