import pytest

from hp67 import InputError
from hp67.listings.contents import Contents
from hp67.scans.recovery import recover

HP65 = ["LBL  23", "A  11", "STO 1  33 01", "RCL 2  34 02", "g x<>y  35 07", "STO 3  33 03", "RCL 1  34 01", "RTN  24"]
HP25 = ["23 01  STO 1", "21  x<>y", "24 01  RCL 1", "61  x", "14 02  f SQRT", "13 00  GTO 00"]
HP29 = ["15 13 01  g LBL 1", "23 01  STO 1", "24 02  RCL 2", "61  x", "15 12  g RTN"]
OURS = ["*LBLA  21 11", "STO4  35 04", "GSB1  23 01", "RCL6  36 06", "RTN  24"]


def numbered(steps, first=1):
    return [f"{number:03d}  {step}" for number, step in enumerate(steps, first)]


@pytest.mark.parametrize(("steps", "name"), [(HP65, "HP-65"), (HP25, "HP-25"), (HP29, "HP-29C")])
@pytest.mark.parametrize("columns", [1, 2])
def test_a_relatives_listing_is_refused_by_name(steps, name, columns):
    lines = zip(*(numbered(steps, 1 + column * len(steps)) for column in range(columns)), strict=True)
    with pytest.raises(InputError, match=f"another calculator, the {name}:"):
        recover("\n".join(map("     ".join, lines)), Contents("scan"))


def test_slips_that_look_like_a_relatives_steps_do_not_refuse_ours():
    (program,) = recover("\n".join(numbered([*OURS, "STO  35 01", "RCL  36 02", *OURS])), Contents("scan"))
    assert [step.instruction.mnemonic for step in program.steps[5:7]] == ["STO1", "RCL2"]


def test_a_relatives_page_in_a_report_is_passed_over_with_a_warning():
    contents = Contents("scan")
    text = "\n".join([*numbered(HP25), *["The same for the newer calculator follows."] * 30, *numbered(OURS)])
    assert [len(program.steps) for program in recover(text, contents)] == [len(OURS)]
    assert ["the HP-25" in finding.message for finding in contents.findings] == [True]
