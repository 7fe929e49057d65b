import gzip
import json
import re
from decimal import Decimal

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from hp67 import Card, InputError, InputWarning, Program, Status, read_card, read_program, write_card
from hp67.cards.saving import FORMATS

pytestmark = pytest.mark.filterwarnings("error")

CIRCLE = Program(bytes.fromhex("FA0248390E"), Status())
LONG = Program(bytes(range(1, 225)), Status((True, False, False, True), "GRD", "ENG", 7))
WORDS = ["3100222", "00000e3", "94802fa", *["0000000"] * 30, "c5805ff"]

statuses = st.builds(
    Status,
    st.tuples(*[st.booleans()] * 4),
    st.sampled_from(["DEG", "RAD", "GRD"]),
    st.sampled_from(["FIX", "SCI", "ENG"]),
    st.integers(0, 9),
)
programs = st.builds(Program, st.binary(max_size=224) | st.binary(min_size=200, max_size=224), statuses)
numbers = st.builds(lambda m, e: Decimal(m).scaleb(e), st.integers(1 - 10**10, 10**10 - 1), st.integers(-99, 90))
in_one_folder = settings(max_examples=25, suppress_health_check=[HealthCheck.function_scoped_fixture])


@pytest.mark.parametrize(("format", "model"), [*((format, "97") for format in FORMATS), ("listing", "67")])
@in_one_folder
@given(program=programs)
def test_any_program_survives_a_round_trip(format, model, program, tmp_path):
    if format == "panamatik":
        program = Program(program.steps.translate(None, bytes.fromhex("0F1F2F4F6E8E")), program.status)
    files = write_card(program, tmp_path / "card", format, overwrite=True, model=model)
    for order in (files, files[::-1]):
        back = read_program(*order)
        assert (back.memory, back.status) == (program.memory, program.status)


@pytest.mark.parametrize("format", FORMATS)
@in_one_folder
@given(registers=st.tuples(*[numbers] * 26))
def test_any_registers_survive_a_round_trip(format, registers, tmp_path):
    files = write_card(Card(registers=registers), tmp_path / "card", format, overwrite=True)
    assert read_card(*files[::-1]).registers == registers


@pytest.mark.parametrize("format", [format for format in FORMATS if format != "panamatik"])
def test_the_unused_bytes_are_kept(format, tmp_path):
    program = Program(bytes.fromhex("1F2F4F6E8EFF"), Status())
    assert read_program(*write_card(program, tmp_path / "card", format)) == program


def test_a_crd_has_the_known_words(tmp_path):
    (path,) = write_card(CIRCLE, tmp_path / "circle.crd")
    assert re.findall(r"\w+", path.read_text()) == WORDS


def test_an_hp67card_is_laid_out_as_hp67emu_writes_it(tmp_path):
    (path,) = write_card(CIRCLE, tmp_path / "circle.hp67card")
    assert path.read_bytes() == b"HP67CARD\1\1\0\0" + bytes.fromhex("".join(WORDS)) + bytes(119)


def test_a_nonpareil_card_is_read_packed_or_not(tmp_path, saved):
    (path,) = write_card(CIRCLE, tmp_path / "circle", "nonpareil")
    xml = gzip.decompress(path.read_bytes())
    assert re.findall(rb"<word>(\w+)</word>", xml)[:3] == [b"3100222", b"e3", b"94802fa"]
    assert read_program(saved(xml)) == CIRCLE


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (",".join([*WORDS[:-1], "c5805fe"]), "bad checksum"),
        (",".join(WORDS[:20]), "has 20 words"),
        (b"HP67CARD\1\1\0\0" + bytes.fromhex("".join([*WORDS[:-1], "0000001"])) + bytes(119), "bad checksum"),
        (b"HP67CARD\2\1\0\0" + bytes(238), "version 1"),
        (b"HP67CARD\1\1\0\0" + bytes(100), "has 112 bytes"),
        (b"HP67CARD\1\0\0\0" + bytes(238), "nothing recorded"),
        (gzip.compress(b"<magcard>" + b" " * 50_000_000), "1 MB when unpacked"),
        (gzip.compress(b"<magcard/>")[:-9], "damaged"),
        ('<?xml version="1.0"?><!DOCTYPE m [<!ENTITY e "0">]><magcard><word>&e;</word></magcard>', "entities"),
    ],
    ids=lambda value: value[:16] if isinstance(value, str) else "bytes",
)
def test_damaged_files_are_refused_by_name(content, message, saved):
    with pytest.raises(InputError, match=f"damaged.bin.*{message}"):
        read_card(saved(content, "damaged.bin"))


def test_two_sides_are_read_back_under_the_name_that_was_given(tmp_path):
    assert [path.name for path in write_card(LONG, tmp_path / "long.crd")] == ["long-1.crd", "long-2.crd"]
    assert read_program(tmp_path / "long.crd") == LONG


def test_a_lone_side_of_two_warns_and_two_first_sides_are_refused(tmp_path):
    first, _ = write_card(LONG, tmp_path / "long.crd")
    with pytest.warns(InputWarning, match="only side 1"):
        assert read_program(first).steps == LONG.steps[:112]
    with pytest.raises(InputError, match="begins at step 001"):
        read_program(first, first)


def test_the_status_of_the_side_read_last_wins(tmp_path):
    first, _ = write_card(LONG, tmp_path / "a.crd")
    _, second = write_card(Program(LONG.steps, Status()), tmp_path / "b.crd")
    assert (read_program(first, second).status, read_program(second, first).status) == (Status(), LONG.status)


def test_nothing_is_written_if_one_side_would_overwrite_a_file(tmp_path):
    (tmp_path / "long-2.crd").write_text("mine")
    with pytest.raises(InputError, match=r"long-2\.crd: exists already"):
        write_card(LONG, tmp_path / "long.crd")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"long-2.crd": "mine"}


def test_what_a_format_cannot_hold_is_named(tmp_path):
    card = Card(Program(CIRCLE.steps, Status(), "Circle", {"A": "r"}, {1: "start"}), (Decimal(1),) * 26)
    with pytest.warns(InputWarning, match="the registers.*the title; the key captions; the comments"):
        write_card(card, tmp_path / "circle.mcrd")


@pytest.mark.parametrize(
    ("format", "model"), [("crd", None), ("hpp", "67"), ("nonpareil", None), ("hp67card", None), ("panamatik", "67")]
)
def test_check_says_which_format_it_read(format, model, hp67, tmp_path):
    (path,) = write_card(CIRCLE, tmp_path / "circle", format)
    (read,) = json.loads(hp67("check", path, "--json").stdout)["programs"]
    assert (read["layout"], read["model"], read["left_out"]) == (format, model, [])


DESCRIBED = "title: Scale\nkey A: inches\nname R1: factor\n# Press A.\n"


@pytest.mark.parametrize(
    ("suffix", "kept"),
    [(".hp67card", ()), (".mcrd", ()), (".hp67", ()), (".hpp", ("title",)), (".crd", ("title", "captions"))],
)
def test_whatever_a_format_drops_of_a_data_card_is_named(suffix, kept, saved, tmp_path):
    card = read_card(saved(f"{DESCRIBED}data R1: 2.54\n"))
    with pytest.warns(InputWarning, match="cannot hold") as caught:
        write_card(card, tmp_path / f"out{suffix}")
    everything = ("title", "captions", "names of the registers", "instructions")
    assert [part for part in everything if part not in str(caught[0].message)] == list(kept)
    again = read_card(tmp_path / f"out{suffix}")
    assert (again.title == "Scale", again.captions == {"A": "inches"}) == ("title" in kept, "captions" in kept)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("body", ["data R1: 2.54\n", "LBL A\n"])
def test_a_listing_drops_nothing(body, saved, tmp_path):
    write_card(read_card(saved(DESCRIBED + body)), tmp_path / "out.txt")
    again = read_card(tmp_path / "out.txt").described
    assert (again.title, again.captions, again.register_names) == ("Scale", {"A": "inches"}, {"R1": "factor"})
    assert again.instructions == "Press A."


def test_a_program_s_names_and_model_are_not_dropped_in_silence(saved, tmp_path):
    card = read_card(saved("model: 97\nname R1: factor\nLBL A\n"))
    with pytest.warns(InputWarning, match="cannot hold the names of the registers; the model"):
        write_card(card, tmp_path / "out.crd")


def test_a_data_card_s_model_is_not_dropped_in_silence(saved, tmp_path):
    card = read_card(saved("model: 97\ndata R1: 5\n"))
    with pytest.warns(InputWarning, match="cannot hold the model"):
        write_card(card, tmp_path / "out.crd")
    own, as_97, as_67 = (
        write_card(card, tmp_path / "out.hpp", overwrite=True, model=model)[0].read_bytes()
        for model in (None, "97", "67")
    )
    assert own == as_97 != as_67


@pytest.mark.parametrize("suffix", [".crd", ".mcrd", ".hpp"])
def test_a_program_that_grows_to_two_sides_replaces_its_one_sided_file(suffix, tmp_path):
    path, longer = tmp_path / f"card{suffix}", Program(b"\x02" * 150)
    write_card(Program(b"\x01"), path)
    with pytest.raises(InputError, match="exists already"):
        write_card(longer, path)
    assert list(tmp_path.iterdir()) == [path]
    sides = write_card(longer, path, overwrite=True)
    assert sorted(tmp_path.iterdir()) == sides and len(sides) == 2
    assert read_card(path).program.memory == longer.memory


@pytest.mark.parametrize("suffix", [".crd", ".mcrd", ".hpp"])
def test_a_program_that_shrinks_to_one_side_is_read_in_place_of_its_two_old_files(suffix, tmp_path):
    path = tmp_path / f"card{suffix}"
    write_card(Program(b"\x02" * 150), path)
    write_card(Program(b"\x01"), path, overwrite=True)
    assert read_card(path).program.memory == Program(b"\x01").memory


@pytest.mark.parametrize("taken", ["card-1.crd", "card-2.crd"])
def test_the_file_of_either_side_is_replaced_only_when_asked(taken, saved, tmp_path):
    old = saved("mine", taken)
    with pytest.raises(InputError, match=f"{taken}: exists already"):
        write_card(Program(b"\x02" * 150), tmp_path / "card.crd")
    assert (list(tmp_path.iterdir()), old.read_text()) == ([old], "mine")
