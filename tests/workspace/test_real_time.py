import pytest

from hp67 import Calculator
from hp67.debugger import Debugger
from hp67.workspace.real_time import RealTimeRunner
from tests.workspace.clocks import Clock, stopwatch


def running(steps="", real_speed=False, moves_a_slice=1000):
    calc, clock = Calculator("67"), Clock()
    if steps:
        calc.keys(f"PRGM {steps} RUN RTN")
    return calc, clock, RealTimeRunner(Debugger(calc), real_speed, clock, stopwatch(moves_a_slice))


def timeline(runner, clock, keys, seconds):
    """Returns when each display first appears, in ticks of 10 ms. The flicker of a working program counts as one."""
    runner.type(keys)
    seen = {}
    for tick in range(100 * seconds):
        clock.now = tick / 100
        runner.tick()
        seen.setdefault(runner.display.strip() if not runner.flickers else "working", clock.now)
    return seen


def test_the_hp67_flashes_the_stack_one_number_at_a_time():
    _, clock, runner = running("LBL A STK CLX RTN")
    runner.type("1 ENTER 2 ENTER 3 ENTER 4 A")
    seen = []
    for clock.now in range(0, 10, 2):
        runner.tick()
        seen.append(runner.display.strip())
    assert seen == ["1.00", "2.00", "3.00", "4.00", "0.00"]


def test_at_real_speed_steps_and_waits_take_their_time():
    """Two sines take 1.8 s, PAUSE 1.3 s and -x- 4.9 s."""
    _, clock, runner = running("LBL A SIN SIN 1 PSE 2 PRTX CLX RTN", real_speed=True)
    expected = {"working": 0, "1.00": 2.07, "2.": 3.41, "0.00": 8.31}
    assert timeline(runner, clock, "A", 9) == pytest.approx(expected, abs=0.04)


def test_at_real_speed_the_stack_takes_13_seconds_even_from_the_keyboard():
    _, clock, runner = running(real_speed=True)
    seen = timeline(runner, clock, "1 ENTER 2 ENTER 3 ENTER 4 STK CLX", 14)
    assert seen == pytest.approx({"1.00": 0, "2.00": 3.2, "3.00": 6.4, "4.00": 9.6, "0.00": 12.8}, abs=0.04)


def test_the_display_flickers_while_a_program_works():
    _, clock, runner = running("LBL A GTO A", real_speed=True)
    runner.type("123456 ENTER A")
    frames = {runner.lit for clock.now in (0, 0.1, 0.2)}
    assert len(frames) == 3 and runner.display not in frames


def test_a_key_during_a_flash_stops_the_program_on_the_next_step():
    calc, clock, runner = running("LBL A PRST CLX RTN", real_speed=True)
    timeline(runner, clock, "1 ENTER 2 A", 4)
    runner.press(7)
    assert (runner.busy, runner.display.strip(), calc.step, calc.y) == (False, "2.00", 3, 1)


@pytest.mark.parametrize("moves", [30, 300])
def test_a_slice_is_as_many_moves_as_the_computer_makes_in_its_time(moves):
    calc, _, runner = running("LBL A ISZ GTO A", moves_a_slice=moves)
    runner.type("A")
    runner.tick()
    assert calc["I"] == pytest.approx(moves / 3, abs=1) and runner.seconds_to_wait == 0


def test_long_key_text_is_sliced_too():
    calc, _, runner = running(moves_a_slice=10)
    runner.type("1 + " * 50)
    assert calc.x < 50
    while runner.busy:
        runner.tick()
    assert (calc.x, runner.seconds_to_wait) == (50, None)


def test_a_pause_says_how_long_there_is_to_wait():
    _, clock, runner = running("LBL A PSE RTN")
    runner.type("A")
    runner.tick()
    clock.now = 1
    assert runner.seconds_to_wait == pytest.approx(0.3, abs=0.03)
