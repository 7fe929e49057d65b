"""Teenix's card files, against files that are put together here from the description."""

import json

import pytest

from hp67 import InputError, InputWarning, Program, Status, read_program, write_card

pytestmark = pytest.mark.filterwarnings("error")

CIRCLE = Program(bytes.fromhex("FA0248390E"), Status(), "Circle")
DIGITS = "0" * 21 + "2220013" + "3e00000" + "af20849" + "0" * 210 + "ff5085c" * 2


def teenix(model="67", name="Circle", digits=DIGITS, end="\r\n", run=False):
    lines = [digits] if run else [int(digit, 16) for digit in digits]
    body = "".join(f"{line}{end}" for line in (model, "", name, *lines))
    return bytes(byte ^ 0x55 for byte in f"NeWe\r{len(body)}\r{body}".encode())


@pytest.mark.parametrize(("asked", "written"), [(None, "67"), ("67", "67"), ("97", "97"), (97, "97")])
def test_it_is_written_for_the_model_asked_for(asked, written, tmp_path):
    (path,) = write_card(CIRCLE, tmp_path / "circle.hpp", model=asked)
    assert path.read_bytes() == teenix(written)


def test_convert_has_a_default_model_for_each_format(hp67, saved, tmp_path):
    source = saved(teenix())
    for name, options in {"a.hpp": [], "b.hpp": ["--model", "97"], "a.txt": [], "b.txt": ["--model", "67"]}.items():
        assert hp67("convert", source, "--output", tmp_path / name, *options).exit_code == 0
    assert [(tmp_path / name).read_bytes() for name in ("a.hpp", "b.hpp")] == [teenix("67"), teenix("97")]
    assert ["31 25 11" in (tmp_path / name).read_text("utf-8") for name in ("a.txt", "b.txt")] == [False, True]


def test_there_is_no_third_model(tmp_path):
    with pytest.raises(InputError, match="model cannot be '65'"):
        write_card(CIRCLE, tmp_path / "circle.hpp", model="65")


@pytest.mark.parametrize("model", ["67", "97"])
@pytest.mark.parametrize("form", [{}, {"end": "\n"}, {"end": "\r"}, {"run": True}], ids=str)
def test_either_model_s_card_is_read(model, form, saved, hp67):
    path = saved(teenix(model, **form))
    assert (read_program(path), read_program(path).title) == (CIRCLE, "Circle")
    assert json.loads(hp67("check", path, "--json").stdout)["programs"][0]["model"] == model


def test_an_editor_may_have_added_a_line_end(saved):
    assert read_program(saved(teenix() + b" \r\n")) == CIRCLE


def test_the_sides_are_numbered_as_teenix_numbers_them(tmp_path):
    files = write_card(Program(b"\x11" * 113), tmp_path / "long.hpp")
    assert [path.name for path in files] == ["long_1.hpp", "long_2.hpp"]


def test_a_long_title_is_cut_with_a_warning(tmp_path):
    with pytest.warns(InputWarning, match="a title of more than 20 plain characters"):
        (path,) = write_card(Program(CIRCLE.steps, None, "The area of a circle."), tmp_path / "circle.hpp")
    assert path.read_bytes() == teenix(name="The area of a circle")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (teenix("65"), "for another calculator"),
        (teenix()[:16], "ends before its digits"),
        (teenix(digits=DIGITS[:-1]), "does not have the 266 digits"),
        (teenix(digits=DIGITS[:-1] + "x", run=True), "does not have the 266 digits"),
        (teenix(digits=DIGITS[:-1] + "d"), "its two copies differ"),
    ],
    ids=range(5),
)
def test_a_damaged_card_is_refused(content, message, saved):
    with pytest.raises(InputError, match=message):
        read_program(saved(content))
