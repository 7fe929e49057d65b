import json

import pytest


@pytest.fixture
def checked(hp67, saved):
    def check(text):
        result = hp67("check", saved(text), "--json")
        (program,) = json.loads(result.stdout)["programs"]
        return result.exit_code, [(each["kind"], each["line"], each["fault"]) for each in program["findings"]]

    return check


@pytest.mark.parametrize("test", ["X=0?", "X>Y?", "F2?"])
@pytest.mark.parametrize("jump", ["GTO 9", "GSB e"])
def test_a_missing_label_after_a_test_is_a_note(checked, test, jump):
    assert checked(f"LBL A\n{test}\n{jump}\n1/X\nRTN\n") == (0, [("missing-label", 3, False)])


@pytest.mark.parametrize("before", ["DSZ I", "ISZ i", "SF 2", "CHS"])
def test_a_missing_label_elsewhere_is_a_fault(checked, before):
    assert checked(f"LBL A\n{before}\nGTO 9\n") == (1, [("missing-label", 3, True)])


def test_a_label_is_sought_downwards_before_it_is_sought_from_the_top(checked):
    deep, shallow = "LBL 1\nGSB 2\nRTN\n", "LBL 1\nRTN\n"
    rest = "LBL 2\nGSB 3\nRTN\nLBL 3\nGSB 4\nRTN\nLBL 4\nRTN\n"
    call = "LBL A\nGSB 1\nRTN\n"
    assert checked(shallow + call + deep + rest) == (0, [("nesting", 13, False)])
    assert checked(deep + call + shallow + rest) == (0, [])
    # With none below the call, the topmost is found, and not the nearest.
    assert checked(deep + shallow + rest + call) == (0, [("nesting", 10, False)])
    assert checked(shallow + deep + rest + call) == (0, [])


def test_another_calculators_listing_gets_that_finding_alone(checked):
    assert checked("01  LBL  23\n02  B    12\n03  *    71\n04  RTN  24\n") == (1, [("other-calculator", 1, True)])


@pytest.mark.parametrize(
    "line",
    ["2. h 1/x   //    35 52", "2. h ENG   //    32 23", "2. GTO f a  //    22 11", "2. GTO f e  //    22 15"],
)
def test_what_teenix_always_misprints_is_a_note(checked, line):
    text = f"HP-67\n1. g LBL f a  // 32 25 11\n{line}\n3. g LBL f e  // 32 25 15\n"
    assert checked(text) == (0, [("disagreement", 3, False)])


def test_the_same_slip_in_a_typed_listing_is_a_fault(checked):
    assert checked("001 LBL A 31 25 11\n002 1/x 35 52\n003 RTN 35 22\n") == (1, [("disagreement", 2, True)])
