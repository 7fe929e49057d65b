import copy
import math
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from hp67 import Calculator, InputError, InputWarning, ProgramError, parse_program


def loaded(steps, keys="", header="", **options):
    calc = Calculator(**options)
    calc.load(parse_program(header + "\n".join(["LBL A", *steps.split(), "RTN"])))
    calc.keys(keys)
    return calc


def test_key_c_of_card_2_is_the_growth_curve():
    calc = Calculator()
    calc.keys("card pauly-gaschuetz-1979/card-2  20 STO A  .7 STO 4  .38 CHS STO 5  .18 STO 6  .9 STO 7")
    length = calc.function("{t} C")
    t = np.linspace(0, 2, 9)
    expected = 20 * (1 - np.exp(-0.7 * (t + 0.38) - 0.9 * 0.7 / (2 * np.pi) * np.sin(2 * np.pi * (t - 0.18))))
    assert length(t) == pytest.approx(expected, rel=1e-8)
    assert length(1.5) == length(t=1.5) == length(t)[6] and type(length(1.5)) is float


def test_inputs_broadcast_and_results_come_as_a_tuple():
    function = Calculator().function("{a} STO 3 {b} −", of=("X", "r3"))
    difference, first = function([[10], [20]], b=np.array([1, 2, 3]))
    assert difference.tolist() == [[9, 8, 7], [19, 18, 17]] and first.tolist() == [[10] * 3, [20] * 3]
    assert function(b=1, a=5) == (4, 5) and function.names == ("a", "b")
    assert Calculator().function("{a}", of=["X"])(2) == (2,)
    assert function([], 1)[0].shape == (0,) and function(np.array(3), 1) == (2, 3)


@pytest.mark.parametrize(
    ("value", "keyed"),
    [
        *((-1.5e-12, -1.5e-12), (2 / 3, 0.6666666667), (Fraction(-1, 3), -0.3333333333), (Decimal("1E+12"), 1e12)),
        *(("0.25", 0.25), (np.float32(0.1), 0.1), (np.int8(-7), -7), (True, 1), (-0.0, 0), (12345678901, 12345678900)),
    ],
)
def test_a_number_of_any_kind_is_keyed_with_its_own_digits(value, keyed):
    negated = Calculator().function("{x} CHS")
    assert negated(value) == negated([value])[0] == -keyed


def test_every_call_starts_from_the_calculator_as_it_was():
    calc = loaded("ST+1 RCL1", "100 STO 1")
    total = calc.function("{x} A")
    calc.keys("5 STO 1")
    assert [total(1), total(1), *total([2, 3])] == [101, 101, 102, 103]
    assert calc["R1"] == calc.x == 5


@pytest.mark.parametrize(("keys", "expected"), [("7", 19), ("0 1/x", 12)])
def test_the_first_digit_is_never_lost_or_run_on(keys, expected):
    calc = Calculator()
    calc.keys(keys)
    assert calc.function("{x} +")(12) == expected


def test_an_error_names_the_input_and_the_step_and_spoils_nothing():
    root = loaded("1 - √X").function("{x} A")
    with pytest.raises(ProgramError, match=r"x = -3.*negative number at step 004") as caught:
        root([26, -3, 17])
    assert (caught.value.inputs, caught.value.step) == ({"x": "-3"}, 4)
    assert root(17) == 4


def test_errors_can_be_nan():
    root = loaded("√X").function("{x} A", errors="nan")
    assert root([-1, 144, math.nan, 1e200, 25]) == pytest.approx([math.nan, 12, math.nan, math.nan, 5], nan_ok=True)
    assert root(np.ma.array([4, 9], mask=[True, False])) == pytest.approx([math.nan, 3], nan_ok=True)
    with pytest.raises(InputError, match="'abc' is not a number"):
        root("abc")


@pytest.mark.parametrize(
    ("steps", "keys", "reason"),
    [
        ("LBL1 GTO1", "{x} A", "limit of 500 steps"),
        ("LBL1 PSE GTO1", "{x} A", "limit of 500 steps"),
        ("eˣ LN", "{x} A", "overflow in eˣ at step 002"),
        ("CHS LN", "{x} A CLX 5", "LN of a negative number"),
        ("WDTA 1 +", "{x} A", "waits for a card"),
        ("WDTA 1 +", "{x} A 25", "only cancelled that"),
        ("", "{x} B", "no label B"),
    ],
)
@pytest.mark.parametrize("auto_run", [True, False])
def test_a_program_that_does_not_finish_gives_no_number(steps, keys, reason, auto_run, recwarn):
    with pytest.raises(ProgramError, match=reason):
        loaded(steps, max_steps=500, auto_run=auto_run).function(keys)(300)
    assert not recwarn


@pytest.mark.parametrize("auto_run", [True, False])
def test_a_program_may_pause_and_stop_for_more_input(auto_run):
    assert loaded("X² PSE R/S +", auto_run=auto_run).function("{a} A {b} R/S")(3, 4) == 13


def test_printed_numbers_and_named_registers_are_results():
    steps, header = "STO2 SCI PRTX 1/X PRTX", "name R2: unit price\n"
    assert loaded(steps, header=header).function("{x} A", of="TAPE-2,TAPE,unit price")(-4e12) == (
        -4e12,
        -2.5e-13,
        -4e12,
    )
    assert loaded(steps, model="67").function("{x} A", of="SHOWN-2,DISPLAY")(3e12) == (3e12, 3.33e-13)
    with pytest.raises(ProgramError, match="TAPE is no number"):
        loaded("", "5 PRTX").function("{x} A", of="TAPE")(1)


def test_the_keys_may_read_a_card():
    assert Calculator().function("card starter/loan {sum} ENTER 0 ENTER 12 A")(1200) == 100


def test_mistakes_are_refused_when_the_function_is_made():
    for arguments, message in [(("{x} ZORK",), "ZORK"), (("{x}", "Q"), "'Q' is not a result"), (("{x}", ()), "No res")]:
        with pytest.raises(InputError, match=message):
            Calculator().function(*arguments)
    with pytest.raises(InputError, match="Choose"):
        Calculator().function("{x}", errors="ignore")
    for keys, message in [("PRGM", "PRGM"), ("W/DATA", "Crd"), ("A", "still running")]:
        with pytest.raises(InputError, match=message):
            loaded("", keys, auto_run=False).function("{x}")
    with pytest.warns(InputWarning, match="FIX takes no argument"):
        Calculator().function("{x} A FIX 4")


@pytest.mark.parametrize(("values", "named"), [((1,), {}), ((1, 2, 3), {}), ((1,), {"a": 2}), ((1,), {"c": 2})])
def test_each_input_needs_one_value(values, named):
    with pytest.raises(TypeError, match="its inputs: a, b"):
        Calculator().function("{a} ENTER {b} +")(*values, **named)


def test_a_function_can_be_pickled_and_shared_by_threads():
    total = loaded("STOI LBL1 RCLI ST+1 DSZI GTO1 RCL1", "1 STO 1").function("{n} A")
    assert total(4) == pickle.loads(pickle.dumps(total))(4) == copy.deepcopy(total)(4) == 11
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(total, range(900, 930))) == [1 + n * (n + 1) // 2 for n in range(900, 930)]


def test_plain_numbers_and_tables_need_no_numpy():
    code = (
        "import sys; sys.modules.update(numpy=None, click=None, matplotlib=None); import hp67;"
        "from hp67.tabulating import tabulate; calc = hp67.Calculator();"
        "print(calc.function('{x} x^2')(3), tabulate(calc, '{x} x^2', 'x=1:3', against='x^2').passed)"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "9.0 True\n"
