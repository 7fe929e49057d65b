"""No edit is lost without a word, and a saved program is the one that came."""

import warnings

import pytest

from hp67 import Calculator, Card, InputError, InputWarning, Program, parse_program, read_program
from hp67.debugger import Debugger
from hp67.debugger.edits import would_replace

MEND = "GTO .023 PRGM x<>y RUN"


@pytest.fixture
def debugger():
    debugger = Debugger(Calculator())
    debugger.load(read_program("tutorial/heron"))
    return debugger


def test_a_program_is_edited_until_it_is_saved_or_the_edit_is_undone(debugger, tmp_path):
    debugger.keys("3 STO 1")
    assert not debugger.edited
    mark = debugger.mark()
    debugger.keys(MEND)
    assert debugger.edited
    debugger.return_to(mark)
    assert not debugger.edited and not debugger.has_work
    debugger.keys(MEND)
    debugger.save(tmp_path / "mended.txt")
    assert not debugger.edited


@pytest.mark.parametrize("mode", ["RUN", "PRGM"])
def test_save_keeps_the_comments_and_the_status_that_the_program_came_with(debugger, tmp_path, mode):
    debugger.keys(f"{MEND} 3 ENTER 4 ENTER 5 A RAD SF 1 {mode}")
    [path] = debugger.save(tmp_path / "mended.txt")
    saved, original = read_program(path), read_program("tutorial/heron")
    assert saved.steps.rstrip(b"\0") == original.steps[:23] + b"\x30" + original.steps[23:]
    assert (saved.status, saved.comments, saved.title) == (original.status, original.comments, original.title)


def test_write_records_the_flags_of_a_run_and_says_so(debugger, tmp_path):
    debugger.keys("PRGM")
    with warnings.catch_warnings(action="error"):
        debugger.write(tmp_path / "clean.txt")
    debugger.keys("RUN 3 SF 1 PRGM")
    with pytest.warns(InputWarning, match="flag F1 set, flag F3 set"):
        debugger.write(tmp_path / "run.txt")
    assert read_program(tmp_path / "run.txt").status.flags == (False, True, False, True)


def test_an_empty_memory_is_not_saved(tmp_path):
    with pytest.raises(InputError, match="no program"):
        Debugger().save(tmp_path / "empty.txt")


def test_restart_keeps_the_edits_and_nothing_that_ran(debugger):
    debugger.keys(f"{MEND} 3 ENTER 4 ENTER 5 A RAD")
    debugger.restart()
    calc = debugger.calculator
    assert not any((*calc.stack, *calc.registers, *calc.flags)) and calc.angle_mode == "DEG"
    debugger.keys("5 ENTER 12 ENTER 13 A")
    assert calc.x == 30


def test_keys_that_were_still_waiting_are_not_dropped_in_silence(debugger):
    debugger.add_breakpoint(2)
    debugger.keys("3 A STO 9")
    with pytest.warns(InputWarning, match=r"still waiting \(STO 9\)"):
        debugger.keys("1")


def test_for_a_person_reverse_stops_once_before_it_undoes_an_edit(debugger):
    debugger.guards_edits = True
    debugger.keys(f"{MEND} 3 ENTER 4 ENTER 5 A")
    assert (debugger.reverse().reason, debugger.edited) == ("edits", True)
    assert (debugger.reverse().reason, debugger.edited) == ("start", False)


def test_for_a_person_reverse_to_a_write_stops_once_before_it_undoes_an_edit(debugger):
    debugger.guards_edits = True
    debugger.keys(f"8 STO 7 {MEND} 3 ENTER 4 ENTER 5 A")
    assert (debugger.reverse("R7").reason, debugger.edited, debugger.value("R7")) == ("edits", True, 8)
    assert (debugger.reverse("R7").reason, debugger.edited, debugger.value("R7")) == ("watch", False, 0)


def test_a_saved_program_that_comes_back_with_new_comments_counts_as_edited(debugger):
    debugger.mark_saved()
    debugger.load(Program(debugger.calculator.program.steps, title="Typed in an editor"), saved=False)
    assert debugger.edited


@pytest.mark.parametrize(
    "written", ["title: Mine\nLBL A", "key A: go\nLBL A", "name R1: n\nLBL A", "# Press A.\nLBL A", "LBL A  # start"]
)
def test_a_card_with_the_same_steps_still_replaces_words_that_it_lacks(written):
    bare, with_words = parse_program("LBL A\nRTN"), parse_program(f"{written}\nRTN")
    calc = Calculator()
    calc.load(with_words)
    assert would_replace(calc.machine, Card(bare)) and not would_replace(calc.machine, Card(with_words))
    calc.load(bare)
    assert not would_replace(calc.machine, Card(with_words))
