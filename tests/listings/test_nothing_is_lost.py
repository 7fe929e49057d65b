"""Whatever befalls a listing's lines, the result is the same program, a warning or a refusal."""

import warnings

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hp67 import InputError, InputWarning, parse_program
from hp67.machine.instructions import BY_MNEMONIC, INSTRUCTIONS
from layouts import LAYOUTS, written
from mishaps import MISHAPS, befall

KEYABLE = [each for each in INSTRUCTIONS if each.keyable]
SHORT = [each for each in KEYABLE if len(each.mnemonic) == 1]
BODIES = st.lists(st.sampled_from(KEYABLE) | st.sampled_from(SHORT), min_size=2, max_size=12)


def read_in_silence(text):
    """The steps, or None if the reader had anything to say."""
    with warnings.catch_warnings():
        warnings.simplefilter("error", InputWarning)
        try:
            return parse_program(text).steps
        except (InputError, InputWarning):
            return None


@pytest.mark.parametrize("examples", [10, pytest.param(60, marks=pytest.mark.slow)])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_no_mishap_changes_a_program_in_silence(layout, examples):
    @settings(max_examples=examples)
    @given(BODIES, st.sampled_from(sorted(MISHAPS)), st.integers(1, 3), st.randoms(use_true_random=True))
    def check(body, mishap, count, choose):
        steps = [BY_MNEMONIC["*LBLA"], *body, BY_MNEMONIC["RTN"]]
        text = befall(written(layout, steps), mishap, count, choose)
        assert read_in_silence(text) in (None, bytes(step.byte for step in steps)), text

    check()


@pytest.mark.parametrize(
    "text",
    [
        "*LBL A:  001: 21 11 LBL A\n002: 16-43 X=0?\n003: 07 7; 004: 52 1/X\n005: 24 RTN\n",
        "001 31 25 11  f LBL A    003 33 61 09  STO + 9\n002    32 74  g →H.MS    w004    35 22  h RTN\n",
        "001  FA  LBL A  [21 11]\n002  33  ENG  [-13]\n003  1  w0E  RT@  [24]\n",
        "LBL A    the start  * 7    seven times\nRTN\n",
        "001 LBL A    002 X>Y?    003 RCL E\n004 8        §005 wRT@\n",
        "001: LBL A; 31, 25, 11\n\n002: 4; 04\n\n00w3: RTj; 35, 22\n",
        "001\t*LBLA\t21 11\t\twRTN\t24\n\t8\t08\n",
        "1 LBL A SIN RTN\n",
        "f LBL A\n4\n4\nh F? 0, 3 | h RTN\n",
        "LBL A / ISZ (i§) 2 %\nF? 2 LBL c RTN\n",
        "HP67\nPROGRAM\nLBL A  ; *LBLA  31 25 11\nR/S  ; R/S  84; R/S  ; R/S  84\nRTN  ; RTN  35 22\nEND\n",
        "LBL A    ; note 1\tLBL a    ; note 2\nLBL a    ; note 3\nRTN      ; note 4\n",
        "LBL A       This is what it does, LBL a\nLBL a       This is what it does\nRTN\n",
        "LBL A    the start; R->P\nRTN      the end\n",
        "001\t*LBLA\t21 11\t\tST-1\t35-45 01\n\tDSP5\t-63 05\t\t5\t05\n\t%\t55\t\tRTN\t24 / \t4\t04\n",
    ],
)
def test_a_step_that_hides_among_other_text_is_told(text):
    assert read_in_silence(text) is None


@pytest.mark.parametrize("comment", ["falls into LBL B", "LBL B does the work", "as LBL B, but squared"])
def test_a_comment_may_speak_of_a_label(comment):
    assert read_in_silence(f"LBL A    {comment}\nLBL B    the work\nRTN      the end\n") == bytes.fromhex("FAFB0E")


def test_keycodes_that_a_forced_layout_takes_for_digits_are_told():
    with pytest.warns(InputWarning, match="line 2: '51 -' was read as the number 51"):
        parse_program("31 25 11  f LBL A\n      51  -\n   35 22  h RTN\n", layout="commented")
