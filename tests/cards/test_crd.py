"""x11-calc's label: the colours and captions before a card's words."""

from pathlib import Path

import pytest

from hp67 import InputError, InputWarning, Program, read_program, write_card

pytestmark = pytest.mark.filterwarnings("error")

CIRCLE = bytes.fromhex("FA0248390E")
WORDS = "3100222,00000e3,94802fa,\n" + "0000000," * 30 + "\nc5805ff,\n"
BLANKS = "' '," * 8


@pytest.mark.parametrize(
    "label",
    [
        f"#2e312e,#f0f0f0, 'r','Area, m2',{BLANKS}'Circle',\n",
        f"#0x2e312e,#0xf0f0f0,#0X0,'r','Area, m2',{BLANKS}'Circle',",
        f"\n #fff,\n\t#0,\r\n'r',\n'Area, m2',\n{BLANKS}\n'Circle', ",
        f"'r','Area,\n  m2',{BLANKS}'Circle'\n",
        f"'r' 'Area, m2' {BLANKS.replace(',', ' ')}'Circle' ",
        f"'r','Area, m2',{BLANKS.replace(' ', '')}'Circle',' ',\n",
    ],
    ids=["own line", "0x and the words' line", "many lines", "broken caption", "no commas", "empty captions"],
)
def test_a_label_is_read_in_every_form(label, saved):
    program = read_program(saved(label + WORDS))
    assert (program.steps, program.title, program.captions) == (CIRCLE, "Circle", {"A": "r", "B": "Area, m2"})


@pytest.mark.parametrize("caption", ["Newton's", "users' f", "1234567", "#ffffff", ",", "a;b", '"x"'])
def test_a_caption_may_look_like_anything(caption, saved):
    assert read_program(saved(f"'{caption}','next',{WORDS}")).captions == {"A": caption, "B": "next"}


def test_colours_need_no_captions(saved):
    program = read_program(saved(f"#0x204060,{WORDS}"))
    assert (program.steps, program.title, program.captions) == (CIRCLE, "", {})


def test_a_label_on_the_line_of_the_first_words():
    program = read_program(Path(__file__).parents[1] / "listings/faults/crd-label.txt")
    assert (program.steps.hex(), program.captions) == ("fa12390e", {"A": "Twice"})


def test_a_fault_after_a_label_has_its_own_line(saved):
    with pytest.raises(InputError, match=r"line 4: '00000g3' is not a card's word\. Each is seven hex digits\.$"):
        read_program(saved("#fff,\n'a',\n'b',\n" + WORDS.replace("e3", "g3")))
    with pytest.raises(InputError, match=r"line 2: .*single quotes"):
        read_program(saved("'a',\n'open,\n" + WORDS))


def test_a_twelfth_caption_is_not_lost_in_silence(saved):
    with pytest.warns(InputWarning, match="from 'more', was left out"):
        assert read_program(saved(f"{BLANKS}' ',' ','Circle','more',{WORDS}")).title == "Circle"


def test_captions_and_title_are_written_on_both_sides(tmp_path):
    long = Program(b"\x11" * 113, None, "T" * 35, {"B": "r", "e": "Area"})
    files = write_card(long, tmp_path / "long.crd")
    label = f"' ','r',' ',' ',' ',' ',' ',' ',' ','Area','{'T' * 35}',"
    assert [path.read_text().split("\n")[:2] for path in files] == [[label, "3000222,"], [label, "4000222,"]]


def test_what_a_label_cannot_take_is_cut_with_a_warning(tmp_path):
    program = Program(CIRCLE, None, "T" * 36, {"A": "Gaschütz's", "a": "10⁻⁵→L∞\n中"})
    with pytest.warns(InputWarning, match="key A in full .*; the caption of key a in full .*; the title in full"):
        (path,) = write_card(program, tmp_path / "cut.crd")
    assert path.read_bytes().startswith(
        b"'Gaschutz`s',' ',' ',' ',' ','10^-5->Linf ?',' ',' ',' ',' ','" + b"T" * 35 + b"',\n"
    )


def test_a_card_without_captions_has_no_label(tmp_path):
    (path,) = write_card(Program(CIRCLE, None, " ", {"A": ""}), tmp_path / "plain.crd")
    assert path.read_text().startswith("3100222,\n00000e3,")
