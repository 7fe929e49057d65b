import json
from xml.etree import ElementTree

import openpyxl
import pytest

from hp67 import Calculator
from hp67.tabulating import tabulate
from hp67.tabulating.plot import plot_table

ROOTS = ("--each", "{x} √x")


def rows_of(result):
    return json.loads(result.stdout)["rows"]


def test_the_json_of_a_formula(hp67):
    result = hp67("table", *ROOTS, "--for", "x=2,-1", "--against", "abs(x)^0.5", "--json")
    assert result.exit_code == 1 and rows_of(result) == [
        {"inputs": {"x": "2"}, "outputs": {"X": "1.414213562"}, "error": None}
        | {"expected": "1.4142135623731", "digits": 10, "verdict": "agrees"},
        {"inputs": {"x": "-1"}, "outputs": {}, "error": "Error: square root of a negative number from the keyboard."}
        | {"expected": "1", "digits": 0, "verdict": "differs"},
    ]


def test_long_json_is_whole(hp67):
    result = hp67("table", "--each", "{n} x^2", "--for", "n=1:2001", "--json")
    assert result.exit_code == 0 and [int(row["outputs"]["X"]) for row in rows_of(result)] == [
        n * n for n in range(1, 2002)
    ]


def test_the_script_and_the_keys_come_first(hp67, saved):
    card, script = saved("LBL A\nRCL 1\n×\nRTN"), saved("model 67\n3 STO 1\nexpect R1 4\n", "set.keys")
    result = hp67("table", card, "--script", script, "--keys", "2 STO × 1", "--each", "{x} A", "--for", "x=7", "--json")
    assert rows_of(result)[0]["outputs"] == {"X": "42"}
    assert result.exit_code == 1 and "R1 should be 4" in result.stderr


def test_an_error_before_the_first_row_gives_no_table(hp67):
    result = hp67("table", "--keys", "0 1/x", *ROOTS, "--for", "x=4")
    assert (result.exit_code, result.stdout) == (1, "") and "before the first row" in result.stderr


def test_the_step_limit_and_the_digits_are_the_calculators(hp67, saved):
    result = hp67("table", saved("LBL A\nGTO A"), "--each", "{x} A", "--for", "x=1", "--max-steps", 50)
    assert result.exit_code == 1 and "limit of 50 steps" in result.stdout and not result.stderr
    (row,) = rows_of(hp67("table", *ROOTS, "--for", "x=2", "--digits", 20, "--against", "sqrt(x)", "--json"))
    assert (row["outputs"]["X"], row["digits"]) == ("1.4142135623730950488", 20)


@pytest.mark.parametrize(
    "content",
    [
        "x,root\n2,1.414\n3,1.730\n4,-\n",
        "Table 3: Wurzeln\n\nx (m);Name;Root\r\n2,0;zwei;1,414\r\n3;drei;1,730\r\n4;vier;\r\n".encode("utf-16"),
        "2 1.414\n3 1.730\n4 NA\n",
    ],
)
def test_a_printed_table_is_held_to_its_digits_however_it_was_saved(hp67, saved, content):
    result = hp67("table", *ROOTS, "--rows", saved(content, "roots.csv"), "--against", "root", "--json")
    assert [(row["expected"], row["verdict"]) for row in rows_of(result)] == [
        *(("1.414", "agrees"), ("1.730", "differs"), (None, None))
    ]
    assert result.exit_code == 1 and result.stderr.startswith("Read ")


def test_rows_from_a_workbook_and_from_standard_input(hp67, tmp_path):
    book = openpyxl.Workbook()
    for row in [("x", "root"), (2.25, 1.5), (1e-8, 0.0001)]:
        book.active.append(row)
    book.save(tmp_path / "roots.xlsx")
    assert "in both rows" in hp67("table", *ROOTS, "--rows", tmp_path / "roots.xlsx", "--against", "root").stdout
    assert rows_of(hp67("table", *ROOTS, "--rows", "-", "--json", input="x\n9\n16\n"))[1]["outputs"] == {"X": "4"}


@pytest.mark.parametrize(
    ("content", "against", "expected"),
    [
        ("x,x^2\n3,8\n4,16\n", "x^2", "8"),
        ("x,x2\n3,8\n4,16\n", "x^2", "9"),
        ("x,y\n3,8\n4,16\n", "-x", "-3"),
        ("3,8\n4,16\n", "x^2", "9"),
        ("x,k\n3,8\n4,16\n", "x*k", "24"),
        ("x,r1\n3,8\n4,16\n", "x + R1", "3"),
    ],
)
def test_a_column_and_a_formula_are_told_apart(hp67, saved, content, against, expected):
    result = hp67("table", "--each", "{x} x^2", "--rows", saved(content, "t.csv"), "--against", against, "--json")
    assert rows_of(result)[0]["expected"] == expected


def test_a_files_rows_go_with_a_constant(hp67, saved):
    rows = saved("t,L\n0.25,7.3\n0.5,\n1,11.4\n", "pout.csv")
    result = hp67("table", "--each", "{t} ENTER {L} × {k} ×", "--rows", rows, "--for", "k=2", "--output", "-")
    assert result.stdout == "t,L,k,X\n0.25,7.3,2,3.65\n1,11.4,2,22.8\n" and "Left out 1 of the 3 rows" in result.stderr


def test_files_are_written_but_never_replaced_unasked(hp67, saved, tmp_path):
    arguments = ("table", *ROOTS, "--for", "x=4,9", "--output", tmp_path / "out.csv", "--plot", tmp_path / "out.svg")
    assert hp67(*arguments).exit_code == 0
    assert (tmp_path / "out.csv").read_text() == "x,X\n4,2\n9,3\n"
    assert ElementTree.parse(tmp_path / "out.svg").getroot().tag.endswith("svg")
    saved("mine", "out.csv")
    result = hp67(*arguments)
    assert result.exit_code == 2 and "--force" in result.stderr and (tmp_path / "out.csv").read_text() == "mine"
    assert hp67(*arguments[:-2], "--force").exit_code == 0 and (tmp_path / "out.csv").read_text() != "mine"
    result = hp67("table", *ROOTS, "--rows", tmp_path / "out.csv", "--output", tmp_path / "out.csv", "--force")
    assert result.exit_code == 2 and "the rows come from" in result.stderr


def test_a_plot_has_a_line_for_each_value_of_the_other_inputs():
    table = tabulate(Calculator(), "{x} ENTER {n} y^x", ["n=1,2", "x=3,1,2"], of="X,LASTX", against="x^2")
    first, second = plot_table(table).axes
    assert {line.get_label(): line.get_xydata().tolist() for line in first.lines} == {
        "n = 1": [[1, 1], [2, 2], [3, 3]],
        "n = 2": [[1, 1], [2, 4], [3, 9]],
        "expected (agrees)": [[1, 1], [3, 9], [1, 1], [2, 4]],
        "expected (differs)": [[3, 9], [2, 4]],
    }
    assert (second.get_xlabel(), second.get_ylabel(), list(second.lines[1].get_ydata())) == ("x", "LASTX", [2, 2, 2])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (ROOTS, "The table has no rows"),
        (("--each", "{x} ZORK", "--for", "x=1"), "--each: 'ZORK' is not a key"),
        ((*ROOTS, "--for", "x=1", "--keys", "ZORK"), "--keys: 'ZORK' is not a key"),
        ((*ROOTS, "--for", "x=1:1e7"), "can have 1,000,000 rows"),
        ((*ROOTS, "--for", "x=1", "--against", "root"), "'root' is not a column, an input or a register"),
        ((*ROOTS, "--for", "x=1", "--output", "out.xlsx"), "must end in .csv"),
        ((*ROOTS, "--for", "x=1", "--output", "none/out.csv"), "there is no folder"),
        ((*ROOTS, "--for", "x=1", "--output", "-", "--json"), "Choose one"),
        ((*ROOTS, "--rows", "none.csv"), "none.csv"),
        ((*ROOTS, "--rows", "rows.csv", "--against", "roots"), "The columns are 'x', 'root'"),
        ((*ROOTS, "--rows", "rows.csv", "--against", "R4"), "write it in brackets: (R4)"),
        ((*ROOTS, "--rows", "rows.csv", "--against", "2x"), "Nor is that a formula"),
        ((*ROOTS, "--rows", "rows.csv", "--against", "root"), "row 3"),
        (("--each", "{t}", "--rows", "rows.csv"), "has no column 't'"),
        ((*ROOTS, "--for", "x=1", "--rows", "rows.csv"), "use no column"),
    ],
)
def test_bad_input(hp67, saved, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    saved("x,root\n1,1\n4,two\n9,3\n", "rows.csv")
    result = hp67("table", *arguments)
    assert (result.exit_code, result.stdout) == (2, "") and message in result.stderr
