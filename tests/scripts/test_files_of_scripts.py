"""Which files a script may read and write, and what it reports."""

from pathlib import Path

import pytest

from hp67 import Calculator, InputError, InputWarning, Program, read_card, read_program, write_card
from hp67.scripts.card_stores import CardsInMemory
from hp67.scripts.script import parse_script

pytestmark = pytest.mark.filterwarnings("error")

SQUARE = "LBL A\nX^2\nRTN\n"
KEY_IN_A_PROGRAM = "PRGM LBL B 1/X RTN\n"
LETTER = "Dear Ann,\n\nthe results are\n1\n2\nand I hope that\nyou like them.\n\nYours\n"
OTHER_FILES = {
    "letter": LETTER,
    "letter with steps": "Dear Sir,\nplease try these keys\nLBL A\n2\n*\nRTN\nYours faithfully\n",
    "empty": "",
    "numbers": "x\n1\n2\n3\n",
    "bytes": "\0\1\2",
}


@pytest.fixture
def play(tmp_path):
    """Plays a script in the folder `own`, and returns the reports of what it wrote."""
    (tmp_path / "own").mkdir()

    def play(text):
        (tmp_path / "own/test.keys").write_text(text, encoding="utf-8")
        reports = []
        Calculator().play(tmp_path / "own/test.keys", on_write=reports.append)
        return [report.replace(f"{tmp_path}/", "") for report in reports]

    return play


def test_each_file_written_is_reported(play):
    assert play("1 STO 0 P<>S 2 STO 0 W/DATA\nwrite a.crd\nW/DATA\nwrite a.crd overwrite") == [
        "Wrote own/a-1.crd.",
        "Wrote own/a-2.crd.",
        "Wrote own/a-1.crd, in place of the file that was there.",
        "Wrote own/a-2.crd, in place of the file that was there.",
    ]


@pytest.mark.parametrize("content", OTHER_FILES.values(), ids=OTHER_FILES)
@pytest.mark.parametrize("name", ["../other.txt", "..\\other.txt", "link.txt", "up/other.txt", "{tmp_path}/other.txt"])
def test_another_kind_of_file_outside_the_folder_is_never_replaced(play, tmp_path, name, content):
    (tmp_path / "other.txt").write_text(content)
    (tmp_path / "own/link.txt").symlink_to(tmp_path / "other.txt")
    (tmp_path / "own/up").symlink_to(tmp_path)
    with pytest.raises(InputError, match=r"line 2: .*outside the script's folder, and is no card or listing"):
        play(f"{KEY_IN_A_PROGRAM}write {name.format(tmp_path=tmp_path)} overwrite")
    assert (tmp_path / "other.txt").read_text() == content
    assert sorted(path.name for path in tmp_path.iterdir()) == ["other.txt", "own"]


def test_a_folder_whose_name_begins_like_the_script_s_is_outside(play, tmp_path):
    (tmp_path / "own-letters").mkdir()
    (tmp_path / "own-letters/a.txt").write_text(LETTER)
    with pytest.raises(InputError, match="outside the script's folder"):
        play(f"{KEY_IN_A_PROGRAM}write ../own-letters/a.txt overwrite")


def test_a_link_cannot_create_another_kind_of_file(play, tmp_path):
    (tmp_path / "own/link.txt").symlink_to(tmp_path / "settings.ini")
    with pytest.raises(InputError, match="may create only a card or a listing"):
        play(f"{KEY_IN_A_PROGRAM}write link.txt overwrite")
    assert not (tmp_path / "settings.ini").exists()


@pytest.mark.parametrize("suffix", [".txt", ".hp67card", ".hp67", ".crd"])
def test_a_card_outside_is_replaced_and_every_old_version_is_kept(play, tmp_path, suffix):
    card = write_card(Program(bytes.fromhex("fa020e")), tmp_path / f"card{suffix}")[0]
    card.chmod(0o600)
    old = card.read_bytes()
    first, _ = play(f"{KEY_IN_A_PROGRAM}write ../{card.name} overwrite\nPi\nwrite ../{card.name} overwrite")
    assert first.endswith(f"outside the script's folder. The old file is kept as card.old{suffix}.")
    assert (tmp_path / f"card.old{suffix}").read_bytes() == old
    assert (tmp_path / f"card.old{suffix}").stat().st_mode & 0o777 == 0o600
    assert read_program(tmp_path / f"card.old2{suffix}").memory[:4].hex() == "fb010e00"
    assert read_program(card).memory[:4].hex() == "fb010e48"


def test_the_file_that_two_sides_supersede_has_the_same_protection(play, tmp_path):
    two_sides = "1 STO 0 P<>S 2 STO 0 W/DATA\nwrite ../data.crd overwrite"
    (tmp_path / "data.crd").write_text(LETTER)
    with pytest.raises(InputError, match="is no card or listing"):
        play(two_sides)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["data.crd", "own"]
    (tmp_path / "data.crd").write_text(SQUARE)
    assert play(two_sides)[-1].startswith("Removed own/../data.crd, since the card now has two sides.")
    assert (tmp_path / "data.old.crd").read_text() == SQUARE


@pytest.mark.parametrize("name", ["own/card.txt", "card.txt"])
def test_a_read_only_file_is_never_replaced(play, tmp_path, name):
    (tmp_path / name).write_text(SQUARE)
    (tmp_path / name).chmod(0o444)
    with pytest.raises(InputError, match="is read-only"):
        play(f"{KEY_IN_A_PROGRAM}write ../{name} overwrite")
    assert (tmp_path / name).read_text() == SQUARE
    assert not (tmp_path / "card.old.txt").exists()


def test_python_is_warned_of_a_file_outside_even_if_it_does_not_ask(tmp_path):
    (tmp_path / "own").mkdir()
    (tmp_path / "own/test.keys").write_text("W/DATA\nwrite inside.txt\nW/DATA\nwrite ../outside.txt")
    with pytest.warns(InputWarning, match="outside.txt, outside the script's folder") as caught:
        Calculator().play(tmp_path / "own/test.keys")
    assert len(caught) == 1


@pytest.mark.parametrize("line", [r"card sub\circle.txt", r"load sub\circle", r'CLX load ".\sub\circle.txt" CLX'])
def test_a_path_with_backslashes_loads_everywhere(tmp_path, line):
    (tmp_path / "sub").mkdir()
    (tmp_path / "sub/circle.txt").write_text(SQUARE)
    (tmp_path / "test.keys").write_text(f"{line}\n3 A\nexpect X 9")
    assert [outcome.verdict for outcome in Calculator().play(tmp_path / "test.keys")] == ["agrees"]


def test_a_script_in_memory_touches_no_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("on-disk.txt").write_text(SQUARE)
    text = "card sub/square\n3 A STO 0 P<>S STO 1 W/DATA\nwrite ../out.crd\nOFF ON\ncard ../out.crd\nexpect S0 9"
    with CardsInMemory({"square.txt": SQUARE.encode()}).in_use() as cards:
        assert [outcome.verdict for outcome in Calculator().play(parse_script(text, "own/a.keys"))] == ["agrees"]
        for name in ("on-disk.txt", tmp_path / "on-disk.txt", "starter/../../README.md"):
            with pytest.raises(InputError, match="there is no such card here"):
                Calculator().keys(f"card {name}")
    assert list(cards.written) == ["out-1.crd", "out-2.crd"]
    assert [path.name for path in tmp_path.iterdir()] == ["on-disk.txt"]
    assert read_card("on-disk.txt").program.steps.hex() == "fa020e"


def test_a_script_in_memory_finds_the_bundled_program_beside_it():
    with CardsInMemory({"card-2.txt": SQUARE.encode()}).in_use():
        calc = Calculator()
        calc.play(parse_script("card card-2.txt", "pauly-gaschuetz-1979/mine.keys"))
    assert calc.program.memory == read_program("pauly-gaschuetz-1979/card-2").memory


def test_writing_between_two_sides_says_what_crd_is_waiting_for(tmp_path):
    write_card(Program(b"\x02" * 150), tmp_path / "long.crd")
    script = parse_script("card long-1.crd\nPRGM\nwrite copy.crd", str(tmp_path / "s.keys"))
    with pytest.warns(InputWarning, match="only side 1"), pytest.raises(InputError, match="line 3: Crd is asking for"):
        Calculator().play(script)


def test_writing_the_program_enables_lift(tmp_path):
    calc = Calculator()
    calc.play(parse_script("PRGM SIN RUN 5 ENTER PRGM\nwrite a.crd\nRUN 3", str(tmp_path / "s.keys")))
    assert calc.stack[:3] == (3, 5, 5)
