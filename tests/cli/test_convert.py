import json

import pytest

from hp67 import read_card, read_program
from hp67.cards.saving import FORMATS

CARD = "pauly-gaschuetz-1979/card-1"


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_program_goes_through_every_format_in_turn(hp67):
    files = [CARD]
    for format in FORMATS:
        files = json.loads(hp67("convert", *files, "--to", format, "--output", format, "--json").stdout)["files"]
    assert read_program(*files) == read_program(CARD)


def test_losses_are_a_warning(hp67):
    result = hp67("convert", CARD, "--output", "card.crd")
    assert (result.exit_code, result.stdout) == (0, "Wrote card-1.crd and card-2.crd.\n")
    assert "cannot hold the comments" in result.stderr


def test_a_file_is_overwritten_only_when_asked(hp67, tmp_path):
    (tmp_path / "mine.txt").write_text("mine")
    result = hp67("convert", CARD, "--to", "listing", "--output", "mine.txt")
    assert (result.exit_code, "--force" in result.stderr, (tmp_path / "mine.txt").read_text()) == (2, True, "mine")
    assert hp67("convert", CARD, "--to", "listing", "--output", "mine.txt", "--force").exit_code == 0
    assert read_program("mine.txt").comments == read_program(CARD).comments


def test_the_data_beside_a_program_can_have_a_card_of_its_own(hp67, tmp_path):
    (tmp_path / "both.txt").write_text("data R1: 5\nLBL A\nRTN\n")
    hp67("convert", "both.txt", "--only", "data", "--output", "data.crd")
    card = read_card("data.crd")
    assert (card.program, card.registers[1]) == (None, 5)
    assert hp67("convert", "data.crd", "--only", "program", "--output", "none.crd").exit_code == 2


@pytest.mark.parametrize("output", ["no/such/folder.crd", ".", "card.xyz", ""])
def test_a_bad_target_is_bad_input(hp67, output, tmp_path):
    assert hp67("convert", CARD, "--output", output).exit_code == 2
    assert list(tmp_path.iterdir()) == []
