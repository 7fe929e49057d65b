from decimal import Decimal

import pytest

from hp67 import Calculator, parse_program


def after(steps, r1, r2):
    calc = Calculator()
    calc.load(parse_program(f"LBL A CHS {steps} RTN"))
    calc["R1"], calc["R2"] = r1, r2
    calc.keys("4 ENTER 3 ENTER 2 ENTER 1 A")
    return calc


@pytest.mark.parametrize(("operation", "result"), [("+", 12), ("-", 2), ("*", 35)])
def test_two_recalls_and_an_operation_leave_the_stack_as_by_hand(operation, result):
    calc = after(f"RCL 1 RCL 2 {operation}", 7, 5)
    assert (*calc.stack, calc.last_x) == (result, -1, 2, 2, 5)


def test_their_overflow_stops_the_program_after_the_operation():
    calc = after("RCL 1 RCL 2 * CHS", "1e60", "1e60")
    assert (*calc.stack, calc.step) == (Decimal("9.999999999e99"), -1, 2, 2, 6)
