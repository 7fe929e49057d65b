import json

import pytest

from hp67 import Calculator, Card, InputError, parse_program, read_card, read_program
from hp67.debugger.edits import Threat
from hp67.machine.card import program_sides
from hp67.scripts.script import read_script
from hp67.workspace import StateFile
from hp67.workspace.autosave import Autosave
from hp67.workspace.startup import start_up
from hp67.workspace.workspace import Workspace
from tests.workspace.clocks import Clock, stopwatch

HERON = read_program("tutorial/heron")
EDIT = "PRGM LBL A SIN RTN RUN"


def typed(keys="", model="97", workspace=None):
    workspace = workspace or Workspace(Calculator(model), clock=Clock(), stopwatch=stopwatch())
    workspace.request_keys(keys).perform()
    while workspace.runner.busy:
        workspace.tick()
    return workspace


def test_the_view_is_plain_data():
    workspace = typed("2 ENTER 3 y^x STO 4 RAD SF 1 3 1/x", "67")
    view = json.loads(json.dumps(workspace.view()._asdict()))
    assert (view["values"]["R4"], view["values"]["X"], view["display"].strip()) == ("8", "0.3333333333", "0.33")
    assert (view["angle_mode"], view["flags"][1], view["switch"]) == ("RAD", True, "RUN")
    assert workspace.changed() == ["X"], "LASTX was 3 already"


def test_steps_are_in_the_models_own_notation():
    steps = [typed(EDIT, model).steps()[0] for model in ("67", "97")]
    assert [(step.name, step.keycodes, step.label) for step in steps] == [
        ("f LBL A", "31 25 11", "A"),
        ("*LBLA", "21 11", "A"),
    ]


def test_a_held_key_shows_a_step():
    workspace = typed(f"{EDIT} GTO .002")
    assert [workspace.step_display(offset).split() for offset in (0, -1)] == [["002", "41"], ["001", "21", "11"]]


def test_the_names_of_registers_move_with_a_swap_only_while_the_program_runs():
    workspace = typed()
    workspace.request_card(Card(parse_program("name R2: rate\nLBL A\nP<>S\nRTN"))).perform()
    workspace.debugger.add_breakpoint(3)
    assert typed("A", workspace=workspace).view().register_names == {"S2": "rate"}
    workspace.debugger.step()
    assert workspace.view().register_names == {"R2": "rate"}
    workspace.debugger.back()
    assert workspace.view().register_names == {"S2": "rate"}


@pytest.mark.parametrize(
    "ask",
    [
        lambda workspace: workspace.request_card(Card(HERON)),
        lambda workspace: workspace.request_side(program_sides(HERON)[0]),
        lambda workspace: workspace.request_keys("card tutorial/heron"),
        lambda workspace: workspace.request_keys("OFF ON"),
        lambda workspace: workspace.request_switch_off(),
        lambda workspace: workspace.request_paste("LBL B\nRTN"),
        lambda workspace: workspace.request_state(typed().state_text(), "a link"),
    ],
)
def test_every_way_to_lose_an_edit_has_a_question(ask):
    workspace = typed(EDIT)
    request = ask(workspace)
    assert "not saved" in request.question and workspace.steps()[1].name == "SIN"
    request.perform()
    assert workspace.steps()[1].name != "SIN"
    saved = typed(EDIT)
    saved.debugger.mark_saved()
    assert ask(saved).question == ""


def test_a_program_from_an_editor_counts_as_unsaved_even_in_its_state():
    workspace, later = typed(), typed()
    workspace.request_card(Card(parse_program("LBL A\nRTN")), saved=False).perform()
    later.request_state(workspace.state_text(), "the browser").perform()
    assert workspace.debugger.edited and later.debugger.edited


def test_a_pasted_listing_is_unsaved_and_outlives_a_closed_terminal(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path))
    workspace = Workspace(Calculator(), Autosave(None))
    workspace.request_paste("LBL A\nSIN\nRTN").perform()
    assert "not saved" in workspace.question_before(Threat.QUIT)
    workspace.close()
    [kept] = tmp_path.rglob("unsaved-*.txt")
    assert StateFile(kept).resume().program.steps == parse_program("LBL A\nSIN\nRTN").memory


def test_pasted_registers_leave_a_saved_program_saved():
    workspace = typed(EDIT)
    workspace.debugger.mark_saved()
    workspace.request_paste("data R1: 2.5\ndata R2: 6").perform()
    assert (workspace.view().values["R1"], workspace.question_before(Threat.QUIT)) == ("2.5", "")


def test_the_two_sides_of_a_card_go_out_and_in_one_at_a_time():
    writer, reader = typed(), typed()
    card = read_card("pauly-gaschuetz-1979/card-1")
    writer.request_card(card).perform()
    writer.runner.switch("PRGM")
    first = writer.feed_blank()
    assert writer.view().card_wanted == "write"
    reader.request_side(first).perform()
    assert (reader.view().card_wanted, reader.view().display.strip()) == ("read", "Crd")
    reader.request_side(writer.feed_blank()).perform()
    assert reader.program_card().program.memory == card.program.memory


def test_the_other_model_takes_over_the_program_the_numbers_and_the_breakpoints():
    workspace = typed(f"{EDIT} 30 STO 2")
    workspace.debugger.add_breakpoint(3)
    workspace.change_model("67")
    view = typed("A", workspace=workspace).view()
    assert (view.model, view.step, view.values["X"], view.values["R2"]) == ("67", 3, "0.5", "30")
    assert workspace.debugger.edited


def test_a_state_that_is_refused_changes_nothing():
    workspace = typed("7")
    with pytest.raises(InputError, match="a link, line 8"):
        workspace.request_state(typed().state_text().replace("X = 0", "X = many", 1), "a link")
    assert workspace.view().values["X"] == "7"


def test_an_earlier_tape_survives_going_back():
    workspace = typed()
    workspace.restore_output(["yesterday"])
    typed("PRTX", workspace=workspace).debugger.back(5)
    assert workspace.tape() == ["yesterday"]


def test_a_scripts_checks_are_listed(tmp_path):
    (tmp_path / "s.keys").write_text("2 ENTER 3 +\nexpect X 5\nexpect X 6\n")
    workspace = typed()
    workspace.request_script(read_script(tmp_path / "s.keys")).perform()
    assert [outcome.verdict for outcome in workspace.outcomes()] == ["agrees", "differs"]


@pytest.mark.filterwarnings("ignore:.*The first key")
@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("123", "4"),
        ("1.5 EEX CHS 1", "2"),
        ("5 ENTER 0 /", "7"),
        ("1 STO 1 W/DATA", "7"),
        ("PRGM LBL A GSB 1 + RTN LBL 1 PSE 2 RTN RUN 3 A", "5"),
    ],
)
def test_what_is_under_way_can_be_kept_beside_the_state(before, after):
    def press(workspace, keys):
        workspace.request_keys(keys).perform()
        workspace.tick()

    first, second = typed(), typed()
    press(first, before)
    second.request_state(first.state_text(), "storage").perform()
    second.restore_unfinished(json.loads(json.dumps(first.unfinished())))
    assert second.runner.seconds_to_wait == first.runner.seconds_to_wait
    for workspace in (first, second):
        workspace.runner.press(int(after))
    assert second.view()._replace(shown_length=0) == first.view()._replace(shown_length=0)


@pytest.mark.parametrize(
    "spoilt", [{"entry": "1x"}, {"step": 999}, {"pending": [1000]}, {"to_write": [[1]]}, {"lift": 2}]
)
def test_spoilt_data_on_what_was_under_way_changes_nothing(spoilt):
    workspace = typed()
    with pytest.raises(InputError, match="could not be read"):
        workspace.restore_unfinished(typed("12 ENTER 0 /").unfinished() | spoilt)
    assert workspace.view() == typed().view()


def test_the_panel_opens_as_the_model_that_a_listing_is_written_in_and_the_other_commands_do_not():
    card = Card(parse_program("001  f LBL A  31 25 11\n002  h RTN  35 22"))
    assert [start_up(card, follows_notation=follows).calculator.model for follows in (True, False)] == ["67", "97"]
    assert start_up(card, follows_notation=True, model="97").calculator.model == "97"
