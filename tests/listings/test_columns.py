import pytest

from hp67 import InputWarning

pytestmark = pytest.mark.filterwarnings("error")

HEADING = "STEP\tKEY ENTRY\tKEY CODE\tSTEP\tKEY ENTRY\tKEY CODE\n"
IN_ORDER = " ".join([*(f"STO{n}" for n in range(8)), *(f"RCL{n}" for n in range(8))])


def page(name, code, left="", right=""):
    """Eight steps in two columns of four, with any step numbers on the top line."""
    rows = [(left * (not n), n, right * (not n), n + 4) for n in range(4)]
    return "".join(f"{a}\t{name}{m}\t{code} 0{m}\t{b}\t{name}{n}\t{code} 0{n}\n" for a, m, b, n in rows)


def test_a_heading_opens_a_new_page(names_in):
    assert names_in(HEADING + page("STO", 35) + HEADING + page("RCL", 36)) == IN_ORDER


def test_the_right_columns_number_shows_where_a_page_ends(names_in):
    assert names_in(page("STO", 35, "001", "005") + page("RCL", 36, "", "013")) == IN_ORDER


@pytest.mark.parametrize("left", ["113", ""])
def test_the_pages_of_side_2_are_counted_from_step_113(names_in, left):
    with pytest.warns(InputWarning, match="begins at step 113"):
        names = names_in(page("STO", 35, left, "117") + page("RCL", 36, "", "125"))
    assert names == "R/S " * 112 + IN_ORDER


def test_a_form_of_one_row_is_still_a_form(names_in):
    assert names_in(f"{HEADING}001\tINT\t16 34\t\t×\t-35\n") == "INT ×"
