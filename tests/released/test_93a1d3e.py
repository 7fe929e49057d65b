"""What users stored with release 93a1d3e still opens whole.

The release itself wrote these files, and played the script. Where it wrote the same bytes as 3ab1ee3, the file is kept
only there. Never write them again with a later version: add a folder.
"""

import json
import shutil
from pathlib import Path

import pytest

from hp67 import Program, Status, read_card, read_program

pytestmark = pytest.mark.filterwarnings("error")

STORED = Path(__file__).with_name("93a1d3e")
SHORT = Program(bytes.fromhex("FA0248398F0E"), Status((True, False, False, True), "RAD", "SCI", 4))
ROOT_OF_TWO = "1.4142135623730950488"


@pytest.fixture
def resumed(hp67, tmp_path):
    """Runs keys on a copy of a stored state, and returns the JSON and the state's file."""

    def run(name, keys, *options):
        state = Path(shutil.copy(STORED / name, tmp_path))
        result = hp67("run", "--state", state, "--keys", keys, "--json", *options)
        assert result.exit_code == 0, result.stderr
        return json.loads(result.stdout), state

    return run


def test_a_crd_file_has_its_title_and_captions():
    program = read_program(STORED / "short.crd")
    assert (program, program.title, program.captions["A"]) == (SHORT, "Area of a circle", "r -> area")


def test_a_panamatik_file_has_its_data_and_comments():
    card = read_card(STORED / "short.hp67")
    assert (card.program, float(card.registers[1]), card.program.comments[5]) == (SHORT, 2.5, "a share")


def test_every_byte_that_panamatik_has_a_name_for():
    named = bytes(byte for byte in range(256) if byte not in (0x0F, 0x1F, 0x2F, 0x4F, 0x6E, 0x8E))
    assert read_program(STORED / "first.hp67") == Program(named[:200])
    assert read_program(STORED / "rest.hp67") == Program(named[200:])


def test_a_state_three_calls_deep_has_its_numbers_and_modes(resumed):
    found, state = resumed("state-in-a-call.txt", "")
    assert (found["stack"], found["step"], found["display"]) == (["7", "8", "9", "5"], 21, " 7.000       00")
    assert (found["flags"], found["angle_mode"]) == ([False, True, False, True], "GRD")
    assert {at: value for at, value in enumerate(found["registers"]) if value != "0"} == {13: "4", 20: "5"}
    written = state.read_text(encoding="utf-8")
    for kept in ("Three calls deep", "x → 2x + 111", "# Stops three calls deep.", "# waits here", "31 25 11"):
        assert kept in written


@pytest.mark.parametrize(("keys", "x"), [("SST SST SST SST SST SST SST", "114"), ("R/S", "125")])
def test_a_state_returns_from_its_calls_innermost_first(resumed, keys, x):
    assert resumed("state-in-a-call.txt", keys)[0]["stack"][0] == x


def test_an_edited_state_has_its_edit_switches_and_long_numbers(resumed):
    found, state = resumed("state-edited.txt", "RUN RCL 2", "--digits", 20)
    assert (found["stack"][:2], found["last_x"], found["step"]) == ([ROOT_OF_TWO] * 2, "2", 3)
    assert found["tape"][0].split() == ["RCL2"]
    assert read_program(state).steps.rstrip(b"\0").hex() == "fa021c48398f0e"


def test_a_state_with_no_program_keeps_lift_disabled(resumed):
    assert resumed("state-blank.txt", "2")[0]["stack"] == ["2", "5", "0", "0"]


def test_a_script_with_blocks_of_tape_and_a_card_in_key_text(hp67):
    result = hp67("verify", STORED / "tape.keys")
    assert (result.exit_code, result.stderr) == (0, "")
    assert sum(line.endswith(" agrees") for line in result.stdout.splitlines()) == 7
