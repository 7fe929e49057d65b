from itertools import combinations

import pytest

from hp67.machine.keyboard import keyboard
from hp67.workspace.legends import KEY_COLOURS, PADS, SHORTCUTS, key_labels


def boxes(model):
    return {cap.label: box for pad in PADS[model] for cap, box in pad.boxes()}


def caps(model):
    return {cap.label: cap for pad in PADS[model] for cap in pad.caps}


@pytest.mark.parametrize(("model", "count"), [("67", 35), ("97", 56)])
def test_every_key_is_there_once(model, count):
    assert set(key_labels(model)) == set(keyboard(model).keys)
    assert len(boxes(model)) == count
    assert {cap.colour for cap in caps(model).values()} <= set(KEY_COLOURS)


@pytest.mark.parametrize("model", PADS)
def test_no_two_keys_overlap(model):
    for a, b in combinations(boxes(model).values(), 2):
        assert a.x + a.width < b.x or b.x + b.width < a.x or a.y + a.height < b.y or b.y + b.height < a.y


def test_wide_and_tall_keys_have_their_published_sizes():
    assert boxes("67")["ENTER↑"] == (9.6, 80.6, 22.2, 7.5)
    assert boxes("97")["+"] == (204.2, 100.4, 18.3, 30)
    assert boxes("97")["0"] == (110.6, 117.9, 41.7, 12.5)
    assert boxes("97")["DSP"] == (180.8, 117.9, 18.3, 12.5)


def test_colours_that_are_easy_to_get_wrong():
    assert caps("67")["R/S"].colour == caps("67")["7"].colour != caps("67")["+"].colour
    assert caps("97")["DSP"].colour == caps("97")["7"].colour != caps("97")["+"].colour != caps("97")["A"].colour


def test_an_inverse_function_shares_its_legend():
    assert caps("67")["4"].below == (("SIN", "f"), ("⁻¹", "g"))
    assert caps("67")["7"].below == (("LN", "f"), ("eˣ", "g"))
    assert caps("67")["f"].below == ()


def test_each_shortcut_names_a_key_of_the_hp67():
    assert set(SHORTCUTS.values()) <= set(caps("67"))
