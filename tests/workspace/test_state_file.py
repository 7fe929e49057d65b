import subprocess
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hp67 import Calculator, Card, InputWarning, Program, read_card
from hp67.workspace import StateFile
from hp67.workspace.autosave import SAVE_SECONDS, Autosave
from hp67.workspace.recovery import recovery_notices, state_folder
from hp67.workspace.state_text import SavedState, state_text
from tests.workspace.clocks import Clock


@pytest.fixture
def path(tmp_path):
    return tmp_path / "state.txt"


def opened(path, keys=""):
    file = StateFile(path)
    calc = file.resume()
    calc.keys(keys)
    return file, calc


def first_registers(folder):
    return {each.name: read_card(each).registers[1] for each in folder.iterdir()}


def test_python_can_carry_on_tomorrow(path):
    file, calc = opened(path, "6 STO 1 7")
    file.save(calc)
    assert opened(path, "RCL 1 *")[1].x == 42


def test_of_two_that_change_one_file_the_later_goes_on_beside_it(path):
    (first, one), (second, two) = opened(path, "1 STO 1"), opened(path, "2 STO 1")
    first.save(one)
    with pytest.warns(InputWarning, match="Both versions are kept.*state-copy1.txt"):
        second.save(two)
    for file, calc in ((first, one), (second, two)):
        calc.keys("10 STO + 1")
        file.save(calc)
    assert first_registers(path.parent) == {"state.txt": 11, "state-copy1.txt": 12}


def test_one_that_has_changed_nothing_neither_undoes_nor_copies(path):
    (idle, untouched), (busy, calc) = opened(path), opened(path, "3 STO 1")
    busy.save(calc)
    idle.save(untouched)
    assert first_registers(path.parent) == {"state.txt": 3}


@pytest.mark.filterwarnings("ignore:.*Both versions")
def test_of_many_that_save_at_the_same_moment_none_is_lost(path, monkeypatch):
    monkeypatch.setattr("hp67.workspace.locks._PATIENCE_SECONDS", 600)
    users, together = [opened(path, f"{number} STO 1") for number in range(1, 7)], Barrier(6)

    def save(user):
        together.wait()
        user[0].save(user[1])

    with ThreadPoolExecutor(6) as pool:
        list(pool.map(save, users))
    assert sorted(first_registers(path.parent).values()) == [1, 2, 3, 4, 5, 6]


def test_a_save_that_a_signal_cut_short_is_not_taken_for_another_commands(path, monkeypatch):
    def write_and_stop(target, data):
        target.write_bytes(data)
        raise KeyboardInterrupt

    file, calc = opened(path, "1 STO 1")
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr("hp67.workspace.state_file.write_whole", write_and_stop)
        file.save(calc)
    calc.keys("2 STO 1")
    file.save(calc)
    assert first_registers(path.parent) == {"state.txt": 2}


def test_taking_back_our_saves_leaves_another_commands_alone(path):
    ours, calc = opened(path, "1 STO 1")
    ours.save(calc)
    theirs, calc = opened(path, "2 STO 1")
    theirs.save(calc)
    ours.revert()
    assert first_registers(path.parent) == {"state.txt": 2}


@pytest.mark.parametrize(("answer", "step"), [(False, 0x17), (True, 0x18)])
def test_a_card_replaces_a_keyed_program_only_after_a_yes(path, answer, step):
    file, calc = opened(path, "PRGM 7 RUN")
    file.save(calc)
    file, calc = opened(path)
    file.load_card(calc, Card(Program(b"\x18")), ["eight"], confirm=lambda question: answer)
    assert calc.program.steps[0] == step


def test_a_change_of_the_comments_alone_is_saved(path):
    file, calc = opened(path)
    autosave = Autosave(file)
    for title in ("First", "Second"):
        calc.load(Program(b"\x17", title=title))
        autosave.flush(calc)
    assert read_card(path).program.title == "Second"


def test_a_state_that_could_not_be_saved_stays_in_its_recovery_file_after_quitting(path):
    file, calc = opened(path, "5 STO 1")
    path.mkdir()
    with pytest.warns(InputWarning, match="NOT saved"):
        Autosave(file).close(calc, discard=True)
    assert list(first_registers(state_folder() / "recovery").values()) == [5]


def test_the_latest_recovery_files_are_named_and_the_rest_counted():
    (folder := state_folder() / "recovery").mkdir(parents=True)
    for day in range(1, 6):
        (folder / f"unsaved-2026010{day}-120000-abcd.txt").touch()
    first, _, third, rest = recovery_notices("debug")
    assert "20260105" in first and "20260103" in third and "2 more" in rest


def test_a_change_is_saved_by_the_first_poll_after_a_quarter_of_a_second(path):
    clock, (file, calc) = Clock(), opened(path, "4 STO 1")
    autosave = Autosave(file, clock=clock)
    autosave.poll(calc)
    assert not path.exists()
    clock.now = SAVE_SECONDS
    autosave.poll(calc)
    assert read_card(path).registers[1] == 4 and SAVE_SECONDS < 0.5


@pytest.mark.filterwarnings("ignore:.*has been replaced")
@pytest.mark.parametrize(("keys", "copies"), [("PRGM 8 RUN", []), ("PRGM CL PRGM 8 RUN", [b"\xfa\x17"])])
def test_a_program_is_copied_before_the_save_that_would_replace_it_but_not_for_an_edit(path, keys, copies):
    file, calc = opened(path, "PRGM LBL A 7 RUN")
    file.save(calc)
    file, calc = opened(path, keys)
    Autosave(file, attended=False).flush(calc)
    assert [read_card(each).program.steps for each in path.parent.glob("*copy*")] == copies


def test_a_recovery_file_is_there_only_while_the_program_is_unsaved():
    autosave, calc = Autosave(None), Calculator()
    autosave.flush(calc, edited=True)
    assert len(list(state_folder().rglob("*.txt"))) == 1 and recovery_notices("debug") == []
    autosave.flush(calc, edited=False)
    assert not list((state_folder() / "recovery").iterdir())
    autosave.close(calc, edited=True)
    assert len(recovery_notices("debug")) == 1


def test_a_state_folder_that_cannot_be_made_is_said_once(path, monkeypatch):
    path.touch()
    monkeypatch.setenv("XDG_STATE_HOME", str(path))
    autosave, calc = Autosave(None), Calculator()
    with pytest.warns(InputWarning, match="so save it") as caught:
        for keys in "12":
            calc.keys(keys)
            autosave.flush(calc, edited=True)
    assert len(caught) == 1 and recovery_notices("debug") == []


@settings(max_examples=40)
@given(st.binary(max_size=224), st.sampled_from(["67", "97"]), st.text(max_size=30))
def test_any_memory_comes_back_from_its_state_whatever_its_comments_say(steps, model, note):
    calc, resumed = Calculator(model), Calculator(model)
    calc.load(Program(steps, title=note, comments={1: note}, headings={1: f": X = 9\n{note}"}))
    with warnings.catch_warnings(action="ignore"):
        SavedState(state_text(calc), "the state").restore(resumed.machine)
    assert (resumed.program, resumed.x) == (calc.program, 0)


@pytest.mark.parametrize(
    ("code", "unwanted"),
    [
        ("import hp67.workspace.workspace", "click textual rich numpy prompt_toolkit platformdirs"),
        ("from hp67.cli import main; main(['run'], standalone_mode=False)", "hp67.debugger platformdirs"),
    ],
)
def test_nothing_is_imported_that_is_not_needed(code, unwanted):
    code += f"; import sys; print(sorted(set({unwanted.split()}) & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout.split()[-1] == b"[]"
