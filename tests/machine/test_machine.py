import pytest

from hp67 import Calculator, Card, Program
from hp67.machine.machine import Machine


def started(steps, printer="MAN"):
    m = Machine(printer=printer)
    m.load(Card(Program(bytes.fromhex(steps))))
    m.press(51)
    m.run(50)
    return m


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ("-1 LN", "LN of a negative number"),
        ("LOG", "LOG of zero"),
        ("1/x", "division by zero"),
        ("-4 SQRT", "square root of a negative number"),
        ("0.5 N!", "N! of a fraction"),
        ("2 ASIN", "SIN⁻¹ of a number outside -1 to 1"),
        ("GTO 7", "no label 7"),
        ("26 STO I RCL (i)", "no such register for (i): I is 26 and the highest is 25"),
        ("1e99 STO 0 STO * 0", "overflow in storage arithmetic"),
        ("xmean", "mean of no data"),
    ],
)
def test_an_error_gives_its_reason_and_its_place(keys, reason):
    calc = Calculator()
    calc.keys(keys)
    assert calc.error == f"{reason} from the keyboard"
    calc = Calculator()
    calc.keys(f"PRGM {keys}")
    step = calc.step
    calc.keys("RUN RTN R/S")
    assert calc.error == f"{reason} at step {step:03d}"


def test_a_key_stops_a_running_program_and_does_no_more():
    m = started("F0D0")
    m.press(7)
    assert (m.running, m.x) == (False, 0)


def test_keys_in_a_pause_are_carried_out_and_set_flag_3():
    m = started("2013390E", "TRACE")
    m.press(1)
    m.press(2)
    m.run(50)
    assert (m.x, m.flags[3]) == (36, True)
    assert m.tape[1:3] == ["          001    PSE", "          12.00  ***"]


def test_run_stop_in_a_pause_stops_the_program():
    m = started("2013")
    m.press(51)
    assert (m.running, m.step) == (False, 2)


def test_comments_move_with_their_steps():
    calc = Calculator()
    calc.load(Program(b"\x11\x12\x13", comments={1: "one", 2: "two", 3: "three"}))
    calc.keys("PRGM GTO .002 DEL SIN COS")
    assert calc.program.comments == {1: "one", 4: "three"}


def test_switching_off_forgets_all_but_the_paper_and_the_switches():
    calc = Calculator(printer="NORM")
    calc.keys("RAD 5 STO 3 PRGM LBL A RTN RUN A PRGM")
    tape = calc.tape
    calc.machine.switch_off_and_on()
    assert (calc.x, calc.registers[3], calc.angle_mode, calc.seconds, any(calc.program.steps)) == (0, 0, "DEG", 0, 0)
    assert (calc.tape, calc.printer, calc.display.strip()) == (tape, "NORM", "000") and tape
