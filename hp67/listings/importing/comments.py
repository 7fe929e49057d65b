"""This module looks for steps that were taken for comments."""

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile

from hp67.listings.contents import quoted
from hp67.listings.importing import run_on
from hp67.listings.importing.bounds import FoundListing
from hp67.listings.importing.entries import MARKED_COMMENT, StepEntry
from hp67.listings.importing.prose import LINE_REACH
from hp67.listings.importing.step_parser import next_field, parses_within
from hp67.listings.spellings import is_near_miss
from hp67.machine.instructions import Instruction

_CAPITALS = re.compile(r"[A-Z]{3}|R/S")
_ANOTHER_MARK = re.compile(r"\s\s+(?:;|//|#)")
# A pasted line may hold a whole program.
_PASTED_REACH = 3000


def steps_in_comments(
    listing: FoundListing, entries: Sequence[StepEntry], option: str | None
) -> Iterator[tuple[StepEntry, str]]:
    labels = {entry.instruction for entry in entries if entry.is_label}
    # The step numbers would show a loss, except of the last step, which among columns may be on any line.
    last = {row.entries[-1] for row in listing.rows if row.entries} if listing.has_columns else {entries[-1]}
    run_together = {row.line.number for row in listing.rows if row.entries[1:] and listing.layout.names_alone}
    for entry in entries:
        # hp67emu's numbers show nothing, since it leaves out steps that are R/S.
        exposed = not listing.layout.numbered or entry in last or (entry.byte and not entry.codes)
        stop = min(entry.stop or len(entry.line.plain), entry.end + LINE_REACH)
        if not (exposed and entry.comment):
            continue
        lost = _stated(entry, stop, listing) or _named(entry, stop, labels, option)
        if not lost and not entry.numeral and (entry.line.number in run_together or len(entries) == 1):
            lost = _swallowed(entry, is_last=entry == entries[-1])
        if step := entry.line.text[lost.start : lost.end] if lost else _spoilt(entry, entries[-1]):
            yield (
                entry,
                f"has {quoted(step)}, which was taken for a comment. If it is a step, give it a line of its own.",
            )


def _stated(entry: StepEntry, stop: int, listing: FoundListing) -> StepEntry | None:
    """Finds a step in a comment that has the next step number or, where steps have no numbers, has keycodes."""
    for other in parses_within(listing.layout.rule, entry.line, entry.end, stop):
        if entry.number and other.number == entry.number + 1:
            return other
        # A comment may name the entry again, but has no cause to repeat keycodes that the entry has.
        twice = other.codes == entry.codes
        named = other.confirmations and other.instruction and (twice or not run_on.says_nothing_new(entry, other))
        codes_alone = listing.layout.rule == "keycodes" and other.codes and other.set_off and not other.numeral
        if not listing.layout.numbered and (named or codes_alone):
            return other
    return None


def _swallowed(entry: StepEntry, is_last: bool) -> StepEntry | None:
    """Finds the steps that end a comment in a pasted line, which has lost the line break that would have ended it."""
    plain = entry.line.plain
    for text in re.finditer(r"(?:(?!\s#|;|//).)+", plain[: entry.end + _PASTED_REACH]):
        words = list(run_on.words_after(entry._replace(end=max(text.start(), entry.end)), text.end()))
        tail = [word for word in takewhile(bool, reversed(words)) if word][::-1]
        telling = [word for word in tail if not run_on.says_nothing_new(entry, word)]
        sure = [word for word in telling if _CAPITALS.search(word.name) or word.ends_routine or word.is_label]
        # A comment in brackets has its own end.
        if telling and plain[entry.end : telling[0].start].rstrip().endswith(")"):
            return telling[0]
        # A program whose last step ends no routine has probably lost its end.
        if (telling and is_last and not entry.ends_routine and entry.start > next_field(entry.line, 0)) or (
            sure and (telling[1:] or sure[0].ends_routine)
        ):
            return telling[0]
    return None


def _spoilt(entry: StepEntry, last: StepEntry) -> str:
    """Finds a cell of a comment that has the step number after the last, or is a misspelt name in capitals."""
    for cell in re.split(r"\s\s+|[\t|]", entry.unmarked_comment[:LINE_REACH]):
        carries_on = last.padded and re.match(rf"\D?{(last.number or 0) + 1:03d}\b", cell)
        if carries_on or (entry.codes and _CAPITALS.search(cell) and is_near_miss(cell)):
            return cell
    return ""


def _named(entry: StepEntry, stop: int, labels: set[Instruction | None], option: str | None) -> StepEntry | None:
    """Finds a name in a comment that stands as a step would, or is in capitals. A comment may speak of a label."""
    line, mark = entry.line, entry.unmarked_stop
    # In "SIN; COS" the semicolon may part two steps.
    if line.plain[entry.end :].startswith(";") and option != "commented":
        for first in run_on.steps_in_cell(line, entry.end + 1)[:1]:
            if not (len(first.name) == 1 and first.name.islower()):
                return first
    for word in filter(None, run_on.words_after(entry, stop)):
        if run_on.says_nothing_new(entry, word) or (word.instruction in labels and _in_a_sentence(word)):
            continue
        capitals = bool(_CAPITALS.search(word.name))
        only_steps = bool(run_on.steps_in_cell(line, word.start))
        fills_cell = only_steps and line.opens_cell(word.start)
        if entry.numeral:
            lost = word.start < mark and not word.only_digits and (fills_cell or capitals)
        elif word.start < mark:
            lost = capitals or (fills_cell and not option)
        else:
            # The user has marked this as a comment, so it takes more: a mark too many, or capitals in a later cell.
            first_word = MARKED_COMMENT.fullmatch(line.plain[mark : word.start].rstrip())
            marked_again = not first_word and bool(_ANOTHER_MARK.match(line.plain, word.end))
            second_comment = bool(first_word and entry.unmarked_comment) and only_steps
            in_capitals = capitals and word.set_off and (bool(word.comment) if first_word else fills_cell)
            lost = marked_again or second_comment or in_capitals
        if lost:
            return word
    return None


def _in_a_sentence(word: StepEntry) -> bool:
    """Tells whether a name follows or precedes another word by one space, and has no comment of its own."""
    before, after = word.line.plain[: word.start], word.line.plain[word.end :]
    among_words = re.search(r"\w \Z", before[-2:]) or re.match(r"[,:]? \w", after)
    return bool(among_words) and not re.match(r"\s\s+\S", after)
