"""Listings that a person may have meant otherwise, and those beside them that are plain."""

import pytest

from hp67 import InputError, InputWarning, parse_program, read_card

pytestmark = pytest.mark.filterwarnings("error")

CIRCLE = "LBL A\nx^2\nPI\n*\nRTN\n"
NUMBERED = "001 LBL A\n002 x^2\n003 PI\n004 *\n005 RTN\n"


def told(text, words):
    with pytest.raises((InputError, InputWarning), match=words):
        parse_program(text)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("LBL A\n2\n,\n5\n*\nRTN\n", "line 3: ',' .* decimal point"),
        ("LBL A\n,5\n*\nRTN\n", "line 2: ',5' .* decimal point"),
        ("LBL A 2 , 5 * RTN\n", "line 1: .* decimal point"),
        ("LBL A\n2\n·\n5\n*\nRTN\n", "line 3: '·' .* decimal point"),
        ("LBL A\nx # 0?\n1/x\nRTN\n", r"line 2: .* write X!=0\?"),
        ("001 LBL A\n002 X #y\n003 RTN\n", r"line 2: .* write X!=Y\?"),
        ("LBL A - x^2 - PI - * - RTN\n", "line 1: .* '-' between all its steps"),
        ("LBL A\nRCL 1: a\nRCL 2: b\n*\nRTN\n", "line 2: 'RCL 1: a' .* no LBL a"),
        ("LBL A\nx^2\n\n- 2 -\n\nPI\n*\nRTN\n", "line 4: '- 2 -' was read as part of the program"),
        (CIRCLE + "\n28.27\n", "line 7: '28.27' was read as part of the program"),
        ("Sin\n\n" + CIRCLE, "line 1: 'Sin' was read as part of the program"),
        ("425 0\n12 1\n7 2\n", "line 1: .* nothing but numbers"),
        ("LBL A\n2\n#NAME?\n3\nRTN\n", "line 3: '#NAME"),
        ("f LBL A\nf CLx\nh RTN\n", "line 2: 'f CLx' is P⇄S on the HP-97, and no step on the HP-67"),
    ],
)
def test_a_step_that_may_be_something_else_is_told(text, words):
    told(text, words)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (NUMBERED + "\nStep 6: LBL B\nStep 7: RTN\n", "line 7: 'Step 6: LBL B'"),
        ("Start: LBL A\n\nx^2\nRTN\n", "line 1: 'Start: LBL A'"),
        (CIRCLE + "\nThen add: LBL B 2 * RTN\n", "line 7: 'Then add"),
        ("LBL A\n@@@\nRTN\n", "line 2: '@@@' is not an instruction. Put # before"),
        ('LBL "AREA"\n\nX^2\nPI\n*\n', "line 1: .* HP-41"),
        ("LBL A\nRCL 1\n\nXEQ 01\n", "line 4: .* HP-41"),
        ("data R3 = 9\n\n" + NUMBERED, "line 1: 'data R3 = 9' .* like 'data R4: 0.713'"),
        ("data R3: 9\ndata R3: 8\n\n" + NUMBERED, "line 2: R3 is given again"),
        ("Here is the program: " + NUMBERED, "line 1: .*'Here is the program: 001 LBL A'"),
        ("001 LBL A\n002 x^2\nRTN\n", "line 3: 'RTN' .* no step number"),
        ("Try this: LBL A x^2 PI * RTN\n", "line 1: .*Try this"),
        ("01 LBL A 02 x^2 03 PI 05 * 06 RTN\n", "step 004 is missing"),
        ("001 LBL A     001 LBL B\n002 x^2       002 1/x\n003 RTN       003 RTN\n", "two different programs"),
    ],
)
def test_a_step_that_would_be_lost_is_told(text, words):
    told(text, words)


def test_a_register_line_with_a_thousands_mark_is_told(saved):
    with pytest.raises(InputWarning, match=r"line 1: '1,234\.50 0'"):
        read_card(saved("1,234.50 0\n\n2.00 1\n3.00 2\n"))


@pytest.mark.parametrize(
    ("text", "steps"),
    [
        ("0001 LBL A\n0002 x^2\n0003 RTN\n", "FA 02 0E"),
        ("01 LBL A 02 2 03 * 04 3 05 + 06 RTN\n", "FA 12 39 13 37 0E"),
        ("001 LBL A; 002 x^2; 003 RTN\n", "FA 02 0E"),
        ("1 LBL A; 2 .; 3 RTN\n", "FA 1A 0E"),
        ("001 LBL A 31 25 11    001 *LBLA 21 11\n002 x^2 32 54    002 X² 53\n", "FA 02"),
        ("Step,Key,Code\n1,LBL A,31 25 11\n2,5,5\n3,*,71\n4,RTN,35 22\n", "FA 15 39 0E"),
        (CIRCLE + "\n" + CIRCLE, "FA 02 48 39 0E"),
        ("LBL A, 2, *, 1, +, RTN\n", "FA 12 39 11 37 0E"),
        ("LBL A 2 * 3 * 4 * RTN\n", "FA 12 39 13 39 14 39 0E"),
        ("LBL A\n2\n·\nRTN\n", "FA 12 39 0E"),
        ("LBL A 2 a RTN\nLBL a RTN\n", "FA 12 AA 0E EA 0E"),
        ("LBL A\n\n2\n\n*\n\nRTN\n", "FA 12 39 0E"),
        ("Stored at LBL A, which ends with a return.\n\n" + CIRCLE + "\nNotes\n", "FA 02 48 39 0E"),
        ("status: RAD FIX\xa02\n\n" + CIRCLE, "FA 02 48 39 0E"),
    ],
)
def test_what_is_plain_is_read_quietly(text, steps):
    assert parse_program(text).steps == bytes.fromhex(steps)
