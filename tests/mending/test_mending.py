import json
import math
import subprocess
import sys
from itertools import count
from pathlib import Path

import pytest

from hp67 import Card, InputError, Program, Status, parse_program, read_card, read_program
from hp67.machine.instructions import BY_MNEMONIC, INSTRUCTIONS
from hp67.machine.printer import listing_line
from hp67.mending import repair
from hp67.mending.changes import SlipOdds, StepChange
from hp67.mending.further_values import further_value
from hp67.mending.search import Mend, MendSearchResult, renumbered
from hp67.mending.trials import WorkedExample, checked_script
from hp67.mending.worker_pool import WorkerPool

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

CARD = read_program("pauly-gaschuetz-1979/card-1").steps
EXAMPLE_1 = "pauly-gaschuetz-1979/example-1"
# This is 25x² + ln x, with x kept in R6.
NAMES = "*LBLA STO6 X² 2 5 × RCL6 LN + RTN"
KEYS = "2 A\nexpect X 100.6931\n5 A\nexpect X 626.6094\nexpect R6 5\nexpect R8 0\n"


def typed(names):
    return names.replace(" ", "\n")


def steps(names):
    return bytes(BY_MNEMONIC[name].byte for name in names.split())


def tape(program):
    return "\n".join(listing_line(number, INSTRUCTIONS[byte]) for number, byte in enumerate(program, 1))


def mends(result):
    return [bytes.fromhex(mend["program"]) for mend in result.as_dict()["mends"]]


def marks(result):
    return {step["step"]: step["mark"] for step in result.as_dict()["programs"][0]["steps"] if step["mark"]}


def said(result):
    return "\n".join(result.notes)


@pytest.mark.parametrize(
    ("right", "wrong", "change", "marked"),
    [
        ("RCL6", "RCL8", ("changed", 7, "RCL8", "RCL6"), [7]),
        ("LN", "COS", ("changed", 8, "COS", "LN"), [8]),
        ("*LBLA", "*LBL4", ("changed", 1, "*LBL4", "*LBLA"), [1]),
        ("X² ", "", ("added", 3, None, "X²"), [3]),
        ("2 5", "2 7 5", ("dropped", 5, "7", None), [5]),
        ("LN +", "+ LN", ("swapped", 8, "+", None), [8, 9]),
    ],
)
def test_one_slip_is_mended_in_the_listing_that_is_written(right, wrong, change, marked, mended):
    result = mended(typed(NAMES.replace(right, wrong)), KEYS)
    first = result.as_dict()["mends"][0]["changes"][0]
    assert (mends(result)[0], tuple(first[key] for key in ("kind", "step", "from", "to"))) == (steps(NAMES), change)
    assert [line.partition("  #")[0] for line in result.listings[0].splitlines()] == tape(steps(NAMES)).split("\n")
    assert (result.programs[0].steps, marks(result)) == (steps(NAMES), dict.fromkeys(marked, "mended"))


@pytest.mark.parametrize(
    ("kind", "numbers"),
    [
        ("changed", [1, None, 3, 4]),
        ("added", [1, 3, 4, 5]),
        ("dropped", [1, None, 2, 3]),
        ("swapped", [1, None, None, 4]),
    ],
)
def test_the_numbers_of_four_steps_after_a_change_to_the_second(kind, numbers):
    assert [renumbered(step, [StepChange(kind, 2)]) for step in (1, 2, 3, 4)] == numbers


@pytest.mark.parametrize(("right", "wrong"), [("X² ", ""), ("2 5", "2 7 5")])
def test_doubts_after_a_mend_are_weighed_and_named_at_their_new_steps(right, wrong, mended):
    """The example bears out the RCL6 that has no keycodes, and never runs the COS after the routine's end."""
    names = f"{NAMES} COS".replace(right, wrong)
    listing = tape(steps(names)).replace("36 06", "").replace("STO6", "ST06").replace("COS        42", "COS        43")
    result = mended(listing, KEYS, 700)
    last = len(result.programs[0].steps)
    assert last == len(names.split()) + (-1 if wrong else 1)
    assert (marks(result)[last - 4], marks(result)[last]) == ("repaired", "doubtful")
    assert result.as_dict()["example"]["never_run"] == [last]
    assert f"never runs doubtful step {last:03d}" in said(result)


def test_a_step_that_a_mend_pushes_out_of_memory_is_named():
    change = StepChange("added", 9, BY_MNEMONIC["RAD"].byte)
    assert change.described(CARD) == "RAD added as step 009, which pushes the last step, RTN, out of memory"
    assert change.described(CARD[:-1]) == "RAD added as step 009"


def test_the_slip_that_proofreading_cannot_see_in_card_one(mended):
    result = mended(tape(CARD).replace("RCL6     36 06", "RCL8     36 08", 1), EXAMPLE_1, 500)
    assert (mends(result), result.programs[0].steps, result.passed) == ([CARD], CARD, True)


def test_a_right_program_needs_no_mend(mended):
    result = mended(tape(CARD), EXAMPLE_1)
    assert (mends(result), marks(result), result.passed) == ([], {}, True)


def test_a_later_card_of_the_script_may_be_ours(mended):
    assert "The example holds" in said(mended(tape(read_program("pauly-gaschuetz-1979/card-2").steps), EXAMPLE_1))


def test_the_written_listing_keeps_its_header_and_comments(mended):
    listing = f"title: Ours\nname R6: x\n# Head\n{typed(NAMES).replace('RCL6', 'RCL8  # x again')}"
    program = parse_program(mended(listing, KEYS).listings[0])
    assert (program.title, program.register_names, program.headings) == ("Ours", {"R6": "x"}, {1: "Head"})
    assert program.comments == {7: "mended: step 007 changed from RCL8 to RCL6, to fit the example; x again"}


def test_rival_readings_are_tried_together(mended):
    listing = tape(steps(NAMES)).replace("X²", "CLX").replace(" LN", "SIN").replace("+        -55", "+        -24")
    result = mended(listing.replace("CLX        53", "X²        54").replace("SIN        32", "LN        41"), KEYS)
    assert result.programs[0].steps == steps(NAMES)
    assert len(result.as_dict()["mends"][0]["changes"]) > 1
    assert "doubtful" not in marks(result).values()


def test_doubts_that_the_example_settles_cannot_settle_and_never_meets(mended):
    lines = ["*LBLA 21 11", "STO1 35 07", "CHS 54", "RTN 24", "*LBLB 21 12", "SIN 42", "RTN 24"]
    result = mended("\n".join(f"00{n} {line}" for n, line in enumerate(lines, 1)), "9 A\nexpect X 3\n", 8)
    example = result.as_dict()["example"]
    assert (example["undecided"], example["never_run"], result.passed) == ([2], [6], False)
    assert marks(result)[3] in ("repaired", "mended")


def test_a_name_that_cannot_be_read_is_settled_by_the_example(mended):
    assert mended(tape(steps(NAMES)).replace("RCL6     36 06", "???"), KEYS).programs[0].steps == steps(NAMES)


def test_a_mistyped_name_is_read_as_its_look_alike(mended):
    result = mended(typed(NAMES).replace("STO6", "ST0 6"), KEYS)
    assert (mends(result), marks(result), result.passed) == ([], {2: "repaired"}, True)


def test_an_endless_loop_is_mended(mended, monkeypatch):
    # Two million steps would take seconds to show that the loop has no end.
    monkeypatch.setattr("hp67.mending.search.MAX_STEPS", 4000)
    monkeypatch.setattr("hp67.mending.search._MOST_TRACED", 100)
    result = mended(typed("*LBLA STOI 0 *LBL1 RCLI + ISZI GTO1 RTN"), "4 A\nexpect X 10\n5 A\nexpect X 15\n", 60)
    assert "does not stop" in said(result)
    assert result.programs[0].steps == steps("*LBLA STOI 0 *LBL1 RCLI + DSZI GTO1 RTN")


@pytest.mark.parametrize(("header", "keys"), [("model: 67\n", ""), ("model: 97\n", "model 67\n")])
def test_the_example_is_played_on_the_listings_model_unless_it_names_its_own(header, keys, mended):
    assert "example holds" in said(mended(header + typed("*LBLA PRTX RTN"), f"{keys}2 A\nexpect SHOWN 2.00\n", 1))


def test_trials_write_no_card(mended):
    keys = f"card out.txt\n2 A W/DATA\nwrite data.txt\n5 A\ncard data.txt\nexpect R6 2\n{KEYS}"
    assert mended(typed(NAMES.replace("RCL6", "RCL8")), keys).programs[0].steps == steps(NAMES)
    assert sorted(path.name for path in Path().iterdir()) == ["example.keys", "in.txt"]


@pytest.mark.parametrize(
    ("listing", "keys", "status"),
    [
        ("*LBLA 2 × Pi × SIN RTN", ".25 A\nexpect X 1.00\n", Status(angle_mode="RAD")),
        ("*LBLA SIN RTN", "100 A\nexpect X 1.000\n", Status(angle_mode="GRD")),
        ("*LBLA F1? X² RTN", "3 A\nexpect X 9\n", Status((False, True, False, False))),
        ("*LBLA √X RND RTN", "2 A\nexpect X 1.41400\n", Status(display_digits=3)),
        ("*LBLA COS RTN", "1 A\nexpect DISPLAY 0.5403\n", Status(angle_mode="RAD", display_digits=4)),
    ],
)
def test_the_status_is_tried_before_any_step_is_changed(listing, keys, status, mended):
    result = mended(typed(listing), keys)
    assert parse_program(result.listings[0]) == result.programs[0] == Program(steps(listing), status)
    assert (mends(result), marks(result), result.passed) == ([], {}, True)
    assert f"Mended: '{result.listings[0].splitlines()[0]}', with no step changed" in said(result)


def test_a_wrong_status_is_changed_only_where_it_is_wrong(mended):
    result = mended("status: RAD SCI 4 F2\n" + typed("*LBLA SIN RTN"), "30 A\nexpect X 0.500\n")
    assert result.as_dict()["example"]["statuses"] == ["DEG SCI 4 F2"]


def test_a_step_is_mended_under_the_cards_own_status(mended):
    result = mended("status: RAD\n" + typed("*LBLA SIN RTN"), "1 A\nexpect X 0.5403\n2 A\nexpect X -0.4161\n")
    assert result.programs == [Program(steps("*LBLA COS RTN"), Status(angle_mode="RAD"))]


@pytest.mark.parametrize(("fitting", "is_made"), [(0, False), (1, True), (5, True), (6, False)])
def test_a_mend_is_chosen_from_five_at_most(fitting, is_made):
    found = MendSearchResult("failed", [Mend(bytes([byte]), None) for byte in range(fitting)])
    assert found.chosen == (Mend(b"\0", None) if is_made else None)


def test_a_weak_example_has_its_mends_listed_and_none_made_and_names_the_value_that_it_lacks(mended):
    listing = typed("*LBLA ENT↑ - RTN")
    result = mended(listing, "2 A\nexpect X 4.0\n", None)
    assert (result.programs[0].steps, marks(result), result.passed) == (steps("*LBLA ENT↑ - RTN"), {}, False)
    assert (result.as_dict()["example"]["complete"], "None was made" in said(result)) == (True, True)
    assert "X (example.keys, line 2) when the keys are '3 A' (example.keys, line 1)" in said(result)
    for name, at_three in {"+": 6, "×": 9, "Yˣ": 27, "X²": 9}.items():
        assert steps(f"*LBLA ENT↑ {name} RTN") in mends(result)
        assert f"step 003 changed from - to {name} (X: {at_three})" in said(result)
    assert mends(mended(listing, "2 A\nexpect X 4.0\n3 A\nexpect X 27\n")) == [steps("*LBLA ENT↑ Yˣ RTN")]


def test_a_register_is_named_where_no_result_tells_programs_apart(saved):
    example = WorkedExample(checked_script(saved("7 A\nexpect X 7\n", "a.keys")), Card(Program()))
    programs = [Program(steps(f"*LBLA {name} RTN")) for name in ("STO2", "ST-2", "STO3")]
    found = further_value(example, programs, math.inf, 100)
    assert (found.what, found.varied_keys, found.values) == ("R2", "", ["7", "-7", "0"])
    assert further_value(example, [programs[0], Program(steps("*LBLA ST+2 RTN"))], math.inf, 100) is None


def test_the_search_stops_after_its_trials(mended):
    result = mended(tape(CARD[:100] + CARD[110:]), EXAMPLE_1, 7)
    example = result.as_dict()["example"]
    assert (mends(result), example["trials"], example["complete"], result.passed) == ([], 7, False, False)


def test_the_search_stops_at_its_time_limit(hp67, saved, monkeypatch):
    """The clock here moves on a millisecond each time that it is read."""
    monkeypatch.setattr("time.monotonic", (ticks / 1000 for ticks in count()).__next__)
    listing, script = saved(typed(NAMES.replace("X² 2 ", ""))), saved(KEYS, "a.keys")
    result = hp67("check", "--repair", listing, "--script", script, "--time-limit", "0.2", "--json")
    example = json.loads(result.stdout)["example"]
    assert (0 < example["trials"] < 200, example["complete"], result.exit_code) == (True, False, 1)
    assert "raise --time-limit" in result.stderr


def test_the_command_writes_the_mended_listing_and_needs_no_ocr_library(saved, tmp_path):
    listing, script = saved(typed("*LBLA X² RTN")), saved("4 A\nexpect X 2\n9 A\nexpect X 3\n", "a.keys")
    code = (
        "import sys; sys.modules.update(dict.fromkeys(['cv2', 'onnxruntime', 'PIL', 'pypdfium2', 'rapidocr']));"
        "from hp67.cli import main; main()"
    )
    options = ["--script", script, "--time-limit", "1e6", "-o", tmp_path / "out.txt", "--sheet", tmp_path / "a.html"]
    done = subprocess.run([sys.executable, "-c", code, "check", "--repair", listing, *options], capture_output=True)
    assert (done.returncode, b"Warning" in done.stderr) == (0, False), done.stderr
    assert read_program(tmp_path / "out.txt").steps == steps("*LBLA √X RTN")


def test_a_script_that_expects_nothing(hp67, saved):
    result = hp67("check", "--repair", saved(typed(NAMES)), "--script", saved("2 A", "a.keys"))
    assert (result.exit_code, "expects nothing" in result.stderr) == (2, True)


@pytest.mark.parametrize("limit", [{"time_limit": math.nan}, {"max_trials": 0}, {"processes": -1}])
def test_a_limit_that_makes_no_sense(limit, saved):
    with pytest.raises(InputError, match=f"{next(iter(limit))} cannot be"):
        repair(saved(tape(CARD)), **limit)


@pytest.mark.slow
def test_other_processes_give_the_same_results_in_the_same_order(monkeypatch):
    monkeypatch.setattr("hp67.mending.worker_pool._ALONE_SECONDS", -1)
    pool = WorkerPool(WorkedExample(checked_script(EXAMPLE_1), read_card("pauly-gaschuetz-1979/card-1")), 2)
    # The workers import the class afresh, so only they can play.
    monkeypatch.delattr(WorkedExample, "play_on")
    jobs = [(number, Program(CARD[1:] if number % 7 else CARD)) for number in range(40)]
    try:
        passed = [number for number, result in pool.map(WorkedExample.play, jobs, math.inf, 3000) if not result.failure]
        assert passed == list(range(0, 40, 7))
    finally:
        pool.close()


@pytest.mark.slow
@pytest.mark.parametrize("step", [9, 39, 203])
def test_a_lost_angle_mode_call_or_return_is_among_the_likeliest_slips(step):
    wrong = CARD[: step - 1] + CARD[step:]
    slips = [change for _, change in sorted(SlipOdds(wrong, (), False).slips(range(1, 203 if step == 39 else 224)))]
    assert CARD in [change.applied(wrong) for change in slips[: len(slips) // 6]]
