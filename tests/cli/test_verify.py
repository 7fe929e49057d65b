import json
from collections import Counter

import pytest

from hp67 import Calculator
from hp67.studies.ledger import ogle, pauly_gaschuetz


def test_the_ledger_passes_with_its_findings(hp67):
    result = hp67("verify", "--json")
    rows = json.loads(result.stdout)["rows"]
    assert result.exit_code == 0
    assert {key for row in rows for key in row} == {
        *("source", "quantity", "printed", "emulator", "reference", "verdict", "explanation", "basis")
    }
    assert {row["basis"] for row in rows} == {"emulator", "data", "mended-data", "consistency"}
    assert Counter(row["verdict"] for row in rows) == {"agrees": 291, "misprint": 14, "not-reproducible": 27}
    misprints = {(row["quantity"], row["printed"]): row for row in rows if row["verdict"] == "misprint"}
    assert misprints["K", "1.117"]["emulator"] == "1.176776795"
    assert misprints["ts", "0.094"]["emulator"] == "0.09461425205"
    assert misprints["F", "23.31"]["reference"] == pytest.approx(16.73965)


def test_the_running_time_agrees_loosely_on_the_other_model_too(hp67):
    result = hp67("verify", "--json", "--model", "67")
    (row,) = (row for row in json.loads(result.stdout)["rows"] if row["quantity"] == "seconds a point")
    assert (result.exit_code, row["printed"], row["verdict"], row["reference"]) == (0, "15", "agrees", None)
    # The firmware's own count.
    assert float(row["emulator"]) == pytest.approx(12.9, rel=0.1)


def test_a_new_disagreement_fails(hp67, monkeypatch):
    monkeypatch.setattr(ogle, "_EXCUSES", {})
    result = hp67("verify")
    assert (result.exit_code, "differs: Ogle 2017" in result.stdout) == (1, True)
    assert "\nFailed. " in result.stdout
    assert " ".join(result.stdout.split()).endswith(", 1 differs.")


def lines_of(result):
    return [" ".join(line.split()) for line in result.stdout.splitlines()]


def test_the_papers_fit_in_50_lines_of_80_columns(hp67):
    result = hp67("verify")
    lines = lines_of(result)
    assert len(lines) <= 50 and max(map(len, result.stdout.splitlines())) <= 80
    # The middle line is the firmware's result, rounded.
    assert lines[2:5] == [
        "Example 1 paper 0.979 0.713 -0.380 0.184 1.00",
        "pout cards 0.978983 0.713119 -0.380119 0.184275 0.999954",
        "L∞ = 20 numpy 0.978948 0.713121 -0.380114 0.184275 0.999951",
    ]
    start = lines.index("Misprints in five papers (--all explains each): printed computed")
    end = lines.index("Results that we could not reproduce:")
    misprints = [line for line in result.stdout.splitlines()[start:end] if line.startswith("  ")]
    assert len(misprints) == 14
    assert "Example 3, L∞ = 10.0, K 1.117 1.177" in lines[start:end]
    assert lines[end + 1 : end + 3] == [
        "Somers 1988, the pout refitted, change in t0 (%): printed 9, computed 41.17",
        "Hoenig & Hanumara 1990, Table 1, Pitcher–MacDonald: 26 numbers",
    ]
    assert "55 more needed their input data corrected first: 54 agree, 1 is a misprint." in lines
    assert "A language model wrote the explanations" in result.stdout


def test_the_note_on_a_negative_c_names_the_examples_that_give_one():
    negative = []
    for number, script in enumerate(pauly_gaschuetz.SCRIPTS[:4], 1):
        calc = Calculator()
        calc.play(script)
        if calc["R7"] < 0:
            negative.append(str(number))
    assert pauly_gaschuetz.NEGATIVE_C.startswith(f"In Examples {' and '.join(negative)} the card gives a negative C.")


def test_all_shows_each_number_with_its_basis_and_each_reason_once(hp67):
    lines = lines_of(hp67("verify", "--all"))
    text = " ".join(lines)
    assert "L∞ = 10.0, K: printed 1.117, computed 1.176776795. It should read 1.177." in text
    assert "agrees loosely: Pauly & Gaschütz 1979, Example 2, Lmax/0.95: printed 32.5, computed 32.631579." in text
    assert text.count("The printed fit is not a minimum") == text.count("; 25 more likewise.") == 1
    assert lines[0] == "printed emulator numpy verdict basis"
    assert "K 1.117 1.176776795 1.1767822 misprint emulator" in lines
    assert "F 23.31 16.73965 misprint data" in lines
    assert "K of Jul 0.0 0.6 misprint mended-data" in lines
    assert "ΔAIC of equation 2 0.05 0.5 misprint consistency" in lines


def test_the_ledger_fails_if_an_example_is_cut_short(hp67):
    result = hp67("verify", "--max-steps", 100, "--json")
    report = json.loads(result.stdout)
    cut_short = [(row["verdict"], row["basis"]) for row in report["rows"] if row["quantity"] == "keystrokes"]
    # Example 5 does not use card I, whose key A takes over 200 steps.
    assert (result.exit_code, report["passed"], cut_short) == (1, False, [("differs", "emulator")] * 4)


def test_the_rows_of_a_script(hp67, saved):
    script = saved('source "Us"\n2 SQRT\nexpect X 1.41 "a"\nmisprint X 1.14 1.41 "b"\nexpect X 1.42 "c"', "a.keys")
    result = hp67("verify", script, "--json")
    common = {"source": "Us", "emulator": "1.414213562", "reference": None, "basis": "emulator"}
    rows = [
        ("a", "1.41", "agrees", None),
        ("b", "1.14", "misprint", f"{script}, line 4: b = 1.14 is a misprint of 1.41."),
        ("c", "1.42", "differs", f"{script}, line 5: c should be 1.42, and is 1.414213562."),
    ]
    expected = [common | dict(zip(("quantity", "printed", "verdict", "explanation"), row, strict=True)) for row in rows]
    assert (result.exit_code, json.loads(result.stdout)) == (1, {"passed": False, "failures": [], "rows": expected})
    tally = "Failed. 3 numbers were checked: 1 agrees, 1 is a misprint, 1 differs."
    assert lines_of(hp67("verify", script))[-1] == tally


@pytest.mark.parametrize("order", [1, -1])
def test_one_script_that_fails_is_enough(order, hp67, saved):
    scripts = [saved("1\nexpect X 1", "good.keys"), saved("1", "idle.keys")][::order]
    result = hp67("verify", *scripts)
    assert (result.exit_code, lines_of(result)[-1]) == (1, "Failed. 1 number was checked: 1 agrees.")
    assert "idle.keys: the script expects nothing" in result.stderr
    report = json.loads(hp67("verify", *scripts, "--json").stdout)
    assert (report["passed"], len(report["failures"])) == (False, 1)


@pytest.mark.parametrize(("options", "status"), [([], 0), (["--model", "97"], 1), (["--max-steps", "2"], 1)])
def test_the_options_reach_a_script(options, status, hp67, saved):
    script = saved("model 67\nPRGM LBL A 2 SQRT PRTX RTN RUN\nA\nexpect SHOWN 1.41", "a.keys")
    assert hp67("verify", script, *options).exit_code == status


@pytest.mark.parametrize("example", range(1, 6))
@pytest.mark.parametrize("model", ["67", "97"])
def test_the_bundled_scripts(example, model, hp67):
    result = hp67("verify", f"pauly-gaschuetz-1979/example-{example}", "--model", model)
    assert (result.exit_code, "Passed." in result.stdout) == (0, True)


@pytest.mark.parametrize(
    ("script", "status", "message"),
    [
        ("2 SQRT\nexpect X 1.414", 0, "agrees"),
        ("2 SQRT\nexpect X 1.415", 1, "line 2"),
        ("2 SQRT", 1, "expect"),
        ("2 SQRRT", 2, "line 1"),
    ],
)
def test_the_status_of_a_script(script, status, message, hp67, tmp_path):
    (tmp_path / "a.keys").write_text(script)
    result = hp67("verify", tmp_path / "a.keys")
    assert (result.exit_code, message in result.output) == (status, True)


def test_each_file_that_a_script_writes_is_reported_even_if_a_later_line_is_bad(hp67, saved):
    script = saved("W/DATA\nwrite out.txt\nexpect X 0\ncard absent.txt", "a.keys")
    result = hp67("verify", script, "--json")
    assert (result.exit_code, result.stderr.splitlines()[0]) == (2, f"Wrote {script.with_name('out.txt')}.")
