import json
import re

import pytest

from hp67.explain import recorder

EXAMPLE_1 = "pauly-gaschuetz-1979/example-1.keys"


def test_the_json(hp67):
    found = json.loads(hp67("explain", "--script", EXAMPLE_1, "--json").stdout)
    assert (len(found["before"]), found["before"]["r1"], found["before"]["i"]) == (31, "-0.7131192574", "19")
    assert [(each["name"], each["printed"]) for each in found["formulas"]] == [
        *(("R4", [157]), ("R5", [165]), ("R6", [175]), ("R7", [191]), ("X", []))
    ]
    row = found["accuracy"][0]
    assert (row["name"], row["value"], row["digits"], found["conditions"]) == ("R4", "0.7131192574", 5, [])
    assert re.fullmatch(r"0\.713120308955\d{18}", row["exact"])
    assert sum(each["error"] for each in row["steps"]) == pytest.approx(0.7131192574 - float(row["exact"]))
    assert (row["steps"][0]["step"], row["steps"][0]["card"]) == (183, "Fitting seasonally oscillating growth data I")


def test_a_short_exact_value_is_written_in_full(hp67, saved):
    found = json.loads(hp67("explain", saved("LBL A\n+\nRTN"), "--keys", "1 ENTER 2 A", "--json").stdout)
    assert found["accuracy"][0]["exact"] == "3." + "0" * 29


def test_of_picks_results(hp67):
    output = hp67("explain", "--script", EXAMPLE_1, "--of", "R5").stdout
    assert "R5 = t0 = −b0 / b1" in output and "R6" not in output and "X =" not in output


def test_a_run_that_fails_is_explained_as_far_as_it_went(hp67, saved):
    result = hp67("explain", saved("LBL A\n+\nSTO 1\nLN\nRTN"), "--keys", "1 ENTER 2 CHS A")
    assert result.exit_code == 1 and "R1 = y + x" in result.stdout
    assert "Stopped by LN of a negative number at step 004" in result.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((), "No key ran a program"),
        (("--keys", "B"), "no label B"),
        (("--keys", "A", "--of", "F1"), "F1 is a flag"),
        (("--keys", "A", "--of", "Q"), "'Q' is not a register"),
        (("--keys", "A", "--of", "P1"), "has no P1"),
        (("--keys", "1 ZORK"), "ZORK"),
    ],
)
def test_bad_input(hp67, saved, arguments, message):
    result = hp67("explain", saved("LBL A\n+\nRTN"), *arguments)
    assert result.exit_code == 2 and message in result.stderr


def test_too_many_steps_are_refused(hp67, saved, monkeypatch):
    monkeypatch.setattr(recorder, "MAX_RECORDED_STEPS", 1000)
    listing = saved("LBL A\nSTO I\nLBL 1\nDSZ I\nGTO 1\nRTN")
    assert hp67("explain", listing, "--keys", "330 A").exit_code == 0
    result = hp67("explain", listing, "--keys", "340 A")
    assert result.exit_code == 2 and "more than 1,000 steps" in result.stderr and not result.stdout


def test_a_script_may_be_named_as_a_file_as_it_may_for_run(hp67):
    assert "R5 = t0 = −b0 / b1" in hp67("explain", EXAMPLE_1, "--of", "R5").stdout
    result = hp67("explain", EXAMPLE_1, "--script", EXAMPLE_1)
    assert result.exit_code == 2 and "both scripts" in result.stderr


def test_the_account_of_rounding_comes_only_when_it_is_asked_for(hp67):
    brief, full = (hp67("explain", EXAMPLE_1, *flags).stdout for flags in ((), ("--rounding",)))
    assert len(brief.splitlines()) < 25 and "add --rounding" in brief and "step 183" not in brief
    assert "The error of -1.05e-6 in R4 is the rounding at:" in full and "add --rounding" not in full
    assert "--rounding" not in hp67("explain", "starter/loan", "--keys", "1200 ENTER 0 ENTER 12 A").stdout
