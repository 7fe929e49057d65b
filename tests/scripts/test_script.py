import contextlib
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hp67 import Calculator, InputError, InputWarning
from hp67.scripts.script import read_script

GOOD = """# squares
model 67
source "Someone 1980"
3 ENTER 4 +   # seven
expect X 7.0 "the sum"
misprint X 8 7
on-pause 5
"""


@pytest.fixture
def play(tmp_path):
    def play(text, calc=None):
        (tmp_path / "test.keys").write_text(text, encoding="utf-8")
        calc = calc or Calculator()
        return calc, calc.play(tmp_path / "test.keys")

    return play


@pytest.mark.parametrize(
    ("line", "verdict"),
    [
        ("expect X 0.713", "agrees"),
        ("expect X 0.7125", "agrees"),
        ("expect X 0.712500000000", "agrees"),
        ("expect X 7.13e-1", "agrees"),
        ("expect X 0.712", "differs"),
        ("expect X 0.7130", "differs"),
        ("expect S4 -0.713", "agrees"),
        ("expect lastx 0", "agrees"),
        ("expect F3 1", "agrees"),
        ("expect STEP 0", "agrees"),
        ("expect DISPLAY 0.71", "agrees"),
        ('expect TAPE "0.71 ***"', "agrees"),
        ("expect TAPE-2 -0.71", "agrees"),
        ("expect TAPE-3 0.71", "differs"),
        ("misprint X 0.731 0.713", "misprint"),
        ("misprint X 0.713 0.731", "differs"),
        ("misprint X 0.731 0.714", "differs"),
    ],
)
def test_expectations_round_half_up_to_the_digits_written(play, line, verdict):
    _, [outcome] = play(f"-0.7125 STO 4 P<>S PRTX CHS PRTX\n{line}")
    assert outcome.verdict == verdict


def test_an_outcome_carries_its_source_label_and_all_digits(play):
    _, [outcome] = play('source "Someone 1980"\nPi\nexpect X 3.14 "π # roughly"')
    assert (outcome.source, outcome.quantity, outcome.emulator) == ("Someone 1980", "π # roughly", "3.141592654")


def test_each_on_pause_line_serves_one_pause(play):
    calc, _ = play("PRGM LBL A PSE STO 1 PSE STO 2 PSE STO 3 RTN RUN\non-pause 12\non-pause\non-pause 3 +\nA")
    assert calc.registers[1:4] == (12, 12, 15)


def test_registers_saved_by_one_script_are_read_by_another(play):
    play("7 STO 1 P<>S 8 STO A W/DATA\nwrite saved.crd")
    calc, _ = play("card saved.crd")
    assert (calc.registers[11], calc.registers[20], calc.flags[3]) == (7, 8, True)


def test_a_data_card_is_read_in_a_pause(play):
    play("7 STO 1 W/DATA\nwrite saved.crd")
    calc, _ = play("PRGM LBL A PSE RCL 1 RTN RUN\non-pause card saved.crd\nA")
    assert calc.x == 7


def test_a_card_is_overwritten_only_when_asked(play):
    play("PRGM 1\nwrite program.crd")
    with pytest.raises(InputError, match=r"line 2: .*program\.crd.*the word 'overwrite'"):
        play("PRGM 2\nwrite program.crd")
    play("PRGM 3\nwrite program.crd overwrite")
    assert play("card program.crd\nR/S")[0].x == 3


def test_a_script_finds_bundled_programs(play):
    assert play("card pauly-gaschuetz-1979/card-1")[0].angle_mode == "RAD"


@pytest.mark.parametrize(
    ("text", "warning"), [("0 LN\n5", "line 2: Error (LN of zero"), ("on-pause 1", "line 1: no PAUSE came")]
)
def test_what_would_pass_unseen_is_warned_of(play, text, warning):
    with pytest.warns(InputWarning, match=re.escape(warning)):
        play(text)


@pytest.mark.parametrize(
    ("line", "cure"),
    [
        ("34", "Put ENTER between"),
        ("expect X", "should read: expect WHAT VALUE"),
        ("expect Q 1", "not a register or flag"),
        ("expect X one", "not a number"),
        ("expect X 1 two words", "in quotes"),
        ("expect TAPE\n1.00", "and then 'end'"),
        ("OFF 5 ON", "Put ON before it"),
        ("model 41", "model 67"),
        ("card missing.txt", "missing.txt"),
        ("write out.crd", "First press W/DATA"),
    ],
)
def test_a_bad_line_is_named_with_its_cure(play, line, cure):
    with pytest.raises(InputError, match=rf"test\.keys, line 2: .*{cure}"):
        play(f"12\n{line}")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_scripts_as_editors_save_them(tmp_path, encoding):
    (tmp_path / "a.keys").write_bytes("model 67\r\n6 ENTER 3 ÷\r\nexpect X 2 “two words”\r\n".encode(encoding))
    script = read_script(tmp_path / "a.keys")
    assert (script.model, script.actions[3].key, script.actions[4].label) == ("67", 81, "two words")


@given(st.integers(0, len(GOOD)), st.integers(0, 9), st.binary(max_size=20) | st.text(max_size=20).map(str.encode))
def test_any_bytes_give_a_script_or_our_own_error(tmp_path_factory, start, length, noise):
    path = tmp_path_factory.getbasetemp() / "mutated.keys"
    path.write_bytes(GOOD.encode()[:start] + noise + GOOD.encode()[start + length :])
    with contextlib.suppress(InputError):
        assert read_script(path).model in ("67", "97")


def test_a_block_of_tape_is_held_to_the_last_lines_printed(play):
    block = "expect TAPE\n\n 3.00 ***\n\n\n# the stack\n0.00 T\n0.00 Z\n0.00 Y\n   3.00   X  # last\n\nend"
    _, outcomes = play(f'9 PRTX CLX 1 ENTER 2 + PRTX SPC PRST\n{block}\nexpect TAPE-2 "3.00 X"')
    assert [outcome.verdict for outcome in outcomes] == ["agrees"] * 8


@pytest.mark.parametrize(
    ("block", "complaint"),
    [
        ("1.00\n\n2.50", "line 5: TAPE, line 3 of 3 should be 2.50, and is 2.00 ***."),
        ("1.00\n2.00", "line 3: TAPE, line 1 of 2 should be 1.00, and is blank."),
        ("0.00\n1.00\n\n2.00", "line 3: TAPE, line 1 of 4 should be 0.00, and is (nothing)."),
    ],
)
def test_a_block_names_the_line_that_differs(play, block, complaint):
    _, outcomes = play(f"1 ABS PRTX SPC 2 ABS PRTX\nexpect TAPE\n{block}\nend")
    assert [each.complaint.partition(", ")[2] for each in outcomes if each.verdict == "differs"] == [complaint]


def test_switching_off_and_on_forgets_all_but_the_paper_and_the_switches(play):
    calc, _ = play("NORM PRGM LBL A RTN RUN RAD DSP 5 SF 0 7 STO 1 A\nOFF\nON")
    fresh = Calculator(printer="NORM")
    assert calc.machine.snapshot()[:2] == fresh.machine.snapshot()[:2] and calc.tape[0].strip() == "RAD"


def test_a_card_in_key_text_is_found_beside_the_script_or_by_name(play, tmp_path):
    (tmp_path / "my card.txt").write_text("LBL A\n2\n*\nRTN\n")
    calc, _ = play('4 card "my card" A\ncard "my card.txt" A\nSTO 9 card tutorial/heron')
    assert (calc.x, calc.program.title) == (16, "Triangle area")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("line", "verdict", "quantity"),
    [
        ("expect DISPLAY 3.000000000 20", "agrees", "DISPLAY"),
        ("expect DISPLAY 3.000000000e20", "agrees", "DISPLAY"),
        ("expect DISPLAY 3.000000000 21", "differs", "DISPLAY"),
        ("expect TAPE 3.000000000 20", "agrees", "TAPE"),
        ("expect TAPE-2 5.000000000 -07", "agrees", "TAPE-2"),
        ("expect X 3.000000000 20", "agrees", "X"),
        ('expect X "3.0 20"', "agrees", "X"),
        ('expect X 3.0 20 "stars"', "agrees", "stars"),
        ('expect X 3.0 "20"', "differs", "20"),
        ("expect X 3.1 20", "differs", "X"),
        ("expect R1 5.00 -07", "agrees", "R1"),
        ("expect R2 12 20", "agrees", "20"),
        ("misprint X 3.3e20 3.0 20", "misprint", "X"),
    ],
)
def test_a_value_may_be_copied_from_the_display_with_its_exponent(play, line, verdict, quantity):
    _, [outcome] = play(f"12 STO 2 5e-7 STO 1 PRTX EEX 20 ENTER 3 * PRTX\n{line}")
    assert (outcome.verdict, outcome.quantity) == (verdict, quantity)


def test_a_label_that_looks_like_an_exponent_still_agrees_with_a_warning(play):
    with pytest.warns(InputWarning, match=r"line 2: '20' was taken for the label.* write the value as 3\.0e20"):
        _, [outcome] = play("3\nexpect X 3.0 20")
    assert (outcome.verdict, outcome.quantity) == ("agrees", "20")


@pytest.mark.parametrize(("written", "cure"), [("3.0 5", "3.0e5"), ("3.0 e5", "3.0e5"), ("3 -06", "3e-06")])
def test_a_line_that_differs_shows_how_to_write_its_exponent(play, written, cure):
    with pytest.warns(InputWarning, match=f"write the value as {cure}"):
        _, outcomes = play(f"300000\nexpect X {written}")
    assert outcomes[0].verdict == "differs"


@pytest.mark.filterwarnings("error")
def test_a_small_number_is_a_label_if_the_line_agrees_or_it_has_quotes(play):
    _, outcomes = play('3\nexpect X 3.0 5\nexpect X 4.0 "5"')
    assert [(each.quantity, each.verdict) for each in outcomes] == [("5", "agrees"), ("5", "differs")]
