"""A fragment is what a scanned page has for one step, before it is numbered. Text and pictures both come to this."""

from collections.abc import Sequence
from typing import NamedTuple

from hp67.scans.lookalikes import Reading

# HP's program form has two columns of this many steps.
FORM_ROWS = 56


class PagePicture(NamedTuple):
    """A whole page as it was read: turned upright, flattened and made small enough to show."""

    # Such as "page 2".
    place: str
    jpeg: bytes
    width: int
    height: int


class PageBox(NamedTuple):
    """A part of a `PagePicture`, in fractions of its width and height."""

    left: float
    top: float
    right: float
    bottom: float


class Fragment(NamedTuple):
    """What one line has in one column, as it was scanned."""

    # In a picture, the row of its column.
    line: int
    number: str = ""
    name: str = ""
    codes: str = ""
    # What the engine made of its picture. Without them, the text is all that there is to go by.
    readings: Sequence[Reading] | None = None
    # For a picture or a PDF: "page 2, column 1", and its strip of the page as a PNG file.
    place: str = ""
    strip: bytes = b""
    # For a picture or a PDF: the index of its page in `Pages.pictures`, and where the row is on that page.
    page: int | None = None
    box: PageBox | None = None
    # Whether the column's step numbers are printed on a form, so that pasted tape may have drifted against them.
    may_drift: bool = False

    @property
    def where(self) -> str:
        return f"{self.place}, row {self.line}" if self.place else f"line {self.line}"


Column = list[Fragment]


class Page(NamedTuple):
    columns: list[Column]
    model: str
    has_codes: bool = True
