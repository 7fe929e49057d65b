"""Programs that come from a string or from standard input, and from no file."""

import json
from pathlib import Path

import pytest

from hp67 import InputError, InputWarning, Program, parse_program, read_program, write_card

pytestmark = pytest.mark.filterwarnings("error")

SQUARE = "LBL A\nx^2\nRTN\n"


@pytest.mark.parametrize("text", [SQUARE, "\ufeffLBL A\r\nX²\r\nRTN", "HP67\nPROGRAM\nLBL A\nx^2\nRTN\nEND\n"])
def test_a_string_is_read_as_a_file_would_be(text):
    assert parse_program(text).steps == bytes.fromhex("FA020E")


def test_a_string_takes_the_options_of_a_file():
    assert [parse_program("001 41\n002 42\n", keycodes=model).steps.hex() for model in ("67", "97")] == ["1b1c", "0a0b"]
    assert parse_program("001 LBL A\n003 RTN\n", layout="file-order").steps.hex() == "fa0e"
    with pytest.raises(InputError, match="keycodes cannot be '41'"):
        parse_program(SQUARE, keycodes="41")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the text: holds no program steps"),
        ("data R1: 5", "holds data and no program"),
        ("001 LBL A\n002 SQRRT\n003 RTN", "the text, line 2"),
        (SQUARE + "#" + "é" * 500_000, "over the limit of 1 MB"),
    ],
    ids=range(4),
)
def test_what_is_no_listing_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        parse_program(text)


@pytest.mark.parametrize("other", [SQUARE.encode(), Path("square.txt"), None])
def test_only_a_string_is_taken(other):
    with pytest.raises(TypeError, match=f"as a str, not {type(other).__name__}. For a file, use read_program"):
        parse_program(other)


def test_a_warning_points_at_the_caller():
    with pytest.warns(InputWarning, match="the text, line 2") as caught:
        parse_program("001 LBLA 21 11\n002 STO4 35 05\n")
    assert caught[0].filename == __file__


def test_a_dash_is_standard_input_for_every_command(hp67, tmp_path):
    assert hp67("run", "-", "--keys", "12 A", input=SQUARE).stdout.split() == ["Display:", "144.00"]
    listed = json.loads(hp67("list", "-", "--json", input=SQUARE).stdout)
    assert [step["byte"] for step in listed["steps"]] == ["FA", "02", "0E"]
    assert "standard input: 3 steps, no faults" in hp67("check", "-", input=SQUARE).stdout
    assert "STO4" in hp67("check", "-", "--repair", input="001 *LBLA 21 11\n002 ST04 35 04\n003 RTN 24\n").stdout
    hp67("convert", "-", "--output", tmp_path / "square.crd", input=SQUARE)
    assert read_program(tmp_path / "square.crd").steps.hex() == "fa020e"


def test_one_side_of_a_binary_card_may_be_piped(hp67, tmp_path):
    first, second = write_card(Program(b"\x11" * 112 + b"\x12"), tmp_path / "long.mcrd")
    steps = json.loads(hp67("list", first, "-", "--json", input=second.read_bytes()).stdout)["steps"]
    assert [step["name"] for step in steps[111:]] == ["1", "2"]


@pytest.mark.parametrize(
    ("arguments", "piped", "message"),
    [
        (["-", "-"], SQUARE, "- is given twice"),
        (["-"], "", "standard input: holds no program steps"),
        (["-"], "1\n" * 500_001, "standard input: is over the limit of 1 MB"),
    ],
    ids=["twice", "empty", "too long"],
)
def test_bad_standard_input_is_named(arguments, piped, message, hp67):
    result = hp67("run", *arguments, input=piped)
    assert (result.exit_code, message in result.stderr) == (2, True)


def test_a_file_called_dash_can_still_be_read(hp67, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "-").write_text(SQUARE)
    assert read_program("-").steps.hex() == "fa020e"
    assert "X²" in hp67("list", "./-").stdout
