import pytest

from hp67 import Calculator, InputError
from hp67.scripts.placeholders import KeyTemplate


def test_names_come_in_the_order_of_their_first_use():
    template = KeyTemplate("{t} ENTER { L } ENTER {t} × 20 A", "97")
    assert template.names == ("t", "L")
    assert template.text({"t": "0.250", "L": "-7.3"}) == "0.250 ENTER -7.3 ENTER 0.250 × 20 A"


@pytest.mark.parametrize(
    ("keys", "written", "expected"),
    [("{x} CHS", "1e-5", "-0.00001"), ("{x} CHS", "-2e12", "2e12"), ("{x} CHS CHS", "+3", "3"), ("{x} CHS", "0", "0")],
)
def test_chs_after_a_placeholder_changes_the_sign_of_the_whole_number(keys, written, expected):
    calc = Calculator()
    calc.keys(KeyTemplate(keys, "97").text({"x": written}))
    assert float(calc.x) == float(expected)


@pytest.mark.parametrize("keys", ["{a} {b} +", "{a} 5", "2 {a}", "2 CHS {a}", "{a} CHS {b}", "{a} EEX 3", "EEX {n}"])
def test_a_placeholder_cannot_be_part_of_a_number(keys):
    with pytest.raises(InputError, match="would run together as one number"):
        KeyTemplate(keys, "97")


@pytest.mark.parametrize(
    ("keys", "message"), [("{t A", "stray brace"), ("{} A", "stray brace"), ("STO {n}", "needs an argument")]
)
def test_bad_keys_are_refused_at_once(keys, message):
    with pytest.raises(InputError, match=message):
        KeyTemplate(keys, "67")


def test_a_value_is_a_number_and_never_more_keys():
    with pytest.raises(InputError, match="is not a number"):
        KeyTemplate("{x} A", "97").text({"x": "1 STO 0"})
