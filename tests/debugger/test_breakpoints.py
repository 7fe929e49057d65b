"""Breakpoints can count, remove themselves, or have no place."""

import pytest

from hp67 import Calculator, InputError
from hp67.debugger import Debugger

# Adds the squares of N, N-1, … 1 in R4. The subroutine is steps 14 to 16.
SQUARES = "LBL A STO I 0 STO 4 LBL 0 RCL I GSB 1 STO + 4 DSZ GTO 0 RCL 4 PRTX RTN LBL 1 X^2 RTN"


@pytest.fixture
def debugger():
    calc = Calculator()
    calc.keys(f"PRGM {SQUARES} RUN RTN")
    return Debugger(calc)


def test_a_temporary_breakpoint_stops_once(debugger):
    debugger.add_breakpoint("LBL 1", temporary=True)
    assert debugger.keys("3 A").reason == "breakpoint"
    assert (debugger.resume().reason, debugger.value("X"), debugger.breakpoints) == ("done", 14, [])


def test_ignored_hits_are_counted_and_a_disabled_breakpoint_is_not_hit(debugger):
    debugger.add_breakpoint(14)
    [point] = debugger.breakpoint_table.all
    point.ignore = 2
    debugger.keys("5 A")
    assert (debugger.value("I"), point.hits) == (3, 3)
    point.enabled = False
    assert (debugger.resume().reason, point.hits, debugger.breakpoint_steps) == ("done", 3, frozenset())


def test_a_condition_with_no_place_stops_where_it_becomes_true_and_not_while_it_stays_so(debugger):
    debugger.add_breakpoint(None, "R4 > 30")
    assert debugger.keys("5 A").message == "Breakpoint at 009, where R4 > 30 has become true."
    assert debugger.value("R4") == 25 + 16
    assert debugger.resume().reason == "done"
    assert (debugger.reverse().reason, debugger.value("R4")) == ("breakpoint", 41)


def test_a_condition_on_the_indirect_register_is_false_while_i_is_out_of_range(debugger):
    debugger.set("RE", 7)
    debugger.add_breakpoint(14, "(i) = 7")
    debugger.keys("30 A")
    assert debugger.value("I") == 24


def test_until_runs_to_a_place_or_out_of_a_loop(debugger):
    debugger.add_breakpoint(10, temporary=True)
    debugger.keys("4 A")
    debugger.until("LBL 1")
    assert (debugger.calculator.step, debugger.value("X")) == (14, 3)
    debugger.until(10)
    debugger.until()
    assert (debugger.calculator.step, debugger.value("R4")) == (11, 30)
    with pytest.raises(InputError, match="no LBL 7"):
        debugger.until("LBL 7")


def test_going_in_reverse_stops_at_a_breakpoint_and_leaves_its_counts_alone(debugger):
    debugger.keys("5 A")
    debugger.add_breakpoint(14)
    [point] = debugger.breakpoint_table.all
    point.ignore = 2
    assert (debugger.reverse().reason, debugger.value("I"), point.ignore, point.hits) == ("breakpoint", 1, 2, 0)
    debugger.keys("5 A")
    assert debugger.value("I") == 3


def test_why_gives_the_formula_of_a_value(debugger):
    debugger.keys("2 STO 1 3 STO 2 RCL 1 RCL 2 / STO 3")
    assert "0.6666666667" in debugger.why("r3") and "was not calculated" in debugger.why("R1")
