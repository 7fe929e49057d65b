"""In these transcripts the commands are the lines after the prompt, and `...` matches anything."""

import csv
import doctest
import json
import re

import pytest

from hp67 import Calculator
from hp67.prompt import Prompt
from hp67.workspace.workspace import Workspace

TRANSCRIPTS = {
    "an empty line repeats": """
        (hp67) break A
        Breakpoints: LBL A. Watches: none.
        (hp67) keys 3 ENTER 4 ENTER 5 A
        Breakpoint at LBL A.
        ...
        (hp67) step 2
        ...
        (hp67)
         ... >005 + -55 ...
          changed: X Y, R2 0 → 4
        (hp67) print X R2
        X = 4
        R2 = 4
    """,
    "over, out and conditions": """
        (hp67) b 16
        ...
        (hp67) break LBL 1 if X > 4
        Breakpoints: 016, LBL 1 if X > 4. Watches: none.
        (hp67) keys 3 ENTER 4 ENTER 5 A
        Breakpoint at 016.
        ...
        (hp67) next
        ... >017 ...
        (hp67) continue
        Breakpoint at LBL 1 if X > 4.
        ...
        (hp67) registers
        R0 = 6 S0 = 0 RA = 0
        ...
        DEG, FIX 2; flags set: F3; lift enabled; pending returns: 018
        (hp67) out
        ... >019 ...
        (hp67) clear
        Breakpoints: none. Watches: none.
    """,
    "watches, both ways": """
        (hp67) watch R0
        Breakpoints: none. Watches: R0.
        (hp67) keys 3 ENTER 4 ENTER 5 A 1
        Watch: step 011 (STO0) changed R0 from 0 to 6.
        ... >012 ...
          next keys: 1
        ...
        (hp67) step 3
        ...
        (hp67) reverse
        Before step 011 (STO0), which changes R0 from 0 to 6.
        ...
        (hp67) back 100
        This is the start of the history.
        ...
    """,
    "swaps and the tape": """
        (hp67) set R4 = 2.5
        R4 = 2.5
        (hp67) keys P<>S PRTX
        tape | 0.00 ***
        ...
          display [ 0.00 ]
          changed: P⇄S
        (hp67) last S4
        3 back: 'set R4 2.5', which wrote 2.5 over 0 in R4.
        (hp67) back
        ...
        (hp67) tape
        (hp67) list LBL 1 23
          # Multiply the product by s less the side in X.
          022 *LBL1 21 01
          023 RCL0 36 00
    """,
    "counts": """
        (hp67) keys 3 ENTER 4 ENTER 5 A
        ...
        (hp67) counts
        steps from runs
        001-020 *LBLA 1
        021 RTN 0
        022-026 *LBL1 3
        Never ran: 021
        Time on the real machine: 2.1 s
        label at time share
        LBL A 001 1.3 s 63%
        LBL 1 022 0.76 s 37%
    """,
    "a calculator too": """
        (hp67) 3 ENTER 4 +
          display [ 7.00 ]
        (hp67)
        (hp67) keys 2 *
        ...
        (hp67)
        (hp67) p<>s  # no command, though p is one
          display [ 14.00 ]
        (hp67) undo 2
        ... display [ 7.00 ] ...
        (hp67) 0 /
        Error: division by zero from the keyboard.
          display [ Error ]
        (hp67) 1.25
        Warning: Error (division by zero from the keyboard). The first key of '1.25' only cleared it.
          display [ .25 ]
    """,
    "the habits of gdb": """
        (hp67) tbreak LBL 1
        ...
        (hp67) b 25
        ...
        (hp67) ignore #2 1
        ...
        (hp67) b if X < -10
        ...
        (hp67) 3 ENTER 4 ENTER 5 A
        Breakpoint at LBL 1.
        ...
        (hp67) bt
        ... pending returns: 014 GSB1 in LBL A
        (hp67) display R4
        R4 = 6
        (hp67) c
        Breakpoint at 025.
        ... R4 = -18
        (hp67) disable 2
        #2 025 hit 2 times, disabled
        #3 any step if X < -10 hit 0 times
        Watches: none.
        (hp67) until 19
        ... >019 ... R4 = -36
        (hp67) c
        Breakpoint at 020, where X < -10 has become true.
        ...
        (hp67) p stack (i)
        X = -36 Y = -1 Z = -2 T = -3 LASTX = 6
        (i) = R0 = 6
        (hp67) restart
        ... >001 ... X 0 Y 0 Z 0 T 0 LASTX 0 ...
        (hp67) info b
        #2 025 hit 2 times, disabled
        #3 any step if X < -10 hit 1 time
        Watches: none.
    """,
    "help": """
        (hp67) help
        Running, and going back:
        keys TEXT Press keys, ...
        Breakpoints and watches:
        break ...
        quit Leave the debugger.
        WHAT is ...
        To change a step, ...
        (hp67) help b
        break [STEP|LABEL [if CONDITION]]: ...
        Also: b
        (hp67) quit
    """,
}


@pytest.mark.parametrize("name", TRANSCRIPTS)
def test_transcript(hp67, name):
    expected = TRANSCRIPTS[name].lstrip()
    typed = "".join(re.findall(r"\(hp67\) ?(.*\n)", expected))
    result = hp67("debug", "tutorial/heron", input=typed)
    assert result.exit_code == 0
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    assert doctest.OutputChecker().check_output(expected, result.output, flags), result.output


@pytest.mark.parametrize(
    ("command", "cure"),
    [
        ("contineu", "Did you mean 'continue'"),
        ("step x", "whole number"),
        ("break 999", "1 to 224"),
        ("break 5 if", "Give a condition"),
        ("print Q", "R0-R9"),
        ("set F1 2", "0 or 1"),
        ("keys SNI", "Did you mean 'SIN'"),
        ("key", "script"),
        ("load nowhere.txt", "nowhere.txt"),
        ("list LBL 7", "no LBL 7"),
        ("reverse R9", "Nothing in the history"),
        ("@", "not a key"),
        ("h RTN", "keys h RTN"),
        ("disable 3", "no breakpoint at 003"),
        ("tbreak", "needs a step"),
        ("until LBL 7", "no LBL 7"),
        ("write a.txt", "Use save"),
    ],
)
def test_a_bad_command_is_explained_and_the_session_goes_on(hp67, command, cure):
    result = hp67("debug", "tutorial/heron", input=f"{command}\nprint X\n")
    assert cure in result.stderr and "\nX = 0\n" in result.stdout
    assert result.exit_code == 2


def test_traces_are_saved_and_not_overwritten(hp67, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    commands = "keys 3 ENTER 4 ENTER 5 A\ntrace a.csv\ntrace jsonl b.txt\ntrace table\ntrace jsonl a.csv\n"
    (tmp_path / "commands").write_text(commands, encoding="utf-16")
    result = hp67("debug", "tutorial/heron", "--commands", "commands")
    as_csv = list(csv.DictReader((tmp_path / "a.csv").read_text(encoding="utf-8").splitlines()))
    as_json = [json.loads(line) for line in (tmp_path / "b.txt").read_text(encoding="utf-8").splitlines()]
    assert as_csv == [row | {"step": str(row["step"])} for row in as_json]
    assert len(as_csv) == 35 and (as_csv[9]["instruction"], as_csv[9]["x"]) == ("÷", "6")
    assert re.search(r"^ *010 +÷ +6 ", result.stdout, re.MULTILINE)
    assert "a.csv exists" in result.stderr


def test_a_script_is_stepped_through_with_more_digits(hp67, tmp_path):
    (tmp_path / "a.keys").write_text("model 67\n3 1/x\nexpect X 0.33\n")
    result = hp67("debug", "--script", tmp_path / "a.keys", "--digits", "20", input="key 2\nprint X\nkey\n")
    assert "\nX = 0.33333333333333333333\n" in result.stdout and "agrees: X 0.33" in result.stdout


def test_completion(tmp_path):
    (tmp_path / "card.txt").touch()
    prompt = Prompt(Workspace(Calculator()))
    assert prompt.completions("b") == ["back", "break"]
    assert prompt.completions("p la") == ["LASTX"]
    assert prompt.completions(f"load {tmp_path}/c") == [f"{tmp_path}/card.txt"]


def test_labels_programs_and_the_home_folder_are_completed(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    (tmp_path / "mine.txt").touch()
    prompt = Prompt(Workspace(Calculator()))
    prompt.onecmd("load tutorial/heron")
    assert prompt.completions("break ") == ["A", "LBL1"]
    assert prompt.completions("load tutorial/h") == ["tutorial/heron"]
    assert prompt.completions("3 card tutorial/h") == ["tutorial/heron"]
    assert prompt.completions("load ~/m") == ["~/mine.txt"]


def test_a_taken_name_is_refused_with_the_prompts_own_cure(hp67, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    result = hp67("debug", "tutorial/heron", input="save ~/a\nsave ~/a.txt\nPRGM\nwrite ~/a.txt\nsave ~/a overwrite")
    assert result.stderr.count("add the word 'overwrite'") == 2 and "--force" not in result.stderr
    assert result.stdout.count(f"Wrote {tmp_path / 'a.txt'}.") == 2


def test_what_changed_is_cut_to_a_line(hp67):
    stores = " ".join(f"STO {register}" for register in "0123456789ABCDE")
    [line] = re.findall("changed: .*", hp67("debug", input=f"keys Pi {stores}").stdout)
    assert line == "changed: X, R0 0 → 3.141592654, R1 0 → 3.141592654, R2 0 → 3.141592654, 12 more (see 'registers')"


def test_an_hp_67_lists_its_own_keys(hp67):
    result = hp67("debug", "tutorial/heron", "--model", "67", input="list 20 22")
    assert re.search(r"020 +f √X +31 54\n +021 +h RTN +35 22\n.*\n +022 +f LBL 1 +31 25 01", result.stdout)


def test_counts_are_those_of_the_card_in_memory(hp67):
    card_2 = "load pauly-gaschuetz-1979/card-2"
    commands = f"3 ENTER 4 ENTER 5 A\n{card_2}\ncounts\nundo\ncounts\n"
    second, first = hp67("debug", "tutorial/heron", input=commands).stdout.split("(hp67) counts")[1:]
    assert re.search(r"Never ran: 001-2\d\d\n", second) and re.search(r"LBL A +001 .* Triangle area", second)
    assert "Never ran: 021\n" in first and "Triangle area" not in first


def test_a_game_left_alone_is_held_in_its_pause_where_it_takes_a_key(hp67):
    waiting, tape, won = hp67("debug", "starter/guess", input=".5284 A\ntape\n96\n").stdout.split("(hp67)")[1:]
    assert "nothing but a key will end" in waiting and "on-pause" in waiting
    assert len(tape.splitlines()) == 7 and "repeats 1,020 more times" in tape
    assert "display [ 1. " in won


def test_a_slip_or_a_habit_from_gdb_is_told_the_command(hp67):
    assert "Did you mean 'step'?" in hp67("debug", input="stpe\n").stderr
    assert "type continue" in hp67("debug", input="run\n").stderr
    assert hp67("debug", input="prgm\nrun\n").stderr == ""


@pytest.mark.parametrize(("change", "side"), [("condition #1 X = 4", 4), ("condition #1", 3)])
def test_a_new_condition_decides_where_the_program_stops(hp67, change, side):
    output = hp67("debug", "tutorial/heron", input=f"b LBL 1 if X = 5\n{change}\n3 ENTER 4 ENTER 5 A\nprint X").stdout
    assert "Breakpoint at LBL 1" in output and output.endswith(f"X = {side}\n")


def test_the_way_to_change_a_step_that_help_gives_works(hp67):
    text = hp67("debug", input="help").stdout
    assert max(map(len, text.splitlines())) <= 80
    keys = re.search(r"\n +(GTO \..*)", text)[1]
    output = hp67("debug", "tutorial/heron", input=f"{keys}\nlist 22 24").stdout
    assert re.search(r"022 +\*LBL1.*\n.023 +COS.*\n.024 +- ", output.replace(">", "").replace("\n  ", "\n "))


@pytest.mark.parametrize("word", ["load", "card"])
def test_load_and_card_both_take_a_program_with_keys_after_it_or_a_script(hp67, saved, word):
    script = saved("6 x^2\n", "square.keys")
    result = hp67("debug", input=f"{word} starter/prime-factors 91 A\n{word} {script}\nc\nhelp {word}")
    assert result.exit_code == 0 and "13.  ***" in result.stdout and "X 36 " in result.stdout


def test_registers_are_shown_with_their_names_but_print_keeps_its_form(hp67, saved):
    listing = saved("name R2: rate\nLBL A\nSTO 2\nRTN\n")
    output = hp67("debug", listing, input="keys 5 A\nregisters\nprint R2\nP<>S\nregisters").stdout
    assert all(text in output for text in ("R2 0 → 5 (rate)", "R2 = 5 (rate)", "\nR2 = 5\n"))
    assert output.count("After P⇄S") == 1


@pytest.mark.parametrize(("command", "stream"), [("run", "stderr"), ("debug", "stdout")])
def test_a_file_that_a_script_writes_is_reported(hp67, saved, command, stream):
    result = hp67(command, saved("W/DATA\nwrite out.txt\n", "write.keys"), input="continue\nback\ncontinue")
    assert len(re.findall("Wrote .*out.txt", getattr(result, stream))) == 1


@pytest.mark.parametrize(
    ("commands", "sign", "there"),
    [
        ("b 12\ndisable\nenable", "Breakpoint at 012", True),
        ("watch R0\nunwatch R0", "Watch: step", False),
        ("display R4\nundisplay R4", "R4 = -36", False),
    ],
)
def test_what_is_switched_off_or_on_again_acts_so(hp67, commands, sign, there):
    result = hp67("debug", "tutorial/heron", input=f"{commands}\n3 ENTER 4 ENTER 5 A")
    assert result.exit_code == 0 and (sign in result.stdout) == there


def test_where_names_the_latest_call_first(hp67):
    output = hp67("debug", input="PRGM LBL A GSB 1 RTN LBL 1 GSB 2 RTN LBL 2 R/S RUN A\nwhere").stdout
    assert "pending returns: 005 GSB2 in LBL 1, 002 GSB1 in LBL A" in output


def test_help_on_one_command_fits_a_terminal_of_80_columns(hp67):
    lines = hp67("debug", input="help save\nhelp keys\nhelp print").stdout.splitlines()
    assert max(map(len, lines)) < 80 and "a listing, FILE.txt." in " ".join(lines)
