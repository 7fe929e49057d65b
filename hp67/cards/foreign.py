"""Files that people take for listings or cards, and that hp67 can only name."""

import re

_SCAN = "To read a scanned listing, use `hp67 check --repair` on it."
_AS_TEXT = "Save the listing as plain text."
_EXPORT = "In that program, export or copy the steps as a text listing."
_WEB_PAGE = f"is a web page. Copy the listing from it in a browser. {_AS_TEXT}"
_CUVEE = f"is a property list, such as a CuVee RPN card (RPN-67, RPN-97), which hp67 cannot read. {_EXPORT}"

# How a file opens, and what to say of it. The first that fits is taken.
_SIGNATURES = (
    (rb"(?:\xef\xbb\xbf)?\s*%PDF", f"is a PDF, neither plain text nor a card file. {_SCAN}"),
    (rb"\x89PNG", f"is a PNG image, not text. {_SCAN}"),
    (rb"\xff\xd8\xff", f"is a JPEG image, not text. {_SCAN}"),
    (rb"GIF8[79]a", f"is a GIF image, not text. {_SCAN}"),
    (rb"II[*+]\0|MM\0[*+]", f"is a TIFF image, not text. {_SCAN}"),
    (rb"BM.{4}\0{4}", f"is a BMP image, not text. {_SCAN}"),
    (rb"RIFF.{4}WEBP", f"is a WebP image, not text. {_SCAN}"),
    (rb"P[1-6]\s(?:#[^\n]*\n)*\d+ \d+\s", f"is a Netpbm image, not text. {_SCAN}"),
    (rb"\0.{3}ftyp(?:hei|mif1|avif)", f"is a HEIF image, not text. Save it as PNG. {_SCAN}"),
    (rb"PK\x03\x04.*word/(?:document|_rels)", f"is a Word document. {_AS_TEXT}"),
    (rb"PK\x03\x04.*xl/(?:workbook|worksheets)", "is an Excel workbook. Save the sheet with the listing as CSV."),
    (rb"PK\x03\x04.{26}mimetypeapplication/vnd\.oasis", f"is an OpenDocument file. {_AS_TEXT}"),
    (rb"PK(?:\x03\x04|\x05\x06)", "is a zip archive. Unpack it, and give the listing or card file in it."),
    (rb"\xd0\xcf\x11\xe0", f"is a Word or Excel file of the older kind. {_AS_TEXT}"),
    (rb"\{\\rtf", f"is an RTF document. {_AS_TEXT}"),
    (rb"bplist0", _CUVEE),
)
_XML_ROOTS = {
    "plist": _CUVEE,
    "carddataset": f"is a card of Mockingbird's HP-67/97 simulator (CardDataset), which hp67 cannot read. {_EXPORT}",
    **dict.fromkeys(("html", "ol", "ul", "li", "tr"), _WEB_PAGE),
    "svg": f"is an SVG image. {_AS_TEXT}",
}
# The first element, after any declarations and comments.
_XML_OPENING = re.compile(
    r"\s*+(?P<declared>(?:<!--.*?-->\s*+|<[?!][^<>]*+(?:<[^<>]*+>[^<>]*+)*+>\s*+)*+)<(?P<root>[A-Za-z_][\w:.-]*)",
    re.DOTALL,
)
# A listing that is pasted with these around it is still read.
_MARKUP = ("html", "body", "div", "p", "pre", "code", "table")


def by_signature(data: bytes) -> str | None:
    """What to say of a file that is known by its first bytes."""
    return next((message for opening, message in _SIGNATURES if re.match(opening, data, re.DOTALL)), None)


def by_text(text: str) -> str | None:
    """What to say of a file of no card format, if it is no listing either."""
    if root := xml_root(text):
        unknown = f"is XML with the root <{root[:40]}>, which is no card format that hp67 knows. {_EXPORT}"
        return _XML_ROOTS.get(root.lower().rpartition(":")[2], unknown)
    if text.lstrip().startswith(("<?xml", "<!DOCTYPE")):
        return "is XML that is cut short or damaged. Use another copy."
    if "\0" in text:
        return "is neither plain text nor a card file that hp67 knows. Save a listing as plain text."
    return None


def xml_root(text: str) -> str | None:
    """The name of the root element, if the text is an XML document, however damaged."""
    opening = _XML_OPENING.match(text[:20_000])
    if not opening:
        return None
    lines = [line.strip() for line in text[:20_000].split("\n") if line.strip()]
    tagged = 2 * sum(line.startswith("<") for line in lines) > len(lines)
    return opening["root"] if opening["declared"] or (tagged and opening["root"].lower() not in _MARKUP) else None
