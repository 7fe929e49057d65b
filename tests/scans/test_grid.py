import pytest

from hp67.scans.images.grid import find_grid
from hp67.scans.images.words import Box, PlacedWord

LEFT = ["001 *LBLA 21 11", "002 STO4 35 04", "003 SIN 41", "004 RCL6 36 06", "005 RTN 24"]
RIGHT = ["006 *LBLB 21 12", "007 COS 42", "008 GTO1 22 01", "009 RTN 24"]


def placed(lines, left, top):
    for row, line in enumerate(lines):
        for word, offset in zip(line.split(), (0, 50, 130, 160), strict=False):
            yield PlacedWord(
                word, Box(left + offset, top + 24 * row, left + offset + 10 * len(word), top + 24 * row + 20)
            )


def rows(*words, blank=False, rules=()):
    columns = find_grid([word for some in words for word in some], None, rules).columns
    columns = [[cell for cell in column if not cell.is_outside] for column in columns]
    texts = [[" ".join(word.text for word in (cell.number, *cell.words) if word) for cell in each] for each in columns]
    return texts if blank else [list(filter(None, column)) for column in texts]


def test_tapes_pasted_at_different_heights_are_columns_in_order():
    assert rows(placed(RIGHT, 400, 89), placed(LEFT, 0, 100)) == [LEFT, RIGHT]


def test_a_row_in_which_no_word_was_seen_keeps_its_place():
    assert rows(placed([*LEFT[:2], "", *LEFT[3:]], 0, 100), blank=True)[0][1:-1] == [*LEFT[:2], "", *LEFT[3:]]


def test_a_page_number_under_a_column_is_no_row():
    assert rows(placed(LEFT, 0, 100), placed(["- 51 -"], 50, 220)) == [LEFT]


def test_a_table_of_data_is_no_listing():
    assert rows(placed(["001 1 01", "002 2 02", "003 3 03"], 0, 100)) == []


def test_a_column_of_which_only_the_numbers_are_left_is_noticed():
    grid = find_grid([*placed(LEFT, 0, 100), *placed(["006 m", "007", "008 ~", "009"], 400, 100)], None)
    assert [word.text for word in grid.strays] == ["006", "007"]


# Under a listing these could pass for the steps 1, X² and Pi.
BOXED = ["_ 1", "_ x2", "_ Pi"]


def boxes_from(top):
    return [word for word in placed(BOXED, 0, top) if word.text != "_"]


def test_a_column_ends_at_the_closing_rule():
    assert rows(placed(LEFT, 0, 100), boxes_from(220), rules=[Box(0, 218, 900, 220)]) == [LEFT]


def test_a_column_ends_at_the_heading_of_the_boxes_wherever_it_stands():
    assert rows(placed(LEFT, 0, 100), placed(["REGISTERS"], 400, 220), boxes_from(244)) == [LEFT]


def test_a_column_ends_where_its_rows_stop_being_evenly_spaced():
    assert rows(placed(LEFT, 0, 100), boxes_from(256)) == [LEFT]


def test_with_no_such_sign_weak_rows_belong_to_the_column():
    assert rows(placed(LEFT, 0, 100), boxes_from(220)) == [[*LEFT, "1", "x2", "Pi"]]


def test_the_rules_between_a_forms_rows_end_nothing():
    rules = [Box(0, 122 + 24 * row, 190, 123 + 24 * row) for row in range(12)]
    assert len(rows(placed(LEFT + RIGHT, 0, 100), boxes_from(316), rules=rules)[0]) == 12


def test_tape_may_run_on_over_the_closing_rule():
    assert rows(placed(LEFT, 0, 100), rules=[Box(0, 194, 900, 196)]) == [LEFT]


def test_a_second_piece_of_tape_may_be_out_of_step():
    assert rows(placed(LEFT, 0, 100), placed(RIGHT, 0, 231)) == [LEFT + RIGHT]


def test_a_last_column_of_one_step_is_found_beside_the_first():
    last = [word for word in placed(["_ RTN 24"], 400, 104) if word.text != "_"]
    assert rows(placed(LEFT, 0, 100), last) == [LEFT, ["RTN 24"]]


def test_a_short_last_column_takes_the_spacing_of_the_first():
    wide = [word for row, line in enumerate(LEFT) for word in placed([line], 0, 100 + 40 * row)]
    columns = find_grid([*wide, *placed(["007 RTN 24"], 400, 140)], None).columns
    assert [cell.box.level for cell in columns[1]] == [70, 110, 150, 190, 230]


def test_a_short_last_column_may_have_only_signs():
    last = [word for word in placed(["_ + -55", "_ Pi 16-24"], 400, 100) if word.text != "_"]
    assert rows(placed(LEFT, 0, 100), last) == [LEFT, ["+ -55", "Pi 16-24"]]


def unnumbered(lines, left, top):
    return [word for word in placed([f"_ {line}" for line in lines], left, top) if word.text != "_"]


def headings(left):
    return [PlacedWord("CODE", Box(left + 120, 56, left + 170, 72))]


def strays(*words):
    return [word.text for word in find_grid([word for some in words for word in some], None).strays]


@pytest.mark.parametrize("last", [["+ -55"], ["LN 32"], ["2 02"], ["1 01", "2 02", "5 05"], ["+ -55", "RTN 24"]])
def test_any_step_under_a_forms_heading_makes_a_column(last):
    panel = [*headings(400), *unnumbered(last, 400, 100)]
    assert rows(placed(LEFT, 0, 100), panel) == [LEFT, last]
    # On a second page it has no other column beside it.
    assert rows(panel) == [last]


def test_a_heading_makes_no_column_of_what_is_far_below_it():
    assert rows(placed(LEFT, 0, 100), headings(400), unnumbered(["2 02"], 400, 196)) == [LEFT]


def test_one_numbered_sign_beside_the_first_row_makes_a_column():
    assert rows(placed(LEFT, 0, 100), placed(["006 + -55"], 400, 100)) == [LEFT, ["006 + -55"]]


def test_keycodes_under_a_heading_are_noticed_if_their_sign_was_overlooked():
    assert strays(headings(400), unnumbered(["_ -45"], 400, 100)) == ["-45"]


def test_what_may_begin_a_further_column_is_noticed():
    assert strays(placed(LEFT, 0, 100), placed(["006"], 400, 100)) == ["006"]
    assert strays(placed(LEFT, 0, 100), unnumbered(["2 02"], 400, 100)) == ["2 02"]
    assert strays(placed(LEFT, 0, 100), unnumbered(["2 02"], 400, 172)) == []


def test_the_printed_number_in_an_empty_panel_is_no_lost_step():
    assert strays(headings(0), placed(LEFT, 0, 100), headings(400), placed(["170"], 400, 124)) == []


def test_a_few_numbers_like_keycodes_are_chance_on_a_page_without_a_listing():
    assert strays(unnumbered(["_ 35 04"] * 4, 0, 100)) == []
    assert strays(unnumbered(["_ 35 04"] * 5, 0, 100)) == ["35 04"] * 5
