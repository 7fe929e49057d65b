"""What the user is told about a text whose layout had to be guessed."""

import json

import pytest

from hp67 import parse_program
from hp67.cards import proofread, proofread_text

pytestmark = pytest.mark.filterwarnings("error")

PASTE = "Area of a circle\n\n; r in X\nLBL A X^2\nPI *   // times pi\nRTN\n"


@pytest.mark.parametrize("command", [["list"], ["check"], ["run", "--keys", "2 A"], ["explain", "--keys", "2 A"]])
def test_every_command_announces_an_import_once(hp67, saved, command):
    path = saved(PASTE)
    assert hp67(*command, path).stderr == (
        f"Read {path} as an import (layout run-on): 5 steps, labels A, no status (at power-on, DEG FIX 2). "
        "To see each line, use hp67 check --lines.\n"
    )


def test_a_repair_announces_a_typed_listing_once(hp67, saved):
    result = hp67("check", "--repair", saved(PASTE), "--script", saved("1 A\nexpect X 3.14\n", "example.keys"))
    assert result.exit_code == 0
    assert [line[:4] for line in result.stderr.splitlines()].count("Read") == 1


def test_python_hears_nothing_of_a_clean_import(capsys):
    assert parse_program(PASTE).steps.hex() == "fa0248390e"
    assert capsys.readouterr() == ("", "")


def test_each_line_stands_beside_what_it_became(hp67, saved):
    assert hp67("check", "--lines", saved(PASTE)).stdout.splitlines()[:6] == [
        "   1  Area of a circle    | left out, and kept as a comment",
        "   2                      |",
        "   3  ; r in X            | comment",
        "   4  LBL A X^2           | 001 *LBLA, 002 X²",
        "   5  PI *   // times pi  | 003 Pi, 004 ×  # times pi",
        "   6  RTN                 | 005 RTN",
    ]


def test_the_json_says_what_was_imported(hp67, saved):
    (program,) = json.loads(hp67("check", "--lines", "--json", saved(PASTE)).stdout)["programs"]
    assert program["imported"] is True
    assert program["lines"][5]["steps"] == [{"step": 5, "name": "RTN"}]


def test_python_can_proofread_files(saved):
    sound, faulty = proofread(saved(PASTE, "a.txt"), saved("LBL A\nGTO 3\n", "b.txt"))
    assert (sound.passed, faulty.passed) == (True, False)
    assert [(finding.kind, finding.line) for finding in faulty.findings] == [("missing-label", 2)]


@pytest.mark.parametrize(
    ("text", "line"),
    [("LBL A\nRNT\n", 2), ("status: RAD FIXED\nRTN\n", 1), ("41\n42\n", 1), ("", None), (b"%PDF-1.4", None)],
)
def test_proofreading_a_text_never_raises(text, line):
    result = proofread_text(text)
    assert (result.card, result.passed, result.findings[0].line) == (None, False, line)
    assert [each.number for each in result.lines if each.findings] == ([line] if line else [])
