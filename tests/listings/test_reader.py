import re

import pytest

from hp67 import InputError, InputWarning, Status, read_card, read_program

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("LBL A\n35 STO I\nLBL b X² DSZ I GTO b", "*LBLA 3 5 STOI *LBLb X² DSZI GTOb"),
        ("LBL A\n01\n00\nSTO (i)", "*LBLA 1 0 STOi"),
        ("LBL A 3.1 x 1.5e-3 + -2 / RTN", "*LBLA 3 . 1 × 1 . 5 EEX CHS 3 + 2 CHS ÷ RTN"),
        ("LBL A RCL 0 2 * LBL 1 RCL E + RTN", "*LBLA RCL0 2 × *LBL1 RCLE + RTN"),
        ("LBL A, 2, x, RTN", "*LBLA 2 × RTN"),
        ("LBL A; 2; x; RTN", "*LBLA 2 × RTN"),
        ("LBL A\n1 ; one\n2 ; two\n3 ; three\nSTO 1\nRTN", "*LBLA 1 2 3 STO1 RTN"),
        ("A\nf A\n(i)\nI\nRTN", "GSBA GSBa RCLi RCLI RTN"),
        ("001 LBL A  31 25 11\n002 ->R  32 73\n003 ->R  31 72\n004 X-Y  35 52", "*LBLA D→R →R X⇄Y"),
        ("LBL A\n->R\ng ->R\nf ->R", "*LBLA →R D→R →R"),
        ("001 FA LBL A\n002 02 X^2\n005 0E RTN", "*LBLA X² R/S R/S RTN"),
        ("02\n-45\n04", "2 - 4"),
        ("001 21 11\n002 41\n003 24", "*LBLA SIN RTN"),
        ("Quadratic\nA: enter a\nC  solve\n\nLBL A\nSTO 1\nRTN\n\nExample: 3 A gives 28.27", "*LBLA STO1 RTN"),
        ("HP-67\n1. Key it in\n2. Press A\n\n1. f LBL A // 31 25 11\n2. h RTN // 35 22", "*LBLA RTN"),
        ("RTN      a comment with no marker\nx2       and another", "RTN X²"),
    ],
)
def test_what_could_be_read_in_several_ways(text, names, names_in):
    assert names_in(text) == names


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("LBL A\nSTOO 4\nRTN", "listing.txt, line 2: 'STOO 4' is not an instruction. Did you mean 'STO 4'?"),
        ("LBLL A\n2\nRTN", "line 1: 'LBLL A' is not an instruction. Did you mean 'LBL A'?"),
        ("f LBX A\n2\nRTN", "line 1: 'f LBX A' is not an instruction."),
        ("LBL A\n2\nRTM", "line 3: 'RTM' is not an instruction. Did you mean 'RTN'?"),
        ("LBL A\nX-Y\nRTN", "line 2: 'X-Y' is not an instruction."),
        ("LBL A\n2,5\nRTN", "line 2: '2,5' is not an instruction. Write a number with a decimal point."),
        ("001 LBL A\n002 FIX 4\n003 RTN", "write FIX and DSP 4"),
        ("001 *LBLA 21 11\n003 RTN 24", "line 2: a gap in the step numbers: step 002 is missing"),
        ("001 LBL A\n002 SIN\n002 SIN\n003 RTN", "line 3: step 002 is repeated"),
        ("SIN\n" * 225, "line 225: the program has more than 224 steps"),
        ("status: RAD FIXED\nRTN", "line 1: 'FIXED' is no part of a status"),
        ("Nothing but words.", "holds no program steps"),
        ("", "holds no program steps"),
        ("1 END\n2 END", "line 1: 'END' is not an instruction."),
        ("%PDF-1.4", "neither plain text nor a card file"),
        ("RTN\n" + " " * 1_000_000, "1 MB"),
    ],
    ids=lambda text: text[:20],
)
def test_bad_listings_are_refused_with_the_place_and_the_cure(text, message, names_in):
    with pytest.raises(InputError, match=re.escape(message)):
        names_in(text)


@pytest.mark.parametrize(
    ("text", "option", "value", "names"),
    [
        ("41\n42", "keycodes", "67", "ENT↑ CHS"),
        ("41\n42", "keycodes", "97", "SIN COS"),
        ("1 STO 1\n2 STO 2", "layout", "numbered", "STO1 STO2"),
        ("1 STO 1\n2 STO 2", "layout", "run-on", "1 STO1 2 STO2"),
        ("LBL A    SIN\nCOS      RTN", "layout", "columns", "*LBLA COS SIN RTN"),
        ("LBL A    SIN\nCOS      RTN", "layout", "run-on", "*LBLA SIN COS RTN"),
        ("001 LBL A\n003 RTN", "layout", "file-order", "*LBLA RTN"),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(text, option, value, names, names_in):
    with pytest.raises(InputError, match=rf"line \d: .*--{option} {value}"):
        names_in(text)
    assert names_in(text, **{option: value}) == names


@pytest.mark.parametrize(
    ("text", "message", "names"),
    [
        ("001: LBL A; 31, 25, 11\n002: RTN; 35, 52", "line 2: 'RTN' disagrees with the keycodes '35 52'", "*LBLA RTN"),
        ("001  FA  LBL A\n002  0E  SIN\n003  0E  RTN", "line 2: 'SIN' disagrees with the byte 0E", "*LBLA RTN RTN"),
        ("001 *LBLA 21 11\nstray words\n002 SIN 41", "line 2: 'stray words' is no step", "*LBLA SIN"),
        ("LBL A\nFIX 4\nRTN", "line 2: 'FIX 4' keys a 4", "*LBLA FIX 4 RTN"),
    ],
)
def test_doubtful_lines_load_with_a_warning(text, message, names, names_in):
    with pytest.warns(InputWarning, match=message):
        assert names_in(text) == names


def test_the_header_and_comments_are_kept(saved):
    text = "title: Circle\nstatus: RAD SCI 4 F1\nkey A: r → area\nkey a: other\n\n# Above\nLBL A\nx2  # beside\n"
    program = read_program(saved(text))
    assert (program.title, program.captions) == ("Circle", {"A": "r → area", "a": "other"})
    assert program.status == Status((False, True, False, False), "RAD", "SCI", 4)
    assert (program.headings, program.comments) == ({1: "Above"}, {2: "beside"})


def test_a_listing_without_a_header_has_no_status(saved):
    assert read_program(saved("LBL A\nRTN")).status is None


def test_a_listing_may_hold_registers_alone(saved):
    path = saved("data R3: 1.5\ndata I: -2e-30\n")
    assert [float(value) for value in read_card(path).registers if value] == [1.5, -2e-30]
    with pytest.raises(InputError, match="holds data and no program"):
        read_program(path)


def test_terminal_controls_in_a_title_or_comment_become_harmless(saved):
    program = read_program(saved("title: a\x1b[2Jb\nLBL A # c\x07d\n"))
    assert (program.title + program.comments[1]).isprintable()


def test_the_listings_of_two_sides_join_in_either_order(saved):
    first, second = saved("001 LBL A\n002 GTO B\n", "1.txt"), saved("113 LBL B\n114 RTN\n", "2.txt")
    with pytest.warns(InputWarning, match="Steps 003-112 are R/S"):
        assert read_program(second, first).steps == bytes.fromhex("FADB") + bytes(110) + bytes.fromhex("FB0E")
