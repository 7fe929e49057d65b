"""Files that are no listing and no card are named for what they are."""

import io
import plistlib
import zipfile
from pathlib import Path

import pytest

from hp67 import InputError, read_card, read_program

pytestmark = pytest.mark.filterwarnings("error")

XML = '<?xml version="1.0"?>\n'


def zipped(name, content="LBL A\nRTN\n"):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr(name, content)
    return buffer.getvalue()


@pytest.mark.parametrize("format", ["PDF", "PNG", "JPEG", "GIF", "TIFF", "BMP", "WebP", "PPM"])
def test_a_scan_is_sent_to_the_repair(format, tmp_path):
    from PIL import Image

    Image.new("RGB", (30, 20), "white").save(tmp_path / "page.txt", format)
    with pytest.raises(InputError, match=rf"page\.txt: is a {format.replace('PPM', 'Netpbm')}.*hp67 check --repair"):
        read_card(tmp_path / "page.txt")


FILES = {
    "a PDF, neither": b"%PDF-1.4\n" + bytes(3_000_000),
    "a HEIF image": b"\0\0\0\x18ftypheic" + bytes(50),
    "a Word document. Save the listing as plain text": zipped("word/document.xml"),
    "an Excel workbook.*CSV": zipped("xl/workbook.xml"),
    "an OpenDocument file": zipped("mimetype", "application/vnd.oasis.opendocument.text"),
    "a zip archive. Unpack": zipped("card.txt"),
    "a Word or Excel file": bytes.fromhex("d0cf11e0a1b11ae1") + bytes(50),
    "an RTF document": r"{\rtf1 LBL A\par RTN}",
    "CuVee RPN card.*export.*listing": (Path(__file__).parents[1] / "listings/faults/plist.txt").read_text(),
    "CuVee": plistlib.dumps({"cardData": ["23"]}),
    "property list": plistlib.dumps({"cardData": ["23"]}, fmt=plistlib.FMT_BINARY),
    "Mockingbird.*export": '<CardDataset xmlns="http://tempuri.org/C.xsd">\n <Step>1</Step>\n</CardDataset>',
    "CardDataset": f"{XML}<CardDataset/>".encode("utf-16"),
    "a web page": "<!DOCTYPE html>\n<!-- <b> -->\n<HTML><pre>\nLBL A\nRTN\n</pre><br>",
    "XML with the root <card>, which is no card format": f"{XML}<card>\nLBL A\nRTN\n</card>",
    "XML with the root <steps>": "<steps><step>1</step></steps>",
    "XML with the root <a>": '<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>',
    "XML that is cut short": f"{XML}<!-- LBL A\nRTN",
    "neither plain text nor a card file": b"\x7fELF\0\0\0\0\1\2\3\4\5\6\7\x08",
}


@pytest.mark.parametrize("name", FILES)
def test_a_file_is_named_with_the_cure(name, saved):
    with pytest.raises(InputError, match=f"card.hp67: is .*{name}"):
        read_card(saved(FILES[name], "card.hp67"))


@pytest.mark.parametrize("top", ["<pre>", "<untitled>\n", "BMI of a person\n", "P1 and P2 are points\n", "PK model\n"])
def test_a_listing_that_opens_a_little_like_them_is_read(top, saved):
    assert read_program(saved(f"{top}\n001 LBL A\n002 RTN\n")).steps.hex() == "fa0e"
