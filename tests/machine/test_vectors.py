"""The original firmware's results, through the public interface."""

import csv
import json
from decimal import Decimal
from pathlib import Path

import pytest

from hp67 import Calculator, Program
from hp67.machine.display import keycodes_text
from hp67.machine.instructions import INSTRUCTIONS
from hp67.machine.printer import listing_line, traced_line

VECTORS = Path(__file__).parents[1] / "vectors"


def rows(name):
    lines = (VECTORS / name).read_text(encoding="utf-8").splitlines()
    if name.endswith(".jsonl"):
        return [pytest.param(case, id=case["name"]) for case in map(json.loads, lines)]
    return list(csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE))


FUNCTIONS = rows("functions.tsv")
KEYS = {row["mnemonic"]: [int(key) for key in row["keys67"].split()] for row in rows("instructions.tsv")}


def play(calc, case):
    if case.get("program"):
        calc.load(Program(bytes.fromhex(case["program"])))
    for key in case["keys"]:
        if key in ("PRGM", "RUN"):
            calc.program_mode = key == "PRGM"
        else:
            calc.press(key)
    return calc


def test_the_instruction_table_has_every_byte_as_the_firmware_shows_it():
    for instruction, row in zip(INSTRUCTIONS, rows("instructions.tsv"), strict=True):
        calc = Calculator("97")
        calc.load(Program(bytes([instruction.byte])))
        calc.keys("PRGM SST")
        assert row == {
            "byte": f"{instruction.byte:02X}",
            "mnemonic": instruction.mnemonic,
            "keycodes97": keycodes_text(instruction, "97"),
            "keys97": " ".join(map(str, instruction.keys("97"))),
            "keycodes67": keycodes_text(instruction, "67"),
            "keys67": " ".join(map(str, instruction.keys("67"))),
            "line": listing_line(1, instruction),
            "line_norm_trace": traced_line(1, instruction),
            "prgm_display97": calc.display,
        }


@pytest.mark.parametrize("function", sorted({case["function"] for case in FUNCTIONS}))
def test_functions(function):
    for case in FUNCTIONS:
        if case["function"] != function:
            continue
        calc = Calculator("67")
        calc.keys(f"{case['angle']} {case['y']} ENTER {case['x']}")
        play(calc, {"keys": KEYS[function]})
        if case["result_x"] == "Error":
            assert calc.display.strip() == "Error", case
        else:
            assert (calc.error, calc.x) == (None, Decimal(case["result_x"])), case
        if case["result_y"]:
            assert calc.y == Decimal(case["result_y"]), case


@pytest.mark.parametrize("case", rows("keys67.jsonl"))
def test_hp67_keys(case):
    calc = play(Calculator("67"), case)
    assert calc.display.rstrip() == case["display"]
    assert [calc.x, calc.y, calc.z, calc.t, calc.last_x] == [Decimal(v) for v in (*case["stack"], case["last_x"])]
    assert calc.registers == tuple(Decimal(case["registers"].get(str(n), 0)) for n in range(26))
    assert [n for n, on in enumerate(calc.flags) if on] == case["flags"]
    assert (calc.angle_mode, calc.step) == (case["angle"], case["step"])
    assert [text.rstrip() for text in calc.shown] == case["shown"]
    assert calc.program.steps == Program(bytes.fromhex(case.get("program_after", case["program"]))).memory


@pytest.mark.parametrize("case", rows("tape97.jsonl"))
def test_hp97_tape(case):
    calc = play(Calculator("97", printer=case["printer"]), case)
    assert calc.tape == case["tape"]
    assert calc.display.rstrip() == case["display"]


@pytest.mark.parametrize("case", rows("cards97.jsonl"))
def test_hp97_cards(case):
    def significant(words):
        # The second data side opens with the firmware's scratch, which also goes into its checksum.
        return [words[0], *words[13:33]] if words[0].startswith("2") else words

    calc = play(Calculator("97"), case)
    sides = [calc.feed()]
    if calc.display.strip() == "Crd":
        sides.append(calc.feed())
    assert calc.display.strip() != "Crd"
    assert all(side.intact for side in sides)
    written = [[f"{word:07X}" for word in side.words] for side in sides]
    assert list(map(significant, written)) == list(map(significant, case["sides"]))
