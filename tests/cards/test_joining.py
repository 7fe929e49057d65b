"""The files of one card put together, and written again."""

from dataclasses import replace
from decimal import Decimal

import pytest

from hp67 import Card, InputError, InputWarning, Program, Status, read_card, read_program, write_card

pytestmark = pytest.mark.filterwarnings("error")

# Side 1 ends in 110 R/S, which its file does not show as steps.
GAPPED = Program(b"\xfa\x11".ljust(112, b"\0") + b"\xfb\x0e", Status())
SECOND_HALF = "113 LBL C\n114 RTN\n"


@pytest.fixture
def halves(tmp_path):
    return write_card(GAPPED, tmp_path / "gapped.crd")


@pytest.mark.parametrize("suffix", ["crd", "hp67card"])
def test_side_2_begins_at_step_113_however_short_side_1_is(suffix, tmp_path):
    assert read_program(*write_card(GAPPED, tmp_path / f"gapped.{suffix}")).steps == GAPPED.steps


def test_a_listing_may_stand_for_side_2(halves, saved):
    card = read_card(halves[0], saved(SECOND_HALF))
    assert (card.program.steps, card.sides) == (GAPPED.steps[:112] + b"\xfc\x0e", ())


def test_a_listing_of_side_2_alone_is_a_warning(saved):
    with pytest.warns(InputWarning, match=r"begins at step 113, as side 2 does\. Steps 001-112 are R/S"):
        assert read_program(saved(SECOND_HALF)).steps == bytes(112) + b"\xfc\x0e"


def test_any_other_gap_between_files_is_refused(saved):
    with pytest.raises(InputError, match=r"b\.txt, line 1: a gap"):
        read_program(saved("001 LBL A\n002 RTN\n", "a.txt"), saved("005 LBL B\n006 RTN\n", "b.txt"))


def test_a_one_sided_card_is_no_half_of_another(halves, tmp_path):
    with pytest.raises(InputError, match=r"short\.crd: is a one-sided card"):
        read_program(*write_card(Program(b"\x0e"), tmp_path / "short.crd"), halves[1])


def test_sides_that_differ_in_status_keep_their_own(halves, tmp_path):
    _, second = write_card(replace(GAPPED, status=Status(angle_mode="RAD")), tmp_path / "rad.crd")
    card = read_card(halves[0], second)
    assert [path.read_text()[:7] for path in write_card(card, tmp_path / "again.crd")] == ["3000222", "4001222"]
    with pytest.warns(InputWarning, match="cannot hold a status for each side"):
        write_card(card, tmp_path / "again.txt")


def test_a_program_that_was_changed_is_written_and_not_its_old_images(halves, tmp_path):
    changed = replace(GAPPED, steps=b"\xfd" + GAPPED.steps[1:-1] + b"\x12")
    assert read_program(*write_card(replace(read_card(*halves), program=changed), tmp_path / "new.crd")) == changed


def test_one_side_of_a_data_card_stays_one_side_of_two(tmp_path):
    first, _ = write_card(Card(registers=(Decimal(2),) * 26), tmp_path / "data.crd")
    with pytest.warns(InputWarning, match="only side 1 of a data card"):
        card = read_card(first)
    assert write_card(card, tmp_path / "copy.crd")[0].read_text().startswith("1000222,")


def test_a_long_program_leaves_no_room_for_data_on_an_hp67card(tmp_path):
    with pytest.warns(InputWarning, match="cannot hold the registers beside the program"):
        (path,) = write_card(Card(GAPPED, (Decimal(1), *[Decimal(0)] * 25)), tmp_path / "both.hp67card")
    assert (read_card(path).program, read_card(path).registers) == (GAPPED, None)


def test_a_blank_card_is_not_written(tmp_path):
    with pytest.raises(InputError, match="nothing to write"):
        write_card(Card(), tmp_path / "blank.txt")
