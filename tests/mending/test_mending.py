import json
import math
from pathlib import Path

import pytest

from hp67 import Program, parse_program, read_card, read_program
from hp67.machine.instructions import BY_MNEMONIC, INSTRUCTIONS
from hp67.machine.printer import listing_line
from hp67.mending.changes import SlipOdds
from hp67.mending.trials import WorkedExample, checked_script
from hp67.mending.worker_pool import WorkerPool

CARD = read_program("pauly-gaschuetz-1979/card-1").steps
EXAMPLE_1 = "pauly-gaschuetz-1979/example-1"
# 3x² + ln x, with x kept in R6.
NAMES = "*LBLA STO6 X² 3 × RCL6 LN + RTN"
KEYS = "2 A\nexpect X 12.6931\n5 A\nexpect X 76.6094\nexpect R6 5\nexpect R8 0\n"


@pytest.fixture
def mended(hp67, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(listing, keys=KEYS, *options):
        Path("in.txt").write_text(listing, encoding="utf-8")
        Path("example.keys").write_text(keys, encoding="utf-8")
        script = keys if keys == EXAMPLE_1 else "example.keys"
        result = hp67("check", "--repair", "in.txt", "--script", script, "--json", *options)
        assert result.exit_code < 2, result.stderr
        found = json.loads(result.stdout) | {"status": result.exit_code, "said": result.stderr}
        found["marks"] = {step["step"]: step["mark"] for step in found["programs"][0]["steps"] if step["mark"]}
        return found | {"programs": [bytes.fromhex(mend["program"]) for mend in found["mends"]]}

    return run


def typed(names):
    return names.replace(" ", "\n")


def steps(names):
    return bytes(BY_MNEMONIC[name].byte for name in names.split())


def tape(program):
    return "\n".join(listing_line(number, INSTRUCTIONS[byte]) for number, byte in enumerate(program, 1))


@pytest.mark.parametrize(
    ("wrong", "kind"),
    [
        (NAMES.replace("RCL6", "RCL8"), "changed"),
        (NAMES.replace("LN", "COS"), "changed"),
        (NAMES.replace("*LBLA", "*LBL4"), "changed"),
        (NAMES.replace("X² ", ""), "added"),
        (NAMES.replace("×", "× ×"), "dropped"),
        (NAMES.replace("LN +", "+ LN"), "swapped"),
    ],
)
def test_one_slip_in_names_alone(wrong, kind, mended):
    found = mended(typed(wrong), KEYS, "--time-limit", "600")
    assert (found["programs"][0], found["mends"][0]["changes"][0]["kind"]) == (steps(NAMES), kind)
    assert set(found["marks"].values()) == {"mended"}


def test_the_slip_that_proofreading_cannot_see_in_card_one(mended):
    listing = tape(CARD).replace("RCL6     36 06", "RCL8     36 08", 1)
    found = mended(listing, EXAMPLE_1, "--time-limit", "20")
    assert (found["programs"], found["status"]) == ([CARD], 0)


def test_a_right_program_needs_no_mend(mended):
    found = mended(tape(CARD), EXAMPLE_1)
    assert (found["mends"], found["marks"], found["status"]) == ([], {}, 0)


def test_a_later_card_of_the_script_may_be_ours(mended):
    assert mended(tape(read_program("pauly-gaschuetz-1979/card-2").steps), EXAMPLE_1)["example"]["failure"] is None


def test_the_written_listing_has_the_mend_and_keeps_its_comments(mended):
    mended(f"title: Ours\n# Head\n{typed(NAMES).replace('RCL6', 'RCL8  # x again')}", KEYS, "--output", "out.txt")
    program = parse_program(Path("out.txt").read_text(encoding="utf-8"))
    assert (program.steps, program.title, program.headings) == (steps(NAMES), "Ours", {1: "Head"})
    assert program.comments == {6: "mended: step 006 changed from RCL8 to RCL6, to fit the example; x again"}


def test_rival_readings_are_tried_together(mended):
    listing = tape(steps(NAMES)).replace("X²", "CLX").replace(" LN", "SIN").replace("+        -55", "+        -24")
    found = mended(listing.replace("CLX        53", "X²        54").replace("SIN        32", "LN        41"))
    assert found["programs"][0] == steps(NAMES)
    assert len(found["mends"][0]["changes"]) > 1
    assert "doubtful" not in found["marks"].values()


def test_a_weak_example_lists_every_mend(mended):
    found = mended(typed("*LBLA ENT↑ - RTN"), "2 A\nexpect X 4.0\n")
    assert {steps(f"*LBLA ENT↑ {name} RTN") for name in ("+", "×", "Yˣ", "X²")} <= set(found["programs"])
    assert (found["status"], "too weak to choose" in found["said"], found["example"]["complete"]) == (1, True, True)


def test_doubts_that_the_example_settles_cannot_settle_and_never_meets(mended):
    lines = ["*LBLA 21 11", "STO1 35 07", "CHS 54", "RTN 24", "*LBLB 21 12", "SIN 42", "RTN 24"]
    found = mended("\n".join(f"00{n} {line}" for n, line in enumerate(lines, 1)), "9 A\nexpect X 3\n")
    assert (found["example"]["undecided"], found["example"]["never_run"], found["status"]) == ([2], [6], 1)
    assert found["marks"][3] in ("repaired", "mended")
    assert "never runs doubtful step 006" in found["said"]


def test_a_name_that_cannot_be_read_is_settled_by_the_example(mended):
    assert mended(tape(steps(NAMES)).replace("RCL6     36 06", "???"))["programs"][0] == steps(NAMES)


def test_an_endless_loop_is_mended(mended):
    found = mended(typed("*LBLA STOI 0 *LBL1 RCLI + ISZI GTO1 RTN"), "4 A\nexpect X 10\n5 A\nexpect X 15\n")
    assert found["programs"][0] == steps("*LBLA STOI 0 *LBL1 RCLI + DSZI GTO1 RTN")


def test_trials_write_no_card(mended):
    keys = f"card out.txt\n2 A W/DATA\nwrite data.txt\n5 A\ncard data.txt\nexpect R6 2\n{KEYS}"
    assert mended(typed(NAMES.replace("RCL6", "RCL8")), keys)["programs"][0] == steps(NAMES)
    assert sorted(path.name for path in Path().iterdir()) == ["example.keys", "in.txt"]


def test_the_search_stops_at_its_time_limit(mended):
    found = mended(tape(CARD[:100] + CARD[110:]), EXAMPLE_1, "--time-limit", "0.5")
    assert (found["mends"], found["example"]["complete"], "--time-limit" in found["said"]) == ([], False, True)


def test_a_script_that_expects_nothing(hp67, saved):
    result = hp67("check", "--repair", saved(typed(NAMES)), "--script", saved("2 A", "a.keys"))
    assert (result.exit_code, "expects nothing" in result.stderr) == (2, True)


def test_other_processes_give_the_same_results_in_the_same_order(monkeypatch):
    monkeypatch.setattr("hp67.mending.worker_pool._ALONE_SECONDS", -1)
    pool = WorkerPool(WorkedExample(checked_script(EXAMPLE_1), read_card("pauly-gaschuetz-1979/card-1")), 2)
    # The workers import the class afresh, so only they can play.
    monkeypatch.delattr(WorkedExample, "play_on")
    jobs = [(count, Program(CARD[1:] if count % 7 else CARD)) for count in range(40)]
    try:
        assert [
            count for count, result in pool.map(WorkedExample.play, jobs, math.inf, 3000) if not result.failure
        ] == [*range(0, 40, 7)]
    finally:
        pool.close()


@pytest.mark.parametrize("step", [9, 39, 203])
def test_a_lost_angle_mode_call_or_return_is_among_the_likeliest_slips(step):
    wrong = CARD[: step - 1] + CARD[step:]
    slips = [change for _, change in sorted(SlipOdds(wrong, (), False).slips(range(1, 203 if step == 39 else 224)))]
    assert CARD in [change.applied(wrong) for change in slips[: len(slips) // 6]]


def test_a_mistyped_name_is_read_as_its_look_alike(mended):
    found = mended(typed(NAMES).replace("STO6", "ST0 6"))
    assert (found["mends"], found["marks"], found["status"]) == ([], {2: "repaired"}, 0)
