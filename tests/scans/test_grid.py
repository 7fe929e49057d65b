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


def rows(*words, blank=False):
    columns = find_grid([word for some in words for word in some], None).columns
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
