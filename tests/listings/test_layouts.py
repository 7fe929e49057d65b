import random

import pytest

from hp67 import InputError, InputWarning, read_program
from hp67.machine.instructions import BY_MNEMONIC, INSTRUCTIONS
from layouts import LAYOUTS, written

pytestmark = pytest.mark.filterwarnings("error")

KEYABLE = [each for each in INSTRUCTIONS if each.keyable]
# These are the ones that look like step numbers, keycodes and punctuation.
SHORT = [each for each in KEYABLE if len(each.mnemonic) == 1]
PROSE = "Mortgage payments\nBy the club, 1978. Key in 3 numbers and press A.\n\n{}\nThe result is in the display.\n"


def routine(seed, length):
    choose = random.Random(seed)
    body = [choose.choice(choose.choice([KEYABLE, KEYABLE, SHORT])) for _ in range(length - 2)]
    return [BY_MNEMONIC["*LBLA"], *body, BY_MNEMONIC["RTN"]]


def as_bytes(steps):
    return bytes(step.byte for step in steps)


@pytest.mark.parametrize("lengths", [(3, 4, 5, 7, 12, 20), pytest.param((45, 113, 224), marks=pytest.mark.slow)])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_random_programs_are_read_with_no_option(layout, lengths, saved):
    for seed, length in enumerate(lengths):
        steps = routine(seed, length)
        text = written(layout, steps)
        assert read_program(saved(text)).steps == as_bytes(steps), text
        if layout != "panamatik":
            assert read_program(saved(PROSE.format(text))).steps == as_bytes(steps), text


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_instruction_is_read(layout, saved):
    for half in (KEYABLE[:125], KEYABLE[125:]):
        assert read_program(saved(written(layout, half))).steps == as_bytes(half)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("place", [1, 9, 18])
def test_a_spoilt_step_is_never_dropped_in_silence(layout, place, saved):
    steps = [BY_MNEMONIC["*LBLA"], *[BY_MNEMONIC["RCL1"], BY_MNEMONIC["+"]] * 9, BY_MNEMONIC["RTN"]]
    steps[place] = BY_MNEMONIC["ABS"]
    text = written(layout, steps)
    spoilt = text.replace("ABS", "QWZ") if "ABS" in text else text.replace("35 64", "99 64").replace("16 31", "99 31")
    with pytest.raises((InputError, InputWarning), match=r"line \d+: .*(QWZ|99)"):
        read_program(saved(spoilt))


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "cp850"])
def test_encodings_and_line_ends_give_the_same_program(encoding, line_end, names_in):
    text = "Größe einer Fläche\n\nLBL A\nx²\n×\nST÷2\nP«S\nRTN\n"
    assert names_in(text.replace("\n", line_end).encode(encoding)) == "*LBLA X² × ST÷2 P⇄S RTN"


def test_a_stray_byte_does_not_spoil_utf_8(names_in):
    assert names_in("LBL A\nX⇄Y  # caf".encode() + b"\xe9\nRTN\n") == "*LBLA X⇄Y RTN"
