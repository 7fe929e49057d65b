import json
from decimal import Decimal
from pathlib import Path

import pytest

from hp67 import read_card, read_program
from hp67.workspace.recovery import state_folder

CARD = "pauly-gaschuetz-1979/card-1"
MEND = "GTO .023 PRGM x<>y RUN"


@pytest.fixture
def state(tmp_path):
    return tmp_path / "state.txt"


def machine(result):
    assert result.exit_code == 0, result.output
    return {key: value for key, value in json.loads(result.stdout).items() if key not in ("seconds", "tape", "shown")}


@pytest.mark.parametrize(
    ("options", "monday", "tuesday"),
    [
        ([CARD], "10 ENTER 5 y^x f a 0.25 ENTER 7.3 ENTER 20 A", "0.333 ENTER 8.8 ENTER 20 A"),
        ([], "1 ENTER 2 ENTER 3 ENTER 4 SIN GRD ENG DSP 5 SF 1 F? 3 STO 7 P<>S STO I", "LSTX"),
        ([], "7 ENTER", "2 +"),
        ([], "-9.999999999e99 STO A 1e-99 STO E", "RCL A"),
        ([], "PRGM LBL A GSB 1 5 + RTN LBL 1 2 R/S x^2 RTN RUN A", "R/S"),
        ([], "PRGM LBL A 2", "* RTN RUN 4 A"),
        (["--model", "67"], "4 A", "A"),
        (["--digits", "30"], "3 1/x STO 0", "RCL 0 +"),
    ],
)
def test_two_days_come_to_the_same_as_one(hp67, state, options, monday, tuesday):
    hp67("run", *options, "--state", state, "--keys", monday)
    resumed = hp67("run", *options, "--state", state, "--keys", tuesday, "--json")
    assert machine(resumed) == machine(hp67("run", *options, "--keys", f"{monday} {tuesday}", "--json"))


def test_it_is_a_listing_that_keeps_its_comments_however_often_it_is_saved(hp67, state):
    hp67("run", CARD, "--state", state, "--keys", "2.5 STO B")
    first = state.read_text(encoding="utf-8")
    assert hp67("run", "--state", state).output == "Display:  2.50\n" and state.read_text(encoding="utf-8") == first
    card, original = read_card(state), read_program(CARD)
    assert (card.program.memory, card.program.comments) == (original.memory, original.comments)
    assert card.registers[21] == Decimal("2.5") and "#: X = 2.5\n" in first


def test_the_model_and_the_printer_are_kept_unless_they_are_given(hp67, state):
    hp67("run", "--state", state, "--printer", "NORM")
    assert "√X" in hp67("run", "--state", state, "--keys", "4 SQRT").stdout
    assert "√X" not in hp67("run", "--state", state, "--printer", "MAN", "--keys", "4 SQRT").stdout
    hp67("run", "--state", state, "--model", "67")
    assert hp67("run", "--state", state, "--keys", "PRTX").stdout.startswith("Shown:    2.00")


def test_a_number_ends_and_an_error_goes_so_that_tomorrow_loses_no_key(hp67, state):
    for keys in ("5", "5 ENTER 0 / CLX 5", "5 CHS LN"):
        hp67("run", "--state", state, "--keys", keys)
        assert hp67("run", "--state", state, "--keys", "x^2 3 +").output == "Display:  28.00\n"
    hp67("run", "--state", state, "--keys", "5")
    assert hp67("run", "--state", state, "--keys", "3 +").output == "Display:  8.00\n"


def test_an_edit_outlasts_its_card_and_is_not_replaced_in_silence(hp67, state, tmp_path):
    hp67("debug", "tutorial/heron", "--state", state, input=f"{MEND} RAD")
    result = hp67("run", "tutorial/heron", "--state", state, "--keys", "3 ENTER 4 ENTER 5 A")
    assert result.stdout == "Display:  6.00\n" and "edited tutorial/heron, which is kept" in result.stderr
    hp67("debug", "--state", state, input=f"save {tmp_path / 'mended.txt'}")
    assert read_program(tmp_path / "mended.txt").status == read_program("tutorial/heron").status
    assert "replaces it" in hp67("run", CARD, "--state", state).stderr


def test_digits_are_not_lost_in_silence(hp67, state):
    hp67("run", "--state", state, "--digits", "20", "--keys", "3 1/x")
    assert "X had more digits" in hp67("run", "--state", state).stderr


def test_a_person_can_change_it(hp67, state):
    hp67("run", "--state", state)
    text = state.read_text(encoding="utf-8").replace("X = 0", "X = 4").replace("R1: 0", "R1: 3")
    state.write_text(text.replace("\n", "\r\n"), encoding="utf-16")
    assert hp67("run", "--state", state, "--keys", "RCL 1 *").output == "Display:  12.00\n"


@pytest.mark.parametrize(
    ("spoil", "cure"),
    [
        (lambda text: "LBL A\nRTN\n", "no state file"),
        (lambda text: text[: len(text) // 2], "cut short"),
        (lambda text: text.replace("X = 0", "X = many", 1), "line 8"),
        (lambda text: text.replace("step = 000", "step = 999"), "cannot be '999'. Make it from 000 to 224"),
        (lambda text: text.replace("X = 0", "R1 = 5", 1), "data R1"),
    ],
)
def test_a_file_that_is_no_whole_state_is_refused_and_left_alone(hp67, state, spoil, cure):
    hp67("run", "--state", state)
    state.write_text(spoilt := spoil(state.read_text(encoding="utf-8")), encoding="utf-8")
    result = hp67("run", "--state", state, "--keys", "1")
    assert (result.exit_code, state.read_text(encoding="utf-8")) == (2, spoilt) and cure in result.stderr


def test_a_failure_leaves_yesterdays_file(hp67, state, monkeypatch):
    def full_disk(path, data):
        path.write_text("#: hp67")
        raise OSError(28, "No space left on device")

    hp67("run", "--state", state, "--keys", "1")
    before = state.read_bytes()
    assert hp67("run", "--state", state, "--keys", "2 card nowhere").exit_code == 2
    monkeypatch.setattr(Path, "write_bytes", full_disk)
    assert "no space left" in hp67("run", "--state", state, "--keys", "3").stderr
    assert state.read_bytes() == before and list(state.parent.iterdir()) == [state]


def test_a_place_that_cannot_be_written_is_refused_before_any_work(hp67, tmp_path):
    for name in (tmp_path / "missing" / "state.txt", tmp_path, "-"):
        result = hp67("debug", "--state", name, input="3")
        assert (result.exit_code, result.stdout) == (2, "")


def edited(hp67, state, old, new):
    hp67("run", "--state", state, "--keys", "RAD 7 STO 3 2.5")
    text = state.read_text(encoding="utf-8")
    assert old in text
    state.write_text(text.replace(old, new), encoding="utf-8")
    return hp67("run", "--state", state, "--keys", "RCL 3 +")


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ("#: X = 2.5", "# X = 2.5", "X"),
        ("#: X = 2.5", "", "X"),
        ("data R3: 7", "data R3 = 9", "data R3"),
        ("status: RAD FIX 2 F3", "", "status"),
    ],
)
def test_a_line_that_was_spoilt_or_deleted_is_named(hp67, state, old, new, named):
    assert f"has no line that reads as {named}, so" in edited(hp67, state, old, new).stderr


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("#: X = 2.5", "#: X = 2.5\n#: x = 9", "line 9: gives again what line 8 gave"),
        ("data R3: 7", "data R3: 9\ndata R3: 7", "gives again"),
        ("its card = none\n", "its card = nothing\n", "line 15: 'status on its card' cannot be 'nothing'"),
    ],
)
def test_a_line_that_is_doubled_or_out_of_range_is_refused(hp67, state, old, new, message):
    result = edited(hp67, state, old, new)
    assert result.exit_code == 2 and message in result.stderr


@pytest.mark.parametrize(
    ("old", "new"), [("#: X = 2.5", "#:x=2.5"), ("#: lift enabled = ", "#:\xa0lift\xa0enabled\xa0=\xa0")]
)
def test_case_and_spacing_do_not_matter(hp67, state, old, new):
    assert edited(hp67, state, old, new).output == "Display:  9.50\n"
    assert state.read_text(encoding="utf-8").lower().count("#: x") == 1


def test_pending_returns_come_back_in_their_order(hp67, state):
    """The inner call's return adds 1, and the outer one's doubles: (5 + 1) × 2, where the wrong order gives 11."""
    keys = "PRGM LBL A GSB 1 2 * RTN LBL 1 GSB 2 1 + RTN LBL 2 R/S RTN RUN 5 A"
    hp67("run", "--state", state, "--keys", keys)
    assert "#: pending returns = 002 007\n" in state.read_text(encoding="utf-8")
    assert hp67("run", "--state", state, "--keys", "R/S").stdout == "Display:  12.00\n"


@pytest.mark.parametrize(
    "command",
    [
        ["run", CARD],
        ["run", "--keys", f"card {CARD}"],
        ["run", "--keys", f"card {CARD} PRGM DEL 1 RUN"],
        ["run", "--keys", "OFF ON"],
        ["run", "--keys", "OFF ON PRGM LBL B RUN"],
        ["debug"],
    ],
)
def test_a_program_that_is_replaced_with_no_question_is_kept_beside_the_state(hp67, state, command):
    hp67("run", "--state", state, "--keys", "PRGM LBL A 7 RTN RUN")
    copy = state.with_name("state-copy1.txt")
    assert str(copy) in hp67(*command, "--state", state, input=f"load {CARD}").stderr
    assert len(list(state.parent.iterdir())) == 2
    assert hp67("run", "--state", copy, "--keys", "A").stdout == "Display:  7.00\n"


def test_a_script_that_is_refused_half_way_leaves_the_state_as_it_was(hp67, state, saved, monkeypatch):
    monkeypatch.setattr("hp67.workspace.autosave.SAVE_SECONDS", 0)
    hp67("run", "--state", state)
    before = state.read_bytes()
    assert hp67("run", saved("1 STO + 1\ncard nowhere\n", "add.keys"), "--state", state).exit_code == 2
    assert state.read_bytes() == before


def test_a_read_only_state_is_left_alone_and_the_work_goes_elsewhere(hp67, state):
    hp67("run", "--state", state)
    before = state.read_bytes()
    state.chmod(0o444)
    result = hp67("run", "--state", state, "--keys", "8 STO 1")
    [kept] = (state_folder() / "recovery").iterdir()
    assert (result.exit_code, state.read_bytes(), read_card(kept).registers[1]) == (2, before, 8)
    assert "NOT saved" in result.stderr and str(kept) in result.stderr


@pytest.mark.parametrize("by_way_of_a_state", [False, True])
@pytest.mark.parametrize("end", ["", "004  R/S  84\n"])
def test_save_keeps_the_prose_the_notation_and_the_length(hp67, state, saved, tmp_path, end, by_way_of_a_state):
    steps = f"001  f LBL A  31 25 11\n002  g x^2  32 54\n003  h RTN  35 22\n{end}"
    listing, out = (
        saved(f"Squares, by Ann\n\nKey a number and then press the first key.\n\n{steps}"),
        tmp_path / "out.txt",
    )
    if by_way_of_a_state:
        hp67("run", listing, "--state", state)
    hp67("debug", *(["--state", state] if by_way_of_a_state else [listing]), input=f"save {out}")
    text = out.read_text(encoding="utf-8")
    assert "Squares, by Ann" in text and "# Key a number and then press the first key." in text
    assert "31 25 11" in text and ("R/S" in text) == bool(end)


def test_a_program_keyed_on_a_later_day_is_saved_in_that_days_notation_with_no_added_step(hp67, state, tmp_path):
    hp67("run", "--state", state)
    hp67("debug", "--state", state, "--model", "67", input=f"PRGM LBL A RTN\nsave {tmp_path / 'out.txt'}")
    text = (tmp_path / "out.txt").read_text(encoding="utf-8")
    assert " ".join(text.split()) == "001 f LBL A 31 25 11 002 h RTN 35 22"


def test_a_listings_model_line_chooses_the_calculator_unless_something_else_does(hp67, state, saved):
    listing = saved("model: 67\nLBL A\nPRTX\nRTN\n")
    assert hp67("run", listing, "--keys", "A").stdout.startswith("Shown:")
    assert "***" in hp67("run", listing, "--keys", "A", "--model", "97", "--state", state).stdout
    assert "***" in hp67("run", listing, "--keys", "A", "--state", state).stdout
    assert "***" in hp67("run", saved("f LBL A\nf -x-\nh RTN\n"), "--keys", "A").stdout


def test_it_remembers_a_swap_and_that_the_default_keys_have_gone(hp67, state):
    hp67("run", "--state", state, "--model", "67", "--keys", "PRGM LBL A 3 + RTN RUN P<>S")
    output = hp67("debug", "--state", state, input="4 A\nregisters").stdout
    assert "display [ 7.00 " in output and "After P⇄S" in output


@pytest.mark.parametrize("by_way_of_a_state", [False, True])
@pytest.mark.parametrize(("data", "kept"), [("data R2: 1.5e-20\n", Decimal("1.5e-20")), ("", None)])
def test_save_keeps_a_listings_own_data_whatever_the_registers_now_hold(hp67, state, by_way_of_a_state, data, kept):
    listing = state.with_name("rate.txt")
    listing.write_text(f"{data}LBL A\nRCL 2\nRTN\n")
    if by_way_of_a_state:
        hp67("run", listing, "--state", state, "--keys", "8 STO 2")
    start = ["--state", state] if by_way_of_a_state else [listing]
    hp67("debug", *start, input=f"9 STO 2 GTO .002 PRGM CHS RUN\nsave {listing} overwrite")
    card = read_card(listing)
    assert len(card.program.steps) == 4 and (card.registers and card.registers[2]) == kept


def test_a_listing_is_read_afresh_once_its_data_lines_have_been_changed(hp67, state):
    listing, displays = state.with_name("rate.txt"), []
    for rate in (5, 5, 9):
        listing.write_text(f"data R2: {rate}\nLBL A\n1\nSTO + 2\nRCL 2\nRTN\n")
        displays.append(hp67("run", listing, "--state", state, "--keys", "A").stdout.split()[1])
    assert displays == ["6.00", "7.00", "10.00"]
