"""Warnings about the lines that were read: comments that may be steps, and steps that may be something else."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from hp67.listings.contents import Contents, Trouble, quoted
from hp67.listings.importing import run_on
from hp67.listings.importing.bounds import FoundListing
from hp67.listings.importing.comments import steps_in_comments
from hp67.listings.importing.entries import StepEntry
from hp67.listings.importing.resolving import FORMAT_WITH_DIGITS
from hp67.listings.spellings import is_of_a_relative, lookup, with_its_shift

_BULLET = re.compile(r"[-*+]|\d+\.")
_NOTE = "was read as part of the program. If it is a title or a note, put # before it."
_OR_RUN_ON = "Take them out, or say that they are steps with --layout run-on."

_Doubts = Iterator[tuple[StepEntry, str]]


def report_doubts(listing: FoundListing, entries: Sequence[StepEntry], option: str | None, contents: Contents) -> None:
    """`entries` are in step order."""
    doubts = {
        Trouble.PASSED_OVER: [*steps_in_comments(listing, entries, option)],
        Trouble.TWO_READINGS: [*_bare_digits(entries), *_split_tests(entries)],
    }
    if listing.layout.names_alone:
        doubts[Trouble.PASSED_OVER] += _formats_with_digits(listing)
        doubts[Trouble.TWO_READINGS] += _among_names(listing, entries, option, contents)
    for kind, found in doubts.items():
        for entry, doubt in found:
            contents.report(kind, entry.line.number, f"{quoted(entry.line.text)} {doubt}")


def report_odd_names(entries: Sequence[StepEntry], contents: Contents) -> None:
    """Warns of names that were read, but are not quite the HP-67's. Keycodes that confirm a name settle it."""
    for entry in filter(lambda entry: not entry.confirmations, entries):
        step = lookup(entry.name, contents.model)
        if step and (other := with_its_shift(entry.name, contents.model)):
            doubt = f"With that shift key, the HP-67 gives {other.mnemonic}. Correct the shift key, or take it out."
        elif step and is_of_a_relative(entry.name):
            doubt = f"That is the HP-65's name, and its test skips two steps. If this is right, write {step.mnemonic}"
        else:
            continue
        message = f"{quoted(entry.name)} was read as {step.mnemonic}{'' if step.skips else '.'} {doubt}"
        contents.report(Trouble.TWO_READINGS, entry.line.number, message)


def _among_names(
    listing: FoundListing, entries: Sequence[StepEntry], option: str | None, contents: Contents
) -> _Doubts:
    """Most of these are settled once the user has named a layout."""
    if not option:
        yield from _titles(listing, entries)
        yield from _two_steps(listing)
        yield from _signs_between(listing)
        yield from _lone_letters(listing)
    yield from _decimal_marks(entries)
    if option in (None, "commented"):
        yield from _bullets(listing, contents)


def _bare_digits(entries: Sequence[StepEntry]) -> _Doubts:
    """Where most steps have keycodes or a byte, a digit with only text after it may be a field of a spoilt line."""
    bare = [entry for entry in entries if not (entry.codes or entry.byte)]
    for entry in bare if 2 * len(bare) <= len(entries) else ():
        # A spreadsheet makes 5 of the keycode 05.
        if entry.only_digits and entry.unmarked_comment not in ("", entry.name):
            yield (
                entry,
                f"was read as the number {entry.name} and a comment. If that is right, put # before the comment.",
            )


def _split_tests(entries: Sequence[StepEntry]) -> _Doubts:
    """Typewriters had # for ≠."""
    for entry in entries:
        if entry.name in ("x", "X") and (
            test := re.match(r" # ?([0yY])\??(?:$|\s\s|\t)", entry.line.plain[entry.end :])
        ):
            yield entry, f"was read as × and a comment. If it is the test, write X!={test[1].upper()}?"


def _decimal_marks(entries: Sequence[StepEntry]) -> _Doubts:
    """A comma or a raised point before digits, in a listing where commas do not part the steps."""
    after_comma = [entry for entry in entries if entry.line.plain[: entry.start].rstrip().endswith(",")]
    for entry in after_comma if all(entry.only_digits for entry in after_comma) else ():
        if not re.search(r"\S, +$", entry.line.plain[: entry.start]):
            yield entry, "was read without its comma. If that is a decimal point, write it as '.'."
    for entry, after in pairwise(entries):
        if entry.name == "·" and after.only_digits:
            yield entry, "has a raised point, which was read as ×. Write '*', or '.' for a decimal point."


def _signs_between(listing: FoundListing) -> _Doubts:
    """In "LBL A - SIN - 2 - RTN" the signs only part the steps."""
    for _, entries in listing.rows:
        signs = {entry.name for entry in entries[1::2]}
        if len(entries) > 5 and len(entries) % 2 and entries[0].is_label and len(signs) == 1 and signs < set("-/·*+"):
            yield entries[0], f"has '{signs.pop()}' between all its steps, and each was read as a step. {_OR_RUN_ON}"


def _lone_letters(listing: FoundListing) -> _Doubts:
    """In "RCL 1 a" the letter is GSB a, or the name of a variable."""
    labels = {entry.instruction.operand for entry in listing.entries if entry.instruction and entry.is_label}
    for _, entries in listing.rows:
        if len(entries) > 1 and (letter := entries[-1].name) in tuple("ABCDEabcde") and letter not in labels:
            yield entries[-1], f"was read with GSB {letter}, but there is no LBL {letter}. Put # before a comment."


def _formats_with_digits(listing: FoundListing) -> _Doubts:
    for line, entries in listing.rows:
        if len(entries) == 2 and (digits := FORMAT_WITH_DIGITS.fullmatch(line.plain[: entries[1].end].strip())):
            yield entries[0], f"keys a {digits[2]}. To set the digits, write DSP {digits[2]}."


def _titles(listing: FoundListing, entries: Sequence[StepEntry]) -> _Doubts:
    """What stands before the first label may be a title such as "Mean", a line of a table of keys or a step number."""
    first = next((index for index, entry in enumerate(entries) if entry.is_label), 0)
    for entry in entries[:first]:
        title = first <= 2 and entry.line.paragraph != entries[first].line.paragraph and entry.line.plain.istitle()
        if title or (entry.name in tuple("ABCDEabcde") and entry.unmarked_comment):
            yield entry, _NOTE
    # Page numbers, results and rules stand by themselves, as steps do only where a blank line follows each.
    sizes = Counter(row.line.paragraph for row in listing.rows)
    alone = [row.entries for row in listing.rows if sizes[row.line.paragraph] == 1 and row.entries]
    for steps in alone if 2 * len(alone) <= len(listing.rows) else ():
        if not any(re.search(r"[^-+*/.\d]", entry.name) for entry in steps):
            yield steps[0], _NOTE
    if all(entry.only_digits for entry in entries) and listing.has_columns:
        yield entries[0], "opens a program of nothing but numbers. If they are registers, write them like 'R0 = 425'."
    if first == 1 and entries[0].name in ("1", "01") and entries[0].line == entries[1].line:
        yield entries[0], "opens with a number to key. If it is a step number, say so with --layout numbered."


def _bullets(listing: FoundListing, contents: Contents) -> _Doubts:
    """Where only lines such as "- SIN" hold more than one step, the sign may be a list's bullet."""
    several = [row.entries for row in listing.rows if len(row.entries) > 1]
    if several and all(_BULLET.fullmatch(entries[0].name) and len(entries) == 2 for entries in several):
        cure = "If it is a list's bullet, take it out. If it is a step, say so with --layout run-on."
        if len(several) > max(1, len(listing.rows) / 2):
            first = several[0][0]
            raise contents.error(f"{quoted(first.line.text)} opens with '{first.name}'. {cure}", first.line.number)
        yield from ((entries[0], f"was read with '{entries[0].name}' as a step. {cure}") for entries in several)


def _two_steps(listing: FoundListing) -> _Doubts:
    """Lines such as "10 x" and "RCL E +" are one step or two."""
    for entry in listing.entries if listing.layout.rule == "names" else ():
        steps = run_on.steps_in_cell(entry.line, entry.start) if " " in entry.name and not entry.codes else ()
        if len(steps) == 2 and entry.instruction:
            yield entry, f"was read as the one step {entry.instruction.mnemonic}. If it is two, use --layout run-on."
