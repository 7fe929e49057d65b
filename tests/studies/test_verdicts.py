import math

import pytest

from hp67.studies.verdicts import CheckedNumber, Excuse, agrees, judge, misprint

SLIP = misprint("1.177", 1.17678, "Two digits are swapped.")


def judged(reference, excuse=None, **settings):
    return judge("A paper", "data", "K", "1.117", reference, excuse, **settings)


@pytest.mark.parametrize(
    ("value", "printed", "expected"),
    [
        (0.0945, "0.095", True),
        (-0.0945, "-0.095", True),
        (0.09449, "0.095", False),
        (0.0955, "0.095", False),
        (0.095, "-0.095", False),
        (0.99995, "1.00", True),
        (1.04, "1.0", True),
        (1.04, "1.00", False),
        (14.5, "15", True),
    ],
)
def test_a_value_is_rounded_half_up_to_the_digits_printed(value, printed, expected):
    assert agrees(value, printed) is expected


@pytest.mark.parametrize(("value", "below", "above"), [(10.4, True, False), (10.5, False, False), (10.6, False, True)])
def test_a_bound_is_strict(value, below, above):
    assert (agrees(value, "<10.5"), agrees(value, ">10.5")) == (below, above)


@pytest.mark.parametrize(("value", "printed"), [(math.nan, "1"), (-math.inf, "<1"), (math.inf, ">1")])
def test_only_a_finite_value_can_agree(value, printed):
    assert not agrees(value, printed)


def test_a_row_keeps_what_it_was_given():
    row = judge("A paper", "emulator", "K", "1.117", 1.11701, emulator="1.117020000")
    assert row == CheckedNumber("A paper", "K", "1.117", "1.117020000", 1.11701, "agrees", None, "emulator")


def test_a_difference_needs_an_excuse():
    row = judged(1.17678)
    assert (row.verdict, row.explanation) == ("differs", "No explanation is on record.")


def test_a_value_that_json_cannot_hold_is_left_out():
    row = judged(math.nan)
    assert (row.verdict, row.reference) == ("differs", None)


def test_words_are_judged_by_the_number_that_they_mean():
    rows = [judge("A paper", "data", "gain", "none", value, means="<0.01") for value in (0.009, 0.011)]
    assert [(row.printed, row.verdict) for row in rows] == [("none", "agrees"), ("none", "differs")]


@pytest.mark.parametrize(
    ("emulator", "reference", "verdict"), [("1.11749", 1.11751, "agrees"), ("1.11751", 1.11749, "differs")]
)
def test_print_is_held_to_the_emulator_where_there_is_one(emulator, reference, verdict):
    assert judged(reference, emulator=emulator).verdict == verdict


@pytest.mark.parametrize(("emulator", "verdict"), [("1.1171", "agrees"), ("1.118", "differs")])
def test_the_emulator_may_stand_alone(emulator, verdict):
    row = judged(None, emulator=emulator)
    assert (row.verdict, row.reference) == (verdict, None)


@pytest.mark.parametrize("reference", [1.11711, 1.11689, math.nan])
def test_the_emulator_is_held_to_numpy(reference):
    row = judged(reference, emulator="1.117")
    assert (row.verdict, row.explanation) == ("differs", "The emulator and numpy are more than 0.0001 apart.")


@pytest.mark.parametrize("reference", [1.11709, 1.11691])
def test_the_emulator_and_numpy_may_be_a_little_apart(reference):
    assert judged(reference, emulator="1.117").verdict == "agrees"


@pytest.mark.parametrize("verdict", ["agrees", "misprint", "not-reproducible"])
def test_an_excuse_gives_its_verdict_and_its_reason(verdict):
    row = judged(1.17679, Excuse(verdict, 1.17678, "A reason."))
    assert (row.verdict, row.explanation) == (verdict, "A reason.")


def test_a_misprint_names_its_correction():
    row = judged(1.17678, SLIP)
    assert (row.verdict, row.explanation) == ("misprint", "It should read 1.177. Two digits are swapped.")


@pytest.mark.parametrize(
    ("reference", "emulator", "excuse"),
    [
        pytest.param(1.17680, None, SLIP, id="the value rose, within the digits of the correction"),
        pytest.param(1.17676, None, SLIP, id="it fell"),
        pytest.param(1.117, None, SLIP, id="it moved onto the printed one"),
        pytest.param(math.nan, None, SLIP, id="it is no number"),
        pytest.param(1.17678, "1.17680", SLIP, id="only the emulator moved"),
        pytest.param(1.17680, "1.17678", SLIP, id="only numpy moved"),
        pytest.param(1.17678, None, misprint("1.177", 1.17678, "", evidence=False), id="the evidence is gone"),
        pytest.param(1.17678, None, misprint("1.178", 1.17678, ""), id="the correction is not the pinned value"),
    ],
)
def test_an_excuse_lapses(reference, emulator, excuse):
    row = judged(reference, excuse, emulator=emulator)
    assert row.verdict == "differs"
    assert row.explanation == f"The explanation on record, for 1.17678, no longer holds. It was: {excuse.explanation}"
