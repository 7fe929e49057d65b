from decimal import Decimal

import pytest

from hp67 import Calculator, InputError, InputWarning, read_card, read_program
from hp67.machine.state import REGISTER_NAMES


def registers_of(path, *names):
    calc = Calculator()
    calc.load(read_card(path))
    return [calc.registers[REGISTER_NAMES.index(name)] for name in names]


@pytest.mark.parametrize(
    "tape",
    [
        "Registers after the run:\n\n 4.250000000+02 0\n 0.000000000+00 1\n-1.500000000-03 2\n 7.000000000+00 A\n",
        "425.0000 0\n0.0000 1\n-0.0015 2\n7.0000 A\n",
        "0 4.25+02\n2 -1.5-03\nA 7.\n",
        "R0 = 425\nR2 = -1.5e-3\nRA = 7\n",
        "R0\t425.0\nR2\t-0.0015\nRA\t7.0\n",
    ],
)
def test_a_register_tape_is_a_data_card(saved, tape):
    assert registers_of(saved(tape), "R0", "R1", "R2", "RA") == [425, 0, Decimal("-0.0015"), 7]


def test_the_tape_that_print_reg_prints_reads_back(saved):
    calc = Calculator()
    calc.keys("SCI DSP9 pi STO 3 CHS 1/x STO E 12 STO I PREG")
    tape = saved("\n".join(calc.tape))
    assert registers_of(tape, "R3", "RE", "I") == [Decimal("3.141592654"), Decimal("-0.3183098861"), 12]


def test_two_values_for_one_register_are_refused(saved):
    with pytest.raises(InputError, match=r"line 3: .* gives R0 a second value"):
        read_card(saved("1.00 0\n2.00 1\n3.00 0\n4.00 1\n"))


def test_a_spoilt_line_of_a_tape_is_quoted(saved):
    with pytest.warns(InputWarning, match="'2.O0 1' was left out"):
        read_card(saved("1.00 0\n5.00 4\n2.O0 1\n3.00 2\n4.00 3\n"))


def test_a_tape_beside_a_program_is_not_taken_for_steps(saved):
    with pytest.warns(InputWarning, match="line 5: .* opens a table of registers"):
        program = read_program(saved("LBL A\nRCL 1\nRTN\n\n1.50 0\n2.50 1\n"))
    assert program.steps.hex() == "fa710e"
