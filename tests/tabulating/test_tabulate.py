import csv
import io
import math

import pytest

from hp67 import Calculator, InputError, InputWarning, parse_program
from hp67.tabulating import tabulate

CARD_2 = "card pauly-gaschuetz-1979/card-2  20 STO A  .7 STO 4  .38 CHS STO 5  .18 STO 6  .9 STO 7"
EQUATION_7 = "RA*(1 - exp(-R4*(t - R5) - R7*R4/(2*pi)*sin(2*pi*(t - R6))))"


def loaded(steps="", keys="", header=""):
    calc = Calculator()
    calc.load(parse_program(header + "\n".join(["LBL A", *steps.split(), "RTN"])))
    calc.keys(keys)
    return calc


def outputs(table):
    return [" ".join(row.outputs) for row in table.rows]


def verdicts(table):
    return [row.verdict for row in table.rows]


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("x=0:0.3:0.1", "0 0.1 0.2 0.3"),
        ("x = 2 : -1 : -1.5", "2 0.5 -1"),
        ("x=1:3", "1 2 3"),
        ("x=5:5:-1", "5"),
        ("{x}=1.50, −2,+3,1e-20", "1.50 -2 3 1e-20"),
        ("x=0:1,10", "0 1 10"),
        ("x=1e20:2e20:5e19", "1e20 1.5e20 2e20"),
    ],
)
def test_ranges_are_exact_and_include_both_ends(text, values):
    table = tabulate(Calculator(), "{x}", text)
    assert [row.inputs[0] for row in table.rows] == values.split()
    assert list(map(float, outputs(table))) == list(map(float, values.split()))


def test_a_range_that_misses_its_end_says_so():
    with pytest.warns(InputWarning, match="ends at 0.9, because its steps do not land on 1"):
        assert outputs(tabulate(Calculator(), "{x}", "x=0:1:0.3")) == ["0", "0.3", "0.6", "0.9"]


def test_inputs_with_too_many_digits_are_compared_as_they_were_keyed():
    with pytest.warns(InputWarning, match="x = 1.00000000049 are rounded"):
        assert tabulate(Calculator(), "{x} ENTER 1 -", "x=1.00000000049", against="x - 1").passed


@pytest.mark.parametrize(
    ("ranges", "message"),
    [
        ("x", "needs a name and its values"),
        ("x=1,,2", "'' is not a number"),
        ("x=1:2:0", "the step is 0"),
        ("x=2:1:0.5", "Write 2:1:-0.5"),
        ("x=1:2:3:4", "three parts"),
        ("x=1e100", "outside the calculator's range"),
        ("x=0:1000000", "would have 1,000,001"),
        ("x=0:1e99:1e-99", "would have far more"),
        (["x=1", "x=2"], "given twice"),
        (["x=1", "y=2"], "do not use y"),
        ("X=1", "{x} has no values. There are values for X"),
    ],
)
def test_bad_ranges(ranges, message):
    with pytest.raises(InputError, match=message):
        tabulate(Calculator(), "{x}", ranges)


def test_ranges_make_a_grid_for_each_row_of_the_columns():
    seen = []
    table = tabulate(
        Calculator(),
        "{c} ENTER {b} + {a} +",
        ["b=10,20", "c=1,2"],
        columns={"a": [100, 200], "unused": ["text", "text"]},
        progress=lambda *counts: seen.append(counts),
    )
    assert outputs(table) == ["111", "112", "121", "122", "211", "212", "221", "222"]
    assert table.input_names == ("a", "b", "c") and seen == [(n, 8) for n in range(1, 9)]


def test_rows_start_alike_unless_they_are_carried():
    calc = loaded("ST+1 LN RCL1", "100 STO 1")
    assert outputs(tabulate(calc, "{x} A", "x=1,-50,2")) == ["101", "", "102"]
    # The row that fails has added to R1 before its Error, and that is taken back.
    assert outputs(tabulate(calc, "{x} A", "x=1,-50,2", carry=True)) == ["101", "", "103"]
    assert outputs(tabulate(calc, "{x}", "x=1,2", of="X,Y", carry=True)) == ["1 100", "2 1"]
    assert calc["R1"] == 100


def test_an_error_is_one_rows_alone():
    table = tabulate(loaded("1/X"), "{x} A", "x=0,16")
    assert table.as_json()["rows"] == [
        {"inputs": {"x": "0"}, "outputs": {}, "error": "Error: division by zero at step 002."},
        {"inputs": {"x": "16"}, "outputs": {"X": "0.0625"}, "error": None},
    ]
    assert not table.passed and str(table).endswith("There is an error in 1 of 2 rows.")


def test_a_column_is_held_to_its_printed_digits():
    printed = ["1.4", "1.40", "1.414", "1", "1.4143", None]
    table = tabulate(Calculator(), "{x} √X", columns={"x": [2] * 6, "root": printed}, against="root")
    assert verdicts(table) == ["agrees", "differs", "agrees", "agrees", "differs", None]
    assert [row.expected for row in table.rows] == printed and "digits" not in table.as_json()["rows"][0]
    assert table.summary.startswith("X differs from column root in 2 of 5 rows") and not table.passed
    table = tabulate(Calculator(), "{x} √X", columns={"x": [2] * 6, "root": printed}, against="root", tolerance="0.1%")
    assert verdicts(table) == ["differs", "differs", "agrees", "differs", "agrees", None]


def test_rows_without_an_input_are_left_out_aloud_and_an_empty_column_checks_nothing():
    with pytest.warns(InputWarning, match="Left out 2 of the 3 rows"):
        assert outputs(tabulate(Calculator(), "{x}", columns={"x": [None, 4, math.nan]})) == ["4"]
    with pytest.raises(InputError, match="has no values, so nothing can be checked"):
        tabulate(Calculator(), "{x}", columns={"x": [1], "y": [None]}, against="y")
    with pytest.raises(InputError, match="differ in length"):
        tabulate(Calculator(), "{x}", columns={"x": [1], "y": [1, 2]}, against="y")


def test_key_c_of_card_2_computes_equation_7_and_not_somers_curve():
    calc = loaded(keys=CARD_2)
    table = tabulate(calc, "{t} C", "t=0:2:0.25", against=EQUATION_7)
    assert table.passed and min(row.digits for row in table.rows) >= 8
    by_hand = 20 * (1 - math.exp(-0.7 * 0.38 - 0.9 * 0.7 / math.tau * math.sin(math.tau * -0.18)))
    assert float(table.rows[0].expected) == pytest.approx(by_hand, rel=1e-14)
    somers = EQUATION_7[:-2] + " + R7*R4/(2*pi)*sin(2*pi*(R5 - R6))))"
    assert set(verdicts(tabulate(calc, "{t} C", "t=0:2:0.25", against=somers))) == {"differs"}


@pytest.mark.parametrize(
    ("formula", "tolerance", "verdict", "digits"),
    [
        ("x", None, "agrees", 10),
        ("x * 1.00000099", None, "agrees", 6),
        ("x * 1.00000101", None, "differs", 6),
        ("x * 0.99999899", None, "differs", 6),
        ("x * 1.0004", 1e-3, "agrees", 3),
        ("x + 1e-20", 0, "differs", 10),
        ("-x", None, "differs", 0),
        ("x - x", None, "differs", 0),
    ],
)
def test_a_formula_differs_beyond_its_tolerance(formula, tolerance, verdict, digits):
    (row,) = tabulate(Calculator(), "{x}", "x=2", against=formula, tolerance=tolerance).rows
    assert (row.verdict, row.digits) == (verdict, digits)


def test_a_formula_has_the_registers_as_the_program_found_them():
    calc = loaded("RCL1 × RCL2 + STO1", "3 STO 1", header="name R1: unit price\nname R2: fee\n")
    for formula in ("n * unit_price + fee", "{n} * {unit price} + r2", "n * R1 + 5 * k"):
        ranges = ["n=2,7", "k=1"] if "k" in formula else "n=2,7"
        table = tabulate(calc, "5 STO 2 {n} A STO 2", ranges, against=formula)
        assert table.passed and outputs(table) == ["11", "26"]


def test_a_row_that_runs_no_program_has_the_registers_that_it_started_with():
    table = tabulate(Calculator(), "{x} STO + 1 RCL 1", "x=1,2,4", against="R1 + x", carry=True)
    assert table.passed and outputs(table) == ["1", "3", "7"]


@pytest.mark.parametrize("name", ["K", "C", "i", "X"])
def test_a_name_that_was_not_defined_is_never_taken_for_a_register(name):
    with pytest.raises(InputError, match=f"'{name}' is not an input or a register"):
        tabulate(Calculator(), "{t}", "t=1", against=f"2*{name}")


def test_a_formula_without_a_value_fails_its_row():
    table = tabulate(Calculator(), "{x}", "x=0,1", against="1/x")
    assert [row.error for row in table.rows] == ["The formula has no value, because it divides by zero.", None]
    assert verdicts(table) == ["differs", "agrees"]


def test_a_program_that_fails_differs():
    for options in ({"ranges": "x=-1", "against": "x"}, {"columns": {"x": [-1], "y": [1]}, "against": "y"}):
        assert verdicts(tabulate(Calculator(), "{x} √X", **options)) == ["differs"]


def test_log_says_which_logarithm_it_is():
    with pytest.warns(InputWarning, match="natural logarithm"):
        assert tabulate(Calculator(), "{x} LN", "x=7", against="log(x)").passed


@pytest.mark.parametrize("options", [{"tolerance": 1}, *({"against": "x", "tolerance": bad} for bad in (-1, "much"))])
def test_a_bad_tolerance(options):
    with pytest.raises(InputError, match="tolerance"):
        tabulate(Calculator(), "{x}", "x=1", **options)


@pytest.mark.parametrize("name", ["=1+1", "+A1", "-A1", "@SUM(A1)"])
def test_no_cell_of_the_csv_is_a_formula(name):
    table = tabulate(Calculator(), f"{{{name}}}", columns={name: ["-2.50", "+1e-30"]})
    assert list(csv.reader(io.StringIO(table.as_csv()))) == [[f"'{name}", "X"], ["-2.50", "-2.5"], ["1e-30", "1e-30"]]


def test_the_text_lines_up_the_points():
    assert str(tabulate(Calculator(), "{X} 1/x", "X=0.1,-8")).splitlines() == [
        "X (input)       X",
        "      0.1  10",
        "     -8    -0.125",
    ]


@pytest.mark.parametrize("values", ["1,000,2,500", "5,10,000", "0,05", "0:1,000:250"])
def test_a_comma_within_a_number_is_not_taken_for_a_list(values):
    with pytest.raises(InputError, match="looks like one number"):
        tabulate(Calculator(), "{x}", f"x={values}")


def test_zeros_in_a_list_are_values():
    assert outputs(tabulate(Calculator(), "{x}", "x=1,0,0.05,100,200")) == ["1", "0", "0.05", "100", "200"]
    assert outputs(tabulate(Calculator(), "{x}", "x=01,02")) == ["1", "2"]


def test_a_difference_is_traced_to_a_register_that_the_program_changes():
    calc = loaded("STO1 X²", "5 STO 2", header="name R1: side\n")
    with pytest.warns(InputWarning, match="The keys change side, but"):
        table = tabulate(calc, "{x} A", "x=3", against="side^2 + R2")
    assert table.rows[0].expected == "5"


@pytest.mark.filterwarnings("error")
def test_a_changed_register_needs_no_warning_if_the_rows_agree():
    assert tabulate(loaded("ST+1 RCL1", "5 STO 1"), "{x} A", "x=3", against="R1 + x").passed


@pytest.mark.parametrize(("name", "usual"), [("e", "the constant"), ("I", "register I"), ("r0", "register R0")])
def test_a_cards_name_that_hides_another_meaning_is_pointed_out(name, usual):
    calc = loaded(keys="7 STO 2", header=f"name R2: {name}\n")
    with pytest.warns(InputWarning, match=f"name for R2, and not {usual}"):
        assert tabulate(calc, "{x} A", "x=2", against=f"{name}^x").rows[0].expected == "49"
