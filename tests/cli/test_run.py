import json

import pytest

from hp67.machine.machine import Machine

ENDLESS = "PRGM LBL A GTO A RUN A"


def test_json_has_every_digit(hp67):
    result = json.loads(hp67("run", "--keys", "2 STO A ENTER 3 / PRTX", "--keys", "PSE", "--json").stdout)
    assert result["stack"] == ["0.6666666667", "0", "0", "0"]
    assert (result["last_x"], result["registers"][20], len(result["registers"])) == ("3", "2", 26)
    assert (result["tape"], result["shown"]) == (["           0.67  ***"], [result["display"]])
    assert (result["display"], result["step"], result["error"]) == (" 0.67          ", 0, None)


def test_the_hp67_shows_what_the_hp97_prints(hp67):
    assert hp67("run", "--model", "67", "--keys", "Pi -x- CLX").stdout == "Shown:    3.14\nDisplay:  0.00\n"


def test_more_digits(hp67):
    assert json.loads(hp67("run", "--keys", "3 1/x", "--digits", "15", "--json").stdout)["stack"][0] == "0." + "3" * 15


def test_error_gives_status_1_and_its_reason(hp67):
    result = hp67("run", "tutorial/heron", "--keys", "3 ENTER 4 ENTER 5 A", "--json")
    assert (result.exit_code, json.loads(result.stdout)["error"]) == (1, "square root of a negative number at step 020")


def test_the_step_limit_gives_status_1(hp67):
    result = hp67("run", "--keys", f"{ENDLESS} 5", "--max-steps", "100")
    assert (result.exit_code, result.stdout) == (1, "Display:  0.00\n")
    assert result.stderr.count("limit of 100 steps") == 1


def test_ctrl_c_shows_the_results_so_far(hp67, monkeypatch):
    def interrupted(m, limit):
        raise KeyboardInterrupt

    monkeypatch.setattr(Machine, "run", interrupted)
    result = hp67("run", "--keys", f"7 {ENDLESS}")
    assert (result.exit_code, result.stdout) == (130, "Display:  7.00\n")
    assert "Ctrl-C at step 001" in result.stderr


def test_a_script_chooses_the_model_and_its_failed_checks_give_status_1(hp67, tmp_path):
    (tmp_path / "a.keys").write_text("model 67\n4 A\nexpect X 0.5\n")
    result = hp67("run", "--script", tmp_path / "a.keys", "--keys", "A")
    assert (result.exit_code, result.stdout) == (1, "Display:  4.00\n")
    assert "line 3: X should be 0.5, and is 0.25" in result.stderr


@pytest.mark.parametrize(
    ("arguments", "cure"),
    [
        (["--keys", "1 SNI"], "Did you mean 'SIN'"),
        (["--keys", "\x1b[2J"], "is not a key"),
        (["--script", "nowhere.keys"], "nowhere.keys"),
        (["nowhere.txt"], "nowhere.txt"),
        (["--model", "67", "--printer", "TRACE"], "no printer"),
        (["--digits", "0"], "--digits"),
    ],
)
def test_bad_input_gives_status_2(hp67, arguments, cure):
    result = hp67("run", *arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert cure in result.stderr and "\x1b" not in result.stderr


def test_the_panel_needs_a_terminal(hp67):
    result = hp67("panel")
    assert result.exit_code == 2 and "terminal" in result.stderr


@pytest.mark.parametrize(
    ("arguments", "cure"),
    [
        (["tutorial/heron", "3", "A"], '--keys "3 A"'),
        (["card-1"], "pauly-gaschuetz-1979/card-1"),
        (["--script", "example-3"], "pauly-gaschuetz-1979/example-3"),
    ],
)
def test_a_newcomers_slips_get_their_cure(hp67, arguments, cure):
    result = hp67("run", *arguments)
    assert (result.exit_code, cure in result.stderr) == (2, True)


def test_the_real_machines_time_is_printed_when_asked_for_and_always_in_the_json(hp67):
    arguments = ("run", "--model", "67", "--keys", "PRGM LBL A PRTX RTN RUN RTN A")
    assert hp67(*arguments, "--time").stdout.endswith("Display:  0.00\nTime:     5.1 s on a real HP-67\n")
    cycles = 550 + 84 + 16_100 + 110
    assert json.loads(hp67(*arguments, "--json").stdout)["seconds"] == pytest.approx(cycles * 56 / 185_000)


def test_the_tape_and_the_flashes_come_in_their_order(hp67):
    lines = hp67("run", "--keys", "PRGM LBL A 1 PSE 2 PRTX 3 PSE RTN RUN A").stdout.splitlines()
    assert [" ".join(line.split()) for line in lines] == ["Shown: 1.00", "2.00", "Shown: 3.00", "Display: 3.00"]


def test_a_line_is_shown_while_its_program_still_runs(hp67, monkeypatch):
    said, run = [], Machine.run
    monkeypatch.setattr("hp67.cli.run.say", said.append)
    monkeypatch.setattr(Machine, "run", lambda m, limit: said.append("ran") or run(m, limit))
    hp67("run", "--keys", "PRGM LBL A PRTX LBL 1 GTO 1 RUN A", "--max-steps", "12000")
    assert [text.split()[-1] for text in said] == ["ran", "***", "ran", "ran", "0.00"]


def test_a_loop_on_pause_is_folded_and_sent_to_the_panel(hp67):
    arguments = ("run", "--keys", "PRGM LBL A PSE GTO A RUN 7 A", "--max-steps", "30000")
    result = hp67(*arguments)
    assert result.stdout == "Shown:    7.00\n" * 5 + "(the last line repeats 9,995 more times)\nDisplay:  7.00\n"
    assert result.exit_code == 1 and "hp67 panel" in result.stderr and "on-pause" in result.stderr
    assert len(json.loads(hp67(*arguments, "--json").stdout)["shown"]) == 10_000
    assert "panel" not in hp67("run", "--keys", ENDLESS, "--max-steps", "30000").stderr


def test_pauses_that_never_repeat_are_left_out_only_if_the_program_never_ends(hp67):
    endless = hp67("run", "--keys", "PRGM LBL A 1 + PSE GTO A RUN A", "--max-steps", "15000").stdout.splitlines()
    assert endless[999:1002] == [
        "Shown:    1000.00",
        "(1,995 lines are left out; --json has them all)",
        "Shown:    2996.00",
    ]
    ending = hp67("run", "--keys", "PRGM LBL A RCL I PSE DSZ GTO A RTN RUN 1500 STO I A")
    assert (len(ending.stdout.splitlines()), ending.stderr) == (1501, "")


def test_a_script_given_as_a_file_is_played_after_the_cards_and_before_the_keys(hp67, saved):
    script, card = saved("model 67\n3 A", "go.keys"), saved("LBL A\nX^2\nPRTX\nRTN\n")
    assert hp67("run", script, card, "--keys", "A").stdout == "Shown:    9.00\nShown:    81.00\nDisplay:  81.00\n"
    assert "X = 9" in hp67("debug", card, script, input="continue\nprint X").stdout
    named = hp67("run", "pauly-gaschuetz-1979/example-1")
    assert named.stdout == hp67("run", "--script", "pauly-gaschuetz-1979/example-1").stdout and not named.exit_code


def test_standard_input_can_be_the_script_or_the_commands_but_not_two_files(hp67, saved):
    assert hp67("run", "--script", "-", input="3 ENTER 4 +").stdout == "Display:  7.00\n"
    assert "X = 9" in hp67("debug", "-", "--commands", saved("3 A\np X"), input="LBL A\nX^2\nRTN").stdout
    assert "X = 3" in hp67("debug", "--commands", "-", input="3\np X").stdout
    for arguments, cure in ((["run", "-", "--script", "-"], "- is given twice"), (["debug", "-"], "--commands FILE")):
        result = hp67(*arguments, input="LBL A")
        assert result.exit_code == 2 and cure in result.stderr
