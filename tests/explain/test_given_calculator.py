import pytest

from hp67 import Calculator, InputError, parse_program
from hp67.explain import explain


@pytest.fixture
def calc():
    calc = Calculator("67", digits=4)
    calc.load(parse_program("LBL A\nRCL 1\n÷\nRTN"))
    calc.keys("3 STO 1 2")
    return calc


def test_keys_are_explained_on_a_copy_of_the_calculator(calc):
    found = explain(calc, "A")
    assert (found.results, found.before["r1"], str(found.accuracy["X"].value)) == ({"X": "x / r1"}, 3, "0.6667")
    assert found.warnings == ["The numbers that the calculator already held count as exact."]
    assert calc.x == 2


def test_a_fresh_calculator_needs_no_warning():
    found = explain(Calculator(), "card starter/loan 1200 ENTER 0 ENTER 12 A", of="X")
    assert (found.accuracy["X"].value, found.warnings) == (100, [])


def test_it_cannot_explain_keys_that_were_pressed_before(calc):
    calc.keys("A")
    with pytest.raises(InputError, match="does not remember its keys"):
        explain(calc)
    with pytest.raises(InputError, match="has its own model and digits"):
        explain(calc, "A", digits=10)
