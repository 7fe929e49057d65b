from decimal import Decimal

import pytest

from hp67 import Calculator, InputError, read_card


@pytest.mark.parametrize(
    ("text", "value"), [("1.25+01", "12.5"), ("-2.500000000-02", "-0.025"), ("3.-05", "3e-5"), ("−.5+99", "-5e98")]
)
def test_the_calculators_own_form_is_a_number_everywhere(text, value, saved, hp67):
    calc = Calculator()
    calc.keys(text)
    assert calc.x == read_card(saved(f"data RA: {text}")).registers[20] == Decimal(value)
    assert hp67("verify", saved(f"{value}\nexpect X {text}\n", "a.keys")).exit_code == 0


def test_an_expectation_in_that_form_holds_to_its_last_digit(saved, hp67):
    assert hp67("verify", saved("12.54\nexpect X 1.25+01\n", "a.keys")).exit_code == 0
    assert hp67("verify", saved("12.56\nexpect X 1.25+01\n", "b.keys")).exit_code == 1


def test_a_data_line_may_have_the_displays_space_before_the_exponent(saved):
    assert read_card(saved("data R0: 1.25  01\ndata R1: 1.25 -01")).registers[:2] == (Decimal("12.5"), Decimal("0.125"))


@pytest.mark.parametrize("text", ["16-55", "1.5-3", "1.5+100", "9" * 5000])
def test_what_is_no_number_is_refused_with_its_line(text, saved):
    with pytest.raises(InputError, match=r"line 2: .* is (not a number|outside)"):
        read_card(saved(f"data R0: 1\ndata R1: {text}"))
