"""What must hold for any keys and any program."""

from decimal import Decimal
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hp67 import Card, Program
from hp67.arithmetic import with_digits
from hp67.machine.instructions import INSTRUCTIONS
from hp67.machine.keyboard import keyboard
from hp67.machine.machine import Machine

# Half digits, so that programs have numbers to work on.
steps = st.integers(0, 255) | st.integers(0x10, 0x1D)
programs = st.lists(steps, max_size=224).map(lambda found: Program(bytes(found)))


def running(program, model="97", printer="MAN"):
    m = Machine(model, printer)
    m.load(Card(program))
    m.press(INSTRUCTIONS[0].keys(model)[0])
    return m


def run_on(m, steps, at_once):
    """Through stops, Errors and card prompts."""
    while steps:
        if not m.can_run:
            m.step = m.step % 224 + 1 if m.error else m.step
            m.running, m.error, m.to_write = True, None, ()
        steps -= m.run(min(steps, at_once))
    return m


def engine(m):
    return (m.x, m.y, m.z, m.t, m.last_x, m.registers, m.status, m.step, m.returns, m.lift, m.entry, m.error, m.display)


sessions = given(st.sampled_from(["67", "97"]), st.sampled_from([None, None, 3, 25]), programs, st.integers())


@pytest.mark.parametrize("examples", [25, pytest.param(300, marks=pytest.mark.slow)])
def test_any_keys_leave_a_valid_state(examples):
    settings(max_examples=examples)(sessions(press_any_keys))()


def press_any_keys(model, digits, program, seed):
    random = Random(seed)
    m = Machine(model, arithmetic=with_digits(digits))
    m.load(Card(program))
    switches = ["PRGM", "RUN", "RUN", "MAN", "NORM", "TRACE"] if model == "97" else ["PRGM", "RUN", "RUN"]
    for key in random.choices([*sorted(keyboard(model).keys), *switches], k=80):
        if key in switches:
            m.slide(key)
        else:
            m.press(key)
        m.run(30)
        assert len(m.display) == 15
        assert m.program_mode == m.switch_at_prgm or m.running or m.error or m.wants_card
        assert len(m.program.steps) == 224 and 0 <= m.step <= 224 and len(m.returns) <= 3
        for number in (m.x, m.y, m.z, m.t, m.last_x, *m.registers):
            assert not number or -99 <= number.adjusted() <= 99
            assert number == m.arithmetic.round(number) or number.adjusted() == 99


@settings(max_examples=200)
@given(programs, st.sampled_from(["MAN", "NORM", "TRACE"]))
def test_the_two_models_agree_on_any_program(program, printer):
    hp67, hp97 = running(program, "67"), running(program, "97", printer)
    assert engine(run_on(hp67, 300, 300)) == engine(run_on(hp97, 300, 300))


@settings(max_examples=200)
@given(
    st.lists(
        st.sampled_from(
            [
                "70",
                "7A",
                "3F",
                "37",
                "38",
                "39",
                "7037",
                "7A39",
                "7F38",
                "707A39",
                "7A7038",
                "1B",
                "32",
                "13",
                "55",
                "90",
            ]
        )
    ),
    st.lists(st.sampled_from(["0", "3", "-0.7", "9e99", "1e-99", "1.234567891"]), min_size=5, max_size=5),
    st.sampled_from([None, 3]),
    st.integers(2, 60),
)
def test_shortcuts_do_what_their_steps_do(pieces, numbers, digits, at_once):
    def after(at_once):
        m = running(Program(bytes.fromhex("".join(pieces))[:224]))
        m.arithmetic = with_digits(digits)
        m.x, m.z, m.registers[0], m.registers[20], m.registers[25] = map(Decimal, numbers)
        return run_on(m, 60, at_once).snapshot()

    assert after(at_once) == after(1)


@settings(max_examples=200)
@given(programs)
def test_running_at_full_speed_is_running_step_by_step(program):
    fast, slow = run_on(running(program), 400, 400), run_on(running(program), 400, 1)
    assert (fast.snapshot(), fast.tape) == (slow.snapshot(), slow.tape)
