"""Images and PDFs through the command. The engine is slow, so its pages here are few and short."""

import io
import json
import struct
import zlib
from pathlib import Path

import numpy as np
import pytest
from matplotlib import rc_context
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from PIL import Image

from hp67.scans.images.documents import Images
from hp67.scans.sources import Pages
from page_maker import PROSE, Style, draw_page, made_up_program, step_text

PROGRAM = made_up_program(7, 16)
NAMES = [each.mnemonic for each in PROGRAM]


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def repaired(hp67):
    def run(*arguments):
        result = json.loads(hp67("check", "--repair", "--json", *arguments).stdout)
        return result | {"names": [[step["name"] for step in each["steps"]] for each in result["programs"]]}

    return run


def top_of(page):
    return page.crop((0, 0, page.width, page.height // 4))


def typeset(name, *pages):
    # With its usual fonts, an older matplotlib does not record which characters the signs are.
    with rc_context({"pdf.fonttype": 42}), PdfPages(name) as pdf:
        for lines in pages:
            figure = Figure((8, 6))
            for row, line in enumerate(lines):
                figure.text(0.1, 0.9 - 0.03 * row, line, family="monospace", size=9)
            pdf.savefig(figure)


def listed(first, last, style=Style()):  # noqa: B008
    return [step_text(number, PROGRAM[number - 1], style) for number in range(first, last + 1)]


@pytest.mark.slow
def test_two_files_in_two_styles_are_one_program(repaired):
    top_of(draw_page(PROGRAM[:10], Style("dots", rows=5, wear=0.3))).rotate(90, expand=True).save("a.jpg")
    top_of(draw_page(PROGRAM[10:], Style("cmtt10.ttf", "form", columns=2, rows=3, skew=1), first=11)).save("b.pdf")
    result = repaired("a.jpg", "b.pdf")
    assert (result["names"], result["warnings"]) == ([NAMES], [])
    assert result["programs"][0]["steps"][6]["place"] == "a.jpg, column 2, row 2"


@pytest.mark.parametrize("style", [Style(), Style(layout="codes-first", model="67"), Style(layout="names")])
def test_a_listing_is_found_in_a_report_by_its_own_text(style, repaired, monkeypatch):
    monkeypatch.delattr("hp67.scans.images.page_reader.OcrEngine")
    typeset("report.pdf", [PROSE] * 5, listed(1, 9, style), listed(10, 16, style), [PROSE])
    result = repaired("report.pdf")
    assert result["names"] == [NAMES]
    assert [(page["method"], page["has_listing"]) for page in result["pages"]] == [
        ("text", each) for each in (False, True, True, False)
    ]


def test_pages_are_chosen_and_counted_through_the_files(repaired):
    typeset("a.pdf", listed(1, 16), listed(1, 9))
    Path("b.txt").write_text("\n".join([*listed(10, 16), "\f", *listed(1, 5)]), encoding="utf-8")
    assert repaired("a.pdf", "b.txt", "--pages", "2-3")["names"] == [NAMES]


@pytest.mark.parametrize(("pages", "cure"), [("3", "from 1 to 2"), ("2-1", "from 1 to 2"), ("ii", "such as 3-5,8")])
def test_pages_that_are_not_there(pages, cure, hp67):
    typeset("a.pdf", [], [])
    result = hp67("check", "--repair", "a.pdf", "--pages", pages)
    assert (result.exit_code, cure in result.stderr) == (2, True)


def test_too_many_pages_are_refused(hp67):
    page = Image.new("1", (8, 8))
    page.save("book.tif", save_all=True, append_images=[page] * 100)
    assert "101 pages are over the limit of 100" in hp67("check", "--repair", "book.tif").stderr


@pytest.mark.parametrize("side", [9_000, 60_000])
def test_too_many_pixels_are_refused_from_the_header(side, hp67):
    Image.new("1", (8, 8)).save("huge.png")
    data = Path("huge.png").read_bytes()
    header = b"IHDR" + struct.pack(">II", side, side) + data[24:29]
    Path("huge.png").write_bytes(data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:])
    assert "over the limit of 80 million pixels" in hp67("check", "--repair", "huge.png").stderr


@pytest.mark.parametrize("name", ["cut.png", "cut.jpg", "cut.tif", "cut.pdf"])
def test_a_file_that_is_cut_short(name, hp67):
    Image.effect_noise((200, 200), 50).save(name)
    Path(name).write_bytes(Path(name).read_bytes()[:300])
    result = hp67("check", "--repair", name)
    assert (result.exit_code, f"{name}: is damaged" in result.stderr) == (2, True)


def test_a_pdf_with_a_password(hp67):
    Image.new("L", (30, 40), 255).save("locked.pdf")
    lock = f"trailer\n<< /Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O <{'ab' * 32}> /U <{'cd' * 32}> >>"
    Path("locked.pdf").write_bytes(Path("locked.pdf").read_bytes().replace(b"trailer\n<<", lock.encode()))
    result = hp67("check", "--repair", "locked.pdf")
    assert (result.exit_code, "locked.pdf: is locked with a password" in result.stderr) == (2, True)


def test_a_blank_page_has_no_listing(hp67):
    Image.new("L", (300, 400), 255).save("blank.png")
    assert "no listing was found" in hp67("check", "--repair", "blank.png").stderr


@pytest.mark.parametrize(
    "pixels",
    [np.array([[0, 65535]], np.uint16), np.array([[[0, 0, 0, 255], [0, 0, 0, 0]]], np.uint8)],
    ids=["16 bits", "on nothing"],
)
def test_ink_is_black_on_white(pixels):
    Image.fromarray(pixels).save("page.png")
    assert Images(Path("page.png").read_bytes(), "page.png").page(1).draw().tolist() == [[0, 255]]


@pytest.mark.parametrize("name", ["page.gif", "page.bmp", "page.webp", "page.pgm", "page.tif"])
def test_every_image_that_check_sends_to_repair_is_opened_there(name, hp67):
    picture = Image.new("L", (2, 1), 255)
    picture.putpixel((0, 0), 0)
    picture.save(name, lossless=True)
    assert "--repair" in hp67("check", name).stderr
    assert Pages([name], None).sources[0].document.page(1).draw().tolist() == [[0, 255]]


def test_each_step_has_its_own_strip_and_its_box_on_the_page(engine):
    typeset("a.pdf", [PROSE], listed(1, 5))
    pages = Pages(["a.pdf"], None)
    (program,) = pages.recover(None, lambda *_: None)
    rows = [step.fragment for step in program.steps]
    page = Image.open(io.BytesIO(pages.pictures[rows[0].page].jpeg))
    strips = [Image.open(io.BytesIO(row.strip)) for row in rows]
    boxes = [page.crop(tuple(np.add(np.multiply(row.box, page.size * 2), (-4, -2, 4, 2)))) for row in rows]
    read = engine.read([np.asarray(picture.convert("L")) for picture in strips + boxes])
    assert [each.text()[:3] for each in read] == ["001", "002", "003", "004", "005"] * 2


@pytest.mark.slow
def test_a_relatives_page_is_named_and_the_others_are_read(repaired, hp67):
    typeset("report.pdf", ["01 23 01 STO 1", "02 24 01 RCL 1", "03 24 02 RCL 2", "04 13 01 GTO 01"], listed(1, 16))
    result = repaired("report.pdf")
    assert result["names"] == [NAMES]
    assert ["page 1: " in each and "the HP-25" in each for each in result["warnings"]] == [True]
    alone = hp67("check", "--repair", "report.pdf", "--pages", "1")
    assert (alone.exit_code, "another calculator, the HP-25" in alone.stderr) == (2, True)
