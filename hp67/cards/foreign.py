"""People take some files for listings or cards. hp67 can only say what those are."""

import re
from typing import NamedTuple

_REPAIR = "`hp67 check --repair`"
_SCAN = f"To read a scanned listing, use {_REPAIR} on it."
_AS_PNG = f"To read a scanned listing, save it as PNG and use {_REPAIR} on that."
_AS_TEXT = "Save the listing as plain text."
_EXPORT = "In that program, export or copy the steps as a text listing."
_WEB_PAGE = f"is a web page. Copy the listing from it in a browser. {_AS_TEXT}"
_CUVEE = f"is a property list, such as a CuVee RPN card (RPN-67, RPN-97), which hp67 cannot read. {_EXPORT}"


class FileSignature(NamedTuple):
    """These are the first bytes of a kind of file that is neither a listing nor a card."""

    opening: bytes
    # This is what to say, after the file's name, to someone who gives such a file for a listing.
    message: str
    # This is "PDF", or Pillow's name for the image format, if the repair of scans reads such a file.
    scan_format: str | None = None


def _image(opening: bytes, name: str, pillow_name: str) -> FileSignature:
    return FileSignature(opening, f"is a {name} image, not text. {_SCAN}", pillow_name)


# The first that fits is taken.
SIGNATURES = (
    _image(rb"\x89PNG", "PNG", "PNG"),
    _image(rb"\xff\xd8\xff", "JPEG", "JPEG"),
    _image(rb"GIF8[79]a", "GIF", "GIF"),
    _image(rb"II[*+]\0|MM\0[*+]", "TIFF", "TIFF"),
    _image(rb"BM.{4}\0{4}", "BMP", "BMP"),
    _image(rb"RIFF.{4}WEBP", "WebP", "WEBP"),
    _image(rb"P[1-6]\s(?:#[^\n]*\n)*\d+ \d+\s", "Netpbm", "PPM"),
    FileSignature(rb"\0.{3}ftyp(?:hei|mif1|avif)", f"is a HEIF image, not text. {_AS_PNG}"),
    FileSignature(rb"PK\x03\x04.*word/(?:document|_rels)", f"is a Word document. {_AS_TEXT}"),
    FileSignature(
        rb"PK\x03\x04.*xl/(?:workbook|worksheets)", "is an Excel workbook. Save the sheet with the listing as CSV."
    ),
    FileSignature(rb"PK\x03\x04.{26}mimetypeapplication/vnd\.oasis", f"is an OpenDocument file. {_AS_TEXT}"),
    FileSignature(rb"PK(?:\x03\x04|\x05\x06)", "is a zip archive. Unpack it, and give the listing or card file in it."),
    FileSignature(rb"\xd0\xcf\x11\xe0", f"is a Word or Excel file of the older kind. {_AS_TEXT}"),
    FileSignature(rb"\{\\rtf", f"is an RTF document. {_AS_TEXT}"),
    FileSignature(rb"bplist0", _CUVEE),
    # Readers of PDF allow a kilobyte before the mark. There the line after it must be a PDF's too, since a listing's
    # comment could name the mark.
    FileSignature(
        rb"(?:\xef\xbb\xbf)?\s*%PDF|[^%]{0,1000}%PDF-\d\.\d\s+(?:%|\d+ \d+ obj)",
        f"is a PDF, neither plain text nor a card file. {_SCAN}",
        "PDF",
    ),
)
IMAGE_FORMATS = tuple(each.scan_format for each in SIGNATURES if each.scan_format and each.scan_format != "PDF")
_XML_ROOTS = {
    "plist": _CUVEE,
    "carddataset": f"is a card of Mockingbird's HP-67/97 simulator (CardDataset), which hp67 cannot read. {_EXPORT}",
    **dict.fromkeys(("html", "ol", "ul", "li", "tr"), _WEB_PAGE),
    "svg": f"is an SVG image. {_AS_TEXT}",
}
# This finds the first element, after any declarations and comments.
_XML_OPENING = re.compile(
    r"\s*+(?P<declared>(?:<!--.*?-->\s*+|<[?!][^<>]*+(?:<[^<>]*+>[^<>]*+)*+>\s*+)*+)<(?P<root>[A-Za-z_][\w:.-]*)",
    re.DOTALL,
)
# Any real document has its root element within this many characters.
_TOP_OF_FILE = 20_000
# A listing that is pasted with these around it is still read.
_MARKUP = ("html", "body", "div", "p", "pre", "code", "table")


def signature_of(data: bytes) -> FileSignature | None:
    """Returns the signature that a file's first bytes have, if they have one."""
    return next((each for each in SIGNATURES if re.match(each.opening, data, re.DOTALL)), None)


def by_signature(data: bytes) -> str | None:
    """Returns what to say of a file that is known by its first bytes."""
    signature = signature_of(data)
    return signature.message if signature else None


def by_text(text: str) -> str | None:
    """Returns what to say of a file of no card format, if it is no listing either."""
    if root := xml_root(text):
        unknown = f"is XML with the root <{root[:40]}>, which is no card format that hp67 knows. {_EXPORT}"
        return _XML_ROOTS.get(root.lower().rpartition(":")[2], unknown)
    if text.lstrip().startswith(("<?xml", "<!DOCTYPE")):
        return "is XML that is cut short or damaged. Use another copy."
    if "\0" in text:
        return "is neither plain text nor a card file that hp67 knows. Save a listing as plain text."
    return None


def xml_root(text: str) -> str | None:
    """Returns the name of the root element, if the text is an XML document, however damaged."""
    opening = _XML_OPENING.match(text[:_TOP_OF_FILE])
    if not opening:
        return None
    lines = [line.strip() for line in text[:_TOP_OF_FILE].split("\n") if line.strip()]
    tagged = 2 * sum(line.startswith("<") for line in lines) > len(lines)
    return opening["root"] if opening["declared"] or (tagged and opening["root"].lower() not in _MARKUP) else None
