"""This module warns of a line that was left out, wherever a step may be lost in it."""

import re
from bisect import bisect
from collections import Counter
from collections.abc import Iterator, Sequence

from hp67.listings.contents import Contents, Trouble, quoted
from hp67.listings.importing import run_on
from hp67.listings.importing.bounds import FoundListing
from hp67.listings.importing.entries import StepEntry
from hp67.listings.importing.lines import TextLine
from hp67.listings.importing.prose import LINE_REACH, first_cell, holds_steps, is_prose, is_sentence, is_slip, is_title
from hp67.listings.importing.step_parser import parse, parses_within
from hp67.listings.spellings import nearest
from hp67.machine.program import STEPS

# Nobody reads more, and `check` lists the numbers of the rest.
_MOST_WARNINGS = 30
_CURE = "Mend it if it is a step, and put # before it if it is not."
_APART = "reads as a step, but is apart from the listing and was left out. Move it, or put # before it."
_UNNUMBERED = "reads as a step, but has no step number in turn and was left out. Number it, or put # before it."
# A step is looked for this far into a line.
_REACH = 60
# A sentence is worth parsing only if it has a padded step number, several keycodes, or a keycode beside a name.
_STATED = re.compile(r"\b0\d\d|\b0\d[-.:)]|\d\d:|\b\d\d[-, ]+\d\d\b|(?:[^a-z\d\s,.]|\s)\s+-?\d\d\b|\b\d\d\s+[^a-z\d]")
_DATA = re.compile(r"\s*data\s*(?:[RS]\s*\w\w?|I)\b\W*\d", re.IGNORECASE)
DATA_CURE = "was left out. Write a register's line like 'data R4: 0.713'."


def report_left_out(lines: Sequence[TextLine], listing: FoundListing, contents: Contents) -> None:
    for count, (line, reason) in enumerate(_doubtful(lines, listing)):
        if count == _MOST_WARNINGS:
            reason = "was left out too, and so were others like it. Cut the file down to the program itself."
        contents.report(Trouble.PASSED_OVER, line.number, f"{quoted(line.text)} {reason}")
        if count == _MOST_WARNINGS:
            return


def _doubtful(lines: Sequence[TextLine], listing: FoundListing) -> Iterator[tuple[TextLine, str]]:
    paragraphs, entries = {row.line.paragraph for row in listing.rows}, listing.entries
    sizes = Counter(line.paragraph for line in lines)
    # Where a blank line follows every step, one sets nothing off.
    double_spaced = len(paragraphs) == len(listing.rows) > 1
    for line in lines:
        alone = sizes[line.paragraph] == 1 and not line.headed_columns
        adjacent = alone and not paragraphs.isdisjoint((line.paragraph - 1, line.paragraph + 1))
        touches = line.paragraph in paragraphs or (adjacent and double_spaced and not is_prose(line.plain))
        if _DATA.match(line.plain):
            yield line, DATA_CURE
        elif _is_steps(line, listing, adjacent):
            yield line, _UNNUMBERED if touches and listing.layout.numbered else _APART
        elif is_slip(line.plain):
            near = nearest(first_cell(line.plain))
            cure = f"Did you mean '{near}'? {_CURE}" if near else _CURE
            yield line, f"is no step, and was left out. {cure}"
        elif holds_steps(line.plain) or (
            (touches or line.number in listing.span) and _may_hide_a_step(line, listing, entries, touches)
        ):
            yield line, f"is no step, and was left out. {_CURE}"


def _is_steps(line: TextLine, listing: FoundListing, adjacent: bool) -> bool:
    """Returns whether a line is steps in any layout. A number or "A  start" counts only where a step would stand."""
    if _STATED.search(line.plain, 0, 2 * _REACH) or not is_sentence(line.plain):
        for entry in parses_within(listing.layout.rule, line, 0, _REACH):
            if entry.padded or (entry.confirmations and entry.instruction and not entry.only_digits):
                return True
    if not line.may_be_steps or (run_on.is_caption(line) and not line.plain.isupper()):
        return False
    for entry in filter(None, (*run_on.steps_in_cell(line, 0), parse("names", line), parse("numbered", line))):
        weak = entry.only_digits or (len(entry.name) == 1 and entry.unmarked_comment) or is_title(entry.name)
        if entry.known and (entry.set_off or not entry.numeral) and not weak:
            return True
    return adjacent and not listing.layout.numbered and bool(parse("names", line) or parse("keycodes", line))


def _may_hide_a_step(line: TextLine, listing: FoundListing, entries: Sequence[StepEntry], touches: bool) -> bool:
    """Returns whether a line in or beside the listing could be a step whose loss no step number would show."""
    numbers = [entry.number or 0 for entry in entries] or [0]
    if line.number < listing.span.start:
        return (min(numbers) if listing.layout.numbered else numbers[0]) != 1
    if not listing.layout.numbered:
        return touches or not _between_routines(line, entries)
    if line.number in listing.span:
        return touches or not is_prose(line.plain)
    # Every step has its number, so a sentence without the next one is no step.
    sentence = is_sentence(cell := first_cell(line.plain)) and len(cell.split()) > 2
    following = re.search(rf"(?<![\d.])0*{max(numbers) + 1}(?!\d)", line.plain[:LINE_REACH])
    return max(numbers) < STEPS and (not sentence or following is not None)


def _between_routines(line: TextLine, entries: Sequence[StepEntry]) -> bool:
    below = bisect(entries, line.number, key=lambda entry: entry.line.number)
    return 0 < below < len(entries) and entries[below - 1].ends_routine and entries[below].is_label
