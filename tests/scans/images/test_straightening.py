import numpy as np
from PIL import Image, ImageDraw, ImageFont

from hp67.scans.images.straightening import upright, without_rules
from hp67.scans.images.words import lines_of
from page_maker import FONTS

LINES = ["001 RCL4 36 04", "002 SIN 41", "003 GTO2 22 02", "004 RTN 24"]


def test_a_negative_that_lies_askew_on_its_side_is_read(engine):
    page = Image.new("L", (420, 240), 30)
    ImageDraw.Draw(page).text((40, 40), "\n".join(LINES), 200, ImageFont.truetype(FONTS / "DejaVuSerif.ttf", 28))
    picture, boxes = upright(np.asarray(page.rotate(94, Image.BILINEAR, expand=True, fillcolor=30)), engine)
    lines = lines_of(word for each in engine.read_boxes(picture, boxes) for word in each.words())
    assert ["".join(word.text for word in line).replace("0", "O") for line in lines] == [
        line.replace(" ", "").replace("0", "O") for line in LINES
    ]


def test_rules_go_and_a_minus_sign_stays():
    sign = np.full((100, 200), 255, np.uint8)
    sign[50:53, 60:72] = 0
    ruled = sign.copy()
    ruled[70:72, :] = ruled[:, 20:22] = 0
    clean, rules = without_rules(ruled, 20)
    assert (clean == sign).all()
    assert [(rule.level, rule.width) for rule in rules] == [(71, 200)]
