from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hp67 import Calculator, InputError, InputWarning, Program, write_card
from hp67.arithmetic import TEN_DIGITS
from hp67.machine.instructions import INSTRUCTIONS
from hp67.scripts.keytext import KeyText


def keys(text, model="97"):
    return [key for word in KeyText(model).words(text) for key in word.keys]


@pytest.mark.parametrize(
    ("text", "hp67", "hp97"),
    [
        ("STO 4 STO4", [33, 4] * 2, [35, 4] * 2),
        ("A f a b", [11, 31, 11, 31, 12], [11, 16, 11, 16, 12]),
        ("GSB A", [31, 22, 11], [23, 11]),
        ("x<>y P⇄S", [35, 7, 31, 42], [-41, 16, -51]),
        ("GTO .123 GTO.5", [22, 83, 1, 2, 3, 22, 83, 0, 0, 5], [22, -62, 1, 2, 3, 22, -62, 0, 0, 5]),
        ("SST h BST DEL CL PRGM", [25, 35, 25, 35, 44, 31, 44], [26, 25, 16, 1, 16, 3]),
        ("-0.5", [0, 83, 5, 42], [0, -62, 5, -22]),
        ("1 2 . 5", [1, 2, 83, 5], [1, 2, -62, 5]),
    ],
)
def test_words_become_the_models_own_keys(text, hp67, hp97):
    assert (keys(text, "67"), keys(text, "97")) == (hp67, hp97)


@pytest.mark.parametrize("text", ["10|x|2|+", "E|+|E|-", "1|/|x", "-|x|-", "SIN|-|1", "ISZ|5|STO 1|2", "FIX|DSP 2"])
def test_neighbouring_keys_are_not_taken_for_one_name(text):
    assert [word.text for word in KeyText("97").words(text.replace("|", " "))] == text.split("|")


@pytest.mark.parametrize("model", ["67", "97"])
def test_every_mnemonic_keys_its_own_instruction(model):
    keyable = [instruction for instruction in INSTRUCTIONS if instruction.keyable]
    for half in (keyable[:125], keyable[125:]):
        calc = Calculator(model)
        calc.keys("PRGM " + " ".join(instruction.mnemonic for instruction in half))
        assert calc.program.steps[:125] == bytes(instruction.byte for instruction in half)


@pytest.mark.parametrize(
    ("text", "display"),
    [
        ("007.50", " 007.50"),
        ("1.5e-3", " 1.5        -03"),
        ("100e-99", " 100.       -99"),
        ("0.1234567891", " .1234567891"),
        ("0.001234567891", " 1.234567891-03"),
        ("123456789012", " 1.23456789  11"),
        ("0e5", " 0."),
    ],
)
def test_a_number_is_keyed_as_written_where_it_fits(text, display):
    calc = Calculator()
    calc.keys(text)
    assert calc.display.rstrip() == display


@given(st.from_regex(r"-?[0-9]{1,14}(\.[0-9]{0,14})?(e-?[0-7]?[0-9])?", fullmatch=True))
def test_any_number_keeps_ten_significant_digits(text):
    calc = Calculator()
    calc.keys(text)
    assert (calc.x, calc.z) == (TEN_DIGITS.round(Decimal(text)), 0)


@pytest.mark.parametrize(
    ("text", "cure"),
    [
        ("12 34", "Put ENTER between"),
        ("1 0.5", "Put ENTER between"),
        ("ENTRE", "Did you mean 'ENTER'"),
        ("7,3", "decimal point"),
        ("1e100", "outside the calculator's range"),
        ("1e-99999999999999999999", "outside the calculator's range"),
        ("STO 12", "needs an argument"),
        ("CF4", "unused byte"),
    ],
)
def test_bad_text_presses_no_key(text, cure):
    calc = Calculator()
    with pytest.raises(InputError, match=cure):
        calc.keys(f"Pi {text}")
    assert calc.x == 0


@pytest.mark.parametrize(
    ("text", "hp67", "hp97"),
    [
        ("f SST A", [31, 25, 11], [26, 11]),
        ("g SST a", [32, 25, 11], [21, 16, 11]),
        ("h R/S", [35, 84], [16, -11]),
        ("f +", [31, 61], [16, -55]),
        ("g + CHS", [32, 61, 42], [16, 7, -22]),
        ("h SST", [35, 25], [25]),
        ("h x 2", [35, 71, 2], [16, 23, 2]),
        ("f 4", [31, 4], [16, 4]),
        ("g 1/x", [35, 4], [52]),
    ],
)
def test_a_shift_key_before_a_keys_face_presses_both(text, hp67, hp97):
    assert (keys(text, "67"), keys(text, "97")) == (hp67, hp97)


def test_a_shift_key_that_shifts_nothing_is_refused():
    with pytest.raises(InputError, match="'g' shifts nothing"):
        keys("g CLX", "67")


def test_key_text_reads_cards_and_a_missing_one_presses_no_key(tmp_path):
    calc = Calculator()
    with pytest.raises(InputError, match="nowhere"):
        calc.keys("5 card nowhere")
    assert calc.x == 0
    long = Program(bytes.fromhex("FA" + "26" * 150 + "020E"))  # LBL A, ABS over both sides, x², RTN
    first, second = write_card(long, tmp_path / "two sides.crd")
    calc.keys(f'3 card "{second}" "{first}" A  OFF ON  card "{tmp_path}/two sides.crd" 4 A')
    assert (calc.x, calc.y) == (16, 0)


@pytest.mark.parametrize("model", ["67", "97"])
@pytest.mark.parametrize(
    ("boxed", "plain"),
    [
        ("5 [A]", "5 A"),
        ("5[ENTER]2[y^x]", "5 ENTER 2 y^x"),
        ("[f][a] [STO] [+] [1]", "f a STO + 1"),
        ("[CL PRGM]", "CL PRGM"),
    ],
)
def test_keys_may_stand_in_brackets(boxed, plain, model):
    assert KeyText(model).words(boxed) == KeyText(model).words(plain)


@pytest.mark.parametrize("second", ["b.hp67", "b.hp", "b.dat", "b.t67", "B.CRD"])
def test_a_second_side_has_the_suffix_of_any_format_and_a_name_keeps_its_brackets(second):
    card, key = KeyText("97").words(f"load a[1].txt {second} [A]")
    assert (card.files, key.text) == (("a[1].txt", second), "A")


@pytest.mark.parametrize("model", ["67", "97"])
@pytest.mark.parametrize(("keys", "meant"), [("lbl A", "A"), ("LBL c", "c"), ("LBL 1", "GSB 1")])
def test_a_label_keyed_in_run_mode_is_warned_of(keys, meant, model, saved):
    calc = Calculator(model)
    with pytest.warns(InputWarning, match=f"'{keys}' only marks a place.*write '{meant}'") as caught:
        calc.keys(f"PRGM {keys} 1 + RTN RUN 5 {keys}")
        calc.play(saved(keys, "test.keys"))
    assert (len(caught), calc.x) == (2, 5)


@pytest.mark.parametrize("model", ["67", "97"])
@pytest.mark.parametrize(
    ("text", "step", "x"), [("[GTO] [.] [1] [2] [3]", 123, 0), ("GTO . 0 0 2 7", 2, 7), ("GTO .5 1 2", 5, 12)]
)
def test_a_step_number_may_be_given_key_by_key(text, step, x, model):
    calc = Calculator(model)
    calc.keys(text)
    assert (calc.step, calc.x) == (step, x)
