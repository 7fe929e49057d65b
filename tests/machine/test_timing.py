"""Running time, against the firmware's count and against sums made by hand."""

import csv
import json
from pathlib import Path
from statistics import mean

import pytest

from hp67 import Calculator, Program
from hp67.machine.instructions import INSTRUCTIONS

VECTORS = Path(__file__).parents[1] / "vectors"
CYCLE = 56 / 185_000


def cycles(steps, keys, model="67"):
    calc = Calculator(model)
    calc.keys(f"PRGM {steps} RUN RTN {keys}")
    return calc.seconds / CYCLE


def test_the_table_has_the_firmwares_cycles():
    rows = csv.DictReader((VECTORS / "cycles.tsv").read_text(encoding="utf-8").splitlines(), delimiter="\t")
    assert [instruction.cycles67 for instruction in INSTRUCTIONS] == [int(row["cycles"]) for row in rows]


def test_whole_runs_take_about_as_long_as_on_the_firmware():
    errors = []
    for case in map(json.loads, (VECTORS / "timing.jsonl").read_text(encoding="utf-8").splitlines()):
        calc = Calculator("67")
        calc.load(Program(bytes.fromhex(case["program"])))
        calc.keys(case["keys"])
        errors.append(abs(calc.seconds / (case["cycles"] * CYCLE) - 1))
    assert mean(errors) < 0.05
    assert max(errors) < 0.25


@pytest.mark.parametrize(
    ("steps", "keys", "expected"),
    [
        pytest.param("LBL A SIN RTN", "A", 550 + 84 + 2986 + 110, id="a label key"),
        pytest.param("SIN R/S", "R/S", 550 + 2986 + 100, id="R/S"),
        pytest.param("LBL A SIN RTN", "SIN GTO A SST SST PAUSE", 0, id="keys and SST"),
        pytest.param("X>0? SIN RTN", "R/S", 550 + 111 + 110, id="a skipped step"),
        pytest.param("GTO 1 LBL 0 SIN LBL 1 RTN", "R/S", 550 + 235 + 3 * 4.5 + 22 + 84 + 110, id="a search"),
        pytest.param("LBL A RTN", "GTO .003 A", 550 + 5 * 4.5 + 217 * 1.6 + 84 + 110, id="a search that wraps"),
        pytest.param("RTN GTO (i)", "-1 STO I GTO .002 R/S", 550 + 386 + 0.65 * 223 + 110, id="a jump back"),
        pytest.param("GSB 1 LBL 1 RTN", "SST", 550 + 247 + 4.5 + 84 + 110, id="SST on a GSB"),
        pytest.param("PSE PRTX PRST PREG RTN", "R/S", 550 + 4200 + 16_100 + 42_200 + 91_000 + 110, id="the waits"),
    ],
)
def test_what_counts(steps, keys, expected):
    assert cycles(steps, keys) == pytest.approx(expected)


def test_the_hp97_takes_a_little_longer_a_step_but_does_not_wait_for_its_printer():
    assert cycles("SIN PRTX SPC PRST PREG RTN", "R/S", "97") == pytest.approx(550 + 2998 + 400 + 160 + 9400 + 122)
