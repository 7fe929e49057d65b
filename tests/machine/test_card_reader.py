from decimal import Decimal

import pytest

from hp67 import Calculator, Card, InputError, Program, Side, Status
from hp67.machine.card import data_sides, pack_number, program_sides, unpack_number
from hp67.machine.machine import Machine

# These tests press keys that are lost or look like slips on purpose.
pytestmark = pytest.mark.filterwarnings("ignore::hp67.InputWarning")

SHORT = Program(bytes.fromhex("FA020E"), Status((True, False, False, False), "RAD", "SCI", 4))
LONG = Program(bytes([0x11] * 112 + [0x12] * 100))
REGISTERS = tuple(Decimal(n + 1) for n in range(26))
PRIMARY_ONLY = tuple(Decimal(0 if 10 <= n < 20 else 7) for n in range(26))


def fed(calc, *sides):
    for side in sides:
        assert calc.feed(side) is None
    return calc


def damaged(side):
    return Side((*side.words[:-1], side.words[-1] ^ 1))


def holding(program=LONG, registers=None, keys="", printer="MAN"):
    calc = Calculator(printer=printer)
    calc.load(Card(program, registers))
    calc.keys(keys)
    return calc


def test_a_program_card_brings_its_status_and_keeps_the_stack():
    calc = fed(holding(keys="5 ENTER GTO .050"), *program_sides(SHORT))
    assert calc.program == Program(SHORT.memory, SHORT.status)
    calc.keys("6")
    assert (calc.step, calc.x, calc.y, calc.z) == (0, 6, 5, 5)


def test_a_program_without_a_status_leaves_the_modes():
    calc = holding(keys="GRD")
    calc.load(Program(b"\x11"))
    assert calc.angle_mode == "GRD"


@pytest.mark.parametrize("order", [1, -1])
def test_two_sides_come_in_either_order_with_crd_between(order):
    first, second = program_sides(LONG)[::order]
    calc = fed(Calculator(), first, first)
    assert calc.display.strip() == "Crd"
    assert fed(calc, second).display.strip() == "0.00"
    assert calc.program.steps == LONG.memory


def test_a_key_cancels_crd_and_keeps_the_half_read():
    calc = fed(holding(Program(b"\x13" * 224)), program_sides(LONG)[0])
    calc.keys("7")
    assert (calc.display.strip(), calc.program.steps) == ("0.00", b"\x11" * 112 + b"\x13" * 112)


def test_a_data_side_satisfies_the_prompt_of_a_program():
    calc = fed(Calculator(), program_sides(LONG)[0], data_sides(REGISTERS, Status())[1])
    assert calc.display.strip() == "0.00"


def test_a_data_card_sets_flag_3_and_ignores_its_status():
    calc = fed(holding(keys="GTO .007"), *data_sides(REGISTERS, SHORT.status))
    assert (calc.registers, calc.flags, calc.angle_mode, calc.step) == (REGISTERS, (0, 0, 0, 1), "DEG", 7)


def test_a_one_sided_data_card_clears_the_secondary_registers():
    assert fed(holding(registers=REGISTERS), *data_sides(PRIMARY_ONLY, Status())).registers == PRIMARY_ONLY


@pytest.mark.parametrize("read", [lambda calc: fed(calc, *program_sides(SHORT)), lambda calc: calc.load(SHORT)])
def test_merge_puts_a_program_after_the_current_step(read):
    calc = holding(keys="GTO .002 MERGE")
    read(calc)
    assert (calc.program.steps.rstrip(b"\0"), calc.step, calc.angle_mode) == (b"\x11\x11" + SHORT.steps, 2, "DEG")


def test_merge_of_two_sides_loses_what_passes_step_224():
    calc = fed(holding(Program(b"\x13" * 224), keys="GTO .100 MERGE"), *program_sides(LONG))
    assert calc.program.steps == b"\x13" * 100 + b"\x11" * 112 + b"\x12" * 12


@pytest.mark.parametrize("keys", ["MERGE 1", "MERGE SIN", "MERGE PRGM RUN"])
def test_merge_is_cancelled_by_anything_else(keys):
    assert fed(holding(keys=f"GTO .002 {keys}"), *program_sides(SHORT)).program.steps == SHORT.memory


def test_merge_loads_data_up_to_the_register_in_i():
    calc = fed(holding(keys="-11.5 STO I MERGE"), *data_sides(REGISTERS, Status()))
    assert calc.registers == (*REGISTERS[:12], *[0] * 13, Decimal("-11.5"))


def test_merge_of_all_data_is_not_cut_short_by_the_new_i():
    registers = (*REGISTERS[:25], Decimal(1))
    assert fed(holding(keys="25 STO I MERGE"), *data_sides(registers, Status())).registers == registers


def paused(steps):
    m = Machine()
    m.load(Card(Program(bytes.fromhex(steps))))
    m.press(51)
    m.run(100)
    assert m.paused
    return m


@pytest.mark.parametrize(
    ("steps", "side", "x"),
    [
        ("2070", data_sides(PRIMARY_ONLY, Status())[0], 7),
        ("2070", program_sides(Program(b"\x15"))[0], 5),
        ("13452070", program_sides(Program(b"\x02"))[0], 9),
    ],
    ids=["data: next step", "program: step 001", "merged program: after the PAUSE"],
)
def test_a_card_is_read_in_a_pause_and_the_program_goes_on(steps, side, x):
    m = paused(steps)
    m.feed(side)
    m.run(100)
    assert (m.x, m.running) == (x, False)


def test_a_card_is_not_read_while_running_or_in_error():
    m = paused("20F0D0")
    m.run(10)
    m.feed(program_sides(SHORT)[0])
    assert m.program.steps[0] == 0x20
    assert fed(holding(keys="0 1/x"), *program_sides(SHORT)).program.steps == LONG.memory


@pytest.mark.parametrize("answer", [lambda calc: calc.feed(), lambda calc: calc.press(51)], ids=["card", "R/S"])
def test_a_program_waits_at_w_data_and_then_goes_on(answer):
    calc = holding(Program(bytes.fromhex("FA44150E")), keys="A")
    assert calc.display.strip() == "Crd"
    answer(calc)
    assert calc.display.strip() == "5.00"


@pytest.mark.parametrize(
    ("keys", "half", "left"), [("", 0, b""), ("", 1, b"\x11" * 112), ("GTO .003 MERGE", 0, b"\x11" * 3)]
)
def test_a_bad_program_side_gives_error_and_clears_steps(keys, half, left):
    calc = fed(holding(keys=keys, printer="NORM"), damaged(program_sides(LONG)[half]))
    assert (calc.error, calc.tape[-1].strip()) == ("bad checksum on a card", "ERROR")
    assert calc.program.steps.rstrip(b"\0") == left


@pytest.mark.parametrize(("half", "r0"), [(0, 1), (1, 9)])
def test_a_bad_data_side_gives_error_and_clears_the_secondary_registers(half, r0):
    calc = fed(holding(registers=(Decimal(9),) * 26, keys="CF 3"), damaged(data_sides(REGISTERS, Status())[half]))
    assert (calc.display.strip(), calc.flags[3]) == ("Error", True)
    assert (calc.registers[0], calc.registers[10:20]) == (r0, (0,) * 10)


@pytest.mark.parametrize(("text", "value"), [("0.5", 0x05000000000999), ("-1.234567891e-12", 0x91234567891988)])
def test_numbers_have_their_exponents_in_tens_complement(text, value):
    assert (pack_number(Decimal(text)), unpack_number(value)) == (value, Decimal(text))


@pytest.mark.parametrize("value", [0x00100000000000, 0x0A000000000000, 0x01000000000100, 0x51000000000000])
def test_a_non_normalised_number_is_refused(value):
    with pytest.raises(InputError, match="non-normalised"):
        unpack_number(value)
