import random
import re

import pytest

from hp67 import InputError, read_program
from hp67.listings.contents import Contents
from hp67.machine.display import keycodes_text
from hp67.machine.instructions import INSTRUCTIONS
from hp67.machine.printer import listing_line
from hp67.scans.lookalikes import readings
from hp67.scans.recovery import recover
from layouts import written

CARDS = [read_program(f"pauly-gaschuetz-1979/card-{number}").steps for number in (1, 2)]
SLIPS = {"O": "0", "0": "O98Ø", "S": "5", "B": "8", "1": "Il", "⇄": "#2$=", "↓": "t4", "²": "2", "×": "Xx", "÷": "+"}


def steps_of(text):
    return [step for program in recover(text, Contents("scan")) for step in program.steps]


def scanned(text, seed, rate):
    choose = random.Random(seed)
    return "".join(choose.choice(SLIPS[c]) if c in SLIPS and choose.random() < rate else c for c in text)


def score(steps, truth):
    """How many are right, and the wrong ones that have no mark."""
    wrong = [step for step, byte in zip(steps, truth, strict=False) if step.instruction.byte != byte]
    return min(len(steps), len(truth)) - len(wrong), [step for step in wrong if not step.mark]


@pytest.mark.parametrize(
    ("name", "codes", "meant"),
    [
        ("ST04", "35 04", "STO4"),
        ("P#S", "16-51", "P⇄S"),
        ("X2Y", "-41", "X⇄Y"),
        ("X#Y", "-41", "X⇄Y"),
        ("RCL6", "36 96", "RCL6"),
        ("RCLB", "36 08", "RCL8"),
        ("RCL8", "36 12", "RCLB"),
        ("+", "-24", "÷"),
        ("- GT0l .", "22 O1", "GTO1"),
        ("CHS", "22", "CHS"),
    ],
)
def test_name_and_keycodes_together_leave_one_reading(name, codes, meant):
    best = readings(name, codes, "97")[0]
    assert (best.instruction.mnemonic, best.confirmed) == (meant, True)


@pytest.mark.parametrize("layout", ["form", "tape", "two columns", "teenix", "rpn-97", "single spaces", "table"])
def test_a_clean_listing_comes_back_with_no_mark(layout):
    steps = steps_of(written(layout, [INSTRUCTIONS[byte] for byte in CARDS[0]]))
    assert bytes(step.instruction.byte for step in steps) == CARDS[0]
    assert [step for step in steps if step.mark] == []


@pytest.mark.parametrize("layout", ["form", "tape", "two columns", "single spaces"])
@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in (1, 2))])
def test_other_programs_with_simulated_slips(layout, seed):
    program = random.Random(seed).choices([each for each in INSTRUCTIONS if each.keyable], k=224)
    text = scanned(written(layout, program), seed, 0.15)
    right, unmarked = score(steps_of(text), [each.byte for each in program])
    assert right >= 215
    # The one slip that nothing can show: name and keycodes both turn into those of another step, as DSP0 into DSP8.
    for step in unmarked:
        stated = f"{step.instruction.mnemonic} {keycodes_text(step.instruction, '97')}".split()
        assert " ".join(stated) in " ".join(text.split("\n")[step.line - 1].split())


@pytest.mark.parametrize("layout", ["form", "tape", "two columns"])
@pytest.mark.parametrize("row", [5, 25, 44])
def test_a_lost_row_leaves_no_wrong_step_unmarked(layout, row):
    lines = written(layout, [INSTRUCTIONS[byte] for byte in CARDS[1]]).split("\n")
    del lines[row]
    steps = steps_of("\n".join(lines))
    right, unmarked = score(steps, CARDS[1])
    assert (len(steps), right >= 200, unmarked) == (224, True, [])


def test_a_long_name_wins_over_a_speck_beside_it():
    assert readings("RCL6 ~", "", "97")[0].instruction.mnemonic == "RCL6"


def test_a_row_split_in_two_is_joined():
    steps = steps_of("001\t*LBLA\t21 11\n\t\t36 06\n\tRCL6\t\n\tSIN\t41\n\tRTN\t24\n")
    assert [step.instruction.mnemonic for step in steps] == ["*LBLA", "RCL6", "SIN", "RTN"]


def test_a_plain_disagreement_is_doubtful():
    step = steps_of("001 *LBLA 21 11\n002 SIN 16-24\n003 RTN 24\n")[1]
    assert (step.mark, "'SIN' and '16-24'" in step.reason) == ("doubtful", True)


def test_names_alone_cannot_be_repaired():
    with pytest.raises(InputError, match="needs both"):
        steps_of("LBL A\nST04\nRTN\n")


def test_the_papers_four_pages(papers):
    text = (papers / "pauly-gaschuetz-1979.txt").read_text(encoding="utf-8")
    contents = Contents("scan")
    steps = [step for program in recover(text, contents) for step in program.steps]
    assert score(steps, b"".join(CARDS)) == (448, [])
    assert sum(step.mark == "doubtful" for step in steps) <= 48
    assert not [finding for finding in contents.findings if "another calculator" in finding.message]


@pytest.mark.slow
def test_the_same_pages_with_their_columns_run_together(papers):
    """Nothing then tells which column a lone step is in. The manual states this limit."""
    text = (papers / "pauly-gaschuetz-1979.txt").read_text(encoding="utf-8")
    right, unmarked = score(steps_of(re.sub("\t+", " ", text)), b"".join(CARDS))
    assert (right >= 400, unmarked) == (True, [])


def test_a_page_number_is_no_subtraction():
    steps = steps_of("001 f LBL A 31 25 11\n002 STO 4 33 04\n003 h RTN 35 22\n- 51 -\n")
    assert [step.instruction.mnemonic for step in steps] == ["*LBLA", "STO4", "RTN"]


@pytest.mark.parametrize(
    ("line", "both"),
    [("CLX 54", {"CLX", "√X"}), ("GTO3 22 09", {"GTO3", "GTO9"}), ("RCLB 36 08", {"RCLB", "RCL8"})],
)
def test_a_name_and_keycodes_that_are_each_sound_but_disagree_are_doubtful(line, both):
    step = steps_of(f"001 *LBLA 21 11\n002 {line}\n003 RTN 24\n")[1]
    assert (step.mark, step.instruction.mnemonic in both) == ("doubtful", True)
    assert both <= {each.mnemonic for each in (step.instruction, *step.rivals)}


def tape(*ranges):
    return [listing_line(number, INSTRUCTIONS[CARDS[0][number - 1]]) for each in ranges for number in each]


def side_by_side(*columns):
    return "\n".join(map("    ".join, zip(*columns, strict=True)))


@pytest.mark.parametrize(
    "text",
    [
        "\n".join([*tape(range(113, 225)), "\f", *tape(range(1, 113))]),
        side_by_side(tape(range(113, 225)), tape(range(1, 113))),
        side_by_side(tape(range(1, 225, 2)), tape(range(2, 225, 2))),
        "\n".join(f"{line[:3].replace('0', '8')}{line[3:]}" for line in tape(range(1, 225))),
    ],
    ids=["pages out of turn", "columns out of turn", "along the rows", "slashed zeros"],
)
def test_the_step_numbers_give_the_order(text):
    (program,) = recover(text, Contents("scan"))
    assert (score(program.steps, CARDS[0]), {step.mark for step in program.steps}) == ((224, []), {""})


@pytest.mark.parametrize(("kept", "lost"), [((1, 113), range(57, 113)), ((57, 113), range(1, 57))])
def test_a_lost_column_is_named_and_its_steps_are_doubtful(kept, lost):
    contents = Contents("scan")
    (program,) = recover(side_by_side(*(tape(range(first, first + 56)) for first in kept)), contents)
    assert [step.number for step in program.steps if step.mark == "doubtful"] == list(lost)
    assert f"steps {lost[0]:03d} to {lost[-1]:03d} were not found" in contents.findings[0].message


def test_a_second_program_may_begin_within_a_column():
    programs = recover("\n".join(tape(range(1, 11), range(1, 21))), Contents("scan"))
    assert [len(program.steps) for program in programs] == [10, 20]


def fields(first, last):
    steps = [INSTRUCTIONS[byte] for byte in CARDS[0][first - 1 : last]]
    numbers = [f"{number:03d}" for number in range(first, last + 1)]
    return numbers, [each.mnemonic for each in steps], [keycodes_text(each, "97").strip() for each in steps]


@pytest.mark.parametrize(
    "order",
    [
        lambda numbers, names, codes: ["STEP", *numbers, "", "KEY ENTRY", *names, "", "KEY CODE", *codes, "- 51 -"],
        lambda numbers, names, codes: [*map(" ".join, zip(numbers, names, strict=True)), *codes],
        lambda numbers, names, codes: [*codes, *names],
        lambda *columns: [field for row in zip(*columns, strict=True) for field in row],
    ],
    ids=["three blocks", "numbered names", "no numbers", "a field a line"],
)
def test_text_that_comes_column_by_column(order):
    steps = steps_of("\n".join(line for first in (1, 57, 113, 169) for line in order(*fields(first, first + 55))))
    assert (len(steps), score(steps, CARDS[0]), {step.mark for step in steps}) == (224, (224, []), {""})


def test_a_line_lost_from_one_block_shifts_nothing():
    numbers, names, codes = fields(1, 56)
    del names[12], codes[30]
    steps = steps_of(scanned("\n".join([*numbers, *names, *codes]), 1, 0.05))
    assert score(steps, CARDS[0]) == (56, [])
    assert steps[12].mark == steps[30].mark == "doubtful"


def test_an_empty_file_is_called_empty(hp67, saved):
    result = hp67("check", "--repair", saved(b"", "page.png"))
    assert result.exit_code == 2
    assert "page.png: is empty" in result.stderr
