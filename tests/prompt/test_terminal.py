"""At a terminal, and only there, the prompt asks before it loses a program."""

import io

import pytest

from hp67 import Calculator, read_program
from hp67.prompt import Prompt
from hp67.prompt.reporting import HOW_TO_SAVE
from hp67.workspace.workspace import Workspace

EDIT = "PRGM SIN RUN"


@pytest.fixture
def typing(monkeypatch, tmp_path):
    """Types some lines and then ends the input. Gives the calculator, and the questions that were asked."""
    monkeypatch.chdir(tmp_path)

    def type_lines(*lines):
        left, prompts = list(lines), []

        def typed(prompt):
            prompts.append(prompt)
            if not left:
                raise EOFError
            return left.pop(0)

        monkeypatch.setattr("builtins.input", typed)
        calc = Calculator()
        calc.load(read_program("tutorial/heron"))
        Prompt(Workspace(calc, how_to_save=HOW_TO_SAVE), io.StringIO(), io.StringIO()).interact()
        assert not left
        return calc, [prompt for prompt in prompts if "(y/n)" in prompt]

    return type_lines


def test_quitting_asks_only_over_an_edit_that_is_not_saved(typing):
    assert typing("3 A", "quit")[1] == []
    assert typing(EDIT, "save mine", "quit")[1] == []
    calc, questions = typing(EDIT, "quit", "", "7", "q", "y")
    assert calc.x == 7 and len(questions) == 2 and "save FILE" in questions[0]


@pytest.mark.parametrize("line", ["load tutorial/heron", "card tutorial/heron", "keys OFF ON"])
def test_loading_or_switching_off_over_an_edit_asks(typing, line):
    edited = typing(EDIT, "q", "y")[0].program.steps
    assert typing(EDIT, line, "n", "q", "y")[0].program.steps == edited
    assert typing(EDIT, line, "y", "q")[0].program.steps != edited


def test_a_data_card_replaces_no_program_and_so_asks_nothing(typing):
    assert typing(EDIT, "W/DATA", "write data.txt", "load data.txt", "save mine", "q")[1] == []


@pytest.mark.parametrize("line", ["card tutorial/heron", "OFF ON"])
@pytest.mark.parametrize("go", ["continue", "key 9", "step 9"])
def test_a_script_stops_once_before_it_does_away_with_an_edit(typing, tmp_path, line, go):
    (tmp_path / "s.keys").write_text(f"5 STO 1\n{line}\n7\n")
    edited = typing(EDIT, "q", "y")[0].program.steps
    for lines in (["script s.keys", go], ["script s.keys", "key", "restart", go]):
        calc, _ = typing(EDIT, *lines, "q", "y")
        assert (calc.program.steps, calc.x) == (edited, 5)
    calc, _ = typing(EDIT, "script s.keys", "c", "c", "q")
    assert calc.program.steps != edited and calc.x == 7


@pytest.mark.parametrize(("typed", "given_up"), [("quit\ny\n", True), ("quit\n", False), ("", False)])
def test_only_a_yes_gives_up_a_program_and_a_closed_terminal_does_not(monkeypatch, typed, given_up):
    monkeypatch.setattr("sys.stdin", io.StringIO(f"{EDIT}\n{typed}"))
    prompt = Prompt(Workspace(Calculator()), io.StringIO(), io.StringIO())
    prompt.interact()
    assert prompt.gave_up_program is given_up
