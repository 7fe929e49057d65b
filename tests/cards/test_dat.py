"""x11-calc's memory dumps, of the HP-67 and of the other models that it simulates."""

import re
from decimal import Decimal
from pathlib import Path

import pytest

from hp67 import Card, InputError, InputWarning, Program, Status, read_card

pytestmark = pytest.mark.filterwarnings("error")

FAULTS = Path(__file__).parents[1] / "listings/faults"
CIRCLE = Program(bytes.fromhex("FA0248390E"), Status())
FRESH = {47: "00000e394802fa", 62: "00000012220000"}


def dump(memory=FRESH, length=64):
    return "".join("".join(f"0{digit}," for digit in memory.get(line, "0" * 14)) + "\n" for line in range(length))


@pytest.mark.parametrize("length", [64, 72, 128])
def test_a_dump_gives_the_program_the_registers_and_the_status(length, saved):
    numbers = {3: "05000000000999", 10: "03000000000000", 15: "04000000000000", 48: "91200000000001"}
    memory = FRESH | numbers | {57: "07000000000000", 16: "37000000000000", 62: "00000014001010"}
    card = read_card(saved(dump(memory, length)))
    status = Status((True, False, True, False), "DEG", "SCI", 4)
    assert card.program == Program(CIRCLE.memory[:223] + b"\x37", status)
    held = {number: value for number, value in enumerate(card.registers) if value}
    assert held == {3: Decimal("0.5"), 20: 3, 25: 4, 10: -12, 19: 7}


@pytest.mark.parametrize("field", ["{};", "{}\t", '"{}",', " {} , "])
def test_a_dump_that_a_spreadsheet_saved(field, saved):
    text = re.sub(r"(\w\w),", lambda found: field.format(found[1]), dump())
    assert read_card(saved(text)) == Card(CIRCLE)


def test_an_empty_half_of_the_memory_is_not_loaded(saved):
    assert read_card(saved(dump())) == Card(CIRCLE)
    assert read_card(saved(dump({0: "01000000000000", 62: FRESH[62]}))) == Card(None, (1, *[0] * 25))
    assert read_card(saved(dump({62: FRESH[62]}))) == Card(Program(b"\0", Status()))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (dump(FRESH | {2: "0a000000000000"}), "non-normalised .* The registers were left out"),
        (dump(FRESH | {62: "00000012770000"}), "line 63: holds no display format"),
        (dump(FRESH | {72: "00000000000037"}, 128), "line 73: is beyond the HP-67's memory"),
    ],
    ids=range(3),
)
def test_what_is_left_out_is_a_warning(text, message, saved):
    with pytest.warns(InputWarning, match=message):
        assert read_card(saved(text)).program.steps == CIRCLE.steps


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ((FAULTS / "other-model-dump.txt").read_text(), "another calculator, by its length an HP-34C: it has 78"),
        ((FAULTS / "other-model-dump-2.txt").read_text(), "another calculator, by its length an HP-25C: it has 16"),
        (dump(length=21), "HP-33C"),
        (dump(length=39), "HP-33C"),
        (dump(length=48), "HP-29C"),
        (dump(length=63), "cut short, or another calculator's: it has 63 lines"),
        (dump(FRESH | {62: "00000002220000"}), "line 63: is the memory dump of another calculator"),
        (dump(FRESH | {62: "00000012220900"}, 100), "line 63: is the memory dump of another calculator"),
        ("00,01,\n" + "00," * 16 + "\n01,\n0c,\n" + dump(length=256), "line 1: .* 15C: this line has 2 fields"),
        ("00," * 9 + "\n" + dump(length=40), "line 1: .* 15C"),
        (("01," * 7 + "\n") * 64, "line 1: .* 15C"),
        (dump()[:-9], "line 64: .* is not the 14 digits"),
        (dump(length=50)[:-4], "line 50: .* is not the 14 digits"),
        (dump().replace("0e,", "", 1), "line 48: .* is not the 14 digits"),
        ("My program\n\n\nof May\n" + dump(), "line 1: 'My program' is not the 14 digits"),
    ],
    ids=range(15),
)
def test_another_model_s_dump_or_a_damaged_one_is_refused(text, message, saved):
    with pytest.raises(InputError, match=message):
        read_card(saved(text))
