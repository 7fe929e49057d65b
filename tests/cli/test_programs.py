import json
import os
from decimal import Decimal

import pytest

from hp67 import Card, Program, read_program, write_card

LONG = Program(b"\x11" * 200)


@pytest.fixture
def own_folders(tmp_path, monkeypatch):
    for folder in ("one/maths", "two/tutorial", "two/.hidden", "elsewhere"):
        (tmp_path / folder).mkdir(parents=True)
    (tmp_path / "one/maths/double.txt").write_text("title: Twice X\nLBL A\n2\n*\nRTN\n")
    (tmp_path / "one/notes.txt").write_text("Buy more paper for the printer.\n")
    (tmp_path / "one/twice.keys").write_text("card maths/double\n21 A\nexpect X 42\n")
    (tmp_path / "two/tutorial/heron.txt").write_text("title: My own\nLBL A\nRTN\n")
    (tmp_path / "two/.hidden/secret.txt").write_text("LBL A\nRTN\n")
    write_card(LONG, tmp_path / "two/long.crd")
    write_card(Card(registers=(Decimal(1),) * 26), tmp_path / "two/long.hp67card")
    monkeypatch.chdir(tmp_path / "elsewhere")
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("HP67_PATH", os.pathsep.join(["~/one", "", str(tmp_path / "two")]))


def test_the_bundled_programs_are_listed_with_their_titles(hp67):
    lines = [" ".join(line.split()) for line in hp67("programs").stdout.splitlines()]
    assert {"tutorial/heron Triangle area", "pauly-gaschuetz-1979/example-3"} <= set(lines)


def test_a_users_folders_come_first_and_every_name_listed_loads(hp67, own_folders):
    programs = json.loads(hp67("programs", "--json").stdout)["programs"]
    assert [(each["name"], each["title"]) for each in programs[:5]] == [
        ("maths/double", "Twice X"),
        ("notes", "(does not load)"),
        ("long.crd", "(200 steps, no title)"),
        ("long", "(data)"),
        ("tutorial/heron", "My own"),
    ]
    assert [each["name"] for each in programs].count("tutorial/heron") == 1
    assert read_program("long.crd").steps == LONG.steps
    assert hp67("run", "maths/double", "--keys", "4 A").stdout == "Display:  8.00\n"
    assert hp67("verify", "twice").exit_code == 0


def test_a_folder_that_is_not_there_is_named(hp67, monkeypatch):
    monkeypatch.setenv("HP67_PATH", "nowhere")
    result = hp67("programs")
    assert result.exit_code == 0 and "nowhere, which is not a folder" in result.stderr


def test_a_slip_in_a_name_gets_the_name(hp67):
    assert "Did you mean tutorial/heron?" in hp67("run", "tutorial/herron").stderr
