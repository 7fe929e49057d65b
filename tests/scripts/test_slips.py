"""Keys that are lost, and key text that surely means something else."""

import re
import warnings

import pytest

from hp67 import Calculator, InputError, InputWarning, Program
from hp67.debugger import Debugger


def warned(*texts, calc=None):
    calc = calc or Calculator()
    with warnings.catch_warnings(record=True, action="always") as caught:
        for text in texts:
            calc.keys(text)
    return [str(warning.message) for warning in caught]


@pytest.mark.parametrize(
    ("texts", "display", "cure"),
    [
        ("3 4 +", "34.00", "'3 ENTER 4'"),
        ("RAD CLX 3 4 *", "0.00", "'3 ENTER 4'"),
        ("2 3 y^x", "0.00", "'2 ENTER 3'"),
        ("1 ENTER 2 3 + +", "24.00", "'2 ENTER 3'"),
        ("7 ENTER 1 *|3 4 +", "41.00", "'3 ENTER 4'"),
        ("3|4 +", "34.00", "'3 ENTER 4'"),
        ("2 ENTER 3 ^", "3.00", "y^x"),
        ("2 ENTER 3 ^ 4 +", "7.00", "y^x"),
        ("2 ^ 3", "3.", "y^x"),
        ("FIX 4 pi", "3.14", "'FIX DSP 4'"),
        ("pi SCI 3", "3.", "'SCI DSP 3'"),
        ("fix 4 9 SQRT", "7.00", "'FIX DSP 4'"),
        ("3 + 4", "4.", "'3 ENTER 4 +'"),
        ("SIN 30", "30.", "'30 SIN'"),
        ("5 CHS 3 +", "-53.00", "Put ENTER between"),
        ("3 4 CHS +", "-34.00", "'3 ENTER 4'"),
        ("1.5 MAN 2.5", "1.525", "Put ENTER between"),
        ("1.5 NORM 2", "1.52", "Put ENTER between"),
        ("12|34", "1234.", "Put ENTER between"),
        ("0 1/x 1.25", ".25", "The first key of '1.25' only cleared it."),
        ("W/DATA 12", "2.", "only cancelled"),
    ],
)
def test_a_slip_keeps_its_meaning_and_is_told_its_cure(texts, display, cure):
    calc = Calculator()
    [warning] = warned(*texts.split("|"), calc=calc)
    assert cure in warning and calc.display.strip() == display


@pytest.mark.parametrize(
    "texts",
    [
        *("6 2 ENTER", "6 2 ENTER 1 2 +", "1 2 SQRT 3 4 +", "5 ENTER|1 2 +", "5 SIN|1 0 *", "1|2|ENTER|3|4|+"),
        *("1 . 5 +", "1 . 5 ENTER ENTER ENTER 1 0 * * * *", "Pi 1 2 *", "1 EEX 12", "1 EEX CHS 5", "EEX|12"),
        *("PRGM LBL A 1 2 + RTN RUN", "PRGM|1 2 +|3 + 4", "2 ^ 3 +", "2 ^ 3 ^ 4 STO 1", "5 ^", "2 ENTER ^ 3 +"),
        *("FIX DSP 4 pi", "FIX 4 ENTER 3 /", "SCI 1 2 3", "ENG 45", "FIX 2 STO 1", "5 ENTER|3 + 4"),
        *("0 1/x CLX 1.25", "W/DATA CLX"),
    ],
)
def test_what_may_be_meant_stays_quiet(texts):
    assert warned(*texts.split("|")) == []


@pytest.mark.parametrize(
    ("text", "cure"),
    [
        ("FIX 4 3.14", "FIX DSP 4"),
        ("sci3", "SCI DSP 3"),
        ("3+4", "3 ENTER 4 +"),
        ("3 =", "3 ENTER 4"),
        *((number, "nothing between thousands") for number in ("1.234,5", "1,234.5", "5,", "1.2.3", "1_000")),
        ("card starter/loan.keys", "is a script"),
    ],
)
def test_a_refusal_has_the_right_cure(text, cure):
    with pytest.raises(InputError, match=re.escape(cure)):
        Calculator().keys(text)


def test_a_step_that_falls_off_the_end_of_memory_is_named():
    calc = Calculator()
    calc.load(Program(b"\x11" * 223 + b"\x0e"))
    full, at_end = warned("PRGM SST STO 4 GTO .224 SIN", calc=calc)
    assert "'STO 4' pushed RTN off" in full and "'SIN' did not go in" in at_end


@pytest.mark.parametrize("text", ["1.25", "CLX CLX 3 4 +", "CLX FIX 4"])
def test_run_the_prompt_and_python_warn_in_the_same_words(hp67, text):
    [words] = warned(f"0 1/x {text}" if "+" not in text else "3 4 +")
    before = "0 1/x" * ("+" not in text)
    assert f"Warning: {words}\n" in hp67("run", "--keys", f"{before} {text}").stderr
    assert f"Warning: {words}\n" in hp67("debug", input=f"keys {before or 'CLX'}\nkeys {text}\n").stderr


def test_the_debugger_says_when_new_keys_replace_waiting_ones():
    debugger = Debugger()
    debugger.keys("0 1/x 5 SIN")
    with pytest.warns(InputWarning, match=r"still waiting \(5 SIN\)"):
        debugger.keys("CLX")


def test_a_key_that_only_stops_a_program_is_warned_of_unless_it_is_r_s():
    calc = Calculator(auto_run=False)
    calc.keys("PRGM LBL A GTO A RUN")
    with warnings.catch_warnings(action="error"):
        calc.keys("A R/S")
    with pytest.warns(InputWarning, match="The first key of '45' only stopped it"):
        calc.keys("A 45")
    assert calc.x == 5


@pytest.mark.parametrize(
    ("model", "end"), [("67", "cancelled that and stopped the program."), ("97", "cancelled that.")]
)
def test_a_key_at_crd_also_stops_an_hp_67(model, end):
    with pytest.warns(InputWarning, match=f"{end}$"):
        Calculator(model).keys("PRGM LBL A W/DATA 5 RTN RUN A 1")


def warned_at_the_prompt(lines):
    debugger = Debugger()
    with warnings.catch_warnings(record=True, action="always") as caught:
        for line in lines.split("|"):
            debugger.back() if line == "back" else debugger.keys(line)
    return [str(warning.message) for warning in caught]


@pytest.mark.parametrize("lines", ["3|4|+", "3 4|+", "7 SIN|3|4|+", "2 ENTER 3|^", "3|4 +"])
def test_lines_at_the_prompt_are_warned_of_as_one_line_is(lines):
    [words] = warned(lines.removeprefix("7 SIN|").replace("|", " "))
    assert warned_at_the_prompt(lines) == [words]


def test_a_digit_that_runs_on_from_a_whole_number_on_the_line_before_is_warned_of():
    assert warned_at_the_prompt("1.5|2") == ["'2' runs on from '1.5' as one number. Put ENTER between them."]


@pytest.mark.parametrize(
    "lines",
    ["6|2|ENTER", "1|2|3|.|5|ENTER|3|4|+", "5 SIN|1|0|*", "3|4|back|+", "1|EEX|12", "2|^|3|+", "1|2|^|3|4|^|5|+"],
)
def test_a_number_keyed_digit_by_digit_at_the_prompt_stays_quiet(lines):
    assert warned_at_the_prompt(lines) == []
