"""Whatever the author wrote around the steps outlives a conversion."""

import pytest

from hp67 import parse_program, read_card
from hp67.cards import proofread

pytestmark = pytest.mark.filterwarnings("error")

ARTICLE = """\
Area of a circle

Program notes
Key the radius, and press A.
; by the club

Card 1

Step  Key  Code
001 LBL A    31 25 11   the start
                        and no more
002 x^2      32 54
003 RTN      35 22

The square root follows below.

004 LBL B    31 25 12
005 RTN      35 22

That is all there is to it.
"""


def test_prose_becomes_the_comments_above_the_next_step():
    assert parse_program(ARTICLE).headings == {
        1: "Area of a circle\n\nProgram notes\nKey the radius, and press A.\nby the club\nCard 1",
        4: "The square root follows below.",
        6: "That is all there is to it.",
    }


def test_converting_makes_an_import_permanent(hp67, saved, tmp_path):
    assert hp67("convert", saved(ARTICLE), "-o", tmp_path / "kept.txt").exit_code == 0
    (result,) = proofread(tmp_path / "kept.txt")
    assert (result.imported, result.card.program.notation) == (False, "97")
    assert result.card.program.headings == parse_program(ARTICLE).headings
    assert result.card.program.comments == {1: "the start and no more"}


def test_a_comment_above_prose_is_kept_too():
    assert parse_program("# First\nThen some words.\n\nLBL A\nRTN").instructions == "First\nThen some words."


def test_a_second_copy_of_the_steps_is_no_prose():
    assert parse_program("001 LBL A\n002 RTN\n\nTo paste it in:\n\nLBL A\nRTN").headings == {3: "To paste it in:"}


def test_a_headers_comment_and_a_second_title_are_kept():
    program = parse_program("title: One\ntitle: Two\nstatus: RAD  # for the sine\nLBL A")
    assert (program.title, program.instructions) == ("One", "Two\nstatus: for the sine")


def test_the_words_above_a_table_of_registers_are_kept(saved):
    assert read_card(saved("Hake from the bay\n\nR0 = 425\nR1 = 2\n")).instructions == "Hake from the bay"


def test_a_data_card_keeps_its_model(hp67, saved, tmp_path):
    assert hp67("convert", saved("model: 67\ndata R4: 0.713\n"), "-o", tmp_path / "kept.txt").exit_code == 0
    assert (tmp_path / "kept.txt").read_text(encoding="utf-8").startswith("model: 67\ndata R0: ")
