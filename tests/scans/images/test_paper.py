import cv2
import numpy as np
import pytest
from PIL import Image, ImageDraw

from form_maker import FormStyle, photographed
from hp67.scans.images.paper import flattened


def dots(picture):
    """Returns the middles of the dark spots."""
    _, _, sizes, middles = cv2.connectedComponentsWithStats((picture < 150).astype(np.uint8))
    return middles[1:][sizes[1:, 4] > 8]


def dotted_page():
    page = Image.new("L", (1200, 1600), 255)
    for x in range(200, 1001, 200):
        for y in range(200, 1401, 200):
            ImageDraw.Draw(page).circle((x, y), 6, 0)
    return page


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in (1, 2))])
def test_a_photographed_sheet_comes_out_square_and_white(seed):
    flat = flattened(np.asarray(photographed(dotted_page(), FormStyle(skew=5), seed)))
    found = dots(flat)
    assert len(found) == 35
    rows = np.sort(found[:, 1]).reshape(7, 5)
    # The rows lay up to 150 pixels askew. What is left is the paper's curl.
    assert np.ptp(rows, axis=1).max() < 15
    assert np.ptp(np.diff(rows.mean(axis=1))) < 8
    assert np.percentile(flat, 2) > 220


def test_print_in_a_hard_shadow_is_not_taken_for_the_desk():
    page = np.array(dotted_page())
    page[1100:] //= 2
    assert len(dots(flattened(page))) == 35


def test_two_tapes_on_one_desk_are_both_kept():
    desk = np.full((1800, 2800), 60, np.uint8)
    desk[100:1700, 100:1300] = desk[100:1700, 1500:2700] = np.asarray(dotted_page())
    assert len(dots(flattened(desk))) == 70
