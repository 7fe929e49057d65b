"""What the prompt does only for a person at a terminal: it asks before losing a program, and remembers its lines."""

import io

import pytest

from hp67 import Calculator, read_program
from hp67.debugger import Debugger
from hp67.prompt import Prompt

EDIT = "PRGM SIN RUN"


@pytest.fixture
def sitting(monkeypatch, tmp_path):
    """Types some lines and then ends the input. Gives the calculator, and the questions that were asked."""
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path))
    monkeypatch.chdir(tmp_path)

    def sit(*lines):
        left, prompts = list(lines), []

        def typed(prompt):
            prompts.append(prompt)
            if not left:
                raise EOFError
            return left.pop(0)

        monkeypatch.setattr("builtins.input", typed)
        calc = Calculator()
        calc.load(read_program("tutorial/heron"))
        Prompt(Debugger(calc), io.StringIO(), io.StringIO()).interact()
        assert not left
        return calc, [prompt for prompt in prompts if "(y/n)" in prompt]

    return sit


def test_quitting_asks_only_over_an_edit_that_is_not_saved(sitting):
    assert sitting("3 A", "quit")[1] == []
    assert sitting(EDIT, "save mine", "quit")[1] == []
    calc, questions = sitting(EDIT, "quit", "", "7", "q", "y")
    assert calc.x == 7 and len(questions) == 2 and "save FILE" in questions[0]


@pytest.mark.parametrize("line", ["load tutorial/heron", "card tutorial/heron", "keys OFF ON"])
def test_loading_or_switching_off_over_an_edit_asks(sitting, line):
    edited = sitting(EDIT, "q", "y")[0].program.steps
    assert sitting(EDIT, line, "n", "q", "y")[0].program.steps == edited
    assert sitting(EDIT, line, "y", "q")[0].program.steps != edited


def test_a_data_card_replaces_no_program_and_so_asks_nothing(sitting):
    assert sitting(EDIT, "W/DATA", "write data.txt", "load data.txt", "save mine", "q")[1] == []


def test_typed_lines_are_remembered_for_the_next_session(sitting, tmp_path):
    readline = pytest.importorskip("readline")
    readline.clear_history()
    readline.add_history("break 25")
    sitting("q")
    readline.clear_history()
    sitting("q")
    assert readline.get_history_item(1) == "break 25"
    assert (tmp_path / "hp67" / "history").is_file()


@pytest.mark.parametrize("line", ["card tutorial/heron", "OFF ON"])
@pytest.mark.parametrize("go", ["continue", "key 9", "step 9"])
def test_a_script_stops_once_before_it_does_away_with_an_edit(sitting, tmp_path, line, go):
    (tmp_path / "s.keys").write_text(f"5 STO 1\n{line}\n7\n")
    edited = sitting(EDIT, "q", "y")[0].program.steps
    for lines in (["script s.keys", go], ["script s.keys", "key", "restart", go]):
        calc, _ = sitting(EDIT, *lines, "q", "y")
        assert (calc.program.steps, calc.x) == (edited, 5)
    calc, _ = sitting(EDIT, "script s.keys", "c", "c", "q")
    assert calc.program.steps != edited and calc.x == 7
