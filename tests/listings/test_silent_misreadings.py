"""Kinds of listing that were once read as another program with no word, or refused for no good reason."""

import re
import warnings
from pathlib import Path

import pytest

from hp67 import Calculator, InputError, InputWarning, parse_program

FAULTS = Path(__file__).with_name("faults")


def read(text, **choices):
    """Returns the steps in hex, and the warnings as one text. A name stands for that file among the faults."""
    text = (FAULTS / text).read_text(encoding="utf-8") if text.endswith(".txt") else text
    with warnings.catch_warnings(record=True) as told:
        warnings.simplefilter("always", InputWarning)
        steps = parse_program(text, **choices).steps
    return steps.hex(" ").upper(), "\n".join(str(each.message) for each in told)


@pytest.mark.parametrize(
    ("text", "steps"),
    [
        ("bad-suggestion.txt", "FA 50 1C 0E"),
        ("shift-name.txt", "FA AB 0E FB 02 0E EB 01 0E"),
        ("one-line-heading.txt", "FA 02 48 39 0E"),
        ("Step Key Code 001 LBL A 31 25 11 002 X^2 32 54 003 RTN 35 22", "FA 02 0E"),
        ("Area of a circle 01 LBL A 02 X^2 03 RTN", "FA 02 0E"),
        ("Line Instruction LBL A X^2 RTN", "FA 02 0E"),
        ("one-line-comment.txt", "FA 91 02 71 39 0E"),
        ("1 LBL A # start 2 X^2 3 RTN", "FA 02 0E"),
        ("001 LBL A // start 002 X^2 ; square it 003 Pi # take 4 of them 004 * 005 RTN", "FA 02 48 39 0E"),
        ("1 LBL A 2 STO 1 (keep 3 x) 3 X^2 4 RTN", "FA 91 02 0E"),
        ("001 *LBLA 21 11 # start 002 X² 53 003 RTN 24", "FA 02 0E"),
        ("LBL A X^2 RTN # square", "FA 02 0E"),
        ("001 LBL A\n002 0.5\n005 *\n006 RTN", "FA 10 1A 15 39 0E"),
        ("1 LBL A\n2 X^2\n3 RTN\n\nx   y\n4   16\n5   25", "FA 02 0E"),
        ("LBL A   START\nRTN   STOP AND SHOW", "FA 0E"),
        ("7\n8\n9\n+", "17 18 19 37"),
        ("001 LBL A\n002 RCL 1 (x)\n003 STO 2 (a)\n004 RTN", "FA 71 92 0E"),
        ("LBL A : 1/X : RTN", "FA 01 0E"),
        ("LBL A,2,5,*,RTN", "FA 12 15 39 0E"),
        ("01♦LBL A\n02 stop\n03 RTN   stop", "FA 00 0E"),
        ("001  +  -55   stop here\n002  2   02   stop here\n003  RTN   24", "37 12 0E"),
        ("Side 1\n\nLBL A\nLBL 1\nRTN\n\nSide 2\n\nLBL B\nLBL 1\nRTN", "FA F1 0E FB F1 0E"),
        ("0 STO 1 LBL 1 ISZ GTO 1", "10 91 F1 5C D1"),
        (".05\nSTO 2\n\nLBL A\nRTN", "1A 10 15 92 FA 0E"),
        ("Area of a circle: LBL A X^2 Pi * RTN", "FA 02 48 39 0E"),
        ("01•LBL A\n02 X^2\n03 RTN", "FA 02 0E"),
        ("LBL A\nX^2\nRTN    STOP", "FA 02 0E"),
        ("LBL A   START\nX^2   SQUARE AND STOP\nRTN", "FA 02 0E"),
        ("LBL A\nX^2\nRTN\nEND", "FA 02 0E"),
        ("LBL A 1 . 5 EEX CHS 12 RTN", "FA 11 1A 15 1D 1C 11 12 0E"),
        ("|LBL A|\n|2|\n|x|\n|RTN|", "FA 12 39 0E"),
        ("1 LBL A\n2 0  00  x, y\n3 RTN", "FA 10 0E"),
        ("41  SIN\n42  COS", "0A 0B"),
        ("LBL A\nRTN\n; on\nLBL E\nRTN\n; off\nLBL E\nRTN", "FA 0E FE 0E FE 0E"),
        ("Sign\n\nLBL A\nX=0?\nRTN\n\nCHS\nRTN", "FA 54 0E 1C 0E"),
        ("LBL A 12 . 5 ENTER 3 4 RTN", "FA 11 12 1A 15 1B 13 14 0E"),
    ],
)
def test_it_is_read_with_no_warning(text, steps):
    assert read(text) == (steps, "")


def test_prose_about_steps_is_no_heading_of_a_listing():
    assert read("Steps such as 01 LBL B 02 SIN 03 RTN are short.\n\nLBL A\nRTN")[0] == "FA 0E"


@pytest.mark.parametrize(
    ("text", "steps", "told"),
    [
        (
            "number-step.txt",
            "FA 91 11 12 39 0E",
            "line 3: '12' takes 2 steps, one for each key. So the later steps move",
        ),
        ("1 LBL A 2 12 3 * 4 RTN", "FA 11 12 39 0E", "'12' takes 2 steps"),
        ("001 LBL A  31 25 11\n002 .5\n003 *  71\n004 -2\n005 RTN  35 22", "FA 1A 15 39 12 1C 0E", "line 4: '-2'"),
        ("00 LBL A\n01 X^2\n02 RTN", "FA 02 0E", "line 1: 'LBL A' is numbered 0"),
        ("0 LBL A 1 X^2 2 RTN", "FA 02 0E", "line 1: 'LBL A' is numbered 0"),
        ("1 12\n2 *\n3 RTN", "11 12 39 0E", "line 1: '12' takes 2 steps"),
        ("5, STO 1, 6, STO 2", "15 91 16 92", "line 1: .* count up"),
        ("4 5\n5 +", "14 15 15 37", "line 1: '4 5' and the lines after it"),
        ("130 LBL C\n1/X\n132 RTN", "11 13 10 FC 01 11 13 12 0E", "line 1: '130 LBL C' opens with a number to key"),
        ("fragment.txt", "00 " * 40 + "72 11 38 72 1E", "line 1: begins at step 041"),
        ("fragment-as-digits.txt", "00 " * 129 + "FC 01 0E", "line 1: begins at step 130"),
        ("41 RCL 2\n42 1\n43 -", "00 " * 40 + "72 11 38", "line 1: begins at step 041"),
        ("10 STO 1\n11 STO 2", "11 10 91 11 11 92", "line 1: '10 STO 1' and the lines after it .* count up"),
        ("10 LBL A\n20 RTN", "11 10 FA 12 10 0E", "line 1: .* use --layout file-order"),
        ("51  RCL 2\n52  X^2\n53  RTN", "00 " * 50 + "72 02 0E", "line 1: begins at step 051"),
        ("11\tLBL B\n12\tRTN", "00 " * 10 + "FB 0E", "line 1: begins at step 011"),
        ("Line Instruction 041 LBL A 042 RTN", "00 " * 40 + "FA 0E", "line 1: begins at step 041"),
        ("20 RCL 2\n22 +\n23 RTN", "12 10 72 12 12 37 12 13 0E", "line 1: .* count up"),
        ("LBL A\nX^2  EE\nRTN", "FA 02 0E", "line 2: .* 'EE', which was taken for a comment"),
        ("LBL A\nX^2\nEND\nLBL B\nRTN", "FA 02 FB 0E", "line 3: the HP-67 has no END"),
        ("wrong-model.txt", "FA 59 1C 0E", "line 2: 'h TF 1' was read as F1"),
        ("01 LBL A\n02 X^2\n03 END", "FA 02", "line 3: the HP-67 has no END"),
        ("01 LBL A 02 RTN 03 .END.", "FA 0E", "line 1: the HP-67 has no END"),
        ("LBL A X^2 RTN END", "FA 02 0E", "line 1: the HP-67 has no END"),
        ("001 LBL A 21 11\n002 RCL 6\n003 COS    43\n004 RTN 24", "FA 76 0B 0E", "line 3: 'COS' disagrees"),
    ],
    ids=lambda value: value[:20],
)
def test_it_is_read_with_a_warning(text, steps, told):
    found, warned = read(text)
    assert found == steps
    assert re.search(told, warned)


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("comma-number.txt", "line 2: '002 2,54' was read as the number 2, without ',54'"),
        ("001 LBL A\n002 ,5\n003 RTN", "line 2: '002 ,5' was read without its comma"),
        ("001 LBL A\n002 2,\n003 5\n004 RTN", "line 3: '003 5' was read without its comma"),
        ("LBL A, 2,5, *, RTN", "line 1: 'LBL A, 2,5, *, RTN' was read without its comma"),
        ('1,LBL A\n2,"2,54"\n3,RTN', "line 2: '2,\"2,54\"' was read as the number 2"),
        ("001 LBL A\n002 CHS, ENTER\n003 RTN", "line 2: '002 CHS, ENTER' has 'ENTER'"),
        ("colon-divide.txt", "line 4: '004 STO:3' was read as STO3, without its colon. If ST÷3"),
        ("001 LBL A  31 25 11\n002   :   02", "line 2: '002 : 02' was read without its colon"),
        ("LBL A 4 STO : 3 RTN", "without its colon. If ST÷3"),
        ("LBL A RCL 1 RCL 2 : RTN", "without its colon. If that is a division"),
        ("001 LBL A\n002 SIN (-1)\n003 RTN", "line 2: '002 SIN (-1)' was read as SIN, without '-1'"),
        ("001 LBL A\n002 STO [I]\n003 RTN", "without its brackets. If STOi"),
        ("001 LBL A\n002 GTO A (f)\n003 RTN", "If GTOa is meant"),
        ("LBL A\ng SIN\nRTN", "line 2: 'g SIN' was read as SIN, but the HP-67 gives SIN⁻¹"),
        ("001 LBL A\n002 g ISZ", "gives ISZi"),
        ("LBL A STO 1 # keep the side X^2 RCL 1 * RTN", "line 1: 'LBL A STO 1 # keep the side X^2 RCL 1 * RTN' has"),
        ("LBL A # start X^2 RTN", "has 'X^2', which was taken for a comment"),
        ("lbl a sto 1 // keep the side x^2 rcl 1 * rtn", "has 'x^2'"),
        ("LBL A STO 1 # keep the side 2 *", "has '2'"),
        ("LBL A\n|x|\nRTN", "line 2: '|x|' was read as ×, without its bars"),
        ("LBL A\n1:x\nRTN", "line 2: '1:x' was read without its colon"),
        ("001 LBL A\n002 STO 3 (+)\n003 RTN", "If ST+3 is meant"),
        ("001 LBL A\n002 [STO] [:] [3]\n003 RTN", "If ST÷3 is meant"),
        ("001 LBL A\n002 [1] [2]\n003 RTN", "line 2: '002 [1] [2]' has '2'"),
        ("LBL A\n12\nCHS\n30\n*", "line 4: '12' and '30' run together"),
        ("LBL A\n1\n.\n5\n2\n.\n5\n*", "line 6: '1 . 5 2 .' has a second point"),
        ("EE\n\nLBL A\nRTN", "line 1: 'EE' was read as part of the program"),
        ("3 ENTER 4 R/S\n\nLBL A\n+\nRTN", "line 1: '3 ENTER 4 R/S' is set apart"),
        ("To start, press\n\nGTO A\n\nLBL A\nRTN", "line 3: 'GTO A' is set apart"),
        ("Store the rate first:\n\n.05 STO 2\n\nRCL 2\n*", "line 3: '.05 STO 2' is set apart"),
        ("LBL A\nSIN\nRTN\n\n30 A", "line 5: '30 A' follows the last RTN"),
        ("// Area\nLBL A\nRTN\n// Volume\nLBL A\nSIN", "line 5: LBL A comes again under '// Volume'"),
        ("LBL A\nRTN\n-----\nLBL A\nSIN", "line 4: LBL A comes again under '-----'"),
        ("title: One\nLBL A\nRTN\ntitle: Two\nLBL A\nSIN", "line 5: LBL A comes again under 'title: Two'"),
        ("Side 1\nLBL A\nRTN\nSide 2\nLBL A\nSIN", "line 4: LBL A comes again under 'Side 2'"),
        ("two-numbers.txt", "line 3: '12' and '30' run together"),
        ("LBL A 3 .5 + RTN", "'3' and '.5' run together"),
        ("setup-line.txt", "line 3: '.05 STO 2' stands before the first label"),
        (".05 STO 2\nLBL A\nRTN", "line 1: '.05 STO 2' stands before the first label"),
        ("Area\n\nLBL A\nRTN\n\nVolume\n\nLBL B\nRTN\nLBL A\nRTN", "line 6: LBL A comes again under 'Volume'"),
    ],
)
def test_the_line_is_named_in_a_warning(text, told):
    assert told in read(text)[1]


@pytest.mark.parametrize(
    "text",
    [
        "two-cards.txt",
        "Program 1\nLBL A\nSIN\nRTN\nProgram 2\nLBL A\nCOS\nRTN",
        "Area\n\nLBL A\nSIN\nRTN\n\nVolume\n\nLBL A\nCOS\nRTN",
        "; Card I\nLBL 1 SIN RTN\n; Card II\nLBL 1 COS RTN",
    ],
)
def test_two_programs_under_two_headings_are_refused(text):
    with pytest.raises(InputError, match=r"comes again under .* two different programs"):
        read(text)
    assert read(text, layout="file-order")[0].count("0E") == 2


def test_the_options_that_the_warnings_name_settle_them():
    assert read("10 STO 1\n11 STO 2", layout="run-on") == ("11 10 91 11 11 92", "")
    assert read("10 STO 1\n11 STO 2", layout="numbered")[0] == "00 " * 9 + "91 92"
    assert read("10 LBL A\n20 RTN", layout="file-order") == ("FA 0E", "")
    assert read("fragment.txt", layout="file-order") == ("72 11 38 72 1E", "")
    assert read("setup-line.txt", layout="run-on")[1] == ""


def test_a_spoilt_first_step_makes_no_fragment():
    with pytest.raises(InputError, match="line 2: a gap in the step numbers: step 001 is missing"):
        read("Step: 1) LBL A\n2) SIN\n3) RTN")


def test_a_step_with_no_reading_is_still_another_calculators():
    with pytest.raises(InputError, match=r"line 3: .* another calculator"):
        read("001 LBL A\n002 TF 1\n003 GTO 12\n004 END")


def test_the_status_line_that_the_warning_shows_gives_the_right_result():
    assert "line 8: step 006, SIN, is given a multiple of π" in (told := read("no-status.txt")[1])
    assert "Add the line 'status: RAD'" in told
    calc = Calculator()
    calc.load(parse_program("status: RAD\n" + (FAULTS / "no-status.txt").read_text(encoding="utf-8")))
    calc.keys(".25 A")
    assert calc.display.strip() == "1.00"


@pytest.mark.parametrize(
    ("steps", "warns"),
    [
        ("LBL A 2 Pi * STO 1 RTN LBL B RCL 1 * COS RTN", True),
        ("LBL A GSB 1 * TAN RTN LBL 1 Pi 2 * RTN", True),
        ("LBL A Pi * 180 / RCL 1 + CHS SIN RTN", True),
        ("LBL A Pi * ENTER ENTER 1 + X<>Y SIN RTN", True),
        ("LBL A Pi 4 / 1 P->R RTN", True),
        ("LBL A D->R SIN RTN", True),
        ("LBL A Pi * SIN RAD RTN", True),
        ("LBL A 3.1416 * SIN RTN", True),
        ("LBL A 57.29578 / SIN RTN", True),
        ("LBL A Pi / 1/X SIN RTN", True),
        ("LBL A Pi X<>I RCL I * SIN RTN", True),
        ("LBL A Pi STO 1 P<>S RTN LBL B P<>S RCL 1 SIN RTN", True),
        ("LBL A Pi STO 1 P<>S RCL 1 SIN P<>S 0 STO 1 RTN", False),
        ("LBL A Pi + LSTX X<>Y CLX 2 * SIN RTN", True),
        ("LBL A STO 1 Pi STO * 1 RCL 1 SIN RTN", True),
        ("LBL A Pi STO 1 STO / 1 RCL 1 SIN RTN", False),
        ("LBL A 3.15 * SIN RTN", False),
        ("LBL A 57.29578 * SIN RTN", False),
        ("LBL A Pi * 180 Pi / * SIN RTN", False),
        ("# x in radians, not degrees\nLBL A\nSIN\nRTN", True),
        ("LBL A 180 * Pi / SIN RTN", False),
        ("LBL A Pi X<>Y SIN * RTN", False),
        ("LBL A Pi * 30 SIN RTN", False),
        ("LBL A Pi * R->D SIN RTN", False),
        ("LBL A Pi STO 1 5 STO 1 RCL 1 SIN RTN", False),
        ("LBL A RAD Pi * SIN RTN", False),
        ("LBL A Pi * SIN RTN LBL B RAD RTN", False),
        ("status: DEG\nLBL A Pi * SIN RTN", False),
        ("Set the calculator to radians first.\n\nLBL A SIN RTN", True),
        ("# Use RAD mode\nLBL A\nASIN\nRTN", True),
        ("# x in degrees, not radians\nLBL A\nSIN\nRTN", False),
        ("# x in radians\nLBL A\nR->D\nSIN\nRTN", False),
        ("# x in radians\nLBL A\nX^2\nRTN", False),
    ],
)
def test_a_listing_with_no_status_that_needs_radians(steps, warns):
    assert ("Add the line 'status: RAD'" in read(steps)[1]) == warns


def test_prose_may_ask_for_grads():
    assert "'status: GRD'" in read("# x in grads\nLBL A\nSIN\nRTN")[1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("01 LBL A\n02 2 . 5\n03 RTN", "line 2: '2 . 5' is not an instruction. Put"),
        ("001 LBL A\n003 RTN", "line 2: a gap in the step numbers"),
        ("LBL A 12 30 * RTN", "line 1: '12 30', in .* put ENTER between them"),
        ("001 LBL A\n002 EEX 3\n003 RTN", "is not an instruction. Put"),
        ("001 LBL A\n002 RET", "is not an instruction. Put"),
        ("001 LBL A\n002 h GTO 1\n003 RTN", "Did you mean 'GTO 1'"),
        ("001 LBL A\n002 l\n003 RTN", "Did you mean '1'"),
    ],
)
def test_a_refusal_says_what_is_wrong_and_suggests_only_a_likely_slip(text, message):
    with pytest.raises(InputError, match=message):
        read(text)
