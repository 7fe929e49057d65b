"""Listings for the HP-67's relatives. The keycodes are those of each machine's keyboard, by row and column."""

import pytest

from hp67 import InputError, read_program


@pytest.mark.parametrize(
    ("text", "calculator", "line"),
    [
        ("01  LBL     23\n02  B       12\n03  3       03\n04  *       71\n05  RTN     24\n", "HP-65", 1),
        ("LBL\nA\nSTO 1\nf-1\nLN\nRTN\n", "HP-65", 1),
        ('01 LBL "HALF"\n02 2\n03 /\n04 END\n', "HP-41", 1),
        ("LBL A\nRCL 1\nXEQ 02\nRTN\n", "HP-41", 3),
        ("01 RCL 1\n02 x=0\n03 GTO 12\n04 R/S\n", "HP-25", 3),
        ("01 24 01 RCL 1\n02 14 02 f SQRT\n03 13 00 GTO 00\n", "HP-25", 1),
        ("01 31 ENTER\n02 61 *\n03 74 R/S\n", "HP-25", 1),
        ("LBL A\nRCL 10\nRTN\n", "HP-41", 2),
        ("01 15 13 00 LBL 0\n02 02 2\n03 61 *\n04 15 12 RTN\n", "HP-29C", 1),
        ("001 25 13 11 LBL A\n002 2 2\n003 25 12 RTN\n", "HP-34C", 1),
        ("001- 42,21,11 LBL A\n002- 44 1 STO 1\n003- 43 32 RTN\n", "HP-15C", 1),
        ("001 LBL A\n002 FIX 4\n003 RTN\n", "FIX and DSP 4", 2),
    ],
)
def test_a_relative_is_refused_with_the_line_that_shows_it(saved, text, calculator, line):
    with pytest.raises(InputError, match=f"line {line}: .*another calculator.*{calculator}"):
        read_program(saved(text))


def test_a_program_that_is_sound_on_both_just_runs(names_in):
    assert names_in("A program for the HP-41\n\n01 LBL A\n02 STO 1\n03 X^2\n04 RTN\n") == "*LBLA STO1 X² RTN"


def test_one_slip_among_our_own_keycodes_does_not_blame_a_relative(saved):
    with pytest.raises(InputError) as refusal:
        read_program(saved("001 LBLA 21 11\n002 STO1 35 01\n003 DSE\n004 RCL1 36 01\n005 RTN 24\n"))
    assert "line 3: 'DSE' is not an instruction" in str(refusal.value)
