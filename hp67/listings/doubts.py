"""Warnings about the lines that were read: comments that may be steps, and steps that may be something else."""

import re
from collections.abc import Iterator, Sequence

from hp67.listings import run_on
from hp67.listings.contents import Contents, Trouble, quoted
from hp67.listings.entries import MARKED_COMMENT, Entry
from hp67.listings.extent import Listing
from hp67.listings.grammar import parses_within
from hp67.listings.prose import is_title
from hp67.listings.resolving import FORMAT_WITH_DIGITS
from hp67.listings.spellings import is_near_miss
from hp67.machine.instructions import Instruction

_BULLET = re.compile(r"[-*+]|\d+\.")
_CAPITALS = re.compile(r"[A-Z]{3}|R/S")
# How much of a comment is searched for steps.
_REACH = 300

_Doubts = Iterator[tuple[Entry, str]]


def report_doubts(listing: Listing, entries: Sequence[Entry], option: str | None, contents: Contents) -> None:
    """`entries` are in step order."""
    doubts = {Trouble.PASSED_OVER: [*_steps_in_comments(listing, entries, option)]}
    doubts[Trouble.TWO_READINGS] = [*_bare_digits(entries)]
    if listing.layout.names_alone:
        doubts[Trouble.PASSED_OVER] += _formats_with_digits(listing)
        doubts[Trouble.TWO_READINGS] += [] if option else [*_titles(entries), *_two_steps(listing)]
        doubts[Trouble.TWO_READINGS] += _bullets(listing, contents) if option in (None, "commented") else ()
    for kind, found in doubts.items():
        for entry, doubt in found:
            contents.report(kind, entry.line.number, f"{quoted(entry.line.text)} {doubt}")


def _steps_in_comments(listing: Listing, entries: Sequence[Entry], option: str | None) -> _Doubts:
    labels = {entry.instruction for entry in entries if entry.is_label}
    # The step numbers would show a loss, except of the last step, which among columns may be on any line.
    last = {row.entries[-1] for row in listing.rows if row.entries} if listing.has_columns else {entries[-1]}
    for entry in entries:
        # hp67emu's numbers show nothing, since it leaves out steps that are R/S.
        exposed = not listing.layout.numbered or entry in last or (entry.byte and not entry.codes)
        stop = min(entry.stop or len(entry.line.plain), entry.end + _REACH)
        if not (exposed and entry.comment):
            continue
        lost = _stated(entry, stop, listing) or _named(entry, stop, labels, option)
        if step := entry.line.text[lost.start : lost.end] if lost else _spoilt(entry, entries[-1]):
            yield (
                entry,
                f"has {quoted(step)}, which was taken for a comment. If it is a step, give it a line of its own.",
            )


def _stated(entry: Entry, stop: int, listing: Listing) -> Entry | None:
    """A step in a comment with the next step number or, where there are none, with keycodes."""
    for other in parses_within(listing.layout.rule, entry.line, entry.end, stop):
        if entry.number and other.number == entry.number + 1:
            return other
        named = other.confirmations and other.instruction and not run_on.says_nothing_new(entry, other)
        codes_alone = listing.layout.rule == "keycodes" and other.codes and other.set_off and not other.numeral
        if not listing.layout.numbered and (named or codes_alone):
            return other
    return None


def _spoilt(entry: Entry, last: Entry) -> str:
    """A cell of a comment that has the step number after the last, or is a name in capitals gone wrong."""
    for cell in re.split(r"\s\s+|[\t|]", entry.unmarked_comment[:_REACH]):
        carries_on = last.padded and re.match(rf"\D?{(last.number or 0) + 1:03d}\b", cell)
        if carries_on or (entry.codes and _CAPITALS.search(cell) and is_near_miss(cell)):
            return cell
    return ""


def _named(entry: Entry, stop: int, labels: set[Instruction | None], option: str | None) -> Entry | None:
    """A name in a comment that stands as a step would, or is in capitals. A comment may speak of a label."""
    line, mark = entry.line, entry.unmarked_stop
    # As in "SIN; COS", where the semicolon may part two steps.
    if line.plain[entry.end :].startswith(";") and option != "commented":
        for first in run_on.steps_in_cell(line, entry.end + 1)[:1]:
            if not (len(first.name) == 1 and first.name.islower()):
                return first
    for word in filter(None, run_on.words_after(entry, stop)):
        if run_on.says_nothing_new(entry, word) or word.instruction in labels:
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
            marked_again = not first_word and bool(re.match(r"\s\s+(?:;|//|#)", line.plain[word.end :]))
            second_comment = bool(first_word and entry.unmarked_comment) and only_steps
            in_capitals = capitals and word.set_off and (bool(word.comment) if first_word else fills_cell)
            lost = marked_again or second_comment or in_capitals
        if lost:
            return word
    return None


def _bare_digits(entries: Sequence[Entry]) -> _Doubts:
    """Where most steps have keycodes or a byte, a digit with only text after it may be a field of a spoilt line."""
    bare = [entry for entry in entries if not (entry.codes or entry.byte)]
    for entry in bare if 2 * len(bare) <= len(entries) else ():
        if entry.only_digits and entry.unmarked_comment:
            yield (
                entry,
                f"was read as the number {entry.name} and a comment. If that is right, put # before the comment.",
            )


def _formats_with_digits(listing: Listing) -> _Doubts:
    for line, entries in listing.rows:
        if len(entries) == 2 and (digits := FORMAT_WITH_DIGITS.fullmatch(line.plain[: entries[1].end].strip())):
            yield entries[0], f"keys a {digits[2]}. To set the digits, write DSP {digits[2]}."


def _titles(entries: Sequence[Entry]) -> _Doubts:
    """What stands before the first label may be a title such as "Mean", a line of a table of keys or a step number."""
    first = next((index for index, entry in enumerate(entries) if entry.is_label), 0)
    for entry in entries[:first]:
        title = first <= 2 and entry.line.paragraph != entries[first].line.paragraph and is_title(entry.line.plain)
        if title or (entry.name in tuple("ABCDEabcde") and entry.unmarked_comment):
            yield entry, "was read as part of the program. If it is a title or a note, put # before it."
    if first == 1 and entries[0].name in ("1", "01") and entries[0].line == entries[1].line:
        yield entries[0], "opens with a number to key. If it is a step number, say so with --layout numbered."


def _bullets(listing: Listing, contents: Contents) -> _Doubts:
    """Where only lines such as "- SIN" hold more than one step, the sign may be a list's bullet."""
    several = [row.entries for row in listing.rows if len(row.entries) > 1]
    if several and all(_BULLET.fullmatch(entries[0].name) and len(entries) == 2 for entries in several):
        cure = "If it is a list's bullet, take it out. If it is a step, say so with --layout run-on."
        if len(several) > max(1, len(listing.rows) / 2):
            first = several[0][0]
            raise contents.error(f"{quoted(first.line.text)} opens with '{first.name}'. {cure}", first.line.number)
        yield from ((entries[0], f"was read with '{entries[0].name}' as a step. {cure}") for entries in several)


def _two_steps(listing: Listing) -> _Doubts:
    """Lines such as "10 x" and "RCL E +" are one step or two."""
    for entry in listing.entries if listing.layout.rule == "names" else ():
        steps = run_on.steps_in_cell(entry.line, entry.start) if " " in entry.name and not entry.codes else ()
        if len(steps) == 2 and entry.instruction:
            yield entry, f"was read as the one step {entry.instruction.mnemonic}. If it is two, use --layout run-on."
