"""A repair takes its files as one run of pages. Texts, images and PDFs are told apart by their content."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from hp67.cards.foreign import signature_of
from hp67.cards.loading import find
from hp67.errors import InputError
from hp67.files import StrPath, decode, read_bytes
from hp67.listings.contents import Contents, Trouble, quoted
from hp67.listings.header import take_field
from hp67.scans.fragments import Fragment, Page, PagePicture
from hp67.scans.install_advice import install_advice
from hp67.scans.recovery import Recovered, assemble, is_a_relatives, recover, refuse_a_relative, text_pages

if TYPE_CHECKING:
    from hp67.scans.images.documents import Images, Pdf
    from hp67.scans.images.page_reader import PageReading

MOST_PAGES, MOST_BYTES = 100, 300_000_000

# A file's signature is within this many bytes of its start.
_SIGNATURE_BYTES = 2048
# A warning quotes this many of the words that were left out.
_STRAYS_QUOTED = 3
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
        self._format = _scan_format(self.data)
        self.is_text = self._format is None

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
        return (Pdf if self._format == "PDF" else Images)(self.data, self.name)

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
    """The pages that `ranges`, such as "3-5,8", choose. They are counted through all the files."""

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
            refuse_a_relative(self.contents)
            raise self.contents.error(
                "no listing was found. A page needs step numbers or keycodes beside the names, and 150 dpi or more."
            )
        return programs

    def _pages(self, keycodes: str | None, report: Callable[[int, int], None]) -> Iterator[Page]:
        from hp67.scans.images.page_reader import PageReader

        reader = PageReader(keycodes)
        # All are opened first, so that one over the limit is refused at once.
        opened = {(source, page): source.document.page(page) for source, page in self._chosen if not source.is_text}
        for source, chosen in groupby(self._chosen, lambda each: each[0]):
            if source.is_text:
                yield from text_pages(self._text([source]), self.contents, keycodes)
                continue
            for _, page in chosen:
                report(len(self.read), len(opened))
                place = self._place(source, page)
                yield from self._noted(reader.read(opened[source, page], place), source, page)

    def _place(self, source: Source, page: int) -> str:
        if len(self.sources) == 1:
            return f"page {page}"
        return f"{source.name}, page {page}" if source.count > 1 else source.name

    def _noted(self, reading: "PageReading", source: Source, page: int) -> Iterator[Page]:
        """Records what became of a page of an image or a PDF, and yields its listing if it has one of ours."""
        place = reading.picture.place
        is_ours = not is_a_relatives(reading.lines, reading.page, self.contents, place)
        columns = [[row._replace(page=len(self.pictures)) for row in column] for column in reading.page.columns]
        self.pictures.append(reading.picture)
        self.read.append(PageRead(source.name, page, "ocr" if reading.by_engine else "text", is_ours and bool(columns)))
        if not is_ours:
            return
        take_field(reading.status_line, 0, self.contents)
        if reading.strays:
            words = ", ".join(map(quoted, reading.strays[:_STRAYS_QUOTED]))
            if len(reading.strays) > _STRAYS_QUOTED:
                words += f" and {len(reading.strays) - _STRAYS_QUOTED} more"
            message = f"{place}: left out {words}, outside any column. Look for lost steps there."
            self.contents.report(Trouble.PASSED_OVER, None, message)
        yield reading.page._replace(columns=columns)

    def _text(self, sources: Sequence[Source]) -> str:
        """A page that was not chosen leaves its lines blank, so that the others keep their numbers."""
        for source in sources:
            if signature := signature_of(source.data):
                raise InputError(f"{source.name}: {signature.message}")
            if any("\0" in text for text in source.texts):
                raise InputError(f"{source.name}: is not text, an image or a PDF. Save the page as PNG or PDF.")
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
                pages = "pages" if found[2] else "page"
                raise self.contents.error(f"has no {pages} {part}. Give --pages from 1 to {count}.")
            numbers += range(first, last + 1)
        return list(dict.fromkeys(numbers))


def _scan_format(data: bytes) -> str | None:
    signature = signature_of(data[:_SIGNATURE_BYTES])
    return signature.scan_format if signature else None


def _scan_bytes(path: StrPath, name: str) -> bytes:
    """Reads an image or a PDF, which may be far larger than a text. Returns nothing for another file or a pipe."""
    try:
        if not (isinstance(path, Path) and path.is_file()):
            return b""
        with path.open("rb") as file:
            if not _scan_format(file.read(_SIGNATURE_BYTES)):
                return b""
        if path.stat().st_size <= MOST_BYTES:
            return path.read_bytes()
    except OSError:
        # Reading it as a text will say what is wrong.
        return b""
    raise InputError(f"{name}: is over the limit of {MOST_BYTES // 10**6} MB. Save the listing's pages by themselves.")
