"""TeoCalc's text cards."""

import json
from decimal import Decimal
from pathlib import Path

import pytest

from hp67 import InputError, InputWarning, Program, read_card, write_card

pytestmark = pytest.mark.filterwarnings("error")

SCALE = Path(__file__).parents[1] / "listings/faults/teocalc-data.txt"
TEXT = SCALE.read_text()


def test_the_data_come_with_the_program(hp67):
    card = read_card(SCALE)
    assert (card.program.steps.hex(), card.program.title) == ("fa71390e", "Scale")
    assert card.registers == (0, Decimal("2.54"), *[0] * 24)
    assert hp67("run", SCALE, "--keys", "10 A").stdout.split() == ["Display:", "25.40"]
    (read,) = json.loads(hp67("check", SCALE, "--json").stdout)["programs"]
    assert (read["layout"], read["model"], read["left_out"]) == ("t67", "67", [])


def test_registers_are_numbered_in_panamatik_s_order(saved):
    card = read_card(saved(TEXT.replace("1 = 2.54", '10 = 1\n15 = -2e-3 # I\n16="3"\n25 = 4 ; S9')))
    assert {number: value for number, value in enumerate(card.registers) if value} == {
        20: 1,
        25: Decimal("-0.002"),
        10: 3,
        19: 4,
    }


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("CodeEncoding", "Encoding"),
        ('CodeEncoding = "mnemonic"', ""),
        ('"mnemonic"', "Mnemonic"),
        ("\n", "\r\n  "),
        ("[General]", "\ufeff# A remark\n[general]"),
        ("RCL 1", "; the factor\nRCL 1 ; cm"),
        ("[Code]", '[Label]\nCaption = [\n  "in",\n]\n[Code]'),
    ],
)
def test_other_forms_give_the_same_card(old, new, saved):
    assert read_card(saved(TEXT.replace(old, new))) == read_card(SCALE)


def test_either_section_may_be_missing(saved):
    assert read_card(saved(TEXT.replace("1 = 2.54", ""))).registers is None
    assert read_card(saved(TEXT.replace("LBL A\nRCL 1\n*\nRTN", ""))).program is None


def test_a_title_may_have_quotes_in_it(saved):
    assert read_card(saved(TEXT.replace("Scale", r"1\" # to cm"))).program.title == '1" # to cm'


@pytest.mark.parametrize(("section", "line", "text"), [("[Code]", 9, "LBL A"), ("[Data]", 15, "1 = 2.54")])
def test_a_misspelt_section_is_not_lost_in_silence(section, line, text, saved, hp67):
    path = saved(TEXT.replace(section, "[Other]"))
    with pytest.warns(InputWarning, match=f"line {line}: '{text}' is not under"):
        read_card(path)
    assert json.loads(hp67("check", path, "--json").stdout)["programs"][0]["left_out"][0] == line


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("T-67", "T-65", "line 4: TargetCpu 'T-65' makes this an HP-65 card"),
        ("T-67", "Z80", "'Z80' makes this another calculator's card"),
        ("mnemonic", "machine", "line 6: its steps are in the encoding 'machine'"),
        ('CodeEncoding = "mnemonic"', 'Encoding = "hex"', "the encoding 'hex'"),
        ("LBL A", "250", "line 9: '250' is more than one step"),
        ("LBL A", "LBL Q", "line 9"),
        ("1 = 2.54", "26 = 1", "line 15: there is no register '26'"),
        ("1 = 2.54", "1 = 2\n01 = 3", "line 16: register 01 is given twice"),
        ("1 = 2.54", "2.54", "line 15: '2.54' is not a register"),
        ("2.54", "much", "line 15"),
        (TEXT[TEXT.index("[Code]") :], "", "nothing under"),
    ],
    ids=range(11),
)
def test_what_cannot_be_read_is_refused_by_name(old, new, message, saved):
    with pytest.raises(InputError, match=message):
        read_card(saved(TEXT.replace(old, new)))


@pytest.mark.parametrize(
    ("name", "steps"),
    [("rcl-sigma", "fa0f0e"), ("line-comment", "fa0e"), ("block-comment", "fa020e"), ("labels", "fa0e")],
)
def test_teocalc_s_own_forms(name, steps):
    assert read_card(Path(__file__).parent / "teocalc" / f"{name}.t67").program.steps.hex() == steps


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("[Code]", "[Code] // the steps"),
        ("[Data]", "[Data] /* R0 to R9\n[Code]\n1 = 9 */"),
        ("2.54", "2.54// cm"),
        ("2.54", "/* cm */ 2.54"),
        ("RCL 1", "/* SIN\nCOS */ RCL 1 // a /* mark"),
        ("RCL 1", "RCL/**/1"),
        ("RCL 1", "#113 // the same"),
        ("RCL 1", "// SIN\n# 2 remarks\n; and a /* mark\nRCL 1"),
        ("[General]", '/* "Old"\nTargetCpu = "T-65" */\n[General]'),
    ],
)
def test_a_comment_may_stand_anywhere(old, new, saved):
    assert read_card(saved(TEXT.replace(old, new))) == read_card(SCALE)


@pytest.mark.parametrize("byte", [15, 31, 47, 79, 110, 142, 255])
@pytest.mark.filterwarnings("ignore:.*unused")
def test_a_step_may_be_given_as_its_byte(byte, saved):
    assert read_card(saved(TEXT.replace("RCL 1", f"#{byte}"))).program.steps[1] == byte


@pytest.mark.parametrize(("new", "message"), [("#256", "no byte"), ("#15 x", "no byte"), ("/* RCL 1", "never ends")])
def test_a_bad_byte_or_an_open_comment_is_refused(new, message, saved):
    with pytest.raises(InputError, match=f"line 10: .*{message}"):
        read_card(saved(TEXT.replace("RCL 1", new)))


FACE = r"""Usage = "Key inches.\nPress A; see http://x/*."
Description = "A scale"
[Label]
A = "in → cm", "converts" // a comment
B = "", ""
C = "a, \"b\""
[Code]"""


@pytest.mark.parametrize("steps", ["LBL A // entry\nRCL 1\n*\nRTN", ""])
def test_captions_and_instructions_are_kept_with_or_without_a_program(steps, saved):
    card = read_card(saved(TEXT.replace("[Code]", FACE).replace("LBL A\nRCL 1\n*\nRTN", steps)))
    assert (card.described.title, card.described.captions) == ("Scale", {"A": "in → cm", "C": 'a, "b"'})
    assert card.described.instructions == "A scale\nKey inches.\nPress A; see http://x/*.\nA: converts"
    assert not steps or card.program.comments == {1: "entry"}


def test_it_is_found_by_its_name_but_not_written(saved, tmp_path, monkeypatch):
    monkeypatch.setenv("HP67_PATH", str(saved(TEXT, "scale.t67").parent))
    assert read_card("scale") == read_card(SCALE)
    with pytest.raises(InputError, match="no format that hp67 writes"):
        write_card(Program(b"\x0e"), tmp_path / "out.t67")


@pytest.mark.parametrize("line", ["#FA", "#-1 // a remark"])
def test_a_hash_that_is_no_byte_is_not_passed_over_in_silence(line, saved):
    with pytest.warns(InputWarning, match="line 10: '#.*' was taken for a comment"):
        assert read_card(saved(TEXT.replace("RCL 1", line))).program.steps.hex() == "fa390e"


def test_the_run_hint_is_one_of_the_instructions(saved):
    card = read_card(saved(TEXT.replace("[Code]", 'RunHint = "Press A."\n[Code]')))
    assert card.program.instructions == "Press A."
