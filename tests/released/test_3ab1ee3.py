"""What users stored with a release still opens whole.

The release itself wrote the listings and card files in the folder of its name, and played the script there. Never
write them again with a later version: add a folder.
"""

import shutil
from decimal import Decimal
from pathlib import Path

import pytest

from hp67 import Card, Program, Status, read_card, read_program

pytestmark = pytest.mark.filterwarnings("error")

STORED = Path(__file__).with_name("3ab1ee3")
SUFFIXES = [".txt", ".crd", ".hpp", ".mcrd", ".hp67card", ".hp67"]

SHORT = Program(bytes.fromhex("FA0248398F0E"), Status((True, False, False, True), "RAD", "SCI", 4))
TITLE = "Area of a circle"
CAPTIONS = {"A": "r → area", "e": "it's #5"}
COMMENTS = {2: "r squared; 31 25 11", 5: "a share"}
HEADINGS = {1: "The only routine\nLBL B is free", 7: "The end"}
REGISTERS = (0, Decimal("2.5"), *[0] * 24)


@pytest.mark.parametrize(
    ("name", "registers", "title", "captions", "commented"),
    [
        ("short.txt", REGISTERS, TITLE, CAPTIONS, True),
        ("short-67.txt", REGISTERS, TITLE, CAPTIONS, True),
        ("short.hp67", REGISTERS, "", {}, True),
        ("short.hp67card", REGISTERS, "", {}, False),
        ("short.hpp", None, TITLE, {}, False),
        ("short.crd", None, "", {}, False),
        ("short.mcrd", None, "", {}, False),
    ],
)
def test_a_program_has_all_that_its_format_held(name, registers, title, captions, commented):
    card = read_card(STORED / name)
    assert (card.program, card.registers) == (SHORT, registers)
    assert (card.program.title, card.program.captions) == (title, captions)
    assert (card.program.comments, card.program.headings) == ((COMMENTS, HEADINGS) if commented else ({}, {}))


@pytest.mark.parametrize("ending", [*SUFFIXES, "-67.txt"])
def test_bytes_01_to_e0(ending):
    status = Status((False, True, True, False), "GRD", "ENG", 7)
    assert read_program(STORED / f"low{ending}") == Program(bytes(range(1, 225)), status)


@pytest.mark.parametrize("name", ["high.txt", "high-67.txt", "high.hp67"])
def test_the_other_bytes(name):
    assert read_card(STORED / name) == Card(Program(bytes([0, *range(225, 256)])))


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_all_the_registers(suffix):
    card = read_card(STORED / f"data{suffix}")
    assert (card.program, card.registers) == (
        None,
        (Decimal("-1.234567891e-5"), *range(1, 25), Decimal("9.999999999e99")),
    )


def test_the_panamatik_files_have_the_spellings_that_are_no_longer_written():
    names = {line for name in ("low", "high") for line in (STORED / f"{name}.hp67").read_text().splitlines()}
    assert {"Rdn", "LSTX", "Sig+", "RCL Sig+", "X-bar", "->H.MS", "H.MS->", "#31", "#255"} <= names


def test_a_repaired_scan():
    program = read_program(STORED / "repaired.txt")
    assert program.steps.hex() == "fa944c480e"
    assert [text.split(":")[0] for text in program.comments.values()] == ["repaired", "repaired", "doubtful"]


def test_a_script(hp67, tmp_path):
    folder = shutil.copytree(STORED, tmp_path / "stored")
    result = hp67("verify", folder / "circle.keys")
    verdicts = [line.split()[-1] for line in result.stdout.splitlines() if line.endswith(("agrees", "misprint"))]
    assert result.exit_code == 0
    assert result.stderr.splitlines() == [f"Wrote {folder / name}." for name in ("out-1.crd", "out-2.crd")]
    assert verdicts == [*["agrees"] * 4, "misprint", *["agrees"] * 3]
    assert read_card(folder / "out.crd").registers[:3] == (Decimal("-1.234567891e-5"), 7, 2)
