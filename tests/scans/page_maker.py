"""Made-up programs drawn as scanned pages, each from a seed: face, layout, skew, turn and wear."""

import random
import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

import matplotlib
import numpy as np
from matplotlib.ft2font import FT2Font
from PIL import Image, ImageDraw, ImageFilter, ImageFont

from hp67.listings.writer import keys_67
from hp67.machine.display import keycodes_text
from hp67.machine.instructions import BY_MNEMONIC, INSTRUCTIONS

FONTS = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
# Seven rows of five dots, each row a digit in base 32. The zero is slashed, as on the HP-97's printer.
DOT_ROWS = """0 ehjlphe 1 4c4444e 2 eh1248v 3 v2421he 4 26aiv22 5 vgu11he 6 68guhhe 7 v124888 8 ehhehhe 9 ehhf12c
A ehhvhhh B uhhuhhu C ehggghe D u99999u E vgguggv F vgguggg G fggjhhf H hhhvhhh I e44444e K hikokih L ggggggv
M hrllhhh N hppljjh O ehhhhhe P uhhuggg R uhhukih S ehge1he T v444444 U hhhhhhe V hhhaa44 W hhhllrh X hha4ahh
Y hha4444 Z v1248gv a 00e1fhf b gguhhhu c 00fgggf d 11fhhhf e 00ehvge i 40c444e * 04lel40 + 044v440 - 000v000
× 0ha4ah0 ÷ 040v040 / 11248gg . 00000cc ? eh12404 = 00v0v00 ≠ 12v4v8g > 8421248 < 248g842 ≤ 248420v % pp248jj
! 4444404 ↑ 4el4444 ↓ 4444le4 → 042v240 ⇄ 2v208v8 √ 7444kc4 Σ v84248v ² c248e00 ˣ a4a0000 ⁻ 0e00000 ¹ 4c44e00
x 00ha4ah"""
DOTS = dict(re.findall(r"(\S) (\w{7})", DOT_ROWS))
COMMON = "+ + - × × × ÷ X⇄Y R↓ P⇄S CHS RTN 0 1 2 8 STO0 STO8 RCL0 RCL8 RCL6 RCLB"
COMMENTS = ["Store n in R1", "Is x = 0?", "Sum of 12 terms", "Print the result", "Loop"]
PROSE = "The program of Table 2 was run 24 times, and R 4 then held 0.713 for each of the 19 samples."


class Style(NamedTuple):
    face: str = "DejaVuSansMono.ttf"
    # tape, codes-first, names, form (ruled, with comments) or sparse-form (only every tenth step has its number).
    layout: str = "tape"
    model: str = "97"
    columns: int = 2
    rows: int = 56
    dpi: int = 200
    skew: float = 0
    turn: int = 0
    # From 0, as printed, to 1, a poor copy of a copy.
    wear: float = 0


def made_up_program(seed, length):
    choose = random.Random(seed)
    keyable = [each for each in INSTRUCTIONS if each.keyable]
    common = [BY_MNEMONIC[name] for name in COMMON.split()]
    return [choose.choice(choose.choice([common, keyable])) for _ in range(length)]


def step_text(number, instruction, style):
    name = instruction.mnemonic.rjust(5) if style.model == "97" else keys_67(instruction).ljust(10)
    codes = keycodes_text(instruction, style.model).rjust(8)
    shown = f"{number:03d}" if style.layout != "sparse-form" or number % 10 == 0 or number == 1 else "   "
    fields = {"codes-first": (codes, name), "names": (name,)}.get(style.layout, (name, codes))
    return "  ".join((shown, *fields))


def draw_page(program, style, seed=0, first=1):
    choose = random.Random(seed)
    page = Image.new("L", (2550, 3300), 255)
    pen = ImageDraw.Draw(page)
    pitch, width = 48, 2250 // style.columns
    advance = min(25, width // (len(step_text(1, program[0], style)) + 3))
    for line, text in ((0, "Appendix 3. The program"), (1, PROSE), (62, f"- {choose.choice([24, 41, 51, 61])} -")):
        pen.text((1275, 130 + pitch * line), text, 0, font("DejaVuSerif.ttf", 36), anchor="ms")
    for column in range(style.columns):
        # Tapes are pasted in by hand, each at a height of its own.
        left, top = 170 + column * width, 340 + choose.randint(-20, 20)
        right = left + advance * (len(step_text(1, program[0], style)) + 1)
        steps = program[column * style.rows : (column + 1) * style.rows]
        for row, instruction in enumerate(steps):
            text = step_text(first + column * style.rows + row, instruction, style)
            write(pen, left, top + row * pitch, text, style.face, advance)
            if "form" in style.layout and choose.random() < 0.25:
                pen.text((right + 30, top + row * pitch), choose.choice(COMMENTS), 0, font("DejaVuSerif.ttf", 32), "ls")
        if "form" in style.layout:
            pen.text((left, top - pitch), "STEP  KEY ENTRY  KEY CODE", 0, font("DejaVuSans.ttf", 30), "ls")
            for x in (left - 15, left + 4 * advance, right):
                pen.line((x, top - 2 * pitch, x, top + style.rows * pitch - 38), 0, 3)
            for row in range(0, style.rows + 1, choose.choice([1, 4])):
                pen.line((left - 15, top + row * pitch - 39, right, top + row * pitch - 39), 0, 2)
    return worn(page, style, seed)


def worn(page, style, seed):
    noise = np.random.default_rng(seed)
    page = page.rotate(style.skew, Image.BILINEAR, fillcolor=255).filter(ImageFilter.GaussianBlur(0.8 + style.wear))
    page = page.resize((page.width * style.dpi // 300, page.height * style.dpi // 300), Image.BOX)
    ink = 1 - np.asarray(page, np.float32) / 255
    patches = Image.fromarray(noise.random((14, 11), np.float32)).resize(page.size, Image.BICUBIC)
    ink = ink * (1 - 0.45 * style.wear * np.asarray(patches)) + noise.normal(0, 0.07 * style.wear, ink.shape)
    for y, x in noise.integers(0, ink.shape, (int(40 + 400 * style.wear), 2)):
        ink[y : y + 3, x : x + 3] = 1
    # Every third page is grey on dark paper, and the others are black and white.
    tones = 205 - 150 * ink.clip(0, 1) if seed % 3 == 2 else 255 * (ink < 0.36)
    return Image.fromarray(tones.astype(np.uint8)).rotate(style.turn, expand=True)


def write(pen, left, baseline, text, face, advance):
    for place, shape in enumerate(text.replace("x̄", "x")):
        x = left + place * advance
        if face.startswith("dots") and shape in DOTS:
            across, radius = advance / 6.6, 2.9 if face == "dots" else 2.4
            for row, digit in enumerate(DOTS[shape]):
                for dot in range(5):
                    if int(digit, 32) >> (4 - dot) & 1:
                        pen.circle((x + (dot + 1) * across, baseline - 2 - (6 - row) * 4.5), radius, 0)
        elif shape != " ":
            fonts = [face] * (not face.startswith("dots")) + ["DejaVuSansMono.ttf", "DejaVuSans.ttf"]
            chosen = next(name for name in fonts if ord(shape) in _shapes(name))
            pen.text((x + advance / 2, baseline), shape, 0, font(chosen, int(advance * 1.6)), "ms")


@cache
def font(name, size):
    return ImageFont.truetype(FONTS / name, size)


@cache
def _shapes(name):
    # Computer Modern keeps other signs at the codes beyond ASCII.
    return {code for code in FT2Font(str(FONTS / name)).get_charmap() if code < 127 or not name.startswith("cm")}
