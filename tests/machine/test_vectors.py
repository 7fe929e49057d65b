"""The original firmware's results, through the public interface."""

import csv
import json
from decimal import Decimal
from itertools import pairwise
from pathlib import Path

import pytest

from hp67 import Calculator, Program, Side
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


def hex_words(side):
    return [f"{word:07X}" for word in side.words]


def significant(words):
    # The second data side opens with the firmware's scratch, which also goes into its checksum.
    return [words[0], *words[13:33]] if words[0].startswith("2") else words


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


def assert_state(calc, case):
    assert calc.display.rstrip() == case["display"]
    assert [calc.x, calc.y, calc.z, calc.t, calc.last_x] == [Decimal(v) for v in (*case["stack"], case["last_x"])]
    assert calc.registers == tuple(Decimal(case["registers"].get(str(n), 0)) for n in range(26))
    assert [n for n, on in enumerate(calc.flags) if on] == case["flags"]
    assert (calc.angle_mode, calc.step) == (case["angle"], case["step"])
    assert [text.rstrip() for text in calc.shown] == case["shown"]
    assert calc.program.steps == Program(bytes.fromhex(case.get("program_after", case["program"]))).memory


@pytest.mark.parametrize("case", rows("keys67.jsonl"))
def test_hp67_keys(case):
    assert_state(play(Calculator("67"), case), case)


def is_wait(item):
    return isinstance(item, str) and item.split()[0] in ("PAUSE", "GO", "STEPS")


def wait(calc, item):
    left = int(item.split()[1]) if item.startswith("STEPS") else 10_000
    while calc.running and not calc.wants_card and (left or calc.paused):
        left -= calc.run(left)
        if item == "PAUSE" and calc.paused:
            return


@pytest.mark.parametrize("case", rows("events.jsonl"))
def test_keys_and_cards_during_a_run(case):
    calc = Calculator(case.get("model", "67"), case.get("printer", "MAN"), auto_run=False)
    play(calc, case | {"keys": []})
    written = []
    for item, following in pairwise([*case["keys"], "GO", "GO"]):
        if is_wait(item):
            wait(calc, item)
            continue
        if item == "BLANK":
            written += filter(None, [calc.feed()])
        elif isinstance(item, dict):
            written += filter(None, [calc.feed(Side(tuple(int(word, 16) for word in item["side"])))])
        else:
            play(calc, {"keys": [item]})
        if not calc.paused and not is_wait(following):
            wait(calc, "GO")
    assert_state(calc, case)
    assert calc.tape == case.get("tape", [])
    assert [significant(hex_words(side)) for side in written] == case.get("written", [])


@pytest.mark.parametrize("case", rows("tape97.jsonl"))
def test_hp97_tape(case):
    calc = play(Calculator("97", printer=case["printer"]), case)
    assert calc.tape == case["tape"]
    assert calc.display.rstrip() == case["display"]


@pytest.mark.parametrize("case", rows("cards97.jsonl"))
def test_hp97_cards(case):
    calc = play(Calculator("97"), case)
    sides = [calc.feed()]
    if calc.display.strip() == "Crd":
        sides.append(calc.feed())
    assert calc.display.strip() != "Crd"
    assert all(side.intact for side in sides)
    assert [significant(hex_words(side)) for side in sides] == list(map(significant, case["sides"]))
