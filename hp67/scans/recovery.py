"""This module puts scanned pages together as programs, with a mark on every step that was not plain to read."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from hp67.cards.joining import as_card
from hp67.listings.contents import Contents, Trouble
from hp67.listings.header import header_lines, take_field
from hp67.listings.writer import commented, heading_lines, step_line
from hp67.machine.card import SIDE_STEPS, Card
from hp67.machine.program import STEPS, Program
from hp67.scans.alignment import NumberedRow, align
from hp67.scans.fragments import Page
from hp67.scans.marks import RecoveredStep, as_scanned, marked, missing
from hp67.scans.relatives import relative_shown_by
from hp67.scans.text.by_fields import pages_of_fields
from hp67.scans.text.by_rows import ScannedText

# A paper of thirty pages with its listings is well within both.
_MOST_WORDS, _MOST_LINES = 30_000, 10_000
_LONGEST_LINE = 1000
# This many lines before and after a listing are also searched for the signs of another calculator.
_LINES_AROUND = 20


@dataclass
class Recovered:
    """One program that was read from scanned pages."""

    model: str
    # Only its header counts: the status, title, captions and registers.
    labelled: Card
    steps: list[RecoveredStep]
    closing: str = ""

    @property
    def card(self) -> Card:
        steps = bytes(self.steps[0].number - 1) + bytes(step.instruction.byte for step in self.steps)
        return Card(replace(self.labelled.program or Program(), steps=steps), self.labelled.registers)

    @property
    def tally(self) -> str:
        marks = Counter(step.mark for step in self.steps)
        counts = f"{marks['']} read as they stand, {marks['repaired']} repaired, {marks['doubtful']} doubtful"
        if marks["mended"]:
            counts += f", {marks['mended']} mended"
        return f"{len(self.steps)} steps: {counts}"

    def lines(self) -> Iterator[str]:
        yield from header_lines(self.labelled.program, self.labelled.registers)
        for step in self.steps:
            yield from heading_lines(step.heading, step is not self.steps[0])
            yield commented(step_line(step.number, step.instruction, self.model), step.note)
        yield from heading_lines(self.closing, True)


def recover(text: str, contents: Contents, keycodes: str | None = None) -> list[Recovered]:
    """Returns the programs in a text. Notes go into `contents`."""
    programs = assemble(text_pages(text, contents, keycodes), contents)
    if not programs:
        refuse_a_relative(contents)
        raise contents.error(
            "has no names with keycodes beside them, and a repair needs both. Use hp67 check without --repair, "
            "or give a worked example with --script."
        )
    return programs


def text_pages(text: str, contents: Contents, keycodes: str | None) -> list[Page]:
    lines = text.split("\n")
    if len(text.split()) > _MOST_WORDS or len(lines) > _MOST_LINES:
        raise contents.error(
            f"is over the limit of {_MOST_WORDS:,} words or {_MOST_LINES:,} lines for a repair. "
            "Cut it down to the listing's pages."
        )
    for number, line in enumerate(lines, 1):
        take_field(line, number, contents)
    lines = [line[:_LONGEST_LINE] for line in lines]
    by_rows = ScannedText("\n".join(lines), keycodes).pages()
    taken = {fragment.line for page in by_rows for column in page.columns for fragment in column}
    apart = pages_of_fields([(number, line) for number, line in enumerate(lines, 1) if number not in taken], keycodes)
    pages = sorted([*by_rows, *apart], key=lambda page: page.columns[0][0].line)
    spans = [_lines_around(page) for page in pages]
    is_a_relatives([line for at, line in enumerate(lines) if not any(at in span for span in spans)], None, contents)
    return [
        page
        for page, span in zip(pages, spans, strict=True)
        if not is_a_relatives(lines[span.start : span.stop], page, contents)
    ]


def is_a_relatives(lines: Sequence[str], page: Page | None, contents: Contents, place: str = "") -> bool:
    """Returns whether a page's listing is for another calculator, and if so, notes that in `contents`."""
    if sign := relative_shown_by(lines, page):
        contents.report(Trouble.OTHER_CALCULATOR, None, f"{place}: {sign.message}" if place else sign.message)
    return bool(sign)


def refuse_a_relative(contents: Contents) -> None:
    """Raises the first note of another calculator's listing, as the reason why no program was found."""
    for finding in contents.findings:
        if finding.kind is Trouble.OTHER_CALCULATOR:
            raise contents.error(finding.message)


def _lines_around(page: Page) -> range:
    """Returns the indexes of a page's lines, and of those around it, where a relative's steps may have been missed."""
    numbers = [fragment.line for column in page.columns for fragment in column]
    return range(max(min(numbers) - 1 - _LINES_AROUND, 0), max(numbers) + _LINES_AROUND)


def assemble(pages: Sequence[Page], contents: Contents) -> list[Recovered]:
    """A new program begins where a step number comes again, or where memory is full."""
    found: list[tuple[str, dict[int, RecoveredStep]]] = []
    expected = 1
    for page in pages:
        steps, left_out = align(page, expected)
        for each in left_out:
            message = f"{as_scanned(each)} fits nowhere, and was left out."
            if each.place:
                contents.report(Trouble.PASSED_OVER, None, f"{each.where}: {message}")
            else:
                contents.report(Trouble.PASSED_OVER, each.line, message)
        for run in _runs(steps):
            first, last = run[0].number, run[-1].number
            if not found or any(step.number in found[-1][1] for step in run):
                found.append((page.model, {}))
            elif first < max(found[-1][1]):
                message = f"steps {first:03d} to {last:03d} came after later ones, and were put in order."
                contents.report(Trouble.NUMBERING, None, message)
            found[-1][1].update({step.number: marked(step, page) for step in run})
            expected = last % STEPS + 1
    header = Program(b"", contents.status, contents.title, contents.captions)
    header = replace(header, model=contents.declared_model, register_names=contents.register_names)
    labelled = Card(header, as_card(contents).registers)
    return [Recovered(model, labelled, list(_without_gaps(steps, contents))) for model, steps in found]


def _runs(steps: Sequence[NumberedRow]) -> Iterator[list[NumberedRow]]:
    """Groups the steps that follow one another within one memory."""
    wrapped = [step._replace(number=(step.number - 1) % STEPS + 1) for step in steps]
    return ([step for _, step in run] for _, run in groupby(enumerate(wrapped), lambda at: at[1].number - at[0]))


def _without_gaps(steps: dict[int, RecoveredStep], contents: Contents) -> Iterator[RecoveredStep]:
    # The second side of a card is a listing by itself.
    expected = SIDE_STEPS + 1 if min(steps) == SIDE_STEPS + 1 else 1
    if expected > 1:
        contents.report(Trouble.INCOMPLETE, None, f"begins at step {expected}. Give the page before it too.")
    for number, step in sorted(steps.items()):
        if number > expected:
            message = f"steps {expected:03d} to {number - 1:03d} were not found. Look for a lost column or page."
            contents.report(Trouble.NUMBERING, None, message)
        yield from (missing(lost, step) for lost in range(expected, number))
        yield step
        expected = number + 1
