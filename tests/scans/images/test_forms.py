"""Whole pages as real reports print them. Each takes the engine some ten seconds."""

import pytest

from form_maker import FormStyle, draw_form
from hp67.machine.instructions import BY_MNEMONIC
from hp67.scans.sources import Pages
from measure import score
from page_maker import made_up_program

PAGES = {
    "drifting tape over boxes": (FormStyle(offset=0.4, drift=1, skew=0.8), 112),
    "a form half filled": (FormStyle(finish="aged", offset=-0.2, drift=-0.9, skew=-1), 83),
    "typed": (FormStyle("typed", "cmtt10.ttf", skew=0.6), 111),
    "a photographed form": (FormStyle("numbered", "DejaVuSansMono.ttf", "photo", drift=0.8, skew=3), 112),
    "typed names": (FormStyle("list", "cmtt10.ttf", skew=1), 120),
}


def scored(style, length, folder):
    program = made_up_program(length, length)
    draw_form(program, style, seed=length).save(path := folder / "page.png")
    return score(path, bytes(each.byte for each in program))


def test_a_tape_on_a_dark_desk_is_no_negative(tmp_path):
    found = scored(FormStyle("tape", "DejaVuSansMono.ttf", "photo", skew=-6), 8, tmp_path)
    assert (found["of the right length"], found["right"]) == (1, 8)


@pytest.mark.slow
@pytest.mark.parametrize("name", PAGES)
def test_a_page_gives_one_program_of_the_right_length(name, tmp_path):
    style, length = PAGES[name]
    found = scored(style, length, tmp_path)
    assert (found["of the right length"], found["unmarked"]) == (1, 0)
    assert found["right"] >= 0.98 * length
    assert found["doubtful"] <= 0.12 * length


@pytest.mark.slow
def test_the_second_page_ends_above_its_boxes_for_labels(tmp_path):
    program = made_up_program(5, 60)
    draw_form(program, FormStyle(face="DejaVuSansMono.ttf", drift=1), first=113).save(path := tmp_path / "page.png")
    (found,) = Pages([path], None).recover(None, lambda *_: None)
    assert [(step.number, step.instruction) for step in found.steps] == list(enumerate(program, 113))


@pytest.mark.slow
def test_a_last_panel_of_one_sign_is_read(tmp_path):
    program = [*made_up_program(7, 56), BY_MNEMONIC["+"]]
    draw_form(program, FormStyle(face="DejaVuSansMono.ttf", drift=0.5)).save(path := tmp_path / "page.png")
    (found,) = Pages([path], None).recover(None, lambda *_: None)
    assert [step.instruction for step in found.steps] == program
