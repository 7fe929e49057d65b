"""Panamatik takes no spelling but its own."""

from decimal import Decimal
from pathlib import Path

import pytest

from hp67 import Card, InputError, InputWarning, Program, Status, read_card, read_program, write_card

pytestmark = pytest.mark.filterwarnings("error")

# Bytes 00 to 5F, with _ for a space, and ~ where Panamatik has no name.
NAMES = """
    R/S 1/X X^2 SQRT % E+ Y^X LN e^X R->P SIN COS TAN P->R RTN ~
    0 1 2 3 4 5 6 7 8 9 . ENTER CHS EEX / ~
    PAUSE N! xmean S %CH E- ABS LOG 10^X INT SIN-1 COS-1 TAN-1 FRAC RND ~
    X<>Y RDOWN CLX ENG FIX -x- SCI + - * D->R R->D H->H.MS H.MS->H STO_(i) RCL_(i)
    H.MS+ SPACE STK LastX W/DATA MERGE X<>I Rup Pi DEG RAD GRD P<>S CLREG REG ~
    X!=Y? X=Y? X>Y? X!=0? X=0? X>0? X<0? X<=Y? F?_0 F?_1 F?_2 F?_3 ISZ ISZ_(i) DSZ DSZ_(i)
"""
NAMED = {byte: name.replace("_", " ") for byte, name in enumerate(NAMES.split()) if name != "~"} | {
    0x6A: "CF 0",
    0x6F: "DSP (i)",
    0x7F: "RC I",
    0x8F: "STO / (i)",
    0x9F: "ST I",
    0xAA: "GSB a",
    0xC0: "STO + 0",
    0xE9: "STO * 9",
    0xFA: "LBL A",
    0xFF: "LBL(i)",
}


def lines_of(path):
    return path.read_bytes().decode("ascii").split("\r\n")


def test_steps_are_written_and_read_under_panamatik_s_names(tmp_path):
    (path,) = write_card(Program(bytes(NAMED.keys())), tmp_path / "all.hp67")
    assert lines_of(path) == ["HP67", "PROGRAM", *NAMED.values(), "END", ""]
    assert read_program(path).steps == bytes(NAMED.keys())


def test_a_listing_s_own_spellings_do_not_get_through(hp67, tmp_path):
    listing = Path(__file__).parents[1] / "listings/faults/panamatik-write.txt"
    hp67("convert", listing, "--to", "panamatik", "--output", tmp_path / "out")
    assert lines_of(tmp_path / "out")[2:-2] == ["LBL A", "RDOWN", "LastX", "RTN"]


def test_a_space_stands_before_a_comment_even_after_the_longest_name(tmp_path):
    program = Program(b"\x8f\x0e", comments={1: "share", 3: "stop"}, headings={1: "Top", 4: "End"})
    (path,) = write_card(program, tmp_path / "noted.hp67")
    assert lines_of(path)[2:-2] == ["; Top", "STO / (i) ; share", "RTN", "R/S      ; stop", "; End"]


def test_signs_outside_ascii_are_a_loss(tmp_path):
    with pytest.warns(InputWarning, match="cannot hold signs outside ASCII in the comments"):
        write_card(Program(b"\x0e", headings={1: "L∞"}), tmp_path / "noted.hp67")


@pytest.mark.parametrize("byte", ["0F", "1F", "2F", "4F", "6E", "8E"])
def test_a_step_that_panamatik_has_no_name_for_is_refused(byte, tmp_path):
    what = "RCLΣ" if byte == "0F" else f"the unused byte {byte}"
    with pytest.raises(InputError, match=rf"out\.hp67: step 002 is {what}, .* another card format"):
        write_card(Program(bytes.fromhex(f"FA{byte}0E")), tmp_path / "out.hp67")
    assert list(tmp_path.iterdir()) == []


def test_registers_and_status_are_in_panamatik_s_order(saved, tmp_path):
    lines = ["HP67", "PROGRAM", "RTN", "END", "DATA", *map(str, range(26)), "END", "MODE RAD SCI 3 1 0 0 0"]
    registers = tuple(map(Decimal, (*range(10), *range(16, 26), *range(10, 16))))
    card = Card(Program(b"\x0e", Status((True, False, False, False), "RAD", "SCI", 3)), registers)
    assert read_card(saved("\r\n".join(lines))) == card
    written = lines_of(*write_card(card, tmp_path / "both.hp67"))
    assert (written[:5], list(map(float, written[5:31])), written[31:-1]) == (lines[:5], list(range(26)), lines[31:])


def test_a_short_data_block_leaves_the_other_registers_zero(saved, hp67):
    path = saved("HP67\nDATA\n" + "1.5\n" * 10 + "-2\nEND\n")
    assert read_card(path) == Card(None, (*[Decimal("1.5")] * 10, *[0] * 10, -2, *[0] * 5))
    assert "DATA gives 11 of the 26 registers" in hp67("check", path).stdout


def test_an_empty_data_block_gives_no_registers(saved, hp67):
    path = saved("HP67\nPROGRAM\nRTN\nEND\nDATA\nEND\n")
    assert read_card(path) == Card(Program(b"\x0e"))
    assert "DATA gives" not in hp67("check", path).stdout


def test_a_block_without_its_end_is_a_warning(saved):
    with pytest.warns(InputWarning, match="DATA has no END"):
        assert read_card(saved("HP67\nDATA\n7\n")).registers[0] == 7


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("DATA\n" + "1\n" * 27 + "END", "line 29: DATA has more than 26"),
        ("DATA\none\nEND", "line 3: "),
        ("PROGRAM\n#256\nEND", "line 3: '#256' is no byte"),
        ("PROGRAM\nRTN\nEND\nRTN", "line 5: 'RTN' is outside PROGRAM and DATA"),
        ("PROGRAM\nRTN\nEND\nPROGRAM\nRTN\nEND", "line 5: 'PROGRAM' is outside"),
        ("PROGRAM\nSome words here\n\nLBL A\nSIN\nRTN\nEND", "line 3: .* is not an instruction"),
        ("MODE DEG FIX 2", "line 2: 'MODE DEG FIX 2' is not a status"),
    ],
    ids=range(7),
)
def test_a_bad_line_is_refused_by_its_number(text, message, saved):
    with pytest.raises(InputError, match=message):
        read_card(saved(f"HP67\n{text}\n"))


@pytest.mark.parametrize("mode", ["GRD", "GRAD"])
def test_grads_are_read_under_both_names(saved, mode):
    card = read_card(saved(f"HP67\nPROGRAM\nLBL A\nEND\nMODE {mode} FIX 2 0 0 0 0\n"))
    assert card.program.status.angle_mode == "GRD"
