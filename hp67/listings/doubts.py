"""Warnings about the lines that were read: comments that may be steps, and steps that may be something else."""

import re
from collections.abc import Iterator, Sequence

from hp67.listings import run_on
from hp67.listings.comments import steps_in_comments
from hp67.listings.contents import Contents, Trouble, quoted
from hp67.listings.entries import Entry
from hp67.listings.extent import Listing
from hp67.listings.prose import is_title
from hp67.listings.resolving import FORMAT_WITH_DIGITS

_BULLET = re.compile(r"[-*+]|\d+\.")

_Doubts = Iterator[tuple[Entry, str]]


def report_doubts(listing: Listing, entries: Sequence[Entry], option: str | None, contents: Contents) -> None:
    """`entries` are in step order."""
    doubts = {Trouble.PASSED_OVER: [*steps_in_comments(listing, entries, option)]}
    doubts[Trouble.TWO_READINGS] = [*_bare_digits(entries)]
    if listing.layout.names_alone:
        doubts[Trouble.PASSED_OVER] += _formats_with_digits(listing)
        doubts[Trouble.TWO_READINGS] += [] if option else [*_titles(entries), *_two_steps(listing)]
        doubts[Trouble.TWO_READINGS] += _bullets(listing, contents) if option in (None, "commented") else ()
    for kind, found in doubts.items():
        for entry, doubt in found:
            contents.report(kind, entry.line.number, f"{quoted(entry.line.text)} {doubt}")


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
