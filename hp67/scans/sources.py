"""The files that a repair is given, as one run of pages: texts, images and PDFs, told apart by their content."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from hp67.cards.loading import find
from hp67.errors import InputError
from hp67.files import StrPath, decode, read_bytes
from hp67.listings.contents import Contents, Trouble, quoted
from hp67.scans.fragments import Fragment, Page, PagePicture
from hp67.scans.install_advice import install_advice
from hp67.scans.recovery import Recovered, assemble, recover, text_pages

if TYPE_CHECKING:
    from hp67.scans.images.documents import Images, Pdf

MOST_PAGES, MOST_BYTES = 100, 300_000_000

_IMAGE = re.compile(rb"\x89PNG|\xff\xd8\xff|II[*+]\0|MM\0[*+]")
_PDF = re.compile(rb"[^%]{0,1000}%PDF-\d")
_RANGE = re.compile(r"(\d{1,9})(?:(-)(\d{1,9})?)?", re.ASCII)


class PageRead(NamedTuple):
    """What became of one page of an image or a PDF."""

    file: str
    page: int
    # "ocr", or "text" for a PDF's own.
    method: str
    has_listing: bool


class Source:
    """One file. A text's pages end at form feeds."""

    def __init__(self, path: StrPath, name: str) -> None:
        self.name = name
        self.data = _scan_bytes(path, name) or read_bytes(path)
        self.is_text = not _is_scan(self.data)

    @cached_property
    def document(self) -> "Images | Pdf":
        try:
            from hp67.scans.images.documents import Images, Pdf
            from hp67.scans.images.engine import model_paths

            model_paths()
        except ImportError as error:
            raise InputError(
                f"{self.name}: reading images and PDFs needs the extra hp67[scan] ({error}). {install_advice()}"
            ) from None
        return (Images if _IMAGE.match(self.data) else Pdf)(self.data, self.name)

    @cached_property
    def lines(self) -> list[str]:
        return decode(self.data).removesuffix("\n").split("\n")

    @cached_property
    def texts(self) -> list[str]:
        return "\n".join(self.lines).split("\f")

    @property
    def count(self) -> int:
        return len(self.texts) if self.is_text else self.document.count


class Pages:
    """Those that `ranges`, such as "3-5,8", choose. They are counted through all the files."""

    def __init__(self, names: Sequence[StrPath], ranges: str | None) -> None:
        self.sources = [Source(path, source) for name in names for path, source in find(name)]
        self.contents = Contents(" + ".join(source.name for source in self.sources))
        if not any(source.data for source in self.sources):
            raise self.contents.error("is empty. Copy it again, or scan the page anew.")
        self.read: list[PageRead] = []
        # One for each page in `read`.
        self.pictures: list[PagePicture] = []
        # Rows of pictures that were read, but became no step.
        self.left_out: list[Fragment] = []
        every = [(source, page) for source in self.sources for page in range(1, source.count + 1)]
        self._chosen = every if ranges is None else [every[at - 1] for at in self._numbers(ranges, len(every))]
        if (count := sum(not source.is_text for source, _ in self._chosen)) > MOST_PAGES:
            raise self.contents.error(
                f"{count} pages are over the limit of {MOST_PAGES} at a time. Choose the listing's with --pages."
            )

    @property
    def are_text(self) -> bool:
        return all(source.is_text for source in self.sources)

    def recover(self, keycodes: str | None, report: Callable[[int, int], None]) -> list[Recovered]:
        """`report` is told how many pictures have been read, and of how many."""
        if self.are_text:
            return recover(self._text(self.sources), self.contents, keycodes)
        pages = [page for page in self._pages(keycodes, report) if page.columns]
        programs = assemble(pages, self.contents)
        taken = {(step.fragment.page, step.fragment.box) for program in programs for step in program.steps}
        rows = (row for page in pages for column in page.columns for row in column)
        self.left_out = [
            row for row in rows if row.box and (row.name or row.codes) and (row.page, row.box) not in taken
        ]
        if not programs:
            raise self.contents.error(
                "no listing was found. A page needs step numbers or keycodes beside the names, and 150 dpi or more."
            )
        return programs

    def _pages(self, keycodes: str | None, report: Callable[[int, int], None]) -> Iterator[Page]:
        from hp67.scans.images.page_reader import PageReader, page_picture

        reader = PageReader(keycodes)
        # All are opened first, so that one over the limit is refused at once.
        leaves = {(source, page): source.document.page(page) for source, page in self._chosen if not source.is_text}
        for source, chosen in groupby(self._chosen, lambda each: each[0]):
            if source.is_text:
                yield from text_pages(self._text([source]), self.contents, keycodes)
                continue
            for _, page in chosen:
                report(len(self.read), len(leaves))
                parts = [source.name] * (len(self.sources) > 1) + [f"page {page}"] * (source.count > 1)
                place = ", ".join(parts) or "page 1"
                found = reader.read(leaves[source, page], place)
                self.read.append(
                    PageRead(source.name, page, "ocr" if found.by_engine else "text", bool(found.page.columns))
                )
                if found.strays:
                    more = f" and {len(found.strays) - 3} more" * (len(found.strays) > 3)
                    message = f"{place}: left out {', '.join(map(quoted, found.strays[:3]))}{more}, outside any column."
                    self.contents.report(Trouble.PASSED_OVER, None, f"{message} Look for lost steps there.")
                columns = [[row._replace(page=len(self.pictures)) for row in each] for each in found.page.columns]
                self.pictures.append(page_picture(found.picture, place))
                yield found.page._replace(columns=columns)

    def _text(self, sources: Sequence[Source]) -> str:
        """A page that was not chosen leaves its lines blank, so that the others keep their numbers."""
        for source in sources:
            if any("\0" in text for text in source.texts):
                raise InputError(f"{source.name}: is not text, PNG, JPEG, TIFF or PDF. Save the page as one of those.")
        chosen = set(self._chosen)
        return "\n\f".join(
            "\f".join(
                text if (source, page) in chosen else "\n" * text.count("\n")
                for page, text in enumerate(source.texts, 1)
            )
            for source in sources
        )

    def _numbers(self, ranges: str, count: int) -> list[int]:
        numbers: list[int] = []
        for part in "".join(ranges.replace("–", "-").split()).split(","):
            if not (found := _RANGE.fullmatch(part)):
                raise InputError(f"--pages cannot be {quoted(ranges)}. Give numbers and ranges, such as 3-5,8.")
            first = int(found[1])
            last = int(found[3] or max(count, first)) if found[2] else first
            if not 1 <= first <= last <= count:
                raise self.contents.error(f"has no page{'s' * bool(found[2])} {part}. Give --pages from 1 to {count}.")
            numbers += range(first, last + 1)
        return list(dict.fromkeys(numbers))


def _is_scan(data: bytes) -> bool:
    return bool(_IMAGE.match(data) or _PDF.match(data))


def _scan_bytes(path: StrPath, name: str) -> bytes:
    """An image or a PDF may be far larger than a text. Nothing for another file, or for a pipe."""
    try:
        if not (isinstance(path, Path) and path.is_file()):
            return b""
        with path.open("rb") as file:
            if not _is_scan(file.read(1024)):
                return b""
        if path.stat().st_size <= MOST_BYTES:
            return path.read_bytes()
    except OSError:
        # Reading it as a text will say what is wrong.
        return b""
    raise InputError(f"{name}: is over the limit of {MOST_BYTES // 10**6} MB. Save the listing's pages by themselves.")
