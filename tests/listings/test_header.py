"""The header's model and names, the card's instructions, and how they are written again."""

from dataclasses import replace

import pytest

from hp67 import Program, parse_program, read_card, read_program, write_card

pytestmark = pytest.mark.filterwarnings("error")

LOAN = """\
title: Loan
model: 67
name R2: rate
name I: months left

# Key the sum.
# Press A.
001  f LBL A     31 25 11
002  RCL 2          34 02  # i
003  h RTN          35 22
"""


def test_the_header_gives_the_model_and_the_registers_names():
    program = parse_program(LOAN)
    assert (program.model, program.register_names) == ("67", {"R2": "rate", "I": "months left"})
    assert program.instructions == program.headings[1] == "Key the sum.\nPress A."


@pytest.mark.parametrize(
    ("text", "notation"), [("LBL A\nRTN", None), ("f LBL A\nh RTN", "67"), ("001 *LBLA 21 11\n002 RTN 24", "97")]
)
def test_the_notation_is_no_model_line(text, notation):
    assert (parse_program(text).model, parse_program(text).notation) == (None, notation)


def test_a_printed_program_is_its_listing():
    assert f"{parse_program(LOAN)}\n" == LOAN


def test_the_model_line_outlives_a_change_of_notation(tmp_path):
    (path,) = write_card(parse_program(LOAN), tmp_path / "loan.txt")
    assert (read_program(path).model, read_program(path).notation) == ("67", "97")


@pytest.mark.parametrize("text", ["LBL A\nRTN", "LBL A\nSIN", "LBL A\nR/S"])
def test_a_program_from_memory_is_listed_as_it_came(text):
    program = parse_program(text)
    assert replace(program, steps=program.memory).as_listed().steps == program.steps


def test_an_empty_program_prints():
    assert str(Program()).split() == ["001", "R/S", "51"]


def test_a_data_card_keeps_its_title_names_and_comments(saved, tmp_path):
    (path,) = write_card(
        read_card(saved("title: Hake\nkey A: go\nname R1: age\n# Of 1979\ndata R1: 2")), tmp_path / "out.txt"
    )
    assert path.read_text().startswith("title: Hake\nkey A: go\nname R1: age\ndata R0: 0\ndata R1: 2\n")
    assert read_card(path).instructions == "Of 1979"


def test_a_program_carries_only_the_data_of_its_own_file(saved):
    assert parse_program("data R2: 5\nLBL A").data == (0, 0, 5, *[0] * 23)
    assert read_program(saved("LBL A"), saved("data R2: 5", "data.txt")).data is None
