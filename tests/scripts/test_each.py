"""Tables in scripts."""

import pytest

from hp67 import Calculator, InputError
from hp67.scripts.script import parse_script

pytestmark = pytest.mark.filterwarnings("error")


def found(text):
    outcomes = Calculator().play(parse_script(text, "t.keys"))
    return [(each.quantity, each.printed, each.verdict, int(each.place.split()[-1])) for each in outcomes]


def test_rows_follow_each_other_on_one_calculator_and_a_dash_skips_a_cell():
    text = """each {a} ENTER {b} × STO + 1
      X     a    b    R1    # the product, and the sum so far
      ---   ---  ---  ---
      6     2    3    6

      # not this one
      --    1.5  -2   3.00
      0.33  1    .333 –
      7     2    4    11.333
    end
    expect X 8"""
    assert found(text) == [
        ("X for a = 2, b = 3", "6", "agrees", 4),
        ("R1 for a = 2, b = 3", "6", "agrees", 4),
        ("R1 for a = 1.5, b = -2", "3.00", "agrees", 7),
        ("X for a = 1, b = .333", "0.33", "agrees", 8),
        ("X for a = 2, b = 4", "7", "differs", 9),
        ("R1 for a = 2, b = 4", "11.333", "agrees", 9),
        ("X", "8", "agrees", 11),
    ]


def test_a_result_may_have_a_label_and_may_be_a_display():
    text = 'each {age (y)} 10^x\n"age (y)" X "10 to the {age (y)}" display\n20 1e20 "1.000000000 20"\nEND'
    assert [each[:3] for each in found(text)] == [
        ("10 to the 20", "1e20", "agrees"),
        ("DISPLAY for age (y) = 20", "1.000000000 20", "agrees"),
    ]


def test_a_table_may_have_only_inputs_or_only_results():
    text = "each {x} Σ+\nx\n2\n3\nend\nRCLΣ\neach 2 ×\nX\n10\n20\nend"
    assert [each[:3] for each in found(text)] == [("X", "10", "agrees"), ("X", "20", "agrees")]


def test_an_input_is_a_number_of_its_own_after_any_key():
    assert found("3 ENTER 4\neach x {n} CHS +\nn X\n2 10\nend")[0][2] == "agrees"
    assert found("each {n} CHS ABS\nn LASTX\n1e-5 -0.00001\nend")[0][2] == "agrees"


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("each {x} SIN\nx X\n1 2", 1, "and then 'end'"),
        ("each {x} SIN\nx X\nend", 1, "no rows"),
        ("each\nX\n1\nend", 1, "needs the keys"),
        ("each {x} SINE QUA\nx\n1\nend", 1, "is not a key"),
        ("each {x}\nx X\n1 1\n2 2\nend", 1, "would run together"),
        ("each {x} SIN\ny X\n1 2\nend", 2, "no column is headed 'x'"),
        ("each {x} SIN\nx length\n1 2\nend", 2, "put {length} among the keys"),
        ("each {X} SIN\nX X\n1 2\nend", 2, "two columns are headed 'X'"),
        ("each {x} SIN\nx X\n1 2\n3\nend", 4, "should have 2 cells.* and has 1"),
        ("each {x} SIN\nx X\n- 2\nend", 3, "the input x has a dash"),
        ("each {x} SIN\nx X\nCOS 2\nend", 3, "'COS' is not a number"),
        ("each {x} SIN\nx X\n1 2,5\nend", 3, "'2,5' is not a number"),
        ("12\neach {x} SIN\nx\n3\nend", 4, "'12' and '3' would run together"),
        ("1\nend", 2, "closes nothing"),
    ],
)
def test_a_bad_table_is_refused_at_its_line(text, line, message):
    with pytest.raises(InputError, match=f"t.keys, line {line}: .*{message}"):
        parse_script(text, "t.keys")
