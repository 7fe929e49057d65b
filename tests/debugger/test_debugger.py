import os
import signal
import threading

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hp67 import Calculator, InputError, Program, parse_program
from hp67.debugger import Debugger

# Adds the squares of N, N-1, … 1 in R4, and prints the sum.
SQUARES = "LBL A STO I 0 STO 4 LBL 0 RCL I GSB 1 STO + 4 DSZ GTO 0 RCL 4 PRTX RTN LBL 1 X^2 RTN"


def debugging(steps=SQUARES, history=1000, **settings):
    calc = Calculator(**settings)
    calc.keys(f"PRGM {steps} RUN RTN")
    return Debugger(calc, history=history)


def whole_state(debugger):
    m = debugger.calculator.machine
    return m.snapshot(), list(m.tape), list(m.shown), debugger.counts()


def test_a_breakpoint_stops_before_its_step_and_the_remaining_keys_wait():
    debugger = debugging()
    debugger.add_breakpoint(8)
    assert debugger.keys("1 A 10 *").reason == "breakpoint"
    assert (debugger.calculator.step, debugger.value("R4")) == (8, 0)
    assert debugger.resume().reason == "done"
    assert debugger.value("X") == 10


@pytest.mark.parametrize(
    ("where", "condition", "step", "index"),
    [("A", "", 1, 0), ("LBL 1", "X < 3", 14, 2), (8, "R4>=9 and not F0", 8, 2), ("9", "F1 or X = I", 9, 1)],
)
def test_labels_and_conditions(where, condition, step, index):
    debugger = debugging()
    debugger.add_breakpoint(where, condition)
    debugger.keys("3 A")
    assert (debugger.calculator.step, debugger.value("I")) == (step, index)


def test_a_watch_stops_just_after_the_change():
    debugger = debugging()
    debugger.watch("r4")
    assert debugger.keys("3 A").message == "Watch: step 008 (ST+4) changed R4 from 0 to 9."
    assert debugger.calculator.step == 9


def test_step_and_back_pass_breakpoints_and_watches():
    debugger = debugging()
    debugger.add_breakpoint(1)
    debugger.add_breakpoint(3)
    debugger.watch("I")
    debugger.keys("3 A")
    assert (debugger.step(7).reason, debugger.calculator.step) == ("done", 14)
    assert (debugger.back(6).reason, debugger.calculator.step) == ("done", 2)


def test_over_and_out():
    debugger = debugging()
    debugger.add_breakpoint(7)
    debugger.keys("3 A")
    debugger.over()
    assert (debugger.calculator.step, debugger.value("X")) == (8, 9)
    debugger.resume()
    debugger.step()
    debugger.out()
    assert (debugger.calculator.step, debugger.value("X")) == (8, 4)


def test_keys_at_a_breakpoint_are_not_swallowed():
    debugger = debugging()
    debugger.add_breakpoint(8, "I = 3")
    debugger.keys("3 A")
    debugger.keys("2 A")
    assert debugger.value("X") == 5


def test_keys_in_a_pause_are_all_pressed_before_the_program_goes_on():
    debugger = debugging("LBL A PSE X^2 RTN")
    debugger.add_breakpoint(3)
    debugger.keys("A")
    debugger.keys("2 ENTER 3 +")
    assert debugger.value("X") == 25


@pytest.mark.parametrize(
    ("keys", "reason", "message"),
    [("-1 A", "error", "Error: LN of a negative number at step 002."), ("1e99 A", "overflow", "10ˣ at step 003")],
)
def test_error_and_overflow_stop_with_their_reason(keys, reason, message):
    stop = debugging("LBL A LN 10^x RTN").keys(f"{keys} 5")
    assert stop.reason == reason and message in stop.message


def test_back_crosses_keys_and_cards_and_resume_replays_them():
    debugger = debugging()
    start = whole_state(debugger)
    debugger.keys("3 A")
    debugger.load(Program(b"\x02\x35"))
    debugger.keys("R/S")
    end = whole_state(debugger)
    assert debugger.back(1000).reason == "start"
    assert whole_state(debugger) == start
    debugger.resume()
    assert whole_state(debugger) == end


def test_a_new_value_gives_up_the_undone_future():
    debugger = debugging()
    debugger.keys("3 A")
    debugger.back(3)
    debugger.set("R4", "0.5")
    debugger.resume()
    assert debugger.calculator.tape == ["           0.50  ***"]


def test_reverse_finds_breakpoints_and_changes():
    debugger = debugging()
    debugger.keys("3 A")
    debugger.add_breakpoint("LBL 1", "X = 2")
    debugger.watch("R4")
    found = [(debugger.reverse().reason, debugger.calculator.step, debugger.value("R4")) for _ in range(5)]
    assert found == [("watch", 8, 13), ("watch", 8, 9), ("breakpoint", 14, 9), ("watch", 8, 0), ("start", 0, 0)]


def test_the_last_write_is_followed_through_a_swap_and_may_leave_the_value_the_same():
    debugger = debugging("LBL A STO 4 STO 4 P<>S 1 STO 4 RTN")
    debugger.keys("7 A")
    assert debugger.last_write("S4")[1:] == (3, "STO4", "R4", 7, 7)
    assert debugger.last_write("R5") is None
    debugger.reverse("S4")
    assert debugger.calculator.step == 3


def test_a_script_is_played_word_by_word(tmp_path):
    (tmp_path / "a.keys").write_text("2.0 A\nexpect X 5\n3 A\nexpect X 15\n1")
    debugger = debugging()
    debugger.script(tmp_path / "a.keys")
    debugger.key()
    assert debugger.calculator.display.strip() == "2.0"
    debugger.key()
    assert debugger.value("X") == 5
    stop = debugger.resume()
    assert stop.reason == "expectation" and "line 4: X should be 15, and is 14" in stop.message


def test_a_script_presses_keys_in_a_pause(tmp_path):
    (tmp_path / "a.keys").write_text("on-pause 3\non-pause 4\nA")
    debugger = debugging("LBL A PSE PSE * RTN")
    debugger.script(tmp_path / "a.keys")
    debugger.resume()
    assert debugger.value("X") == 12


def test_trace_and_counts():
    debugger = debugging()
    debugger.keys("1 A")
    row = {"step": 15, "instruction": "X²", "x": "1", "y": "0", "z": "1", "t": "0", "last_x": "1"}
    assert list(debugger.trace())[8] == row
    assert debugger.counts() == {step: int(step != 10) for step in range(1, 17)}


def test_history_is_bounded():
    debugger = debugging(history=20)
    debugger.keys("5 A")
    assert len(list(debugger.trace())) == 20
    assert "have been forgotten" in debugger.back(21).message
    assert debugger.counts()[1] == 1


def test_changes_made_behind_the_debuggers_back_are_one_move():
    debugger = debugging()
    debugger.calculator.keys("3 A")
    debugger.keys("1 +")
    debugger.back(2)
    assert debugger.value("X") == 14


def test_an_endless_program_stops_at_the_limit():
    assert debugging("LBL A GTO A", max_steps=50).keys("A").reason == "limit"


def test_ctrl_c_stops_between_moves():
    debugger = debugging("LBL A GTO A", max_steps=10**9)
    threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
    assert debugger.keys("A").reason == "interrupted"


@pytest.mark.parametrize(("where", "condition"), [(0, ""), (225, ""), ("G", ""), (1, "X <"), (1, "Q > 1"), (1, "X")])
def test_bad_breakpoints_are_refused(where, condition):
    with pytest.raises(InputError):
        debugging().add_breakpoint(where, condition)


@settings(max_examples=150)
@given(
    st.binary(max_size=224).map(lambda steps: steps.replace(b"\x44", b"\x35")), st.integers(0, 40), st.integers(1, 80)
)
def test_n_steps_forward_and_n_back_restore_the_whole_state(steps, before, n):
    def forward(count):
        # An Error or an overflow cuts a longer step short.
        for _ in range(count):
            debugger.step()

    debugger = Debugger(Calculator(printer="TRACE"))
    debugger.load(Program(steps))
    debugger.keys("3 ENTER 0.5")
    forward(before)
    start = whole_state(debugger)
    forward(n)
    end = whole_state(debugger)
    debugger.back(n)
    assert whole_state(debugger) == start
    forward(n)
    assert whole_state(debugger) == end


CALLED_IN_A_PAUSE = "LBL A 1 PSE 2 + RTN LBL B 5 RTN"


def test_a_label_key_in_a_held_pause_is_a_call_and_later_keys_wait_for_the_stop():
    debugger = debugging(CALLED_IN_A_PAUSE)
    debugger.add_breakpoint(4)
    debugger.keys("A")
    assert (debugger.calculator.paused, debugger.calculator.step) == (True, 3)
    debugger.clear_breakpoints()
    debugger.keys("B 10 *")
    assert debugger.value("X") == 70


@pytest.mark.parametrize(
    ("keys", "x"), [("B", 7), ("B 10 *", 70), ("R/S 4", 4), ("PRGM 4", 6), ("W/DATA 9 4", 6), ("GTO B", 5)]
)
@pytest.mark.filterwarnings("ignore:.*only cancelled")
def test_on_pause_lines_play_alike_in_the_debugger_and_the_calculator(tmp_path, keys, x):
    (tmp_path / "a.keys").write_text(f"on-pause {keys}\nA")
    debugger, calc = debugging(CALLED_IN_A_PAUSE), debugging(CALLED_IN_A_PAUSE).calculator
    debugger.script(tmp_path / "a.keys")
    debugger.resume()
    calc.play(tmp_path / "a.keys")
    assert calc.x == x
    assert debugger.calculator.machine.snapshot() == calc.machine.snapshot()


def test_out_is_not_misled_by_a_call_from_a_pause(tmp_path):
    (tmp_path / "a.keys").write_text("on-pause B\nA")
    debugger = debugging("LBL A GSB 1 7 RTN LBL 1 PSE 8 RTN LBL B 5 RTN")
    debugger.add_breakpoint("LBL 1")
    debugger.script(tmp_path / "a.keys")
    debugger.resume()
    debugger.out()
    assert (debugger.calculator.step, debugger.value("X")) == (3, 8)


@pytest.mark.parametrize(("keys", "x"), [("7", 7), ("TRACE", 123)])
def test_a_key_at_a_breakpoint_ends_the_programs_digit_entry_and_the_printer_switch_does_not(keys, x):
    debugger = debugging("LBL A 1 2 3 RTN")
    debugger.add_breakpoint(4)
    debugger.keys("A")
    debugger.keys(keys)
    if keys == "TRACE":
        debugger.resume()
    assert debugger.value("X") == x


def test_time_is_shared_out_by_label_and_goes_back_with_history():
    def cycles():
        return {section.label: round(seconds * 185_000 / 56, 1) for section, seconds in debugger.times().items()}

    debugger = debugging("LBL A GSB 1 RTN LBL 1 SIN RTN", model="67")
    debugger.keys("A")
    caller = 550 + 84 + 247 + 2 * 4.5
    assert list(cycles().items()) == [("1", 84 + 2986 + 110), ("A", caller + 110)]
    debugger.back(3)
    assert cycles() == {"1": 84, "A": caller}
    assert debugger.calculator.seconds == pytest.approx((caller + 84) * 56 / 185_000)
    debugger.resume()
    debugger.calculator.keys("GSB 1")
    assert sum(debugger.times().values()) == pytest.approx(debugger.calculator.seconds)


def test_time_stays_with_the_card_that_took_it():
    debugger = Debugger()
    for title in ("one", "two"):
        debugger.load(Program(bytes.fromhex("FA0E"), title=title))
        debugger.keys("A")
    assert list(debugger.times()) == [("one", 1, "A"), ("two", 1, "A")]


WORDS_IN_A_PAUSE = ["7", "ENTER", "B", "GTO B", "GTO .004", "RTN", "R/S", "SST", "BST", "X=0?", "1/x", "W/DATA", "PRGM"]


@pytest.mark.filterwarnings("ignore::hp67.InputWarning")
@settings(max_examples=150)
@given(st.sampled_from(["67", "97"]), st.lists(st.lists(st.sampled_from(WORDS_IN_A_PAUSE), max_size=3), max_size=4))
def test_any_on_pause_lines_play_alike_and_can_be_undone(tmp_path_factory, model, lines):
    script = tmp_path_factory.getbasetemp() / "pauses.keys"
    script.write_text("".join(f"on-pause {' '.join(words)}\n" for words in lines) + "A\nRUN 2 +")
    steps = "LBL A GSB 1 PSE 3 * RTN LBL 1 4 PSE + RTN LBL B 5 PSE RTN"
    debugger, calc = debugging(steps, model=model), debugging(steps, model=model).calculator
    start = whole_state(debugger)
    debugger.script(script)
    while debugger.has_work:
        debugger.resume()
    calc.play(script)
    assert whole_state(debugger)[:3] == (calc.machine.snapshot(), calc.tape, calc.shown)
    debugger.back(1000)
    assert (whole_state(debugger), debugger.times()) == (start, {})


def test_a_held_pause_waits_for_the_card_after_merge_and_takes_no_notice_of_a_switch():
    debugger = debugging("LBL A 1 PSE 2 + RTN")
    debugger.add_breakpoint(4)
    for keys in "A", "NORM", "MERGE":
        debugger.keys(keys)
        assert (debugger.calculator.paused, debugger.calculator.step) == (True, 3)
    debugger.load(parse_program("7\n+\nRTN"))
    debugger.resume()
    assert debugger.value("X") == 8
