"""Nonpareil's and hp67emu's files, against files that are put together here from their descriptions."""

import gzip
import re

import pytest

from hp67 import InputError, InputWarning, read_card, read_program, write_card

pytestmark = pytest.mark.filterwarnings("error")


def side(header, first, second):
    return [header, first, second, *[0] * 30, (header + first + second) % 2**28]


CIRCLE = side(0x3100222, 0xE3, 0x94802FA)
SQUARE = side(0x3100222, 0, 0xE02FB)
# 1 in I, which comes first on a data card.
DATA = side(0x1100222, 0x0100000, 0)


def magcard(words=CIRCLE, protect=0, size=28):
    body = "".join(f"<word>{word:x}</word>" for word in words)
    return f'<magcard version="1.0" word-size="{size}" word-count="34" write-protect="{protect}">{body}</magcard>'


def hp67card(flags, *sides):
    digits = "".join(f"{word:07x}" for words in sides for word in words)
    return (b"HP67CARD\1" + bytes([*flags, 0]) + bytes.fromhex(digits)).ljust(250, b"\0")


@pytest.mark.parametrize(("protect", "flag"), [(0, 1), (1, 3)])
def test_write_protection_goes_from_each_format_to_the_other(protect, flag, saved, tmp_path):
    (path,) = write_card(read_card(saved(magcard(protect=protect))), tmp_path / "out.hp67card")
    assert path.read_bytes() == hp67card([flag, 0], CIRCLE)
    (path,) = write_card(read_card(saved(hp67card([flag, 0], CIRCLE))), tmp_path / "out.mcrd")
    assert re.sub(r"\n *", "", gzip.decompress(path.read_bytes()).decode()).endswith(magcard(protect=protect))


@pytest.mark.parametrize("suffix", ["txt", "crd", "hpp", "hp67"])
def test_the_other_formats_say_that_they_lose_it(suffix, saved, tmp_path):
    with pytest.warns(InputWarning, match=r"cannot hold the write protection\.$"):
        write_card(read_card(saved(magcard(protect=1))), tmp_path / f"out.{suffix}")


def test_one_of_two_programs_on_a_card_has_to_be_chosen(saved, hp67):
    path = saved(hp67card([1, 1], CIRCLE, SQUARE))
    assert [read_program(path, side=number).steps.hex() for number in (1, 2)] == ["fa0248390e", "fb020e"]
    assert hp67("run", path, "--side", "1", "--keys", "3 A").stdout.split() == ["Display:", "28.27"]
    assert hp67("run", path, "--side", "2", "--keys", "3 B").stdout.split() == ["Display:", "9.00"]
    with pytest.raises(InputError, match=r"each of its sides is side 1 of a program card\. Choose one with --side 1"):
        read_program(path)


def test_an_unrecorded_side_is_ignored_whatever_its_bytes(saved):
    path = saved(hp67card([2, 1], CIRCLE, SQUARE))
    assert read_program(path).steps.hex() == "fb020e"
    with pytest.raises(InputError, match="nothing recorded on side 1"):
        read_program(path, side=1)


def test_a_short_program_and_its_data_share_a_card(saved, tmp_path):
    card = read_card(saved(hp67card([1, 3], DATA, CIRCLE)))
    assert (card.program.steps.hex(), card.registers) == ("fa0248390e", (*[0] * 25, 1))
    assert write_card(card, tmp_path / "out.hp67card")[0].read_bytes() == hp67card([3, 1], CIRCLE, DATA)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (magcard(size=10), "for another calculator: an HP-67 card's word-size is 28"),
        (magcard().replace(">e3<", ">x<"), "word 2, 'x', is not a hex number"),
        (magcard()[:-5], "not well-formed"),
        (magcard([0] * 34), "Is the card blank"),
        (magcard(side(0x3103222, 0, 1)), "modes that the calculator does not have"),
        (hp67card([4, 0], CIRCLE), "not an hp67card of version 1"),
    ],
    ids=range(6),
)
def test_what_is_no_sound_card_is_refused(content, message, saved):
    with pytest.raises(InputError, match=message):
        read_card(saved(content))
