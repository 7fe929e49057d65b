"""The numbering of tape that was pasted on a form, which prints the number of every tenth step."""

import pytest

from hp67.listings.contents import Contents
from hp67.scans.fragments import Fragment, Page
from hp67.scans.lookalikes import Reading
from hp67.scans.recovery import assemble
from page_maker import made_up_program

PROGRAM = made_up_program(3, 224)
NOISE = Fragment(0, "", "E", "OL", [Reading(PROGRAM[0], 1.2, True, True)], "page", may_drift=True)


def column(first, last, drift=lambda row: 0):
    """`drift` gives the rows by which the tape has slipped at each row."""
    rows = []
    for row, step in enumerate(PROGRAM[first - 1 : last]):
        beside = first + row + drift(row)
        number = f"{beside:03d}" if beside % 10 == 0 or beside == 1 else ""
        rows.append(Fragment(row, number, step.mnemonic, "?", [Reading(step, 0, True, True)], "page", may_drift=True))
    return rows


def steps_of(*pages):
    (program,) = assemble([Page(columns, "97") for columns in pages], Contents("scan"))
    return program.steps


def wrong_or_doubtful(steps):
    wrong = {step.number for step in steps if step.instruction is not PROGRAM[step.number - 1]}
    return wrong, {step.number for step in steps if step.mark == "doubtful"}


@pytest.mark.parametrize(
    "drift",
    [lambda row: row // 28, lambda row: -(row // 28), lambda row: 1, lambda row: -1, lambda row: row // 20],
    ids=["slips down", "slips up", "pasted low", "pasted high", "slips two rows"],
)
def test_drift_neither_inserts_nor_drops_a_step(drift):
    columns = [column(first, min(first + 55, 215), drift) for first in (1, 57, 113, 169)]
    steps = steps_of(columns[:2], columns[2:])
    assert (len(steps), wrong_or_doubtful(steps)) == (215, (set(), set()))


def test_the_second_page_by_itself_begins_at_113():
    assert steps_of([column(113, 168, lambda row: 1), column(169, 224, lambda row: 1)])[0].number == 113


@pytest.mark.parametrize("kept", [(1, 55), (2, 56)])
def test_a_row_lost_from_the_first_column_does_not_shift_the_second(kept):
    wrong, doubtful = wrong_or_doubtful(steps := steps_of([column(*kept), column(57, 100)]))
    assert len(steps) == 100
    assert wrong <= doubtful <= set(range(1, 57))


@pytest.mark.parametrize("noise", [[NOISE], [NOISE, NOISE]])
def test_noise_under_full_columns_is_left_out(noise):
    steps = steps_of([column(1, 56) + noise, column(57, 112) + noise])
    assert (len(steps), wrong_or_doubtful(steps)) == (112, (set(), set()))


def test_a_sound_column_may_be_taller_than_the_forms():
    steps = steps_of([column(1, 60), column(61, 120)])
    assert (len(steps), wrong_or_doubtful(steps)) == (120, (set(), set()))


def test_a_faded_row_keeps_its_place():
    rows = column(1, 56)
    rows[14] = rows[14]._replace(name="", codes="", readings=[])
    assert wrong_or_doubtful(steps_of([rows, column(57, 100)])) == ({15}, {15})


def test_a_gap_that_may_be_a_step_makes_the_later_numbers_uncertain():
    rows = column(1, 28)
    rows.insert(22, rows[22]._replace(name="", codes="", readings=[]))
    uncertain = [step for step in steps_of([rows]) if step.is_number_uncertain]
    assert [step.instruction for step in uncertain] == PROGRAM[22:28]
    assert not any(step.is_reading_doubtful for step in uncertain)
