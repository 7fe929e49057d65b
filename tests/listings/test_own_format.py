"""Our own format is parsed, with no guess and no word about it."""

import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hp67 import Card, InputError, InputWarning, Program, Status, parse_program
from hp67.cards import proofread_text
from hp67.cards.loading import parse
from hp67.listings import own_format
from hp67.listings.contents import Choices, Contents
from hp67.listings.importing import reader
from hp67.listings.spellings import plain_name
from hp67.listings.writer import annotated, keys_67
from hp67.machine.display import keycodes_text
from hp67.machine.instructions import INSTRUCTIONS

pytestmark = pytest.mark.filterwarnings("error")

TEXTS = st.text("ab #:;/=01→", min_size=1, max_size=12).map(str.strip).filter(bool)
STATUSES = st.builds(
    Status,
    st.tuples(*[st.booleans()] * 4),
    st.sampled_from(["DEG", "RAD", "GRD"]),
    st.sampled_from(["FIX", "SCI", "ENG"]),
    st.integers(0, 9),
)


@st.composite
def programs(draw):
    steps = draw(st.binary(min_size=1, max_size=10)) + b"\x0e"
    by_step = st.dictionaries(st.integers(1, len(steps)), TEXTS, max_size=3)
    return Program(
        steps,
        draw(STATUSES),
        draw(TEXTS),
        draw(st.dictionaries(st.sampled_from("ABCDEabcde"), TEXTS, max_size=2)),
        draw(by_step),
        draw(by_step),
        model=draw(st.sampled_from([None, "67", "97"])),
        register_names=draw(st.dictionaries(st.sampled_from(["R0", "S9", "RE", "I"]), st.just("# of fish"))),
    )


@settings(max_examples=60)
@given(programs(), st.sampled_from(["67", "97"]))
def test_all_that_we_write_is_parsed_whole(program, notation):
    result = proofread_text("\n".join(annotated(Card(program), notation)))
    assert not result.imported
    assert vars(result.card.program) | {"notation": None} == vars(program)


@pytest.mark.parametrize("notation", ["67", "97"])
@pytest.mark.parametrize("steps", [bytes(range(128)), bytes(range(128, 256))])
def test_every_byte_is_parsed(steps, notation):
    result = proofread_text("\n".join(annotated(Card(Program(steps)), notation)))
    assert (result.imported, result.card.program.steps) == (False, steps)


@st.composite
def own_texts(draw):
    model, numbered, coded = draw(st.sampled_from(["67", "97"])), draw(st.booleans()), draw(st.booleans())
    spelt = draw(st.sampled_from([plain_name, keys_67 if model == "67" else plain_name, lambda each: each.mnemonic]))
    lines = []
    for number, step in enumerate(draw(st.lists(st.sampled_from(INSTRUCTIONS), min_size=2, max_size=8)), 1):
        name = spelt(step) if numbered or coded else draw(st.sampled_from([spelt(step)] * 5 + ["2.5", "-1e3", "40"]))
        fields = [f"{number:03d}" if numbered else "", name, keycodes_text(step, model) if coded else ""]
        lines += ["  ".join(fields) + draw(st.sampled_from(["", "", "  # why", "\n", "\n# Next"]))]
    return "\n".join(lines)


@settings(max_examples=150)
@given(own_texts())
def test_the_parser_and_the_importer_agree_where_both_can_read(text):
    parsed, imported = Contents("text"), Contents("text")
    if own_format.read(text, parsed):
        try:
            reader.read(text, imported, Choices())
        except InputError:
            return
        assert imported.findings or not imported.steps or imported.steps == parsed.steps


@pytest.mark.parametrize(
    ("text", "steps"),
    [
        ("LBL A\n2.5\n*\nRTN", "FA 12 1A 15 39 0E"),
        ("  lbl A\n\tx^2  # 2 RTN\n\n# Next\nsto + 4\nSTO 01\n", "FA 02 C4 91"),
        ("001 LBL A\n002 SIN\n003 RTN", "FA 0A 0E"),
        ("001 LBL A 31 25 11\n002 5 05\n003 RTN 35 22", "FA 15 0E"),
        ("001 *LBLA  21 11\n     SIN   41\n003  RTN   24", "FA 0A 0E"),
        ("model: HP-97\nLBL A\nf +", "FA 40"),
        ("LBL A\nSIN\nRTN\n\nLBL A\nCOS\nRTN", "FA 0A 0E FA 0B 0E"),
    ],
)
def test_a_plain_list_is_our_own(text, steps):
    result = proofread_text(text)
    assert (result.imported, result.announcements, result.card.program.steps) == (False, [], bytes.fromhex(steps))


@pytest.mark.parametrize(
    "text",
    [
        "LBL A\nRTN\n\n1979",
        "Mean\n\nLBL A\nRTN",
        "LBL A\nSIN\n\n12\n\nCOS\nRTN",
        "LBL A\nRTN\n\nLBL A\nRTN",
        "001 LBL A\n002 RTN\n\nLBL A\nRTN",
        "LBL A\nSIN 41\nRTN",
        "LBL A\n10 x\nRTN",
        "02\n-45\n04",
        "100 STO 1\n101 STO 2",
        "001 LBL A  21 11\n002 SIN  42",
        "001 LBL A  21 11\n002 RTN  35 22",
        "Status: untested\n\nLBL A\nRTN",
    ],
)
def test_a_text_that_leaves_a_question_is_imported(text):
    assert proofread_text(text).imported


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("GRAD", Status(angle_mode="GRD")),
        ("grd, sci9, SF 2", Status((False, False, True, False), "GRD", "SCI", 9)),
        ("ENG DSP 0 F3 F0  # why", Status((True, False, False, True), "DEG", "ENG", 0)),
    ],
)
@pytest.mark.parametrize("steps", ["LBL A\nRTN", "LBL A RTN"])
def test_the_ways_to_write_a_status(line, status, steps):
    assert parse_program(f"status: {line}\n{steps}").status == status


@pytest.mark.parametrize("line", ["model: 65", "name R12: rate"])
def test_a_model_or_register_that_does_not_exist_is_told(line):
    with pytest.warns(InputWarning, match=f"line 1: '{line}' was left out"):
        assert parse_program(f"{line}\nLBL A\nRTN").instructions == line


@pytest.mark.parametrize("steps", ["LBL A\nRTN", "LBL A RTN"])
def test_the_marked_lines_of_a_state_are_no_comments(steps):
    text = f"#: hp67 state\n#:x=2.5\nstatus: RAD\ndata r4: 1\n# Ours\n{steps}\n#: end of state\n"
    state = parse(text.encode(), "state", Choices())
    assert [line[1:] for line in state.state_lines] == [("hp67 state", ""), ("x", "2.5"), ("end of state", "")]
    assert state.fields == [(3, "status"), (4, "data R4")]
    assert parse_program(text).headings == {1: "Ours"}


def test_such_a_line_is_a_comment_in_any_other_file():
    assert parse_program("#: a = b\nLBL A\nRTN").instructions == ": a = b"


def test_our_own_format_does_not_load_the_importer():
    code = "import sys, hp67.cli; hp67.cli.main(['run', 'starter/loan'], standalone_mode=False); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, check=True, text=True).stdout
    assert "hp67.listings.parser" in modules
    assert "hp67.listings.importing" not in modules
