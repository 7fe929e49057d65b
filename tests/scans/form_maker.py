"""Made-up programs drawn as real reports print them: on HP's form, as names alone, and photographed on a desk."""

import io
import random
from typing import NamedTuple

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFilter

from hp67.listings.spellings import plain_name
from hp67.listings.writer import keys_67
from hp67.machine.display import keycodes_text
from page_maker import font, write

SIZE = (2550, 3300)
ROWS, TOP, PITCH = 56, 300, 44
PANELS = (160, 1290)
NOTES = ["loop 3 times", "RCL count", "x 100", "store t in R2", "if x = 0, stop", "see eq. 12", "1 - p", "STO sum"]
BOXED = ["n", "x2", "used", "10", "sum", "a", "Pi", "1/x", "RCL", "t0", "S", "e", "+", "24", "SIN", "x 35"]
BOXES = {
    "REGISTERS": [list("0123456789"), [f"S{digit}" for digit in range(10)], list("ABCDEI")],
    "LABELS": [list("ABCDE"), list("abcde"), list("01234"), list("56789")],
}


class FormStyle(NamedTuple):
    # On the form: "pasted" tape, "numbered" tape, "typed" rows or a tape's "names".
    # Without it: a "list" of typed names, or a bare "tape".
    layout: str = "pasted"
    face: str = "dots"
    # "copy", "aged" or "photo".
    finish: str = "copy"
    # In rows: how far below the form's rows a tape begins, and how much further it has slipped at its end.
    offset: float = 0
    drift: float = 0
    dpi: int = 200
    skew: float = 0
    note_face: str = "DejaVuSans-Oblique.ttf"


def draw_form(program, style, seed=0, first=1):
    choose = random.Random(seed)
    page = Image.new("L", SIZE, 255)
    if style.layout == "tape":
        page = _tape(program, style)
    elif style.layout == "list":
        _typed_list(ImageDraw.Draw(page), program, style, choose)
    else:
        _printed_form(ImageDraw.Draw(page), style, first, choose)
        for panel, left in enumerate(PANELS):
            steps = program[panel * ROWS : (panel + 1) * ROWS]
            _fill_panel(ImageDraw.Draw(page), left, steps, first + panel * ROWS, style, choose)
    return {"copy": _copied, "aged": _aged, "photo": photographed}[style.finish](page, style, seed)


def _printed_form(pen, style, first, choose):
    small, bottom = font("DejaVuSans.ttf", 25), TOP + ROWS * PITCH
    pen.text((1275, 190), "Program Listing", 0, font("DejaVuSans-Bold.ttf", 64), "ms")
    pen.rectangle((PANELS[0], TOP, 2420, bottom), outline=0, width=4)
    for panel, left in enumerate(PANELS):
        for offset in (0, 550) if style.layout == "names" else (0, 115, 330, 550):
            pen.line((left + offset, TOP, left + offset, bottom), 0, 3)
        if style.layout == "names":
            continue
        for heading, offset in (("STEP", 58), ("KEY ENTRY", 222), ("KEY CODE", 440), ("COMMENTS", 840)):
            pen.text((left + offset, TOP - 12), heading, 0, small, "ms")
        for row in range(ROWS):
            pen.line((left, TOP + row * PITCH, left + 550, TOP + row * PITCH), 0, 2)
            if (number := first + panel * ROWS + row) == 1 or number % 10 == 0:
                pen.text((left + 12, TOP + row * PITCH + 30), f"{number:03d}", 0, small, "ls")
    if style.layout == "names":
        return
    heading = "REGISTERS" if first == 1 else "LABELS"
    pen.text((1290, bottom + 36), heading, 0, small, "ms")
    height = choose.choice([70, 2 * PITCH])
    for row, names in enumerate(BOXES[heading]):
        top, width = bottom + 48 + row * height, 2260 / len(names)
        for place, name in enumerate(names):
            left = PANELS[0] + place * width
            pen.rectangle((left, top, left + width, top + height), outline=0, width=3)
            pen.text((left + 10, top + 28), name, 0, small, "ls")
            if choose.random() < 0.6:
                pen.text((left + 60, top + 58), choose.choice(BOXED), 0, font(style.note_face, 38), "ls")


def _fill_panel(pen, left, steps, first, style, choose):
    pitch = PITCH * (1 + style.drift * choose.uniform(0.6, 1) / ROWS)
    top = TOP + style.offset * PITCH * choose.uniform(0.6, 1)
    start = left + {"numbered": 70, "names": 60}.get(style.layout, 135)
    if style.layout in ("pasted", "numbered") and steps:
        pen.rectangle((start - 8, top - 2, left + choose.choice([535, 570]), top + len(steps) * pitch + 4), 255)
    for row, instruction in enumerate(steps):
        baseline = top + row * pitch + 36
        if style.layout == "typed":
            face, wobble = font(style.face, 31), choose.uniform(-3, 2)
            pen.text((left + 125, baseline + wobble), _typed_name(instruction), 0, face, "ls")
            pen.text((left + 530, baseline + wobble), keycodes_text(instruction, "67").strip(), 0, face, "rs")
        else:
            fields = [f"{first + row:03d}", instruction.mnemonic.rjust(6), keycodes_text(instruction, "97").rjust(9)]
            shown = {"pasted": fields[1:], "numbered": fields, "names": fields[:2]}[style.layout]
            write(pen, start, baseline, " ".join(shown), style.face, 23)
        if choose.random() < 0.2:
            pen.text((left + 590, baseline), choose.choice(NOTES), 0, font(style.note_face, 36), "ls")


def _typed_name(instruction):
    """A typewriter has none of the calculator's signs."""
    keys = keys_67(instruction)
    if keys.isascii():
        return keys
    return (keys[:2] if keys[:2] in ("f ", "g ", "h ") else "") + plain_name(instruction).replace("*", "x")


def _typed_list(pen, program, style, choose):
    write(pen, 300, 270, "APPENDIX B.  STEPS OF THE PROGRAM", style.face, 27)
    for at, instruction in enumerate(program):
        column, row = divmod(at, 40)
        text = f"{at + 1:3}.  {_typed_name(instruction)}"
        write(pen, 280 + 700 * column, 450 + 60 * row + choose.uniform(-2, 2), text, style.face, 27)


def _tape(program, style):
    page = Image.new("L", (680, 130 + 50 * len(program)), 255)
    for row, each in enumerate(program):
        text = f"{row + 1:03d} {each.mnemonic:>6} {keycodes_text(each, '97'):>9}"
        write(ImageDraw.Draw(page), 80, 100 + 50 * row, text, style.face, 25)
    return page


def _scanned_ink(page, style):
    page = page.rotate(style.skew, Image.BILINEAR, fillcolor=255).filter(ImageFilter.GaussianBlur(1.1))
    page = page.resize((page.width * style.dpi // 300, page.height * style.dpi // 300), Image.BOX)
    return 1 - np.asarray(page, np.float32) / 255


def _copied(page, style, seed):
    """A photocopy has specks, punched holes and a black edge."""
    noise = np.random.default_rng(seed)
    pen = ImageDraw.Draw(page)
    pen.rectangle((0, 0, 35, page.height), 0)
    for y in (420, 1680, 2940):
        pen.circle((90, y), 36, 0)
    for x, y, radius in noise.uniform((0, 0, 1), (*page.size, 3.5), (450, 3)):
        pen.circle((x, y), radius, 0)
    ink = _scanned_ink(page, style)
    return Image.fromarray(np.uint8(255) * (ink + noise.normal(0, 0.07, ink.shape) < 0.36))


def _aged(page, style, seed):
    """Old paper is dark in patches, and the print on its back shows through."""
    noise = np.random.default_rng(seed)
    ink = _scanned_ink(page, style)
    back = cv2.GaussianBlur(np.roll(ink[:, ::-1], 17, axis=0), (0, 0), 1.5)
    patches = cv2.resize(noise.random((9, 7), np.float32), ink.shape[::-1], interpolation=cv2.INTER_CUBIC)
    tones = (225 - 25 * patches) * (1 - (0.85 - 0.25 * patches) * ink) * (1 - 0.13 * back)
    return _as_jpeg(tones + noise.normal(0, 3, ink.shape))


def photographed(page, style, seed):
    """The page lies a little curled on a dark desk, seen at a slant, with a shadow over part of it."""
    noise = np.random.default_rng(seed)
    width, height = (1500, 2000) if style.layout == "tape" else (2100, 2800)
    scale = 0.85 * min(width / page.width, height / page.height)
    paper = 215 - 0.68 * (255 - cv2.GaussianBlur(np.asarray(page, np.float32), (0, 0), 1.0))
    corners = np.array([(0, 0), (page.width, 0), page.size, (0, page.height)], np.float32)
    seen = (corners - corners.mean(axis=0)) * scale
    seen[:2, 0] *= noise.uniform(0.8, 0.95)
    seen[1:3, 1] *= noise.uniform(0.94, 1.05) if style.layout != "tape" else 1
    seen = seen @ cv2.getRotationMatrix2D((0, 0), style.skew, 1)[:, :2] + (width / 2, height / 2)
    slant = cv2.getPerspectiveTransform(corners, seen.astype(np.float32))
    photo = cv2.warpPerspective(paper, slant, (width, height), borderValue=noise.uniform(45, 95))
    x, y = np.meshgrid(np.arange(width, dtype=np.float32), np.arange(height, dtype=np.float32))
    curl = np.float32(noise.uniform(-30, 30)) * np.sin(np.pi * y / height)
    photo = cv2.remap(photo, x + curl, y + curl / 4 * np.sin(np.pi * x / width), cv2.INTER_LINEAR, None, 1)
    across, down = noise.uniform(-1, 1, 2)
    slope = across * (x / width - 0.5) + down * (y / height - 0.5)
    light = (1 - 0.25 * slope) * (1 - 0.3 / (1 + np.exp(-25 * (slope - 0.1))))
    return _as_jpeg(cv2.GaussianBlur(photo * light, (0, 0), 0.9) + noise.normal(0, 3, photo.shape))


def _as_jpeg(tones):
    Image.fromarray(tones.clip(0, 255).astype(np.uint8)).save(file := io.BytesIO(), "JPEG", quality=70)
    return Image.open(file)
